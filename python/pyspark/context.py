"""`SparkContext`: where RDDs, broadcasts and accumulators come from."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, NoReturn, TypeVar

from pyspark import _engine, _pickling, accumulators, files
from pyspark.accumulators import Accumulator, AccumulatorParam
from pyspark.broadcast import Broadcast
from pyspark.conf import SparkConf
from pyspark.core import steps
from pyspark.core.lineage import Function, partition_count
from pyspark.core.rdd import RDD, refusing
from pyspark.core.saving import unpickled
from pyspark.core.steps import Step
from pyspark.errors import PySparkRuntimeError, PySparkValueError, unsupported
from pyspark.version import __version__

T = TypeVar("T")
Path = str | os.PathLike[str]

_LARGEST_BATCH = 1024


def _cores_of(master: str) -> int:
    """`local[4]` sets how data is partitioned. How many workers there are is the run's business."""
    threads = master.removeprefix("local").strip("[]").split(",")[0]
    if master == "local" or threads.isdigit():
        return int(threads or 1)
    return int(_engine.start["defaultParallelism"])


class SparkContext:
    _active_spark_context: ClassVar[SparkContext | None] = None

    version = __version__
    pythonVer = f"{sys.version_info.major}.{sys.version_info.minor}"
    uiWebUrl = None

    def __init__(
        self,
        master: str | None = None,
        appName: str | None = None,
        sparkHome: str | None = None,
        pyFiles: list[str] | None = None,
        environment: dict[str, str] | None = None,
        batchSize: int = 0,
        serializer: object = None,
        conf: SparkConf | None = None,
        **ignored: object,
    ) -> None:
        _engine.require_driver()
        if SparkContext._active_spark_context:
            raise PySparkValueError(
                "Cannot run multiple SparkContexts at once. Use SparkContext.getOrCreate(), "
                "or stop() the first."
            )
        self._conf = SparkConf().setAll(conf.getAll() if conf else [])
        self.master = master or self._conf.get("spark.master") or "local[*]"
        self.appName = appName or self._conf.get("spark.app.name")
        self.appName = self.appName or os.path.basename(_engine.program_file)
        self.sparkHome = sparkHome
        self.startTime = int(time.time() * 1000)
        self.applicationId = f"local-{self.startTime}"
        self._conf.setMaster(self.master).setAppName(self.appName)
        self._conf.set("spark.app.id", self.applicationId)
        self._conf.setExecutorEnv(pairs=(environment or {}).items())
        prefix = "spark.executorEnv."
        self.environment = files.environment = {
            key.removeprefix(prefix): value
            for key, value in self._conf.getAll()
            if key.startswith(prefix)
        }
        stated = self._conf.get("spark.default.parallelism")
        self.defaultParallelism = int(stated) if stated else _cores_of(self.master)
        self.defaultMinPartitions = min(self.defaultParallelism, 2)
        self.listFiles: list[str] = []
        self._batch_size = batchSize
        self._properties: dict[str, str | None] = {}
        self._checkpoint_dir: str | None = None
        self._jobs = 0
        self._is_stopped = False
        for path in pyFiles or []:
            self.addPyFile(path)
        SparkContext._active_spark_context = self

    @classmethod
    def getOrCreate(cls, conf: SparkConf | None = None) -> SparkContext:
        return SparkContext._active_spark_context or cls(conf=conf)

    def stop(self) -> None:
        self._is_stopped = True
        if SparkContext._active_spark_context is self:
            SparkContext._active_spark_context = None

    def __enter__(self) -> SparkContext:
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        return f"<SparkContext master={self.master} appName={self.appName}>"

    def __reduce__(self) -> NoReturn:
        raise PySparkRuntimeError(
            "A function that runs on the workers uses the SparkContext, perhaps through `self`, "
            "and only the driver can do that. Put what the function needs in local variables."
        )

    def _run(self, *job: Any) -> list[list[bytes]]:
        if self._is_stopped:
            raise PySparkRuntimeError("This SparkContext has been stopped.")
        self._jobs += 1
        return steps.run(*job)

    def _of_partitions(
        self, partitions: Sequence[Any], rows: list[int], batch: int | None = None
    ) -> RDD:
        head = {"kind": "data", "rows": rows, **_engine.call_site()}
        rdd = RDD(self, Step(head, *map(_pickling.dumps, partitions)), kind="ParallelCollectionRDD")
        rdd._batch = batch
        return rdd

    def parallelize(self, c: Iterable[Any], numSlices: int | None = None) -> RDD:
        count = self.defaultParallelism if numSlices is None else partition_count(numSlices)
        records = c if isinstance(c, (range, list)) else list(c)
        # PySpark shares out whole batches, which makes partitions a little uneven.
        batch = max(1, min(len(records) // count, self._batch_size or _LARGEST_BATCH))
        if isinstance(records, range):
            batch = 1
        batches = -(-len(records) // batch)
        cuts = [i * batches // count * batch for i in range(count + 1)]
        partitions = [records[start:end] for start, end in zip(cuts, cuts[1:])]
        rows = [len(part) for part in partitions]
        if isinstance(records, list):
            return self._of_partitions(partitions, rows, batch)
        # A range travels as its bounds, and a task spells it out.
        bounds = self._of_partitions([[part] for part in partitions], rows)
        return bounds._then(lambda _, ranges: next(ranges), shown=False)

    def range(
        self, start: int, end: int | None = None, step: int = 1, numSlices: int | None = None
    ) -> RDD:
        numbers = range(0, start, step) if end is None else range(start, end, step)
        return self.parallelize(numbers, numSlices)

    def emptyRDD(self) -> RDD:
        return self._of_partitions([], [])

    def union(self, rdds: Sequence[RDD]) -> RDD:
        return rdds[0]._union(rdds)

    def _files(self, path: Path, form: str, least: int | None) -> RDD:
        head = {"kind": "files", "path": os.fspath(path), "as": form, **_engine.call_site()}
        head["leastPartitions"] = least or self.defaultMinPartitions
        # The files need not be there until they are read.
        return RDD(self, lambda: Step(head), kind="HadoopRDD").setName(os.fspath(path))

    def textFile(
        self, name: Path, minPartitions: int | None = None, use_unicode: bool = True
    ) -> RDD:
        lines = self._files(name, "lines", minPartitions)
        lines._batch = 1
        return lines if use_unicode else lines.map(str.encode)

    def binaryFiles(self, path: Path, minPartitions: int | None = None) -> RDD:
        return self._files(path, "files", minPartitions)

    def wholeTextFiles(
        self, path: Path, minPartitions: int | None = None, use_unicode: bool = True
    ) -> RDD:
        def decode(_: int, pairs: Iterable[Any]) -> Iterable[Any]:
            if not use_unicode:
                return ((name.encode(), content) for name, content in pairs)
            return ((name, content.decode("utf-8", "replace")) for name, content in pairs)

        return self.binaryFiles(path, minPartitions)._then(decode, shown=False)

    def binaryRecords(self, path: Path, recordLength: int) -> RDD:
        def cut(file: tuple[str, bytes]) -> Iterable[bytes]:
            name, content = file
            if len(content) % recordLength:
                raise PySparkValueError(f"{name} does not end with a whole record.")
            return (content[at : at + recordLength] for at in range(0, len(content), recordLength))

        return self.binaryFiles(path).flatMap(cut)

    def pickleFile(self, name: Path, minPartitions: int | None = None) -> RDD:
        return self.binaryFiles(name, minPartitions).flatMap(lambda file: unpickled(file[1]))

    def _query_rdd(self, sql: str) -> RDD:
        """Each record is a piece of the query's rows: the bytes of a JSON array of columns."""
        head = {"kind": "query", "sql": sql, "as": "columns", **_engine.call_site()}
        return RDD(self, Step(head))

    def broadcast(self, value: T) -> Broadcast[T]:
        return Broadcast._share(value)

    def accumulator(
        self, value: T, accum_param: AccumulatorParam[T] | None = None
    ) -> Accumulator[T]:
        return accumulators.create(value, accum_param)

    def runJob(
        self,
        rdd: RDD,
        partitionFunc: Function,
        partitions: Sequence[int] | None = None,
        allowLocal: bool = False,
    ) -> list[Any]:
        return rdd._run(partitionFunc, partitions)

    def addFile(self, path: str, recursive: bool = False) -> None:
        self.listFiles.append(f"file:{files.add(path)}")

    def addPyFile(self, path: str) -> None:
        self.listFiles.append(f"file:{files.add(path, importable=True)}")

    def getConf(self) -> SparkConf:
        return SparkConf().setAll(self._conf.getAll())

    def setCheckpointDir(self, dirName: Path) -> None:
        self._checkpoint_dir = f"file:{os.path.abspath(files.local_path(dirName))}"

    def getCheckpointDir(self) -> str | None:
        return self._checkpoint_dir

    def setLocalProperty(self, key: str, value: str | None) -> None:
        self._properties[key] = value

    def getLocalProperty(self, key: str) -> str | None:
        return self._properties.get(key)

    def setJobDescription(self, value: str) -> None:
        self.setLocalProperty("spark.job.description", value)

    def setJobGroup(self, groupId: str, description: str, interruptOnCancel: bool = False) -> None:
        self.setLocalProperty("spark.jobGroup.id", groupId)
        self.setJobDescription(description)

    def setLogLevel(self, logLevel: str) -> None:
        """The engine has no log to quieten."""

    @classmethod
    def setSystemProperty(cls, key: str, value: str) -> None:
        """There is no JVM to set it in."""

    def sparkUser(self) -> str:
        import getpass

        return getpass.getuser()

    @property
    def _jvm(self) -> Any:
        from pyspark._log4j import JVM

        return JVM

    @property
    def _jsc(self) -> NoReturn:
        raise unsupported("a JVM")

    _gateway = _jsc
    hadoopFile = hadoopRDD = newAPIHadoopFile = refusing("Hadoop's input formats")
    newAPIHadoopRDD = hadoopFile
    sequenceFile = refusing("Hadoop's sequence files")
    addArchive = refusing("addArchive")
    statusTracker = refusing("the status tracker")
    cancelAllJobs = cancelJobGroup = refusing("a way for a program to cancel its own jobs")
