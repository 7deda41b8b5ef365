import json

import pytest

from learner import load
from learner.sketch.slips import are_variants

SLIP = "\n\\t Kuman dileta.\n\\m kuma-n dile-ta\n\\g dog-TOP find-PAST\n\\l the dog found\n"


@pytest.fixture(scope="module")
def story(cli, glossed_text, tmp_path_factory):
    path = tmp_path_factory.mktemp("story") / "story.txt"
    path.write_text(glossed_text(20) + SLIP, "utf-8")
    said = cli("teach", path, "--state", path.with_name("state")).stderr
    assert "in 21 sentences from story.txt." in said
    assert "these are letters: ' 3" in said
    return path


@pytest.fixture
def state(story):
    return story.with_name("state")


def test_evaluate_scores_an_interlinear_file(cli, state, glossed_text, tmp_path):
    gold = tmp_path / "gold.txt"
    gold.write_text("\\t Kumake romita\n\\m kuma-ke romi-ta\n\\g hound-PL want-PST\n", "utf-8")
    result = json.loads(cli("evaluate", "--state", state, "--gold", gold, "--json").stdout)
    assert (result["words"], result["glosses"], result["morphemes"]) == (2, 50, 100)
    assert result["errors"] == [
        {"count": 1, "word": "kumake", "guess": "kuma-ke dog-PL", "gold": "kuma-ke hound-PL"}
    ]


def test_evaluate_warns_of_sentences_that_were_taught(cli, state, story):
    done = cli("evaluate", "--state", state, "--gold", story)
    assert "21 of these 21 sentences were taught" in done.stderr
    assert "Look-up alone" in done.stdout


def test_ask_gives_sentences(cli, state):
    done = cli("ask", "-", "-n", "1", "--state", state, input="Kuman baguta\nZolun wixota\n")
    assert done.stdout == "2\t\tZolun wixota\t\n"


def test_show_lists_slips_with_their_place(cli, state):
    shown = cli("show", "--state", state).stdout
    assert "ta is glossed PAST once and PST" in shown
    assert "see story.txt, sentence 21" in shown
    assert shown.count(" is glossed ") == 1


@pytest.mark.parametrize(
    ("one", "other", "is_slip"),
    [
        ("PST", "PAST", True),
        ("3sg", "3SG", True),
        ("PST.UNW", "PSTUNW", True),
        ("child", "chidl", True),
        ("1SG", "2SG", False),
        ("II.PL", "III.PL", False),
        ("PST", "NPST", False),
        ("PL", "PL.ERG", False),
        ("1>2", "2>1", False),
        ("come", "go", False),
    ],
)
def test_which_glosses_look_like_one(one, other, is_slip):
    assert are_variants(one, other) == are_variants(other, one) == is_slip


def test_a_stream_is_glossed_and_a_text_is_replaced_and_forgotten(cli, glossed_text, tmp_path):
    path, state = tmp_path / "story.txt", tmp_path / "state"
    path.write_text(glossed_text(8) + SLIP, "utf-8")
    cli("teach", path, "--state", state)
    path.write_text(glossed_text(8), "utf-8")
    assert "in place of what it taught before" in cli("teach", path, "--state", state).stderr
    done = cli("learn", "--emit", "glosses", "--state", state, input="Fu3ata, zoluke!\n\ndileta")
    assert done.stdout.splitlines() == [
        "fu3ata zoluke\tfu3a-ta zolu-ke\tcarry-PST ?-PL",
        "",
        "dileta\tdile-ta\tfind-PST",
    ]
    cli("teach", "--forget", path, "--state", state)
    assert load(state).analyze("dileta").gloss is None
