"""A project takes halpern in from a git URL, and gets the library alone."""

import tempfile
import unittest
from pathlib import Path

from elsewhere import repository, run
from manual import ROOT


class Fetched(unittest.TestCase):
    def test_the_example_project_builds_without_tests_or_proofs(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        build = folder / "build"
        absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("Catch2", "rapidcheck", "MPI", "Python")]
        # This build type has no flags, and so is the quickest to compile.
        options = ["-GNinja", "-DCMAKE_BUILD_TYPE=None", f"-DHALPERN_GIT_URL={repository(folder / 'halpern')}"]
        run("cmake", "-S", ROOT / "examples/project", "-B", build, *options, *absent)
        run("cmake", "--build", build, "--parallel", 2)
        self.assertEqual(run(build / "solve_game").split(), ["0.1429", "0." + "142857" * 5])

        self.assertEqual([file.name for file in build.rglob("*.a")], ["libhalpern.a"])
        self.assertNotRegex(run("ninja", "-C", build, "-t", "targets", "all"), r"\btest_\w+:|\.vo\b")
        run("cmake", "--install", build, "--prefix", folder / "prefix")
        self.assertFalse((folder / "prefix").exists())


unittest.main()
