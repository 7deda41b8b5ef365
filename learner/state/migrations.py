"""Brings what earlier formats stored up to the present one.

Settings and grammars upgrade their own parts, in their `from_state`.
"""

from dataclasses import replace

from learner.arrays import State
from learner.state.journal import Record
from learner.state.ledger import Ledger


def upgrade_content(content: State, version: int) -> State:
    if version == 1:
        content = content | {"ledger": content["ledger"] | {"gaps": []}}
    if version <= 2:
        from learner.store.upgrades import upgraded

        stream, settings = upgraded(content["stream"], content["settings"])
        content = content | {"stream": stream, "settings": settings}
    return content


def upgrade_record(record: Record, ledger: Ledger) -> Record:
    """Format 1 did not say that a file went on from another. With no damage, it is evident."""
    progress = record.progress
    if progress and not progress.first_words and not ledger.get(progress.number):
        record.progress = replace(progress, inherited=progress.words - len(record.batch.words))
    return record
