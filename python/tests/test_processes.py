"""No process that a run starts outlives it."""

import os
import signal
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not Path("/proc/self").exists(), reason="reads /proc")

#: Driver and task each start a child, and then the task stays in one call into C.
STUCK = """
    import os, subprocess
    def note():
        child = subprocess.Popen(["sleep", "600"])
        with open("pids", "a") as file:
            print(os.getpid(), child.pid, file=file)
    note()
    sc.parallelize([0], 1).foreach(lambda _: note() or sum(range(10**15)))
"""


def state_of(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except OSError:
        return None


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_nothing_outlives_a_run_that_is_stopped(submit, how):
    pids = submit.folder / "pids"
    pids.touch()
    with submit.start(STUCK) as engine:
        try:
            eventually(lambda: len(pids.read_text().split()) == 4)
            os.kill(engine.pid, how)
            assert engine.wait(30) != 0
        finally:
            engine.kill()
    # Orphans are for the system's first process to reap.
    eventually(lambda: {state_of(pid) for pid in pids.read_text().split()} <= {None, "Z"})


def test_a_killed_worker_leaves_no_zombie_and_the_next_is_reused(submit):
    program = """
        import os
        pid = lambda: sc.parallelize([0], 1).map(lambda _: os.getpid()).collect()[0]
        first, second, third = pid(), pid(), pid()
        print(first != second == third, os.path.exists(f"/proc/{first}"))
    """
    run = submit(program, flags=["--workers", "1", "--kill-worker-after", "2"])
    assert run.stdout == "True False\n"


def test_a_worker_that_is_killed_as_it_starts_python_leaves_no_zombie(submit):
    program = """
        import contextlib, glob, os
        sc.parallelize([0], 1).count()
        children = 0
        for path in glob.glob("/proc/[0-9]*/status"):
            with contextlib.suppress(OSError):
                children += f"PPid:\\t{os.getppid()}\\n" in open(path).read()
        print(children)
    """
    run = submit(program, flags=["--workers", "1", "--kill-worker-after", "1"])
    assert run.stdout == "2\n"
