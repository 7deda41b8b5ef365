import pytest

from learner.errors import InputError
from learner.evaluation.gold import read_gold


def read(tmp_path, text, encoding="utf-8", **options):
    path = tmp_path / "gold.tsv"
    path.write_text(text, encoding)
    return read_gold(path, **options)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "Moved\tmov ed, move d\r\ndog\tdog\r\n",
        "moved\tmov:move_V ed:+PAST, move:move_V d:+PAST\ndog\tdog:dog_N ~:+SG\n",
        "moved\tmov @@ed\t100\nmoved\tmove @@d\t100\n\ndog\tdog\t000",
        '"moved"\t"mov ed, move d"\n"dog"\t"dog"\n',
    ],
)
def test_every_notation_gives_the_same_cuts(tmp_path, text, encoding):
    gold = read(tmp_path, text, encoding)
    assert (gold.cuts, gold.unusable) == ({"moved": [(3,), (4,)], "dog": [()]}, [])


def test_entries_that_cannot_be_used_are_counted(tmp_path):
    gold = read(tmp_path, "cats\tcat @@s\nbabies\tbaby @@s\nno tab\nice cream\tice @@cream\n")
    assert list(gold.cuts) == ["cats"]
    assert len(gold.unusable) == 3


def test_lemmas_are_recognised_or_declared(tmp_path):
    text = "went\tgo\ngo\tgo\nsaw\tsee saw\n"
    assert read(tmp_path, text).lemmas == {"went": {"go"}, "go": {"go"}, "saw": {"see", "saw"}}
    assert read(tmp_path, text, lemmas=False).cuts == {"go": [()]}


def test_a_file_with_nothing_usable_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"gold\.tsv: no usable entry"):
        read(tmp_path, "just some prose\n")
