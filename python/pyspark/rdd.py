"""Where programs import `RDD` from."""

from pyspark.core.rdd import RDD, PipelinedRDD
from pyspark.worker.buckets import Partitioner, portable_hash

__all__ = ["RDD", "Partitioner", "PipelinedRDD", "portable_hash"]
