"""`halpern verify`, against bounds worked out by hand."""

import random
import struct
import unittest
from fractions import Fraction
from pathlib import Path

from solving import SolvingTest, mps_text, table_text

TIGHT = "1e-18"


class GameTest(SolvingTest):
    def setUp(self) -> None:
        super().setUp()
        self.game = self.write("game.csv", "2,-1\n-1,1\n")  # the value is 1/5, at (2/5, 3/5) for both

    def test_an_exact_solution_has_exact_bounds(self) -> None:
        report = self.verify(self.game, point={"x": [0.4, 0.6], "y": ["2/5", "6e-1"]})
        self.assertEqual([report[key] for key in ("residual", "gap")], [["0", "0"]] * 2)
        self.assertEqual((report["objective"], report["repaired"]), (["0.2", "0.2"], False))

    def test_another_point(self) -> None:
        point = {"x": ["1/3", "2/3"], "y": [0.5, 0.5]}  # Ay = (1/2, 0), and x'A = (0, 1/3)
        report = self.verify(self.game, "--L", 10, point=point)
        self.assertEqual((report["gap"], report["objective"]), (["0.5", "0.5"], ["0", "0.5"]))
        self.assert_encloses([Fraction(end) ** 2 for end in report["residual"]], Fraction(13, 72), TIGHT)
        flipped = self.verify(self.game, "--row-minimizes", point=point)
        self.assert_encloses(flipped["gap"], Fraction(1, 3), TIGHT)

    def test_rounding_is_repaired_and_more_is_refused(self) -> None:
        report = self.verify(self.game, point={"x": [0.4000004, 0.6000006], "y": [1, -1e-17]})
        self.assertEqual((report["repaired"], report["objective"]), (True, ["0.2", "2"]))
        self.assertEqual(Fraction(report["largest_move"]), Fraction("6e-7"))
        for x in ([0.4, 0.61], [1.1, -0.1], [0, 0]):
            self.assert_refused("too far outside", "verify", self.game, self.write("far.json", f"{[*x, 0.5, 0.5]}"))

    def test_the_files_own_claims_count_for_nothing(self) -> None:
        point = {"x": [1, 0], "y": [1, 0]}
        boastful = point | {"status": "converged", "gap": 0, "residual": 0, "constants": {"L": 1e-30}}
        reports = [self.verify(self.game, point=given) | {"inputs": None} for given in (boastful, point)]
        self.assertEqual(*reports)

    def test_faulty_solutions(self) -> None:
        for text, cause in (
            ('{"x": [1], "y": [1, 0]}', "x has 1 value, but the problem needs 2"),
            ('{"x": [1, 0]}', "'x' and 'y'"),
            ('{"x": [1, null], "y": [1, 0]}', "value 2 of x: 'null'"),
            ('{"x": [1, "nan"], "y": [1, 0]}', "value 2 of x: 'nan'"),
            ('{"x": [1, [0]], "y": [1, 0]}', "value 2 of x"),
            ('{"x": [1, 0],\n"y": [NaN, 0]}', "line 2: is not valid JSON"),
            ('{"x": [1, 0], "x": [0, 1], "y": [1, 0]}', "twice"),
            ('{"format": 2, "x": [1, 0], "y": [1, 0]}', "only format 1"),
            ("[" * 1000, "nested too deeply"),
            ("7", "'x' and 'y'"),
        ):
            with self.subTest(cause=cause):
                self.assert_refused(cause, "verify", self.game, self.write("bad.json", text))


