"""Values that tasks add to, and that only the driver reads."""

from __future__ import annotations

import pickle
from itertools import count
from typing import Any, Generic, TypeVar

from pyspark import _engine, _pickling
from pyspark.errors import PySparkRuntimeError, PySparkTypeError

T = TypeVar("T")

_MOST_SHOWN = 200
_ids = count()
#: In the driver, all of them. In a worker, those of the task under way.
_registry: dict[int, Accumulator[Any]] = {}


class AccumulatorParam(Generic[T]):
    """How values of a type are added up."""

    def zero(self, value: T) -> T:
        raise NotImplementedError

    def addInPlace(self, value1: T, value2: T) -> T:
        raise NotImplementedError


class AddingAccumulatorParam(AccumulatorParam[Any]):
    def __init__(self, zero_value: Any) -> None:
        self.zero_value = zero_value

    def zero(self, value: Any) -> Any:
        return self.zero_value

    def addInPlace(self, value1: Any, value2: Any) -> Any:
        value1 += value2
        return value1


class Accumulator(Generic[T]):
    def __init__(self, aid: int, value: T, accum_param: AccumulatorParam[T]) -> None:
        self.aid = aid
        self.accum_param = accum_param
        self._value = value
        self._line = _engine.program_line()
        _registry[aid] = self

    @property
    def value(self) -> T:
        _require_driver()
        return self._value

    @value.setter
    def value(self, value: T) -> None:
        _require_driver()
        self._value = value

    def add(self, term: T) -> None:
        self._value = self.accum_param.addInPlace(self._value, term)

    def __iadd__(self, term: T) -> Accumulator[T]:
        self.add(term)
        return self

    def __str__(self) -> str:
        return str(self._value)

    def __repr__(self) -> str:
        return f"Accumulator<id={self.aid}, value={self._value}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _receive, (self.aid, self.accum_param.zero(self._value), self.accum_param)


def _require_driver() -> None:
    if not _engine.is_driver():
        raise PySparkRuntimeError("A task can add to an accumulator, but cannot use its value.")


def _receive(aid: int, zero: T, param: AccumulatorParam[T]) -> Accumulator[T]:
    return _registry.get(aid) or Accumulator(aid, zero, param)


def create(value: T, param: AccumulatorParam[T] | None) -> Accumulator[T]:
    if param is None:
        kind = next((kind for kind in (int, float, complex) if isinstance(value, kind)), None)
        if kind is None:
            raise PySparkTypeError(
                f"An accumulator of {type(value).__name__} needs an AccumulatorParam."
            )
        param = AddingAccumulatorParam(kind())
    return Accumulator(next(_ids), value, param)


def take_updates() -> list[bytes]:
    """Ends a task: gives what it has added, as the parts of its last message."""
    updates = [(aid, each._value) for aid, each in _registry.items()]
    _registry.clear()
    return [_pickling.dumps(updates)] if updates else []


def apply_updates(parts: list[bytes]) -> None:
    changed = {}
    for part in parts:
        for aid, term in pickle.loads(part):
            changed[aid] = _registry[aid]
            changed[aid].add(term)
    if changed:
        values = [
            {"id": aid, "name": f"Accumulator of line {each._line}", "value": _shown(each._value)}
            for aid, each in changed.items()
        ]
        _engine.ask({"op": "accumulators", "values": values})


def _shown(value: object) -> str:
    import reprlib

    return reprlib.repr(value)[:_MOST_SHOWN]


def discard_updates() -> None:
    _registry.clear()
