"""The manual's commands run, print what it shows, and its links lead somewhere."""

import os
import re
import subprocess
import unittest

from harness import EXAMPLES, HALPERN, CommandTest
from manual import FENCED, PAGES, blocks, prose

# Installing and building have tests of their own, as have mpirun and Coq.
IN_COQ = ("halpern check ", "./run check ")
SET_UP = (*IN_COQ, "./check", "cmake ", "cpack ", "pip ", "sudo ", "auditwheel ", "HALPERN_MPI=", "mpirun ")
# A later flag overrides an earlier one.
SHORTENED = {
    "--steps 1e10": "--time-limit 0.2",
    "--problems 20000": "--problems 2 --steps 10 --claim norm-sum",
    "halpern compare": "--steps 200 --trials 2",
    "./run compare": "--steps 200 --trials 2",
    "halpern figure": "--steps 200 --tuning-steps 50 --trials 2",
}
# Digits that run into "..." are the start of a longer number, and must match as text.
NUMBER = re.compile(r"(-?\d+\.\d+(?:e[-+]?\d+)?)(?!\d|\.\.\.)")


def without_machine(text):
    return re.sub(r"in \S+ s$|avx512|avx2|scalar", "", text, flags=re.MULTILINE)


def pattern_of(shown):
    """A transcript with a group for each number. "..." stands for any text, or for any lines if it stands alone."""
    lines = []
    for line in shown.splitlines():
        texts = (".*".join(map(re.escape, text.split("..."))) for text in NUMBER.split(line)[::2])
        lines.append(r"(?:.*\n)*?" if line == "..." else NUMBER.pattern.join(texts) + r"\n")
    return "".join(lines)


class Manual(CommandTest):
    printed = {}

    def setUp(self):
        super().setUp()
        for name, target in (
            ("examples", EXAMPLES),
            ("halpern", HALPERN),
            ("run", HALPERN),
            ("superconduct_subset.csv", EXAMPLES / "regression.csv"),
        ):
            (self.folder / name).symlink_to(target)

    def shell(self, line, status):
        command = line.partition("  #")[0].strip()
        command += "".join(" " + flags for part, flags in SHORTENED.items() if part in command)
        same = command.replace("./run", "halpern")
        if same not in self.printed or "--output" in command:
            environment = os.environ | {"PATH": f"{self.folder}:{os.environ['PATH']}"}
            self.printed[same] = subprocess.run(
                ["bash", "-c", command], cwd=self.folder, env=environment, capture_output=True, text=True, timeout=300
            )
        done = self.printed[same]
        self.assertIn(done.returncode, status, f"{command}\n{done.stdout}{done.stderr}")
        return done.stdout

    def test_commands_run(self):
        lines = [line for page in PAGES for block in blocks(page, "sh") for line in block.splitlines()]
        self.assertGreater(len(lines), 20)
        for line in lines:
            if not line.startswith(SET_UP):
                with self.subTest(line):
                    self.shell(line, [1] if "refuted" in line else [0])

    def test_transcripts_are_what_is_printed(self):
        sessions = [block for page in PAGES for block in blocks(page, "console")]
        transcripts = [
            transcript for block in sessions for transcript in re.split(r"(?m)^(?=\$ )", block) if transcript
        ]
        self.assertGreater(len(transcripts), 2)
        for transcript in transcripts:
            line, _, shown = transcript.partition("\n")
            with self.subTest(line):
                printed = self.shell(line.removeprefix("$ "), [1] if "verdict: refuted" in shown else [0])
                match = re.fullmatch(pattern_of(without_machine(shown)), without_machine(printed))
                self.assertTrue(match, printed)
                # Vector code rounds differently on other processors.
                for value, stated in zip(match.groups(), NUMBER.findall(without_machine(shown)), strict=True):
                    self.assertAlmostEqual(float(value), float(stated), delta=2e-3 * abs(float(stated)), msg=printed)

    def test_problem_files_are_solved(self):
        texts = [block for page in PAGES for block in blocks(page, "toml")]
        self.assertTrue(texts)
        for text in texts:
            self.assertEqual(self.json("solve", self.write("problem.toml", text))["status"], "converged")

    def test_every_command_has_an_example_that_runs(self):
        names = re.findall(r"^  halpern (\w+(?: \w+)?)  ", self.halpern("--help").stdout, re.MULTILINE)
        self.assertEqual(len(names), 11)
        names.remove("check")
        self.halpern("solve", "examples/blotto.csv", "--output", "solution.json")
        for name in names:
            with self.subTest(name):
                example = re.search(r"Example:\n  (.*)", self.halpern(*name.split(), "--help").stdout)
                self.assertTrue(self.shell(example[1], [0, 1] if name.startswith("certify") else [0]))

    def test_no_example_escapes_the_tests(self):
        for page in PAGES:
            self.assertNotRegex(prose(page), r"(?m)^    (\$ )?(halpern|\./run) ", page)
            for language, _ in FENCED.findall(page.read_text()):
                self.assertIn(language, ("sh", "console", "toml", "python", "cpp", "cmake", "bibtex"), page)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose(page)):
                with self.subTest(f"{page.name}: {name}#{anchor}"):
                    target = page.parent / name if name else page
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"(?m)^#+ (.*)", prose(target))
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings])

    def test_the_readme_lists_every_page(self):
        readme, *pages = PAGES
        self.assertEqual([page.name for page in pages if f"](docs/{page.name})" not in prose(readme)], [])


unittest.main()