class PayoffSpellingTest(SolvingTest):
    """A game's payoffs are packed where they fit. Python's fractions say what each must come to."""

    def assert_exact(self, path: Path | str, payoff: list[list[Fraction]], *flags: object) -> None:
        draw = random.Random(0)
        weights = [[draw.choice([0, 1, draw.getrandbits(200)]) for _ in side] for side in (payoff, payoff[0])]
        x, y = ([Fraction(w + (k == 0), sum(side) + 1) for k, w in enumerate(side)] for side in weights)
        by_row = [sum(a * q for a, q in zip(row, y, strict=True)) for row in payoff]
        by_column = [sum(a * p for a, p in zip(column, x, strict=True)) for column in zip(*payoff, strict=True)]
        report = self.verify(path, "--L", 1, *flags, point={"x": list(map(str, x)), "y": list(map(str, y))})
        for printed, exact in zip(report["objective"], (min(by_column), max(by_row)), strict=True):
            self.assertLessEqual(abs(Fraction(printed) - exact), abs(exact) / 10**100)
        gap = max(by_row) - min(by_column)
        self.assert_encloses(report["gap"], gap, gap / 10**100)

    def test_decimals_and_fractions(self) -> None:
        short = [
            "0",
            "-0.0",
            "+.5",
            "7.",
            "-0.001",
            "1E3",
            "2.5e-3",
            "0.30000000000000004",
            "-1.250000000000000001e+02",
        ]
        long = [
            "9" * 19,
            "9" * 20,
            str(2**64),
            str(-(2**64) - 1),
            "1" + "0" * 30,
            "0.1" + "0" * 30 + "1",
            "-1/3",
            "3/8",
        ]
        tiny = ["1e-350", "-3e-351", "4.9e-324", "7e-340", "1e-400"]
        huge = ["1e350", "-3e351", "1.5e308", "7e340", "1e400"]
        for cells, flags in ((short, ()), (short + long, ()), (tiny, ("--precision", 64)), (huge, ("--precision", 64))):
            with self.subTest(cells=cells):
                rows = [cells[k:] + cells[:k] for k in range(len(cells) - 1)]
                payoff = [[Fraction(cell) for cell in row] for row in rows]
                self.assert_exact(self.write("plain.csv", table_text(rows)), payoff, *flags)
                named = [
                    ["", *(f"c{j}" for j in range(len(cells)))],
                    [""],
                    *([f"r{i}", *r] for i, r in enumerate(rows)),
                ]
                self.write("named.csv", table_text(named))
                self.assert_exact(self.write("game.toml", 'kind = "game"\nmatrix = "named.csv"\n'), payoff, *flags)

    def test_doubles(self) -> None:
        for cells in ([0.1, -0.0, -3.0, 2.0**64, -1e30, 1 / 3], [5e-324, -2.5e-308, 1e-300, 0.0, 3e-310, -1e-305]):
            header = b"{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3), }".ljust(117) + b"\n"
            (self.folder / "game.npy").write_bytes(b"\x93NUMPY\1\0v\0" + header + struct.pack("<6d", *cells))
            payoff = [list(map(Fraction, row)) for row in (cells[:3], cells[3:])]
            self.assert_exact("game.npy", payoff, "--precision", 64)

    def test_a_sparse_file(self) -> None:
        text = "%%MatrixMarket matrix coordinate real general\n2 3 4\n1 1 0.1\n2 1 -2\n2 2 1e-30\n1 3 0." + "3" * 25
        payoff = [[Fraction(cell) for cell in row] for row in (("0.1", 0, "0." + "3" * 25), (-2, "1e-30", 0))]
        self.assert_exact(self.write("game.mtx", text), payoff)


class AgreementTest(SolvingTest):
    def test_the_solvers_own_measures_are_close_to_the_bounds(self) -> None:
        ranged = self.write("ranged.mps", mps_text([1, -2], [([1, 1], (1, 2)), ([1, -3], (-1, 0))], [(0, 5), (-1, 4)]))
        for path, *flags in (
            ("examples/blotto.csv",),
            ("examples/rotation.toml",),
            ("examples/workshop.mps",),
            ("examples/portfolio.qps",),
            (ranged,),
            (ranged, "--maximize"),
            *(("examples/regression.csv", "--as", "robust-ls", "--scale", s) for s in ("standardize", "unit-rows")),
        ):
            with self.subTest(path=path, flags=flags):
                answer = self.solve(path, *flags, "--method", "storm", "--steps", 300, status=None)
                report = self.verify(path, *flags)
                self.assertGreater(answer["residual"], 1e-6)
                for key in ("residual", "gap"):
                    self.assertEqual(answer[key] is None, report[key] is None)
                    for bound in report[key] or []:
                        self.assert_near(bound, answer[key], 1e-11)


