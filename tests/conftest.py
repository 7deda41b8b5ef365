"""What all tests share: the real command, a small corpus of our own, and the shared data."""

import os
import random
import shutil
import subprocess
import sys
from multiprocessing import forkserver
from pathlib import Path

import pytest

from tests import forked

# The fixtures of the tests in a browser.
from tests.browsing import browser, new_page  # noqa: F401

ROOT = Path(__file__).resolve().parent.parent
COMMAND = [sys.executable, str(ROOT / "run.py")]
_PATIENCE_SECONDS = 300
# As the command does. Several BLAS threads in each worker would only wait for each other.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

VERBS = """walk talk jump play look call help open pull push climb clean cook count paint pick kick
lift wait want turn start laugh learn listen point pour roll shout visit work answer follow"""
NOUNS = """dog cat bird girl boy friend farmer teacher table window garden river basket apple cup
book door chair flower kitten rabbit wagon ladder pencil bottle spoon blanket doctor neighbour"""
ADJECTIVES = "quick slow quiet soft calm bright kind warm loud neat bold proud"
PATTERNS = [
    "the {noun} {verb}s the {other}",
    "the {noun}s {verb} {adjective}ly",
    "a {adjective} {noun} {verb}ed near the {other}s",
    "she is {verb}ing with the {noun}",
    "they {verb}ed and we {verb}",
    "can you {verb} the {adjective}er {noun}",
    "those {noun}s are {verb}ing",
]


def make_corpus(lines=1500, seed=0):
    """Toy English with regular -s, -ed, -ing, -ly and -er; one utterance a line."""
    choose = random.Random(seed).choice
    verbs, nouns, adjectives = VERBS.split(), NOUNS.split(), ADJECTIVES.split()
    return "".join(
        choose(PATTERNS).format(
            verb=choose(verbs),
            noun=choose(nouns),
            other=choose(nouns),
            adjective=choose(adjectives),
        )
        + "\n"
        for _ in range(lines)
    )


def run_command(*arguments, input="", status=0, env=None, **options):
    """Run the real command to its end. Bytes in give bytes out; `status=None` accepts any."""
    if env is None and not options and os.name == "posix":
        done = forked.run(list(map(str, arguments)), input, _PATIENCE_SECONDS)
    else:
        done = subprocess.run(
            [*COMMAND, *map(str, arguments)],
            input=input,
            capture_output=True,
            encoding="utf-8" if isinstance(input, str) else None,
            env={**os.environ, **(env or {})},
            timeout=_PATIENCE_SECONDS,
            **options,
        )
    assert "Traceback" not in str(done.stderr), done.stderr
    assert status is None or done.returncode == status, done.stderr
    return done


@pytest.fixture(scope="session", autouse=True)
def fork_server():
    """Started before any test leaves the checkout, from which it imports."""
    if os.name == "posix":
        forkserver.ensure_running()


@pytest.fixture(scope="session")
def command():
    """The command as a list, for `subprocess.Popen`."""
    return list(COMMAND)


@pytest.fixture(scope="session")
def cli():
    """`cli("show", "--state", folder, input="", status=0)` gives the finished process."""
    return run_command


@pytest.fixture(scope="session")
def corpus():
    return make_corpus()


@pytest.fixture(scope="session")
def corpus_file(corpus, tmp_path_factory):
    path = tmp_path_factory.mktemp("corpus") / "corpus.txt"
    path.write_text(corpus, "utf-8")
    return path


@pytest.fixture(scope="session")
def wide_corpus():
    """An invented language with enough words that its jobs go to workers."""
    choose = random.Random(1).choice
    stems = ["".join(choose("ptkmnsl") + choose("aiu") for _ in range(3)) for _ in range(320)]
    endings = ["", "ren", "dor", "ve"]
    return "".join(
        " ".join(choose(stems) + choose(endings) for _ in range(5)) + "\n" for _ in range(700)
    )


@pytest.fixture(scope="session")
def learned_state(corpus_file, tmp_path_factory):
    """A state folder learned from `corpus`. Copy it before you change it."""
    folder = tmp_path_factory.mktemp("learned") / "state"
    run_command("learn", corpus_file, "--state", folder)
    return folder


@pytest.fixture(scope="session")
def shared():
    """The folder of real corpora and tracks; the test is skipped without it."""
    folder = ROOT / os.environ.get("MORPH_LEARNER_DATA", "../shared")
    if not (folder / "tracks").is_dir():
        pytest.skip("no shared data; set MORPH_LEARNER_DATA")
    return folder.resolve()


@pytest.fixture(scope="session")
def grammar_of():
    """`grammar_of(folder)` is all that a state has learned, as plain data to compare."""
    from learner import load
    from learner.state.codec import pack

    def read(folder):
        stream = load(folder)
        model = stream.model.to_state()
        # They tell of the rounds, of which a run that nobody watches has fewer.
        del model["figures"]
        model["findings"] = sorted(model["findings"].items())
        return {key: pack(value) for key, value in model.items()} | {
            "totals": model["totals"],
            "counts": {
                word: stream.model.store.frequency(word) for word in stream.model.store.words
            },
        }

    return read


@pytest.fixture(scope="session")
def installed():
    """`installed("promtool")` is the program's path. Without it the test skips, but fails in CI."""

    def find(name):
        path = shutil.which(name)
        if path is None:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{name} is absent")
        return path

    return find
