"""A file that has been edited adds only what is new."""

import shutil
from collections import Counter
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from learner.corpus.batch import Batch
from learner.daemon.intake.fingerprints import Fingerprinter
from learner.state import lineages
from tests.corpus.samples import eaf
from tests.daemon.test_resuming import learn, zipped  # noqa: F401

LINES = [f"{a}a{b}i walked to {b}o{a}u" for a, b in product("ptkmnslr", repeat=2)][:60]


@pytest.fixture
def edit(learn, tmp_path):  # noqa: F811
    def run(lines, name="f.txt", pack=bytes):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(pack("".join(f"{line}\n" for line in lines).encode()))
        return learn(tmp_path / name)

    return run


def counted(*lines):
    return Counter(" ".join(lines).split())


def test_a_file_that_grows_shrinks_and_grows_again_gives_each_line_once(edit):
    for size in (20, 58, 57):
        counts, logs = edit(LINES[:size])
    assert counts == counted(*LINES[:58]) and "has grown" not in logs
    assert edit(LINES)[0] == counted(*LINES)


@pytest.mark.parametrize("pack", [bytes, zipped])
@pytest.mark.parametrize("at", [0, 49, 59])
def test_an_edited_line_is_all_that_is_added_and_undoing_it_adds_nothing(edit, at, pack):
    edit(LINES[:20], pack=pack)
    edit(LINES, pack=pack)
    counts, logs = edit([*LINES[:at], "she sang", *LINES[at + 1 :]], pack=pack)
    assert counts == counted(*LINES, "she sang") and "the 1 that are new or changed" in logs
    assert edit([*LINES, "more"], pack=pack)[0] == counted(*LINES, "she sang", "more")


def test_lines_that_move_add_nothing_and_one_that_is_repeated_counts_again(edit):
    edit(LINES)
    assert edit([LINES[7], *reversed(LINES)])[0] == counted(*LINES, LINES[7])


def test_an_annotation_of_an_elan_files_first_speaker_is_all_that_is_added(edit):
    for first in (LINES[:3], ["she sang", *LINES[:3]]):
        counts, _ = edit([eaf({"TIER_ID='tx@A'": first, "TIER_ID='tx@B'": LINES[3:6]})], "a.eaf")
    assert counts == counted(*LINES[:6], "she sang")


def test_a_word_list_adds_its_new_words_and_what_its_counts_have_gained(edit):
    edit(["3 cat", "4 dog", "9 bird", "2 ice-cream"])
    counts, _ = edit(["7 ant", "5 cat", "4 dog", "9 bird", "2 ice-cream"])
    assert counts == {"ant": 7, "cat": 5, "dog": 4, "bird": 9, "ice": 2, "cream": 2}


def test_another_text_in_the_same_place_is_learned_whole(edit):
    edit(["yes", *LINES[:30]])
    counts, logs = edit([*LINES[30:], "yes"])
    assert counts == counted(*LINES, "yes", "yes") and "learned anew" in logs


def test_a_file_is_followed_when_it_is_moved_or_copied(edit, tmp_path):
    edit(LINES, "old/f.txt")
    shutil.rmtree(tmp_path / "old")
    edit(["first", *LINES], "new/f.txt")
    edit(["first", *LINES], "copy.txt")
    assert edit(["second", *LINES], "copy.txt")[0] == counted(*LINES, "first", "second")


def test_a_second_file_that_repeats_most_of_another_gets_a_warning(edit):
    edit(LINES)
    assert "repeats 236 words of" in edit([*LINES[:-1], "she sang"], "other.txt")[1]


def test_an_edit_that_was_lost_with_the_journal_is_named_and_learned_again(edit, tmp_path):
    edit(LINES)
    edit(["she sang", *LINES])
    max(tmp_path.glob("s/snapshot-*")).unlink()
    journal = max(tmp_path.glob("s/journal-*"))
    journal.write_bytes(journal.read_bytes().replace(b"sang", b"song"))
    counts, logs = edit(["she sang", *LINES])
    assert counts == counted(*LINES, "she sang") and "f.txt are lost" in logs


def test_a_text_that_had_to_make_room_is_learned_anew_with_a_warning(edit, monkeypatch):
    monkeypatch.setattr(lineages, "_MAX_BYTES", 50 * lineages.ROW.itemsize)
    edit(LINES[:10])
    edit(LINES[:30])
    edit(LINES[30:], "other.txt")
    assert "learned anew from utterance 11 on" in edit(LINES[:29])[1]


@given(st.lists(st.lists(st.sampled_from(["a", "ŋa", "b"]), max_size=4)), st.integers(1, 5))
def test_fingerprints_tell_utterances_apart_however_the_batches_are_cut(utterances, size):
    whole, in_pieces, batch = Fingerprinter(), Fingerprinter(), Batch.of(utterances)
    batch.counts = [len(utterance) for utterance in utterances for _ in utterance]
    whole.add(batch)
    while batch:
        piece, batch = batch.split(min(size, len(batch.words)))
        in_pieces.add(piece)
    assert in_pieces.rows() == whole.rows()
    distinct = {whole.rows(n, n + 1) for n in range(len(utterances))}
    assert len(distinct) == len(set(map(tuple, utterances)))
