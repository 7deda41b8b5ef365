import json
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from learner.grammar.layout import Layout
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
