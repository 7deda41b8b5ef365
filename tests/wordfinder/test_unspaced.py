import json
import pickle
import subprocess
from collections import Counter, deque

import pytest

from learner import Learner, load
from learner.corpus.batch import Batch
from learner.corpus.options import ReadOptions
from learner.corpus.reader import Reader
from learner.state.codec import pack, unpack
from learner.state.journal import Record
from learner.state.journaled import JournaledState
from tests.corpus.reading import transcript
from tests.wordfinder.test_finder import GOLD, PHRASES

TEXT = "".join(f"{phrase}\n" for phrase in PHRASES[:200])


def knowledge(learner):
    store = learner.model.store
    totals = store.totals.tokens, store.totals.utterances
    return learner.words(), store.role_codes, totals, pack(learner.word_finder.to_state())


@pytest.fixture(scope="module")
def learner():
    learner = Learner(unspaced=True)
    learner.learn_many(PHRASES[:200])
    learner.consolidate()
    return learner


def test_the_store_holds_the_words_of_the_last_pass(learner):
    found = Counter(learner.spaced(TEXT).split())
    assert learner.words() == found
    assert learner.model.store.totals.tokens == found.total()


def test_a_small_store_forgets_words_but_not_how_many_tokens_there_were(learner):
    small = Learner(unspaced=True, settings={"max_words": 40})
    small.learn_many(PHRASES[:200])
    small.consolidate()
    totals = small.model.store.totals
    assert len(small.words()) <= 40 < len(learner.words())
    assert totals.tokens == learner.model.store.totals.tokens
    assert totals.tokens == sum(small.words().values()) + totals.forgotten_tokens


def test_a_snapshot_between_any_two_events_goes_on_to_the_same_end(learner):
    journaled = JournaledState(Learner(unspaced=True))
    events, number = journaled.take_in(Record(Batch.of([p] for p in PHRASES[:200]))), 0
    while next(events, None):
        if (number := number + 1) % 4 == 0:
            saved = unpack(pack(journaled.capture()))
            journaled = JournaledState(Learner.from_state(saved["stream"], learner.settings))
            events = journaled.take_in(Record.from_state(saved["unlearned"]))
    journaled.learner.consolidate()
    assert number > 20
    assert knowledge(journaled.learner) == knowledge(learner)


def test_one_at_a_time_or_only_counted_gives_the_same(learner):
    single, counted = Learner(unspaced=True), Learner(unspaced=True)
    for phrase in PHRASES[:200]:
        single.learn_one(phrase)
    deque(counted.feed(Batch.of([p] for p in PHRASES[:200]), count_only=True))
    for other in (pickle.loads(pickle.dumps(single)), counted):
        other.consolidate()
        assert knowledge(other) == knowledge(learner)


def test_segment_keeps_capitals_accents_and_punctuation(learner):
    first, second = next(
        w for w in GOLD if len(w) == 2 and learner.spaced("".join(w)) == " ".join(w)
    )
    line = f"«{first.title()}{second}», 3 {first}{second.upper()}!\n"
    assert learner.segment(line, "") == f"«{first.title()} {second}», 3 {first} {second.upper()}!\n"
    odd = f"ﬁ{first}e\u0301\u00ad{second}İ"
    assert learner.segment(odd, "").replace(" ", "") == odd


def test_a_killed_daemon_resumes_to_the_same_result(cli, command, learner, tmp_path):
    state, lines = ["--state", str(tmp_path / "state")], TEXT.splitlines(keepends=True)
    arguments = [*command, "learn", "--unspaced", "--emit", "text", *state]
    pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)  # noqa: C408
    with subprocess.Popen(arguments, text=True, **pipes) as process:
        for line in lines[:120]:
            process.stdin.write(line)
            process.stdin.flush()
            assert process.stdout.readline().replace("@@", "").replace(" ", "") == line
        process.kill()
    cli("learn", *state, input="".join(lines[120:]))
    assert knowledge(load(tmp_path / "state")) == knowledge(learner)


def test_spaced_lines_are_taught_listed_and_scored(cli, tmp_path):
    state, gold = ["--state", tmp_path / "state"], tmp_path / "gold.txt"
    cli("teach", "--unspaced", *state, input="pa tuka\nmi ro\nwalk-ed\npat uka\n")
    assert cli("teach", "--list", *state).stdout == "walked\twalk ed\npat uka\nmi ro\n"
    assert cli("segment", *state, input="Patuka, miro.\n").stdout == "Pat uka, mi ro.\n"
    gold.write_text("pat uka\nm i ro\n")
    done = cli("evaluate", *state, "--gold", gold, "--json")
    assert json.loads(done.stdout)["word_tokens"]["precision"] == 75
    assert "1 of the gold utterances were taught" in done.stderr


def read(name, text, **options):
    notices = []
    reader = Reader(name, ReadOptions(**options), notices.append, live=False)
    batches = [*reader.feed(text.encode()), *reader.close()]
    return [words for batch in batches for words, _ in batch.pieces()], notices


@pytest.mark.parametrize(
    ("name", "text", "phrases"),
    [
        ("a.txt", "Looky, w ɔː k\n\n" + "ab" * 200 + "\n", [["looky", "w ɔː k"], [], ["ab" * 200]]),
        ("a.txt", "你好，我们 走吧。\n", [["你好", "我们", "走吧"]]),
        ("a.cha", transcript("*MOT:\tlook , a dog ."), [["look a dog"]]),
        ("a.cha", transcript("*MOT:\t我们 走 ."), [["我们 走"]]),
    ],
)
def test_input_is_read_in_phrases(name, text, phrases):
    assert read(name, text, unspaced=True)[0] == phrases


def test_warnings_name_the_option_and_what_it_ignores(corpus):
    chinese = "我们今天下午一起去公园散步吧。\n" * 50
    assert "--unspaced" in read("a.txt", chinese)[1][0].message
    assert read("a.txt", chinese, unspaced=True)[1] == []
    assert "--unspaced ignores" in read("a.txt", corpus, unspaced=True)[1][0].message


def test_the_last_line_of_a_file_that_grew_is_taken_back():
    learner = Learner(unspaced=True)
    learner.learn_many([*PHRASES[:20], "zzq"])
    learner.take_back(Batch(["zzq"], [1]))
    learner.consolidate()
    assert not set("zq") & set("".join(learner.words()))
    assert learner.model.store.totals.utterances == 20
