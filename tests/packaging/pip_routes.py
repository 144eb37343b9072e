"""Usage: pip_routes.py [WHEEL_FOLDER]. Installs the package in each way, in a new environment, and tests it there.

`./check pip` calls this. It compiles everything again, and so is not among the tests that CI runs.
"""

import os
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from elsewhere import repository, run
from manual import ROOT

SMOKE = "import halpern; print(round(7 * halpern.solve([[3, -1], [-2, 1]]).objective, 4), halpern.__version__)"


def new_environment(folder):
    run(sys.executable, "-m", "venv", folder)
    return folder / "bin"


def check_installed(tools):
    value, version = run(tools / "python", "-I", "-c", SMOKE).split()
    assert value == "1.0", value
    assert run(tools / "halpern", "--version").split() == ["halpern", version]
    assert f"Version: {version}" in run(tools / "pip", "show", "halpern")
    assert "converged" in run(tools / "halpern", "solve", ROOT / "examples/blotto.csv")
    print(f"pip: installed from {tools.parent.name}", flush=True)


def main(scratch):
    # The three builds have the same files at the same relative paths, so ccache compiles them once.
    os.environ |= {
        "TMPDIR": str(scratch),
        "SKBUILD_BUILD_DIR": "build",
        "CMAKE_CXX_COMPILER_LAUNCHER": "ccache",
        "CCACHE_BASEDIR": str(scratch),
    }
    source = scratch / "source"
    url = repository(source)

    tools = new_environment(scratch / "a folder")
    run(tools / "pip", "install", ".", cwd=source)
    check_installed(tools)

    tools = new_environment(scratch / "a git URL")
    run(tools / "pip", "install", f"git+{url}")
    check_installed(tools)

    tools = new_environment(scratch / "a wheel")
    run(tools / "pip", "wheel", "--no-deps", "--wheel-dir", scratch, source)
    (wheel,) = scratch.glob("halpern-*.whl")
    if len(sys.argv) > 1:
        shutil.copy(wheel, sys.argv[1])
    names = {Path(name).name for name in zipfile.ZipFile(wheel).namelist()}
    assert {"py.typed", "_native.pyi", "LICENSE", "nanobind.copyright"} <= names, names
    run(tools / "pip", "install", wheel, "--requirement", ROOT / "scripts/requirements.txt")
    check_installed(tools)
    environment = os.environ | {"HALPERN": str(tools / "halpern"), "PYTHONPATH": str(source / "tests/support")}
    print(run(tools / "python", "-m", "pytest", "-q", "tests/python", cwd=source, env=environment))


with tempfile.TemporaryDirectory() as folder:
    main(Path(folder))
