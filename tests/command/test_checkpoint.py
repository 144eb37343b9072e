import resource
import shutil
import time
import unittest
import zlib
from pathlib import Path

from harness import EXAMPLES, CommandTest, without_times

BLOTTO = EXAMPLES / "blotto.csv"
STORM = ["solve", BLOTTO, "--method", "storm"]
SAVE = ["--checkpoint", "saved"]


def with_small_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))


class Checkpoint(CommandTest):
    def test_a_resumed_run_ends_on_the_same_bits(self):
        regression = ["solve", EXAMPLES / "regression.csv", "--as", "robust-ls"]
        for words in (
            STORM,
            [*STORM, "--precision", 200],
            [*STORM, "--noise", 1, "--tol", "0.2"],
            [*regression, "--method", "storm"],
            [*regression, "--method", "single-call", "--precision", 100],
            ["solve", BLOTTO, "--method", "ps-ogda", "--oracle", "played"],
        ):
            with self.subTest(words):
                (self.folder / "saved").unlink(missing_ok=True)
                for steps in (1, 1300, 2500):
                    resumed = self.start(*words, *SAVE, "--steps", steps)
                    self.assertIn(resumed.wait(), (0, 1))
                self.assertEqual(
                    without_times(self.json(*words, *SAVE, "--steps", 4321)),
                    without_times(self.json(*words, "--steps", 4321)),
                )

    def test_the_restarted_method_resumes_too(self):
        words = ["solve", EXAMPLES / "regression.csv", "--as", "robust-ls", "--tol", "1e-10"]
        whole = self.json(*words)
        self.json(*words, *SAVE, "--steps", whole["steps"] // 2, status=1)
        self.assertEqual(without_times(self.json(*words, *SAVE)), without_times(whole))

    def test_a_killed_run_goes_on_from_its_last_save(self):
        process = self.start(*STORM, *SAVE, "--steps", "1e12", "--precision", 128)
        saved = self.folder / "saved"
        versions = set()
        while len(versions) < 2:
            self.assertIsNone(process.poll())
            time.sleep(0.05)
            if saved.exists():
                versions.add(saved.read_bytes())
        process.kill()
        process.wait()
        reached = self.json(*STORM, *SAVE, "--precision", 128, "--time-limit", 0)["steps"]
        self.assertGreater(reached, 0)
        words = [*STORM, "--precision", 128, "--steps", reached + 100]
        self.assertEqual(without_times(self.json(*words, *SAVE)), without_times(self.json(*words)))

    def test_the_trace_survives_a_resume(self):
        def trace(*flags):
            self.halpern(*STORM, *flags, "--trace", "trace.csv")
            rows = [line.split(",") for line in (self.folder / "trace.csv").read_text().splitlines()]
            return [row[:2] + row[3:] for row in rows]

        trace(*SAVE, "--steps", 777)
        self.assertEqual(trace(*SAVE, "--steps", 3000), trace("--steps", 3000))

    def test_a_damaged_or_foreign_checkpoint_is_refused_and_left_alone(self):
        game = self.write("game.csv", "1,2,0\n3,-4,1\n")
        words = ["solve", game, "--method", "storm", *SAVE]
        self.halpern(*words, "--steps", 1000)
        saved = self.folder / "saved"
        good = saved.read_bytes()
        newer = good[:19] + b"\2" + good[20:-8]
        for contents, cause in (
            (b"", "not a checkpoint"),
            (b"my notes\n", "not a checkpoint"),
            (good[:25], "damaged"),
            (good[:-1], "damaged"),
            (good[:300] + bytes([good[300] ^ 1]) + good[301:], "damaged"),
            (newer + zlib.crc32(newer).to_bytes(8, "little"), "format 2"),
        ):
            saved.write_bytes(contents)
            self.refused(words, "saved", cause)
            self.assertEqual(saved.read_bytes(), contents)

        saved.write_bytes(good)
        for flags, cause in (
            (["--seed", 1], "seed"),
            (["--precision", 53], "precision"),
            (["--H", 50], "given H"),
            (["--row-minimizes"], "another problem"),
            (["--steps", 10], "beyond the total"),
            (["--replicas", 2], "replicas"),
        ):
            self.refused([*words, *flags], cause)
        game.write_text("1,2,0\n3,-4,1.0000000001\n")
        self.refused(words, "another problem")
        self.assertEqual(saved.read_bytes(), good)

    def test_a_full_disk_destroys_nothing(self):
        self.halpern(*STORM, *SAVE, "--steps", 1000, "--output", "out.json")
        before = {path.name: path.read_bytes() for path in self.folder.iterdir()}
        for flags in (SAVE, ["--output", "out.json"]):
            done = self.halpern(*STORM, *flags, "--steps", 5000, status=2, preexec_fn=with_small_disk)
            self.assertIn("cannot write", done.stderr)
            self.assertIn("5000 steps", done.stdout)
        self.assertEqual({path.name: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_checkpoints_of_format_1_still_open(self):
        game = self.write("game.csv", "3,-1\n-2,1\n")
        for name, flags in (("double", []), ("mpfr", ["--precision", 128])):
            shutil.copy(Path(__file__).parent / f"format-1-{name}.checkpoint", self.folder / "saved")
            words = ["solve", game, "--method", "storm", *flags, *SAVE]
            self.assertEqual(self.json(*words, "--time-limit", 0)["steps"], 1024)
            self.assertAlmostEqual(float(self.json(*words, "--steps", 100000)["x"][0]), 3 / 7, delta=0.03)


unittest.main()
