"""The files in config/, under the real Prometheus, promtool and systemd-analyze."""

import json
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

CONFIG = Path(__file__).parents[2] / "config"


def check(*command, input=None):
    done = subprocess.run(command, input=input, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture
def daemon(start, corpus, tmp_path):
    running = start("--listen", 0, "--state", tmp_path / "state")
    running.write(corpus)
    running.wait_for_metric("utterances_total", 1500)
    return running


def test_promtool_accepts_the_configuration_and_its_rules(installed):
    said = check(installed("promtool"), "check", "config", CONFIG / "prometheus.yml")
    assert "7 rules found" in said


def test_each_alert_fires_on_its_fault_and_on_nothing_else(installed):
    cases = Path(__file__).with_name("alerts_test.yml")
    assert "SUCCESS" in check(installed("promtool"), "test", "rules", cases)


def test_promtool_accepts_the_metrics(installed, daemon):
    assert check(installed("promtool"), "check", "metrics", input=daemon.get("/metrics")) == ""


def test_prometheus_scrapes_every_metric_that_the_rules_name(
    installed, daemon, corpus, wait_until, tmp_path
):
    target = daemon.wait_for_log("listening")["url"].removeprefix("http://")
    text = (CONFIG / "prometheus.yml").read_text().replace('"127.0.0.1:9464"', f'"{target}"')
    (tmp_path / "prometheus.yml").write_text(text.replace("15s", "1s"))
    rules = Path(shutil.copy(CONFIG / "alerts.yml", tmp_path)).read_text()
    command = [installed("prometheus"), "--config.file=prometheus.yml", "--log.level=error"]
    command += ["--storage.tsdb.path=data", "--web.listen-address=127.0.0.1:0"]
    server = psutil.Popen(command, cwd=tmp_path)

    def query(expression):
        assert server.poll() is None
        for port in (s.laddr.port for s in server.net_connections() if s.status == "LISTEN"):
            url = f"http://127.0.0.1:{port}/api/v1/query?{urlencode({'query': expression})}"
            try:
                with build_opener(ProxyHandler({})).open(url, timeout=30) as response:
                    return json.load(response)["data"]["result"]
            except OSError:
                pass
        return []

    try:
        (tokens,) = wait_until(lambda: query('morph_learner_tokens_total{job="morph-learner"}'))
        assert int(tokens["value"][1]) == len(corpus.split())
        scraped = {series["metric"]["__name__"] for series in query('{job="morph-learner"}')}
        assert set(re.findall(r"morph_learner_\w+", rules)) <= scraped
    finally:
        server.kill()
        server.wait()


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd-analyze is absent")
def test_systemd_accepts_the_units(tmp_path):
    units = [tmp_path / f"morph-learner.{kind}" for kind in ("service", "socket")]
    for unit in units:
        # It also checks that the program is there.
        unit.write_text(re.sub(r"/opt/\S+", shutil.which("env"), (CONFIG / unit.name).read_text()))
    assert "morph-learner" not in check("systemd-analyze", "verify", *units)


def test_the_units_group_can_write_to_the_pipe_and_read_the_state():
    text = "".join(path.read_text() for path in CONFIG.glob("morph-learner.*"))
    unit = dict(re.findall(r"^(\w+)=(.*)", text, re.M))
    assert "DynamicUser" not in unit
    assert unit["Group"] == unit["SocketGroup"]
    assert int(unit["StateDirectoryMode"], 8) & ~int(unit["UMask"], 8) & 0o077 == 0o050


def test_the_units_command_learns_from_writers_that_come_and_go(command, cli, tmp_path):
    unit = (CONFIG / "morph-learner.service").read_text().replace("\\\n", "")
    line = re.search("ExecStart=(.*)", unit)[1].replace("9464", "0")
    arguments = shlex.split(line.replace("${STATE_DIRECTORY}", shlex.quote(str(tmp_path / "s"))))
    os.mkfifo(pipe := tmp_path / "fifo")
    # As systemd opens it.
    held = os.open(pipe, os.O_RDWR | os.O_NONBLOCK)
    emitting = [*command, *arguments[1:], "--emit", "text"]
    with subprocess.Popen(emitting, stdin=held, stdout=subprocess.PIPE) as daemon:
        try:
            for word in (b"one\n", b"two\n"):
                pipe.write_bytes(word)
                assert daemon.stdout.readline() == word
        finally:
            daemon.terminate()
            os.close(held)
    assert daemon.returncode == 0
    assert cli("export", "--state", tmp_path / "s", "--format=counts").stdout == "1 one\n1 two\n"
