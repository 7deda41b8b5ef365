"""`learn --dry-run`: says how each input would be read, and learns nothing."""

from argparse import Namespace

from learner.cli.common import chosen_settings, report, warn
from learner.cli.reading import read_options, spelled
from learner.corpus.preview import previews
from learner.corpus.sources import find_sources
from learner.errors import InputError
from learner.settings import Settings
from learner.state.recovery import recover


def dry_run(arguments: Namespace) -> None:
    """A file that would be refused does not keep the others from being shown."""
    options = spelled(read_options(arguments), _settings(arguments))
    errors = []
    for path in find_sources(arguments.paths, report, arguments.state):
        for file in previews(path, options):
            print(file.name)
            if file.document and not file.error:
                print(f"  read as: {file.document.description}")
                print(f"  utterances: {file.utterances:,}; words: {file.words:,}")
            for notice in file.notices:
                if notice.reason == "choice":
                    print(f"  {notice.message.removeprefix(file.name).lstrip(': ')}")
            for utterance in file.first:
                print(f"  > {utterance}")
            if file.error:
                print("  cannot be read")
                errors.append(file.error)
            print(flush=True)
            for notice in file.notices:
                if notice.reason != "choice":
                    warn(notice.message)
    if errors:
        raise InputError("\n".join(errors))


def _settings(arguments: Namespace) -> Settings:
    """A state remembers its spelling, which decides what a word is."""
    stored: list[Settings | None] = [None]

    def note(settings: Settings) -> Settings:
        stored.append(settings)
        return settings

    if arguments.state:
        recover(arguments.state, warn, note)
    return chosen_settings(arguments, stored[-1])
