"""What differs once the lexicon is large: saved tables, and lessons that spread later."""

import os
import pickle
import random
import shutil

import pytest

from learner import Learner, load, save
from learner.segment import teaching
from learner.state import tables_file
from learner.view.lexicon import Lexicon

UNSEEN = ["blickren", "zorbdor", "takamive"]


@pytest.fixture(scope="module")
def folder(wide_corpus, tmp_path_factory):
    learner, folder = Learner(), tmp_path_factory.mktemp("large") / "s"
    learner.learn_one(wide_corpus)
    learner.consolidate()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tables_file, "_FEWEST_WORDS", 0)
        save(learner, folder)
    return folder


def answers(folder, monkeypatch):
    """The analyses of unattested words, and whether the tables had to be built for them."""
    built, build = [], Lexicon.__init__
    with monkeypatch.context() as patch:
        patch.setattr(Lexicon, "__init__", lambda *own: built.append(len(own[1])) or build(*own))
        return load(folder).analyze_many(UNSEEN), any(built)


def test_saved_tables_give_the_answers_of_built_ones_and_bad_ones_are_passed_over(
    folder, tmp_path, monkeypatch
):
    expected, were_built = answers(folder, monkeypatch)
    assert not were_built
    path = shutil.copytree(folder, tmp_path / "s") / tables_file.NAME
    sound = path.read_bytes()
    flipped = bytearray(sound)
    flipped[random.Random(0).randrange(len(sound))] ^= 1
    for spoiled in (b"", sound[: len(sound) // 2], flipped, b"\1" + sound[1:]):
        path.write_bytes(spoiled)
        assert answers(path.parent, monkeypatch) == (expected, True)


def test_a_file_of_tables_runs_no_code(folder, tmp_path, monkeypatch):
    class Payload:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "ran"),)

    copy = shutil.copytree(folder, tmp_path / "s")
    learner = load(copy)
    learner.analyze(UNSEEN[0])
    (copy / tables_file.NAME).unlink()
    monkeypatch.setattr(tables_file, "_FEWEST_WORDS", 0)
    monkeypatch.setattr(tables_file, "encode", lambda stage: [b"", pickle.dumps(Payload())])
    tables_file.save_tables(copy, learner.model)
    assert (copy / tables_file.NAME).exists()
    assert answers(copy, monkeypatch)[1]
    assert not (tmp_path / "ran").exists()


def test_a_short_lesson_changes_its_relatives_at_once_and_the_rest_at_the_next_pass(
    folder, monkeypatch
):
    small, large = load(folder), load(folder)
    stem = next(word for word in small.words() if f"{word}ren" in small.words())
    small.teach(stem, [stem[:2], stem[2:]])
    monkeypatch.setattr(teaching, "_LARGE_LEXICON", 0)
    large.teach(stem, [stem[:2], stem[2:]])
    assert large.model.unspread
    assert large.analyze(stem).morphs == (stem[:2], stem[2:])
    assert large.analyze(f"{stem}ren").confidence == small.analyze(f"{stem}ren").confidence
    for learner in (small, large):
        learner.learn_one(stem)
        learner.consolidate()
    assert large.analyze_many(list(small.words())) == small.analyze_many(list(small.words()))
