import json
import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture(scope="session")
def command():
    """The JSON that the command prints."""

    def run(*words):
        done = subprocess.run([os.environ["HALPERN"], *map(str, words), "--json"], capture_output=True, check=False)
        assert done.returncode in (0, 1), done.stderr
        return json.loads(done.stdout)

    return run
