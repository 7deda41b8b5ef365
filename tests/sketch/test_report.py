"""The HTML report, opened from a file in headless Chromium."""

import pytest

from learner import Learner
from learner.state.exports import export
from tests.browsing import PHONE, fits_its_width, serious_faults

HOSTILE = ["</script><script>alert(1)</script>", '"><img/src=x>', "<!--", "{{7*7}}"]


@pytest.fixture
def opened(browser, tmp_path):
    page, path, faults = browser.new_page(), tmp_path / "report.html", []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda said: faults.append(said.text))
    page.on("request", lambda sent: sent.url != path.as_uri() and faults.append(sent.url))

    def open_report(pieces):
        path.write_text("".join(pieces), "utf-8")
        page.goto(path.as_uri())
        return page

    yield open_report
    page.close()
    assert faults == []


def found(page, query):
    page.fill("#query", query)
    return page.locator("#results tbody td:first-child").all_inner_texts()


def test_the_command_writes_a_report_that_can_be_searched(cli, learned_state, opened):
    page = opened(cli("export", "--format", "html", "--state", learned_state).stdout)
    assert "-ing" in page.locator("#affixes td:first-child").all_inner_texts()
    assert page.locator("#paradigms .heard").count() and page.locator("#categories tr").count()
    words = [text.replace("-", "") for text in found(page, " Walked ")]
    assert words[0] == "walked" and {"walk", "walks", "walking"} <= set(words)
    assert all(text.endswith("-ing") for text in found(page, "-ing"))
    assert found(page, "zebra") == [] and page.inner_text("#found") == "0 words."
    assert found(page, "\u200fwalk-ed")[0] == "walk-ed"
    page.locator("#results button").first.click()
    assert page.input_value("#query") == "walk"
    assert serious_faults(page) == []
    page.set_viewport_size(PHONE)
    assert fits_its_width(page)
    assert page.evaluate(
        "[...document.querySelectorAll('section, figure')]"
        ".every((node) => node.scrollWidth <= node.clientWidth)"
    )


def test_search_ignores_what_is_no_part_of_a_spelling(as_written, opened):
    page = opened(export(as_written([["3ii'oku>t", "3ii'oku>noo", "كتاب>ها"]]), "html"))
    assert found(page, "3ii’oku-t") == ["3ii'oku-t", "3ii'oku-noo"]
    assert found(page, "كتـــابها\u200e") == ["كتاب-ها"]


def test_the_report_says_truly_why_it_has_no_categories():
    learner = Learner("paper")
    learner.learn_one("the dogs walked")
    assert "these settings do not look for categories" in "".join(export(learner, "html"))


def test_predicted_forms_are_marked_and_the_page_prints_within_its_width(
    as_written, harmony, opened
):
    stream = as_written(harmony)
    page = opened(export(stream, "html"))
    heard, predicted = (
        set(page.locator(f"#paradigms td.{kind} bdi").all_inner_texts())
        for kind in ("heard", "predicted")
    )
    words = set(stream.model.store.words)
    assert heard and predicted and heard <= words and predicted.isdisjoint(words)
    assert page.locator("td.predicted").first.inner_text().startswith("°")
    slots = page.locator(".slots h4").all_inner_texts()
    assert slots == ["Prefix 2", "Prefix 1", "Stem", "Suffix 1", "Suffix 2"]
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 670, "height": 1000})
    assert not page.is_visible("#search")
    assert page.evaluate("document.documentElement.scrollWidth") <= 670


def test_in_a_right_to_left_script_prefixes_stand_on_the_right(as_written, harmony, opened):
    hebrew = {code: 0x5D0 + code - ord("a") for code in range(ord("a"), ord("z") + 1)}
    page = opened(export(as_written(harmony, lambda word: word.translate(hebrew)), "html"))
    slots = [box.bounding_box()["x"] for box in page.locator(".slots li").all()]
    assert slots == sorted(slots, reverse=True)
    word = page.locator("#affixes bdi:has(.prefix)").first
    prefix, stem = (word.locator(role).first.bounding_box()["x"] for role in (".prefix", ".stem"))
    assert prefix > stem


def test_words_stay_text(as_written, opened):
    def spell(word):
        return word.replace("(", "<").replace(")", ">").replace("[", "(").replace("]", ")")

    stems = [w.translate(str.maketrans("<>()", "()[]")) for w in HOSTILE]
    page = opened(export(as_written([[s, f"{s}>s"] for s in stems], spell), "html"))
    assert page.locator("script").count() == 2 and page.locator("img").count() == 0
    for word in HOSTILE:
        assert word in page.inner_text("#paradigms")
        assert found(page, word)[0] == word


def test_an_empty_grammar_has_a_report(cli, tmp_path, opened):
    cli("learn", "--state", tmp_path / "state")
    page = opened(cli("export", "--format", "html", "--state", tmp_path / "state").stdout)
    assert "No affix has been found" in page.inner_text("#affixes")
