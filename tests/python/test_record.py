"""What a result records of a Python call, and what running out of memory does to one."""

import hashlib
import subprocess
import sys

import numpy as np
import pytest

import halpern


def digests(problem, **options):
    return [given.sha256 for given in halpern.solve(problem, **options).inputs]


def test_a_call_is_recorded_as_flags(examples):
    path = examples / "blotto.csv"
    options = {"method": "storm", "steps": 1e2, "row_minimizes": True, "noise": 0.1, "threads": 1}
    for result in (halpern.solve(path, **options), halpern.Run(path, **options).advance(5).result()):
        assert (result.version, result.command) == (halpern.__version__, "solve")
        flags = {"--method": "storm", "--steps": "100", "--row-minimizes": True, "--noise": "0.1"}
        assert result.options == {"PROBLEM": str(path), **flags}
        assert result.inputs == [{"name": str(path), "sha256": hashlib.sha256(path.read_bytes()).hexdigest()}]


def test_different_arrays_have_different_hashes():
    problems = [
        [[1, 2, 3, 4]],
        [[1, 2], [3, 4]],
        [[1, 2], [3, 5]],
        [[1, 2], [3, "1/3"]],
        [[1, 2], [3, 1 / 3]],
        halpern.Affine(np.eye(2), [1, 1]),
        halpern.Affine(np.eye(2), [1, 1], prox=halpern.prox.box(2, 0, 1)),
        halpern.Affine(np.eye(2), [1, 1], prox=halpern.prox.box(2, 0, 2)),
    ]
    assert len({digests(problem)[0] for problem in problems}) == len(problems)
    assert digests(problems[1]) == digests(np.array(problems[1], float))
    assert digests(problems[1], start=[1, 0, 1, 0]) != digests(problems[1], start=[1, 0, 0, 1])
    assert digests(halpern.Problem(lambda z: z, L=1, size=1)) == [None]


def test_a_misleading_name_is_a_warning(tmp_path):
    with pytest.warns(halpern.InputWarning, match="`output` writes JSON only"):
        halpern.solve([[1]], output=tmp_path / "x.csv")


def test_the_interpreter_outlives_a_lack_of_memory():
    script = """
import resource, numpy, halpern
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**28, used + 2**28))
for _ in range(3):
    try:
        halpern.solve(numpy.eye(100), precision=2**20)
    except MemoryError:
        print(round(halpern.solve([[3, -1], [-2, 1]], precision=2048).objective * 7))
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "1\n" * 3
