"""Damaged, foreign and newer files."""

import shutil
from copy import deepcopy
from zlib import crc32

import msgpack
import numpy as np
import pytest

from learner import Learner, load, save
from learner.corpus.batch import Batch
from learner.errors import StateError
from learner.state import writer as writer_module
from learner.state.codec import pack, pack_table, unpack, unpack_table
from learner.state.journal import Journal, Record, read_records
from learner.state.snapshot import FORMAT_VERSION
from learner.state.writer import Writer


@pytest.fixture
def state(learned_state, tmp_path):
    return shutil.copytree(learned_state, tmp_path / "s")


def snapshots(folder):
    return sorted(folder.glob("snapshot-*.msgpack"))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != "lock"}


@pytest.mark.parametrize(
    "array",
    [
        np.arange(6, dtype=np.float32).reshape(2, 3).T,
        np.array([True, False]),
        np.empty((0, 4), np.int16),
        np.array([1, 2], ">i4"),
        np.array(7),
        np.arange(30_003, dtype=">i2").reshape(3, -1).T,
    ],
)
def test_an_array_keeps_its_shape_and_cells(array):
    table = memoryview(bytearray(b"".join(pack_table({"a": [array]}, 0))))
    for back in (unpack(pack(array)), unpack_table(table)["a"][0]):
        assert back.flags.behaved
        assert (back.shape, back.dtype.name) == (array.shape, array.dtype.name)
        assert (back == array).all()


def test_objects_are_neither_stored_nor_loaded():
    with pytest.raises(TypeError):
        pack(np.array([print]))
    with pytest.raises(LookupError):
        unpack(pack(np.zeros(1, np.int64)).replace(b"<i8 ", b"|O  "))


def test_a_snapshot_is_one_msgpack_array(state):
    name, version, content, _ = msgpack.unpackb(snapshots(state)[-1].read_bytes())
    assert (name, version) == ("morph-learner snapshot", FORMAT_VERSION)
    assert content["settings"]["profile"] == "default"


def test_a_learner_saved_in_mid_stream_goes_on_as_if_it_never_was(corpus, grammar_of, tmp_path):
    lines, unbroken, first = corpus.splitlines(), Learner(), Learner()
    unbroken.learn_many(lines[:200])
    save(unbroken, tmp_path / "unbroken")
    first.learn_many(lines[:37])
    save(first, tmp_path / "s")
    second = load(tmp_path / "s")
    second.learn_many(lines[37:200])
    save(second, tmp_path / "s")
    assert grammar_of(tmp_path / "s") == grammar_of(tmp_path / "unbroken")


def test_the_library_and_the_command_learn_the_same(corpus, learned_state, grammar_of, tmp_path):
    learner = Learner()
    learner.learn_many(corpus.splitlines())
    learner.consolidate()
    save(learner, tmp_path / "s")
    assert grammar_of(tmp_path / "s") == grammar_of(learned_state)


def test_a_state_saved_by_the_library_still_knows_its_files(state, corpus_file, cli):
    save(deepcopy(load(state)), state)
    assert "already learned" in cli("learn", corpus_file, "--state", state).stderr


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:900] + bytes([data[900] ^ 1]) + data[901:],
        lambda data: bytes(len(data)),
    ],
)
def test_a_damaged_snapshot_falls_back_to_the_one_before_and_its_journal(damage, state, grammar_of):
    whole, newest = grammar_of(state), snapshots(state)[-1]
    newest.write_bytes(damage(newest.read_bytes()))
    with pytest.warns(UserWarning, match=f"{newest.name} cannot be used.*falling back"):
        assert grammar_of(state) == whole


def test_learning_mends_a_damaged_folder_and_sets_the_bad_file_aside(state, cli, grammar_of):
    whole, newest = grammar_of(state), snapshots(state)[-1]
    newest.write_bytes(b"rubbish")
    assert "falling back" in cli("learn", "--state", state).stderr
    assert newest.with_suffix(".msgpack.damaged").read_bytes() == b"rubbish"
    assert cli("show", "--state", state).stderr == ""
    assert grammar_of(state) == whole


def spoil_newest(folder):
    snapshots(folder)[-1].write_bytes(b"rubbish")


