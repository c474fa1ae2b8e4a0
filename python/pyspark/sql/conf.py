"""`spark.conf`. Most settings tune a cluster, and change nothing here."""

from __future__ import annotations

from typing import Any

from pyspark.errors import PySparkKeyError, unsupported, warn_of_difference
from pyspark.sql.frame.base import ask

_NOT_GIVEN: Any = object()
_ANSI = "spark.sql.ansi.enabled"
_ZONE = "spark.sql.session.timeZone"
_PARTITIONS = "spark.sql.shuffle.partitions"
_PARSER = "spark.sql.legacy.timeParserPolicy"
_UTC = ("UTC", "GMT", "Etc/UTC", "Z", "+00:00", "UTC+0", "GMT+0")
#: The settings that would change results, each with the values under which the engine is right.
_FIXED = {
    "spark.sql.caseSensitive": ("false",),
    "spark.sql.timestampType": ("TIMESTAMP_LTZ",),
    "spark.sql.pyspark.inferNestedDictAsStruct.enabled": ("false",),
    "spark.sql.columnNameOfCorruptRecord": ("_corrupt_record",),
}
_DEFAULTS = {
    **{key: values[0] for key, values in _FIXED.items()},
    _ANSI: "true",
    _ZONE: "UTC",
    _PARSER: "CORRECTED",
    _PARTITIONS: "200",
    "spark.sql.adaptive.enabled": "true",
    "spark.sql.autoBroadcastJoinThreshold": "10485760b",
    "spark.sql.files.maxPartitionBytes": "134217728b",
    "spark.sql.mapKeyDedupPolicy": "EXCEPTION",
    "spark.sql.warehouse.dir": "spark-warehouse",
}


class RuntimeConfig:
    def __init__(self) -> None:
        self._values: dict[str, str] = {}

    def set(self, key: str, value: str | int | bool) -> None:
        text = str(value).lower() if isinstance(value, bool) else str(value)
        if key in _FIXED and text.lower() not in map(str.lower, _FIXED[key]):
            raise unsupported(f"the setting {key}={text}")
        if key == _PARSER and text.upper() == "LEGACY":
            warn_of_difference(
                "LEGACY does not apply here to a reader's dateFormat and timestampFormat, "
                "nor to years of two digits, which are all after 1999."
            )
        self._values[key] = text
        self._tell_engine(key)

    @property
    def _shuffle_partitions(self) -> int:
        stated = self._values.get(_PARTITIONS, "")
        return max(1, int(stated)) if stated.isdigit() else int(_DEFAULTS[_PARTITIONS])

    def _tell_engine(self, changed: str) -> None:
        if changed not in (_ANSI, _ZONE, _PARSER, _PARTITIONS):
            return
        values = {**_DEFAULTS, **self._values}
        settings = {
            "isAnsi": values[_ANSI].lower() == "true",
            "hasLegacyTimes": values[_PARSER].upper() == "LEGACY",
            "timeZone": None if values[_ZONE] in _UTC else values[_ZONE],
            "shufflePartitions": self._shuffle_partitions,
        }
        ask("settings", settings=settings)

    def get(self, key: str, default: str | None = _NOT_GIVEN) -> str | None:
        if default is not _NOT_GIVEN:
            return self._values.get(key, default)
        if key not in self.getAll and key not in _DEFAULTS:
            raise PySparkKeyError(f"The setting {key} has no value.")
        return self._values.get(key, _DEFAULTS.get(key))

    @property
    def getAll(self) -> dict[str, str]:
        return dict(self._values)

    def unset(self, key: str) -> None:
        self._values.pop(key, None)
        self._tell_engine(key)

    def isModifiable(self, key: str) -> bool:
        return key.startswith("spark.sql.")
