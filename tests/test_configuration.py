from dataclasses import replace

import pytest

from learner.configuration import configure, parse_overrides
from learner.errors import SettingsError
from learner.settings import Settings
from learner.tables import profile_names


@pytest.mark.parametrize(
    ("assignment", "named", "choice"),
    [
        ("max_wrods=5", "max_wrods", "max_words"),
        ("election.combin=rank", "election.combin", "combine"),
        ("election.combine=vote", "election.combine", "'rank'"),
        ("max_words=many", "max_words", "integer"),
        ("max_words=true", "max_words", "integer"),
        ("max_words=1", "max_words", "10"),
        ("election=3", "election", "table"),
        ("election.intercept=nan", "election.intercept", "finite"),
        ("voters.oracle.weight=1", "oracle", "branching"),
        ("voters.branching=2", "voters.branching", "table"),
        ("generators.oracle.enabled=true", "oracle", "alignment"),
        ("voters.branching.weight=-1", "voters.branching.weight", "0"),
        ("voters.branching.wieght=1", "wieght", "weight"),
        ("voters.branching.cues.rize=1", "rize", "rise"),
        ("rescoring.seed.rize=1", "rize", "voter.cue"),
        ("voters.description_length.pointer=x", "pointer", "'entropy'"),
        ("generators.lattice.paths=0", "paths", "1"),
        ("profile=paper", "profile", "--profile"),
        ("max_words", "max_words", "KEY=VALUE"),
    ],
)
def test_a_bad_setting_gives_one_line_with_its_name_and_the_choices(assignment, named, choice):
    with pytest.raises(SettingsError) as raised:
        configure(overrides=parse_overrides([assignment]))
    message = str(raised.value)
    assert named in message
    assert choice in message
    assert "\n" not in message


def test_an_unknown_profile_lists_the_profiles():
    with pytest.raises(SettingsError, match="'fast'; choose from: default, paper, paper-strict"):
        configure("fast")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_file_lies_between_its_profile_and_the_overrides(tmp_path, encoding, newline):
    path = tmp_path / "mine.toml"
    text = '# réglages\nextends = "paper"\nmax_words = 50\ntape_tokens = 500\n'
    path.write_text(text, encoding, newline=newline)
    settings = configure(config=path, overrides={"max_words": 60})
    assert (settings.election.combine, settings.tape_tokens, settings.max_words) == (
        "rank",
        500,
        60,
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "No such file"), (b"max_words = = 3", "line 1"), (b"# caf\xe9", "UTF-8")],
)
def test_an_unreadable_file_is_named_with_the_cause(tmp_path, content, cause):
    path = tmp_path / "mine.toml"
    if content:
        path.write_bytes(content)
    with pytest.raises(SettingsError, match=f"mine.toml.*{cause}"):
        configure(config=path)


def test_settings_survive_their_plain_form():
    settings = configure("precise")
    assert Settings.from_state(settings.to_state()) == settings


def test_the_paper_profile_has_the_papers_plugins_and_no_others():
    settings = configure("paper")
    assert sorted(settings.generators) == ["alignment", "repetition"]
    assert len(settings.voters) == 6
    assert settings.freeze_long_term
    assert not (settings.rescoring.enabled or settings.collapse.enabled)


@pytest.mark.parametrize("how", ["profile", "extends", "tuned"])
def test_a_state_keeps_what_its_user_set_under_another_profile(tmp_path, how):
    mine = configure(overrides={"max_words": 400_000, "collapse.theta": 0.5, "language": "tr"})
    path = tmp_path / "other.toml"
    tuned = "max_words = 300000\n[election]\nintercept = -3.0" * (how == "tuned")
    path.write_text(f'extends = "precise"\n{tuned}')
    now = configure("precise", base=mine) if how == "profile" else configure(config=path, base=mine)
    assert (now.max_words, now.collapse.theta, now.language) == (400_000, 0.5, "tr")
    assert now.election.threshold == configure("precise").election.threshold
    assert configure(overrides={"max_words": 50}, base=now).max_words == 50


def test_a_plugin_that_has_gone_can_be_switched_off_but_a_typing_error_is_still_refused():
    state = configure().to_state()
    state["voters"]["gone"] = state["chosen"].setdefault("voters", {})["gone"] = {"weight": 2.0}
    stored = Settings.from_state(state)
    assert configure(overrides={"voters.gone.enabled": False}, base=stored).voters["gone"]
    with pytest.raises(SettingsError, match="unknown voter 'gon'"):
        configure(overrides={"voters.gon.enabled": False, "voters.gone.weight": 0}, base=stored)


@pytest.mark.parametrize("profile", profile_names())
def test_a_shipped_profile_passes_the_checks_that_it_is_spared(profile):
    checked = configure(profile, overrides={"keep_case": False})
    assert replace(checked, chosen={}) == configure(profile)
