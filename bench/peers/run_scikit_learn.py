"""K-means with scikit-learn, on a table that Polars reads."""

import os

from timing import order, print_peak, time_loaded

os.environ["POLARS_MAX_THREADS"] = os.environ["OMP_NUM_THREADS"] = str(order["threads"])

import numpy as np  # noqa: E402  These read their thread counts as they load.
import polars as pl  # noqa: E402
from sklearn.cluster import KMeans  # noqa: E402

spec = order["kMeans"]
kept = {}


def load():
    table = pl.scan_csv(order["tables"]["input"]).select(spec["features"]).drop_nulls()
    kept["points"] = table.cast(pl.Float64).collect().to_numpy(order="c")


def query():
    first = np.array(spec["centroids"], dtype=float)
    model = KMeans(len(first), init=first, n_init=1, max_iter=spec["iterations"], tol=0)
    kept["centroids"] = model.fit(kept["points"]).cluster_centers_


if "repeat" in order:
    time_loaded(load, query)
else:
    load()
    query()
pl.DataFrame(kept["centroids"], schema=spec["features"]).with_row_index("cluster").write_csv(order["out"])
print_peak()
