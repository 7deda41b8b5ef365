import datetime
import sys

import pytest
import zstandard

from learner.corpus.reader import read_lines
from learner.errors import InputError
from learner.state.lesson_files import read_lessons
from tests.corpus.reading import decode, read, zipped
from tests.corpus.samples import UTTERANCES, ods_parts, parquet, table, xlsx_parts


def by_openpyxl(path, sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def by_odfpy(path, sheets):
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for values in rows:
            sheet.addElement(row := table.TableRow())
            for value in values:
                number = {"valuetype": "float", "value": value} if isinstance(value, int) else {}
                row.addElement(cell := table.TableCell(**number))
                cell.addElement(text.P(text=f"{value:,}" if number else value or ""))
    book.save(str(path))


@pytest.fixture(params=[by_openpyxl, by_odfpy])
def workbook(request, tmp_path):
    def written(**sheets):
        request.param(tmp_path / "book", sheets)
        return (tmp_path / "book").read_bytes()

    return written


@pytest.mark.parametrize(
    ("rows", "utterances"),
    [
        ([["My list"], [], ["Gloss", "Word"], ["I read", "a"], ["x"], ["y", "b", "note"]], "a||b"),
        ([["Swahili", "English"], ["kitabu", "book"]], "kitabu"),
        ([['well, "yes"'], ["no,\nthanks"], ["a;b"]], "well yes|no thanks|a b"),
        ([[None, "one"], [None, "two"]], "one|two"),
        ([["word"], ["one"]], "one"),
    ],
)
def test_a_sheet_is_read_as_a_table(workbook, rows, utterances):
    assert read(workbook(Sheet=rows), encoding="cp1251").utterances == utterances.split("|")


@pytest.mark.parametrize("header", [[], [["word", "count"]]])
def test_a_sheet_of_counts_is_a_word_list(workbook, header):
    assert read(workbook(Sheet=[*header, ["cats", 1200], ["dogs", 3]])).counts == [1200, 3]


def test_a_sheet_with_no_header_to_go_by_lists_its_columns(workbook):
    data = workbook(Sheet=[["kitabu", "book"], ["mtoto", "child"]])
    with pytest.raises(InputError, match=r"--column.*'kitabu'"):
        read(data)
    assert read(data, column="1").words == ["kitabu", "mtoto"]


def test_sheets_are_chosen_by_their_headers_or_by_name(workbook):
    nouns, verbs = [["word", "gloss"], ["a", "x"]], [["word", "gloss"], ["b", "y"]]
    data = workbook(About=[["by Ann"]], Nouns=nouns, Empty=[], Verbs=verbs)
    assert read(data).words == ["a", "b"]
    assert "sheets 'Nouns', 'Verbs'; --tier" in read(data).notices[0].message
    assert read(data, tier="verbs").words == ["b"]
    with pytest.raises(InputError, match=r"which sheet.*'One', 'Two'"):
        read(workbook(One=[["a"]], Two=[["b"]]))


def test_an_empty_workbook_gets_a_warning(workbook):
    assert read(workbook(Sheet=[])).reasons == ["no_words"]


def test_lessons_come_from_two_columns_and_an_error_names_the_row(workbook, tmp_path):
    workbook(Sheet=[["Word", "Morphs"], ["moved", "mov-ed, move-d"], [], ["cats", "cat s"]])
    assert [str(own[0]) for own in read_lessons(tmp_path / "book", None).words.values()] == [
        "mov-ed",
        "cat-s",
    ]
    workbook(Sheet=[["cats", "cat s"], [], ["dog"]])
    with pytest.raises(InputError, match="line 3"):
        read_lessons(tmp_path / "book", None)


def test_dates_errors_and_a_far_cell_teach_nothing_and_cost_nothing(tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    for value in ("word", "one", datetime.date(2020, 1, 2), True, "#DIV/0!"):
        book.active.append([value])
    book.active["XFD1048576"] = "far"
    book.save(tmp_path / "book")
    assert len(list(read_lines(tmp_path / "book"))) == 1 << 20
    assert read((tmp_path / "book").read_bytes(), column="word").words == ["one"]


@pytest.mark.parametrize(
    ("parts", "old", "new", "message"),
    [
        (xlsx_parts, "<v>1</v>", "<v>99</v>", "missing"),
        (xlsx_parts, 'r="2"', 'r="9999999"', "rows"),
        (xlsx_parts, "s0.xml", "lost.xml", "damaged workbook"),
        (ods_parts, "<table:table-row>", '<table:table-row number-rows-repeated="9999">', "times"),
        (ods_parts, "</office:document-content>", "", "not well-formed"),
    ],
)
def test_a_damaged_workbook_is_refused(parts, old, new, message):
    files = {name: body.replace(old, new) for name, body in parts({"S": table(UTTERANCES)}).items()}
    with pytest.raises(InputError, match=message):
        read(zipped(files))


def test_a_filter_takes_no_table():
    for data in (zipped(xlsx_parts({"S": [["a"]]})), parquet(["a"])):
        with pytest.raises(InputError, match=r"Office|Parquet"):
            decode(data)


def test_parquet_has_nested_columns_and_counts(tmp_path):
    import pyarrow.parquet

    columns = {"pair": [{"fi": "talo", "en": "house"}], "word": ["a"], "n": [7], "wav": [b"\0"]}
    pyarrow.parquet.write_table(pyarrow.table(columns), tmp_path / "table")
    data = (tmp_path / "table").read_bytes()
    assert (read(data, column="pair.fi").words, read(data).counts) == (["talo"], [7])
    with pytest.raises(InputError, match="damaged Parquet"):
        read(data[:-20])


def test_parquet_names_the_extra_that_it_needs(monkeypatch):
    data = parquet(["a"])
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(InputError, match=r"morph-learner\[parquet\]"):
        read(data)


def test_zstd_frames_may_follow_each_other_but_not_stop_short():
    frame = zstandard.compress(b"one two\n" * 30_000)
    assert len(read(frame * 2, size=5).words) == len(read(frame * 2).words) == 120_000
    with pytest.raises(InputError, match="truncated"):
        read(frame[:-3])
