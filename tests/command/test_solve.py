import csv
import json
import os
import pty
import signal
import unittest
from fractions import Fraction

from harness import EXAMPLES, CommandTest, without_times

BLOTTO = EXAMPLES / "blotto.csv"
ROTATION = EXAMPLES / "rotation.toml"


class Solve(CommandTest):
    def test_json_has_the_contract_keys(self):
        result = self.json("solve", BLOTTO, "--method", "storm", "--steps", "1e3", "--seed", 7, "--output", "out.json")
        keys = (
            "format status method schedule constants seed steps oracle_calls seconds residual gap objective guarantee"
        )
        self.assertLessEqual({*keys.split(), "x", "y"}, result.keys())
        self.assertEqual(set(result["schedule"]), {"a", "c", "H", "power"})
        self.assertLessEqual({"L", "B", "sigma", "Lambda"}, result["constants"].keys())
        self.assertEqual([result[key] for key in ("format", "status", "seed")], [1, "step-limit", 7])
        self.assertEqual([result["steps"], result["oracle_calls"]], [1000, 1999])
        self.assertLess(result["residual"], result["guarantee"]["bound"])
        self.assertEqual(json.loads((self.folder / "out.json").read_text()), result)

    def test_the_seed_fixes_the_run(self):
        runs = [self.json("solve", BLOTTO, "--method", "storm", "--steps", 500, "--seed", seed) for seed in (1, 1, 2)]
        self.assertEqual(without_times(runs[0]), without_times(runs[1]))
        self.assertNotEqual(runs[0]["x"], runs[2]["x"])

    def test_the_row_player_maximises_unless_told_otherwise(self):
        game = self.write("game.csv", "1,2\n3,4\n")
        for flags, value, word in (((), 3, "maximizes"), (("--row-minimizes",), 2, "minimizes")):
            result = self.json("solve", game, "--method", "storm", "--tol", "1e-3", *flags)
            self.assertAlmostEqual(result["objective"], value, places=2)
            self.assertEqual(result["row_player"], word)

    def test_a_typed_decimal_is_exact(self):
        problem = self.write("line.toml", 'kind = "affine"\nmatrix = [[1]]\noffset = [0.1]\n')
        flags = ["--method", "anchored", "--a", 1, "--H", 0.3, "--steps", 1, "--precision", 512]
        self.assertLess(
            abs(Fraction(self.json("solve", problem, *flags)["z"][0]) + Fraction(1, 3)), Fraction(1, 10**150)
        )

    def test_exit_status_follows_the_tolerance(self):
        words = ["solve", BLOTTO, "--method", "storm", "--steps", 100]
        self.assertEqual(self.json(*words, "--tol", "1e-9", status=1)["status"], "step-limit")
        self.assertEqual(self.json(*words, "--tol", "0.9")["status"], "converged")

    def test_a_blow_up_is_no_answer(self):
        words = ["solve", ROTATION, "--method", "single-call", "--schedule", "paper", "--H", "1e-200"]
        self.assertEqual(self.json(*words, status=1)["status"], "diverged")
        self.assertNotIn("nan", self.halpern(*words, status=1).stdout)

    def test_the_trace_ends_on_the_result(self):
        result = self.json("solve", BLOTTO, "--method", "single-call", "--steps", 12345, "--trace", "trace.csv")
        rows = list(csv.DictReader((self.folder / "trace.csv").read_text().splitlines()))
        self.assertLess(len(rows), 100)
        self.assertEqual((int(rows[-1]["steps"]), float(rows[-1]["gap"])), (12345, result["gap"]))

    def test_a_terminal_shows_progress_and_ctrl_c_returns_the_iterate(self):
        screen, terminal = pty.openpty()
        process = self.start("solve", BLOTTO, "--method", "storm", "--steps", "1e12", "--json", stderr=terminal)
        os.close(terminal)
        shown = b""
        while b"Ctrl-C" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.stdout.read())
        os.close(screen)
        self.assertEqual(result["status"], "interrupted")
        self.assertEqual(result["x"], self.json("solve", BLOTTO, "--method", "storm", "--steps", result["steps"])["x"])

    def test_bad_options_name_their_cause(self):
        for flags, cause in (
            (["--steps", "1.5"], "--steps"),
            (["--steps", "-1"], "--steps"),
            (["--seed", "-1"], "--seed"),
            (["--H", "nan"], "--H"),
            (["--tol", "0"], "tolerance"),
            (["--precision", "1"], "--precision"),
            (["--method", "adam"], "single-call"),
            (["--method", "storm", "--oracle", "played"], "played"),
            (["--bogus"], "--bogus"),
            (["--output", "missing/out.json"], "missing/out.json"),
            (["--output", "same", "--trace", "./same"], "overwrite"),
        ):
            with self.subTest(flags):
                self.refused(["solve", BLOTTO, *flags], cause)
        self.refused(["solve", "absent.csv"], "absent.csv")
        self.refused(["frobnicate"], "frobnicate")

    def test_the_problem_is_never_overwritten(self):
        game = self.write("game.csv", "1,2\n3,4\n")
        self.refused(["solve", game, "--output", "game.csv"], "overwrite")
        self.assertEqual(game.read_text(), "1,2\n3,4\n")

    def test_the_examples_in_the_help_run(self):
        os.symlink(EXAMPLES, self.folder / "examples")
        for command in ("solve", "learn", "compare", "figure"):
            example = self.halpern(command, "--help").stdout.split("Example:\n")[1].splitlines()[0].split()
            self.assertEqual(example[:2], ["halpern", command])
            self.halpern(*example[1:], "--steps", 100)


unittest.main()
