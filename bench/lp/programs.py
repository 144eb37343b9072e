"""Every compressed MPS file of a folder, to a relative 1e-6. The peers have one thread."""

import argparse
import bz2
import gzip
import math
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from timing import Timed, run_halpern, run_peer

TOLERANCE = 1e-6
ACCURATE = 1e-5  # how close to the simplex method's optimum an answer must be to count as right


def highs_with(path: Path, **options: Any) -> Any:
    import highspy

    highs = highspy.Highs()
    for name, value in ({"output_flag": False, "threads": 1} | options).items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {name} = {value}")
    highs.readModel(str(path))
    return highs


def highs_solver(path: Path, *also_solved: str, **options: Any) -> Callable[[], float | None]:
    highs = highs_with(path, **options)

    def solve() -> float | None:
        highs.run()
        solved = highs.modelStatusToString(highs.getModelStatus()) in ("Optimal", *also_solved)
        return highs.getObjectiveValue() if solved else None

    return solve


def arrays(path: Path) -> Callable[[], dict[str, Any]]:
    """HiGHS reads for PDLP too, whose own reader does not take every file."""
    model = highs_with(path).getLp()
    parts = {name: getattr(model, name + "_") for name in "col_cost col_lower col_upper row_lower row_upper".split()}
    parts |= {name: getattr(model.a_matrix_, name + "_") for name in ("value", "index", "start")}
    return lambda: {name: list(values) for name, values in parts.items()} | {"offset": model.offset_}


def pdlp(model: dict[str, Any]) -> Callable[[], float | None]:
    from ortools.pdlp import solve_log_pb2, solvers_pb2
    from ortools.pdlp.python import pdlp as solver
    from scipy.sparse import csc_matrix

    program = solver.QuadraticProgram()
    program.objective_vector, program.objective_offset = model["col_cost"], model["offset"]
    program.variable_lower_bounds, program.variable_upper_bounds = model["col_lower"], model["col_upper"]
    program.constraint_lower_bounds, program.constraint_upper_bounds = model["row_lower"], model["row_upper"]
    shape = (len(model["row_lower"]), len(model["col_cost"]))
    program.constraint_matrix = csc_matrix((model["value"], model["index"], model["start"]), shape).sorted_indices()
    settings = solvers_pb2.PrimalDualHybridGradientParams(num_threads=1)
    criteria = settings.termination_criteria.simple_optimality_criteria
    criteria.eps_optimal_absolute = criteria.eps_optimal_relative = TOLERANCE

    def solve() -> float | None:
        result = solver.primal_dual_hybrid_gradient(program, settings)
        if result.solve_log.termination_reason != solve_log_pb2.TERMINATION_REASON_OPTIMAL:
            return None
        return float(result.primal_solution @ model["col_cost"] + model["offset"])

    return solve


def ours(threads: int, path: Path, limit: float) -> Timed:
    run = run_halpern(limit, path, "--tol", TOLERANCE, threads=threads)
    status = run.answer and run.answer["status"]
    if status in ("infeasible", "unbounded", "diverged"):
        print(f"halpern says {status}")
    return Timed(run.seconds, run.answer["objective"] if status == "converged" else None)


SOLVERS: dict[str, Callable[[Path, float], Timed]] = {
    "halpern": partial(ours, 1),
    "two-threads": partial(ours, 2),
    # It says "Unknown" when it has converged, but undoing its presolve has spoilt the duals. That counts for it.
    "hipdlp": lambda path, limit: run_peer(
        limit, partial(highs_solver, path, "Unknown", solver="hipdlp", kkt_tolerance=TOLERANCE)
    ),
    "PDLP": lambda path, limit: run_peer(limit, partial(pdlp, run_peer(limit, partial(arrays, path)).answer)),
    "simplex": lambda path, limit: run_peer(limit, partial(highs_solver, path, solver="simplex")),
}
EXPANDERS = {".gz": gzip.decompress, ".bz2": bz2.decompress}


def compare(path: Path, limit: float, names: list[str]) -> dict[str, Timed]:
    """Each solver's time and objective."""
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, "program.mps")
        plain.write_bytes(EXPANDERS[path.suffix](path.read_bytes()))
        return {name: SOLVERS[name](plain, limit) for name in names}


def error(run: Timed, reference: Timed) -> float:
    if run.answer is None or reference.answer is None:
        return math.nan
    return float(abs(run.answer - reference.answer) / (1 + abs(reference.answer)))


def shifted_mean(runs: list[Timed], limit: float, shift: float) -> float:
    logs = [math.log(shift + (limit if run.answer is None else run.seconds)) for run in runs]
    return math.exp(sum(logs) / len(logs)) - shift


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).resolve().parents[3] / "shared/data/lp")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--without", nargs="+", default=[], choices=[name for name in SOLVERS if name != "simplex"])
    arguments = parser.parse_args()
    paths = sorted(path for path in arguments.folder.glob("*.mps.*") if path.suffix in EXPANDERS)
    if not paths:
        parser.error(f"{arguments.folder} holds no *.mps.gz or *.mps.bz2 file")

    names = [name for name in SOLVERS if name not in arguments.without]
    print(f"{'seconds, error':<16}" + "".join(f"{name:>18}" for name in names), flush=True)
    results = []
    for path in paths:
        runs = compare(path, arguments.seconds, names)
        results.append(runs)
        cells = ["-" if r.answer is None else f"{r.seconds:.3f} {error(r, runs['simplex']):.0e}" for r in runs.values()]
        print(f"{path.stem.removesuffix('.mps'):<16}" + "".join(f"{cell:>18}" for cell in cells), flush=True)

    print(f"\n{len(paths)} files; an unsolved one counts as {arguments.seconds:g} s")
    for name in results[0]:
        own = [runs[name] for runs in results]
        solved = sum(run.answer is not None for run in own)
        right = sum(error(runs[name], runs["simplex"]) <= ACCURATE for runs in results)
        means = ", ".join(f"{shifted_mean(own, arguments.seconds, s):.3f} s (shift {s} s)" for s in (1, 10))
        print(f"{name:<12} solved {solved}, within {ACCURATE:g} of the optimum {right}; geometric mean {means}")


if __name__ == "__main__":
    main()
