"""The releases' commands still give their answers, and their files still open.

Everything in stored/ but the problems was written by a release, from the lines of commands.txt (a name and the words)
and checkpoints.txt (a name, the steps that were saved, and the words). Never write them again. Those of `adaptive` are
from commit bcb15a8, and the others from e7b34ee.
"""

import json
import math
import shutil
import unittest
from pathlib import Path

from harness import CommandTest

HERE = Path(__file__).parent
# These depend on the clock or the processor, or are sentences for a person.
UNPINNED = {"seconds", "kernel", "evidence", "why_no_guarantee"}
# A solve to a tolerance may take another road to its answer.
ROAD = {"steps", "oracle_calls", "residual", "gap", "errors"}


def lines(name):
    return [line.split() for line in (HERE / name).read_text().splitlines()]


def as_number(value):
    try:
        return float(value)
    except (TypeError, ValueError):
        return None


class Stored(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(HERE / "stored", self.folder, dirs_exist_ok=True)

    def assert_extends(self, now, then, place, loose=frozenset()):
        """`now` has every key of `then`, with the same type and, up to rounding, the same value."""
        whole_or_not = (int, float) if type(then) in (int, float) else type(then)
        self.assertIsInstance(now, whole_or_not, place)
        if isinstance(then, dict):
            self.assertLessEqual(then.keys(), now.keys(), place)
            for key in then.keys() - UNPINNED - loose:
                self.assert_extends(now[key], then[key], f"{place}/{key}")
        elif isinstance(then, list):
            self.assertEqual(len(now), len(then), place)
            for index, pair in enumerate(zip(now, then, strict=True)):
                self.assert_extends(*pair, f"{place}/{index}")
        elif as_number(then) is None:
            self.assertEqual(now, then, place)
        else:
            self.assertTrue(math.isclose(float(now), float(then), rel_tol=1e-6, abs_tol=1e-7), (place, now, then))

    def assert_as_stored(self, now, name):
        then = json.loads((self.folder / name).read_text())
        if "methods" in then:  # their order is no promise
            for result in (now, then):
                result["methods"].sort(key=lambda method: method["name"])
        self.assert_extends(now, then, name, ROAD if then.get("method") == "restarted" else frozenset())

    def test_each_command_gives_the_keys_and_the_values_that_it_gave(self):
        for name, *words in lines("commands.txt"):
            with self.subTest(name):
                self.assert_as_stored(self.json(*words), f"{name}.json")

    def test_each_checkpoint_goes_on_from_its_step_to_the_answer_that_it_led_to(self):
        for name, steps, *words in lines("checkpoints.txt"):
            with self.subTest(name):
                saved = ["--checkpoint", f"{name}.checkpoint"]
                self.refused([*words, *saved, "--steps", 1], f"it is at step {steps}")
                self.assert_as_stored(self.json(*words, *saved, "--steps", 3000), f"{name}.resumed.json")

    def test_solutions_are_still_verified(self):
        for problem, solution, most in [
            ("game.csv", "game-restarted", 1e-8),
            ("game.csv", "game-mpfr", 1e-48),
            ("workshop.mps", "workshop", 1e-6),
            ("portfolio.qps", "portfolio", 1e-6),
            ("cournot.toml", "cournot", 1e-6),
        ]:
            with self.subTest(solution):
                self.assertLess(float(self.json("verify", problem, f"{solution}.json")["residual"][1]), most)


unittest.main()
