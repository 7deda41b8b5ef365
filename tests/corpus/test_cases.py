"""Small made-up inputs that were once misread, and real files beside independent readers."""

import csv
import gzip
import json
import re
from collections import Counter
from xml.etree import ElementTree

import pytest

from learner import Learner
from learner.corpus.reader import ReadOptions, find_sources, read_batches
from learner.corpus.words import split_words
from learner.errors import InputError
from learner.evaluation.gold import read_gold
from tests.corpus.fuzzing import CASES

SWAHILI = "watoto walisoma mtoto alilala"
SENTENCES = "she walked home they are walking"
TONES = "ka³¹la⁵⁵ ka⁵⁵la³¹ ma˥˩ma˧"
WHOLE = "instal·lar na‿ki צ׳יפס ארה״ב 2*ինչու"


def heard(path, **options):
    counts, notices = Counter(), []
    for file in find_sources([path], notices.append):
        for batch in read_batches(file, ReadOptions(**options), notices.append):
            for word, count in zip(
                batch.words, batch.counts or [1] * len(batch.words), strict=True
            ):
                counts[word] += count
    return counts, notices


@pytest.mark.parametrize(
    ("name", "options", "words", "said"),
    [
        ("edge-apostrophe.txt", {}, "2*ina 2*moku 2*tana tana'ku", '--letters "\'"'),
        ("edge-apostrophe.txt", {"letters": "'"}, "tana' tana 'ina ina moku' moku tana'ku", ""),
        ("digits-and-tones.txt", {}, f"2*bi oo ooni 2*ta ak aks {TONES}", '--letters "37"'),
        ("digits-and-tones.txt", {"letters": "37"}, f"bi3oo bi3ooni ta7ak ta7aks {TONES}", ""),
        ("marks-in-words.txt", {}, f"{WHOLE} 2*wa ke kes t ka ཁང ཡིན 2*པ", "--letters"),
        ("marks-in-words.txt", {"letters": ":+་"}, f"{WHOLE} wa:ke wa:kes t+ka ཁང་པ ཡིན་པ", ""),
        ("hyphens.txt", {"letters": "-"}, "anak-anak mag-aral nag-aral", ""),
        ("case-matters.txt", {"letters": "$", "keep_case": True}, "Hamal hamal $ams qap Qap", ""),
        ("tatweel-ligature.txt", {}, "2*كتاب 2*finding", ""),
        ("spaced-phones.txt", {}, "2*w 2*ɔː 2*k 2*ɪ t ŋ t͡ʃ p s", "each phone"),
        ("spaced-japanese.cha", {}, "これ バナナ たべる の ありがとう いただきます", ""),
        ("word-gloss.csv", {}, "nilisoma walisoma tutasoma", "column 'word'"),
        ("cldf-examples.csv", {}, SWAHILI, "column 'Primary_Text'"),
        ("unimorph.tsv", {}, "walked walking walks jumped", "column 'forms'"),
        ("empty-column.csv", {}, "", "nothing is learned"),
        *(
            ("leipzig-words.txt", options, "900*the 50*walked 30*walking 7*walks 2*new 2*town", "")
            for options in ({}, {"format": "counts"})
        ),
        ("leipzig-folder", {}, SENTENCES, "x-sources.txt is passed over"),
        ("morfessor-model.txt", {}, "9*walked 4*walking 3*jumped 2*house", ""),
        ("toolbox.txt", {}, SWAHILI, "marker 'tx'"),
        ("speech.TextGrid", {}, "watoto walisoma", ""),
        ("speech.eaf", {}, "watoto walisoma", ""),
        ("film.srt", {}, SENTENCES, ""),
        ("escaped.jsonl", {}, "çocuklar güzel kitapları aldı дети читают", ""),
    ],
)
def test_each_case_gives_its_words_and_its_message(name, options, words, said):
    counts, notices = heard(CASES / name, **options)
    entries = (entry.rpartition("*") for entry in words.split())
    assert counts == {word: int(count or 1) for count, _, word in entries}
    assert said in notices[-1].message if said else notices == []


