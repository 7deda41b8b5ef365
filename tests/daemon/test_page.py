"""Watching, teaching words and the grammar in headless Chromium, on a real daemon."""

import json
import shutil
import signal

import pytest
from playwright.sync_api import expect

from learner import load
from tests.browsing import PHONE, drawn_order, fits_its_width, is_on_screen, serious_faults


def search(page, word):
    page.fill("#query", word)
    page.keyboard.press("Enter")


def gap(page, letters):
    return page.get_by_role("button", name=f"boundary after {letters}", exact=True)


def url_of(daemon):
    return daemon.wait_for_log("listening")["url"]


def lessons(daemon):
    return {row["word"]: row["morphs"] for row in json.loads(daemon.get("/api/lessons"))["words"]}


def painted_width(page, chart):
    """The share of a chart's pixel columns that its first line crosses."""
    return page.locator(f"#{chart} canvas").evaluate(
        """(canvas) => {
            const { width, height } = canvas;
            const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
            const columns = new Set();
            for (let n = 0; n < data.length; n += 4)
                if (data[n + 3] > 128 && data[n + 2] > data[n] + 80) columns.add((n / 4) % width);
            return columns.size / width;
        }"""
    )


def test_the_page_follows_a_stream_and_keeps_the_focus(new_page, start, corpus, tmp_path):
    daemon = start("--listen", 0, "--state", tmp_path / "state")
    page = new_page(url := url_of(daemon))
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    expect(page.locator("#newest")).to_have_text("None yet.")
    daemon.write(corpus + "zorbing\n")
    expect(page.locator("#totals")).to_contain_text("1,501 utterances")
    expect(page.locator("#lexicon")).to_contain_text(f"{len(set(corpus.split())) + 1} words")
    expect(page.locator("#accuracy")).to_have_count(0)
    expect(page.locator("nav a")).to_have_text(["Grammar", "Watch"])
    assert painted_width(page, "lexicon") > 0.6

    (newest := page.locator("#newest [data-word=zorbing]")).focus()
    place = newest.bounding_box()
    daemon.write("".join(f"blick{letter}\n" for letter in "abcdefgh"))
    expect(page.locator("#totals")).to_contain_text("1,509 utterances")
    assert newest.bounding_box() == place and serious_faults(page) == []
    page.keyboard.press("Enter")
    expect(page.locator("#answer")).to_contain_text("attested once")
    daemon.write("zorbing\n")
    expect(page.locator("#answer")).to_contain_text("attested 2 times")

    page.get_by_role("link", name="Grammar").click()
    verbs = page.locator("#signatures tr", has=page.get_by_text("∅.ed.ing.s", exact=True))
    verbs.get_by_role("button").click()
    assert serious_faults(page) == []
    verbs.get_by_text("walk", exact=True).click()
    expect(page.locator(".headword .cut span")).to_have_text(["walk", "s"])
    page.keyboard.press("/")
    page.keyboard.type("Walk-ed\n")
    expect(page.locator(".headword .suffix")).to_have_text("ed")
    relatives = page.locator(".relatives a").all_text_contents()
    assert sorted(relatives) == ["walk", "walked", "walking", "walks"]
    expect(page.locator("#paradigm a")).to_contain_text(["walk", "walking"])
    votes = json.loads(daemon.get("/api/word?word=walked"))["hypotheses"][0]["votes"]
    assert page.locator(".votes tbody th").all_text_contents() == list(votes)
    shown = page.locator(".votes tbody td:nth-child(2)").all_text_contents()
    shown = [None if vote == "abstains" else float(vote) for vote in shown]
    assert shown == pytest.approx(list(votes.values()), abs=0.006)
    assert "A plugin" not in page.inner_text(".votes") and serious_faults(page) == []
    search(page, markup := "<img src=x><b>bold</b>")
    expect(page.locator("#answer")).to_contain_text(f"“{markup}” was not analysed: give one word")
    assert page.locator("img").count() == 0 and all(own.startswith(url) for own in asked)


