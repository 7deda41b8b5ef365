"""What holds in every format and layout."""

import os
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree

from learner.errors import InputError
from learner.interlinear.options import CONVERSIONS
from tests.interlinear.samples import (
    LEXICON,
    SAMPLES,
    TEXTS,
    TRANSLATIONS,
    analyses,
    document,
    filled,
    guessed,
)

EAF_SCHEMA = Path(os.environ.get("MORPH_LEARNER_DATA", "../shared"), "schemas", "EAFv3.0.xsd")
READABLE = ("toolbox", "flextext", "eaf", "cldf", "conllu")
every_sample = pytest.mark.parametrize("data", SAMPLES.values(), ids=SAMPLES)


def expected(number, approved, lexicon=LEXICON):
    return [(word, *lexicon[word], approved) for word in TEXTS[number].split()]


@every_sample
def test_the_tiers_are_found_unaided(data):
    assert analyses(data) == [expected(0, True), []]
    own = document(data)
    assert [sentence.translation for sentence in own.sentences] == TRANSLATIONS
    assert not own.problems


@every_sample
def test_guesses_are_added_and_marked_and_nothing_is_taken_away(data):
    written = filled(data)
    assert analyses(written) == [expected(0, True), expected(1, False)]
    assert analyses(written, accept_guesses=True) == [expected(0, True), expected(1, True)]
    assert filled(written) == written
    if not data.startswith(b"PK"):
        remaining = iter(re.findall(rb"\w+", written))
        assert all(word in remaining for word in re.findall(rb"\w+", data))


@every_sample
def test_accepted_guesses_lose_their_marks(data):
    accepted = filled(filled(data), accept_guesses=True)
    assert analyses(accepted) == [expected(0, True), expected(1, True)]
    assert b"uessed" not in accepted and b"guessBy" not in accepted


@every_sample
def test_a_refresh_replaces_guesses_and_nothing_else(data):
    lexicon = LEXICON | {"watoto": ("w-a-toto", "A-B-kid"), "wanacheza": ("wana-cheza", "C-dance")}
    own = document(filled(data))
    new = guessed(own.sentences, lexicon)
    assert analyses(own.written(new)) == [expected(0, True), expected(1, False)]
    refreshed = own.written(new, refresh=True)
    assert analyses(refreshed) == [expected(0, True), expected(1, False, lexicon)]


@every_sample
def test_corrections_replace_analyses_word_by_word(data):
    lexicon = {"walisoma": ("wali-soma", "they.PST-study"), "wanacheza": LEXICON["wanacheza"]}
    own = document(data)
    corrected = own.written(guessed(guessed(own.sentences, lexicon, approved=True)))
    assert analyses(corrected) == [
        expected(0, True, LEXICON | lexicon),
        [expected(1, False)[0], expected(1, True)[1]],
    ]


@every_sample
@pytest.mark.parametrize("to", READABLE)
def test_a_conversion_keeps_analyses_marks_and_translations(data, to):
    converted = filled(data, to)
    assert analyses(converted) == [expected(0, True), expected(1, False)]
    assert document(converted).format == to
    assert [sentence.translation for sentence in document(converted).sentences] == TRANSLATIONS


@pytest.mark.parametrize("name", [name for name in SAMPLES if name.startswith("eaf")] + ["cldf"])
def test_elan_files_are_valid(name, tmp_path):
    import pympi

    (tmp_path / "out.eaf").write_bytes(written := filled(SAMPLES[name], "eaf"))
    eaf = pympi.Eaf(str(tmp_path / "out.eaf"))
    values = [own[2] for tier in eaf.tiers.values() for own in tier[0].values()]
    values += [own[1] for tier in eaf.tiers.values() for own in tier[1].values()]
    assert any("play" in value and "playing" not in value for value in values)
    if EAF_SCHEMA.exists():
        etree.XMLSchema(etree.parse(EAF_SCHEMA)).assertValid(etree.fromstring(written))


