"""Public games, regressions and programs reach their published values, and none gets a wrong status."""

import unittest
from fractions import Fraction

from harness import SHARED, skip_file
from solving import SolvingTest, expected_values


class CollectionsTest(SolvingTest):
    def test_games_and_regressions(self) -> None:
        for row in expected_values("game", "robust-ls"):
            with self.subTest(file=row["file"]):
                path = SHARED / row["file"]
                if row["objective"] == "refused":
                    self.assert_refused(path.name, "solve", path)
                    continue
                flags = ["--as", row["kind"]] if row["kind"] == "robust-ls" else []
                flags += row["note"].split() if row["note"].startswith("--") else []
                self.assert_near(self.solve(path, *flags)["objective"], row["objective"], 1e-6)
                lower, upper = map(Fraction, self.verify(path, *flags)["objective"])
                self.assertTrue(lower - 1e-7 <= Fraction(row["objective"]) <= upper + 1e-7)
                self.assertLess(upper - lower, 2e-3)

    def test_programs(self) -> None:
        for row in expected_values("lp", "qp"):
            with self.subTest(file=row["file"]):
                path, expected = SHARED / row["file"], row["objective"]
                if expected == "refused":
                    self.assert_refused(path.name, "solve", path)
                elif expected in ("infeasible", "unbounded"):
                    self.solve(path, status=expected)
                elif path.name == "dfl001.mps.gz":
                    # bench/lp gives this one its full time.
                    self.solve(path, "--steps", 300, status="step-limit")
                else:
                    self.assert_near(self.solve(path)["objective"], expected, 1e-5)

    def test_large_programs(self) -> None:
        for row in expected_values("lp-large"):
            if not row["file"].endswith(("cre-b.mps.bz2", "pds-10.mps.bz2")):
                with self.subTest(file=row["file"]):
                    self.assert_near(self.solve(SHARED / row["file"])["objective"], row["objective"], 1e-6)

    def test_a_maximisation_that_does_not_say_so(self) -> None:
        self.assert_near(self.solve(SHARED / "mps-forms/murtagh.mps", "--maximize")["objective"], 126.057124111, 1e-5)

    def test_a_hundred_digits_are_proved(self) -> None:
        for name in ("lp/afiro.mps.gz", "lp/share2b.mps.gz", "qp/HS76.QPS", "games/kuhn_poker.csv"):
            with self.subTest(file=name):
                answer = self.solve(SHARED / name, "--precision", 512, "--tol", "1e-100")
                for bound in self.verify(SHARED / name)["objective"]:
                    self.assert_near(bound, answer["objective"], "1e-96")


if __name__ == "__main__":
    if not SHARED.is_dir():
        skip_file(f"{SHARED} is absent")
    unittest.main()
