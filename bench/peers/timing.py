"""What the Python contenders share: their order, timing, and their account."""

import json
import os
import re
import sys
import time

order = json.loads(sys.argv[1])


def _time(work):
    began = time.perf_counter()
    work()
    return (time.perf_counter() - began) * 1000


def time_loaded(load, query):
    load_ms = _time(load)
    query()
    print(json.dumps({"loadMs": load_ms, "timesMs": [_time(query) for _ in range(order["repeat"])]}))


def print_peak(*other_pids):
    """The peak memory of this process and the others together; 0 where the system does not say."""
    peak = 0
    for pid in (os.getpid(), *other_pids):
        if os.path.exists(f"/proc/{pid}/status"):
            with open(f"/proc/{pid}/status") as status:
                peak += int(re.search(r"VmHWM:\s*(\d+)", status.read())[1]) * 1024
    print(json.dumps({"peakBytes": peak}))
