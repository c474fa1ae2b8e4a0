"""What an RDD is made from, and when its functions are captured.

A function is pickled with the values that its variables have at that moment, so the moment shows in
a program's answers. It is PySpark's:

- an RDD is *fixed* when it is first collected, persisted, or used whole, as by `union`;
- whatever adds a function of its own, as a shuffle or `count` does, captures afresh the chain of
  functions back to the last shuffle, source or persisted RDD.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count
from typing import TYPE_CHECKING, Any, NoReturn, cast

from pyspark import _engine, _pickling
from pyspark.core import steps
from pyspark.core.steps import Step
from pyspark.errors import PySparkRuntimeError, PySparkValueError, SparkRuntimeException
from pyspark.storagelevel import StorageLevel
from pyspark.worker.buckets import Partitioner
from pyspark.worker.task import records_of

if TYPE_CHECKING:
    from pyspark.context import SparkContext
    from pyspark.rdd import RDD

#: Takes a partition's index and its records.
Transform = Callable[[int, Iterator[Any]], Iterable[Any]]
Function = Callable[[Any], Any]
Merge = Callable[[Any, Any], Any]

_ids = count()


def lazily(function: Callable[..., Iterable[Any]], *args: Any) -> Iterator[Any]:
    """Calls when a record is first wanted, in a generator, where StopIteration is an error."""
    return chain.from_iterable(function(*args) for _ in range(1))


def partition_count(count: int) -> int:
    if count < 1:
        raise PySparkValueError(f"The number of partitions must be positive, not {count}.")
    return int(count)


class Lineage:
    def __init__(
        self,
        ctx: SparkContext,
        source: Step | Callable[[], Step] | tuple[Lineage, Transform],
        partitioner: Partitioner | None = None,
        parents: Iterable[Lineage] = (),
        shown: bool = True,
        kind: str = "PythonRDD",
    ) -> None:
        self.ctx = ctx
        self.partitioner = partitioner
        self.is_cached = False
        self.is_checkpointed = False
        self._source = source
        self._site = _engine.call_site()
        self._shown = shown
        self._parents = [source[0]] if isinstance(source, tuple) else list(parents)
        self._id = next(_ids)
        self._name: str | None = None
        self._level = StorageLevel.NONE
        self._jobs_at_checkpoint = 0
        self._checkpoint_file: str | None = None
        self._kind = kind
        #: How many records PySpark would pickle together, where that is constant.
        self._batch: int | None = None
        self._fixed = source if isinstance(source, Step) else None
        self._latest: tuple[Step, bytes, Step] | None = None
        #: The start of its chain of functions, which has as many partitions.
        self._origin: Lineage | None = None
        if isinstance(source, tuple):
            self._origin = source[0]._origin or source[0]

    def _new(self, *args: Any, **options: Any) -> RDD:
        return cast("RDD", type(self)(self.ctx, *args, **options))

    def _then(self, transform: Transform, preserves: bool = False, shown: bool = True) -> RDD:
        return self._new((self, transform), self.partitioner if preserves else None, shown=shown)

    def _fixed_step(self) -> Step:
        if self._fixed is None:
            self._fixed = self._source() if callable(self._source) else self._fresh_step()
        return self._fixed

    def _fresh_step(self) -> Step:
        links: list[tuple[Lineage, Transform]] = []
        rdd = self
        while isinstance(rdd._source, tuple) and not (rdd.is_cached or rdd.is_checkpointed):
            links.append((rdd, rdd._source[1]))
            rdd = rdd._source[0]
        step = rdd._fixed_step()
        for rdd, transform in reversed(links):
            captured = _pickling.capture(transform)
            if not rdd._latest or rdd._latest[:2] != (step, captured[0]):
                site = rdd._site if rdd._shown else {}
                rdd._latest = step, captured[0], steps.narrow(site, [step], captured)
            step = rdd._latest[2]
        return step

    def _shuffled(
        self, count: int, write: Callable[[Iterator[Any]], Any], by: Partitioner | None = None
    ) -> RDD:
        step = steps.shuffle(self._fresh_step(), partition_count(count), write)
        return self._new(step, by, [self], kind="ShuffledRDD")

    def _run(
        self,
        function: Callable[[Iterator[Any]], Iterable[Any]],
        partitions: Iterable[int] | None = None,
        step: Step | None = None,
    ) -> list[Any]:
        """Runs a job, and gives all that the function gives for each partition."""
        chunks = self.ctx._run(
            step or self._fresh_step(),
            lambda records: _pickling.chunks(function(records)),
            {"kind": "chunks"},
            _engine.call_site(),
            partitions,
        )
        return list(records_of(chain.from_iterable(chunks)))

    def _each(self, function: Callable[[Iterator[Any]], Any]) -> list[Any]:
        """Runs a job, and gives the function's one value for each partition."""
        return self._run(lambda records: [function(records)])

    def _write(
        self,
        function: Callable[[Iterator[Any]], Iterable[tuple[bytes, int]]],
        output: dict[str, Any],
        name: str,
    ) -> None:
        """Runs a job whose function yields chunks for a `JobOutput`, each with its row count."""
        self.ctx._run(self._fresh_step(), function, output, {**_engine.call_site(), "name": name})

    def _default_partitions(self, stated: int | None, otherwise: int | None = None) -> int:
        if stated is not None:
            return partition_count(stated)
        if reducers := _engine.start.get("reducers"):
            return int(reducers)
        if self.ctx._conf.contains("spark.default.parallelism"):
            return self.ctx.defaultParallelism
        return max(1, self.getNumPartitions() if otherwise is None else otherwise)

    @property
    def context(self) -> SparkContext:
        return self.ctx

    def id(self) -> int:
        return self._id

    def name(self) -> str | None:
        return self._name

    def setName(self, name: str) -> RDD:
        self._name = name
        return cast("RDD", self)

    def getNumPartitions(self) -> int:
        return (self._origin or self)._fixed_step().partitions

    def cache(self) -> RDD:
        return self.persist()

    def persist(self, storageLevel: StorageLevel = StorageLevel.MEMORY_ONLY) -> RDD:
        if self.is_cached and storageLevel != self._level:
            raise SparkRuntimeException("To change an RDD's storage level, unpersist() it first.")
        if not self.is_cached and storageLevel != StorageLevel.NONE:
            self._keep(on_disk=not storageLevel.useMemory)
            self.is_cached, self._level = True, storageLevel
        return cast("RDD", self)

    def _keep(self, on_disk: bool) -> None:
        name = self._name or self._site["name"]
        _engine.ask(
            {"op": "persist", "step": self._fixed_step().id, "name": name, "onDisk": on_disk}
        )
        # What is kept belongs to this capture alone.
        self._latest = None

    def unpersist(self, blocking: bool = False) -> RDD:
        if self.is_cached and not self.is_checkpointed:
            _engine.ask({"op": "unpersist", "step": self._fixed_step().id})
        self.is_cached, self._level = False, StorageLevel.NONE
        return cast("RDD", self)

    def getStorageLevel(self) -> StorageLevel:
        return self._level

    def checkpoint(self) -> None:
        folder = self.ctx.getCheckpointDir()
        if folder is None:
            raise PySparkRuntimeError("Call sc.setCheckpointDir() before checkpoint().")
        self.localCheckpoint()
        self._checkpoint_file = f"{folder}/rdd-{self._id}"

    def localCheckpoint(self) -> None:
        if not (self.is_cached or self.is_checkpointed):
            self._keep(on_disk=True)
        self.is_checkpointed = True
        self._jobs_at_checkpoint = self.ctx._jobs

    def isCheckpointed(self) -> bool:
        return self.is_checkpointed and self.ctx._jobs > self._jobs_at_checkpoint

    def isLocallyCheckpointed(self) -> bool:
        return self.is_checkpointed and self._checkpoint_file is None

    def getCheckpointFile(self) -> str | None:
        return self._checkpoint_file if self.isCheckpointed() else None

    def cleanShuffleDependencies(self, blocking: bool = False) -> None:
        """A shuffle's output is freed as soon as the program cannot reach it."""

    def toDebugString(self) -> bytes:
        lines = []
        seen: set[int] = set()
        pending: list[tuple[Lineage, str, str]] = [(self, "", f"({self.getNumPartitions()}) ")]
        while pending:
            rdd, indent, mark = pending.pop()
            level = f" [{rdd._level}]" if rdd.is_cached else ""
            lines.append(f"{indent}{mark}{rdd!r}{level}")
            for parent in reversed([] if rdd._id in seen else rdd._parents):
                if rdd._kind == "ShuffledRDD":
                    pending.append((parent, indent + "   ", f"+-({parent.getNumPartitions()}) "))
                else:
                    pending.append((parent, indent, " |  "))
            seen.add(rdd._id)
        return "\n".join(lines).encode()

    def __repr__(self) -> str:
        line = f", line {self._site['line']}" if "line" in self._site else ""
        place = f"{self._site['name']}{line}"
        return f"{self._name or ''} {self._kind}[{self._id}] at {place}".lstrip()

    def __reduce__(self) -> NoReturn:
        raise PySparkRuntimeError(
            "A function that runs on the workers uses an RDD, and only the driver can do that. "
            "Join the two RDDs, or collect the small one and broadcast it."
        )
