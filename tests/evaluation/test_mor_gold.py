import pytest

from learner.evaluation.mor_gold import MorGold
from learner.grammar.hypothesis import cut_word

# Two plain words for each suffix, from which its spelling is gathered.
PLAIN = [
    ("cats hens boxes foxes", "n|cat-PL n|hen-PL n|box-PL n|fox-PL"),
    ("walked jumped", "v|walk-PAST v|jump-PAST"),
    ("walking jumping", "part|walk-PRESP part|jump-PRESP"),
    ("walker jumper", "n|walk&dv-AGT n|jump&dv-AGT"),
    ("kicked pulled", "verb|kick-Fin-Ind-Past-S3 verb|pull-Part-Past-S"),
]


def analyses(main, mor):
    gold = MorGold()
    gold.add([*PLAIN, (f"{main} .", f"{mor} .")], None)
    return {
        word: {" ".join(cut_word(word, cuts)) for cuts in found}
        for word, found in gold.cuts().items()
    }


@pytest.mark.parametrize(
    ("word", "item", "expected"),
    [
        ("dogs", "n|dog-PL", {"dog s"}),
        ("morning", "n|morning", {"morning"}),
        ("went", "v|go&PAST", {"went"}),
        ("making", "part|make-PRESP", {"mak ing"}),
        ("stopped", "v|stop-PAST", {"stop ped", "stopp ed"}),
        ("baked", "v|bake-PAST", {"bak ed", "bake d"}),
        ("ponies", "n|pony-PL", {"poni es", "ponie s"}),
        ("singers", "n|sing&dv-AGT-PL", {"sing er s"}),
        ("unlocked", "un#v|lock-PAST", {"un lock ed"}),
        ("raincoats", "n|+n|rain+n|coat-PL", {"rain coat s"}),
        ("she's", "pro:sub|she~cop|be&3S", {"she 's"}),
        ("didn't", "mod|do&PAST~neg|not", {"did n't", "didn 't"}),
        ("gatos", "n|gato&m-PL=cat", {"gato s"}),
        ("cried", "verb|cry-Fin-Ind-Past-S3", {"cri ed"}),
        ("sang", "verb|sing-Fin-Ind-Past-S3", {"sang"}),
        ("sing", "verb|sing-Inf-S", {"sing"}),
    ],
)
def test_a_word_is_cut_as_its_item_says(word, item, expected):
    assert analyses(word, item)[word] == expected


def test_a_word_with_two_readings_accepts_both():
    assert analyses("evening evening", "n|evening part|even-PRESP")["evening"] == {
        "evening",
        "even ing",
    }


def test_retraced_words_have_no_item():
    assert analyses("<the pig> [/] pigs", "n|pig-PL")["pigs"] == {"pig s"}


@pytest.mark.parametrize(
    ("main", "mor"),
    [
        ("three big pigs", "num|three n|pig-PL"),
        ("pigs", "n|cow-PL"),
        ("pigs", "|"),
        ("pigs", "#+-~|&="),
    ],
)
def test_what_does_not_fit_gives_no_gold(main, mor):
    assert not {"three", "big", "pigs"} & set(analyses(main, mor))


def test_peters_tiers_agree_with_the_gold_of_the_peter_track(shared):
    from learner.corpus.reader import ReadOptions, find_sources, read_batches
    from learner.evaluation.gold import read_gold

    gold = MorGold()
    for path in find_sources([shared / "corpora/chat/peter"])[:5]:
        for batch in read_batches(path, ReadOptions(), print):
            gold.add(batch.mor, None)
    ours, theirs = gold.cuts(), read_gold(shared / "tracks/peter/segments.tsv").cuts
    agreeing = [bool(set(ours[word]) & set(theirs[word])) for word in ours.keys() & theirs.keys()]
    assert len(agreeing) > 1000
    assert sum(agreeing) > 0.99 * len(agreeing)
