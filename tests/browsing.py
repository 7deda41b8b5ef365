"""Headless Chromium, and checks that every page must pass."""

import os
import shutil
from functools import cache
from importlib.resources import files

import pytest

PATIENCE_MS = int(os.environ.get("BROWSER_PATIENCE_MS", 90_000))
PHONE = {"width": 390, "height": 800}


@pytest.fixture(scope="module")
def browser(installed):
    from playwright.sync_api import expect, sync_playwright

    # The shell draws no window of its own, and so takes half the time.
    program = shutil.which("chromium-headless-shell") or installed("chromium")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=program, args=["--disable-gpu", "--disable-quic"]
        ).new_context(viewport={"width": 820, "height": 480})


@pytest.fixture
def new_page(browser):
    """`new_page(url)` opens a tab, in which any error of a script fails the test."""
    pages, errors = [], []

    def open_page(url, viewport=None):
        pages.append(page := browser.new_page())
        if viewport:
            page.set_viewport_size(viewport)
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda said: "Security Policy" in said.text and errors.append(said.text))
        page.goto(url)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert errors == []


@cache
def _axe():
    return (files("axe_playwright_python") / "axe.min.js").read_text("utf-8")


def serious_faults(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(_axe())
    found = page.evaluate("axe.run({ resultTypes: ['violations'] }).then((own) => own.violations)")
    return [
        (fault["id"], fault["nodes"][0]["html"][:200])
        for fault in found
        if fault["impact"] in ("serious", "critical")
    ]


def fits_its_width(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def is_on_screen(locator):
    return locator.evaluate(
        """(node) => {
            const { x, y, width, height } = node.getBoundingClientRect();
            return node.contains(document.elementFromPoint(x + width / 2, y + height / 2));
        }"""
    )


def drawn_order(locator):
    """An element's characters from left to right."""
    return locator.evaluate(
        """(element) => {
            const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT), found = [];
            for (let node; (node = walker.nextNode());) {
                for (let n = 0; n < node.length; n += 1) {
                    const range = new Range();
                    range.setStart(node, n);
                    range.setEnd(node, n + 1);
                    const { x, width } = range.getBoundingClientRect();
                    found.push([x + width / 2, node.data[n]]);
                }
            }
            return found.sort((a, b) => a[0] - b[0]).map((own) => own[1]).join("").trim();
        }"""
    )
