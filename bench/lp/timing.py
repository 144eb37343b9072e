"""Runs a solver in a process of its own, under a limit on processor time, so that a busy machine favours nobody."""

import json
import math
import os
import resource
import signal
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass
class Timed:
    seconds: float
    answer: Any = None  # None if the time ran out
    peak_bytes: int = 0


def run_halpern(limit: float, *words: object, threads: int = 1) -> Timed:
    """The time is the whole command's, reading and printing included. With several threads it is by the clock."""
    whole = math.ceil(limit * threads)
    start = time.perf_counter()
    command = [os.environ["HALPERN"], "solve", *map(str, words), "--json", "--threads", str(threads)]
    child = subprocess.Popen(
        command, stdout=subprocess.PIPE, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (whole, whole))
    )
    assert child.stdout is not None
    output = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    seconds = usage.ru_utime + usage.ru_stime if threads == 1 else time.perf_counter() - start
    if child.returncode == -signal.SIGKILL or seconds > limit:
        return Timed(limit)
    if child.returncode not in (0, 1):
        raise RuntimeError(f"{' '.join(command)} ended with {child.returncode}")
    return Timed(seconds, json.loads(output), 1024 * usage.ru_maxrss)


def run_peer(limit: float, prepare: Callable[[], Callable[[], Any]]) -> Timed:
    """`prepare` imports the peer and builds its model, and only the function that it returns is timed.

    OR-Tools carries its own copy of HiGHS, so the two cannot share a process.
    """
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        solve = prepare()
        signal.setitimer(signal.ITIMER_PROF, limit)
        start = time.process_time()
        answer = solve()
        with os.fdopen(writer, "w") as pipe:
            json.dump([time.process_time() - start, answer], pipe)
        os._exit(0)
    os.close(writer)
    with os.fdopen(reader) as pipe:
        output = pipe.read()
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if code == -signal.SIGPROF:
        return Timed(limit)
    if code != 0:
        raise RuntimeError(f"a peer ended with {code}")
    return Timed(*json.loads(output))
