"""Method files from the shell."""

import csv
import shlex
import signal
import subprocess
import time
import unittest
from decimal import Decimal
from pathlib import Path

from harness import EXAMPLES, SLOWDOWN, CommandTest

METHODS = EXAMPLES / "methods"
STORM = METHODS / "storm.method"
GAME = EXAMPLES / "blotto.csv"


def affine(matrix):
    return f'kind = "affine"\nmatrix = {matrix}\noffset = [1, 2]\n'


class Solve(CommandTest):
    def test_a_file_runs_with_replicas_a_report_and_any_precision(self):
        words = ["solve", GAME, "--method", STORM, "--set", "H=20", "--set", "a=3", "--steps", 300]
        result = self.json(*words, "--replicas", 3, "--report", "page.html")
        self.assertEqual((result["method"], result["method_text"]), ("storm", STORM.read_text()))
        self.assertEqual(result["parameters"], {"H": 20, "a": 3, "c": 1.02, "power": 0.5})
        self.assertIsNone(result["guarantee"])
        self.assertEqual([entry["name"] for entry in result["inputs"]], [str(STORM), str(GAME)])
        self.assertIn("rms of 3 replicas", (self.folder / "page.html").read_text())

        precise = self.json(*words, "--precision", 300)
        built_in = self.json(*words, "--precision", 300, "--method", "storm", "--c", 1.02, "--power", 0.5)
        self.assertLess(
            max(abs(Decimal(x) - Decimal(y)) for x, y in zip(precise["x"], built_in["x"], strict=True)), 1e-80
        )
        self.assertAlmostEqual(float(precise["gap"]), result["gap"], 10)

    def test_a_checkpoint_resumes_only_with_the_same_recurrence(self):
        text = (METHODS / "growing_batch.method").read_text()
        self.write("mine.method", text)
        words = ["solve", GAME, "--method", "mine.method"]
        whole = self.json(*words, "--steps", 60)
        self.json(*words, "--steps", 25, "--checkpoint", "run")
        self.write("mine.method", text.replace("batch = t + a", "batch = t + a + 1"))
        self.refused([*words, "--steps", 60, "--checkpoint", "run"], "method file's checksum")
        self.write("mine.method", "# A comment changes nothing.\n" + text)
        resumed = self.json(*words, "--steps", 60, "--checkpoint", "run")
        self.assertEqual((resumed["x"], resumed["oracle_calls"]), (whole["x"], whole["oracle_calls"]))

    def test_what_cannot_apply_is_refused(self):
        exact = METHODS / "fast_extragradient.method"
        self.assertEqual(self.json("solve", GAME, "--method", exact, "--steps", 9)["oracle"], "exact")
        self.refused(["solve", GAME, "--method", exact, "--noise", 1], "takes no samples")
        self.refused(["solve", GAME, "--method", STORM, "--oracle", "played"], "Lambda")
        self.refused(["solve", GAME, "--method", STORM, "--set", "b=1"], "b is not a parameter of storm")
        self.refused(["solve", GAME, "--method", STORM, "--set", "a"], "a name and a number")
        self.refused(["solve", GAME, "--method", STORM, "--set", "H=0"], "line 13, column 11", "divides by 0")
        self.refused(["solve", GAME, "--method", "absent.method"], "absent.method")
        self.refused(["certify", "schedule", "--method", STORM], "certify method")
        self.write("mine.method", STORM.read_text())
        self.refused(["solve", GAME, "--method", "mine.method", "--output", "mine.method"], "would overwrite")
        self.refused(["certify", "method", "mine.method", "--at", 1, "--output", "mine.method"], "would overwrite")

    def test_ctrl_c_ends_a_huge_batch(self):
        self.write("big.method", "start\nz = z0\nstep\nz = prox(z - sample(z, batch = 1e9), 1)\n")
        process = self.start("solve", GAME, "--method", "big.method", stderr=subprocess.PIPE)
        time.sleep(SLOWDOWN)
        process.send_signal(signal.SIGINT)
        self.assertIn("interrupted after 0 steps", process.communicate(timeout=20 * SLOWDOWN)[0])

    def test_a_negative_rho_admits_the_affine_problems_that_satisfy_it(self):
        # A rotation by more than a right angle, with L = 1 and exactly rho = -0.28.
        self.write("wide.toml", affine([[-0.28, 0.96], [-0.96, -0.28]]))
        words = ["wide.toml", "--method", METHODS / "comonotone_extragradient.method", "--steps", 2000]
        self.refused(["solve", *words], "not monotone")
        self.refused(["solve", *words, "--rho", -0.27], "not comonotone with rho = -0.27", "is with -0.280")
        self.assertLess(self.json("solve", *words, "--rho", -0.28)["residual"], 2 * 5**0.5 / (0.44 * 2000) * 1.001)
        self.assertLess(self.json("compare", *words, "--rho", -0.28, "--replicas", 1)["methods"][0]["final"], 0.02)
        built_in = self.json("solve", "wide.toml", "--rho", -0.3, "--method", "anchored", "--steps", 10)
        self.assertIsNone(built_in["guarantee"])
        self.write("shear.toml", affine([[0, 1], [0, 0]]))
        self.refused(["solve", "shear.toml", "--rho", -1000], "not comonotone")


