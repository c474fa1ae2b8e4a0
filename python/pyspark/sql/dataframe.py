"""`DataFrame`, most of whose methods are in `frame`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NoReturn

from pyspark.errors import unsupported
from pyspark.rdd import refusing
from pyspark.sql._ddl import as_type
from pyspark.sql.frame.missing import DataFrameNaFunctions
from pyspark.sql.frame.statistics import DataFrameStatFunctions, Statistics
from pyspark.sql.readwriter import DataFrameWriter
from pyspark.sql.types import StructType

__all__ = ["DataFrame", "DataFrameNaFunctions", "DataFrameStatFunctions"]


class DataFrame(Statistics):
    isStreaming = False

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

    def mapInPandas(self, func: Callable[..., Any], schema: StructType | str) -> DataFrame:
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
    *("asTable", "dropDuplicatesWithinWatermark", "exists", "inputFiles", "isLocal", "lateralJoin"),
    *("mapInArrow", "mergeInto", "metadataColumn", "nearestByJoin", "observe", "pandas_api"),
    *("repartitionById", "sameSemantics", "scalar", "semanticHash", "toArrow", "transpose"),
    *("withMetadata", "withWatermark", "writeTo", "zip"),
):
    setattr(DataFrame, _name, refusing(f"DataFrame.{_name}"))
