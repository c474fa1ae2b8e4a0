"""`SQLContext`, which programs from before Spark 2 use in place of a session."""

from __future__ import annotations

from typing import Any

from pyspark import SparkContext
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.session import SparkSession


class SQLContext:
    def __init__(self, sparkContext: Any, sparkSession: SparkSession | None = None) -> None:
        # Programs also pass a session in place of the context.
        context = getattr(sparkContext, "sparkContext", sparkContext)
        spark = self.sparkSession = sparkSession or SparkSession(context)
        self.sql, self.table, self.range, self.udf = spark.sql, spark.table, spark.range, spark.udf
        self.createDataFrame, self.registerFunction = spark.createDataFrame, spark.udf.register
        self.setConf, self.getConf = spark.conf.set, spark.conf.get
        self.cacheTable, self.uncacheTable = spark.catalog.cacheTable, spark.catalog.uncacheTable
        self.dropTempTable, self.clearCache = spark.catalog.dropTempView, spark.catalog.clearCache

    @classmethod
    def getOrCreate(cls, sc: SparkContext) -> SQLContext:
        return cls(sc)

    @property
    def read(self) -> Any:
        return self.sparkSession.read

    def registerDataFrameAsTable(self, df: DataFrame, tableName: str) -> None:
        df.createOrReplaceTempView(tableName)

    def tableNames(self, dbName: str | None = None) -> list[str]:
        return [table.name for table in self.sparkSession.catalog.listTables()]

    def tables(self, dbName: str | None = None) -> DataFrame:
        return self.sql("SHOW TABLES")


HiveContext = SQLContext
