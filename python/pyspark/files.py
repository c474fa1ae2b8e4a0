"""Files and modules that a program adds. Its workers share its disk, so only paths travel."""

from __future__ import annotations

import atexit
import os
import sys
from typing import Any

from pyspark import _engine
from pyspark.errors import SparkRuntimeException, unsupported

_root: str | None = None
_import_paths: list[str] = []
#: The variables that the program has set for its workers.
environment: dict[str, str] = {}


class SparkFiles:
    @classmethod
    def get(cls, filename: str) -> str:
        return os.path.join(cls.getRootDirectory(), filename)

    @classmethod
    def getRootDirectory(cls) -> str:
        global _root
        if _root is None:
            import shutil
            import tempfile

            _root = tempfile.mkdtemp(prefix="stagelight-files-")
            atexit.register(shutil.rmtree, _root, ignore_errors=True)
        return _root


def local_path(path: str | os.PathLike[str]) -> str:
    text = os.fspath(path)
    scheme, found, rest = text.partition("://")
    if found and scheme != "file":
        raise unsupported(f"{scheme}:// paths")
    return rest if found else text.removeprefix("file:")


def add(path: str, importable: bool = False) -> str:
    """Gives the file's absolute path."""
    import shutil

    source = os.path.abspath(local_path(path))
    if not os.path.exists(source):
        raise SparkRuntimeException(f"There is no file {path} to add.")
    copy = SparkFiles.get(os.path.basename(source))
    if os.path.isdir(source):
        shutil.copytree(source, copy, dirs_exist_ok=True)
    else:
        shutil.copyfile(source, copy)
    if importable:
        _adopt(_root, [SparkFiles.getRootDirectory() if copy.endswith(".py") else copy], {})
    return source


def _adopt(root: str | None, import_paths: list[str], variables: dict[str, str]) -> None:
    global _root
    _root = root or _root
    if not _engine.is_driver():
        os.environ.update(variables)
    for path in import_paths:
        sys.path_importer_cache.pop(path, None)
        if path not in _import_paths:
            _import_paths.append(path)
            sys.path.insert(2, path)


class Added:
    """Pickled ahead of a function, it tells a worker of the files before the function loads."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _adopt, (_root, _import_paths, environment)
