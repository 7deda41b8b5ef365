"""`show`: the grammar for people."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from learner.arrays import State
from learner.cli.common import add_state, open_state, print_json
from learner.cli.show_structure import structure, structure_lines
from learner.grammar.signatures import Signature, label
from learner.grammar.store import Store
from learner.state.exports import overview

_SIGNATURES_SHOWN = 20
_STEMS_SHOWN = 5


def add_arguments(parser: ArgumentParser) -> None:
    add_state(parser)
    parser.add_argument("--json", action="store_true", help="print it all as one JSON object")


def run(arguments: Namespace) -> None:
    stream = open_state(arguments.state)
    store, figures = stream.grammar.store, overview(stream) | structure(stream.grammar)
    if arguments.json:
        print_json(figures)
    else:
        print(
            *_totals(figures),
            "",
            *signature_table(store, store.signatures()[:_SIGNATURES_SHOWN]),
            *structure_lines(figures),
            sep="\n",
        )


def _totals(figures: State) -> Iterator[str]:
    language = f", language {figures['language']}" if figures["language"] else ""
    yield f"Profile     {figures['profile']}{language}"
    yield f"Input       {figures['utterances']:,} utterances, {figures['tokens']:,} tokens"
    yield (
        f"Words       {figures['words']:,}: {figures['long_term']:,} long-term, "
        f"{figures['short_term']:,} short-term; {figures['forgotten_words']:,} forgotten"
    )
    yield f"Signatures  {len(figures['signatures']):,}"
    yield f"Description {figures['description_length']:,.0f} bits"


def signature_table(store: Store, signatures: list[Signature]) -> Iterator[str]:
    """Each signature with its commonest stems."""
    if not signatures:
        yield "No signatures yet: no stem has been heard with two endings."
        return
    width = min(40, max(len("Signature"), *(len(label(s.affixes)) for s in signatures)))
    yield f"{'Signature':{width}}  Stems  Commonest"
    for signature in signatures:
        tokens = {
            stem: sum(store.frequency(stem + affix) for affix in signature.affixes)
            for stem in signature.stems
        }
        commonest = ", ".join(sorted(tokens, key=tokens.__getitem__, reverse=True)[:_STEMS_SHOWN])
        yield f"{label(signature.affixes):{width}}  {len(tokens):5}  {commonest}"
