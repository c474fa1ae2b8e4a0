"""Actions on RDDs of numbers."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import add
from typing import TYPE_CHECKING, Any

from pyspark.core.actions import Actions
from pyspark.errors import PySparkTypeError, PySparkValueError

if TYPE_CHECKING:
    from pyspark.statcounter import StatCounter


class BoundedFloat(float):
    """An estimate with its bounds. Here it is exact, so they meet."""

    confidence = 1.0

    @property
    def low(self) -> float:
        return float(self)

    high = low


def _is_present(value: Any) -> bool:
    return value is not None and value == value


def _check_edges(edges: Sequence[Any]) -> None:
    if len(edges) < 2:
        raise PySparkValueError("A histogram needs two edges or more.")
    if not all(map(_is_present, edges)):
        raise PySparkValueError("A histogram's edges cannot be None or NaN.")
    if any(a >= b for a, b in zip(edges, edges[1:])):
        raise PySparkValueError("A histogram's edges must rise, with none repeated.")


def _even_width(edges: Sequence[Any]) -> Any:
    try:
        widths = [b - a for a, b in zip(edges, edges[1:])]
        is_even = max(widths) - min(widths) < 1e-10
    except TypeError:
        return None
    return (edges[-1] - edges[0]) / len(widths) if is_even else None


class Numeric(Actions):
    def sum(self) -> Any:
        return reduce(add, self._each(sum), 0)

    def stats(self) -> StatCounter:
        from pyspark.statcounter import StatCounter

        return reduce(StatCounter.mergeStats, self._each(StatCounter), StatCounter())

    def mean(self) -> Any:
        return self.stats().mean()

    def variance(self) -> Any:
        return self.stats().variance()

    def stdev(self) -> Any:
        return self.stats().stdev()

    def sampleVariance(self) -> Any:
        return self.stats().sampleVariance()

    def sampleStdev(self) -> Any:
        return self.stats().sampleStdev()

    def sumApprox(self, timeout: int, confidence: float = 0.95) -> BoundedFloat:
        return BoundedFloat(self.sum())

    def meanApprox(self, timeout: int, confidence: float = 0.95) -> BoundedFloat:
        return BoundedFloat(self.mean())

    def histogram(self, buckets: int | Sequence[Any]) -> tuple[Sequence[Any], list[int]]:
        """A bucket holds its lower edge, and the last one holds its upper edge too."""
        if isinstance(buckets, int):
            edges, width = self._even_edges(buckets)
        elif isinstance(buckets, (list, tuple)):
            _check_edges(buckets)
            edges, width = buckets, _even_width(buckets)
        else:
            raise PySparkTypeError("histogram takes a number of buckets, or a list of edges.")
        least, most, last = edges[0], edges[-1], len(edges) - 2
        place: Callable[[Any], int] = (
            (lambda value: int((value - least) / width))
            if width
            else (lambda value: bisect_right(edges, value) - 1)
        )

        def tally(records: Iterator[Any]) -> list[int]:
            counts = [0] * (last + 1)
            for value in records:
                if value is not None and least <= value <= most:
                    counts[min(place(value), last)] += 1
            return counts

        return edges, [sum(counts) for counts in zip([0] * (last + 1), *self._each(tally))]

    def _even_edges(self, count: int) -> tuple[Sequence[Any], Any]:
        if count < 1:
            raise PySparkValueError("A histogram needs one bucket or more.")

        def extremes(records: Iterator[Any]) -> list[Any]:
            found: list[Any] = []
            for value in filter(_is_present, records):
                found = [min(found[0], value), max(found[1], value)] if found else [value, value]
            return found

        found = self._run(extremes)
        if not found:
            raise PySparkValueError("An empty RDD has no range to make buckets of.")
        least, most = min(found), max(found)
        if least == most or count == 1:
            return [least, most], None
        width = (most - least) / count
        if math.isinf(width):
            raise PySparkValueError("An infinite range cannot be cut into buckets.")
        if int(width) * count == most - least:
            width = int(width)
        return [i * width + least for i in range(count)] + [most], width
