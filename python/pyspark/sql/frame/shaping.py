"""The methods that choose columns and rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, cast

from pyspark.errors import AnalysisException, IllegalArgumentException, PySparkValueError
from pyspark.sql._text import literal, quote
from pyspark.sql.column import Column, expression, listed, only_column
from pyspark.sql.frame.actions import Actions
from pyspark.sql.types import StructType

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame


class Shaping(Actions):
    def select(self, *cols: Any) -> DataFrame:
        columns = [self._column(col) for col in listed(cols)]
        frame = self._select(column._item for column in columns)
        for column in columns:
            if column._metadata:
                frame._annotate(frame._place(column._names[0]), column._metadata)
        return frame

    def withMetadata(self, columnName: str, metadata: dict[str, Any]) -> DataFrame:
        place = self._place(columnName)
        frame = self._replaced({place: self._marks[place]})
        frame._annotate(place, metadata)
        return frame

    def selectExpr(self, *expr: Any) -> DataFrame:
        return self._select(f"{sql}\n" for sql in listed(expr))

    def withColumns(self, colsMap: dict[str, Column]) -> DataFrame:
        items = self._marks
        for name, column in colsMap.items():
            item = f"{only_column(column)._sql} AS {quote(name)}"
            for place in self._places(name) or [len(items)]:
                items[place : place + 1] = [item]
        return self._select(items)

    def withColumn(self, colName: str, col: Column) -> DataFrame:
        return self.withColumns({colName: col})

    def withColumnsRenamed(self, colsMap: dict[str, str]) -> DataFrame:
        names = self.columns
        for old, new in colsMap.items():
            names = [new if name.lower() == old.lower() else name for name in names]
        return self._select(
            own if new == old else f"{own} AS {quote(new)}"
            for own, old, new in zip(self._marks, self._names, names)
        )

    def withColumnRenamed(self, existing: str, new: str) -> DataFrame:
        return self.withColumnsRenamed({existing: new})

    def toDF(self, *cols: str) -> DataFrame:
        if len(cols) != len(self._names):
            raise IllegalArgumentException(
                f"There are {len(self._names)} columns, but {len(cols)} names: {cols}."
            )
        return self._select(f"{own} AS {quote(name)}" for own, name in zip(self._marks, cols))

    def to(self, schema: StructType) -> DataFrame:
        def item(name: str, kind: str, nullable: bool) -> str:
            value = "NULL" if nullable and not self._places(name) else quote(name)
            return f"CAST({value} AS {kind}) AS {quote(name)}"

        return self._select(item(f.name, f.dataType._sql(), f.nullable) for f in schema)

    def drop(self, *cols: str | Column) -> DataFrame:
        marks = self._marks
        gone = [col._sql for col in cols if isinstance(col, Column)]
        gone += [
            marks[at] for col in cols if not isinstance(col, Column) for at in self._places(col)
        ]
        return self._step("drop", sql=", ".join(gone or ["NULL"]))

    def colRegex(self, colName: str) -> Column:
        if not (colName.startswith("`") and colName.endswith("`")):
            return cast(Column, self[colName])
        fits = re.compile(colName[1:-1], re.IGNORECASE).fullmatch
        return Column(", ".join(own for own, name in zip(self._marks, self._names) if fits(name)))

    def alias(self, alias: str) -> DataFrame:
        return self._step("alias", name=alias)

    def _or_by_groups(self, kind: str, clause: str, sql: str) -> DataFrame:
        """Straight after `agg`, a filter or a sort may have aggregates of its own."""
        try:
            return self._step(kind, sql=sql)
        except AnalysisException as error:
            if not self._grouping or "An aggregate cannot" not in error.getMessage():
                raise
        source, items, rest = self._grouping
        frame = source._select([items], f"{rest} {clause} {sql}")
        if kind == "filter" and "HAVING" not in rest:
            frame._grouping = source, items, f"{rest} {clause} {sql}"
        return frame

    def filter(self, condition: Column | str) -> DataFrame:
        test = expression(condition) if isinstance(condition, str) else only_column(condition)
        return self._or_by_groups("filter", "HAVING", test._sql)

    where = filter

    def _by_ordinal(self, col: Any) -> Column:
        """In a sort or a grouping, columns count from 1."""
        if not isinstance(col, int):
            return self._column(col)
        if not 0 < abs(col) <= len(self._names):
            raise IndexError(f"There is no column {col}. They go from 1 to {len(self._names)}.")
        column = Column(self._marks[abs(col) - 1])
        return column if col > 0 else column.desc()

    def _sort_keys(self, cols: tuple[Any, ...], ascending: Any = True) -> str:
        keys = [self._by_ordinal(col) for col in listed(cols)]
        if not keys:
            raise PySparkValueError("A sort needs at least one column.")
        rises = ascending if isinstance(ascending, (list, tuple)) else [ascending] * len(keys)
        return ", ".join((key if up else key.desc())._key for key, up in zip(keys, rises))

    def sort(self, *cols: Any, ascending: Any = True, **ignored: Any) -> DataFrame:
        return self._or_by_groups("sort", "ORDER BY", self._sort_keys(cols, ascending))

    orderBy = sort

    def sortWithinPartitions(self, *cols: Any, ascending: Any = True, **ignored: Any) -> DataFrame:
        return self._step("sort", sql=self._sort_keys(cols, ascending), local=True)

    def distinct(self) -> DataFrame:
        return self._select([f"DISTINCT {', '.join(self._marks)}"])

    def dropDuplicates(self, subset: Sequence[str] | None = None) -> DataFrame:
        if subset is None:
            return self.distinct()
        marks = self._marks
        names = [subset] if isinstance(subset, str) else subset
        keys = [marks[at] for name in names for at in self._places(name) or [self._place(name)]]
        within = f"PARTITION BY {', '.join(keys)}" if keys else ""
        return self._select(marks, f"QUALIFY row_number() OVER ({within} ORDER BY 0) = 1")

    drop_duplicates = dropDuplicates

    def unpivot(
        self, ids: Any, values: Any, variableColumnName: str, valueColumnName: str
    ) -> DataFrame:
        kept = [self._column(col) for col in listed((ids,))]
        if values is None:
            taken = self.select(kept).columns
            values = [quote(name) for name in self._names if name not in taken]
        stacked = [self._column(col) for col in listed((values,))]
        if not stacked:
            raise AnalysisException("unpivot needs at least one column of values.")
        labels = map(literal, self.select(stacked).columns)
        pairs = ", ".join(f"{label}, {col._sql}" for label, col in zip(labels, stacked))
        names = f"({quote(variableColumnName)}, {quote(valueColumnName)})"
        return self._select(
            [*(c._item for c in kept), f"stack({len(stacked)}, {pairs}) AS {names}"]
        )

    melt = unpivot

    def transpose(self, indexColumn: str | Column | None = None) -> DataFrame:
        index = self.select(self._by_ordinal(1 if indexColumn is None else indexColumn)).columns[0]
        names = [name for name in self._names if name != index]
        values = f"array({', '.join(map(quote, names))})"
        present = self.filter(f"{quote(index)} IS NOT NULL").sort(quote(index))
        pairs = present._select([f"string({quote(index)})", values])
        rows = pairs.collect()
        schema = StructType().add("key", "string", False)
        for heading, _ in rows:
            schema.add(heading, pairs.schema[1].dataType.elementType)
        return self.sparkSession.createDataFrame(zip(names, *(row[1] for row in rows)), schema)

    def zipWithIndex(self, indexColName: str = "index") -> DataFrame:
        place = "CAST(row_number() OVER (ORDER BY monotonically_increasing_id()) AS BIGINT) - 1"
        return self._select([*self._marks, f"{place} AS {quote(indexColName)}"])

    def transform(self, func: Callable[..., DataFrame], *args: Any, **kwargs: Any) -> DataFrame:
        return func(self, *args, **kwargs)

    def hint(self, name: str, *parameters: Any) -> DataFrame:
        """Unless it is to broadcast, the engine plans a join by the sizes that it finds."""
        divide: dict[str, Callable[..., DataFrame]] = {
            "coalesce": self.coalesce,
            "repartition": self.repartition,
            "repartition_by_range": self.repartitionByRange,
        }
        if name.lower() in divide and parameters:
            return divide[name.lower()](*listed(parameters))
        broadcasts = name.lower() in ("broadcast", "broadcastjoin", "mapjoin")
        return self._step("broadcast" if broadcasts else "alias")

    def _divided(self, count: int, way: str, number: str = "", shrinks: bool = False) -> DataFrame:
        """`number` is the SQL of each row's partition."""
        if isinstance(count, bool) or not isinstance(count, int) or count < 1:
            raise IllegalArgumentException(f"There cannot be {count!r} partitions.")
        rows = self._select([*self._marks, f"{number} AS `#partition`"]) if number else self
        return rows._step("repartition", way=way, count=count, shrinks=shrinks)

    def repartition(self, numPartitions: Any, *cols: Any) -> DataFrame:
        count, shrinks = numPartitions, not isinstance(numPartitions, int)
        if shrinks:
            count = self.sparkSession.conf._shuffle_partitions
            cols = (*listed((numPartitions,)), *cols)
        keys = ", ".join(self._column(col)._operand for col in listed(cols))
        if not keys:
            return self._divided(count, "turns" if count > 1 else "merge")
        return self._divided(count, "numbered", f"pmod(hash({keys}), {count})", shrinks)

    def repartitionById(self, numPartitions: int, partitionIdCol: str | Column) -> DataFrame:
        number = f"coalesce(pmod({self._column(partitionIdCol)._operand}, {numPartitions}), 0)"
        return self._divided(numPartitions, "numbered", number)

    def repartitionByRange(self, numPartitions: Any, *cols: Any) -> DataFrame:
        """The ranges are exact, where Spark's come from a sample."""
        if not isinstance(numPartitions, int):
            return self.sort(numPartitions, *cols)
        before = f"bigint(rank() OVER (ORDER BY {self._sort_keys(cols)}) - 1)"
        number = f"{before} * {numPartitions} DIV count(*) OVER ()"
        return self._divided(numPartitions, "numbered", number)

    def coalesce(self, numPartitions: int) -> DataFrame:
        return self._divided(numPartitions, "merge")
