"""What the tests of the built command share."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HALPERN = os.environ["HALPERN"]
SLOWDOWN = int(os.environ.get("HALPERN_SLOWDOWN", 1))  # under a sanitizer
ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
SHARED = ROOT.parent / "shared" / "data"


def skip_file(reason):
    print("skipped:", reason)
    sys.exit(77)


def without_times(value):
    if isinstance(value, dict):
        return {key: without_times(item) for key, item in value.items() if key != "seconds"}
    return value


def refuse_constant(name):
    raise AssertionError(f"the JSON holds {name}")


class CommandTest(unittest.TestCase):
    notes = ""  # the last run's standard error

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def halpern(self, *words, status=0, launcher=(), **options):
        command = [*launcher, HALPERN, *map(str, words)]
        done = subprocess.run(
            command, capture_output=True, text=True, timeout=300 * SLOWDOWN, cwd=self.folder, **options
        )
        self.notes = done.stderr
        self.assertIn(done.returncode, status if isinstance(status, tuple) else (status,), done.stdout + done.stderr)
        return done

    def json(self, *words, **options):
        return json.loads(self.halpern(*words, "--json", **options).stdout, parse_constant=refuse_constant)

    def refused(self, words, *causes, **options):
        done = self.halpern(*words, status=2, **options)
        self.assertEqual(done.stdout, "")
        for cause in causes:
            self.assertIn(cause, done.stderr)

    def start(self, *words, **options):
        options.setdefault("stdout", subprocess.PIPE)
        process = subprocess.Popen([HALPERN, *map(str, words)], text=True, cwd=self.folder, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process
