"""Assertions for a program's own tests."""

from __future__ import annotations

import math
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from pyspark.errors import PySparkAssertionError
from pyspark.sql import DataFrame
from pyspark.sql.types import ArrayType, DataType, MapType, StructType

_MOST_SHOWN = 20


def _outline(kind: DataType, has_nulls: bool, has_names: bool) -> Any:
    """What is compared of a type."""
    if isinstance(kind, StructType):
        return [
            (
                has_names and f.name,
                has_nulls and f.nullable,
                _outline(f.dataType, has_nulls, has_names),
            )
            for f in kind
        ]
    if isinstance(kind, ArrayType):
        return has_nulls and kind.containsNull, _outline(kind.elementType, has_nulls, has_names)
    if isinstance(kind, MapType):
        parts = [_outline(one, has_nulls, has_names) for one in (kind.keyType, kind.valueType)]
        return has_nulls and kind.valueContainsNull, *parts
    return kind


def assertSchemaEqual(
    actual: StructType,
    expected: StructType,
    ignoreNullable: bool = True,
    ignoreColumnOrder: bool = False,
    ignoreColumnName: bool = False,
) -> None:
    def outline(schema: StructType) -> Any:
        fields = sorted(schema, key=lambda f: f.name) if ignoreColumnOrder else list(schema)
        return _outline(StructType(fields), not ignoreNullable, not ignoreColumnName)

    if outline(actual) != outline(expected):
        message = f"The schemas differ.\nActual:   {actual}\nExpected: {expected}"
        raise PySparkAssertionError(message, "DIFFERENT_SCHEMA")


def _is_close(a: Any, b: Any, rtol: float, atol: float) -> bool:
    if isinstance(a, (list, tuple)) and isinstance(b, (list, tuple)):
        return len(a) == len(b) and all(_is_close(x, y, rtol, atol) for x, y in zip(a, b))
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_is_close(a[key], b[key], rtol, atol) for key in a)
    if type(a) is type(b) and isinstance(a, (float, Decimal)) and math.isfinite(b):
        return abs(float(a - b)) <= atol + rtol * abs(float(b))
    return bool(a == b or (a != a and b != b))


def assertDataFrameEqual(
    actual: Any,
    expected: Any,
    checkRowOrder: bool = False,
    rtol: float = 1e-5,
    atol: float = 1e-8,
    ignoreNullable: bool = True,
    ignoreColumnOrder: bool = False,
    ignoreColumnName: bool = False,
    ignoreColumnType: bool = False,
) -> None:
    """Each side is a DataFrame or a list of rows."""

    def prepared(side: Any) -> Any:
        if not isinstance(side, DataFrame):
            return side
        if ignoreColumnOrder:
            side = side.select(*(side[at] for at in _by_name(side.columns)))
        if ignoreColumnType:
            texts = (side[at].cast("string").alias(name) for at, name in enumerate(side.columns))
            side = side.select(*texts)
        return side

    sides = [prepared(actual), prepared(expected)]
    if all(isinstance(side, DataFrame) for side in sides):
        assertSchemaEqual(sides[0].schema, sides[1].schema, ignoreNullable, False, ignoreColumnName)
    rows = [side.collect() if isinstance(side, DataFrame) else list(side) for side in sides]
    if not checkRowOrder:
        rows = [sorted(side, key=lambda row: str(tuple(row))) for side in rows]
    unequal = [(a, b) for a, b in zip_longest(*rows) if not _is_close(a, b, rtol, atol)]
    if unequal:
        shown = "".join(f"\nActual:   {a}\nExpected: {b}" for a, b in unequal[:_MOST_SHOWN])
        message = f"{len(unequal)} of {max(map(len, rows))} rows differ.{shown}"
        raise PySparkAssertionError(message, "DIFFERENT_ROWS")


def _by_name(names: list[str]) -> list[int]:
    return sorted(range(len(names)), key=names.__getitem__)
