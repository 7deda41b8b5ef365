"""The live page in headless Chromium, on a real daemon."""

import json
import shutil
import signal
import subprocess

import pytest
from playwright.sync_api import expect, sync_playwright

from learner import load

PATIENCE_MS = 90_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def browser(installed):
    program = installed("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=program, args=["--disable-gpu", "--disable-quic"]
        )


@pytest.fixture
def page(browser):
    opened = browser.new_page()
    opened.set_default_timeout(PATIENCE_MS)
    errors = []
    opened.on("pageerror", lambda error: errors.append(error))
    opened.on("console", lambda said: "Security Policy" in said.text and errors.append(said.text))
    yield opened
    opened.close()
    assert errors == []


def search(page, word):
    page.fill("#query", word)
    page.keyboard.press("Enter")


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


def test_the_page_follows_a_daemon_from_before_it_opened_until_it_has_gone(
    page, start, corpus, cli, wait_until, tmp_path
):
    daemon = start("--listen", 0, "--state", tmp_path / "state")
    url = daemon.wait_for_log("listening")["url"]
    wait_until(lambda: len(json.loads(daemon.get("/api/history"))["words"]) > 4)
    daemon.write(corpus)
    daemon.wait_for_metric("utterances_total", 1500)
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(url)

    expect(page.locator("#totals")).to_contain_text("1,500 utterances")
    expect(page.locator("#lexicon")).to_contain_text(f"{len(set(corpus.split()))} words")
    expect(page.locator("#accuracy")).to_be_hidden()
    expect(page.locator("#teach-section")).to_be_hidden()
    assert painted_width(page, "lexicon") > 0.6
    page.locator("#lexicon .u-over").hover(position={"x": 1, "y": 20})
    expect(page.locator("#lexicon .reading b").first).to_have_text("0")

    daemon.write("zorbing\n")
    expect(page.locator("#newest button").first).to_have_text("zorbing")

    verbs = page.locator("#signatures tr", has=page.get_by_text("∅.ed.ing.s", exact=True))
    verbs.get_by_text("more").click()
    verbs.get_by_text("walk", exact=True).click()
    expect(page.locator("#answer > .cut span")).to_have_text(["walk", "s"])

    search(page, "Walked")
    expect(page.locator("#answer > .cut .suffix")).to_have_text("ed")
    relatives = page.locator(".relatives button").all_text_contents()
    assert sorted(relatives) == ["walk", "walked", "walking", "walks"]
    told = cli("analyze", "--state", tmp_path / "state", "--explain", "walked").stdout
    votes = json.loads(told)["hypotheses"][0]["votes"]
    assert page.locator(".votes tbody th").all_text_contents() == list(votes)
    shown = page.locator(".votes tbody td:nth-child(2)").all_text_contents()
    assert list(map(float, shown)) == pytest.approx(list(votes.values()), abs=0.006)

    assert all(address.startswith(url) for address in asked)
    daemon.stop()
    expect(page.locator("#state")).to_contain_text("The daemon has gone")
    expect(page.locator("#totals")).to_contain_text("1,501 utterances")
    start("--listen", url.removeprefix("http://"))
    expect(page.locator("#state")).to_have_text("Waiting for input")
    expect(page.locator("#newest")).to_have_text("None yet.")


def test_markup_stays_text_and_collapsed_signatures_are_listed(page, start):
    """The readers let no markup into a word, so it is put into the daemon's answers."""
    markup = "<img src=x><b>bold</b>"
    row = {
        "affixes": ["", markup],
        "size": 1,
        "stems": [{"stem": markup, "example": markup}],
        "collapsed": [{"affixes": ["e", markup], "size": 3}],
    }
    newest = [{"word": markup, "morphs": [markup], "roles": ["stem"]}]
    page.route("**/api/signatures", lambda r: r.fulfill(json={"total": 1, "signatures": [row]}))
    page.route("**/api/status", lambda r: r.fulfill(json=r.fetch().json() | {"newest": newest}))
    page.goto(start("--listen", 0).wait_for_log("listening")["url"])
    expect(page.locator("#newest")).to_have_text(markup)
    expect(page.locator(".collapsed")).to_have_text(f"takes in e.{markup} (3)")
    page.locator("#signatures button").click()
    expect(page.locator("#answer")).to_contain_text(f"“{markup}” was not analysed: give one word")
    assert page.locator("img").count() == 0
    page.unroute_all(behavior="ignoreErrors")


