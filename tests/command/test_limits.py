"""The command answers when memory runs out, and soon after Ctrl-C."""

import json
import resource
import signal
import subprocess
import time
import unittest
from pathlib import Path

from game_trees import bluffing_game, efg_text
from harness import EXAMPLES, SLOWDOWN, CommandTest

BLOTTO = EXAMPLES / "blotto.csv"


def catches_interrupts(process):
    status = dict(line.split(":", 1) for line in Path(f"/proc/{process.pid}/status").read_text().splitlines())
    return int(status["SigCgt"], 16) >> (signal.SIGINT - 1) & 1


def processor_seconds(process):
    """Unlike the clock, this does not count the time that other tests take. It is still there after the exit."""
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / 100, fields[0] == "Z"


class Limits(CommandTest):
    @unittest.skipIf(SLOWDOWN > 1, "a sanitizer needs more address space")
    def test_memory_runs_out_inside_gmp(self):
        path = self.write("a.mtx", "%%MatrixMarket matrix coordinate real general\n100 100 1\n1 1 1\n")
        limit = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))}
        self.refused(["solve", path, "--precision", 2**20], "does not fit in memory", **limit)

    def interrupted(self, *words, after=0.5):
        """The output, which must come within a second of work."""
        with (self.folder / "output").open("w+") as output:
            process = self.start("solve", *words, "--threads", 1, stdout=output, stderr=subprocess.DEVNULL)
            while not catches_interrupts(process):
                self.assertIsNone(process.poll())
                time.sleep(0.01)
            begun, _ = processor_seconds(process)
            while (now := processor_seconds(process))[0] < begun + after and not now[1]:
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
            while not (later := processor_seconds(process))[1]:
                self.assertLess(later[0] - now[0], SLOWDOWN)
                time.sleep(0.01)
            output.seek(0)
            return output.read()

    def test_a_huge_batch_is_abandoned(self):
        for flags in (["--method", "storm"], ["--method", "adaptive", "--precision", 2048], ["--replicas", 3]):
            with self.subTest(flags):
                result = json.loads(self.interrupted(BLOTTO, "--batch", "1e9", "--json", *flags, after=SLOWDOWN))
                start = self.json("solve", BLOTTO, "--batch", "1e9", "--steps", 0, *flags)
                self.assertEqual((result["status"], result["steps"]), ("interrupted", 0))
                self.assertEqual((result["x"], result["gap"]), (start["x"], start["gap"]))

    def test_a_checkpoint_outlives_an_abandoned_step(self):
        words = [BLOTTO, "--method", "storm", "--batch", "1e7", "--kernel", "generic"]
        self.interrupted(*words, "--checkpoint", "run.checkpoint", "--precision", 2048)
        resumed = self.json("solve", *words, "--checkpoint", "run.checkpoint", "--precision", 2048, "--steps", 0)
        self.assertEqual(resumed["status"], "step-limit")

    def test_a_large_tree_with_many_bits(self):
        path = self.write("game.efg", efg_text(bluffing_game(6, 10)))
        for flags, after in ((["--tol", "1e-600"], 0.2), (["--tol", "1e-600"], 3), (["--method", "storm"], 3)):
            with self.subTest(flags=flags, after=after):
                self.assertNotIn("converged", self.interrupted(path, "--precision", 2048, *flags, after=after))


unittest.main()
