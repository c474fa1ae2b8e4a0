"""`GroupedData`: a DataFrame that is waiting for its aggregates."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from pyspark.core.rdd import refusing
from pyspark.errors import AnalysisException, PySparkValueError
from pyspark.sql._ddl import as_type
from pyspark.sql._java import map_order
from pyspark.sql._text import literal, quote
from pyspark.sql.column import Column, as_column, call, only_column
from pyspark.sql.types import BooleanType, NumericType, StructType

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.frame.shaping import Shaping

_MOST_PIVOTED = 10_000
_SPELLINGS = {"mean": "avg", "average": "avg", "std": "stddev", "size": "count"}


def _of_numbers(function: str) -> Callable[..., DataFrame]:
    def method(self: GroupedData, *cols: str) -> DataFrame:
        frame = self._df.select(*cols) if cols else self._df
        numbers = [isinstance(field.dataType, NumericType) for field in frame.schema]
        if cols and not all(numbers):
            raise AnalysisException(f"{cols[numbers.index(False)]} is not a column of numbers.")
        marks = [Column(own) for own, is_number in zip(frame._marks, numbers) if is_number]
        return self._aggregated([call(function, as_column(col)) for col in cols or marks])

    return method


class GroupedData:
    def __init__(
        self,
        df: Shaping,
        keys: list[Column],
        clause: str,
        pivot: tuple[Column, list[Any]] | None = None,
    ) -> None:
        self._df = df
        self._keys = keys
        self._clause = clause
        self._pivot = pivot

    def agg(self, *exprs: Any) -> DataFrame:
        if not exprs:
            raise PySparkValueError("agg() needs at least one aggregate.")
        if not isinstance(exprs[0], dict):
            return self._aggregated([only_column(column) for column in exprs])
        calls = ((exprs[0][col].lower(), as_column(col)) for col in map_order(list(exprs[0])))
        return self._aggregated([call(_SPELLINGS.get(name, name), col) for name, col in calls])

    def count(self) -> DataFrame:
        return self._aggregated([Column("count(*)", ("count",))])

    avg = mean = _of_numbers("avg")
    sum, min, max = map(_of_numbers, ("sum", "min", "max"))
    applyInArrow = cogroup = refusing("Arrow, or cogrouped DataFrames")

    def pivot(self, pivot_col: str | Column, values: list[Any] | None = None) -> GroupedData:
        if self._pivot or "(" in self._clause:
            raise AnalysisException("pivot() can only follow groupBy(), and only once.")
        column = as_column(pivot_col)
        if values is None:
            found = self._df.select(column).distinct().sort(1).take(_MOST_PIVOTED + 1)
            if len(found) > _MOST_PIVOTED:
                raise AnalysisException(f"{pivot_col} has more than {_MOST_PIVOTED} values.")
            values = [row[0] for row in found]
        return GroupedData(self._df, self._keys, self._clause, (column, values))

    def _aggregated(self, aggregates: list[Column]) -> DataFrame:
        if self._pivot:
            return self._pivoted(aggregates, *self._pivot)
        items = ", ".join(column._item for column in (*self._keys, *aggregates))
        frame = self._df._select([items], self._clause)
        frame._grouping = self._df, items, self._clause
        return frame

    def _pivoted(self, aggregates: list[Column], column: Column, values: list[Any]) -> DataFrame:
        """Aggregates by the keys and the pivot's column, and then picks each cell's one row."""
        width = len(self._keys)
        clause = f"{self._clause}, {width + 1}" if width else "GROUP BY 1"
        long = GroupedData(self._df, [*self._keys, column], clause)._aggregated(aggregates)
        marks, kinds = long._marks, [field.dataType for field in long.schema]
        wanted = [f"CAST({literal(value)} AS {kinds[width]._sql()})" for value in values]
        texts = ", ".join(["0", *(f"string({literal(value)})" for value in values)])
        headings = self._df.sparkSession.sql(f"SELECT {texts}").collect()[0][1:]
        are_numbers = all(isinstance(k, (NumericType, BooleanType)) for k in kinds[width + 1 :])
        cells = []
        for value, heading in zip(wanted, headings):
            for at, aggregate in enumerate(aggregates, width + 1):
                cell = f"first({marks[at]}) FILTER (WHERE {marks[width]} <=> {value})"
                # Unless all cells are numbers, Spark gives an empty one its aggregate of no rows.
                if not are_numbers and aggregate._sql.startswith(("count(", "collect_")):
                    cell = f"coalesce({cell}, {'0' if aggregate._sql[2] == 'u' else 'array()'})"
                name = "null" if heading is None else heading
                name += f"_{long._names[at]}" if len(aggregates) > 1 else ""
                cells.append(f"{cell} AS {quote(name)}")
        return long._select([*marks[:width], *cells], self._clause)

    def applyInPandas(self, func: Callable[..., Any], schema: StructType | str) -> DataFrame:
        from inspect import signature

        from pyspark.sql._pandas import frame_of, results_of

        given, made, width = self._df.schema, as_type(schema), len(self._keys)
        takes_key = len(signature(func).parameters) == 2

        def apply(group: tuple[Any, Any]) -> list[Any]:
            frame = frame_of(given, group[1])
            return results_of(func(group[0], frame) if takes_key else func(frame), made)

        rows = self._df._select([*(key._sql for key in self._keys), *self._df._marks]).rdd
        groups = rows.map(lambda row: (row[:width], row[width:])).groupByKey()
        return self._df.sparkSession.createDataFrame(groups.flatMap(apply), made)
