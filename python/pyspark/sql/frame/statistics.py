"""Summaries and samples: `stat`."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, count, groupby
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from pyspark.errors import (
    IllegalArgumentException,
    PySparkTypeError,
    PySparkValueError,
    warn_of_difference,
)
from pyspark.sql import types as t
from pyspark.sql._java import double_text, rounded_mean
from pyspark.sql._text import literal, quote
from pyspark.sql.column import listed
from pyspark.sql.frame.missing import Missing

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

_STATISTICS = {
    "count": "count({value})",
    "count_distinct": "count(DISTINCT {value})",
    "approx_count_distinct": "approx_count_distinct({value})",
    "mean": "avg({number})",
    "stddev": "stddev({number})",
    "min": "min({value})",
    "max": "max({value})",
}
_FEW_ROWS = 100_000
#: From here up, Spark draws from a Poisson distribution by another method.
_LARGE_MEAN = 40
_seeds = count(2**41, 2**20)


def _seed(given: int | None) -> int:
    """Without one, each draw of a program has its own, which is the same on every run."""
    return next(_seeds) if given is None else int(given)


def draw(seed: int | None, function: str = "rand") -> str:
    return f"{function}({_seed(seed)})"


def _statistic(name: str) -> str:
    if name.endswith("%"):
        return f"percentile_approx({{number}}, {literal(float(name[:-1]) / 100)})"
    if name.lower() not in _STATISTICS:
        raise IllegalArgumentException(f"{name} is not a percentage, nor in {list(_STATISTICS)}.")
    return _STATISTICS[name.lower()]


class Statistics(Missing):
    def summary(self, *statistics: Any) -> DataFrame:
        names = listed(statistics) or ["count", "mean", "stddev", "min", "25%", "50%", "75%", "max"]
        columns = [
            (field.name, own, f"try_cast({own} AS DOUBLE)" if is_text else own)
            for own, field in zip(self._marks, self.schema)
            if (is_text := isinstance(field.dataType, t.StringType))
            or isinstance(field.dataType, t.NumericType)
        ]
        kinds = dict(zip(self._marks, self.dtypes))
        are_decimal = [kinds[own][1].startswith("decimal") for _, own, _ in columns]
        rows = []
        for name in names:
            values = (_statistic(name).format(value=v, number=n) for _, v, n in columns)
            if name.endswith("%"):
                values = (f"double({v})" if d else v for v, d in zip(list(values), are_decimal))
            rows.append(", ".join([literal(name), *(f"string({value})" for value in values)]))
        *cells, total = self._select([*rows, "count(*)"]).collect()[0]
        width = len(columns) + 1
        if "mean" in names and columns and total <= _FEW_ROWS:
            start = names.index("mean") * width
            for place, mean in self._rounded_means([number for _, _, number in columns]):
                cells[start + 1 + place] = double_text(mean)
        headings = ["summary", *(name for name, _, _ in columns)]
        return self.sparkSession.createDataFrame(
            [cells[row * width : (row + 1) * width] for row in range(len(names))],
            t.StructType([t.StructField(name, t.StringType()) for name in headings]),
        )

    def _rounded_means(self, numbers: list[str]) -> Iterator[tuple[int, float]]:
        """`describe` prints every digit, so the mean of few doubles is rounded as Spark's is."""
        frame = self._select(numbers)
        places = [at for at, (_, kind) in enumerate(frame.dtypes) if kind in ("float", "double")]
        if not places:
            return
        items = ["monotonically_increasing_id() >> 33", *(frame._marks[at] for at in places)]
        parts = [list(rows) for _, rows in groupby(frame._select(items).collect(), itemgetter(0))]
        for at, place in enumerate(places, 1):
            columns = ([value for row in rows if (value := row[at]) is not None] for rows in parts)
            if (mean := rounded_mean(columns)) is not None:
                yield place, mean

    def describe(self, *cols: Any) -> DataFrame:
        chosen = self.select(*cols) if listed(cols) else self
        return chosen.summary("count", "mean", "stddev", "min", "max")

    def approxQuantile(self, col: Any, probabilities: Sequence[float], relativeError: float) -> Any:
        """They are exact."""
        shares = literal([float(share) for share in probabilities])
        numbers = (f"nanvl(double({self._column(one)._sql}), NULL)" for one in listed((col,)))
        found = self._select(f"percentile_approx({n}, {shares})" for n in numbers).collect()[0]
        return found[0] or [] if isinstance(col, str) else [one or [] for one in found]

    def _paired(self, function: str, first: str, second: str) -> Any:
        a, b = (f"coalesce(double({self._column(name)._sql}), 0D)" for name in (first, second))
        return self._select([function.format(a=a, b=b)]).collect()[0][0]

    def corr(self, col1: str, col2: str, method: str | None = None) -> float:
        if method not in (None, "pearson"):
            raise PySparkValueError(f"The only method is 'pearson', and not {method!r}.")
        found = self._paired(
            "if(min({a}) = max({a}) OR min({b}) = max({b}), NULL, corr({a}, {b}))", col1, col2
        )
        return math.nan if found is None else float(found)

    def cov(self, col1: str, col2: str) -> float:
        return float(self._paired("covar_samp({a}, {b})", col1, col2) or 0)

    def crosstab(self, col1: str, col2: str) -> DataFrame:
        rows, across = (f"coalesce(string({self._column(c)._sql}), 'null')" for c in (col1, col2))
        heading = quote(f"{col1}_{col2}")
        pairs = self._select([f"{rows} AS {heading}", f"replace({across}, '`', '') AS across"])
        return pairs.groupBy(heading).pivot("across").count().fillna(0)

    def freqItems(self, cols: Sequence[str], support: float | None = None) -> DataFrame:
        """Exactly those with that share of the rows, where Spark may add some that are rarer."""
        least = self.count() * (support or 0.01)
        schema, row = t.StructType(), []
        for name in cols:
            counts = self.groupBy(name).count().toDF("item", "rows")
            row.append([one[0] for one in counts.filter(f"`rows` >= {literal(least)}").collect()])
            schema.add(f"{name}_freqItems", t.ArrayType(counts.schema[0].dataType), False)
        return self.sparkSession.createDataFrame([row], schema)

    def sample(
        self, withReplacement: Any = None, fraction: Any = None, seed: int | None = None
    ) -> DataFrame:
        if withReplacement is not None and not isinstance(withReplacement, bool):
            withReplacement, fraction, seed = (
                False,
                withReplacement,
                seed if fraction is None else fraction,
            )
        if not isinstance(fraction, (int, float)):
            raise PySparkTypeError("sample() needs a fraction, such as 0.1.")
        if not 0 <= fraction <= (500 if withReplacement else 1):
            raise IllegalArgumentException(f"A sample cannot have the fraction {fraction}.")
        if not withReplacement:
            return self.filter(f"{draw(seed)} < {literal(float(fraction))}")
        if fraction >= _LARGE_MEAN:
            warn_of_difference("With so large a fraction, a seed samples other rows than on Spark.")
        count = f"__copies__({_seed(seed)}, {literal(float(fraction))})"
        drawn = self._select([*self._marks, f"{count} AS `#copies`"])
        copies = "explode(array_repeat(0, `#copies`))"
        return drawn._select([*self._marks, copies])._select(self._marks)

    def sampleBy(self, col: Any, fractions: dict[Any, float], seed: int | None = None) -> DataFrame:
        key = self._column(col)._sql
        shares = (
            f"WHEN {key} <=> {literal(k)} THEN {literal(float(v))}" for k, v in fractions.items()
        )
        return self.filter(f"{draw(seed)} < CASE WHEN false THEN 0D {' '.join(shares)} ELSE 0D END")

    def randomSplit(self, weights: Sequence[float], seed: int | None = None) -> list[DataFrame]:
        if min(weights) < 0 or sum(weights) <= 0:
            raise PySparkValueError(f"The weights must be positive, and they are {weights}.")
        # Spark sorts first, so that the order in which rows come does not matter.
        keys = [own for own, (_, kind) in zip(self._marks, self.dtypes) if "map<" not in kind]
        ordered = self._step("sort", sql=", ".join(keys or ["0"]), local=True)
        drawn = ordered._select([*self._marks, f"{draw(seed)} AS `#draw`"])._step("persist")
        edges = [
            literal(edge) for edge in accumulate((w / sum(weights) for w in weights), initial=0.0)
        ]
        tests = (f"`#draw` >= {low} AND `#draw` < {high}" for low, high in zip(edges, edges[1:]))
        return [drawn.filter(test).drop("#draw") for test in tests]
