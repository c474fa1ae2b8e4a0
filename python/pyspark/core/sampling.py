"""Random samples. A seed picks the records that it picks in PySpark, so draws follow its order."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator
from itertools import accumulate, chain, repeat
from typing import TYPE_CHECKING, Any

from pyspark.core.numeric import Numeric
from pyspark.errors import PySparkValueError

if TYPE_CHECKING:
    from random import Random

    from pyspark.rdd import RDD


def _random(seed: int | None) -> Random:
    from random import Random

    return Random(seed)


def _chosen(seed: int | None) -> int:
    import random

    return random.randint(0, sys.maxsize) if seed is None else seed


def partition_random(seed: int, index: int) -> Random:
    random = _random(seed ^ index)
    # Neighbouring seeds start alike.
    for _ in range(10):
        random.randint(0, 1)
    return random


def _poisson(random: Random, mean: float) -> int:
    count = 0
    if mean < 20:
        floor, product = math.exp(-mean), random.random()
        while product > floor:
            count, product = count + 1, product * random.random()
    else:
        elapsed = random.expovariate(mean)
        while elapsed < 1:
            count, elapsed = count + 1, elapsed + random.expovariate(mean)
    return count


def _ample_fraction(wanted: int, total: int, with_replacement: bool) -> float:
    """A rate that gives too few records about once in ten thousand tries."""
    share = wanted / total
    if with_replacement:
        return share + (9 if wanted < 12 else 5) * math.sqrt(share / total)
    margin = -math.log(0.00005) / total
    return min(1, share + margin + math.sqrt(margin * margin + 2 * margin * share))


class Sampling(Numeric):
    def _sampled(self, replace: bool, rate: Callable[[Any], float], seed: int | None) -> RDD:
        chosen = _chosen(seed)

        def sample(index: int, records: Iterator[Any]) -> Iterator[Any]:
            random = partition_random(chosen, index)
            if replace:
                return chain.from_iterable(repeat(x, _poisson(random, rate(x))) for x in records)
            return (x for x in records if random.random() < rate(x))

        return self._then(sample, True)

    def sample(self, withReplacement: bool, fraction: float, seed: int | None = None) -> RDD:
        if not fraction >= 0:
            raise PySparkValueError(f"A sample's fraction cannot be {fraction}.")
        return self._sampled(withReplacement, lambda _: fraction, seed)

    def sampleByKey(
        self, withReplacement: bool, fractions: dict[Any, float], seed: int | None = None
    ) -> RDD:
        if not all(fraction >= 0 for fraction in fractions.values()):
            raise PySparkValueError("A sample's fractions cannot be negative.")
        return self._sampled(withReplacement, lambda pair: fractions[pair[0]], seed)

    def randomSplit(self, weights: list[float], seed: int | None = None) -> list[RDD]:
        total = float(sum(weights))
        if total <= 0 or min(weights) < 0:
            raise PySparkValueError("Weights cannot be negative, and one must be positive.")
        chosen = _chosen(seed)

        def between(low: float, high: float) -> Any:
            def split(index: int, records: Iterator[Any]) -> Iterator[Any]:
                draw = partition_random(chosen, index).random
                return (x for x in records if low <= draw() < high)

            return split

        edges = [0.0, *accumulate(weight / total for weight in weights)]
        return [self._then(between(low, high), True) for low, high in zip(edges, edges[1:])]

    def takeSample(self, withReplacement: bool, num: int, seed: int | None = None) -> list[Any]:
        if not 0 <= num < sys.maxsize:
            raise PySparkValueError(f"takeSample cannot take {num} records.")
        total = self.count() if num else 0
        if total == 0:
            return []
        random = _random(seed)
        if not withReplacement and num >= total:
            records = self.collect()
        else:
            fraction = _ample_fraction(num, total, withReplacement)
            while len(records := self.sample(withReplacement, fraction, seed).collect()) < num:
                seed = random.randint(0, sys.maxsize)
        random.shuffle(records)
        return records[:num]
