"""The types of columns."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any, ClassVar

from pyspark.errors import PySparkKeyError, PySparkTypeError
from pyspark.sql._row import Row

__all__ = [
    "ArrayType",
    "BinaryType",
    "BooleanType",
    "ByteType",
    "CalendarIntervalType",
    "CharType",
    "DataType",
    "DateType",
    "DayTimeIntervalType",
    "DecimalType",
    "DoubleType",
    "FloatType",
    "IntegerType",
    "LongType",
    "MapType",
    "NullType",
    "Row",
    "ShortType",
    "StringType",
    "StructField",
    "StructType",
    "TimeType",
    "TimestampNTZType",
    "TimestampType",
    "VarcharType",
    "YearMonthIntervalType",
]


class DataType:
    #: Its name in SQL, where that is not its `typeName`.
    _sql_name: ClassVar[str] = ""

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, vars(self).values()))})"

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    @classmethod
    def typeName(cls) -> str:
        return cls.__name__.removesuffix("Type").lower()

    def simpleString(self) -> str:
        sizes = ",".join(map(str, vars(self).values()))
        return (self._sql_name or self.typeName()) + (sizes and f"({sizes})")

    def jsonValue(self) -> Any:
        return self.simpleString() if vars(self) else self.typeName()

    def json(self) -> str:
        return json.dumps(self.jsonValue(), separators=(",", ":"), sort_keys=True)

    @classmethod
    def fromDDL(cls, ddl: str) -> DataType:
        from pyspark.sql._ddl import parse_type

        return parse_type(ddl)

    def _sql(self) -> str:
        """As the engine reads it."""
        return self.simpleString()

    def _parts(self) -> list[tuple[str, DataType, str]]:
        """For `treeString`: each part's name, its type, and what is said of its NULLs."""
        return []


class AtomicType(DataType): ...


class NumericType(AtomicType): ...


class IntegralType(NumericType): ...


class FractionalType(NumericType): ...


class NullType(DataType):
    @classmethod
    def typeName(cls) -> str:
        return "void"


class StringType(AtomicType): ...


class CharType(AtomicType):
    def __init__(self, length: int) -> None:
        self.length = length

    def _sql(self) -> str:
        return "string"


class VarcharType(CharType): ...


class BinaryType(AtomicType): ...


class BooleanType(AtomicType): ...


class DateType(AtomicType): ...


class TimeType(AtomicType):
    def __init__(self, precision: int = 6) -> None:
        self.precision = precision


class TimestampType(AtomicType): ...


class TimestampNTZType(AtomicType):
    @classmethod
    def typeName(cls) -> str:
        return "timestamp_ntz"


class DecimalType(FractionalType):
    def __init__(self, precision: int = 10, scale: int = 0) -> None:
        self.precision = precision
        self.scale = scale

    def __repr__(self) -> str:
        return f"DecimalType({self.precision},{self.scale})"


class DoubleType(FractionalType): ...


class FloatType(FractionalType): ...


class ByteType(IntegralType):
    _sql_name = "tinyint"


class ShortType(IntegralType):
    _sql_name = "smallint"


class IntegerType(IntegralType):
    _sql_name = "int"


class LongType(IntegralType):
    _sql_name = "bigint"


class AnsiIntervalType(AtomicType):
    _units: ClassVar[tuple[str, ...]]

    def __init__(self, startField: int | None = None, endField: int | None = None) -> None:
        last = len(self._units) - 1 if startField is None else startField
        self.startField = startField or 0
        self.endField = last if endField is None else endField

    def simpleString(self) -> str:
        units = dict.fromkeys(self._units[at] for at in (self.startField, self.endField))
        return f"interval {' to '.join(units)}"


class DayTimeIntervalType(AnsiIntervalType):
    DAY, HOUR, MINUTE, SECOND = range(4)
    _units = ("day", "hour", "minute", "second")


class YearMonthIntervalType(AnsiIntervalType):
    YEAR, MONTH = range(2)
    _units = ("year", "month")


class CalendarIntervalType(DataType):
    @classmethod
    def typeName(cls) -> str:
        return "interval"


def _checked(given: DataType) -> DataType:
    if not isinstance(given, DataType):
        raise PySparkTypeError(f"{given!r} is not a DataType, such as StringType().")
    return given


class ArrayType(DataType):
    def __init__(self, elementType: DataType, containsNull: bool = True) -> None:
        self.elementType = _checked(elementType)
        self.containsNull = containsNull

    def simpleString(self) -> str:
        return f"array<{self.elementType.simpleString()}>"

    def jsonValue(self) -> Any:
        return {"type": "array", **vars(self), "elementType": self.elementType.jsonValue()}

    def _sql(self) -> str:
        return f"array<{self.elementType._sql()}>"

    def _parts(self) -> list[tuple[str, DataType, str]]:
        return [("element", self.elementType, f" (containsNull = {json.dumps(self.containsNull)})")]