def test_a_replay_with_gold_shows_its_accuracy_and_the_age(page, command, corpus, tmp_path):
    header = "@UTF8\n@Begin\n@Participants:\tCHI Target_Child, MOT Mother\n"
    header += "@ID:\teng|toy|CHI|2;03.04||||Target_Child|||\n@ID:\teng|toy|MOT|||||Mother|||\n"
    speech = "".join(f"*MOT:\t{line} .\n" for line in corpus.splitlines()[:600])
    (tmp_path / "a.cha").write_text(f"{header}{speech}@End\n")
    (tmp_path / "gold").write_text("walked\twalk ed\nwindows\twind ow s\n")
    options = ["--gold=gold", "--listen=0", "--keep-alive", "--log-format=json"]
    with subprocess.Popen(
        [*command, "replay", "a.cha", *options], cwd=tmp_path, stderr=subprocess.PIPE
    ) as daemon:
        try:
            page.goto(next(line["url"] for line in map(json.loads, daemon.stderr) if "url" in line))
            expect(page.locator("#state")).to_have_text("The input has ended")
            expect(page.locator("#accuracy b")).to_have_text(["80.0", "100.0", "66.7"])
            expect(page.locator("#accuracy")).to_be_visible()
            expect(page.locator("#totals")).to_contain_text("age 2;03.04")
        finally:
            daemon.terminate()


def editor_of(page, word):
    search(page, word)
    expect(page.locator("#answer > .cut")).to_have_text(word)
    page.get_by_role("button", name="Correct it").click()
    return page.locator(f"#doubts [data-editing='{word}']")


def test_a_word_is_corrected_a_related_one_changes_and_a_restart_keeps_the_lesson(
    page, start, learned_state, tmp_path
):
    state = shutil.copytree(learned_state, tmp_path / "s")
    daemon = start("--state", state, "--listen", 0, "--allow-teaching")
    page.goto(url := daemon.wait_for_log("listening")["url"])
    expect(page.locator("#doubts li")).to_have_count(8)

    # `teach` is never heard, so nothing shows that this is a word with -er.
    before = load(state)
    assert before.analyze("teachers").morphs == ("teacher", "s")
    name = {"name": "cut after teach", "exact": True}
    editor_of(page, "teacher").get_by_role("button", **name).click()
    expect(page.locator("#outcome")).to_contain_text("Taught")
    expect(page.locator("#changed [data-word='teachers']")).to_be_visible()
    for word in page.locator("#changed [data-word]").all():
        shown = word.locator("span").all_text_contents()
        assert list(load(state).analyze("".join(shown)).morphs) == shown
        assert list(before.analyze("".join(shown)).morphs) != shown

    daemon.stop(signal.SIGKILL)
    start("--state", state, "--listen", url.removeprefix("http://"), "--allow-teaching").get("/")
    page.reload()
    page.get_by_text("Taught so far: 1").click()
    kept = page.locator("#lessons").get_by_role("button", **name)
    expect(kept).to_have_attribute("aria-pressed", "true")
    page.locator("#lessons").get_by_role("button", name="Forget").click()
    expect(page.locator("#lesson-count")).to_have_text("0")


def test_a_right_to_left_word_is_corrected_from_the_keyboard(page, start):
    daemon = start("--listen", 0, "--allow-teaching")
    daemon.write("كتابها\n")
    page.goto(daemon.wait_for_log("listening")["url"])
    gaps = page.locator("#doubts .gap")
    expect(gaps).to_have_count(5)
    assert gaps.first.bounding_box()["x"] > gaps.last.bounding_box()["x"]
    was_cut = gaps.nth(3).get_attribute("aria-pressed") == "true"
    for key in ("Tab", "ArrowLeft", "ArrowLeft", "ArrowLeft", "Space"):
        page.keyboard.press(key)
    expect(page.locator("#outcome")).to_contain_text("has no --state")
    (lesson,) = json.loads(daemon.get("/api/lessons"))["words"]
    assert (lesson["morphs"][-1] == "ها") != was_cut
    expect(gaps.nth(3)).to_be_focused()
