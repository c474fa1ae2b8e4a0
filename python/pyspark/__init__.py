"""PySpark's interface, on Stagelight's engine.

The engine schedules, shuffles and stores, and never looks inside a record. This package holds the
records and the functions: `core` is what a driver calls, and `worker` runs in tasks. Start reading
at core/lineage.py and worker/main.py.
"""

from __future__ import annotations

from typing import Any

from pyspark.accumulators import Accumulator, AccumulatorParam
from pyspark.broadcast import Broadcast
from pyspark.conf import SparkConf
from pyspark.context import SparkContext
from pyspark.files import SparkFiles
from pyspark.rdd import RDD
from pyspark.storagelevel import StorageLevel
from pyspark.taskcontext import TaskContext
from pyspark.version import __version__

__all__ = [
    "RDD",
    "Accumulator",
    "AccumulatorParam",
    "Broadcast",
    "SparkConf",
    "SparkContext",
    "SparkFiles",
    "StorageLevel",
    "TaskContext",
    "__version__",
]


def __getattr__(name: str) -> Any:
    """DataFrames load on first use, so that a program of RDDs starts sooner."""
    from importlib import import_module

    if name in ("sql", "ml", "mllib", "streaming", "pandas"):
        return import_module(f"pyspark.{name}")
    if name in ("Row", "SQLContext", "HiveContext"):
        return getattr(import_module("pyspark.sql"), name)
    raise AttributeError(f"module 'pyspark' has no attribute {name!r}")
