"""`halpern certify paper` and `halpern certify problem`, as a script sees them."""

import json
import os
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared" / "data"
NOT_MONOTONE = 'kind = "affine"\nmatrix = [[1, 3], [0, 1]]\noffset = [1, 0]\n'


def certify(words: str, text: str | None = None) -> subprocess.CompletedProcess[str]:
    command = [os.environ["HALPERN"], "certify", *shlex.split(words)]
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False, cwd=ROOT)


class CommandTest(unittest.TestCase):
    def claims(self, words: str, status: int, text: str | None = None) -> dict[str, Any]:
        done = certify(words + " --json", text)
        self.assertEqual(done.returncode, status, done.stderr + done.stdout)
        return {claim["name"]: claim for claim in json.loads(done.stdout)["claims"]}

    def test_the_whole_paper_holds(self) -> None:
        claims = self.claims("", 0)
        self.assertEqual(list(claims), certify("--list").stdout.split())
        self.assertEqual({claim["verdict"] for claim in claims.values()}, {"holds"})
        self.assertTrue(all(0 < claim["tightest"] <= 1 for claim in claims.values()))

    def test_every_claim_is_documented(self) -> None:
        page = (ROOT / "docs" / "claims.md").read_text(encoding="utf-8")
        self.assertEqual([name for name in certify("--list").stdout.split() if f"| `{name}` |" not in page], [])

    def test_a_witness_prints_a_command_that_replays_it(self) -> None:
        for words in ("--claim boundedness,tracking --tighten 0.6", "--claim tracking --claim fact-tracking --a 1.5"):
            first = self.claims(words + " --problems 5", 1)
            for name, claim in first.items():
                if claim["verdict"] == "refuted":
                    again = self.claims(claim["witness"]["replay"].removeprefix("halpern certify"), 1)[name]
                    self.assertEqual(again["witness"]["left"], claim["witness"]["left"])

    def test_an_unmet_hypothesis_is_undecided(self) -> None:
        self.assertIn("a >= 2", self.claims("--claim fact-drift --a 1.5 --problems 2", 3)["fact-drift"]["evidence"])

    def test_bad_input(self) -> None:
        for words in (
            "--claim lemma-9",
            "--claim ''",
            "--tighten 0",
            "--tighten nan",
            "--problems 0",
            "--dimension 0",
            "--steps 0",
            "--precision 3",
            "--a -1",
            "--method anchored",
            "--instance operator=cubic",
            "problem",
            "problem missing.toml",
            "problem examples/rotation.toml --L -1",
            "problem examples/blotto.csv --oracle played --Lambda 3",
        ):
            with self.subTest(words):
                done = certify(words)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertNotEqual(done.stderr, "")

    def test_example_problems_hold(self) -> None:
        for words in (
            "rotation.toml --precision 80 --steps 10",
            "rotation.toml --noise 1",
            "blotto.csv --oracle played",
        ):
            with self.subTest(words):
                self.assertEqual(self.claims("problem examples/" + words, 0)["boundedness"]["verdict"], "holds")

    def test_a_matrix_that_is_not_monotone_is_refuted_with_a_witness(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "problem.toml")
            path.write_text(NOT_MONOTONE, encoding="utf-8")
            for source, text in ((shlex.quote(str(path)), None), ("-", NOT_MONOTONE)):
                witness = self.claims(f"problem {source}", 1, text)["monotone"]["witness"]
                h = [x - y for x, y in zip(json.loads(witness["x"]), json.loads(witness["y"]), strict=True)]
                self.assertAlmostEqual(h[0] ** 2 + 3 * h[0] * h[1] + h[1] ** 2, -float(witness["left"]))
                self.assertGreater(float(witness["left"]), 0)

    @unittest.skipUnless(SHARED.is_dir(), "the public test data is absent")
    def test_a_large_game_says_that_it_was_sampled(self) -> None:
        claims = self.claims(f"problem {shlex.quote(str(SHARED / 'games' / '10_4_blotto.csv'))}", 0)
        self.assertIn("too long", claims["tracking-step"]["evidence"])


if __name__ == "__main__":
    unittest.main()
