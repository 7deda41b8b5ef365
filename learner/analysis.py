"""What the learner says about one word."""

from dataclasses import dataclass, fields, replace

from learner.arrays import State
from learner.corpus.words import MAX_WORD_LENGTH
from learner.grammar.categories import Categories
from learner.grammar.ends import PREFIXES, SUFFIXES, End
from learner.grammar.families import Families
from learner.grammar.hypothesis import cut_word, cuts_of, roles_of, split_last_suffix
from learner.grammar.signatures import NULL_AFFIX, Affixes, label, transform
from learner.model import Model
from learner.morphology.processes.taught import processes_in
from learner.morphology.surface import with_roles
from learner.store.packing import from_entry
from learner.store.stem_index import around_root, split
from learner.types import Morpheme, Parse


@dataclass(frozen=True, slots=True)
class Analysis:
    """What the learner says about one word."""

    # The word, in its normalised spelling.
    word: str
    # The stretches of letters that spell the word: `stopp` and `ed` in `stopped`.
    morphs: tuple[str, ...]
    # Whether the word is attested and stored.
    known: bool
    # The word without its last suffix, as it is spelled: `worker` for `workers`.
    stem: str
    # The name that the word shares with its other forms, which is its likeliest citation form.
    family: str
    # The last suffixes that the stem takes, as in `∅.ed.ing.s`, where `∅` means none.
    signature: str
    # The signature with the word's own suffix, as in `∅.ed.ing.s_ed`.
    transform: str
    # A class of words that have like neighbours, named after its commonest word, if there is one.
    category: str | None
    # The probability that every boundary is right and none is missing.
    confidence: float
    # The role of each morph: `prefix`, `stem` or `suffix`.
    roles: tuple[str, ...] = ()
    # The word without any affix, infix or copy, and with its stem changes undone: `baby` for
    # `babies`.
    root: str = ""
    # Whether a person gave this analysis.
    taught: bool = False
    # The first prefixes that the rest of the word takes, as in `∅.re-.un-`.
    prefix_signature: str = NULL_AFFIX
    # The morphemes that the word is made of, in their dictionary forms.
    morphemes: tuple[Morpheme, ...] = ()
    # The morphemes in Leipzig notation: `stop-ed` for `stopped`.
    parse: str = ""
    # The line of glosses, such as `stop-PST`, if any gloss is known.
    gloss: str | None = None
    # The further analyses that were taught for the word.
    other_parses: tuple[Parse, ...] = ()

    def to_json(self) -> State:
        """Return the analysis as the command `analyze` prints it."""
        row = {key: getattr(self, key) for key in _KEYS}
        row["morphemes"] = [morpheme.to_json() for morpheme in self.morphemes]
        row["other_parses"] = [
            {
                "morphemes": [m.to_json() for m in own.morphemes],
                "parse": str(own),
                "gloss": own.gloss,
            }
            for own in self.other_parses
        ]
        return row


_KEYS = [spec.name for spec in fields(Analysis)]


def describe(
    model: Model, word: str, role_codes: bytes, entry: str, confidence: float, brief: bool = False
) -> Analysis:
    """If `brief`, the signatures may be left empty, which spares indexing every stem."""
    base, affix = split(SUFFIXES, word, role_codes, entry)
    categories = model.read(Categories)
    signature = own_transform = prefix_signature = ""
    if categories or not brief:
        affixes = _signature(model, SUFFIXES, base, affix)
        signature, own_transform = label(affixes), transform(affixes, affix)
    if not brief:
        prefixes = _signature(model, PREFIXES, *split(PREFIXES, word, role_codes, entry))
        prefix_signature = label(prefixes, PREFIXES)
    # A word that is too long to be learned has no relatives, and looking for them is slow.
    families = model.read(Families) if len(word) <= MAX_WORD_LENGTH else None
    taught = model.annotations.parses.get(word, ())
    parse = parse_of(model, word, role_codes, entry)
    root, processes = around_root(word, role_codes, entry)[1], model.lexicon.processes
    goes_by_root = entry and processes.all and processes_in(word, parse, processes)
    kin = root if goes_by_root else base
    return Analysis(
        word=word,
        morphs=cut_word(word, cuts_of(role_codes)),
        known=word in model.store.index,
        stem=split_last_suffix(word, role_codes)[0],
        family=families.of(word, kin, bool(goes_by_root)) if families else kin,
        signature=signature,
        transform=own_transform,
        category=categories.of(word, own_transform, affix) if categories else None,
        confidence=round(confidence, 4),
        roles=roles_of(role_codes),
        root=root,
        taught=bool(taught),
        prefix_signature=prefix_signature,
        morphemes=parse.morphemes,
        parse=str(parse),
        gloss=parse.gloss,
        other_parses=taught[1:],
    )


def parse_of(model: Model, word: str, role_codes: bytes, entry: str, sure: float = 1.0) -> Parse:
    """A taught word's parse is the taught one, whatever the learner has added in its store."""
    if taught := model.annotations.parses.get(word):
        return replace(with_roles(taught[0], role_codes), probability=1.0)
    return model.lexicon.morphemes.processes.as_listed(from_entry(word, role_codes, entry, sure))


def _signature(model: Model, end: End, stem: str, affix: str) -> Affixes:
    """Of a stem that has now been met with this affix."""
    attested = model.store.stems(end).affixes_of(stem)
    attested = attested if affix in attested else tuple(sorted((*attested, affix)))
    return model.merges.at(end).widen(stem, attested)
