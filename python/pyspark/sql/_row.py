"""`Row`: a tuple whose items have names."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, ClassVar

from pyspark.errors import PySparkAttributeError, PySparkValueError


class Row(tuple[Any, ...]):
    """`Row(name="Ann")` is a record. `Row("name", "age")` can be called to make such records."""

    __slots__ = ()
    __module__ = "pyspark.sql.types"
    #: Only the class for some names has these, so that a row is no larger than a tuple.
    __fields__: ClassVar[list[str]]
    _places: ClassVar[dict[str, int]] = {}

    def __new__(cls, *args: Any, **named: Any) -> Row:
        if not named:
            return tuple.__new__(cls, args)
        if args:
            raise PySparkValueError("A Row takes values or named values, but not both.")
        return tuple.__new__(row_class(tuple(named)), named.values())

    def __call__(self, *values: Any) -> Row:
        if len(values) > len(self):
            raise PySparkValueError(f"{self} has {len(self)} fields, but got {len(values)} values.")
        return make_row(tuple(self), values)

    def asDict(self, recursive: bool = False) -> dict[str, Any]:
        if not hasattr(self, "__fields__"):
            raise PySparkValueError("This Row's values have no names, so it cannot be a dict.")
        return dict(zip(self.__fields__, map(_plain, self) if recursive else self))

    def __contains__(self, item: object) -> bool:
        if hasattr(self, "__fields__"):
            return item in self._places
        return tuple.__contains__(self, item)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            if key not in self._places:
                raise PySparkValueError(key)
            key = self._places[key]
        return tuple.__getitem__(self, key)

    def __getattr__(self, name: str) -> Any:
        if name not in self._places:
            raise PySparkAttributeError(f"This Row has no field {name!r}.")
        return tuple.__getitem__(self, self._places[name])

    def __reduce__(self) -> tuple[Any, ...]:
        if hasattr(self, "__fields__"):
            return make_row, (self._names, tuple(self))
        return Row, tuple(self)

    def __repr__(self) -> str:
        if hasattr(self, "__fields__"):
            return f"Row({', '.join(f'{k}={v!r}' for k, v in zip(self.__fields__, self))})"
        return f"<Row({', '.join(map(repr, self))})>"


def _plain(value: Any) -> Any:
    if isinstance(value, Row):
        return value.asDict(True)
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list) else value


@lru_cache(maxsize=4096)
def row_class(names: tuple[str, ...]) -> type[Row]:
    places = {name: at for at, name in reversed(list(enumerate(names)))}
    members = {"__slots__": (), "__fields__": list(names), "_names": names, "_places": places}
    return type("Row", (Row,), {**members, "__module__": Row.__module__})


def make_row(names: tuple[str, ...], values: Iterable[Any]) -> Row:
    return tuple.__new__(row_class(names), values)
