"""`certify method` for every t, and the certified schedule of a method file."""

import csv
import re
import shutil
import subprocess
import unittest
from fractions import Fraction
from pathlib import Path

from harness import EXAMPLES, SLOWDOWN, CommandTest

METHODS = EXAMPLES / "methods"
GAME = EXAMPLES / "blotto.csv"
NOISE = ["--B", 1, "--sigma", 1]


class Rates(CommandTest):
    def test_the_reference_values(self):
        with Path(__file__).with_name("rates.tsv").open() as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        self.assertEqual(len(rows), 14)
        # The benchmark has the others, which need nothing that these do not.
        for row in [row for row in rows if row["rate"] != "none" and not re.search("B 7|2/3|growing", str(row))]:
            with self.subTest(row):
                result = self.json("certify", "method", METHODS / f"{row['method']}.method", *row["flags"].split())
                self.assertEqual(result["verdict"], "proved")
                self.assertAlmostEqual(result["rate"], float(Fraction(row["rate"])), 12)
                self.assertTrue(result["attained_constant"] <= result["constant"] <= float(row["target"]))
                self.assertGreater(result["attained_constant"], 0.99 * float(row["attained"] or 0))

    def test_a_name_stands_for_its_file_and_the_result_repeats(self):
        named = self.json("certify", "method", "anchored", "--threads", 1)
        from_file = self.json("certify", "method", METHODS / "anchored.method", "--threads", 2)
        for key in ("method_text", "constant", "attained_errors", "proof"):
            self.assertEqual(named[key], from_file[key])
        self.assertEqual(self.json("certify", "method", "single-call", "--at", 1)["method"], "single_call")
        self.refused(["certify", "method", "adaptive"], "neither a file nor one of", "storm")

    def test_a_method_that_fails_gets_the_problem_on_which_it_does(self):
        self.write("wild.method", "start\nz = z0\nstep\ne = 9 + log(t + 1)\nz = prox(z - e * G(z), e)\n")
        for words, failure in ((["descent_ascent", "--sigma", 1], "its error grows"), (["wild.method"], "blows up")):
            result = self.json("certify", "method", *words, "--latex", "none.tex", "--coq", "none.v", status=3)
            self.assertEqual([result[key] for key in ("rate", "constant", "attained_constant")], [None] * 3)
            self.assertIn(failure, result["reason"])
            self.assertIn(result["attained_by"]["description"], result["reason"])
            self.assertIn("none.v was not written", self.notes)
        self.assertEqual(list(self.folder.glob("none.*")), [])

    def test_an_irrational_parameter_is_rounded_and_that_is_said(self):
        self.write("mine.method", (METHODS / "anchored.method").read_text().replace("0.916", "sqrt(2)"))
        self.assertEqual(self.json("certify", "method", "mine.method")["parameters"]["H"], 1.41421356237)
        self.assertIn("H = 1.41421356237", self.notes)

    def test_a_better_rate_on_linear_problems_is_shown_as_unproved(self):
        result = self.json("certify", "method", "trailing", "--sigma", 1, "--unconstrained")
        self.assertEqual((round(6 * result["rate"], 9), round(6 * result["linear_rate"], 9)), (1, 2))

    def test_the_time_limit(self):
        result = self.json("certify", "method", "storm", *NOISE, "--time-limit", 0, status=3)
        self.assertTrue(result["ended_early"])
        self.assertIn("time limit", result["reason"])

    def test_a_bad_question_is_refused(self):
        for words, cause in (
            (["--optimize", "b"], "b is not a parameter"),
            (["--optimize", "power"], "exponent"),
            (["--optimize", "c", "--set", "c=0"], "c is 0"),
            (["--set", "a=-5"], "line 13"),
            (["--time-limit", -1], "time limit"),
            (["--at", 3, "--coq", "a.v"], "not with --at"),
        ):
            self.refused(["certify", "method", "storm", *words], cause)

    @unittest.skipUnless(shutil.which("pdflatex"), "it needs pdflatex")
    def test_the_latex_compiles_and_a_name_stays_text(self):
        odd = r"50% \input{x} $_é#.method"
        text = (METHODS / "extra_anchored.method").read_text()
        self.write(odd, text.replace("eta = 1", "my_η2 = 1").replace(" eta", " my_η2").replace("bmy_η2", "beta"))
        for words in (
            [odd, "--L", "1e-9", "--mu", "1e-12"],
            ["growing_batch", "--sigma", "1/3", "--measure", "residual"],
        ):
            result = self.json("certify", "method", *words, "--latex", "rate.tex", "--report", "page.html")
            source = (self.folder / "rate.tex").read_text()
            self.assertNotIn(r"\input", source)
            (stated,) = re.findall(r"\\le \\frac\{([0-9.]+)(?: \\cdot 10\^\{(-?\d+)\})?\}\{t", source)
            self.assertAlmostEqual(float(f"{stated[0]}e{stated[1] or 0}") / result["constant"], 1, 12)
            command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "rate.tex"]
            done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=60 * SLOWDOWN)
            self.assertEqual(done.returncode, 0, done.stdout)


class CertifiedSchedule(CommandTest):
    def solve(self, problem, method, *words):
        file = METHODS / f"{method}.method"
        return self.json("solve", problem, "--method", file, "--schedule", "certified", "--steps", 2000, *words)

    def test_the_guarantee_is_that_of_the_problems_constants(self):
        result = self.solve(GAME, "anchored")
        constants = [word for name in "LD" for word in (f"--{name}", result["constants"][name])]
        proved = self.json("certify", "method", "anchored", *constants, "--measure", "residual")
        self.assertAlmostEqual(result["guarantee"]["constant"] / proved["constant"], 1, 3)
        self.assertLess(result["residual"], result["guarantee"]["bound"])
        self.assertLess(result["gap"], result["guarantee"]["gap_bound"])
        self.assertIsNone(self.json("solve", GAME, "--method", METHODS / "anchored.method", "--steps", 9)["guarantee"])

    def test_defaults_without_a_proof_are_tuned_but_given_values_stay(self):
        result = self.solve(GAME, "anchored", "--set", "a=0.5")
        self.assertIn("its parameters were tuned", self.notes)
        self.assertEqual(result["parameters"]["a"], 0.5)
        self.assertIsNotNone(result["guarantee"])
        self.assertIn("does not fall", self.solve(GAME, "descent_ascent")["why_no_guarantee"])

    def test_a_sample_outside_the_set_has_no_constants(self):
        self.write("out.method", "start\nz = z0\nstep\nh = z - sample(z) / 99\nz = prox(z - sample(h) / 99, 1 / 99)\n")
        result = self.json("solve", GAME, "--method", "out.method", "--schedule", "certified", "--steps", 9)
        self.assertIn("line 5, column 14: this sample may lie outside the set", result["why_no_guarantee"])

    def test_without_a_distance_and_without_monotonicity(self):
        self.write("wide.toml", 'kind = "affine"\nmatrix = [[-0.28, 0.96], [-0.96, -0.28]]\noffset = [1, 2]\n')
        result = self.solve("wide.toml", "comonotone_extragradient", "--rho", -0.28)
        guarantee = result["guarantee"]
        self.assertAlmostEqual(guarantee["constant_per_distance"], 2 / 0.44, delta=0.01)
        self.assertEqual((guarantee["constant_at_zero"], guarantee["contradiction"]), (0, None))
        self.assertEqual(set(guarantee["assumptions"]), {"L", "prox", "D", "rho"})


unittest.main()
