"""`SparkSession`: where DataFrames come from."""

from __future__ import annotations

from _thread import RLock
from collections.abc import Iterable, Iterator
from itertools import count, islice
from typing import Any, ClassVar, NoReturn

from pyspark import RDD, SparkConf, SparkContext, __version__
from pyspark.errors import PySparkRuntimeError, PySparkTypeError, PySparkValueError, unsupported
from pyspark.sql._ddl import as_type, frame_fields
from pyspark.sql._encoding import encode_rows
from pyspark.sql._inference import has_void, infer_schema
from pyspark.sql._statements import run_sql
from pyspark.sql._text import name_parts, quote
from pyspark.sql.catalog import Catalog, table_key
from pyspark.sql.conf import RuntimeConfig
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.readwriter import DataFrameReader
from pyspark.sql.types import DataType, StructField, StructType
from pyspark.sql.udf import UDFRegistration

_BATCH_ROWS = 8192
_SAMPLED_ROWS = 100
_tables = count(1)


class Builder:
    def __init__(self) -> None:
        self._options: dict[str, Any] = {}

    def __get__(self, instance: object, owner: type) -> Builder:
        """Each use of `SparkSession.builder` starts afresh."""
        return Builder()

    def config(
        self,
        key: str | None = None,
        value: Any = None,
        conf: SparkConf | None = None,
        *,
        map: dict[str, Any] | None = None,
    ) -> Builder:
        self._options.update(conf.getAll() if conf else map or ({key: value} if key else {}))
        return self

    def master(self, master: str) -> Builder:
        return self.config("spark.master", master)

    def appName(self, name: str) -> Builder:
        return self.config("spark.app.name", name)

    def enableHiveSupport(self) -> Builder:
        return self

    def remote(self, url: str) -> NoReturn:
        raise unsupported("Spark Connect")

    def getOrCreate(self) -> SparkSession:
        texts = {k: str(v).lower() if isinstance(v, bool) else v for k, v in self._options.items()}
        session = SparkSession.getActiveSession() or SparkSession(
            SparkContext.getOrCreate(SparkConf().setAll(texts.items()))
        )
        for key, value in texts.items():
            session.conf.set(key, value)
        return session


def _settled(schema: StructType, names: list[str]) -> StructType:
    if len(names) > len(schema):
        raise PySparkValueError(
            f"There are {len(names)} names, but rows have {len(schema)} values."
        )
    if void := next((field for field in schema if has_void(field.dataType)), None):
        raise PySparkValueError(f"No value shows the type of {void.name}. Give a schema.")
    return schema


