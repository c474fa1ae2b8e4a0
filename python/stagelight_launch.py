"""What the engine runs, as a driver or as a worker. Any Python can get as far as the check."""

import os
import sys
from importlib.machinery import FileFinder, SourceFileLoader
from types import CodeType

#: engine/jobs/program/python/child.ts knows these numbers.
CHANNEL, LIFELINE = 3, 4


def end_with_engine() -> None:
    """Has this process and its own children killed once the engine's end of the lifeline closes.

    No thread of ours could do that while a long call into C holds the interpreter's lock.
    """
    if os.name != "posix":
        return  # Windows ends a job's processes with the one that made it.
    import fcntl
    import select

    kill = 9
    os.set_inheritable(LIFELINE, False)
    if hasattr(fcntl, "F_SETSIG"):
        fcntl.fcntl(LIFELINE, fcntl.F_SETOWN, -os.getpgrp())
        fcntl.fcntl(LIFELINE, fcntl.F_SETSIG, kill)
        fcntl.fcntl(LIFELINE, fcntl.F_SETFL, os.O_ASYNC)
        if select.select([LIFELINE], [], [], 0)[0]:
            os.killpg(0, kill)
    elif os.fork() == 0:
        os.closerange(0, LIFELINE)
        os.read(LIFELINE, 1)
        os.killpg(0, kill)


class CachingLoader(SourceFileLoader):
    """Keeps our bytecode in the user's cache, since an installed package is often read-only.

    Compiling it anew would take a quarter of a small program's time.
    """

    def get_code(self, fullname: str) -> "CodeType | None":
        cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        usual = sys.pycache_prefix, sys.dont_write_bytecode
        sys.pycache_prefix = os.path.join(cache, "stagelight", "bytecode")
        sys.dont_write_bytecode = False
        try:
            return super().get_code(fullname)
        finally:
            sys.pycache_prefix, sys.dont_write_bytecode = usual


def put_first_on_path(here: str) -> None:
    def finder_for(folder: str) -> FileFinder:
        if not (folder + os.sep).startswith(here + os.sep):
            raise ImportError
        return FileFinder(folder, (CachingLoader, [".py"]))

    ours = [here, os.path.join(here, "vendor")]
    sys.path[:] = ours + [path for path in sys.path if path not in ours]
    sys.path_hooks.insert(0, finder_for)
    for path in ours:
        sys.path_importer_cache.pop(path, None)


def launch() -> None:
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit(1)
    end_with_engine()
    put_first_on_path(os.path.dirname(os.path.abspath(__file__)))
    from pyspark._process import main

    main(sys.argv[1], CHANNEL)


if __name__ == "__main__":
    launch()
