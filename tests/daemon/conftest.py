"""A running daemon to write to, scrape and signal."""

import json
import os
import signal
import subprocess
import time
from contextlib import closing
from http.client import HTTPConnection
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest
from prometheus_client.parser import text_string_to_metric_families

PATIENCE_SECONDS = 120


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return result


class Running:
    def __init__(self, command, log_path, **options):
        self._log_path = log_path
        with log_path.open("wb") as log:
            self.process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, **options
            )

    def write(self, text):
        self.process.stdin.write(text.encode() if isinstance(text, str) else text)
        self.process.stdin.flush()

    def logs(self):
        return [json.loads(line) for line in self._log_path.read_text().split("\n")[:-1]]

    def wait_for_log(self, text):
        def found():
            ended = self.process.poll() is not None
            match = next((line for line in self.logs() if text in line["event"]), None)
            assert match or not ended, self.logs()
            return match

        return wait_until(found)

    def get(self, path):
        url = self.wait_for_log("listening")["url"] + path
        with build_opener(ProxyHandler({})).open(url, timeout=PATIENCE_SECONDS) as response:
            return response.read().decode()

    def post(self, path, body, **headers):
        """The status, and the answer as JSON if it is that."""
        address = self.wait_for_log("listening")["url"].removeprefix("http://")
        data = body if isinstance(body, bytes) else json.dumps(body).encode()
        headers = {"Content-Type": "application/json"} | {
            name.replace("_", "-"): value for name, value in headers.items()
        }
        with closing(HTTPConnection(address, timeout=PATIENCE_SECONDS)) as connection:
            connection.request("POST", path, data, headers)
            response = connection.getresponse()
            text = response.read().decode()
        return response.status, json.loads(text) if response.status == 200 else text

    def metrics(self):
        """Each sample by its short name, followed by its label values: `store_words:long_term`."""
        return {
            ":".join([s.name.removeprefix("morph_learner_"), *s.labels.values()]): s.value
            for family in text_string_to_metric_families(self.get("/metrics"))
            for s in family.samples
        }

    def wait_for_metric(self, name, at_least):
        wait_until(lambda: self.metrics().get(name, 0) >= at_least)

    def workers(self):
        children = psutil.Process(self.process.pid).children()
        return [child for child in children if is_alive(child)]

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        return self.process.wait(30)

    def end_input(self):
        self.process.stdin.close()
        return self.process.wait(PATIENCE_SECONDS)


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.fixture
def start(command, tmp_path):
    """`start("--state", folder)` runs `learn` on an open pipe, with JSON logs."""
    started = []

    def start_daemon(*arguments, program=command, name="learn", env=None, **options):
        full = [*program, name, "--log-format", "json", *map(str, arguments)]
        log_path = tmp_path / f"log-{len(started)}"
        started.append(Running(full, log_path, env={**os.environ, **(env or {})}, **options))
        return started[-1]

    yield start_daemon
    for daemon in started:
        daemon.process.kill()
        daemon.process.wait()
        daemon.process.stdout.close()


@pytest.fixture(name="wait_until")
def wait_until_fixture():
    return wait_until


@pytest.fixture(name="is_alive")
def is_alive_fixture():
    return is_alive


@pytest.fixture
def odd_voter(tmp_path):
    """The environment and options under which a voter misbehaves on certain words."""
    site = tmp_path / "site"
    (site / "odd-1.0.dist-info").mkdir(parents=True)
    (site / "odd-1.0.dist-info/METADATA").write_text("Metadata-Version: 2.1\nName: odd\n")
    (site / "odd-1.0.dist-info/entry_points.txt").write_text("[morph_learner.voters]\nodd=odd:Odd")
    (site / "odd.py").write_text(ODD_VOTER)
    env = {"PYTHONPATH": str(site), "ODD_FOLDER": str(tmp_path)}
    return env, ["--set", "voters.odd.weight=1"]


ODD_VOTER = """
import os, pathlib, sys, threading

class Odd:
    def vote(self, hypotheses, context):
        folder = pathlib.Path(os.environ["ODD_FOLDER"])
        in_worker = sys.argv[0] == "-c" or threading.current_thread() != threading.main_thread()
        if context.word == "explode" or (context.word == "later" and in_worker):
            raise RuntimeError("no thanks")
        if context.word == "linger" and in_worker and not (folder / "go").exists():
            (folder / f"busy-{os.getpid()}").touch()
            while not (folder / "go").exists():
                pass
"""
