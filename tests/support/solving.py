"""For tests that write a problem, solve it and verify the answer."""

import csv
import json
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from harness import EXAMPLES, SHARED, CommandTest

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


class SolvingTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "examples").symlink_to(EXAMPLES)

    def solve(self, path: Path | str, *flags: object, status: str | None = "converged") -> dict[str, Any]:
        """Also leaves the answer in solution.json."""
        limit = () if "--steps" in flags else ("--steps", 1_000_000)
        done = self.halpern("solve", path, "--json", "--output", "solution.json", *limit, *flags, status=(0, 1))
        answer: dict[str, Any] = json.loads(done.stdout)
        if status is not None:
            self.assertEqual((answer["status"], done.returncode), (status, 0 if status == "converged" else 1))
        return answer

    def verify(self, path: Path | str, *flags: object, point: object = None) -> dict[str, Any]:
        """The last solution, or a point."""
        solution = self.folder / "solution.json" if point is None else self.write("point.json", json.dumps(point))
        return self.json("verify", path, solution, *flags)

    def assert_refused(self, cause: str, *words: object) -> None:
        self.refused(words, cause)

    def assert_near(self, value: Number, exact: Number, relative: Number) -> None:
        error = abs(Fraction(value) - Fraction(exact))
        self.assertLessEqual(error, Fraction(relative) * (1 + abs(Fraction(exact))), f"{value} is not {exact}")

    def assert_encloses(self, bounds: Sequence[str], exact: Number, width: Number) -> None:
        lower, upper = map(Fraction, bounds)
        self.assertTrue(lower <= Fraction(exact) <= upper, f"{exact} is outside {bounds}")
        self.assertLessEqual(upper - lower, Fraction(width), bounds)
