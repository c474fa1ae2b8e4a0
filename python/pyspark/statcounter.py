"""Count, mean, variance and extremes in one pass, by Welford's and Chan's updates."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable
from functools import cache
from typing import Any


@cache
def _numpy() -> Any:
    """Where it is installed, PySpark's extremes and deviations are numpy's, and print as such."""
    try:
        import numpy
    except ImportError:
        return None
    return numpy


def _greater(a: Any, b: Any) -> Any:
    return _numpy().maximum(a, b) if hasattr(a, "shape") or hasattr(b, "shape") else max(a, b)


def _lesser(a: Any, b: Any) -> Any:
    return _numpy().minimum(a, b) if hasattr(a, "shape") or hasattr(b, "shape") else min(a, b)


def _root(value: Any) -> Any:
    return (_numpy() or math).sqrt(value)


class StatCounter:
    def __init__(self, values: Iterable[Any] | None = None) -> None:
        self.n = 0
        self.mu: Any = 0.0
        self.m2: Any = 0.0
        self.maxValue: Any = -math.inf
        self.minValue: Any = math.inf
        self._add(() if values is None else values)

    def _add(self, values: Iterable[Any]) -> None:
        n, mean, squares, most, least = self.n, self.mu, self.m2, self.maxValue, self.minValue
        for value in values:
            n += 1
            distance = value - mean
            mean = mean + distance / n
            squares = squares + distance * (value - mean)
            if type(distance) is not float:
                most, least = _greater(most, value), _lesser(least, value)
                continue
            if value > most:
                most = value
            if value < least:
                least = value
        self.n, self.mu, self.m2, self.maxValue, self.minValue = n, mean, squares, most, least

    def merge(self, value: Any) -> StatCounter:
        self._add((value,))
        return self

    def mergeStats(self, other: StatCounter) -> StatCounter:
        if self.n == 0:
            vars(self).update(vars(other))
        elif other.n:
            n = self.n + other.n
            distance = other.mu - self.mu
            self.m2 = self.m2 + (other.m2 + distance * distance * self.n * other.n / n)
            # Moving the mean of a much larger side a little loses fewer digits.
            if other.n * 10 < self.n:
                self.mu = self.mu + distance * other.n / n
            elif self.n * 10 < other.n:
                self.mu = other.mu - distance * self.n / n
            else:
                self.mu = (self.mu * self.n + other.mu * other.n) / n
            self.maxValue = _greater(self.maxValue, other.maxValue)
            self.minValue = _lesser(self.minValue, other.minValue)
            self.n = n
        return self

    def copy(self) -> StatCounter:
        return copy.deepcopy(self)

    def count(self) -> int:
        return self.n

    def mean(self) -> Any:
        return self.mu

    def sum(self) -> Any:
        return self.n * self.mu

    def min(self) -> Any:
        return _numpy().minimum(math.inf, self.minValue) if _numpy() else self.minValue

    def max(self) -> Any:
        return _numpy().maximum(-math.inf, self.maxValue) if _numpy() else self.maxValue

    def variance(self) -> Any:
        return self.m2 / self.n if self.n else math.nan

    def sampleVariance(self) -> Any:
        return self.m2 / (self.n - 1) if self.n > 1 else math.nan

    def stdev(self) -> Any:
        return _root(self.variance())

    def sampleStdev(self) -> Any:
        return _root(self.sampleVariance())

    def asDict(self, sample: bool = False) -> dict[str, Any]:
        # As in PySpark, `sample=True` gives the population's figures.
        return {
            "count": self.count(),
            "mean": self.mean(),
            "sum": self.sum(),
            "min": self.min(),
            "max": self.max(),
            "stdev": self.stdev() if sample else self.sampleStdev(),
            "variance": self.variance() if sample else self.sampleVariance(),
        }

    def __repr__(self) -> str:
        return (
            f"(count: {self.n}, mean: {self.mu!s}, stdev: {self.stdev()!s}, "
            f"max: {self.max()!s}, min: {self.min()!s})"
        )
