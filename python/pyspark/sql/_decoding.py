"""The engine's stored values as Python's. engine/jobs/program/tables/rows.ts has the format.

The session is in UTC, so a timestamp comes back without a zone, as the time that `show` prints.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime, timedelta
from functools import partial
from itertools import repeat
from typing import Any

from pyspark.errors import unsupported
from pyspark.sql import types as t
from pyspark.sql._row import Row, row_class

EPOCH = datetime(1970, 1, 1)
EPOCH_DAY = EPOCH.toordinal()

Convert = Callable[[Any], Any]


def or_none(convert: Convert) -> Convert:
    return lambda value: None if value is None else convert(value)


def _nested(kind: t.DataType) -> Convert | None:
    if isinstance(kind, t.ArrayType):
        item = kind.elementType
        return partial(decode_column, item)
    if isinstance(kind, t.MapType):
        key, value = _decoder(kind.keyType), or_none(_decoder(kind.valueType))
        return lambda pairs: {key(k): value(v) for k, v in pairs}
    if isinstance(kind, t.StructType):
        row, parts = row_class(tuple(kind.names)), [or_none(_decoder(f.dataType)) for f in kind]
        return lambda values: tuple.__new__(row, [part(v) for part, v in zip(parts, values)])
    return None


def _decoder(kind: t.DataType) -> Convert:
    if isinstance(kind, t.DecimalType):
        from decimal import Decimal

        return lambda digits: Decimal(f"{digits}E-{kind.scale}")
    if isinstance(kind, (t.YearMonthIntervalType, t.CalendarIntervalType)):
        raise unsupported(f"a Python value for the type {kind.simpleString()}")
    if isinstance(kind, t.NumericType):
        return int if isinstance(kind, t.IntegralType) else float
    return _nested(kind) or _SCALARS.get(type(kind), lambda value: value)


def _moment(micros: int | str) -> datetime:
    return EPOCH + timedelta(microseconds=int(micros))


_SCALARS: dict[type, Convert] = {
    t.BinaryType: lambda text: text.encode("latin-1"),
    t.DateType: lambda days: date.fromordinal(days + EPOCH_DAY),
    t.TimestampType: _moment,
    t.TimestampNTZType: _moment,
    t.TimeType: lambda micros: _moment(micros).time(),
    t.DayTimeIntervalType: lambda micros: timedelta(microseconds=int(micros)),
}


def decode_column(kind: t.DataType, values: list[Any]) -> list[Any]:
    if isinstance(kind, (t.StringType, t.BooleanType)):
        return values
    if isinstance(kind, t.IntegralType) and str not in set(map(type, values)):
        return values
    convert = _decoder(kind)
    return [None if value is None else convert(value) for value in values]


def decode_columns(kinds: Iterable[t.DataType], piece: bytes) -> list[list[Any]]:
    return list(map(decode_column, kinds, json.loads(piece)))


def decode_rows(schema: t.StructType, piece: bytes, count: int = 0) -> Iterator[Row]:
    """`count` matters only where there are no columns."""
    columns = decode_columns((field.dataType for field in schema), piece)
    rows = zip(*columns) if columns else repeat((), count)
    return map(tuple.__new__, repeat(row_class(tuple(schema.names))), rows)
