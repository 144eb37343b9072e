"""CPU seconds to read 100 MB tables: the best of three runs, each in a new process, without its start-up.

Then the peak memory of the command on a large game, however it arrives.
"""

import gzip
import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

SIZE = 100_000_000
COLUMNS = 82
RUNS = 3
GAME_SIZE = 3162

PANDAS = """
import json, sys, time, pandas, pyarrow.csv
start = time.process_time()
frame = pandas.read_csv(sys.argv[1], **json.loads(sys.argv[2]))
print(time.process_time() - start, (frame.to_numpy(float) ** 2).sum())
"""

# A child's peak memory starts from its parent's, so a small process stands between. It also feeds the pipe.
PEAK = """
import os, shutil, subprocess, sys
piped, *command = sys.argv[1:]
child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
with open(piped, "rb") as source, child.stdin:
    shutil.copyfileobj(source, child.stdin)
_, status, usage = os.wait4(child.pid, 0)
print(1024 * usage.ru_maxrss, usage.ru_utime + usage.ru_stime)
sys.exit(os.waitstatus_to_exitcode(status) not in (0, 1))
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


def print_peaks(name: str, game: Path, point: Path, piped: bool = False) -> None:
    line = f"{name:28}"
    for verb, *rest in (("solve", "--steps", "1"), ("verify", str(point))):
        words = [str(game) if piped else os.devnull, os.environ["HALPERN"], verb, "-" if piped else str(game), *rest]
        peak, seconds = map(float, subprocess.check_output([sys.executable, "-c", PEAK, *words], text=True).split())
        line += f"{peak / (8 * GAME_SIZE**2):13.2f} ({seconds:4.1f})"
    print(line, flush=True)


def game_memory(folder: Path) -> None:
    print(f"\n{GAME_SIZE} x {GAME_SIZE} game; peak memory over the matrix's, and in brackets CPU seconds")
    print(f"{'file':28}{'solve --steps 1':>20}{'verify':>20}")
    random = np.random.default_rng(0)
    point = folder / "point.json"
    point.write_text(json.dumps({key: random.dirichlet(np.ones(GAME_SIZE)).tolist() for key in "xy"}))
    normal = random.normal(size=(GAME_SIZE, GAME_SIZE))
    np.save(folder / "game.npy", normal)
    print_peaks(".npy", folder / "game.npy", point)
    game = folder / "game.csv"
    for name, form in (("17 digits", "%.17g"), ("3 decimals", "%.3f"), ("small integers", "%.0f")):
        np.savetxt(game, normal, form, ",")
        text = game.read_bytes()
        print_peaks(name, game, point)
        print_peaks(f"{name}, piped", game, point, piped=True)
        game.write_bytes(gzip.compress(text, 1))
        print_peaks(f"{name}, gzipped", game, point)
        game.write_bytes(text.replace(b"\n", b"\r\n"))
        print_peaks(f"{name}, CRLF", game, point)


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
        game_memory(Path(folder))


if __name__ == "__main__":
    main()
