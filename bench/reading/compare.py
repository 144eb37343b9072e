"""CPU seconds to read 100 MB tables: the best of three runs, each in a new process, without its start-up."""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

SIZE = 100_000_000
COLUMNS = 82
RUNS = 3

PANDAS = """
import json, sys, time, pandas, pyarrow.csv
start = time.process_time()
frame = pandas.read_csv(sys.argv[1], **json.loads(sys.argv[2]))
print(time.process_time() - start, (frame.to_numpy(float) ** 2).sum())
"""


def write_table(path: Path, values: np.ndarray, dialect: dict[str, str]) -> None:
    """Repeats the rows until the file has its size."""
    frame = pd.DataFrame(values, columns=[f"x{j}" for j in range(COLUMNS)])
    header, rows = frame.to_csv(index=False, **dialect).split("\n", 1)
    path.write_text(header + "\n" + rows * math.ceil(SIZE / len(rows)))


def best_times(commands: list[list[str]]) -> list[float]:
    """Takes turns among the commands, and checks that all of them read the same numbers."""
    best = [math.inf] * len(commands)
    sums = []
    for _ in range(RUNS):
        for k, command in enumerate(commands):
            seconds, total = map(float, subprocess.check_output(command, text=True).split())
            best[k] = min(best[k], seconds)
            sums.append(total)
    if not math.isclose(min(sums), max(sums), rel_tol=1e-9):
        raise SystemExit(f"the readers disagree: {sums}")
    return best


def main() -> None:
    normal = np.random.default_rng(0).normal(size=(1000, COLUMNS))
    tables: list[tuple[str, np.ndarray, dict[str, str]]] = [
        ("17 digits", normal, {}),
        ("3 decimals", (100 * normal).round(3), {}),
        ("semicolons, decimal commas", (100 * normal).round(3), {"sep": ";", "decimal": ","}),
        ("small integers", (3 * normal).round().astype(int), {}),
    ]
    print(f"pandas {pd.__version__}; CPU seconds, and in brackets the ratio to halpern's")
    print(f"{'table':28}{'halpern':>8}{'with the problem':>20}{'pandas':>20}{'pandas, pyarrow':>20}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for name, values, dialect in tables:
            write_table(path, values, dialect)
            peers = [
                [sys.executable, "-c", PANDAS, str(path), json.dumps(dialect | {"engine": engine})]
                for engine in ("c", "pyarrow")
            ]
            reader = [sys.argv[1], str(path)]
            ours, *others = best_times([reader, [*reader, "build"], *peers])
            print(f"{name:28}{ours:8.2f}" + "".join(f"{t:13.2f} ({t / ours:.2f})" for t in others), flush=True)


if __name__ == "__main__":
    main()