class MapType(DataType):
    def __init__(
        self, keyType: DataType, valueType: DataType, valueContainsNull: bool = True
    ) -> None:
        self.keyType = _checked(keyType)
        self.valueType = _checked(valueType)
        self.valueContainsNull = valueContainsNull

    def simpleString(self) -> str:
        return f"map<{self.keyType.simpleString()},{self.valueType.simpleString()}>"

    def jsonValue(self) -> Any:
        types = {"keyType": self.keyType.jsonValue(), "valueType": self.valueType.jsonValue()}
        return {"type": "map", **vars(self), **types}

    def _sql(self) -> str:
        return f"map<{self.keyType._sql()},{self.valueType._sql()}>"

    def _parts(self) -> list[tuple[str, DataType, str]]:
        nulls = f" (valueContainsNull = {json.dumps(self.valueContainsNull)})"
        return [("key", self.keyType, ""), ("value", self.valueType, nulls)]


class StructField(DataType):
    def __init__(
        self,
        name: str,
        dataType: DataType,
        nullable: bool = True,
        metadata: dict[str, Any] | None = None,
    ) -> None:
        self.name = name
        self.dataType = _checked(dataType)
        self.nullable = nullable
        self.metadata = metadata or {}

    def __repr__(self) -> str:
        return f"StructField('{self.name}', {self.dataType}, {self.nullable})"

    def simpleString(self) -> str:
        return f"{self.name}:{self.dataType.simpleString()}"

    def jsonValue(self) -> Any:
        kind = self.dataType.jsonValue()
        return {
            "name": self.name,
            "type": kind,
            "nullable": self.nullable,
            "metadata": self.metadata,
        }

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> StructField:
        from pyspark.sql._ddl import type_of_json

        kind = type_of_json(json["type"])
        return cls(json["name"], kind, json.get("nullable", True), json.get("metadata"))

    def _sql(self) -> str:
        name = self.name.replace("`", "``")
        return f"`{name}`:{self.dataType._sql()}"


class StructType(DataType):
    def __init__(self, fields: list[StructField] | None = None) -> None:
        self.fields = list(fields or [])

    @property
    def names(self) -> list[str]:
        return [field.name for field in self.fields]

    def fieldNames(self) -> list[str]:
        return self.names

    def add(
        self,
        field: str | StructField,
        data_type: str | DataType | None = None,
        nullable: bool = True,
        metadata: dict[str, Any] | None = None,
    ) -> StructType:
        if not isinstance(field, StructField):
            kind: Any = self.fromDDL(data_type) if isinstance(data_type, str) else data_type
            field = StructField(field, kind, nullable, metadata)
        self.fields.append(field)
        return self

    def __iter__(self) -> Iterator[StructField]:
        return iter(self.fields)

    def __len__(self) -> int:
        return len(self.fields)

    def __getitem__(self, key: str | int | slice) -> Any:
        if isinstance(key, slice):
            return StructType(self.fields[key])
        if isinstance(key, str) and key not in self.names:
            raise PySparkKeyError(f"There is no field {key!r}.")
        return self.fields[self.names.index(key) if isinstance(key, str) else key]

    def simpleString(self) -> str:
        return f"struct<{','.join(field.simpleString() for field in self)}>"

    def jsonValue(self) -> Any:
        return {"type": "struct", "fields": [field.jsonValue() for field in self]}

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> StructType:
        return cls([StructField.fromJson(field) for field in json["fields"]])

    def treeString(self, maxDepth: int = 2**31) -> str:
        return "".join(["root\n", *_tree(self, " |", maxDepth if maxDepth > 0 else 2**31)])

    def _sql(self) -> str:
        return f"struct<{','.join(field._sql() for field in self)}>"

    def _parts(self) -> list[tuple[str, DataType, str]]:
        return [(f.name, f.dataType, f" (nullable = {json.dumps(bool(f.nullable))})") for f in self]


def _tree(owner: DataType, prefix: str, depth: int) -> Iterator[str]:
    for name, kind, nulls in owner._parts() if depth > 0 else []:
        shown = re.sub("[\n\r\t]", lambda mark: repr(mark[0])[1:-1], name)
        word = kind.jsonValue() if isinstance(kind, AtomicType) else kind.typeName()
        yield f"{prefix}-- {shown}: {word}{nulls}\n"
        yield from _tree(kind, f"{prefix}    |", depth - 1)
