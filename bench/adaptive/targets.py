"""The figures of docs/adaptive.md. The public data is used where ../shared/data has it."""

import argparse
import csv
import json
import os
import random
import resource
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean, geometric_mean, median
from typing import Any

SHARED = Path(__file__).resolve().parents[3] / "shared" / "data"
SAMPLES = 200_000


def halpern(*words: object) -> dict[str, Any]:
    done = subprocess.run([os.environ["HALPERN"], *map(str, words), "--json"], capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    answer: dict[str, Any] = json.loads(done.stdout)
    return answer


def table(path: Path, rows: list[list[float]]) -> Path:
    path.write_text("".join(",".join(f"{value:.6f}" for value in row) + "\n" for row in rows))
    return path


def random_game(folder: Path, rows: int, columns: int) -> Path:
    rng = random.Random(rows * columns)
    payoff = [[rng.uniform(-1, 1) for _ in range(columns)] for _ in range(rows)]
    return table(folder / f"random {rows} x {columns}.csv", payoff)


def generated_data(folder: Path, rows: int, features: int) -> Path:
    """Features that share one factor, and a noisy linear target."""
    rng = random.Random(rows)
    weights = [rng.gauss(0, features**-0.5) for _ in range(features)]
    data = []
    for _ in range(rows):
        common = rng.gauss(0, 0.5)
        row = [common + rng.gauss(0, 1) for _ in weights]
        data.append([*row, sum(w * x for w, x in zip(weights, row, strict=True)) + rng.gauss(0, 1)])
    return table(folder / f"generated {rows} x {features}.csv", data)


def all_games(folder: Path) -> Iterator[Path]:
    if SHARED.is_dir():
        with (SHARED / "expected.tsv").open() as file:
            for name, kind, value, *_ in csv.reader(file, delimiter="\t"):
                if kind == "game" and name.startswith("games/") and value != "refused":
                    yield SHARED / name
    for size in (5, 5), (20, 20), (10, 100), (50, 50), (100, 100):
        yield random_game(folder, *size)


def games(folder: Path, seeds: int) -> None:
    def gap(game: Path, method: str, steps: int, *flags: object) -> float:
        runs = halpern("solve", game, "--method", method, "--steps", steps, "--replicas", seeds, *flags)
        return float(runs["replicas"]["gap"]["mean"])

    print(f"Mean gap of {seeds} seeds after {SAMPLES} samples, and its ratio to tuned sgda-average's")
    print(f"{'':36}{'sgda-average':>14}{'adaptive':>11}{'ratio':>7}{'at equal calls':>16}")
    ratios: list[tuple[float, float]] = []
    for game in all_games(folder):
        if halpern("solve", game, "--method", "adaptive", "--steps", 0)["gap"] < 1e-12:
            print(f"{game.name:36}  the start is a solution, so the best step is none")
            continue
        tuning = halpern(
            "compare", game, "--method", "sgda-average", "--steps", SAMPLES, "--trials", 10, "--replicas", 1
        )
        schedule = tuning["methods"][0]["schedule"]
        theirs = gap(game, "sgda-average", SAMPLES, "--H", schedule["H"], "--a", schedule["a"])
        ours, halved = gap(game, "adaptive", SAMPLES), gap(game, "adaptive", SAMPLES // 2)
        if min(ours, halved, theirs) < 1e-12:
            print(f"{game.name:36}{theirs:14.3g}{ours:11.3g}  solved exactly, and left out of the mean")
            continue
        ratios.append((ours / theirs, halved / theirs))
        print(f"{game.name:36}{theirs:14.3g}{ours:11.3g}{ratios[-1][0]:7.2f}{ratios[-1][1]:16.2f}", flush=True)
    by_samples, by_calls = zip(*ratios, strict=True)
    print(f"{'geometric mean':61}{geometric_mean(by_samples):7.2f}{geometric_mean(by_calls):16.2f}")
    print(f"{'largest':61}{max(by_samples):7.2f}{max(by_calls):16.2f}")


def regression(folder: Path, seeds: int) -> None:
    print(f"Robust least squares after 1e6 steps, mean of {seeds} seeds")
    print(f"{'':28}{'storm gap':>10}{'adaptive':>10}{'ratio':>7}{'objective':>11}{'optimum':>10}")
    public = [SHARED / "regression" / name for name in ("superconduct_subset.csv", "winequality-red.csv")]
    for data in [*filter(Path.exists, public), generated_data(folder, 2000, 20), generated_data(folder, 21263, 81)]:
        problem = ("solve", data, "--as", "robust-ls")
        storm, ours = (halpern(*problem, "--method", m, "--replicas", seeds)["replicas"] for m in ("storm", "adaptive"))
        theirs, gap = storm["gap"]["mean"], ours["gap"]["mean"]
        objectives = f"{ours['objective']['mean']:11.4f}{halpern(*problem)['objective']:10.4f}"
        print(f"{data.name:28}{theirs:10.3g}{gap:10.3g}{theirs / gap:7.1f}{objectives}", flush=True)


def bounds(folder: Path, seeds: int) -> None:
    print(f"The 95% bound on the gap after {SAMPLES} samples, over {seeds} seeds")
    print(f"{'':36}{'mean gap':>10}{'mean bound':>12}{'ratio':>7}{'covered':>9}")
    for game in all_games(folder):
        flags = ("--method", "adaptive", "--steps", SAMPLES, "--confidence", 0.95)
        runs = [halpern("solve", game, *flags, "--seed", seed) for seed in range(seeds)]
        gap, bound = fmean(run["gap"] for run in runs), fmean(run["confidence"]["gap"] for run in runs)
        covered = sum(run["gap"] <= run["confidence"]["gap"] for run in runs)
        ratio = f"{bound / gap:7.1f}" if gap > 1e-12 else " " * 7
        print(f"{game.name:36}{gap:10.3g}{bound:12.3g}{ratio}{covered:9}", flush=True)


def times(folder: Path, _: int) -> None:
    def seconds(*words: object) -> float:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        halpern("solve", *words)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    print("Nanoseconds of CPU for a step: a run less one of no steps. Medians of 7 turns, and of their ratios")
    print(f"{'':44}{'storm':>8}{'adaptive':>10}{'ratio':>7}")
    game, robust = random_game(folder, 50, 50), ("--as", "robust-ls")
    for steps, path, *flags in (
        (5_000_000, random_game(folder, 5, 5)),
        (5_000_000, game),
        (1_000_000, random_game(folder, 500, 500)),
        (300_000, game, "--kernel", "generic"),
        (10_000, game, "--precision", 256),
        (5_000_000, generated_data(folder, 2000, 20), *robust),
        (5_000_000, generated_data(folder, 21263, 81), *robust),
    ):
        spent: dict[str, list[float]] = {"storm": [], "adaptive": []}
        for method in [*spent] * 7:
            none, many = (seconds(path, *flags, "--method", method, "--steps", count) for count in (0, steps))
            spent[method].append(1e9 * (many - none) / steps)
        storm, ours = map(median, spent.values())
        ratio = median(mine / theirs for theirs, mine in zip(*spent.values(), strict=True))
        print(f"{' '.join(map(str, [path.stem, *flags])):44}{storm:8.0f}{ours:10.0f}{ratio:7.2f}", flush=True)


def main() -> None:
    parts = {part.__name__: part for part in (games, regression, bounds, times)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(parts)}; all by default")
    parser.add_argument("--seeds", type=int, default=20)
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(parts) or arguments.seeds < 2:
        parser.error(f"the parts are {', '.join(parts)}, and there must be at least 2 seeds")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.parts or parts:
            parts[name](Path(folder), arguments.seeds)
            print()


if __name__ == "__main__":
    main()
