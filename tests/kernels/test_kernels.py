import json
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path
from pydoc_data.topics import topics

import numpy as np
import pytest

from learner import Learner
from learner.corpus.batch import Batch
from learner.corpus.words import split_words
from learner.grammar.layout import Layout
from learner.segment.arrival import Arrival
from learner.segment.classic.code_model import CodeModel, cut_odds, first_marks
from learner.segment.classic.word_statistics import WordStatistics

ROOT = Path(__file__).parent.parent.parent
SCRIPT = """
import json, sys
from learner import Learner
from learner.kernels import lattice
learner, words = Learner(), sys.stdin.read().split()
learner.learn_one(" ".join(words))
learner.consolidate()
found = [learner.analyze(word) for word in [*words[:150], "blicking", "ab" * 50]]
print(json.dumps([lattice.__file__, [[a.morphs, round(a.confidence, 3)] for a in found]]))
"""


def test_trie_counts_match_a_plain_count():
    words = ["".join(letters) for n in (1, 3, 6) for letters in product("aя𐌰\x7f", repeat=n)]
    statistics = WordStatistics(words, np.ones(len(words), int))
    probe = Layout(["aяaя𐌰z"])
    for trie, has in ((statistics.starts, str.startswith), (statistics.ends, str.endswith)):
        parts = ["aяaя𐌰z"[n:] if trie.backward else "aяaя𐌰z"[:n] for n in range(7)]
        expected = [sum(has(word, part) for word in words) for part in parts]
        assert trie.types[trie.walk(probe)].tolist() == expected


def test_cut_probabilities_respond_to_odds_as_bayes_rule_says(corpus):
    words = sorted(set(corpus.split()))
    statistics = WordStatistics(words, np.ones(len(words), int))
    layout = statistics.layout
    code = CodeModel(statistics, first_marks(layout, layout.cuts[layout.after[layout.cuts] == 2]))
    probe = Layout(["blinked"])
    own, odds = np.zeros(8, np.uint8), cut_odds(probe, np.zeros(6))
    before = code.cut_shares(probe, own, odds)[4, 0]
    odds[4] *= 10
    after = code.cut_shares(probe, own, odds)[4, 0]
    assert 0 < before < after < 1
    assert after / (1 - after) == pytest.approx(10 * before / (1 - before))


def test_the_kernels_give_the_same_analyses_uncompiled(corpus, tmp_path):
    for folder in ("learner", "plugins", "config"):
        binaries = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=binaries)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    text = " ".join(dict.fromkeys(corpus.split()))
    compiled, plain = (
        json.loads(
            subprocess.check_output([sys.executable, "-c", SCRIPT], input=text, text=True, cwd=cwd)
        )
        for cwd in (ROOT, tmp_path)
    )
    assert plain[0].endswith(".py")
    if compiled[0].endswith(".py"):
        pytest.skip("the kernels are not compiled here")
    assert compiled[1] == plain[1]


@pytest.mark.parametrize("text", ["english", "toy"])
def test_the_compiled_pass_gives_the_cues_of_the_voters_own_arrays(text, corpus):
    learner = Learner()
    learner.learn_one(topics["types"] + topics["compound"] if text == "english" else corpus)
    learner.consolidate()
    words = split_words(topics["specialnames"] + " don't a ab stopped किताबें " + "ab" * 50)
    words = [word for word in dict.fromkeys(words) if word not in learner.words()] + ["the"]
    arrival = Arrival(Batch(words), {word: place for place, word in enumerate(words)})
    compiled = learner.segmenter.votes(words, arrival)
    assert learner.segmenter._one_pass, "the kernels are not compiled"
    learner.segmenter._one_pass = None
    arrays = learner.segmenter.votes(words, arrival)
    assert len(words) > 300
    # One rounds in single precision and the other in double, so a cue may be a step apart.
    differs = (compiled.cues != arrays.cues)[:, arrays.at].mean(1)
    names = learner.segmenter.boundary_model.names
    assert [name for name, share in zip(names, differs, strict=True) if share > 0.01] == []
    assert np.abs(compiled.log_odds - arrays.log_odds).max() < 0.2