@pytest.mark.parametrize("name", ["hyphen.gold", "plus.gold", "comma.gold"])
def test_gold_in_a_linguists_notation_is_scored_as_cuts(name):
    gold = read_gold(CASES / name)
    assert (gold.lemmas, gold.unusable) == ({}, [])
    assert gold.cuts["walked"] == gold.cuts["walking"] == [(4,)]


@pytest.mark.parametrize("name", ["korean", "vowel-sign"])
def test_particles_and_vowel_signs_are_cut_off(name):
    learner = Learner()
    learner.learn_many((CASES / f"{name}.txt").read_text("utf-8").splitlines())
    learner.consolidate()
    gold = dict(row.split("\t") for row in (CASES / f"{name}.gold").read_text("utf-8").splitlines())
    wrong = [word for word in gold if " ".join(learner.analyze(word).morphs) != gold[word]]
    assert len(wrong) <= len(gold) / 10


def lines_of(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8-sig") as file:
        return file.read().splitlines()


def by_pympi(tier):
    def texts(path, scratch):
        import pympi

        (scratch / "plain.eaf").write_text("\n".join(lines_of(path)), "utf-8")
        grid = pympi.Elan.Eaf(scratch / "plain.eaf", suppress_version_warning=True)
        return [annotation[2] for annotation in grid.get_annotation_data_for_tier(tier)]

    return texts


def by_praatio(path, scratch):
    from praatio import textgrid

    return [e.label for e in textgrid.openTextgrid(str(path), False).getTier("intervals").entries]


def by_element_tree(query):
    return lambda path, _: [
        element.text or "" for element in ElementTree.XML("\n".join(lines_of(path))).findall(query)
    ]


def marker_t(path, scratch):
    return [line[3:] for line in lines_of(path) if line.startswith("\\t ")]


def leipzig(path, scratch):
    rows = (line.split("\t") for line in lines_of(path))
    return [f"{word} " * int(count) for _, word, count in rows]


XCOPA = ("premise", "choice1", "choice2")
FIELD_FILES = {
    "apalai.flextext": by_element_tree(".//word/item[@type='txt']"),
    "pympi-sample.eaf.gz": by_pympi("text"),
    "phonfieldwork.eaf": by_pympi("intervals"),
    "long.TextGrid": by_praatio,
    "short.TextGrid": by_praatio,
    "arapaho-interlinear.txt.gz": marker_t,
    "lezgi-interlinear.txt": marker_t,
    "uma-nt.xml.gz": by_element_tree(".//seg"),
    "nld_news_2023_10K-words.txt.gz": leipzig,
    "qiang-examples.csv": lambda p, _: [row["Primary_Text"] for row in csv.DictReader(lines_of(p))],
    "xcopa-tr.jsonl": lambda p, _: [json.loads(row)[key] for row in lines_of(p) for key in XCOPA],
}


@pytest.mark.parametrize("name", FIELD_FILES)
def test_a_field_file_gives_the_words_that_an_independent_reader_gets(shared, tmp_path, name):
    path, options = shared / "corpora/field" / name, {}
    if name.startswith("xcopa"):
        with pytest.raises(InputError, match="'premise'"):
            heard(path)
        options = {"column": ",".join(XCOPA)}
    expected = Counter(split_words(" ".join(FIELD_FILES[name](path, tmp_path))))
    assert heard(path, **options)[0] == expected != {}


@pytest.mark.parametrize(
    ("name", "letters"), [("uma-nt.xml.gz", "'-"), ("arapaho-interlinear.txt.gz", "'3")]
)
def test_the_suggested_letters_keep_a_field_corpus_as_it_is_spelled(
    shared, tmp_path, name, letters
):
    path = shared / "corpora/field" / name
    assert any(notice.message.endswith(f'"{letters}"') for notice in heard(path)[1])
    text = " ".join(FIELD_FILES[name](path, tmp_path)).lower()
    text = re.sub("[‘’]", "'", text)
    tokens = re.findall(f"(?:[^\\W\\d_]|[{letters}])+", text)
    expected = Counter(token for token in tokens if token.strip(letters))
    assert heard(path, letters=letters)[0] == expected
