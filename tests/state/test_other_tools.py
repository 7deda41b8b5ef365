"""What we write, read by the real programs that it is written for."""

import csv
import io
import json
import re
import subprocess
import sys
from collections import Counter

import morfessor
import pytest
import tokenizers
from hypothesis import example, given, settings
from hypothesis import strategies as st
from subword_nmt.apply_bpe import BPE
from subword_nmt.get_vocab import get_vocab

from learner.state.exports.csv import spreadsheet


@pytest.fixture(scope="module")
def export(cli, learned_state):
    return lambda name, state=learned_state: (
        cli("export", "--state", state, "--format", name).stdout
    )


def morphs_by_word(segments):
    return {w: morphs.split() for w, morphs in (line.split("\t") for line in segments.splitlines())}


@pytest.fixture(scope="module")
def morphs(export):
    return morphs_by_word(export("segments"))


def load_tokenizer(text):
    tokenizer = tokenizers.Tokenizer.from_str(text)
    # From version 1, only a compiled tokenizer encodes.
    return tokenizer.compile() if hasattr(tokenizer, "compile") else tokenizer


def pieces(tokenizer, text):
    return [tokenizer.id_to_token(int(number)) for number in tokenizer.encode(text).ids]


@pytest.fixture(scope="module")
def tokenizer(export):
    return load_tokenizer(export("tokenizer"))


def test_morfessor_loads_the_model_and_cuts_new_words_with_it(export, morphs, corpus, tmp_path):
    path = tmp_path / "model.txt"
    path.write_text(export("morfessor"), "utf-8")
    entries = list(morfessor.MorfessorIO("utf-8").read_segmentation_file(str(path)))
    assert {word: list(parts) for _, word, parts in entries} == morphs
    assert {word: count for count, word, _ in entries} == Counter(corpus.split())
    model = morfessor.BaselineModel()
    model.load_segmentations(entries)
    assert model.segment("walked") == ["walk", "ed"]
    assert model.viterbi_segment("gardening")[0] == ["garden", "ing"]


def test_morphoeval_scores_the_segments(export, tmp_path):
    (tmp_path / "ours").write_text(export("segments"), "utf-8")
    (tmp_path / "gold").write_text("walked\twalk ed\nwindows\twind ow s\n")
    command = [sys.executable, "-m", "morphoeval", "-m", "bpr", "gold", "ours"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    scores = dict(re.findall(r"(precision|recall): ([\d.]+)", done.stdout))
    assert scores == {"precision": "1.0", "recall": "0.75"}


def test_segment_writes_what_subword_nmt_writes_for_the_same_cuts(cli, learned_state):
    text = "dogs walked\n\n  walked dog \n"
    merges = "d o\ndo g\ndo g</w>\nw a\nwa l\nwal k\ne d</w>\n"
    theirs = BPE(io.StringIO(f"#version: 0.2\n{merges}"))
    ours = cli("segment", "--state", learned_state, input=text).stdout
    assert ours == "".join(map(theirs.process_line, text.splitlines(keepends=True)))
    vocabulary = io.StringIO()
    get_vocab(io.StringIO(ours), vocabulary)
    assert "walk@@ 2\n" in vocabulary.getvalue()


def test_the_recipe_of_subword_nmt_undoes_segment(cli, learned_state):
    text = "The Farmers walked,  (quickly)!\tDogs’ cups\n"
    ours = cli("segment", "--state", learned_state, input=text).stdout
    assert ours != text
    assert re.sub(r"(?m)(@@ )|(@@ ?$)", "", ours) == text


def test_the_tokenizer_cuts_at_morphs_whatever_the_capitals_and_punctuation(tokenizer):
    expected = ["Dog", "s", " walk", "ed", ",", " ", "(", "jump", "ing", ")", " Cat", "s"]
    assert pieces(tokenizer, "Dogs walked, (jumping) Cats") == expected


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(text=st.text() | st.text("walked <>0x41'’ \n"))
@example(text="  <0x41> <unk> ▁dogs Ġ 😀\r\n\0 Ünï 漢字 e\u0301 क्या\t ")
def test_the_tokenizer_gives_any_text_back(tokenizer, text):
    assert tokenizer.decode(tokenizer.encode(text).ids) == text


def test_the_tokenizer_falls_back_to_bytes(tokenizer):
    assert pieces(tokenizer, "ß") == ["<0xC3>", "<0x9F>"]


def test_the_tokenizer_knows_turkish_capitals_and_curly_apostrophes(cli, export, tmp_path):
    cli("learn", "--language", "tr", "--state", tmp_path, input="iz ıs o'n\n")
    tokenizer = load_tokenizer(export("tokenizer", tmp_path))
    assert pieces(tokenizer, "İz Is") == ["İz", " Is"]
    assert "".join(pieces(tokenizer, "o’n")) == "o’n"


def test_the_tokenizer_cuts_nine_in_ten_of_peters_words_as_we_do(cli, export, shared, tmp_path):
    cli("learn", shared / "tracks/peter/input.txt.gz", "--state", tmp_path)
    tokenizer = load_tokenizer(export("tokenizer", tmp_path))
    ours = morphs_by_word(export("segments", tmp_path))
    for space in ("", " "):
        same = sum(pieces(tokenizer, space + w) == [space + m[0], *m[1:]] for w, m in ours.items())
        assert same >= 0.9 * len(ours) > 2500


def test_an_empty_grammar_exports_too(cli, export, tmp_path):
    cli("learn", "--state", tmp_path)
    assert export("morfessor", tmp_path) == ""
    assert len(export("csv", tmp_path).splitlines()) == 1
    tokenizer = load_tokenizer(export("tokenizer", tmp_path))
    assert tokenizer.decode(tokenizer.encode("žena").ids) == "žena"


def test_the_csv_holds_the_lexicon_and_declares_its_encoding(export):
    text = export("csv")
    assert text.startswith("\ufeffrank,word,count,morphs,")
    rows = list(csv.DictReader(io.StringIO(text)))
    lexicon = json.loads(export("json"))["lexicon"]
    assert [(r["word"], int(r["count"]), r["morphs"].split(), r["signature"]) for r in rows] == [
        (e["word"], e["count"], e["morphs"], e["signature"]) for e in lexicon
    ]


@pytest.mark.parametrize("text", ["=1+1", "+a", "-ing", "@SUM(1)", "\t=1", "\r=1"])
def test_no_csv_cell_starts_a_formula(text):
    rows = [{"text": text, "parts": (text, 'a,"b'), "number": -1}]
    table = io.StringIO("".join(spreadsheet(list(rows[0]), rows)), newline="")
    assert list(csv.reader(table))[1] == ["1", f"'{text}", f"'{text} a,\"b", "-1"]