def made_up_text(chance):
    """Toolbox text with infixes, copies, clitics, zeros and marks that other formats reserve."""

    def form():
        return "".join(chance.choices(["ba", "ŋi", "t'u", "шо", "ke:", "3a", "é"], k=2))

    def gloss():
        return chance.choice(["PL", "3SG.PST", "go.out", "a&b", "x|y", "50%", "@it", "be\\PFV"])

    def word():
        a, b, root = form(), form(), chance.choice(["dog", "eat", "rock"])
        return chance.choice(
            [
                (a, a, root),
                (a + b, f"{a}-{b}", f"{root}-{gloss()}"),
                (a + "ni", f"{a}=ni", f"{root}={gloss()}"),
                (f"sum{a}", f"s<um>{a}", f"<AV>{root}"),
                (f"ta{a}", f"ta~{a}", f"IPFV~{root}"),
                (a, f"{a}-∅", f"{root}-SG"),
                (a.title() + "s", f"{a}-es", f"{root}-PL"),
            ]
        )

    sentences = [[word() for _ in range(chance.randint(1, 5))] for _ in range(6)]
    text = "\n".join(
        "".join(f"\\{m} {' '.join(w[row] for w in words)}\n" for row, m in enumerate("tmg"))
        + f'\\l =1+1, "<b>" & {number}\n'
        for number, words in enumerate(sentences)
    )
    return text, [[(*word, True) for word in words] for words in sentences]


@pytest.mark.parametrize("to", READABLE)
@pytest.mark.parametrize("seed", range(12))
def test_made_up_texts_survive_a_round_trip(to, seed):
    text, wanted = made_up_text(random.Random(seed))
    source = document(text)
    data = source.written(source.sentences, to=to)
    own = document(data)
    assert analyses(data) == wanted
    assert [s.translation for s in own.sentences] == [s.translation for s in source.sentences]
    assert own.written(own.sentences) == data


@every_sample
@pytest.mark.parametrize("seed", range(3))
def test_an_analysis_that_is_changed_and_changed_back_reads_the_same(data, seed):
    chance = random.Random(seed)
    cut = {word: chance.randrange(1, len(word)) for word in LEXICON}
    lexicon = {
        w: (f"{w[:n]}{s}{w[n:]}", f"it{s}X{n}") for w, n in cut.items() for s in "-="[seed % 2]
    }
    own = document(data)
    assert own.written(own.sentences) == data
    other = document(changed := own.written(guessed(own.sentences, lexicon, approved=True)))
    assert analyses(changed) == [expected(number, True, lexicon) for number in (0, 1)]
    back = other.written(guessed(other.sentences, approved=True))
    assert analyses(back) == [expected(number, True) for number in (0, 1)]


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        pieces = re.split(rb"(?<=[>\n\t,;])|(?=[< ])", data)
        one, other = chance.randrange(len(pieces)), chance.randrange(len(pieces))
        odd = chance.choice([b"", b"-", b"=", b'"', b"<x>", b"\xff", b"\r", b"\0", b"\\t", b" ? "])
        pieces[one] = chance.choice([b"", pieces[other], pieces[one] * 2, pieces[one] + odd])
        data = b"".join(pieces)
    return data


def damaged_tree(data, chance):
    root = etree.fromstring(data)
    for _ in range(chance.randint(1, 3)):
        elements = [*root.iter()][1:] or [etree.SubElement(root, "x")]
        one, other = chance.choice(elements), chance.choice(elements)
        key = chance.choice([*one.attrib, "id"])
        match chance.randrange(4):
            case 0:
                one.getparent().remove(one)
            case 1:
                one.set(key, chance.choice([*other.attrib.values(), ""]))
            case 2:
                one.attrib.pop(key, "")
            case 3:
                one.text = chance.choice(["", "-", "a b", "<", "= =", "***", other.text])
    return etree.tostring(root)


@every_sample
def test_damaged_files_are_read_or_refused_and_never_crash(data):
    chance = random.Random(len(data))
    for _ in range(int(os.environ.get("FUZZ_ROUNDS", 25))):
        damage = damaged_tree if data.startswith(b"<") and chance.random() < 0.8 else damaged
        broken = damage(data, chance)
        try:
            own = document(broken)
            own.report()
            for to in (None, chance.choice(list(CONVERSIONS))):
                own.written(guessed(own.sentences, approved=chance.random() < 0.3), to=to)
        except InputError:
            continue
        except Exception as error:
            error.add_note(broken.decode(errors="replace"))
            raise


def test_a_part_of_speech_is_written_where_the_format_has_a_place():
    own = document(SAMPLES["cldf"])
    tagged = [
        replace(s, tokens=tuple(replace(token, part_of_speech="v") for token in s.tokens))
        for s in guessed(own.sentences)
    ]
    for to in READABLE:
        tokens = document(own.written(tagged, to=to)).sentences[1].tokens
        assert [token.part_of_speech for token in tokens] == ["v", "v"], to
