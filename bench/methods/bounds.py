"""The figures of docs/method-*.md. Times are wall-clock seconds on one core."""

import csv
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
METHODS = ROOT / "examples/methods"
BENCH = Path(os.environ["HALPERN_BUILD"]) / "bench_methods"
NOISE = "--B 1 --sigma 1"


def timed(*words: object, folder: str | None = None) -> tuple[str, float]:
    start = time.perf_counter()
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, cwd=folder, check=False)
    return done.stdout, time.perf_counter() - start


def bound(method: str, at: int, flags: str) -> tuple[dict[str, Any], float]:
    words = ["certify", "method", METHODS / f"{method}.method", "--at", at, *flags.split(), "--threads", 1, "--json"]
    printed, seconds = timed(os.environ["HALPERN"], *words)
    return json.loads(printed), seconds


def show(method: str, at: int, flags: str, reference: float | None = None) -> None:
    result, seconds = bound(method, at, flags)
    ratio = f"{result['bound'] / reference:.5f} of the reference" if reference else ""
    print(f"{method:<20} {at:>5} {result['bound']:>12} {result['attained']:>12} {seconds:>6.1f} s  {ratio}  {flags}")


def steps() -> None:
    print(timed(BENCH, METHODS)[0])


def horizons() -> None:
    with (ROOT / "tests/recurrence/horizons.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            show(row["method"], int(row["at"]), row["flags"], float(row["reference"]))
    for at in (16, 24):
        for method in ("fast_extragradient", "extra_anchored"):
            show(method, at, "")


def chains() -> None:
    for method, flags in (("storm", NOISE), ("single_call", f"{NOISE} --measure residual"), ("fast_extragradient", "")):
        for at in (25, 100, 1000, 10_000):
            show(method, at, flags)


def rate(method: str, flags: str, target: str = "") -> None:
    with tempfile.TemporaryDirectory() as folder:
        words = ["certify", "method", method, *flags.split(), "--threads", 1, "--json", "--coq", "rate.v"]
        printed, seconds = timed(os.environ["HALPERN"], *words, folder=folder)
        result = json.loads(printed)
        found = {key: result[key] for key in ("rate", "linear_rate", "constant", "attained_constant")}
        print(f"{method} {flags}\n  {found} {target} in {seconds:.1f} s", flush=True)
        if target and result["verdict"] == "proved":
            printed, seconds = timed(os.environ["HALPERN"], "check", "rate.v", "--json", folder=folder)
            print(f"  Coq: {json.loads(printed)['verdict']} in {seconds:.0f} s", flush=True)


def rates() -> None:
    """Coq's first time includes compiling the proofs, unless they are in its cache."""
    with (ROOT / "tests/rates/rates.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            rate(row["method"], row["flags"], f"(target {row['target']})")


def one_call() -> None:
    """Methods with one sample a step, for a rate above 1/4."""
    for power in ("2/3", "3/4", "4/5"):
        rate("single_call", f"--sigma 1 --measure residual --set power={power}")
    for power, memory in (("2/3", "1/3"), ("3/4", "1/4"), ("3/4", "1/2")):
        rate("moving_average", f"--sigma 1 --unconstrained --set power={power},memory={memory}")
    for power in ("2/3", "5/7", "3/4"):
        rate("trailing", f"--sigma 1 --unconstrained --set power={power}")
    for at in (100, 1000, 10_000):
        show("trailing", at, "--sigma 1 --unconstrained")


def solvers() -> None:
    """The peers get the scaled program ready made, and check nothing."""
    for at in (16, 24):
        program = timed(BENCH, METHODS / "storm.method", at)[0]
        unit = float(program[1 : program.index("\n")])
        result, ours = bound("storm", at, NOISE)
        print(f"storm at {at}: halpern {result['estimate']:.6f} in {ours:.1f} s")
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "program.dat-s").write_text(program)
            for solver, pattern in (("csdp", r"Dual objective value: *(\S+)"), ("dsdp5", r"DSDP Solution: *(\S+)")):
                printed, seconds = timed(solver, "program.dat-s", folder=folder)
                found = re.search(pattern, printed)
                value = f"{unit * math.sqrt(abs(float(found[1]))):.6f}" if found else "failed"
                print(f"  {solver} {value} in {seconds:.1f} s, {seconds / ours:.1f} times as long")


PARTS = {part.__name__: part for part in (steps, horizons, chains, solvers, rates, one_call)}
for name in sys.argv[1:] or PARTS:
    PARTS[name]()
    sys.stdout.flush()
