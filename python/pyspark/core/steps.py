"""Steps and jobs: the driver's side of what the engine knows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count, islice
from typing import Any

from pyspark import _engine, _pickling, accumulators

_ids = count()

Captured = tuple[bytes, list[object]]


class Step:
    """A step that the engine has been told of. It is forgotten when nothing here refers to it."""

    def __init__(self, head: dict[str, Any], *parts: bytes, needs: Iterable[object] = ()) -> None:
        #: The steps that it reads, and the broadcasts that its function does.
        self._needs = list(needs)
        id = next(_ids)
        partitions, _ = _engine.ask({"op": "define", "step": {"id": id, **head}}, *parts)
        self.id = id
        self.partitions: int = partitions

    def __del__(self, tell: Callable[[dict[str, Any]], None] = _engine.tell_later) -> None:
        if hasattr(self, "id"):
            tell({"op": "forget", "step": self.id})


def narrow(
    site: dict[str, Any],
    parents: Sequence[Step],
    function: Captured,
    reads: Sequence[Sequence[tuple[Step, int]]] | None = None,
) -> Step:
    """The function takes a partition's index, and an iterator for each partition that it reads."""
    head = {"kind": "narrow", "parents": [parent.id for parent in parents], **site}
    if reads is not None:
        head["reads"] = [[(step.id, index) for step, index in each] for each in reads]
    return Step(head, function[0], needs=[*parents, *function[1]])


def shuffle(parent: Step, partitions: int, write: Callable[[Iterator[Any]], Any]) -> Step:
    function, held = _pickling.capture(write)
    head = {"kind": "shuffle", "parent": parent.id, "partitions": partitions}
    return Step({**head, **_engine.call_site()}, function, needs=[parent, *held])


def run(
    step: Step,
    function: Callable[[Iterator[Any]], Iterable[tuple[bytes, int]]],
    output: dict[str, Any],
    site: dict[str, Any],
    partitions: Iterable[int] | None = None,
) -> list[list[bytes]]:
    """Runs a job. Gives each partition's chunks, if the output is to the driver."""
    request = {"op": "run", "step": step.id, "output": output, **site}
    if partitions is not None:
        request["partitions"] = list(partitions)
    captured, _held = _pickling.capture(
        lambda records: ((0, chunk, rows) for chunk, rows in function(records))
    )
    counts, parts = _engine.ask(request, captured)
    rest = iter(parts)
    chunks = [list(islice(rest, each)) for each in counts] if output["kind"] == "chunks" else []
    accumulators.apply_updates(list(rest))
    return chunks
