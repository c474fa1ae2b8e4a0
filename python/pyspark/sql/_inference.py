"""The schema that Python's values suggest."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from pyspark.errors import PySparkTypeError
from pyspark.sql import types as t

_SCALARS: dict[type, type[t.DataType]] = {
    bool: t.BooleanType,
    int: t.LongType,
    float: t.DoubleType,
    str: t.StringType,
    bytes: t.BinaryType,
    bytearray: t.BinaryType,
    datetime: t.TimestampType,
    date: t.DateType,
    time: t.TimeType,
    timedelta: t.DayTimeIntervalType,
}


def _members(record: Any, names: Sequence[str]) -> Iterable[tuple[str, Any]]:
    if isinstance(record, (tuple, list)):
        own = getattr(record, "__fields__", None) or getattr(record, "_fields", None)
        return zip(own or [*names, *(f"_{i + 1}" for i in range(len(names), len(record)))], record)
    members = record if isinstance(record, dict) else getattr(record, "__dict__", None)
    if members is None:
        raise PySparkTypeError(
            f"No schema can be inferred for {record!r} of {type(record)}. "
            "A row is a tuple, a list, a dict or a Row: write (x,) for a row of one value."
        )
    return sorted(members.items())


def infer_schema(records: Iterable[Any], names: Sequence[str] = ()) -> t.StructType:
    """`names` are for the values that have none."""
    columns: dict[tuple[str, int], list[Any]] = {}
    for record in records:
        seen: dict[str, int] = {}
        for name, value in _members(record, names):
            seen[name] = seen.get(name, 0) + 1
            columns.setdefault((name, seen[name]), []).append(value)
    return t.StructType([t.StructField(name, _infer(name, v)) for (name, _), v in columns.items()])


def _scalar(kind: type) -> t.DataType | None:
    if "decimal" in sys.modules and issubclass(kind, sys.modules["decimal"].Decimal):
        return t.DecimalType(38, 18)
    return next((made() for known, made in _SCALARS.items() if issubclass(kind, known)), None)


def _infer(name: str, values: list[Any]) -> t.DataType:
    kinds = set(map(type, values)) - {type(None)}
    if any(kind.__module__ == "numpy" for kind in kinds):
        return _infer(name, [v.tolist() if type(v).__module__ == "numpy" else v for v in values])
    if not kinds:
        return t.NullType()
    scalars = set(map(_scalar, kinds))
    if None not in scalars:
        if t.StringType() in scalars:
            return t.StringType()
        if len(scalars) == 1:
            return next(filter(None, scalars))
    elif scalars == {None}:
        present = [value for value in values if value is not None]
        if all(issubclass(kind, list) for kind in kinds):
            return t.ArrayType(_infer(name, [item for items in present for item in items]))
        if all(issubclass(kind, dict) for kind in kinds):
            keys = _infer(name, [key for pairs in present for key in pairs])
            return t.MapType(keys, _infer(name, [v for pairs in present for v in pairs.values()]))
        if not any(issubclass(kind, (list, dict)) for kind in kinds):
            return infer_schema(present)
    found = " and ".join(sorted(kind.__name__ for kind in kinds))
    raise PySparkTypeError(f"The field {name} has values of {found}. Give them all one type.")


def has_void(kind: t.DataType) -> bool:
    return isinstance(kind, t.NullType) or any(has_void(part) for _, part, _ in kind._parts())