def test_two_tabs_a_reload_and_a_restart_lose_no_lesson(new_page, start, learned_state, tmp_path):
    state = shutil.copytree(learned_state, tmp_path / "s")
    daemon = start("--state", state, "--listen", 0, "--allow-teaching")
    one, other = (new_page(f"{url_of(daemon)}/#/word/teacher") for _ in range(2))
    expect(gap(other, "teach")).to_have_attribute("aria-pressed", "false")

    # The second tab hears nothing of the first one's lesson until it has sent its own.
    other.route("**/api/word?*", lambda route: route.abort())
    before = load(state)
    gap(one, "teach").dblclick()
    expect(one.locator("#outcome")).to_contain_text("Taught teach·er.")
    gap(other, "te").click()
    expect(other.locator("#failures")).to_contain_text("teacher was changed in another tab")
    other.unroute("**/api/word?*")
    expect(gap(other, "teach")).to_have_attribute("aria-pressed", "true")
    assert lessons(daemon) == {"teacher": ["teach", "er"]}

    one.get_by_role("link", name="Teach words").click()
    expect(one.locator("#changed [data-word=teachers]")).to_be_visible()
    after = load(state)
    changed = [w for w in after.words() if after.analyze(w).morphs != before.analyze(w).morphs]
    assert f"changed {len(changed) - 1} other word" in one.inner_text("#outcome")
    (first := one.locator("#doubts li").first).get_by_role("button", name="It is right").dblclick()
    expect(one.locator("#lesson-count")).to_have_text("2")
    assert first.get_attribute("data-editing") in lessons(daemon) and serious_faults(one) == []
    one.keyboard.press("Control+z")
    expect(one.locator("#lesson-count")).to_have_text("1")
    one.close()

    address = url_of(daemon).removeprefix("http://")
    daemon.stop(signal.SIGKILL)
    gap(other, "t").click()
    gap(other, "tea").click()
    expect(other.locator("#outcome")).to_contain_text("2 corrections. They are kept in this tab")
    other.route("**/api/teach*", lambda route: route.abort())
    daemon = start("--state", state, "--listen", address, "--allow-teaching")
    url_of(daemon)
    other.reload()
    expect(other.locator("#outcome")).to_contain_text("Waiting to be stored: 2 corrections.")
    other.unroute("**/api/teach*")
    expect(other.locator("#outcome")).to_contain_text("Taught t·ea·ch·er.")
    assert lessons(daemon) == {"teacher": ["t", "ea", "ch", "er"]}
    expect(other.locator("#failures")).to_contain_text("Teaching te·acher failed")


def test_right_to_left_words_on_a_phone(new_page, start):
    daemon = start("--listen", 0, "--allow-teaching")
    daemon.write("كتاب الكتاب قلم القلم كتابها\n")
    daemon.wait_for_metric("utterances_total", 1)
    taught = [{"word": f"ال{stem}", "parse": f"ال- {stem}"} for stem in ("كتاب", "قلم")]
    taught += [{"word": stem, "morphs": [stem]} for stem in ("كتاب", "قلم")]
    assert daemon.post("/api/teach", taught)[0] == 200
    page = new_page(f"{url_of(daemon)}/#/grammar", viewport=PHONE)
    assert drawn_order(page.locator("#signatures .prefix")) == "-لا.∅"
    assert fits_its_width(page)
    search(page, "القلم")
    assert "-لا" in drawn_order(page.locator("#answer .affixes.prefix")) and fits_its_width(page)

    page.get_by_role("link", name="Teach words").click()
    gaps = page.locator("#doubts .gap")
    expect(gaps).to_have_count(5)
    assert gaps.first.bounding_box()["x"] > gaps.last.bounding_box()["x"]
    assert gaps.first.bounding_box()["width"] >= 24
    was_cut = gaps.nth(3).get_attribute("aria-pressed") == "true"
    gaps.first.focus()
    for key in ("ArrowLeft", "ArrowLeft", "ArrowLeft", "Space"):
        page.keyboard.press(key)
    expect(page.locator("#outcome")).to_contain_text("has no --state")
    assert (lessons(daemon)["كتابها"][-1] == "ها") != was_cut
    expect(gaps.nth(3)).to_be_focused()
    assert is_on_screen(page.locator("#outcome")) and fits_its_width(page)


def test_a_replay_has_a_curve_by_age_that_survives_a_restart(
    new_page, start, cli, corpus, tmp_path
):
    for month in (3, 9):
        header = "@UTF8\n@Begin\n@Participants:\tCHI Target_Child, MOT Mother\n"
        header += f"@ID:\teng|toy|CHI|2;0{month}.00||||Target_Child|||\n"
        header += "@ID:\teng|toy|MOT|||||Mother|||\n"
        speech = "".join(f"*MOT:\t{line} .\n" for line in corpus.splitlines()[month::5])
        (tmp_path / f"{month}.cha").write_text(f"{header}{speech}@End\n")
    (tmp_path / "gold").write_text("walked\twalk ed\nwindows\twind ow s\n")
    options = ["--gold", tmp_path / "gold", "--state", tmp_path / "s", tmp_path / "3.cha"]
    cli("replay", *options)
    daemon = start(*options, tmp_path / "9.cha", "--listen=0", "--keep-alive", name="replay")
    page = new_page(url_of(daemon))
    expect(page.locator("#state")).to_have_text("The input has ended")
    expect(page.locator("#accuracy b")).to_have_text(["80.0", "100.0", "66.7"])
    expect(page.locator("#accuracy h2")).to_contain_text("by the child's age")
    expect(page.locator("#totals")).to_contain_text("age of 2;09")
    assert json.loads(daemon.get("/api/history"))["by_age"]["months"] == [27, 33]
