"""Types from text, from JSON and from the engine, and back."""

from __future__ import annotations

import re
from typing import Any

from pyspark.errors import ParseException, unsupported
from pyspark.sql import types as t

_PLAIN: dict[str, type[t.DataType]] = {
    name: kind
    for kind, names in {
        t.NullType: "void",
        t.StringType: "string",
        t.CharType: "char character",
        t.VarcharType: "varchar",
        t.BinaryType: "binary",
        t.BooleanType: "boolean",
        t.DateType: "date",
        t.TimeType: "time",
        t.TimestampType: "timestamp timestamp_ltz",
        t.TimestampNTZType: "timestamp_ntz",
        t.DecimalType: "decimal dec numeric",
        t.DoubleType: "double",
        t.FloatType: "float real",
        t.ByteType: "byte tinyint",
        t.ShortType: "short smallint",
        t.IntegerType: "int integer",
        t.LongType: "long bigint",
    }.items()
    for name in names.split()
}
_TOKEN = r"`(?:[^`]|``)*`|'(?:[^'\\]|\\.)*'|\w+|\S"


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens: list[str] = ["", *reversed(re.findall(_TOKEN, text))]

    def accept(self, word: str) -> bool:
        is_next = self.tokens[-1].lower() == word
        if is_next and word:
            self.tokens.pop()
        return is_next

    def error(self, wanted: str) -> ParseException:
        found = repr(self.tokens[-1]) if self.tokens[-1] else "the end"
        return ParseException(f"The type {self.text!r} has {found} where {wanted} should be.")

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise self.error(repr(word) if word else "the end")

    def name(self) -> str:
        if not re.match(r"[\w`]", self.tokens[-1]):
            raise self.error("a name")
        token = self.tokens.pop()
        return token[1:-1].replace("``", "`") if token.startswith("`") else token

    def fields(self) -> t.StructType:
        struct = t.StructType()
        while not struct.fields or self.accept(","):
            name = self.name()
            self.accept(":")
            kind, nullable = self.type(), not self.accept("not")
            if not nullable:
                self.expect("null")
            comment = {"comment": self.tokens.pop()[1:-1]} if self.accept("comment") else None
            struct.add(name, kind, nullable, comment)
        return struct

    def interval(self) -> t.DataType:
        for kind in (t.DayTimeIntervalType, t.YearMonthIntervalType):
            if self.tokens[-1].lower() in kind._units:
                start = kind._units.index(self.name().lower())
                return kind(
                    start, kind._units.index(self.name().lower()) if self.accept("to") else start
                )
        return t.CalendarIntervalType()

    def nested(self, word: str) -> t.DataType:
        if word == "struct":
            return t.StructType() if self.tokens[-1] == ">" else self.fields()
        first = self.type()
        if word == "array":
            return t.ArrayType(first)
        self.expect(",")
        return t.MapType(first, self.type())

    def type(self) -> t.DataType:
        word = self.tokens[-1].lower()
        if word in ("variant", "geometry", "geography"):
            raise unsupported(f"the type {word}")
        if word not in (*_PLAIN, "array", "map", "struct", "interval"):
            raise self.error("a type")
        self.tokens.pop()
        if word == "interval":
            return self.interval()
        if word not in _PLAIN:
            self.expect("<")
            kind = self.nested(word)
            self.expect(">")
            return kind
        sizes: list[int] = []
        while self.accept("," if sizes else "("):
            sizes.append(int(self.name()))
        if sizes:
            self.expect(")")
        return _PLAIN[word](*sizes)


def parse_type(text: str) -> t.DataType:
    """A type such as `array<int>`, or fields such as `a int, b string`."""
    reader = _Reader(text)
    try:
        kind = reader.type()
        reader.expect("")
    except (ParseException, TypeError):
        if len(_Reader(text).tokens) <= 2:
            raise
        reader = _Reader(text)
        kind = reader.fields()
        reader.expect("")
    return kind


def as_type(given: str | t.DataType) -> t.DataType:
    return parse_type(given) if isinstance(given, str) else t._checked(given)


def type_of_json(value: Any) -> t.DataType:
    if isinstance(value, str):
        return parse_type(value)
    if value["type"] == "array":
        return t.ArrayType(type_of_json(value["elementType"]), value["containsNull"])
    if value["type"] == "map":
        key, item = type_of_json(value["keyType"]), type_of_json(value["valueType"])
        return t.MapType(key, item, value["valueContainsNull"])
    return t.StructType.fromJson(value)


def _nullability(kind: t.DataType, nullable: bool) -> dict[str, Any]:
    parts = []
    if isinstance(kind, t.ArrayType):
        parts = [(kind.elementType, kind.containsNull)]
    elif isinstance(kind, t.MapType):
        parts = [(kind.keyType, False), (kind.valueType, kind.valueContainsNull)]
    elif isinstance(kind, t.StructType):
        parts = [(field.dataType, field.nullable) for field in kind]
    return {"nullable": bool(nullable), "parts": [_nullability(*part) for part in parts]}


def frame_fields(schema: t.StructType) -> list[dict[str, Any]]:
    return [
        {
            "name": field.name,
            "type": field.dataType._sql(),
            "nullability": _nullability(field.dataType, field.nullable),
        }
        for field in schema
    ]


def _marked(kind: t.DataType, known: dict[str, Any]) -> bool:
    """Marks the parts of a new type that are never NULL, and says whether it may be itself."""
    parts = known.get("parts") or []
    if isinstance(kind, t.ArrayType) and parts:
        kind.containsNull = _marked(kind.elementType, parts[0])
    elif isinstance(kind, t.MapType) and len(parts) == 2:
        _marked(kind.keyType, parts[0])
        kind.valueContainsNull = _marked(kind.valueType, parts[1])
    elif isinstance(kind, t.StructType):
        for field, part in zip(kind, parts):
            field.nullable = _marked(field.dataType, part)
    return bool(known["nullable"])


def schema_of(fields: list[dict[str, Any]]) -> t.StructType:
    """The reverse of `frame_fields`."""
    schema = t.StructType(
        [t.StructField(f["name"], parse_type(f["type"]), True, f.get("metadata")) for f in fields]
    )
    _marked(schema, {"nullable": False, "parts": [field["nullability"] for field in fields]})
    return schema
