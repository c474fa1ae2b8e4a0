"""`spark.catalog`: the names that SQL knows DataFrames by."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from pyspark.errors import AnalysisException, TempTableAlreadyExistsException, unsupported
from pyspark.sql._text import name_parts
from pyspark.sql.frame.base import ask

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession


class Table(NamedTuple):
    name: str
    catalog: str | None
    namespace: list[str]
    description: str | None
    tableType: str
    isTemporary: bool


class Column(NamedTuple):
    name: str
    description: str | None
    dataType: str
    nullable: bool
    isPartition: bool = False
    isBucket: bool = False
    isCluster: bool = False


class Saved(NamedTuple):
    path: str
    format: str
    partition_by: list[str]
    options: dict[str, str]
    #: It is in the warehouse, and its files go when it is dropped.
    is_managed: bool


def _plain(name: str) -> str:
    return ".".join(name_parts(name)).removeprefix("default.")


def table_key(name: str) -> str:
    return _plain(name).lower()


class Catalog:
    def __init__(self, spark: SparkSession) -> None:
        self._spark = spark
        #: By their names in lower case.
        self._tables: dict[str, tuple[Table, DataFrame]] = {}
        #: The frame that the engine has for each, which caching changes.
        self._told: dict[str, int] = {}
        #: How each table that this program has saved was written.
        self._saved: dict[str, Saved] = {}

    def _add(
        self, name: str, df: DataFrame, replaces: bool = True, is_temporary: bool = True
    ) -> None:
        name = _plain(name)
        if not replaces and name.lower() in self._tables:
            raise TempTableAlreadyExistsException(f"There is a view {name} already.")
        table = Table(name, None, [], None, "TEMPORARY", True)
        if not is_temporary:
            table = Table(name.lower(), "spark_catalog", ["default"], None, "MANAGED", False)
        self._tables[name.lower()] = table, df

    def _tell_engine(self) -> None:
        for name, (_, df) in self._tables.items():
            if self._told.get(name) != df._id:
                ask("view", name=name, frame=df._id)
                self._told[name] = df._id

    def _frame(self, name: str) -> DataFrame:
        if not self.tableExists(name):
            raise AnalysisException(f"There is no table or view {name}.")
        return self._tables[table_key(name)][1]

    def _drop_table(self, name: str) -> bool:
        saved = self._saved.pop(table_key(name), None)
        if saved and saved.is_managed:
            import shutil

            shutil.rmtree(saved.path, ignore_errors=True)
        return self.dropTempView(name)

    def dropTempView(self, viewName: str) -> bool:
        name = table_key(viewName)
        ask("view", name=name)
        self._told.pop(name, None)
        return self._tables.pop(name, None) is not None

    def dropGlobalTempView(self, viewName: str) -> bool:
        return self.dropTempView(f"global_temp.{viewName}")

    def tableExists(self, tableName: str, dbName: str | None = None) -> bool:
        return table_key(tableName) in self._tables

    def listTables(self, dbName: str | None = None) -> list[Table]:
        tables = (table for name, (table, _) in sorted(self._tables.items()) if "." not in name)
        return sorted(tables, key=lambda table: table.isTemporary)

    def listColumns(self, tableName: str) -> list[Column]:
        schema = self._frame(tableName).schema
        return [Column(f.name, None, f.dataType.simpleString(), f.nullable) for f in schema]

    def currentDatabase(self) -> str:
        return "default"

    def currentCatalog(self) -> str:
        return "spark_catalog"

    def cacheTable(self, tableName: str, storageLevel: object = None) -> None:
        self._frame(tableName).cache()

    def uncacheTable(self, tableName: str) -> None:
        self._frame(tableName).unpersist()

    def isCached(self, tableName: str) -> bool:
        return self._frame(tableName).is_cached

    def clearCache(self) -> None:
        for _, df in self._tables.values():
            df.unpersist()

    def __getattr__(self, name: str) -> object:
        raise AttributeError(name) if name.startswith("_") else unsupported(f"catalog.{name}")
