"""Python's values as the engine stores them: the reverse of _decoding.py."""

from __future__ import annotations

import json
import math
import struct
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta, timezone
from typing import Any

from pyspark.errors import PySparkTypeError, PySparkValueError, unsupported
from pyspark.sql import types as t
from pyspark.sql._decoding import EPOCH, EPOCH_DAY, Convert
from pyspark.sql._java import double_text

_BITS: dict[type, int] = {t.ByteType: 8, t.ShortType: 16, t.IntegerType: 32, t.LongType: 64}
_EXACT = 2**53
_MICROSECOND = timedelta(microseconds=1)


def _whole(number: int) -> int | str:
    return number if -_EXACT < number < _EXACT else str(number)


def _double(number: float) -> float | str:
    return number if math.isfinite(number) else json.dumps(number)


def _single(number: float) -> float | str:
    if abs(number) >= 2.0**128 - 2.0**103:
        return _double(math.copysign(math.inf, number))
    return _double(struct.unpack("f", struct.pack("f", number))[0])


def in_utc(moment: datetime) -> datetime:
    return moment.astimezone(timezone.utc).replace(tzinfo=None) if moment.tzinfo else moment


def _text(value: Any) -> str:
    """As Java prints what Spark makes of the value."""
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, float):
        return double_text(value)
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_text(k)}={_text(v)}" for k, v in value.items()) + "}"
    return str(value)


def record_values(record: Any, names: list[str]) -> Sequence[Any] | None:
    """A record's value for each name: by position from a sequence, and otherwise by name."""
    if isinstance(record, (tuple, list)):
        if len(record) != len(names):
            raise PySparkValueError(
                f"The row {record!r} has {len(record)} values, but there are {len(names)} fields."
            )
        return record
    members = record if isinstance(record, dict) else getattr(record, "__dict__", None)
    return None if members is None else [members.get(name) for name in names]


class Encoder:
    """Where `lenient`, as for a udf or an RDD without a schema, a wrong type gives NULL."""

    def __init__(self, name: str, lenient: bool = False) -> None:
        self._name = name
        self._lenient = lenient

    def column(self, kind: t.DataType, values: Sequence[Any], nullable: bool = True) -> Any:
        found = set(map(type, values))
        if type(None) in found and not nullable and not self._lenient:
            raise PySparkValueError(f"The field {self._name} is not nullable, but it got None.")
        if type(kind) is t.StringType and found <= {str, type(None)}:
            return values
        if type(kind) in _BITS and found == {int}:
            most = min(2 ** (_BITS[type(kind)] - 1), _EXACT)
            if -most < min(values) and max(values) < most:
                return values
        if type(kind) is t.DoubleType and found == {float} and math.isfinite(sum(values)):
            return values
        return list(map(self._encoder(kind), values))

    def _encoder(self, kind: t.DataType) -> Convert:
        accepted, convert = self._rule(kind)

        def encode(value: Any) -> Any:
            if type(value).__module__ == "numpy":
                value = value.tolist()
            if value is None:
                return None
            if isinstance(value, accepted) and (type(value) is not bool or accepted is not int):
                return convert(value)
            return self._misfit(kind, value)

        return encode

    def _misfit(self, kind: t.DataType, value: Any) -> Any:
        if not self._lenient:
            raise PySparkTypeError(
                f"The field {self._name} is {kind}, and cannot take {value!r} of {type(value)}."
            )

    def _integer(self, bits: int) -> Convert:
        half = 2 ** (bits - 1)

        def convert(number: int) -> int | str:
            if not self._lenient and not -half <= number < half:
                raise PySparkValueError(f"{number} does not fit in the field {self._name}.")
            return _whole((number + half) % (2 * half) - half)

        return convert

    def _decimal(self, kind: t.DecimalType) -> tuple[Any, Convert]:
        import decimal

        context = decimal.Context(prec=200, rounding=decimal.ROUND_HALF_UP)

        def convert(number: decimal.Decimal) -> Any:
            if not number.is_finite():
                return None
            digits = int(context.to_integral_value(context.scaleb(number, kind.scale)))
            return (
                _whole(digits) if abs(digits) < 10**kind.precision else self._misfit(kind, number)
            )

        return decimal.Decimal, convert

    def _struct(self, kind: t.StructType) -> Convert:
        names, parts = kind.names, [self._encoder(field.dataType) for field in kind]

        def convert(record: Any) -> Any:
            values = record_values(record, names)
            if values is None:
                return self._misfit(kind, record)
            return [part(value) for part, value in zip(parts, values)]

        return convert

    def _rule(self, kind: t.DataType) -> tuple[Any, Convert]:
        """The Python types that a type takes, and how to store their values."""
        if isinstance(kind, t.ArrayType):
            from array import array

            item = self._encoder(kind.elementType)
            return (list, tuple, array), lambda items: list(map(item, items))
        if isinstance(kind, t.MapType):
            key, value = self._encoder(kind.keyType), self._encoder(kind.valueType)
            return dict, lambda pairs: [[key(k), value(v)] for k, v in pairs.items()]
        if isinstance(kind, t.StructType):
            return object, self._struct(kind)
        if isinstance(kind, t.DecimalType):
            return self._decimal(kind)
        if isinstance(kind, t.IntegralType):
            return int, self._integer(_BITS[type(kind)])
        if isinstance(kind, t.FractionalType):
            store = _single if isinstance(kind, t.FloatType) else _double
            return float if self._lenient else (float, int), lambda number: store(float(number))
        if isinstance(kind, (t.StringType, t.CharType)):
            return object, _text if self._lenient else _given_text
        if type(kind) not in _SCALARS:
            raise unsupported(f"a Python value for the type {kind.simpleString()}")
        return _SCALARS[type(kind)]


def _given_text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _moment(moment: datetime) -> int | str:
    return _whole((in_utc(moment) - EPOCH) // _MICROSECOND)


_SCALARS: dict[type, tuple[Any, Convert]] = {
    t.NullType: (object, lambda _: None),
    t.BooleanType: (bool, bool),
    t.BinaryType: ((bytes, bytearray), lambda data: data.decode("latin-1")),
    t.DateType: (date, lambda day: day.toordinal() - EPOCH_DAY),
    t.TimestampType: (datetime, _moment),
    t.TimestampNTZType: (datetime, _moment),
    t.TimeType: (time, lambda clock: _moment(datetime.combine(EPOCH, clock))),
    t.DayTimeIntervalType: (timedelta, lambda span: _whole(span // _MICROSECOND)),
}


def piece_of(columns: Iterable[Any]) -> bytes:
    return json.dumps(list(columns), separators=(",", ":")).encode()


def encode_rows(schema: t.StructType, records: list[Any], lenient: bool = False) -> bytes:
    names = schema.names
    rows = [record_values(record, names) for record in records]
    for record, row in zip(records, rows):
        if row is None:
            raise PySparkTypeError(f"A row is a tuple, a list, a dict or a Row, not {record!r}.")
    columns: Iterable[Sequence[Any]] = zip(*rows) if rows else [[]] * len(names)
    return piece_of(
        Encoder(field.name, lenient).column(field.dataType, values, field.nullable)
        for field, values in zip(schema, columns)
    )
