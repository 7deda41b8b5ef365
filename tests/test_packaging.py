"""The project installs and runs outside its checkout. Builds use this environment's packages."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from tests import manual

ROOT = Path(__file__).parent.parent
SOURCE = ["learner", "plugins", "config", "pyproject.toml", "setup.py", "run.py", "MANIFEST.in"]
OFFLINE = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]


def run(*command, cwd, input=None, **env):
    clean = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=cwd, input=input, env=clean | env, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "checkout"
    folder.mkdir()
    for name in [*SOURCE, "README.md", "LICENSE"]:
        if (ROOT / name).is_dir():
            built = shutil.ignore_patterns("*.so", "__pycache__")
            shutil.copytree(ROOT / name, folder / name, ignore=built)
        else:
            shutil.copy2(ROOT / name, folder)
    # Cython keeps the C that it made when the project was installed, unless a kernel is newer.
    if (ROOT / "build/cython").is_dir():
        shutil.copytree(ROOT / "build/cython", folder / "build/cython")
    return folder


@pytest.fixture
def programs(tmp_path):
    """The `bin` of a new environment that borrows our dependencies, but not our install."""
    folder, borrowed = tmp_path / "venv", tmp_path / "borrowed"
    venv.create(folder, symlinks=True)
    borrowed.mkdir()
    for path in Path(sysconfig.get_path("purelib")).iterdir():
        if "learner" not in path.name:
            (borrowed / path.name).symlink_to(path)
    next(folder.glob("lib/*/site-packages")).joinpath("borrowed.pth").write_text(str(borrowed))
    return folder / "bin"


def learn_and_analyze(*program, cwd, text):
    state = ["--state", str(cwd / "state")]
    logs = run(*program, "learn", *state, cwd=cwd, input=text).stderr
    analysis = json.loads(run(*program, "analyze", *state, "dogs", cwd=cwd).stdout)
    assert analysis["morphs"] == ["dog", "s"]
    return logs


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
def test_a_plain_install_leaves_run_py_working_and_a_wheel_runs_the_tutorials_anywhere(
    checkout, programs, corpus, installed, tmp_path
):
    python = programs / "python"
    run(python, "-m", "pip", "install", *OFFLINE, ".", cwd=checkout, CFLAGS="-O0 -g0")
    assert "not compiled" not in learn_and_analyze(python, "run.py", cwd=checkout, text=corpus)

    run(python, "-m", "pip", "wheel", *OFFLINE, "-w", tmp_path, ".", cwd=checkout, CFLAGS="-O0 -g0")
    shutil.rmtree(checkout)
    (wheel,) = tmp_path.glob("*.whl")
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.split("/")[0] for name in names if "dist-info" not in name} == {"learner"}
    modules = {path.relative_to(ROOT).as_posix() for path in ROOT.glob("learner/**/*.py")}
    assert modules | {"learner/py.typed", "learner/profiles/paper.toml"} <= set(names)
    run(python, "-m", "pip", "install", *OFFLINE, "--force-reinstall", wheel, cwd=tmp_path)
    # The README's `make run`, with this environment in place of the one that it would install.
    make = installed("make"), "-f", ROOT / "Makefile", "VENV=venv", "-o", "venv/installed"
    logs = run(*make, "run", cwd=tmp_path).stderr
    assert "∅.ed.ing.s" in logs and "not compiled" not in logs

    for number, page in enumerate([ROOT / "README.md", *ROOT.glob("docs/tutorials/*.md")]):
        # Each version of Python has other help texts, and the pages show those of 3.11.
        is_as_shown = sys.version_info[:2] == (3, 11) or "pydoc" not in page.read_text("utf-8")
        manual.follow(page, tmp_path / f"reader-{number}", programs, compare=is_as_shown)


@pytest.mark.skipif(not shutil.which("git"), reason="no git")
def test_a_git_url_installs_with_no_c_compiler_and_says_so_once(
    checkout, programs, corpus, tmp_path
):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "All of it"]):
        run(*git, *step, cwd=checkout)
    url = f"git+{checkout.as_uri()}"
    run(programs / "python", "-m", "pip", "install", *OFFLINE, url, cwd=tmp_path, CC="false")
    shutil.rmtree(checkout)
    logs = learn_and_analyze(programs / "morph-learner", cwd=tmp_path, text=corpus)
    assert logs.count("not compiled") == 1
