"""`serve`: glossing in headless Chromium, and what becomes of the file."""

import json
import re
import signal
from functools import partial

import pytest
from playwright.sync_api import expect

from learner import load
from learner.daemon.web.workbench.texts import OpenText
from learner.interlinear.document import read_document
from learner.morphology.leipzig import read_parse
from learner.types import Token
from tests.browsing import PHONE, fits_its_width, is_on_screen, serious_faults
from tests.interlinear.samples import LEXICON, SAMPLES, analyses

CHECKED = 20


def made_up_text():
    nouns, verbs = ["toto child", "tu person", "geni guest"], ["soma read", "cheza play"]
    blocks = []
    for number in range(CHECKED + 6):
        (noun, who), (verb, does) = nouns[number % 3].split(), verbs[number // 9 % 2].split()
        tense, when = [("li", "PST"), ("na", "PRS")][number % 2]
        blocks.append(
            f"\\t wa{noun} wa{tense}{verb} .\n\\m wa-{noun} wa-{tense}-{verb} .\n"
            f"\\g PL-{who} 3PL-{when}-{does} .\n\\l the {who} {does} <img src=x>\n"
        )
    return "\n".join(blocks)


@pytest.fixture
def gold(request):
    """Short sentences, for speed: Lezgi where the shared data is at hand."""
    try:
        path = request.getfixturevalue("shared") / "corpora/field/lezgi-interlinear.txt"
    except pytest.skip.Exception:
        return made_up_text()
    blocks = path.read_text("utf-8").strip().split("\n\n")
    return "\n\n".join(sorted(blocks, key=lambda block: block.index("\n"))[: CHECKED + 6]) + "\n"


def covered(text, first, count):
    blocks = text.split("\n\n")
    blocks[first : first + count] = [
        re.sub(r"(?m)^\\[mg] .*\n", "", block) for block in blocks[first : first + count]
    ]
    return "\n\n".join(blocks)


def serve(start, tmp_path, port=0):
    daemon = start("text.txt", "--state=s", f"--port={port}", name="serve", cwd=tmp_path)
    daemon.wait_for_log("listening")
    return daemon, daemon.process.stdout.readline().decode().strip()


# A guess may change between a look at it and the key press, so this notes what the key approved.
NOTE_APPROVED = """addEventListener("keydown", ({ target }) => {
    window.approved = [...target.children].slice(1, 3).map((node) => node.textContent);
}, true)"""


def give(page, word, parse, gloss):
    """Whether the guess was right."""
    focused = page.locator(".token:focus > bdi")
    expect(page.locator(".token:focus")).to_have_text(re.compile(f"^{re.escape(word)}[^…]"))
    if focused.all_text_contents()[1:3] == [parse, gloss]:
        page.keyboard.press("Enter")
        if page.evaluate("approved") == [parse, gloss]:
            return True
        page.keyboard.press("Control+z")
        expect(page.locator("#outcome")).to_contain_text("Undone")
        expect(focused.first).to_have_text(word)
    page.keyboard.press("e")
    page.keyboard.insert_text(parse)
    page.keyboard.press("Tab")
    page.keyboard.insert_text(gloss)
    page.keyboard.press("Enter")
    return False


def test_twenty_sentences_by_keyboard_outlast_a_kill_and_are_saved(
    new_page, start, cli, gold, tmp_path
):
    (path := tmp_path / "text.txt").write_text(before := covered(gold, 4, CHECKED), "utf-8")
    daemon, url = serve(start, tmp_path)
    page, wanted = new_page(url), analyses(gold)
    page.evaluate(NOTE_APPROVED)
    accepted = sum(give(page, *own[:3]) for words in wanted[4 : 4 + CHECKED] for own in words)
    expect(page.locator("#outcome")).to_contain_text("Stored")
    assert accepted > CHECKED / 2 and path.read_text("utf-8") == before

    daemon.stop(signal.SIGKILL)
    daemon, _ = serve(start, tmp_path, url.rpartition(":")[2])
    page.reload()
    expect(page.locator("#progress")).to_contain_text(f"{len(wanted)} of {len(wanted)} sentences")
    page.keyboard.press("Control+s")
    expect(page.locator("#unsaved")).to_have_text("The file is up to date")
    assert [
        own for own in path.read_text("utf-8").splitlines() if own[:2] not in ("\\m", "\\g")
    ] == [own for own in before.splitlines() if own[:2] not in ("\\m", "\\g")]
    daemon.stop()
    cli("teach", path, "--state", tmp_path / "again")
    for state in ("s", "again"):
        (text,) = load(tmp_path / state).model.annotations.texts.values()
        tokens = [[t for t in own.tokens if t.approved] for own in text.sentences]
        assert [
            [(t.word, str(t.parse), t.parse.gloss, True) for t in own] for own in tokens
        ] == wanted


def test_a_correction_is_completed_spreads_and_is_undone(new_page, start, tmp_path):
    (tmp_path / "text.txt").write_text(covered(made_up_text(), 8, 18), "utf-8")
    daemon, url = serve(start, tmp_path)
    page, other = (new_page(f"{url}/#/texts/0/10") for _ in range(2))
    word = page.locator(".sentence").nth(9).locator(".token").nth(1)
    below = page.locator(".sentence").nth(11).locator(".token").nth(1)
    expect(word).to_have_class(re.compile("guess"))
    word.click()
    page.keyboard.press("e")
    page.keyboard.type("wa-n")
    expect(page.locator("#offers li")).to_contain_text(["PRS"])
    assert serious_faults(page) == []
    page.keyboard.press("ArrowDown")
    page.keyboard.type("\n-cheza")
    page.keyboard.press("Tab")
    page.keyboard.type("3PL-PRS\n")
    expect(page.locator("#inspector [role=alert]")).to_contain_text("there must be 3 glosses")
    page.keyboard.type("-dance\n")
    expect(below).to_contain_text("3PL-PRS-dance")
    expect(below).to_have_class(re.compile("guess"))
    expect(other.locator("button.token:not(.guess)", has_text="dance")).to_have_count(1)
    other.close()

    page.set_viewport_size(PHONE)
    word.click()
    assert fits_its_width(page) and is_on_screen(word) and is_on_screen(page.locator(".choice"))
    assert serious_faults(page) == [] and page.locator("img").count() == 0
    page.locator("#inspector a", has_text="dance").click()
    expect(page.locator("#concordance .hit")).to_have_text(["wanachezawa-na-cheza3PL-PRS-dance"])
    assert fits_its_width(page) and serious_faults(page) == []
    page.locator("#concordance a").click()
    page.keyboard.press("Control+z")
    expect(word).to_have_class(re.compile("guess"))
    expect(page.locator("#unsaved")).to_have_text("The file is up to date")

    (row, *_), *_ = (s["words"] for s in json.loads(daemon.get("/api/texts/0"))["sentences"])
    sent = {"sentence": 0, "position": 0, "parse": "watoto", "gloss": "kids"}
    assert daemon.post("/api/texts/0", sent, Origin="http://example.org")[0] == 403
    assert daemon.post("/api/texts/0/save", {}, Origin="http://example.org")[0] == 403
    assert daemon.post("/api/texts/1", sent)[0] == 404
    for bad in ({"position": 9}, {"sentence": -1}, {"parse": "a-b"}, {"gloss": 1}, {"parse": ""}):
        assert daemon.post("/api/texts/0", sent | bad)[0] == 400, bad
    seen = sent | {"revision": row["revision"]}
    assert [daemon.post("/api/texts/0", seen)[0] for _ in range(2)] == [200, 200]
    assert daemon.post("/api/texts/0", seen | {"gloss": "young"})[0] == 409
    assert "kids" in daemon.get("/api/texts/0/file")


def opened(path):
    return OpenText(path, read_document(path), partial(read_document, path), path.parent, {})


def approved(word):
    return Token(word, read_parse(word, *LEXICON[word]), True)


@pytest.mark.parametrize("name", ["eaf, tree", "flextext", "xlsx", "toolbox in columns"])
def test_saving_writes_the_corrections_and_no_guess(name, tmp_path):
    (path := tmp_path / "text").write_bytes(SAMPLES[name])
    opened(path).correct({(1, 1): approved("wanacheza")})
    (text := opened(path)).save()
    assert analyses(path.read_bytes())[1] == [("wanacheza", *LEXICON["wanacheza"], True)]
    assert not text.unsaved and not text.notices and list(tmp_path.iterdir()) == [path]


def test_corrections_follow_their_sentences_when_another_program_edits_the_file(tmp_path):
    (path := tmp_path / "text").write_text("\\t watoto\n\n\\t vitabu\n")
    text = opened(path)
    text.correct({(0, 0): approved("watoto"), (1, 0): approved("vitabu")})
    path.write_text("\\t mama\n\n\\t watoto\n\n\\t vitabu\n\\m vitabu\n\\g books\n")
    text.save()
    assert [[own[2] for own in words] for words in analyses(path.read_bytes())] == [
        [],
        ["PL-child"],
        ["books"],
    ]
    assert "1 of your corrections did not fit" in text.notices["unplaced"]
    assert "vi-tabu\tPL-book" in (tmp_path / "unplaced-corrections.tsv").read_text()