class Compare(CommandTest):
    def test_files_are_tuned_beside_the_built_in_methods(self):
        words = ["compare", GAME, "--steps", 1000, "--replicas", 2, "--method"]
        (alone,) = self.json(*words, STORM, "--set", "c=1")["methods"]
        self.assertEqual((alone["name"], alone["tuned"], alone["parameters"]["c"]), ("storm", True, 1))
        self.assertNotEqual(alone["parameters"]["a"], 5.27)
        three = self.json(*words, f"storm,{STORM}", "--method", METHODS / "single_call.method", "--report", "page.html")
        self.assertEqual([method["name"] for method in three["methods"]], ["storm", "storm.method", "single_call"])
        self.assertEqual(len({method["colour"] for method in three["methods"]}), 3)
        self.refused([*words, "storm", "--set", "a=1"], "not a parameter of any method of your own")

    def test_a_name_stays_text_in_a_report(self):
        self.write("<img src=x>, b.method", STORM.read_text())
        for command in (["solve", GAME, "--steps", 50], ["compare", GAME, "--steps", 50], ["certify", "--problems", 1]):
            self.halpern(*command, "--method", "<img src=x>, b.method", "--report", "page.html")
            self.assertNotIn("<img", (self.folder / "page.html").read_text())


class Claims(CommandTest):
    def test_a_witness_replays(self):
        self.write("my rate.method", (METHODS / "fast_extragradient.method").read_text())
        words = ["certify", "--method", "my rate.method", "--steps", 10]
        self.assertEqual(self.json(*words)["verdict"], "holds")
        self.assertEqual(self.json(*words, "--list")["names"], ["rate"])
        for more in (["--tighten", 0.95], ["--set", "η=1.2"], ["--rho", -0.05, "--unconstrained", "--L", 2]):
            witness = self.json(*words, *more, status=1)["claims"][0]["witness"]
            replayed = self.json(*shlex.split(witness["replay"])[1:], status=1)["claims"][0]["witness"]
            self.assertEqual(replayed, witness)

    def test_a_file_needs_a_claim(self):
        self.refused(["certify", "--method", METHODS / "anchored.method"], "has no claim")
        self.refused(["certify", "--method", STORM, "--claim", "rate"], "must be one of: estimator")

    def test_the_papers_claims_take_a_class_too(self):
        words = ["certify", "--claim", "boundedness-step", "--problems", 10]
        self.assertEqual(self.json(*words, "--mu", 0.5, "--unconstrained")["verdict"], "holds")
        self.assertEqual(self.json(*words, "--rho", -0.5, status=1)["verdict"], "refuted")


class Bounds(CommandTest):
    def test_the_reference_values(self):
        with Path(__file__).with_name("horizons.tsv").open() as table:
            rows = [row for row in csv.DictReader(table, delimiter="\t") if int(row["at"]) <= 16]
        self.assertEqual(len(rows), 15)
        for row in rows:
            with self.subTest(row):
                file = METHODS / f"{row['method']}.method"
                result = self.json("certify", "method", file, "--at", row["at"], *row["flags"].split())
                self.assertEqual((result["verdict"], result["chain"]), ("proved", False))
                self.assertAlmostEqual(result["bound"] / float(row["reference"]), 1, delta=1e-4)
                self.assertAlmostEqual(result["estimate"] / result["bound"], 1, delta=1e-6)
                self.assertTrue(0.999 * float(row["attained"]) <= result["attained"] <= result["bound"])

    def test_beyond_24_steps_it_is_a_chain_and_says_so(self):
        words = ["certify", "method", METHODS / "single_call.method", "--B", 1, "--sigma", 1, "--measure", "residual"]
        self.assertIn("a chain", self.halpern(*words, "--at", 25).stdout)
        result = self.json(*words, "--at", 1000)
        self.assertEqual((result["verdict"], result["chain"], result["measure"]), ("proved", True, "residual"))
        self.assertTrue(result["attained"] < result["bound"] < 3.282 / 1000**0.25)

    def test_no_bound_is_undecided(self):
        result = self.json("certify", "method", METHODS / "comonotone_extragradient.method", "--at", 4, status=3)
        self.assertEqual((result["verdict"], result["bound"], result["estimate"]), ("undecided", None, None))
        self.assertIn("--unconstrained", result["reason"])

    def test_a_bad_question_is_refused(self):
        for words, cause in (
            (["--at", 0], "from 1 to 10000"),
            (["--at", 10001], "from 1 to 10000"),
            (["--at", 2, "--mu", 1.01], "at most L"),
            (["--at", 2, "--mu", 0.5, "--rho", 2.1], "at most 1/mu"),
            (["--at", 2, "--Lambda", 0.9], "at least L"),
            (["--at", 2, "--sigma", -1], "sigma is -1"),
            (["--at", 2, "--measure", "gap"], "tangent"),
            (["--at", 9, "--set", "a=-5"], "line 13"),
        ):
            self.refused(["certify", "method", STORM, *words], cause)


unittest.main()
