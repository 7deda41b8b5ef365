"""Seeded properties of the learner, under any mix of learning, rescoring and forgetting."""

from collections import Counter, deque
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from learner.configuration import configure
from learner.corpus.batch import Batch
from learner.engine import Learner
from learner.events import Started
from learner.state.codec import pack, unpack

STEMS = ["walk", "talk", "ev", "göz", "aaa", "किता", "b", "jump", "ab"]
word = st.builds(
    "".join,
    st.tuples(
        st.sampled_from(["", "", "un"]),
        st.sampled_from(STEMS) | st.text("abcd", min_size=1, max_size=6),
        st.sampled_from(["", "s", "ed", "ler", "बें"]),
    ),
)
utterances = st.lists(st.lists(word, max_size=12), min_size=5, max_size=25)
seeded = settings(max_examples=12, derandomize=True, deadline=None, database=None)
SMALL = {"max_words": 30, "tape_tokens": 100}
PROFILES = {name: configure(name, overrides=SMALL) for name in ("default", "paper")}
profiles = pytest.mark.parametrize("profile", PROFILES)


def run(events):
    deque(events, maxlen=0)


@profiles
@seeded
@given(rounds=st.lists(st.tuples(utterances, st.booleans()), min_size=1, max_size=3))
def test_morphs_spell_their_words_and_all_counts_agree(profile, rounds):
    stream = Learner.of(PROFILES[profile])
    heard = []
    for some, finish in rounds:
        # Asking now makes the store keep these up to date from here on.
        assert stream.model.store.morphs.total >= len(stream.model.store)
        run(stream.feed(Batch.of(some)))
        heard += [word for utterance in some for word in utterance]
        if finish:
            run(stream.finish())
        store, totals = stream.model.store, stream.model.store.totals
        analyses = [store.morphs_of(number) for number in range(len(store))]
        assert ["".join(morphs) for morphs in analyses] == store.words
        assert len(store) == totals.arrivals - totals.forgotten_words <= 30
        assert store.counts.sum() + totals.forgotten_tokens == totals.tokens == len(heard)
        morphs = Counter(morph for analysis in analyses for morph in analysis)
        pairs = Counter(pair for analysis in analyses for pair in pairwise(analysis))
        assert {morph: store.morphs.count(morph) for morph in morphs} == morphs
        assert {pair: store.morphs.bigram(*pair) for pair in pairs} == pairs
        assert (store.morphs.total, store.morphs.bigram_total) == (morphs.total(), pairs.total())
        history = [number for number in store.history.entries.tolist() if number != -1]
        recent = zip(reversed(history), reversed(heard), strict=False)
        assert all(number == -2 or store.words[number] == word for number, word in recent)


@profiles
@seeded
@given(some=utterances, sizes=st.lists(st.integers(1, 40), min_size=1, max_size=5))
def test_chunking_and_snapshots_leave_no_trace(profile, some, sizes):
    whole, broken = Learner.of(PROFILES[profile]), Learner.of(PROFILES[profile])
    run(whole.feed(Batch.of(some)))
    rest = Batch.of(some)
    while rest:
        sizes.append(sizes.pop(0))
        # Leave an end that falls on the split to the next chunk, as a slow pipe may.
        head, rest = rest.split(sizes[0], sum(end < sizes[0] for end in rest.ends))
        run(broken.feed(head))
        broken = Learner.from_state(unpack(pack(broken.to_state())), broken.settings)
    assert pack(broken.to_state()) == pack(whole.to_state())


def test_a_stream_of_known_words_still_gets_rounds():
    stream = Learner.of(configure())
    run(stream.feed(Batch.of([["walk", "walks"]])))
    events = stream.feed(Batch.of([["walk", "walks"]] * 5000))
    assert sum(isinstance(e, Started) and "rescoring" in e.job.tasks for e in events) >= 2


def test_long_term_words_outlive_commoner_words_when_the_store_is_full(corpus):
    def long_term_words_lost(protects):
        learner = Learner(settings={"max_words": 300, "protect_long_term": protects})
        learner.learn_many(corpus.splitlines()[:150])
        learner.consolidate()
        store = learner.model.store
        long_term = {word for word, kept in zip(store.words, store.long_term, strict=True) if kept}
        # Each is a little commoner than many of the long-term words, and too new to be sure of.
        for number in range(200):
            learner.learn_one(" ".join([f"x{'aeiou'[number % 5]}{'q' * (number // 5)}"] * 4))
        assert learner.model.store.totals.forgotten_words
        return len(long_term - learner.words().keys())

    assert long_term_words_lost(True) < 0.7 * long_term_words_lost(False)


@pytest.mark.parametrize(("repeats", "least_share"), [(1, 0.75), (3, 0.4)])
def test_the_last_round_keeps_up_with_a_small_lexicon(wide_corpus, repeats, least_share):
    words = list(dict.fromkeys(wide_corpus.split()))[:600]
    stream = Learner.of(configure())
    run(stream.feed(Batch.of([word] * repeats for word in words)))
    assert len(stream.model.found["rescoring"].state["counts"]) >= least_share * len(words)
