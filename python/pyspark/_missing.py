"""Importing a part of PySpark that is not here says so, and says what to do."""

from __future__ import annotations

from pyspark.errors import missing_message

_NAMES = {
    "pyspark.ml": "MLlib (pyspark.ml)",
    "pyspark.mllib": "MLlib (pyspark.mllib)",
    "pyspark.streaming": "Spark Streaming (pyspark.streaming)",
    "pyspark.sql.streaming": "Structured Streaming (pyspark.sql.streaming)",
    "pyspark.pandas": "the pandas API on Spark (pyspark.pandas)",
}


class MissingModules:
    """The last finder on `sys.meta_path`, which is asked only for what no other has found."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        if name.startswith("pyspark."):
            raise ModuleNotFoundError(missing_message(_NAMES.get(name, name)), name=name)
