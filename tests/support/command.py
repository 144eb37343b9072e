"""Runs the built command on files that a test writes."""

import csv
import json
import os
import subprocess
import tempfile
import unittest
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

SHARED = Path(__file__).resolve().parents[3] / "shared" / "data"
SKIPPED = 77

Number = int | float | str | Fraction
Sides = tuple[Number | None, Number | None]


def expected_values(*kinds: str) -> list[dict[str, str]]:
    with (SHARED / "expected.tsv").open() as table:
        return [row for row in csv.DictReader(table, delimiter="\t") if row["kind"] in kinds]


def table_text(rows: Sequence[Sequence[Number]]) -> str:
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def mps_text(
    cost: Sequence[Number],
    rows: Sequence[tuple[Sequence[Number], Sides]] = (),
    columns: Sequence[Sides] | None = None,
    quadratic: Sequence[Sequence[Number]] = (),
) -> str:
    """Columns are x0, x1, ... and at least 0 unless given; rows are r0, r1, ...; None is an infinite side."""
    lines = ["NAME", "ROWS", " N cost"]
    lines += [f" {'L' if low is None else 'G'} r{i}" for i, (_, (low, _)) in enumerate(rows)]
    lines.append("COLUMNS")
    for j, value in enumerate(cost):
        lines.append(f" x{j} cost {value}")
        lines += [f" x{j} r{i} {row[j]}" for i, (row, _) in enumerate(rows) if row[j]]
    lines += ["RHS"] + [f" b r{i} {high if low is None else low}" for i, (_, (low, high)) in enumerate(rows)]
    lines.append("RANGES")
    for i, (_, (low, high)) in enumerate(rows):
        if low is not None and high is not None:
            lines.append(f" w r{i} {Fraction(high) - Fraction(low)}")
    lines.append("BOUNDS")
    for j, (low, high) in enumerate(columns or []):
        lines.append(f" MI s x{j}" if low is None else f" LO s x{j} {low}")
        lines.append(f" PL s x{j}" if high is None else f" UP s x{j} {high}")
    lines.append("QUADOBJ")
    lines += [f" x{j} x{i} {row[j]}" for i, row in enumerate(quadratic) for j in range(i + 1) if row[j]]
    return "\n".join([*lines, "ENDATA\n"])


class CommandCase(unittest.TestCase):
    notes = ""  # the last run's standard error

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text)
        return path

    def run_command(self, *words: object) -> subprocess.CompletedProcess[str]:
        command = [os.environ["HALPERN"], *map(str, words)]
        done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=300)
        self.notes = done.stderr
        return done

    def solve(self, path: Path | str, *flags: object, status: str | None = "converged") -> dict[str, Any]:
        """Also leaves the answer in solution.json."""
        limit = () if "--steps" in flags else ("--steps", 1_000_000)
        done = self.run_command("solve", path, "--json", "--output", self.folder / "solution.json", *limit, *flags)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        answer: dict[str, Any] = json.loads(done.stdout)
        if status is not None:
            self.assertEqual((answer["status"], done.returncode), (status, 0 if status == "converged" else 1))
        return answer

    def verify(self, path: Path | str, *flags: object, point: object = None) -> dict[str, Any]:
        """The last solution, or a point."""
        solution = self.folder / "solution.json" if point is None else self.write("point.json", json.dumps(point))
        done = self.run_command("verify", path, solution, "--json", *flags)
        self.assertEqual(done.returncode, 0, done.stderr)
        report: dict[str, Any] = json.loads(done.stdout)
        return report

    def assert_refused(self, cause: str, *words: object) -> None:
        done = self.run_command(*words)
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        self.assertIn(cause, done.stderr)

    def assert_near(self, value: Number, exact: Number, relative: Number) -> None:
        error = abs(Fraction(value) - Fraction(exact))
        self.assertLessEqual(error, Fraction(relative) * (1 + abs(Fraction(exact))), f"{value} is not {exact}")

    def assert_encloses(self, bounds: Sequence[str], exact: Number, width: Number) -> None:
        lower, upper = map(Fraction, bounds)
        self.assertTrue(lower <= Fraction(exact) <= upper, f"{exact} is outside {bounds}")
        self.assertLessEqual(upper - lower, Fraction(width), bounds)
