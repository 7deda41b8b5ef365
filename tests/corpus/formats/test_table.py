import pytest

from learner.errors import InputError
from tests.corpus.reading import SAMPLES, read

CHILDES_DB = (
    "id,transcript_id,gloss,speaker_code,speaker_role,target_child_age\n"
    "1,7,ice+cream for Santa_Claus xxx,MOT,Mother,730.5\n"
    "2,7,mine,ANN,Target_Child,730.5\n"
    "3,8,NA,MOT,Mother,182.625\n"
)


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize(
    "title", ["", "Talk at home, spring\n\n", "Text\n", "Talk,,\n,,\n", "sep=,\n"]
)
@pytest.mark.parametrize("name", ["talk.csv", "talk"])
def test_the_header_is_found_under_a_title_with_any_separator(separator, title, name):
    text = f"{title}id,Speaker, Text \n1,MOT,hello there\n,,\n2,ANN,bye\n3,ANN,\n"
    assert read(text.replace(",", separator), name).utterances == ["hello there", "bye", ""]


def test_a_quoted_cell_may_hold_separators_quotes_and_line_ends():
    assert read(SAMPLES["csv"]).utterances == ["well the café is shut", "oh no"]


def test_a_lone_quotation_mark_swallows_no_row():
    assert read('id,text\n1,a 5" nail\n2,next\n').utterances == ["a nail", "next"]
    tsv = 'text\tid\n"so it began\t1\nand ended\t2\n"last\t3\n'
    assert read(tsv, format="csv").utterances == ["so it began", "and ended", "last"]
    with pytest.raises(InputError, match="never closed"):
        read('id,text\n1,"open\n2,next\n')


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("column", ["said", "SAID", "2"])
def test_a_column_is_chosen_by_name_or_number(column, live):
    assert read("id,said,text\n1,hello,no\n", column=column, live=live).utterances == ["hello"]


def test_a_table_without_a_header_keeps_its_first_row():
    assert read("a\thello\nb\tbye\n", column="2").utterances == ["hello", "bye"]


@pytest.mark.parametrize("column", [None, "lost", "9"])
def test_an_unknown_column_is_an_error_that_lists_the_columns(column):
    with pytest.raises(InputError, match=r"--column.*'id', 'said'"):
        read("id,said\n1,hello\n2,bye\n", column=column)


def test_tables_joined_end_to_end_do_not_teach_their_header():
    assert read("id,text\n1,one\n" * 2).words == ["one", "one"]


def test_unquoted_separators_are_safe_only_in_the_last_column():
    assert read("id,text\n1,well, yes\n", format="csv").utterances == ["well yes"]
    with pytest.raises(InputError, match=r"line 2.*more cells"):
        read("text,id\nwell, yes,1\n", format="csv")


def test_a_childes_db_table_is_read_as_speech():
    result = read(CHILDES_DB, speakers=("-Target_Child",))
    assert result.utterances == ["icecream for santa claus", ""]
    assert [batch.transcript.age for batch in result.batches] == [24, 6]


@pytest.mark.parametrize(("ages", "months"), [((6, 24), [6, 24]), ((182.625, 730.5), [6, 24])])
def test_ages_are_all_in_days_or_all_in_months(ages, months):
    text = "transcript_id,gloss,speaker_role,target_child_age\n1,a,Mother,{}\n2,b,Mother,{}\n"
    assert [batch.transcript.age for batch in read(text.format(*ages)).batches] == months


@pytest.mark.parametrize(
    "header",
    ["word,gloss,speaker", "Form,Gloss,ID", "Swahili,English,POS", "Primary_Text,gloss,text"],
)
def test_a_gloss_is_the_text_only_in_childes_db(header):
    result = read(f"{header}\nkitabu,book,x\n")
    assert (result.words, result.reasons) == (["kitabu"], ["choice"])


@pytest.mark.parametrize("header", ["id,gloss,speaker", "Zulu,Xhosa,gloss"])
def test_a_table_of_glosses_with_no_clear_text_lists_its_columns(header):
    with pytest.raises(InputError, match="--column"):
        read(f"{header}\na,b,c\nd,e,f\n")


def test_a_cldf_table_of_several_languages_gets_a_warning():
    assert "languages" in read("ID,Language_ID,Form\n1,swa,a\n2,zul,b\n").reasons


@pytest.mark.parametrize(
    "text",
    [
        "lemma\tform\tfeatures\ngo\twent\tV;PST\ngo\tgoes\tV;PRS\n",
        '"go"\t"went"\t"V;PST"\n\n"go"\t"goes"\t"V;PRS"\n',
        "go\tV;PST\twent\ngo\tV;PRS\tgoes\n",
        "go\twent\tV;PST\t-\ngo\tgoes\tV|PRS;3\tgo|es\n",
    ],
)
def test_unimorph_gives_its_forms_in_each_of_its_layouts(text):
    assert read(text).words == ["went", "goes"]
