import os
import shutil
import unittest
from pathlib import Path

from harness import EXAMPLES, CommandTest, skip_file, without_times

ON_LOOPBACK = "--mca btl self,tcp --mca pml ob1 --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo"
TWO_RANKS = f"mpirun --allow-run-as-root --oversubscribe --bind-to none {ON_LOOPBACK} -np 2".split()


class Cluster(CommandTest):
    def test_two_ranks_give_the_result_of_one(self):
        for words in (
            ["solve", EXAMPLES / "blotto.csv", "--method", "storm", "--steps", 300, "--replicas", 37],
            ["solve", EXAMPLES / "blotto.csv", "--method", "storm", "--steps", 30, "--replicas", 3, "--precision", 99],
            ["certify", "--claim", "tracking-step", "--problems", 6],
            ["compare", EXAMPLES / "rock_paper_scissors.csv", "--steps", 100, "--trials", 3],
        ):
            with self.subTest(words):
                shared = self.json(*words, "--threads", 1, launcher=TWO_RANKS)
                self.assertEqual(without_times(shared), without_times(self.json(*words)))


cache = (Path(os.environ["HALPERN_BUILD"]) / "CMakeCache.txt").read_text()
if not shutil.which("mpirun") or "HALPERN_MPI:BOOL=ON" not in cache:
    skip_file("this build has no MPI")
unittest.main()
