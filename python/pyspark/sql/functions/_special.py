"""The functions that are more than a call of the engine's function of the same name."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from pyspark.errors import PySparkTypeError, unsupported
from pyspark.sql._text import quote
from pyspark.sql.column import Column, as_column, as_value, call, case, expression, listed, named_as
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.frame.statistics import draw
from pyspark.sql.types import DataType
from pyspark.sql.udf import UserDefinedFunction

Name = Column | str


def col(col: str) -> Column:
    if not isinstance(col, (str, Column)):
        raise PySparkTypeError(f"col() takes a column's name, and not {col!r}.")
    return as_column(col)


def lit(col: Any) -> Column:
    return as_value(col)


def expr(str: str) -> Column:
    return expression(str)


def when(condition: Column, value: Any) -> Column:
    return case("CASE", condition, value)


def broadcast(df: DataFrame) -> DataFrame:
    return df.hint("broadcast")


def call_function(funcName: str, *cols: Name) -> Column:
    return call(funcName, *map(as_column, cols))


def _of_column(method: Callable[..., Column]) -> Callable[..., Column]:
    return lambda *cols, **named: method(*map(as_column, (*cols, *named.values())))


column, call_udf = col, call_function
asc = asc_nulls_first = _of_column(Column.asc)
desc = desc_nulls_last = _of_column(Column.desc)
asc_nulls_last = _of_column(Column.asc_nulls_last)
desc_nulls_first = _of_column(Column.desc_nulls_first)


def bitwise_not(col: Name) -> Column:
    return Column(f"(~ {as_column(col)._operand})")


bitwiseNOT = bitwise_not


def count(col: Name) -> Column:
    column = as_column(col)
    is_star = column._sql.startswith("`#") and "`, `#" in column._sql
    return Column("count(*)") if is_star else call("count", column)


def _distinct(name: str, *args: Column) -> Column:
    return Column(f"{name}(DISTINCT {', '.join(arg._operand for arg in args)})")


def count_distinct(col: Name, *cols: Name) -> Column:
    return _distinct("count", *map(as_column, (col, *cols)))


def sum_distinct(col: Name) -> Column:
    return _distinct("sum", as_column(col))


def listagg_distinct(col: Name, delimiter: Any = None) -> Column:
    return _distinct("listagg", as_column(col), as_value(delimiter))


def string_agg_distinct(col: Name, delimiter: Any = None) -> Column:
    return _distinct("string_agg", as_column(col), as_value(delimiter))


countDistinct, sumDistinct = count_distinct, sum_distinct


def product(col: Name) -> Column:
    number = as_column(col)._sql
    folded = f"aggregate(collect_list({number}), 1D, (product, factor) -> product * factor)"
    return named_as(f"if(count({number}) > 0, {folded}, NULL)", "product({})", Column(number))


def nth_value(col: Name, offset: int, ignoreNulls: bool | None = False) -> Column:
    value = call("nth_value", as_column(col), offset)
    return Column(f"{value._sql} IGNORE NULLS") if ignoreNulls else value


def struct(*cols: Any) -> Column:
    fields = map(as_column, listed(cols))
    named = (f"{c._sql} AS {quote(c._names[0])}" if c._names else c._sql for c in fields)
    return Column(f"struct({', '.join(named)})")


def log(arg1: Any, arg2: Name | None = None) -> Column:
    if arg2 is None:
        return call("ln", as_column(arg1))
    return call("log", as_column(arg1), as_column(arg2))


def _trimming(name: str) -> Callable[..., Column]:
    def function(col: Name, trim: Name | None = None) -> Column:
        return call(name, *map(as_column, [col] if trim is None else [trim, col]))

    return function


trim, ltrim, rtrim = map(_trimming, ("trim", "ltrim", "rtrim"))


def window(
    timeColumn: Name,
    windowDuration: str,
    slideDuration: str | None = None,
    startTime: str | None = None,
) -> Column:
    slide = slideDuration or windowDuration
    return call("window", as_column(timeColumn), windowDuration, slide, startTime or "0 seconds")


def timestamp_add(unit: str, quantity: Name, ts: Name) -> Column:
    return call("timestampadd", unit, as_column(quantity), as_column(ts))


def timestamp_diff(unit: str, start: Name, end: Name) -> Column:
    return call("timestampdiff", unit, as_column(start), as_column(end))


def rand(seed: int | None = None) -> Column:
    return Column(draw(seed))


def randn(seed: int | None = None) -> Column:
    return Column(draw(seed, "randn"))


def uniform(min: Any, max: Any, seed: int | None = None) -> Column:
    if not all(isinstance(end, (int, float)) for end in (min, max)):
        raise unsupported("uniform() between columns")
    value = f"({lit(min)._sql} + {draw(seed)} * {lit(max - min)._sql})"
    value = f"int({value})" if isinstance(max - min, int) else value
    return named_as(value, f"uniform({min}, {max}{'' if seed is None else f', {seed}'})")


def uuid(seed: int | None = None) -> Column:
    if seed is not None:
        raise unsupported("uuid() with a seed")
    return call("uuid")


current_catalog, current_database, current_schema = (
    partial(call, f"current_{name}") for name in ("catalog", "database", "schema")
)


def monotonically_increasing_id() -> Column:
    return call("monotonically_increasing_id")


def spark_partition_id() -> Column:
    return named_as("spark_partition_id()", "SPARK_PARTITION_ID()")


def _takes_series(function: Any) -> bool:
    """As in Spark, a `udf` whose every annotation is a Series is a `pandas_udf`."""
    hints = [str(hint) for hint in getattr(function, "__annotations__", {}).values()]
    if not any(re.search(r"\b(Series|pyarrow|pa\.Array)\b", hint) for hint in hints):
        return False
    if all(re.search(r"\bSeries('>)?$", hint) for hint in hints):
        return True
    raise unsupported("a udf of Arrow's arrays, of iterators or of groups")


def _udf(f: Any, returnType: Any, on_series: bool | None) -> Any:
    """Unless `on_series` says, the function's annotations do."""
    if isinstance(f, (str, DataType)):
        f, returnType = None, f
    if f is None:
        return lambda function: _udf(function, returnType, on_series)
    on_series = _takes_series(f) if on_series is None else on_series
    return UserDefinedFunction(f, returnType, on_series=on_series)