class BlocksTest(SolvingTest):
    def constant_operator(self, block: str) -> Path:
        text = f'kind = "affine"\nmatrix = [[0, 0], [0, 0]]\noffset = [3, 4]\n[[block]]\nsize = 2\n{block}\n'
        return self.write("affine.toml", text)

    def test_each_kind(self) -> None:
        for block, z, residual, gap in (
            ('prox = "free"', [0, 0], 5, None),
            ('prox = "nonnegative"', [0, 2], 2, 8),
            ('prox = "box"\nlower = -1\nupper = 1', [-1, 1], 2, 8),
            ('prox = "ball"\nradius = 2', [0, 0], 2, 10),
            ('prox = "l1"\nweight = 3', [0, 0], 1, None),
            ('prox = "l1"\nweight = 4', [0, 1], 1, 8),
        ):
            with self.subTest(block=block):
                report = self.verify(self.constant_operator(block), "--L", 1, point={"z": z})
                self.assert_encloses(report["residual"], residual, TIGHT)
                self.assertEqual(report["gap"], None if gap is None else [str(gap)] * 2)
                self.assertIsNone(report["objective"])

    def test_a_point_just_off_a_ball(self) -> None:
        report = self.verify(self.constant_operator('prox = "ball"\nradius = 1'), point=[-0.6, -0.8000000000000002])
        self.assertTrue(report["repaired"])
        self.assertLess(Fraction(report["gap"][1]), 1e-30)


class ProgramTest(SolvingTest):
    def test_a_rounded_solution_proves_the_optimum(self) -> None:
        path = self.write("third.mps", mps_text([1, 1], [([3, 0], (1, 1)), ([0, 7], (1, None))]))
        report = self.verify(path, point={"x": {"x1": 0.142857, "x0": 0.333333}, "y": [0.333334, 0.142858]})
        self.assert_encloses(report["objective"], Fraction(10, 21), TIGHT)
        self.assertEqual(report["primal_violation"], ["0.000001"] * 2)
        self.assertEqual(report["dual_violation"], ["0.000006"] * 2)
        self.assertIsNone(report["gap"])

    def test_a_maximum_with_names_in_another_order(self) -> None:
        point = {"x": [0, 12.5, 15], "x_names": ["shelves", "tables", "chairs"], "y": [5.625, 6.25, 0]}
        report = self.verify("examples/workshop.mps", point=point)
        self.assertEqual((report["objective"], report["gap"]), (["1325", "1325"], ["0", "0"]))

    def test_a_side_that_cannot_be_had_is_absent(self) -> None:
        report = self.verify("examples/workshop.mps", point={"x": [10, 10, 0]})
        self.assertEqual((report["objective"], report["objective_at_least"]), (None, "1000"))
        self.assertNotIn("objective_at_most", report)

    def test_a_q_that_is_convex_only_to_rounding_gives_no_lower_bound(self) -> None:
        for corner, proved in ((1, True), ("1.00000000000000000001", False)):
            text = mps_text([0, 0], columns=[(None, None)] * 2, quadratic=[[1, corner], [corner, 1]])
            report = self.verify(self.write("flat.qps", text), point={"x": [0, 0]})
            self.assertEqual(report["objective"], ["0", "0"] if proved else None)

    def test_a_false_ray_proves_nothing(self) -> None:
        point = {"status": "unbounded", "x": [0, 0, 0], "y": [0, 0, 0], "ray": {"x": [0, 1, 0], "y": [1, 1, 1]}}
        self.assertIsNone(self.verify("examples/workshop.mps", point=point)["proved"])


if __name__ == "__main__":
    unittest.main()
