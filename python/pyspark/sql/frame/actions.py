"""The methods that run a DataFrame."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, count
from typing import TYPE_CHECKING, Any, cast

from pyspark import RDD, StorageLevel
from pyspark.errors import PySparkTypeError, warn_of_difference
from pyspark.sql._decoding import decode_columns, decode_rows
from pyspark.sql.column import frame_names
from pyspark.sql.frame.base import Base, ask
from pyspark.sql.types import Row

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

_views = count()


class Actions(Base):
    _rdd: RDD | None = None
    #: While it is cached: the frame that it was, and the level that was asked for.
    _uncached: tuple[int, StorageLevel] | None = None

    def show(self, n: int = 20, truncate: bool | int = True, vertical: bool = False) -> None:
        if isinstance(n, bool) or not isinstance(n, int):
            raise PySparkTypeError(f"show() takes a number of rows first, and not {n!r}.")
        width = 20 if truncate is True else int(truncate)
        print(self._act("show", rows=max(0, n), truncate=width, vertical=bool(vertical))[0])

    def toLocalIterator(self, prefetchPartitions: bool = False) -> Iterator[Row]:
        schema = self.schema
        counts, pieces = self._act("collect")
        return chain.from_iterable(decode_rows(schema, *each) for each in zip(pieces, counts))

    def collect(self) -> list[Row]:
        return list(self.toLocalIterator())

    def count(self) -> int:
        return int(self._select(["count(*)"]).collect()[0][0])

    def limit(self, num: int) -> DataFrame:
        return self._step("limit", count=_rows(num), offset=0)

    def offset(self, num: int) -> DataFrame:
        return self._step("limit", count=None, offset=_rows(num))

    def take(self, num: int) -> list[Row]:
        return self.limit(num).collect()

    def head(self, n: int | None = None) -> Any:
        return self.first() if n is None else self.take(n)

    def first(self) -> Row | None:
        return next(iter(self.take(1)), None)

    def tail(self, num: int) -> list[Row]:
        return self.offset(max(0, self.count() - _rows(num))).collect()

    def isEmpty(self) -> bool:
        return not self._select(["1"]).take(1)

    def toPandas(self) -> Any:
        from pyspark.sql._pandas import to_pandas

        kinds = [field.dataType for field in self.schema]
        columns: list[list[Any]] = [[] for _ in kinds]
        for piece in self._act("collect")[1]:
            for column, values in zip(columns, decode_columns(kinds, piece)):
                column += values
        return to_pandas(self.schema, columns)

    @property
    def rdd(self) -> RDD:
        if self._rdd is None:
            schema, view = self.schema, f"rows {next(_views)}"
            self._act("expose", view=view)
            pieces = self.sparkSession.sparkContext._query_rdd(f"SELECT * FROM `{view}`")
            self._rdd = pieces.flatMap(lambda piece: decode_rows(schema, piece))
        return self._rdd

    def toJSON(self, use_unicode: bool = True) -> RDD:
        return self._select(["to_json(struct(*))"]).rdd.map(lambda row: row[0])

    def foreach(self, f: Callable[[Row], None]) -> None:
        self.rdd.foreach(f)

    def foreachPartition(self, f: Callable[[Iterator[Row]], None]) -> None:
        self.rdd.foreachPartition(f)

    def inputFiles(self) -> list[str]:
        return list(ask("files", frame=self._id)[0])

    def explain(self, extended: bool | str | None = None, mode: str | None = None) -> None:
        warn_of_difference("explain() prints Stagelight's plan, which is not Spark's.")
        print(f"== Physical Plan ==\n{ask('explain', frame=self._id)[0]}\n")

    def persist(self, storageLevel: StorageLevel = StorageLevel.MEMORY_AND_DISK_DESER) -> DataFrame:
        if not self._uncached:
            self._uncached = self._id, storageLevel
            self._id = self._step("persist", listed=True)._id
            frame_names[self._id] = self._names
        return cast("DataFrame", self)

    def cache(self) -> DataFrame:
        return self.persist()

    def unpersist(self, blocking: bool = False) -> DataFrame:
        if self._uncached:
            ask("unpersist", frame=self._id)
            self._id, self._uncached = self._uncached[0], None
        return cast("DataFrame", self)

    @property
    def is_cached(self) -> bool:
        return self._uncached is not None

    @property
    def storageLevel(self) -> StorageLevel:
        return self._uncached[1] if self._uncached else StorageLevel.NONE

    def checkpoint(self, eager: bool = True, storageLevel: object = None) -> DataFrame:
        """Runs the frame now, so that the plans which follow start from its rows."""
        frame, _ = self._act("checkpoint")
        return self._make(kind="alias", input=frame)

    localCheckpoint = checkpoint


def _rows(count: int) -> int:
    if not isinstance(count, int) or count < 0:
        raise PySparkTypeError(f"A number of rows is a whole number from 0, and not {count!r}.")
    return count
