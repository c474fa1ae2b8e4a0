"""`DataFrame`, most of whose methods are in `frame`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NoReturn

from pyspark.core.rdd import refusing
from pyspark.errors import PySparkAssertionError, unsupported
from pyspark.sql._ddl import as_type
from pyspark.sql.frame.statistics import Statistics
from pyspark.sql.readwriter import DataFrameWriter
from pyspark.sql.types import StructType


class DataFrame(Statistics):
    isStreaming = False
    _is_local = False

    def isLocal(self) -> bool:
        """Whether these are a command's rows, which were made in the driver."""
        return self._is_local

    @property
    def na(self) -> DataFrameNaFunctions:
        return DataFrameNaFunctions(self)

    @property
    def stat(self) -> DataFrameStatFunctions:
        return DataFrameStatFunctions(self)

    @property
    def write(self) -> DataFrameWriter:
        return DataFrameWriter(self)

    def createTempView(self, name: str) -> None:
        self.sparkSession.catalog._add(name, self, replaces=False)

    def createOrReplaceTempView(self, name: str) -> None:
        self.sparkSession.catalog._add(name, self)

    registerTempTable = createOrReplaceTempView

    def createGlobalTempView(self, name: str) -> None:
        self.createTempView(f"global_temp.{name}")

    def createOrReplaceGlobalTempView(self, name: str) -> None:
        self.createOrReplaceTempView(f"global_temp.{name}")

    def observe(self, observation: Observation, *exprs: Any) -> DataFrame:
        if not isinstance(observation, Observation):
            raise unsupported("listeners, which observe() needs if it is given a name")
        observation._metrics = self.agg(*exprs)
        return self

    def mapInPandas(
        self, func: Callable[..., Any], schema: StructType | str, barrier: bool = False
    ) -> DataFrame:
        from pyspark.sql._pandas import mapped

        given, made = self.schema, as_type(schema)

        def apply(rows: Iterator[Any]) -> Iterator[Any]:
            return mapped(func, rows, given, made)

        return self.sparkSession.createDataFrame(self.rdd.mapPartitions(apply), made)

    @property
    def writeStream(self) -> NoReturn:
        raise unsupported("Structured Streaming")

    @property
    def plot(self) -> NoReturn:
        raise unsupported("DataFrame.plot")


for _name in (
    *("asTable", "dropDuplicatesWithinWatermark", "lateralJoin", "mapInArrow"),
    *("mergeInto", "metadataColumn", "nearestByJoin", "pandas_api"),
    *("sameSemantics", "semanticHash", "toArrow", "withWatermark", "writeTo"),
):
    setattr(DataFrame, _name, refusing(f"DataFrame.{_name}"))


class Observation:
    def __init__(self, name: str | None = None) -> None:
        self._metrics: DataFrame | None = None

    @property
    def get(self) -> dict[str, Any]:
        """The metrics have a job of their own, which runs now."""
        if self._metrics is None:
            raise PySparkAssertionError("No DataFrame has been given this observation.")
        return self._metrics.collect()[0].asDict()


class DataFrameNaFunctions:
    def __init__(self, df: DataFrame) -> None:
        self.df = df
        self.drop, self.fill, self.replace = df.dropna, df.fillna, df.replace


class DataFrameStatFunctions:
    def __init__(self, df: DataFrame) -> None:
        self.df = df
        self.approxQuantile, self.corr, self.cov = df.approxQuantile, df.corr, df.cov
        self.crosstab, self.freqItems, self.sampleBy = df.crosstab, df.freqItems, df.sampleBy
