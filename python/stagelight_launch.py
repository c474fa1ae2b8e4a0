"""What the engine runs, as a driver or as a worker. Any Python can get as far as the check."""

import os
import sys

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


def launch() -> None:
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit(1)
    end_with_engine()
    here = os.path.dirname(os.path.abspath(__file__))
    ours = [here, os.path.join(here, "vendor")]
    sys.path[:] = ours + [path for path in sys.path if path not in ours]
    from pyspark._process import main

    main(sys.argv[1], CHANNEL)


if __name__ == "__main__":
    launch()
