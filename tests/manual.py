"""Runs the `console` examples of a page as a reader would, and compares what they print."""

import os
import re
import signal
import subprocess
from threading import Timer
from urllib.request import ProxyHandler, build_opener

_LEFT_OUT = "…"
_PATIENCE_SECONDS = 300


def examples(page):
    """Each command, with the lines that the page shows under it."""
    blocks = re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.S)
    steps = [step.splitlines() for block in blocks for step in re.split(r"(?m)^\$ ", block)[1:]]
    return [(command, shown) for command, *shown in steps]


def printed_by(command, folder, environment):
    serves = command.startswith("morph-learner serve")
    with subprocess.Popen(
        ["sh", "-c", "exec " * serves + command],
        cwd=folder,
        env=environment | {"PYTHONUNBUFFERED": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    ) as process:
        (timer := Timer(_PATIENCE_SECONDS, process.kill)).start()
        try:
            printed = _visit_and_stop(process) if serves else ""
            printed += process.stdout.read()
        finally:
            timer.cancel()
    assert process.returncode == 0, f"{command}\n{printed}"
    return printed


def _visit_and_stop(process):
    printed = ""
    try:
        for line in process.stdout:
            printed += line
            if address := re.match(r"http://127\.0\.0\.1:\d+", line):
                with build_opener(ProxyHandler({})).open(
                    address[0], timeout=_PATIENCE_SECONDS
                ) as page:
                    assert b"<html" in page.read()
                break
    finally:
        process.send_signal(signal.SIGINT)
    return printed


def agrees(shown, printed):
    """Whether the page shows what was printed, apart from spacing, numbers and `…` for any lines.

    Numbers hold times and ports, and their last digits differ from one processor to another.
    """

    def plain(line):
        return " ".join(re.sub(r"\d([\d,.]*\d)?", "0", line).split())

    lines = [plain(line) for line in shown if line.strip()]
    pattern = "".join(r"(.*\n)*" if own == _LEFT_OUT else re.escape(own + "\n") for own in lines)
    found = "".join(plain(line) + "\n" for line in printed.splitlines() if line.strip())
    return re.fullmatch(pattern, found) is not None


def follow(page, folder, programs, *, compare=True):
    folder.mkdir()
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["PATH"] = f"{programs}{os.pathsep}{environment['PATH']}"
    steps = examples(page)
    assert steps, f"{page.name} has no commands"
    for command, shown in steps:
        printed = printed_by(command, folder, environment)
        assert not compare or agrees(shown, printed), f"{page.name}: {command}\n{printed}"
