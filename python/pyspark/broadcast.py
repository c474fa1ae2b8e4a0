"""A value that is sent to each worker once, however many tasks use it."""

from __future__ import annotations

from functools import cached_property
from itertools import count
from typing import Any, Generic, TypeVar

from pyspark import _engine, _pickling
from pyspark.errors import PySparkRuntimeError
from pyspark.worker import task

T = TypeVar("T")

_ids = count()
#: A worker's broadcasts, which keep their values from one task to the next.
_received: dict[int, Broadcast[Any]] = {}


class Broadcast(Generic[T]):
    def __init__(self, id: int, captured: bytes | None = None) -> None:
        self._id = id
        self._captured = captured
        self._held: list[object] = []
        self._is_shared = captured is not None
        self._is_destroyed = False

    @staticmethod
    def _share(value: T) -> Broadcast[T]:
        captured, held = _pickling.capture(value)
        shared: Broadcast[T] = Broadcast(next(_ids), captured)
        shared._held = held
        _engine.ask({"op": "broadcast", "id": shared._id}, captured)
        return shared

    @cached_property
    def value(self) -> T:
        return self._load()

    def _load(self) -> T:
        self._check()
        captured = self._captured or task.current().broadcast(self._id)
        self._captured = None
        value: T = _pickling.restore(captured)
        return value

    def unpersist(self, blocking: bool = False) -> None:
        """Later tasks may still read it, so it is freed only when nothing can reach it."""

    def destroy(self, blocking: bool = False) -> None:
        self._release()
        self._is_destroyed = True

    def _check(self) -> None:
        if self._is_destroyed:
            raise PySparkRuntimeError(f"Broadcast {self._id} was used after its destroy().")

    def _release(self) -> None:
        if self._is_shared:
            self._is_shared = False
            self._tell({"op": "broadcast", "id": self._id})

    # A finaliser may run after the module's globals have gone.
    _tell = staticmethod(_engine.tell_later)
    __del__ = _release

    def __reduce__(self) -> tuple[Any, ...]:
        self._check()
        _pickling.hold(self)
        return _receive, (self._id,)


class _Read(Broadcast[Any]):
    """In a worker. Functions read `value` for each record, and a slot is CPython's quickest."""

    __slots__ = ("value",)


class _Unread(_Read):
    __slots__ = ()

    @cached_property
    def value(self) -> Any:
        value = self._load()
        self.__class__ = _Read  # type: ignore[assignment]
        self.value = value
        return value


def _receive(id: int) -> Broadcast[Any]:
    return _received.setdefault(id, _Unread(id))


def keep_only(standing: list[int]) -> None:
    for id in _received.keys() - standing:
        del _received[id]
