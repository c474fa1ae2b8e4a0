"""`Window`: the rows that a window function sees."""

from __future__ import annotations

from typing import Any

from pyspark.sql.column import as_column, listed

_FAR = 2**63 - 1


def _bound(offset: int) -> str:
    if offset == 0:
        return "CURRENT ROW"
    distance = "UNBOUNDED" if abs(offset) >= _FAR else abs(offset)
    return f"{distance} {'PRECEDING' if offset < 0 else 'FOLLOWING'}"


class WindowSpec:
    def __init__(self, partitions: str = "", order: str = "", frame: str = "") -> None:
        self._partitions, self._order, self._frame = partitions, order, frame
        self._sql = f"{partitions} {order} {frame}"

    def partitionBy(self, *cols: Any) -> WindowSpec:
        keys = ", ".join(as_column(col)._sql for col in listed(cols))
        return WindowSpec(keys and f"PARTITION BY {keys}", self._order, self._frame)

    def orderBy(self, *cols: Any) -> WindowSpec:
        keys = ", ".join(as_column(col)._key for col in listed(cols))
        return WindowSpec(self._partitions, keys and f"ORDER BY {keys}", self._frame)

    def rowsBetween(self, start: int, end: int) -> WindowSpec:
        return self._between("ROWS", start, end)

    def rangeBetween(self, start: int, end: int) -> WindowSpec:
        return self._between("RANGE", start, end)

    def _between(self, unit: str, start: int, end: int) -> WindowSpec:
        frame = f"{unit} BETWEEN {_bound(start)} AND {_bound(end)}"
        return WindowSpec(self._partitions, self._order, frame)


class Window:
    unboundedPreceding = -_FAR - 1
    unboundedFollowing = _FAR
    currentRow = 0

    partitionBy = WindowSpec().partitionBy
    orderBy = WindowSpec().orderBy
    rowsBetween = WindowSpec().rowsBetween
    rangeBetween = WindowSpec().rangeBetween
