from __future__ import annotations

from collections.abc import Iterator
from typing import Any


class ResultIterable:
    """The values of one key. They can be counted, and gone through more than once."""

    __slots__ = ("data",)

    def __init__(self, data: list[Any]) -> None:
        self.data = data

    def __iter__(self) -> Iterator[Any]:
        return iter(self.data)

    def __len__(self) -> int:
        return len(self.data)

    def __reduce__(self) -> tuple[Any, ...]:
        return ResultIterable, (self.data,)

    def __class_getitem__(cls, item: object) -> type[ResultIterable]:
        return cls