def udf(f: Any = None, returnType: Any = "string", *, useArrow: bool | None = None) -> Any:
    """Also a decorator, with a type or without."""
    return _udf(f, returnType, None if useArrow is None else False)


class PandasUDFType:
    SCALAR, GROUPED_MAP, GROUPED_AGG, SCALAR_ITER = 200, 201, 202, 204


def pandas_udf(f: Any = None, returnType: Any = None, functionType: int | None = None) -> Any:
    kind = returnType if isinstance(returnType, int) else functionType
    if kind not in (None, PandasUDFType.SCALAR):
        raise unsupported("a pandas_udf of any type but SCALAR")
    return _udf(f, returnType, True)


__all__ = [
    *("PandasUDFType", "UserDefinedFunction", "asc", "asc_nulls_first", "asc_nulls_last"),
    *("bitwiseNOT", "bitwise_not", "broadcast", "call_function", "call_udf", "col", "column"),
    *("count", "countDistinct", "count_distinct", "desc", "desc_nulls_first", "desc_nulls_last"),
    *("expr", "listagg_distinct", "lit", "log", "ltrim", "monotonically_increasing_id"),
    *("nth_value", "pandas_udf", "product", "rand", "randn", "rtrim", "string_agg_distinct"),
    *("struct", "sumDistinct", "sum_distinct", "timestamp_add", "timestamp_diff", "trim", "udf"),
    *("current_catalog", "current_database", "current_schema", "uniform", "uuid", "when", "window"),
    "spark_partition_id",
]
