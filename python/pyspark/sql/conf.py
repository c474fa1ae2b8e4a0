"""`spark.conf`. Most settings tune a cluster, and change nothing here."""

from __future__ import annotations

from typing import Any

from pyspark.errors import PySparkKeyError, unsupported
from pyspark.sql.frame.base import ask

_NOT_GIVEN: Any = object()
_ANSI = "spark.sql.ansi.enabled"
#: The settings that would change results, each with the values under which the engine is right.
_FIXED = {
    "spark.sql.session.timeZone": ("UTC", "GMT", "Etc/UTC", "Z", "+00:00"),
    "spark.sql.caseSensitive": ("false",),
    "spark.sql.mapKeyDedupPolicy": ("EXCEPTION",),
    "spark.sql.timestampType": ("TIMESTAMP_LTZ",),
    "spark.sql.pyspark.inferNestedDictAsStruct.enabled": ("false",),
    "spark.sql.columnNameOfCorruptRecord": ("_corrupt_record",),
}
_DEFAULTS = {
    **{key: values[0] for key, values in _FIXED.items()},
    _ANSI: "true",
    "spark.sql.adaptive.enabled": "true",
    "spark.sql.autoBroadcastJoinThreshold": "10485760b",
    "spark.sql.files.maxPartitionBytes": "134217728b",
    "spark.sql.shuffle.partitions": "200",
    "spark.sql.warehouse.dir": "spark-warehouse",
}


class RuntimeConfig:
    def __init__(self) -> None:
        self._values: dict[str, str] = {}

    def set(self, key: str, value: str | int | bool) -> None:
        text = str(value).lower() if isinstance(value, bool) else str(value)
        if key in _FIXED and text.lower() not in map(str.lower, _FIXED[key]):
            raise unsupported(f"the setting {key}={text}")
        if key == _ANSI:
            ask("ansi", isOn=text.lower() == "true")
        self._values[key] = text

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
        if key == _ANSI:
            self.set(key, True)
        self._values.pop(key, None)

    def isModifiable(self, key: str) -> bool:
        return key.startswith("spark.sql.")
