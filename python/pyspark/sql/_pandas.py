"""To and from pandas, which is imported only here, and only when a program asks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from pyspark.errors import PySparkImportError
from pyspark.sql import types as t

try:
    import pandas
except ImportError:
    raise PySparkImportError("This needs pandas. Install it with `pip install pandas`.") from None

_BATCH_ROWS = 10_000
_DTYPES: dict[type, str] = {
    t.ByteType: "int8",
    t.ShortType: "int16",
    t.IntegerType: "int32",
    t.LongType: "int64",
    t.FloatType: "float32",
    t.DoubleType: "float64",
    t.BooleanType: "bool",
}


def _series(values: list[Any], kind: t.DataType) -> Any:
    dtype = _DTYPES.get(type(kind))
    if isinstance(kind, (t.IntegralType, t.BooleanType)) and None in values:
        dtype = "object" if isinstance(kind, t.BooleanType) else "float64"
    return pandas.Series(values, dtype=dtype if values else dtype or "object")


def to_pandas(schema: t.StructType, columns: list[list[Any]]) -> Any:
    kinds = (field.dataType for field in schema)
    frame = pandas.DataFrame(dict(enumerate(map(_series, columns, kinds))))
    frame.columns = schema.names
    return frame


def values_of(series: Any, kind: t.DataType | None = None) -> list[Any]:
    """Values are converted to the type, as Arrow would. Without one, NaN among floats stays."""
    if kind is None and series.dtype.kind == "f":
        return list(series.tolist())
    convert = int if isinstance(kind, t.IntegralType) else None
    number = float if isinstance(kind, (t.FloatType, t.DoubleType)) else convert
    pairs = zip(series.tolist(), series.isna().tolist())
    return [None if is_missing else number(v) if number else v for v, is_missing in pairs]


def records_of(frame: Any, schema: t.DataType | None = None) -> list[tuple[Any, ...]]:
    kinds: list[Any] = [None] * frame.shape[1]
    if isinstance(schema, t.StructType) and len(schema) == len(kinds):
        kinds = [field.dataType for field in schema]
    return list(zip(*(values_of(frame.iloc[:, i], kind) for i, kind in enumerate(kinds))))


def frame_of(schema: t.StructType, rows: Iterable[Any]) -> Any:
    return to_pandas(schema, [list(column) for column in zip(*rows)])


def results_of(frame: Any, schema: t.DataType) -> list[tuple[Any, ...]]:
    """The columns of a function's result go by their names, if it has the schema's."""
    if isinstance(schema, t.StructType) and set(schema.names) <= set(frame.columns):
        frame = frame[schema.names]
    return records_of(frame, schema)


def mapped(
    function: Any, rows: Iterator[Any], given: t.StructType, made: t.DataType
) -> Iterator[Any]:
    batches = iter(lambda: list(islice(rows, _BATCH_ROWS)), [])
    for frame in function(frame_of(given, batch) for batch in batches):
        yield from results_of(frame, made)
