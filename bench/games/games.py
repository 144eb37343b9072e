"""Random games with entries uniform on (-1, 1), on one thread unless it says otherwise."""

import argparse
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from timing import run_halpern, run_peer

GAP = 1e-6
LIMIT = 600.0


def save_game(path: Path, size: int) -> Any:
    payoff = np.random.default_rng(0).uniform(-1, 1, (size, size))
    np.save(path, payoff)
    return payoff


def gap(payoff: Any, x: Any, y: Any) -> float:
    x, y = np.abs(x) / np.abs(x).sum(), np.abs(y) / np.abs(y).sum()
    return float((payoff @ y).max() - (x @ payoff).min())


def highs(payoff: Any, options: dict[str, Any]) -> Callable[[], float]:
    """Minimises v subject to payoff y <= v, sum y = 1 and y >= 0; the multipliers are x."""
    import highspy

    size, infinity = len(payoff), highspy.kHighsInf
    solver = highspy.Highs()
    for name, value in ({"output_flag": False, "threads": 1} | options).items():
        if solver.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {name} = {value}")
    solver.addVars(size + 1, np.append(np.zeros(size), -infinity), np.full(size + 1, infinity))
    solver.changeColCost(size, 1)
    for row in payoff:
        solver.addRow(-infinity, 0, size + 1, np.arange(size + 1), np.append(row, -1))
    solver.addRow(1, 1, size, np.arange(size), np.ones(size))

    def solve() -> float:
        solver.run()
        solution = solver.getSolution()
        return gap(payoff, solution.row_dual[:size], solution.col_value[:size])

    return solve


def race(path: Path, size: int) -> None:
    payoff = save_game(path, size)
    # halpern's tolerance is relative to the range of the payoffs, which is just under 2.
    runs = sorted((run_halpern(LIMIT, path, "--tol", GAP / 2) for _ in range(3)), key=lambda run: run.seconds)
    ours = runs[1]
    reached = gap(payoff, ours.answer["x"], ours.answer["y"])
    print(f"{size} x {size}, to a gap of {GAP:g}")
    print(f"  halpern, median of 3  {ours.seconds:7.2f} s  gap {reached:.1e}  {ours.answer['steps']} steps", flush=True)
    best = LIMIT
    for name, options in (
        ("interior point", {"solver": "ipm", "run_crossover": "off", "ipm_optimality_tolerance": GAP}),
        ("dual simplex", {"solver": "simplex", "simplex_strategy": 1}),
        ("primal simplex", {"solver": "simplex", "simplex_strategy": 4}),
        ("PDLP", {"solver": "pdlp", "kkt_tolerance": GAP}),
    ):
        # Presolve finds nothing in a dense game, and a method is stopped once it has lost.
        peer = run_peer(best, partial(highs, payoff, options | {"presolve": "off"}))
        outcome = "stopped" if peer.answer is None else f"gap {peer.answer:.1e}"
        print(f"  HiGHS {name:<15} {peer.seconds:7.2f} s  {outcome}", flush=True)
        if peer.answer is not None and peer.answer <= GAP:
            best = peer.seconds
    print(f"  HiGHS's best over halpern: {best / ours.seconds:.1f}", flush=True)


def two_threads(path: Path, size: int) -> None:
    run_peer(LIMIT, lambda: lambda: save_game(path, size).size)
    whole: dict[int, list[float]] = {1: [], 2: []}
    solving: dict[int, list[float]] = {1: [], 2: []}
    points = set()
    for threads in [1, 2] * 5:
        start = time.perf_counter()
        answer = run_halpern(LIMIT, path, threads=threads).answer
        whole[threads].append(time.perf_counter() - start)
        solving[threads].append(answer["seconds"])
        points.add((*answer["x"], *answer["y"]))
    print(f"{size} x {size}, by the clock, median of 5; {len(points)} distinct answer(s)")
    for name, times in (("the command", whole), ("without reading", solving)):
        one, two = map(median, times.values())
        print(f"  {name:<16} {one:.2f} s on one thread, {two:.2f} s on two: {one / two:.2f}", flush=True)


def memory(path: Path, size: int) -> None:
    # In a process of its own, because a child's peak memory starts from its parent's.
    matrix_bytes = run_peer(LIMIT, lambda: lambda: save_game(path, size).nbytes).answer
    run = run_halpern(LIMIT, path)
    share = run.peak_bytes / matrix_bytes
    print(f"{size} x {size}: {run.answer['status']} in {run.seconds:.1f} s; peak memory {share:.2f} times the matrix's")


def hundred_digits(path: Path) -> None:
    save_game(path, 50)
    run = run_halpern(LIMIT, path, "--precision", 512, "--tol", "1e-100")
    print(f"50 x 50 at 512 bits, to 1e-100: {run.answer['status']} in {run.seconds:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1000)
    parser.add_argument("--shared", type=int, default=3000)
    parser.add_argument("--large", type=int, default=5000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "game.npy")
        race(path, arguments.size)
        hundred_digits(path)
        two_threads(path, arguments.shared)
        memory(path, arguments.large)


if __name__ == "__main__":
    main()
