import os
import threading
from collections import Counter
from pathlib import Path

import pytest

from learner.corpus.reader import ReadOptions, find_sources, is_live, read_batches
from learner.errors import InputError
from tests.corpus.reading import Result, read, zipped


def read_all(path, **options):
    result = Result()
    for source in find_sources([path]):
        result.add(read_batches(source, ReadOptions(**options), result.notices.append))
    return result


def test_a_folder_gives_its_text_files_in_a_fixed_order(tmp_path):
    for name in ("b.txt", "a/z.txt", "a.txt", "README.md", ".hidden", ".git/config"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("words")
    (tmp_path / "sound.wav").write_bytes(bytes(50))
    (tmp_path / "a" / "loop").symlink_to(tmp_path)
    notices = []
    found = find_sources([tmp_path], notices.append)
    assert [str(path.relative_to(tmp_path)) for path in found] == ["a/z.txt", "a.txt", "b.txt"]
    assert [notice.reason for notice in notices] == ["skipped_file"] * 2


def test_every_problem_is_named_before_anything_is_read(tmp_path):
    (tmp_path / "good.txt").write_text("words")
    (tmp_path / "paper.txt").write_text("%PDF-1.4")
    (tmp_path / "empty").mkdir()
    names = ("good.txt", "lost.txt", "paper.txt", "empty")
    with pytest.raises(InputError, match=r"lost.txt: No such.*paper.txt is a PDF.*empty holds no"):
        find_sources([tmp_path / name for name in names])


def test_no_path_or_a_dash_is_standard_input():
    assert find_sources([]) == find_sources(["-"]) == [Path("-")]
    assert is_live(Path("-"))


def test_a_named_pipe_is_a_live_source(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    writer = threading.Thread(target=pipe.write_bytes, args=[b"one\n\xff\ntwo\n"], daemon=True)
    writer.start()
    result = read_all(pipe)
    assert (result.words, result.reasons) == (["one", "two"], ["undecodable"])


@pytest.mark.parametrize(
    ("name", "at_least"),
    [
        ("brown-ck01-ck09.txt", 18_000),
        ("brown.tagged.gz", 1_000_000),
        ("childes-db-bliss.csv", 10_000),
        ("ud-childes-violet.conllu", 1000),
        ("chat/peter-ud", 20_000),
        ("chat/spanish-ornat", 6000),
        ("chat/turkish-aksu", 13_000),
        ("chat/testchat-good", 2000),
    ],
)
def test_every_shared_corpus_is_read_without_its_markup(shared, name, at_least):
    result = read_all(shared / "corpora" / name)
    assert len(result.words) >= at_least
    assert set(result.reasons) <= {"choice", "no_words"}
    assert not {"xxx", "utf", "nsubj", "vbd", "clinician"} & set(result.words)


def test_speech_to_peter_gives_the_words_of_the_peter_track(shared):
    heard = Counter(read_all(shared / "corpora/chat/peter", speakers=("-Target_Child",)).words)
    track = Counter(read_all(shared / "tracks/peter/input.txt.gz").words)
    assert (heard - track).total() + (track - heard).total() < 0.005 * track.total()


def lay_out(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("words\n")


def test_a_state_folder_is_never_a_corpus(tmp_path):
    state = ("old/snapshot-00000002.msgpack", "old/unreadable.txt", "old/lock")
    lay_out(tmp_path / "corpus", "a.txt", "own/unreadable.txt", *state)
    corpus = tmp_path / "corpus"
    (corpus / "link").symlink_to(corpus / "old")
    (corpus / "b.txt").symlink_to(corpus / "old/unreadable.txt")
    assert find_sources([corpus], state=corpus / "own") == [corpus / "a.txt"]
    for name in ("old", "old/unreadable.txt", "link"):
        with pytest.raises(InputError, match="state folder"):
            find_sources([corpus / name])
    assert read(zipped(dict.fromkeys(["a.txt", *state], "words"))).words == ["words"]


@pytest.mark.parametrize(
    ("taken", "others"),
    [
        ("nld_news_10K-sentences.txt", "nld_news_10K-words.txt nld_news_10K-import.sql"),
        ("x-words.txt", "x-co_n.txt x-co_s.txt x-inv_w.txt"),
        ("my-sentences.txt my-words.txt", ""),
        ("examples.csv forms.csv", "cldf-metadata.json languages.csv sources.bib"),
        ("story.eaf", "story.pfsx story.eaf.001 Text.typ"),
    ],
)
def test_the_files_that_only_go_with_a_corpus_are_passed_over(tmp_path, taken, others):
    lay_out(tmp_path, *taken.split(), *others.split())
    assert [path.name for path in find_sources([tmp_path])] == taken.split()
    result = read(zipped(dict.fromkeys(f"{taken} {others}".split(), "word,n\na,1\n")))
    assert len(result.words) == len(taken.split())
