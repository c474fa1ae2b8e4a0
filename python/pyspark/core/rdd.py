"""`RDD`, whose methods are in the files beside this."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NoReturn

from pyspark.core.saving import Saving
from pyspark.errors import unsupported

if TYPE_CHECKING:
    from pyspark.sql import DataFrame


def refusing(what: str) -> Callable[..., NoReturn]:
    def method(*args: object, **options: object) -> NoReturn:
        raise unsupported(what)

    return method


class RDD(Saving):
    saveAsHadoopDataset = saveAsHadoopFile = refusing("Hadoop's output formats")
    saveAsNewAPIHadoopDataset = saveAsNewAPIHadoopFile = saveAsHadoopFile
    saveAsSequenceFile = refusing("Hadoop's sequence files")
    barrier = refusing("barrier stages")
    withResources = refusing("resource profiles")

    def toDF(self, schema: Any = None, sampleRatio: float | None = None) -> DataFrame:
        from pyspark.sql import SparkSession

        return SparkSession.builder.getOrCreate().createDataFrame(self, schema, sampleRatio)

    def getResourceProfile(self) -> None:
        return None

    def collectWithJobGroup(
        self, groupId: str, description: str, interruptOnCancel: bool = False
    ) -> list[Any]:
        return self.collect()

    def __class_getitem__(cls, item: object) -> type[RDD]:
        return cls


PipelinedRDD = RDD