class SparkSession:
    _active: ClassVar[SparkSession | None] = None

    Builder = Builder
    builder = Builder()
    version = __version__

    def __init__(self, sparkContext: SparkContext) -> None:
        self.sparkContext = self._sc = sparkContext
        self.udf = UDFRegistration()
        #: The engine runs one action at a time, which may take several requests.
        self._acting: Any = RLock()
        if other := SparkSession.getActiveSession():
            self.conf: RuntimeConfig = other.conf
            self.catalog: Catalog = other.catalog
            self._acting = other._acting
            return
        self.conf, self.catalog = RuntimeConfig(), Catalog(self)
        for key, value in sparkContext.getConf().getAll():
            self.conf.set(key, value)
        SparkSession._active = self

    @classmethod
    def getActiveSession(cls) -> SparkSession | None:
        session = SparkSession._active
        return None if session is None or session.sparkContext._is_stopped else session

    @classmethod
    def active(cls) -> SparkSession:
        if not (session := cls.getActiveSession()):
            raise PySparkRuntimeError(
                "There is no session. Call SparkSession.builder.getOrCreate()."
            )
        return session

    def stop(self) -> None:
        for name in list(self.catalog._tables):
            self.catalog.dropTempView(quote(name))
        for key in self.conf.getAll:
            self.conf.unset(key)
        self.sparkContext.stop()

    def __enter__(self) -> SparkSession:
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    def __reduce__(self) -> NoReturn:
        self.sparkContext.__reduce__()

    def _frame(self, step: dict[str, Any], *parts: bytes) -> DataFrame:
        return DataFrame(self, step, *parts)

    @property
    def read(self) -> DataFrameReader:
        return DataFrameReader(self)

    def sql(self, sqlQuery: str, args: Any = None, **kwargs: Any) -> DataFrame:
        return run_sql(self, sqlQuery, args, kwargs)

    def table(self, tableName: str) -> DataFrame:
        name = name_parts(tableName)[-1]
        return self.sql(f"SELECT * FROM {quote(table_key(tableName))}").alias(name)

    def range(
        self, start: int, end: int | None = None, step: int = 1, numPartitions: int | None = None
    ) -> DataFrame:
        count = numPartitions or self.sparkContext.defaultParallelism
        numbers = [*((0, start) if end is None else (start, end)), step, count]
        return self.sql(f"SELECT * FROM range({', '.join(str(int(n)) for n in numbers)})")

    def createDataFrame(
        self,
        data: Any,
        schema: DataType | str | Iterable[str] | None = None,
        samplingRatio: float | None = None,
        verifySchema: bool = True,
    ) -> DataFrame:
        if isinstance(data, DataFrame):
            raise PySparkTypeError("This is a DataFrame already.")
        kind = as_type(schema) if isinstance(schema, (str, DataType)) else None
        names = [] if schema is None or isinstance(schema, (str, DataType)) else list(schema)
        library = type(data).__module__.partition(".")[0]
        if library == "pandas":
            from pyspark.sql._pandas import records_of

            data, names = records_of(data, kind), names or [str(name) for name in data.columns]
        elif library == "numpy":
            names = names or (["value"] if data.ndim == 1 or data.shape[1] == 1 else [])
            data = data.reshape(len(data), -1).tolist()
        elif library == "pyarrow":
            raise unsupported("Arrow tables")
        records = data if isinstance(data, RDD) else list(data)
        is_inferred = kind is None
        if kind is None:
            kind = self._inferred(records, names, samplingRatio)
        elif not isinstance(kind, StructType):
            kind = StructType([StructField("value", kind)])
            records = (
                records.map(lambda v: (v,)) if isinstance(records, RDD) else list(zip(records))
            )
        df = self._of_records(records, kind, is_inferred)
        for place, field in enumerate(kind):
            df._annotate(place, field.metadata)
        renamed = [*names, *kind.names[len(names) :]]
        return df.toDF(*renamed) if is_inferred and renamed != kind.names else df

    def _inferred(
        self, records: RDD | list[Any], names: list[str], ratio: float | None
    ) -> StructType:
        if isinstance(records, list):
            sample = records
        elif ratio is not None:
            sample = (records.sample(False, ratio) if ratio < 0.99 else records).collect()
        else:
            sample = records.take(1)
            if has_void(infer_schema(sample, names)):
                sample = records.take(_SAMPLED_ROWS)
        if not sample:
            raise PySparkValueError("No schema can be inferred from no rows. Give a schema.")
        return _settled(infer_schema(sample, names), names)

    def _of_records(self, records: RDD | list[Any], schema: StructType, lenient: bool) -> DataFrame:
        fields = frame_fields(schema)
        if not fields:
            return self.range(
                records.count() if isinstance(records, RDD) else len(records)
            ).select()
        if isinstance(records, list):
            step = {"kind": "rows", "partitions": self.sparkContext.defaultParallelism}
            return self._frame({**step, "fields": fields}, encode_rows(schema, records))

        def encode(rows: Iterator[Any]) -> Iterator[tuple[bytes, int]]:
            while batch := list(islice(rows, _BATCH_ROWS)):
                yield encode_rows(schema, batch, lenient), len(batch)

        table = f"RDD {next(_tables)}"
        records._write(encode, {"kind": "table", "name": table, "fields": fields}, "toDF")
        return self._frame({"kind": "written", "table": table, "fields": fields})

    def _of_lines(self, lines: RDD, step: dict[str, Any]) -> DataFrame:
        """Reads an RDD of text as if it were a file."""
        texts = self.createDataFrame(lines, "string")
        return self._frame({**step, "paths": [], "lines": texts._id})

    @property
    def readStream(self) -> NoReturn:
        raise unsupported("Structured Streaming")

    streams = readStream

    def __getattr__(self, name: str) -> NoReturn:
        if name in ("newSession", "tvf", "udtf", "dataSource", "profile", "_jvm", "_jsc"):
            raise unsupported(f"SparkSession.{name}")
        raise AttributeError(f"'SparkSession' object has no attribute {name!r}")
