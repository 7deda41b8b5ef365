import re
import runpy
from pathlib import Path

import pytest
from mkdocs.commands.build import build
from mkdocs.config import load_config

from learner.configuration import configure
from learner.samples.__main__ import main as write_samples
from tests import manual

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)
        )
    ]


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples_run(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {})


@pytest.mark.parametrize("text", blocks("toml"))
def test_settings_examples_are_accepted(text, tmp_path):
    path = tmp_path / "settings.toml"
    path.write_text(text, "utf-8")
    assert configure(config=path) != configure()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_the_reference_says_what_the_code_does():
    for name, text in runpy.run_path(ROOT / "docs" / "reference.py")["pages"]().items():
        assert (ROOT / "docs" / name).read_text("utf-8") == text, "run python docs/reference.py"


def test_the_site_builds_with_search_and_no_broken_link(tmp_path):
    build(load_config(str(ROOT / "mkdocs.yml"), site_dir=str(tmp_path)))
    assert "glossary/#terms" in (tmp_path / "search" / "search_index.json").read_text("utf-8")


def test_shown_output_must_be_what_was_printed():
    printed = "Learned 1,200 words.\n\nwalk-ed   96%\nSaved.\n"
    assert manual.agrees(["Learned 1,201 words.", "…", "Saved."], printed)
    assert not manual.agrees(["…", "wal-ked 96%", "…"], printed)
    assert not manual.agrees(["Learned 1,200 words."], printed)


def test_the_samples_are_not_written_over_other_files(tmp_path, monkeypatch, capsys):
    (tmp_path / "story.txt").write_text("mine")
    monkeypatch.setattr("sys.argv", ["samples", str(tmp_path)])
    with pytest.raises(SystemExit):
        write_samples()
    assert "is not empty" in capsys.readouterr().err
    assert (tmp_path / "story.txt").read_text() == "mine"
