import csv
import json
import signal
import subprocess

import pytest

from tests.conftest import make_corpus
from tests.corpus.reading import transcript, zipped

# Names and ages run in opposite orders.
FILES = {
    "a.cha": transcript("*MOT:\tolder .\n*ANN:\tmine .", age="2;10.01"),
    "b.cha": transcript("*CHI:\tmiddle .", age="2;4."),
    "c.cha": transcript("*INV:\tyoungest .", age="1;09.08"),
}


def write(folder, files):
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    return folder


def heard(cli, *arguments, **options):
    lines = cli("replay", *arguments, "--emit", "json", **options).stdout.splitlines()
    return [word["word"] for line in lines for word in json.loads(line)["words"]]


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def spoken(seed):
    """Toy speech with a %mor tier that knows -s, -ed and -ing."""

    def item(word):
        suffix = next((s for s in ("ing", "ed", "s") if word.endswith(s) and len(word) > 3), "")
        return f"x|{word.removesuffix(suffix)}" + (f"-{suffix.upper()}X" if suffix else "")

    lines = make_corpus(300, seed).splitlines()
    return "\n".join(
        f"*MOT:\t{line} .\n%mor:\t{' '.join(map(item, line.split()))} ." for line in lines
    )


@pytest.fixture
def download(tmp_path):
    return write(tmp_path / "download", {**FILES, "notes.txt": "not speech"})


@pytest.fixture(scope="module")
def sessions(tmp_path_factory):
    files = {f"{n}.cha": transcript(spoken(n), age=f"2;0{n}.00") for n in range(3)}
    return write(tmp_path_factory.mktemp("sessions"), files)


@pytest.mark.parametrize("packing", ["folder", "files", "zip", "pipe", "zip on a pipe"])
def test_everyone_but_the_target_child_is_heard_in_order_of_age(cli, download, tmp_path, packing):
    archive = zipped({**FILES, "notes.txt": "not speech"})
    (tmp_path / "all.zip").write_bytes(archive)
    paths, data = {
        "folder": ([download], b""),
        "files": (sorted(download.glob("*.cha")), b""),
        "zip": ([tmp_path / "all.zip"], b""),
        "pipe": (["-"], "".join(FILES.values()).encode()),
        "zip on a pipe": ([], archive),
    }[packing]
    assert heard(cli, *paths, input=data) == ["youngest", "middle", "older"]


def test_speakers_are_codes_or_roles(cli, download):
    assert heard(cli, download, "--speakers", "target_child, INV") == ["youngest", "mine"]


def test_a_selection_that_matches_nothing_lists_the_speakers(cli, download):
    error = cli("replay", download, "--speakers", "FAT", status=1).stderr.splitlines()[-1]
    assert "ANN (Target_Child), CHI (Brother), INV (Investigator), MOT (Mother)" in error


def test_a_transcript_with_no_age_comes_last_with_a_warning(cli, download):
    write(download, {"0.cha": transcript("*MOT:\tundated .", age="")})
    done = cli("replay", download, "--emit", "text")
    assert done.stdout.replace("@@ ", "").split()[-1] == "undated"
    assert "no age is given" in done.stderr


def test_a_childes_db_table_is_replayed_by_age(cli):
    table = "transcript_id,gloss,speaker_role,target_child_age\n"
    table += "1,late,Mother,900\n2,early,Father,600\n2,mine,Target_Child,600\n"
    assert heard(cli, input=table) == ["early", "late"]


def test_the_curve_has_a_row_for_each_transcript_even_a_silent_one(cli, download, tmp_path):
    cli("replay", download, "--speakers", "MOT,INV", "--curve", tmp_path / "curve.csv")
    found = [(row["age"], row["tokens"], row["f1"]) for row in rows(tmp_path / "curve.csv")]
    assert found == [("1;09.08", "1", ""), ("2;04.00", "1", ""), ("2;10.01", "2", "")]


def test_the_mor_tier_scores_the_learner_and_affixes_are_reported(cli, sessions, tmp_path):
    done = cli("replay", sessions, "--gold", "mor", "--curve", tmp_path / "curve.csv")
    curve = rows(tmp_path / "curve.csv")
    assert [row["utterances"] for row in curve] == ["300", "600", "900"]
    assert float(curve[-1]["recall"]) > 80
    assert float(curve[-1]["online_score"]) < float(curve[0]["online_score"])
    ages = dict(line.split()[:2] for line in done.stdout.splitlines()[2:])
    assert ages["-ing"] == ages["-ed"] == "2;00.00"


def test_the_last_row_scores_the_saved_grammar_against_a_gold_file(cli, sessions, tmp_path):
    (tmp_path / "gold.tsv").write_text("walked\twalk ed\njumping\tju mping\nunheard\tun heard\n")
    state, curve = ["--state", tmp_path / "state"], tmp_path / "curve.csv"
    cli("replay", sessions, *state, "--gold", tmp_path / "gold.tsv", "--curve", curve)
    assert cli("segment", *state, input="walked jumping").stdout == "walk@@ ed jump@@ ing"
    assert [rows(curve)[-1][key] for key in ("precision", "recall", "f1")] == ["50.00"] * 3


