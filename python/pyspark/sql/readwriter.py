"""Reading and writing files."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, TypeVar

from pyspark import RDD, files
from pyspark.core.rdd import refusing
from pyspark.errors import AnalysisException, IllegalArgumentException, ParseException, unsupported
from pyspark.sql._ddl import as_type, frame_fields
from pyspark.sql._text import quote
from pyspark.sql.catalog import Saved, table_key
from pyspark.sql.column import listed
from pyspark.sql.types import StructType

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession

Self = TypeVar("Self", bound="_Options")

_FORMATS = {
    **{name: name for name in ("csv", "json", "parquet", "text")},
    **{f"org.apache.spark.sql.{name}": name for name in ("csv", "json", "parquet")},
    "com.databricks.spark.csv": "csv",
}
_MODES = {"errorifexists": "error", "default": "error"}


def _path(path: Any) -> str:
    return files.local_path(os.fspath(path))


class _Options:
    def __init__(self) -> None:
        self._format = "parquet"
        self._options: dict[str, str] = {}

    def format(self: Self, source: str) -> Self:
        if source.lower() not in _FORMATS:
            raise unsupported(f"the format {source}")
        self._format = _FORMATS[source.lower()]
        return self

    def option(self: Self, key: str, value: Any) -> Self:
        if value is not None:
            self._options[key.lower()] = (
                str(value).lower() if isinstance(value, bool) else str(value)
            )
        return self

    def options(self: Self, **options: Any) -> Self:
        for key, value in options.items():
            self.option(key, value)
        return self

    orc, xml, jdbc = refusing("ORC"), refusing("XML"), refusing("JDBC")


class DataFrameReader(_Options):
    def __init__(self, spark: SparkSession) -> None:
        super().__init__()
        self._spark = spark
        self._schema: StructType | None = None

    def schema(self, schema: StructType | str) -> DataFrameReader:
        struct = as_type(schema)
        if not isinstance(struct, StructType):
            raise ParseException(f"A schema names its columns, as 'id INT' does. This is {schema}.")
        self._schema = struct
        return self

    def load(
        self, path: Any = None, format: str | None = None, schema: Any = None, **options: Any
    ) -> DataFrame:
        self.format(format or self._format).options(**options)
        if schema is not None:
            self.schema(schema)
        path = self._options.get("path") if path is None else path
        if path is None:
            raise IllegalArgumentException("load() needs a path.")
        step: dict[str, Any] = {"kind": "read", "format": self._format, "options": self._options}
        if self._schema is not None:
            step["schema"] = frame_fields(self._schema)
        if isinstance(path, RDD):
            return self._spark._of_lines(path, step)
        paths = path if isinstance(path, (list, tuple)) else [path]
        return self._spark._frame({**step, "paths": [_path(one) for one in paths]})

    def csv(
        self, path: Any, schema: Any = None, sep: str | None = None, **options: Any
    ) -> DataFrame:
        return self.load(path, "csv", schema, sep=sep, **options)

    def json(self, path: Any, schema: Any = None, **options: Any) -> DataFrame:
        return self.load(path, "json", schema, **options)

    def parquet(self, *paths: Any, **options: Any) -> DataFrame:
        return self.load(paths, "parquet", **options)

    def text(self, paths: Any, wholetext: bool | None = None, **options: Any) -> DataFrame:
        return self.load(paths, "text", wholetext=wholetext, **options)

    def table(self, tableName: str) -> DataFrame:
        return self._spark.table(tableName)


class DataFrameWriter(_Options):
    def __init__(self, df: DataFrame) -> None:
        super().__init__()
        self._df = df
        self._mode = "error"
        self._partition_by: list[str] = []

    def mode(self, saveMode: str | None) -> DataFrameWriter:
        mode = (saveMode or self._mode).lower()
        if mode not in (*_MODES, "error", "append", "overwrite", "ignore"):
            raise IllegalArgumentException(
                f"The modes are error, append, overwrite and ignore, not {mode}."
            )
        self._mode = _MODES.get(mode, mode)
        return self

    def partitionBy(self, *cols: Any) -> DataFrameWriter:
        self._partition_by = listed(cols)
        return self

    def _configure(self, format: str | None, mode: str | None, by: Any, options: Any) -> None:
        self.format(format or self._format).mode(mode).options(**options)
        if by is not None:
            self.partitionBy(by)

    def save(
        self,
        path: Any = None,
        format: str | None = None,
        mode: str | None = None,
        partitionBy: Any = None,
        **options: Any,
    ) -> None:
        self._configure(format, mode, partitionBy, options)
        path = self._options.get("path") if path is None else path
        if not path:
            raise IllegalArgumentException("save() needs a path.")
        setting = self._df.sparkSession.conf.get("spark.sql.sources.partitionOverwriteMode", "")
        self._df._act(
            "save",
            format=self._format,
            path=_path(path),
            options={"partitionoverwritemode": setting, **self._options},
            mode=self._mode,
            partitionBy=self._partition_by,
        )

    def csv(self, path: Any, mode: str | None = None, **options: Any) -> None:
        self.save(path, "csv", mode, **options)

    def json(self, path: Any, mode: str | None = None, **options: Any) -> None:
        self.save(path, "json", mode, **options)

    def parquet(
        self, path: Any, mode: str | None = None, partitionBy: Any = None, **options: Any
    ) -> None:
        self.save(path, "parquet", mode, partitionBy, **options)

    def text(self, path: Any, compression: str | None = None, **options: Any) -> None:
        self.save(path, "text", compression=compression, **options)

    def saveAsTable(
        self,
        name: str,
        format: str | None = None,
        mode: str | None = None,
        partitionBy: Any = None,
        **options: Any,
    ) -> None:
        """The files go to the warehouse's folder, and the name lasts as long as the program."""
        self._configure(format, mode, partitionBy, options)
        spark, key = self._df.sparkSession, table_key(name)
        if not key.isidentifier():
            raise unsupported(f"databases, or a table's name such as {name}")
        if spark.catalog.tableExists(key):
            if self._mode == "error":
                raise AnalysisException(f"The table {name} already exists.")
            if self._mode == "append":
                self._df.select(*map(quote, spark.table(key).columns)).write.insertInto(key)
            if self._mode != "overwrite":
                return
        stated = self._options.pop("path", None)
        path = _path(stated or f"{spark.conf.get('spark.sql.warehouse.dir')}/{key}")
        saved = Saved(path, self._format, self._partition_by, self._options, not stated)
        _save_table(self._df, key, saved, self._mode)

    def insertInto(self, tableName: str, overwrite: bool | None = None) -> None:
        """Columns go by their places."""
        catalog, key = self._df.sparkSession.catalog, table_key(tableName)
        schema = catalog._frame(key).schema
        if key not in catalog._saved:
            raise AnalysisException(f"{tableName} is not a table that this program has saved.")
        replaces = self._mode == "overwrite" if overwrite is None else overwrite
        rows = self._df.toDF(*schema.names).to(schema)
        _save_table(rows, key, catalog._saved[key], "overwrite" if replaces else "append")

    bucketBy = sortBy = refusing("bucketed tables")


def _save_table(df: DataFrame, name: str, saved: Saved, mode: str) -> None:
    spark = df.sparkSession
    df.write.save(saved.path, saved.format, mode, saved.partition_by, **saved.options)
    table = spark.read.load(saved.path, saved.format, df.schema, **saved.options)
    spark.catalog._saved[name] = saved
    spark.catalog._add(name, table, is_temporary=False)