def test_what_the_library_saved_outlasts_a_damaged_snapshot(state, grammar_of):
    learner = load(state)
    learner.learn_one("zorbs zorbed")
    save(learner, state)
    whole = grammar_of(state)
    spoil_newest(state)
    with pytest.warns(UserWarning, match="falling back"):
        assert grammar_of(state) == whole


def test_new_settings_outlast_a_damaged_snapshot(state, cli):
    caps = ["--set", "tape_tokens=5000", "--set", "max_words=200"]
    said = cli("learn", "--state", state, *caps, input="zorbs\n").stderr
    assert "max_words=200 is below" in said
    assert "tape_tokens=5000 drops" in said
    spoil_newest(state)
    with pytest.warns(UserWarning, match="falling back"):
        assert load(state).settings.tape_tokens == 5000


@pytest.mark.parametrize("bit", range(8))
def test_a_flipped_bit_in_the_version_is_damage(bit, state, grammar_of):
    whole, newest = grammar_of(state), snapshots(state)[-1]
    data = bytearray(newest.read_bytes())
    data[data.index(b"snapshot") + 8] ^= 1 << bit
    newest.write_bytes(data)
    with pytest.warns(UserWarning, match="corrupt; falling back"):
        assert grammar_of(state) == whole


@pytest.mark.parametrize("number", [2**64, -(2**63) - 1, 10**40])
def test_an_integer_of_any_size_is_stored(number):
    assert unpack(pack([number])) == [number]


def make_newer(folder):
    path, newer = snapshots(folder)[-1], FORMAT_VERSION + 1
    body = bytearray(path.read_bytes()[:-5])
    body[body.index(b"snapshot") + 8] = newer
    path.write_bytes(body + b"\xce" + crc32(body).to_bytes(4))
    return f"{path.name} has format version {newer}"


def make_foreign(folder):
    for path in snapshots(folder):
        path.write_bytes(b"\x80\x04a pickle, perhaps")
    return f"{path.name} cannot be used: it is not a morph-learner snapshot"


def make_other_folder(folder):
    shutil.rmtree(folder)
    folder.mkdir()
    (folder / "thesis.tex").write_text("mine")
    return "it holds thesis.tex"


@pytest.mark.parametrize("spoil", [make_newer, make_foreign, make_other_folder])
def test_what_is_not_ours_is_refused_by_name_and_left_untouched(spoil, state, cli):
    message = spoil(state)
    before = contents(state)
    assert message in cli("learn", "--state", state, input="more\n", status=1).stderr
    with pytest.raises(StateError, match=message):
        save(Learner(), state)
    assert contents(state) == before


@pytest.fixture
def journal(tmp_path):
    writing = Journal(tmp_path / "journal")
    for word in ("one", "two", "three"):
        writing.append(Record(Batch([word], [1], [5], ["tag"])))
    writing.close()
    return (tmp_path / "journal").read_bytes()


def words_and_damage(data):
    damage = []
    return [r.batch.words[0] for r in read_records(data, lambda: damage.append(1))], bool(damage)


def test_a_journal_cut_at_any_byte_gives_its_whole_records_with_no_warning(journal):
    results = [words_and_damage(journal[:size]) for size in range(len(journal) + 1)]
    assert {(" ".join(words), damaged) for words, damaged in results} == {
        (words, False) for words in ("", "one", "one two", "one two three")
    }


def test_damage_inside_a_journal_costs_only_its_own_record_and_is_reported(journal):
    assert words_and_damage(journal.replace(b"two", b"twx")) == (["one", "three"], True)


def test_no_flipped_bit_in_a_journal_loses_a_record_in_silence(journal):
    for bit in range(8 * len(journal)):
        data = bytearray(journal)
        data[bit // 8] ^= 1 << bit % 8
        words, damaged = words_and_damage(bytes(data))
        assert len(words) == (2 if damaged else 3), bit


def test_unreadable_lines_are_capped(tmp_path, monkeypatch):
    monkeypatch.setattr(writer_module, "MAX_UNREADABLE_BYTES", 100)
    writer = Writer(tmp_path)
    for number in range(100):
        writer.keep_unreadable(b"\xff%d\n" % number)
    writer.close()
    assert sum(path.stat().st_size for path in tmp_path.glob("unreadable*")) <= 200
    assert (tmp_path / "unreadable.txt").read_bytes().endswith(b"\xff99\n")
