"""Lessons sent to a running daemon, and what it refuses."""

import json
import signal
from argparse import Namespace

import pytest

from learner import load
from learner.cli import learning
from learner.errors import SettingsError

LESSON = {"word": "Window", "morphs": ["win", "dow"]}


@pytest.fixture
def daemon(start, tmp_path):
    return start("--state", tmp_path / "s", "--listen", 0, "--allow-teaching")


def test_an_acknowledged_lesson_survives_a_kill_at_its_place_in_the_stream(
    daemon, corpus, cli, tmp_path
):
    daemon.write(corpus)
    status, answer = daemon.post("/api/teach", [LESSON, {"word": "dogs", "morphs": "do-gs"}])
    assert status == 200
    assert [word["morphs"] for word in answer["words"]] == [["win", "dow"], ["do", "gs"]]
    assert daemon.post("/api/teach", {"word": "dogs", "morphs": None})[0] == 200
    daemon.wait_for_metric("utterances_total", 1500)
    newest = json.loads(daemon.get("/api/status"))["newest"]
    assert json.loads(daemon.get("/api/lessons"))["total"] == 1
    daemon.stop(signal.SIGKILL)
    assert cli("teach", "--state", tmp_path / "s", "--list").stdout == "window\twin dow\n"
    learner = load(tmp_path / "s")
    assert [list(learner.analyze(each["word"]).morphs) for each in newest] == [
        each["morphs"] for each in newest
    ]


def test_other_sites_and_bad_bodies_teach_nothing(daemon):
    url = daemon.wait_for_log("listening")["url"]
    for headers, status in [
        ({"Host": "example.org"}, 403),
        ({"Host": "example.org", "Origin": "http://example.org"}, 403),
        ({"Origin": "http://example.org"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Sec_Fetch_Site": "cross-site"}, 403),
        ({"Content_Type": "text/plain"}, 415),
        ({"Content_Type": "application/x-www-form-urlencoded"}, 415),
    ]:
        assert daemon.post("/api/teach", LESSON, **headers)[0] == status, headers
    assert daemon.post("/api/teach", [LESSON] * 2000)[0] == 413
    for body in [
        b"",
        b"\xff",
        b"[" * 50_000,
        b'{"word": "a\\ud800", "morphs": ["a", "\\ud800"]}',
        [],
        "window",
        {"word": "window"},
        {"word": "window", "morphs": []},
        {"word": "window", "morphs": [3]},
        {"word": "window", "morphs": None},
        {"word": "a\nb", "morphs": ["a\n", "b"]},
        {"word": "a" * 101, "morphs": ["a" * 101]},
        [LESSON, {"word": "cats", "morphs": ["kat", "s"]}],
    ]:
        assert daemon.post("/api/teach", body)[0] == 400, body
    assert json.loads(daemon.get("/api/status"))["lessons"] == 0
    assert daemon.post("/api/teach", LESSON, Origin=url, Sec_Fetch_Site="same-origin")[0] == 200


def test_teach_says_how_to_reach_the_daemon_that_holds_the_state(daemon, start, cli, tmp_path):
    url, teach = daemon.wait_for_log("listening")["url"], ["teach", "--state", tmp_path / "s"]
    assert f"{url}/api/teach" in cli(*teach, status=1).stderr
    daemon.stop()
    read_only = start("--state", tmp_path / "s", "--listen", 0)
    assert read_only.post("/api/teach", LESSON)[0] == 403
    assert "--allow-teaching" in cli(*teach, status=1).stderr
    assert cli(*teach, "--list").stdout == ""


@pytest.mark.parametrize(
    ("listen", "cause"), [(None, "add --listen"), ("0.0.0.0:0", "loopback"), ("[::]:0", "loopback")]
)
def test_teaching_is_served_on_loopback_alone(listen, cause, monkeypatch):
    # With this gone, a fault in the check cannot open a port.
    monkeypatch.delattr(learning, "open_daemon")
    arguments = Namespace(annotations=None, allow_teaching=True, listen=listen)
    with pytest.raises(SettingsError, match=cause), learning.daemon_for(arguments, None):
        pass
