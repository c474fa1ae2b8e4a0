"""Saving an RDD as a folder of files, one for each partition."""

from __future__ import annotations

import io
import os
import pickle
from collections.abc import Iterator
from itertools import islice
from typing import Any

from pyspark import _pickling
from pyspark.core.joins import Joins
from pyspark.errors import unsupported


def _lines(records: Iterator[Any]) -> Iterator[tuple[bytes, int]]:
    length = 16
    while batch := list(islice(records, length)):
        lines = [x.decode("utf-8", "replace") if isinstance(x, bytes) else str(x) for x in batch]
        chunk = ("\n".join(lines) + "\n").encode()
        yield chunk, len(batch)
        length = max(1, min(length * 8, length * _pickling.CHUNK_BYTES // len(chunk)))


def unpickled(content: bytes) -> Iterator[Any]:
    """The records of a file from `saveAsPickleFile`: pickled lists, one after another."""
    if content.startswith(b"SEQ"):
        raise unsupported("Hadoop's sequence files, in which Spark itself saves pickles")
    stream = io.BytesIO(content)
    while stream.tell() < len(content):
        yield from pickle.load(stream)


class Saving(Joins):
    def saveAsTextFile(
        self, path: str | os.PathLike[str], compressionCodecClass: str | None = None
    ) -> None:
        gzip = bool(compressionCodecClass)
        if compressionCodecClass and not compressionCodecClass.endswith("GzipCodec"):
            raise unsupported(f"the codec {compressionCodecClass}, only GzipCodec")
        output = {"kind": "folder", "path": os.fspath(path), "gzip": gzip}
        self._write(_lines, output, "saveAsTextFile")

    def saveAsPickleFile(self, path: str | os.PathLike[str], batchSize: int = 10) -> None:
        output = {"kind": "folder", "path": os.fspath(path)}
        self._write(_pickling.chunks, output, "saveAsPickleFile")
