"""Compressed and piped input, output to descriptors and links, and the variables of MPI launchers."""

import bz2
import gzip
import json
import lzma
import os
import resource
import subprocess
import unittest
from fractions import Fraction
from pathlib import Path

from harness import EXAMPLES, HALPERN, CommandTest

PACKERS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress}
GAME = EXAMPLES / "rock_paper_scissors.csv"
HAS_MPI = "HALPERN_MPI:BOOL=ON" in (Path(os.environ["HALPERN_BUILD"]) / "CMakeCache.txt").read_text()


class Compressed(CommandTest):
    def packed(self, data, name="file"):
        (self.folder / name).write_bytes(data)
        return name

    def test_members_are_joined_and_damage_is_named(self):
        for name, pack in PACKERS.items():
            with self.subTest(name):
                whole = pack(b"1,2\n") + pack(b"") + pack(b"3,4\n") + bytes(4)
                self.assertAlmostEqual(self.json("solve", self.packed(whole))["objective"], 3, 5)
                piped = self.json("solve", "-", input=whole.decode("latin-1"), encoding="latin-1")
                self.assertAlmostEqual(piped["objective"], 3, 5)
                self.refused(["solve", self.packed(whole[:-7])], f"file: the {name} data is cut short")
                self.refused(
                    ["solve", self.packed(whole + pack(b"5,6\n")[:10] + b"\xff" * 40)], f"{name} data is damaged"
                )
                self.refused(["solve", self.packed(pack(whole))], "compressed twice")

    def test_bytes_after_the_last_member_get_a_note(self):
        for name in ("gzip", "bzip2"):
            whole = PACKERS[name](b"1,2\n3,4\n")
            # The last two have one byte of the mark, and the very last has it at the end of a pipe's piece.
            fill = bytes(2**16 - len(whole) - 1)
            for padding, extra in (
                (b"", b"\n"),
                (b"", b"5,6\n" * 50_000),
                (b"", whole[:1] + b"!"),
                (fill, whole[:1] + b"!"),
            ):
                data = whole + padding + extra
                for file, options in (
                    (self.packed(data), {}),
                    ("-", {"input": data.decode("latin-1"), "encoding": "latin-1"}),
                ):
                    self.assertAlmostEqual(self.json("solve", file, **options)["objective"], 3, 5)
                    self.assertRegex(
                        self.notes, rf"^.*: ignored {len(extra)} bytes? after the end of the {name} data\n$"
                    )
            self.json("solve", self.packed(whole + bytes(100)))
            self.assertEqual(self.notes, "")
            self.refused(["solve", self.packed(whole + whole[:2])], "cut short")
        self.refused(["solve", self.packed(lzma.compress(b"1,2\n") + b"5,6\n" * 9)], "xz data is damaged")

    def test_the_suffix_does_not_hide_the_format(self):
        self.refused(["solve", self.packed(bz2.compress(b"1,2\n"), "a.lp.bz2")], "not a CPLEX LP file")
        self.refused(["solve", self.packed(lzma.compress(b"1,2\n"), "a.mps.xz")], "an MPS file")
        self.assertEqual(self.json("solve", self.packed(b"BZh9,b\n1,2\n"))["y_names"], ["BZh9", "b"])

    def test_a_huge_xz_dictionary_is_refused(self):
        data = bytearray(lzma.compress(b"1,2\n"))
        data[16] = 40  # the first block's header: 4 GiB
        data[20:24] = gzip.zlib.crc32(data[12:20]).to_bytes(4, "little")
        self.refused(["solve", self.packed(data)], "xz dictionary is over the limit")

    def test_a_large_stream_is_read_alike_with_and_without_a_temporary_file(self):
        rows = [f"é{i}," + ",".join([f"{i}.{'0' * 60}"] * 300) for i in range(300)]
        text = "\ufeff" + "\r\n".join(rows)

        def forbid_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

        for options in (
            {"env": {**os.environ, "TMPDIR": str(self.folder)}},
            {"env": {**os.environ, "TMPDIR": str(self.folder / "absent")}},
            {"preexec_fn": forbid_files},
        ):
            answer = self.json("solve", "-", input=text, encoding="utf-8", **options)
            self.assertAlmostEqual(answer["objective"], 299, 3)
            self.assertEqual(answer["x_names"], [f"é{i}" for i in range(300)])
        self.assertEqual(list(self.folder.iterdir()), [])
        self.refused(["solve", self.packed(gzip.compress(text.encode() + b"\r\nlast,1", 1))], "line 301")

    def test_a_pipe_of_some_megabytes_is_kept_for_more_bits(self):
        text = "0.3,-0.1\n" + ("# " + "x" * 1000 + "\n") * 3000 + "-0.2,0.1\n"
        answer = json.loads(
            self.halpern("solve", "-", "--tol", "1e-40", "--json", input=text).stdout, parse_float=Fraction
        )
        self.assertEqual(answer["status"], "converged")
        self.assertLess(abs(answer["x"][0] - Fraction(3, 7)), 1e-39)


