import re
import subprocess
import sys
from collections import Counter

import pytest

from learner.corpus import protection
from learner.corpus.marking import Marker
from learner.corpus.prose_only import ProseDecoder
from learner.corpus.sampling import Sampler
from learner.errors import InputError
from tests.corpus.fuzzing import CASES
from tests.corpus.reading import pushed


def last_two(words):
    return [[len(word) - 2] if len(word) > 3 else [] for word in words]


def chances(words):
    return [[0.0, 0.0, 0.25, *[0.0] * (len(word) - 5), 1.0, 0.0, 0.0] for word in words]


def test_addresses_and_the_glossary_stay_whole():
    glossary = [re.compile(source) for source in (r"<\w+>", "^New York", "x*")]
    text = "New York é <masked>dogs (https://x.org/dogs) ann@dogs.org\r\nNew York, New York"
    assert Marker(last_two, "|", glossary=glossary).mark(text) == (
        "New York é <masked>do|gs (https://x.org/dogs) ann@dogs.org\r\nNew York, New Yo|rk"
    )


def test_each_occurrence_is_drawn_anew_by_its_probability():
    drawn = Counter(Sampler(chances, 1, "|").mark("Walked " * 4000).split())
    assert set(drawn) == {"Walk|ed", "Wa|lk|ed"}
    assert drawn["Wa|lk|ed"] == pytest.approx(1000, abs=100)


def test_a_seed_gives_one_output_however_the_text_is_parted():
    lines = ["Cafe\u0301s walked, www.walked.org\r\n", "wal\u00adked " + "a" * 200 + "\n"] * 50
    sampler = Sampler(chances, 7, "|")
    marked = "".join(map(sampler.mark, lines))
    assert marked.replace("|", "") == "".join(lines) and marked.count("www.walked.org") == 50
    outputs = [Sampler(chances, seed, "|").mark("".join(lines)) for seed in (7, -7, None)]
    assert [output == marked for output in outputs] == [True, False, False]


def test_the_command_samples_and_takes_a_glossary(cli, learned_state, corpus):
    options = ("segment", "--state", learned_state, "--sample", "--glossary", "walked", "--seed")
    text = corpus[:20_000]
    first, again = (cli(*options, "3", input=text).stdout for _ in range(2))
    assert first == again != text == first.replace("@@ ", "")
    assert first.count("walked") == text.count("walked") > 0


@pytest.mark.parametrize(
    "options", [("--seed", "1"), ("--sample", "--stems"), ("--glossary", "(")], ids=str
)
def test_options_that_make_no_sense_are_refused(cli, learned_state, options):
    assert options[0] in cli("segment", "--state", learned_state, *options, status=2).stderr


def test_a_line_that_cannot_be_cut_is_given_back(learned_state):
    data = b"she\0 walked and\0 jumped\r\nwalked\ncaf\xe9 walked\n\0"
    code = "from learner.cli import main; main()"
    command = [sys.executable, "-c", code, "segment", "--state", learned_state]
    done = subprocess.run(command, input=data, capture_output=True, check=True)
    assert done.stdout == data.replace(b"\nwalked", b"\nwalk@@ ed")
    assert done.stderr.count(b"is left as it is") == 3


@pytest.mark.parametrize(
    "name", ["speech.eaf", "two-writing-systems.flextext", "toolbox.txt", "escaped.jsonl"]
)
def test_a_file_in_which_not_every_word_is_text_is_refused_before_any_output(name):
    decoder = ProseDecoder(name, None, print, live=False, allowed=())
    with pytest.raises(InputError, match="--format"):
        next(pushed(decoder, (CASES / name).read_bytes()))


def test_a_named_format_gives_only_the_words_that_learn_takes(cli, learned_state):
    text = "\\ref 1\n\\tx she walked\n\\ft elle marchait\n"
    assert "Toolbox" in cli("segment", "--state", learned_state, input=text, status=1).stderr
    done = cli("segment", "--state", learned_state, "--format", "toolbox", input=text)
    assert done.stdout == "she walk@@ ed\n"


def test_text_that_holds_the_marker_gets_a_warning(cli, learned_state):
    done = cli("segment", CASES / "laughter.txt", "--state", learned_state)
    assert "already holds the marker" in done.stderr


def test_a_glossary_that_would_take_for_ever_is_stopped(monkeypatch):
    monkeypatch.setattr(protection, "_SECONDS_A_LINE", 0.05)
    assert not protection.TimedPattern("(a+)+$").finditer("a" * 40 + "!")
    with pytest.raises(InputError, match="--glossary"):
        protection.TimedPattern("(a|aa)+$").finditer("a" * 80 + "!")
