"""`export --format tokenizer` with a size and special tokens."""

import json

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from learner import Learner, load
from learner.errors import SettingsError
from learner.state.exports import export
from tests.state.test_other_tools import load_tokenizer, pieces

SPECIALS = ["<s>", "[PAD]", "[UNK]"]


def exported(learner, size, specials=SPECIALS):
    return "".join(export(learner, "tokenizer", vocab_size=size, special_tokens=specials))


@pytest.fixture(scope="module")
def learner(learned_state):
    return load(learned_state)


@pytest.fixture(scope="module")
def tokenizer(learner):
    return load_tokenizer(exported(learner, 500))


@pytest.mark.parametrize("size", [260, 280, 340, 900])
def test_it_has_exactly_as_many_distinct_entries_as_asked_for(learner, size):
    text = exported(learner, size)
    entries = [piece for piece, _ in json.loads(text)["model"]["vocab"]]
    assert len(entries) == len(set(entries)) <= size and entries[:3] == SPECIALS
    assert len(entries) == size or size < 300
    own = load_tokenizer(text)
    assert own.decode(own.encode("Dogs walked, žena").ids) == "Dogs walked, žena"


def test_it_cuts_at_morphs_and_finds_the_affixes_of_unattested_words(tokenizer):
    assert pieces(tokenizer, "farmers walked") == [" farmer", "s", " walk", "ed"]
    assert pieces(tokenizer, "gardening")[-1] == pieces(tokenizer, "blicking")[-1] == "ing"


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(text=st.text() | st.text("walked <>0x41'’ \n"))
@example(text="  <0x41> <unk> ▁dogs Ġ 😀\r\n\0 Ünï 漢字 ")
def test_it_gives_any_text_back(tokenizer, text):
    assert tokenizer.decode(tokenizer.encode(text).ids) == text


def test_a_size_without_room_is_refused_and_an_empty_state_is_not():
    with pytest.raises(SettingsError, match="must be over 259"):
        exported(Learner(), 259)
    assert pieces(load_tokenizer(exported(Learner(), 300)), "ž")[-1] == "<0xBE>"


def test_transformers_loads_it_and_pads_a_batch(cli, learned_state, tmp_path):
    from transformers import PreTrainedTokenizerFast

    options = "--format", "tokenizer", "--vocab-size", 500, "--special-tokens", "<s>,<pad>"
    path = tmp_path / "tokenizer.json"
    path.write_text(cli("export", "--state", learned_state, *options).stdout, "utf-8")
    loaded = PreTrainedTokenizerFast(tokenizer_file=str(path))
    texts = ["dogs", "The farmers walked home."]
    short, long = loaded(texts, padding=True)["input_ids"]
    assert (len(loaded), len(short), short[-1]) == (500, len(long), 1)
    assert loaded.batch_decode([short, long], skip_special_tokens=True) == texts