class Output(CommandTest):
    def redirected(self, *words, before=""):
        with (self.folder / "out").open("w") as out:
            print(before, end="", file=out, flush=True)
            subprocess.run([HALPERN, "solve", GAME, *words], stdout=out, cwd=self.folder, check=True)
        text = (self.folder / "out").read_text()
        self.assertTrue(text.startswith(before))
        return text[len(before) :]

    def test_standard_output_by_any_name_holds_one_object(self):
        (self.folder / "link").symlink_to("/dev/stdout")
        for name in ("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "/dev/../dev/stdout", "link"):
            for flags in ((), ("--json",)):
                text = self.redirected("--output", name, *flags, before="kept\n")
                self.assertEqual(json.loads(text)["status"], "converged")
        self.assertEqual(json.loads(self.halpern("solve", GAME, "--output", "link").stdout)["status"], "converged")

    def test_another_file_on_standard_output_is_whole(self):
        text = self.redirected("--report", "/dev/stdout")
        self.assertTrue(text.lower().startswith("<!doctype html>") and text.rstrip().endswith("</html>"))

    def test_a_descriptor_that_is_closed_is_refused(self):
        self.refused(["solve", GAME, "--output", "/dev/fd/77"], "cannot write /dev/fd/77")

    def test_links_are_followed_to_a_file_that_is_not_there_yet(self):
        (self.folder / "results").mkdir()
        (self.folder / "first").symlink_to("results/second")
        (self.folder / "results/second").symlink_to("answer.json")
        self.refused(["solve", GAME, "--output", "first", "--trace", "results/answer.json"], "would overwrite")
        self.halpern("solve", GAME, "--output", "first")
        self.assertTrue((self.folder / "first").is_symlink() and (self.folder / "results/second").is_symlink())
        self.assertEqual(json.loads((self.folder / "results/answer.json").read_text())["status"], "converged")
        (self.folder / "loop").symlink_to("loop")
        (self.folder / "astray").symlink_to("absent/answer.json")
        self.refused(["solve", GAME, "--output", "loop"], "cannot write loop")
        self.refused(["solve", GAME, "--output", "astray"], "cannot write astray")


class Launchers(CommandTest):
    def test_only_work_that_can_be_shared_heeds_their_variables(self):
        replicas = ["solve", GAME, "--method", "storm", "--steps", 10, "--replicas", 2]
        for name in ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"):
            env = {**os.environ, name: "4", "PMIX_RANK": "0"}
            self.assertEqual(self.json("solve", GAME, env=env)["status"], "converged")
            self.halpern(*replicas, env={**env, name: "1"})
            if not HAS_MPI:
                self.refused(replicas, name, "no MPI", env=env)
        self.halpern(*replicas, env={**os.environ, "SLURM_NTASKS": "4", "SLURM_STEP_NUM_TASKS": "4"})


if __name__ == "__main__":
    unittest.main()
