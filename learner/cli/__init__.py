"""The command line.

Each command is a module here with `add_arguments(parser)` and `run(arguments)`, and only the one
that is asked for is imported. It is built on argparse, as importing typer alone would take a third
of the time that `analyze` needs.
"""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from learner.cli.descriptions import COMMANDS
from learner.errors import LearnerError, SettingsError

PROGRAM = "morph-learner"

_INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise SettingsError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> NoReturn:
    # Set before numpy loads: a pool of BLAS threads slows the start, and reorders sums.
    for library in ("OPENBLAS_NUM", "OMP_NUM", "MKL_NUM", "VECLIB_MAXIMUM"):
        os.environ[f"{library}_THREADS"] = "1"
    # Nearly all that is allocated stays in use, and looking for cycles in it is slow.
    gc.set_threshold(100_000)
    status = 0
    try:
        _prepare_streams()
        try:
            _dispatch(list(sys.argv[1:] if argv is None else argv))
        finally:
            sys.stdout.flush()
    except LearnerError as error:
        status = _fail(str(error), error.exit_status)
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except MemoryError:
        status = _fail("out of memory; lower max_words or tape_tokens with --set")
    except OSError as error:
        # Python flushes once more at exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            where = f"{error.filename}: " if error.filename else ""
            status = _fail(f"{where}{error.strerror or error}")
    # Spares the interpreter a last search for cycles.
    gc.freeze()
    sys.exit(status)


def command_parser(name: str) -> argparse.ArgumentParser:
    about = COMMANDS[name]
    parser = _Parser(
        prog=f"{PROGRAM} {name}",
        description=f"{about.summary} {about.details}",
        epilog=f"For example: {PROGRAM} {name} {about.example}",
        allow_abbrev=False,
    )
    import_module(f"learner.cli.{name}").add_arguments(parser)
    return parser


def _dispatch(argv: list[str]) -> None:
    if argv and argv[0] in COMMANDS:
        own, command = command_parser(argv[0]), import_module(f"learner.cli.{argv[0]}")
        # Unlike the others, this parser takes `a.txt --state s b.txt`, but not `--`.
        parse = own.parse_args if "--" in argv else own.parse_intermixed_args
        command.run(parse(getattr(command, "respelled", list)(argv[1:])))
        return
    parser = _Parser(
        prog=PROGRAM,
        description="Learn the morphology of a language from raw text, and gloss texts in it.",
        epilog=f"`{PROGRAM} COMMAND --help` describes a command and its options.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, about in COMMANDS.items():
        commands.add_parser(name, help=about.summary)
    if parser.parse_args(argv).version:
        print(PROGRAM, _version())
    else:
        parser.error(f"name a command: {', '.join(COMMANDS)}")


def _version() -> str:
    import tomllib
    from importlib.metadata import version

    from learner.checkout import CHECKOUT

    if CHECKOUT is None:
        return version(PROGRAM)
    return str(
        tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    )


def _prepare_streams() -> None:
    """Results are UTF-8 whatever the locale, and a closed stream is an empty one."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: PTH123, SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="")


def _fail(message: str, status: int = 1) -> int:
    print(f"{PROGRAM}: error: {' '.join(message.splitlines())}", file=sys.stderr)
    return status
