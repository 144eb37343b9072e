"""A result says how to repeat it, and a file's name does not hide its format."""

import gzip
import hashlib
import json
import unittest

from harness import EXAMPLES, CommandTest, without_times

BLOTTO = EXAMPLES / "blotto.csv"


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def words_of(result):
    words = result["command"].split()
    for name, value in result["options"].items():
        for given in value if isinstance(value, list) else [value]:
            words += [name if given is True else f"{name}={given}" if name.startswith("--") else given]
    return words


class Record(CommandTest):
    def test_each_command_is_repeated_from_its_result(self):
        self.halpern("solve", BLOTTO, "--output", "solution.json")
        for words in (
            ["solve", BLOTTO, *"--row-minimizes --method storm --steps 1e3 --noise 1/3 --seed 7 --threads 1".split()],
            ["solve", EXAMPLES / "regression.csv", *"--as robust-ls --target 2 --x-radius inf --tol 1e-8".split()],
            ["solve", BLOTTO, "--start", "solution.json", "--precision", 100],
            ["verify", BLOTTO, "solution.json", "--L", 0.1],
            ["compare", BLOTTO, *"--steps 50 --trials 2 --replicas 2 --method sgda --method rg,rain".split()],
            ["learn", BLOTTO, "--steps", 20, "--replicas", 2],
            ["certify", "facts", "--method", "storm"],
        ):
            with self.subTest(words[0]):
                result = self.json(*words)
                self.assertEqual(f"halpern {result['version']}\n", self.halpern("--version").stdout)
                self.assertEqual(without_times(self.json(*words_of(result))), without_times(result))
                files = [name for name in map(str, words) if name.endswith((".csv", ".json"))]
                self.assertEqual(result["inputs"], [{"name": n, "sha256": sha256(self.folder / n)} for n in files])

    def test_the_hash_is_that_of_the_stored_bytes(self):
        sizes = [*range(50, 70), 119, 120, 128, 2**16, 2**16 + 1, 2**25 + 3]
        for data in [b"1,2\r\n".ljust(size) for size in sizes] + [gzip.compress(b"1,2\n")]:
            path = self.folder / "game"
            path.write_bytes(data)
            self.assertEqual(self.json("solve", "game")["inputs"], [{"name": "game", "sha256": sha256(path)}])
            piped = self.json("solve", "-", input=data.decode("latin-1"), encoding="latin-1")
            self.assertEqual(piped["inputs"], [{"name": "-", "sha256": sha256(path)}])

    def test_a_file_that_another_names_is_hashed_once(self):
        files = [self.write("game.toml", 'kind = "game"\nmatrix = "a.csv"\n'), self.write("a.csv", "3,-1\n-2,1\n")]
        self.halpern("solve", "game.toml", "--tol", "1e-40", "--output", "out.json")  # it is read again with more bits
        inputs = json.loads((self.folder / "out.json").read_text())["inputs"]
        self.assertEqual(inputs, [{"name": path.name, "sha256": sha256(path)} for path in files])


class Names(CommandTest):
    def test_a_name_of_another_format_is_warned_of(self):
        for flag, name, written in (
            ("--output", "x.csv", "JSON"),
            ("--output", "x.json.gz", "JSON"),
            ("--report", "x.PDF", "HTML"),
            ("--trace", "x.json", "CSV"),
            ("--checkpoint", "x.npz", "halpern's own format"),
        ):
            self.halpern("solve", BLOTTO, flag, name)
            self.assertIn(f"warning: {flag} writes {written} only, so {name} will not be", self.notes)
            self.assertTrue((self.folder / name).exists())

    def test_other_names_are_not(self):
        for name in ("x.JSON", "x", "run.1", "tol_0.5_seed", "x.out", ".hidden", "/dev/stdout"):
            self.halpern("solve", BLOTTO, "--output", name, "--report", "x.htm", "--trace", "x.csv")
            self.assertEqual(self.notes, "")


class Slopes(CommandTest):
    def test_a_method_with_a_horizon_has_none(self):
        flags = "--steps 400 --trials 2 --replicas 2 --method rain,rg-horizon,rg --output out.json".split()
        rows = self.halpern("compare", BLOTTO, *flags).stdout.splitlines()
        methods = json.loads((self.folder / "out.json").read_text())["methods"]
        self.assertEqual([method["slope"] is None for method in methods], [True, True, False])
        header = next(row for row in rows if row.startswith("rank"))
        cells = [
            row[header.index("slope") : header.index("parameters")].strip()
            for row in rows[rows.index(header) + 1 :][:3]
        ]
        self.assertEqual(sorted(cells), ["", "", f"{methods[2]['slope']:.2f}"])
        for method, has_slope in (("rain", False), ("rg", True)):
            self.halpern("solve", BLOTTO, "--method", method, "--steps", 400, "--report", "page.html")
            check = self.assertRegex if has_slope else self.assertNotRegex
            check((self.folder / "page.html").read_text(), r"slope -?\d")


unittest.main()