@pytest.mark.parametrize(("name", "start"), [("curve.png", b"\x89PNG"), ("curve.svg", b"<?xml")])
def test_the_curve_is_a_plot_if_its_name_says_so(cli, sessions, tmp_path, name, start):
    cli("replay", sessions / "0.cha", "--gold", "mor", "--curve", tmp_path / name)
    picture = (tmp_path / name).read_bytes()
    assert picture.startswith(start)
    assert name.endswith("png") or b"precision" in picture


def test_a_second_run_learns_only_new_transcripts_and_carries_on_the_curve(cli, download, tmp_path):
    options = ["--state", tmp_path / "state", "--curve", tmp_path / "curve.csv"]
    assert len(heard(cli, download, *options)) == 3
    assert heard(cli, download, *options) == []
    write(download, {"d.cha": transcript("*MOT:\tnewest .", age="3;00.00")})
    assert heard(cli, download, *options) == ["newest"]
    assert [row["tokens"] for row in rows(tmp_path / "curve.csv")] == ["1", "2", "3", "4"]


def test_a_paced_replay_that_is_stopped_resumes_to_the_same_grammar(
    cli, command, sessions, tmp_path
):
    broken, whole = (["--state", str(tmp_path / name)] for name in ("broken", "whole"))
    paced = [*command, "replay", str(sessions), *broken, "--rate", "20", "--emit", "text"]
    with subprocess.Popen(paced, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        for _ in range(3):
            process.stdout.readline()
        process.send_signal(signal.SIGTERM)
        process.communicate()
    assert 3 <= json.loads(cli("show", *broken, "--json").stdout)["utterances"] < 900
    for state in (broken, whole):
        cli("replay", sessions, *state)
    for form in ("counts", "segments"):
        exports = [cli("export", *state, "--format", form).stdout for state in (broken, whole)]
        assert exports[0] == exports[1] != ""


def test_the_report_does_not_wait_for_the_end_of_keep_alive(command, sessions, tmp_path):
    arguments = ["replay", str(sessions), "--keep-alive", "--curve", str(tmp_path / "curve.csv")]
    with subprocess.Popen(
        [*command, *arguments], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        try:
            assert b"acquisition" in process.stdout.readline()
            assert len(rows(tmp_path / "curve.csv")) == 3
        finally:
            process.terminate()
            process.communicate()


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        (["--rate", "0"], 2, "above 0"),
        (["--rate", "nan"], 2, "above 0"),
        (["--speakers", ","], 2, "codes or roles"),
        (["--curve", "curve.pdf"], 2, ".csv, .png or .svg"),
        (["--curve", "no/such/curve.csv"], 2, "no folder"),
        (["--gold", "lost.tsv"], 1, "lost.tsv"),
        (["--gold", "mor"], 1, "%mor tier"),
        (["lost.cha"], 1, "lost.cha"),
    ],
)
def test_a_mistake_is_named_before_anything_is_learned(cli, download, options, status, message):
    done = cli("replay", download, *options, "--emit", "text", status=status)
    assert done.stdout == ""
    assert message in done.stderr.splitlines()[-1]


def test_peter_gives_the_tokens_of_the_peter_track(cli, shared, tmp_path):
    gold, curve = shared / "tracks/peter/segments.tsv", tmp_path / "curve.csv"
    cli("replay", shared / "corpora/chat/peter", "--gold", gold, "--curve", curve)
    found = rows(curve)
    assert (len(found), found[0]["age"], found[-1]["age"]) == (20, "1;09.08", "3;01.20")
    assert int(found[-1]["tokens"]) == pytest.approx(142_155, rel=0.005)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_gold_may_be_in_utf8_or_in_the_code_page_of_the_transcripts(cli, tmp_path, encoding):
    speech, gold, curve = tmp_path / "a.cha", tmp_path / "gold.tsv", tmp_path / "curve.csv"
    speech.write_text(transcript("*MOT:\tcafés ."), "cp1252")
    gold.write_text("cafés\tcafé s\n", encoding)
    cli("replay", speech, "--encoding", "cp1252", "--gold", gold, "--curve", curve)
    assert float(rows(curve)[0]["online_score"]) == 2


def test_gold_is_read_with_the_spelling_of_the_state(cli, tmp_path):
    (tmp_path / "gold").write_text("Qaps\tQap s\n")
    options = ("--keep-case", "--gold", tmp_path / "gold", "--curve", tmp_path / "curve.csv")
    done = cli("replay", *options, input="@Begin\n*MOT:\tQaps .\n@End\n")
    assert "no word of the gold is attested" not in done.stderr
