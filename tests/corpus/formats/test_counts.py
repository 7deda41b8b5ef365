import pytest

from learner.errors import InputError
from tests.corpus.reading import read


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "12 Walked\n7 cats\n",
        "     12 walked\n\n      7 cats",
        "walked 12\ncats 7\n",
        "walked\t12\ncats\t7.0\n",
        "word,count\nwalked,12\ncats,7\n,\n",
        '"walked";"12"\n"cats";"7"\n',
        "frequency\tword\n12\twalked\n0\tnever\n7\tcats\n",
        "rank,word,frequency\n1,walked,12\n2,cats,7\n",
    ],
)
def test_a_word_list_is_read_in_either_order(text, live):
    result = read(text, live=live)
    assert (result.utterances, result.counts) == (["walked", "cats"], [12, 7])


def test_every_word_of_an_entry_gets_its_count():
    result = read("# note\n5 ice-cream\n9 1990\nbare\n", format="counts")
    assert (result.utterances, result.counts) == (["ice cream", "", "bare"], [5, 5, 1])


@pytest.mark.parametrize(
    "line",
    ["-3 cats", "cats 1,234", "cats\t1.234", "2.5 cats", "9" * 30 + " cats", "no count here"],
)
def test_a_bad_entry_stops_a_file_but_not_a_stream(line):
    text = f"4 dogs\n{line}\n2 hens\n"
    with pytest.raises(InputError, match="line 2"):
        read(text, format="counts")
    stream = read(text, format="counts", live=True)
    assert stream.counts == [4, 2]
    assert stream.notices[0].raw == f"{line}\n".encode()


def test_a_title_is_passed_over_but_prose_is_refused():
    result = read("Wort;Anzahl\nHunde;4\nKatzen;2\n")
    assert (result.words, result.counts) == (["hunde", "katzen"], [4, 2])
    assert result.reasons == ["malformed"]
    with pytest.raises(InputError, match="neither"):
        read("only some prose\n", format="counts")


@pytest.mark.parametrize("written", ["1.2e+06", "1 200 000", "1'200'000", "1,200,000", "1200000.0"])
def test_a_count_may_be_written_in_any_way_that_leaves_no_doubt(written):
    assert read(f"cats\t{written}\n").counts == read(f"{written}\tcats\n").counts == [1_200_000]


def test_a_total_under_the_list_is_not_a_word():
    assert read("cats\t5\ntotal\t2\nTotal\t7\n").counts == [5, 2]


@pytest.mark.parametrize(
    "line", ["{} walk", "walk\t{}", "7\twalk\t{}", "{} walk + ed", "word,count,gloss\nwalk,{},x"]
)
def test_a_count_is_exact_up_to_its_limit_and_refused_beyond(line):
    assert read(line.format("9" * 15)).counts == [10**15 - 1]
    for count in ("9" * 16, "1e15", "1e999", "9" * 5000, "-3"):
        with pytest.raises(InputError, match="15 digits"):
            read(line.format(count))


def test_leipzigs_older_lists_and_flatcats_categories_are_read():
    assert read("101\tThe\tthe\t900\n102\t1990\t1990\t5\n").counts == [900]
    assert read("101;the;900\n102.0;a;5\n").counts == read('1,"the",900\n2,a,5').counts == [900, 5]
    assert read("3 walk/STM + ed/SUF\n").words == ["walked"]
