"""The JSON behind the page, and what the server refuses."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from types import SimpleNamespace

import numpy as np
import pytest
from aiohttp.test_utils import make_mocked_request
from aiohttp.web import HTTPForbidden

from learner.daemon.web.hosts import only_own_hosts
from learner.daemon.web.page.history import MAX_SAMPLES, History, Sample
from learner.daemon.web.page.views import signatures_view
from tests.models import model_of

ROUTES = ["/", "/static/page.js", "/metrics", "/healthz", "/api/word?word=a"]
ROUTES += ["/api/status", "/api/history", "/api/signatures"]


def status(daemon, route, method="GET", **headers):
    address = daemon.wait_for_log("listening")["url"].removeprefix("http://")
    connection = HTTPConnection(address, timeout=120)
    try:
        connection.request(method, route, headers=headers)
        return connection.getresponse().status
    finally:
        connection.close()


def test_every_route_is_read_only_checks_the_host_and_works_before_any_input(start):
    daemon = start("--listen", 0)
    for route in ROUTES:
        assert status(daemon, route) == 200, route
        assert status(daemon, route, Host="example.org") == 403, route
        assert status(daemon, route, "POST") == 405, route
    for query in ("", "?word=", "?word=two+words", "?word=%00", "?word=" + "a" * 101):
        assert status(daemon, f"/api/word{query}") == 400, query
    assert json.loads(daemon.get("/api/status"))["words"] == 0


@pytest.mark.parametrize(
    ("bound", "served", "refused"),
    [
        (
            "127.0.0.1",
            ["localhost", "LocalHost.:80", "127.0.0.1:9464", "[::1]", "[::1]:1", "given:9464"],
            ["", "example.org", "localhost.example.org", "127.0.0.1.example.org:80", "192.0.2.1"],
        ),
        (
            "0.0.0.0",
            ["localhost", "192.0.2.1:9464", "[2001:db8::1]:1", "given", socket.gethostname()],
            ["", "example.org", "given.example.org", "localhost:80@example.org"],
        ),
    ],
)
def test_only_addresses_and_our_own_names_are_served(bound, served, refused):
    check = only_own_hosts(SimpleNamespace(getsockname=lambda: (bound, 1)), "Given")

    async def handler(request):
        pass

    for host in served + refused:
        with pytest.raises(StopIteration if host in served else HTTPForbidden):
            check(make_mocked_request("GET", "/", {"Host": host}), handler).send(None)


def test_the_stream_goes_on_while_a_lookup_is_stuck(start, odd_voter, wait_until, tmp_path):
    env, options = odd_voter
    daemon = start("--listen", 0, "--emit", "text", *options, env=env)
    with ThreadPoolExecutor() as threads:
        try:
            answer = threads.submit(daemon.get, "/api/word?word=linger")
            wait_until(lambda: list(tmp_path.glob("busy-*")))
            daemon.write("hello\n")
            assert daemon.process.stdout.readline() == b"hello\n"
            assert status(daemon, "/api/status") == 200
        finally:
            (tmp_path / "go").touch()
        assert json.loads(answer.result())["known"] is False
    assert status(daemon, "/api/word?word=explode") == 503
    assert status(daemon, "/healthz") == 200


def test_history_stays_bounded_and_even_from_the_first_sample_to_the_last():
    history = History()
    for tick in range(100_000):
        history.add(Sample(tick / 4, tick, 10 * tick, 0, 0))
    columns = history.columns()
    assert MAX_SAMPLES / 2 <= len(columns["seconds"]) <= MAX_SAMPLES
    assert (columns["utterances"][0], columns["utterances"][-1]) == (0, 99_999)
    steps = np.diff(columns["seconds"])[:-1]
    assert steps.max() < 3 * steps.min()
    assert history.tokens_per_second == 40


def test_a_sample_at_the_same_moment_replaces_the_last():
    history = History()
    for seconds, words in [(0, 0), (1, 5), (1, 6), (1, 7)]:
        history.add(Sample(seconds, 0, 0, words, 0))
    assert history.columns()["words"] == [0, 7]


def test_merged_signatures_go_under_the_one_that_they_joined():
    words = "ask ask>ed ask>s row row>ed row>s go>s a a>n" + " go" * 9
    store, full = model_of([words.split()]).store.to_state(), ["", "ed", "s"]
    collapse = {"merged": [[full, [full, ["", "s"]], "ask\ngo\nrow"]]}
    assert signatures_view(store, {"merged": []})["total"] == 3
    verbs, other = signatures_view(store, collapse)["signatures"]
    assert (verbs["affixes"], verbs["size"]) == (tuple(full), 3)
    assert verbs["stems"][0] == {"stem": "go", "example": "gos"}
    assert {member["affixes"] for member in verbs["collapsed"]} == {("", "s")}
    assert other["collapsed"] == []
