import csv
import re
import shlex
from pathlib import Path

import pytest

from learner.cli import main
from tests.cli.test_replay import spoken, write
from tests.conftest import make_corpus
from tests.corpus.reading import transcript

PAGE = Path(__file__).parents[2] / "docs" / "replay.md"


def rows(path):
    return list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))


@pytest.fixture
def replay(tmp_path, monkeypatch, capfd):
    """The command, in this process; gives what it printed."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        try:
            main(["replay", *map(str, arguments)])
        except SystemExit as stop:
            assert (stop.code or 0) == status, capfd.readouterr().err
        else:
            assert status == 0
        return capfd.readouterr()

    return run


def table(children, size=40):
    lines = ["transcript_id,gloss,speaker_role,target_child_age,target_child_name"]
    for number, (name, age) in enumerate(children):
        lines += [
            f"{number},{text},Mother,{age},{name}"
            for text in make_corpus(size, number).splitlines()
        ]
    Path("table.csv").write_text("\n".join(lines) + "\n")
    return "table.csv"


def test_each_child_has_a_learner_of_their_own(replay):
    path = table([("Bo", 30), ("=Al", 24), ("=Al", 36)])
    replay(path, "--curve", "all.csv", "--acquisition", "a.csv")
    assert [(r["child"], r["utterances"]) for r in rows("all.csv")] == [
        *(("'=Al", "40"), ("'=Al", "80"), ("Bo", "40"))
    ]
    assert {r["child"] for r in rows("a.csv") if r["affix"] == "-s"} == {"'=Al", "Bo"}
    assert "'=Al', 'Bo'" in replay(path, "--child", "Cy", status=1).err
    replay(path, "--pool-children", "--curve", "one.csv", "--acquisition", "a.csv")
    assert rows("one.csv")[-1]["utterances"] == "120"


def test_a_seed_repeats_its_intervals_and_the_criterion_delays_acquisition(replay):
    path = table([("Bo", 30)])

    def plural(*options):
        replay(path, "--acquisition", "a.csv", *options)
        row = next(row for row in rows("a.csv") if row["affix"] == "-s")
        return [float(row[key] or "nan") for key in ("low", "tokens", "high")]

    low, tokens, high = first = plural("--resample", 3, "--seed", 1)
    assert low <= tokens <= high > low
    assert plural("--resample", 3, "--seed", 1) == first
    table([("Bo", 30)], 300)
    assert plural("--criterion", 2)[1] < plural("--criterion", 25)[1]


def test_errors_and_wug_tests_are_written(replay):
    irregular = "*MOT:\tgo went .\n%mor:\tv|go x|go&EDX .\n*ANN:\tI goed [: went] [*] home ."
    folder = write(Path("in"), {"1.cha": transcript(f"{spoken(0)}\n{irregular}")})
    Path("wugs.txt").write_text("blick\twalked\nblick\n")
    replay(folder, "--overregularised", "o.csv", "--wugs", "wugs.txt", "--curve", "c.csv")
    child, learner = rows("o.csv")
    wanted = ("speaker", "age", "form", "target", "utterance", "target_count")
    assert [child[key] for key in wanted] == [
        *("child", "2;00.00", "goed", "went", "I goed [: went] [*] home .", "")
    ]
    assert [learner[key] for key in wanted] == ["learner", "2;00.00", "goed", "went", "", "1"]
    assert rows("c.csv")[0]["blick like walked"] == "blicked"
    assert {"blicks", "blicking"} <= set(rows("c.csv")[0]["blick inflected"].split())


def test_an_unspaced_replay_hides_the_spaces_from_the_learner_and_scores_against_them(replay):
    lines = make_corpus(60).splitlines()
    for name, gap in (("spaced", " "), ("joined", "")):
        body = "\n".join(f"*MOT:\t{line.replace(' ', gap)} ." for line in lines)
        write(Path(name), {"1.cha": transcript(body)})
    Path("gold.txt").write_text("\n".join(lines))
    own = replay("spaced", "--unspaced", "--curve", "a.csv", "--acquisition", "x.csv").out
    replay(
        "joined", "--unspaced", "--curve", "b.csv", "--acquisition", "x.csv", "--gold", "gold.txt"
    )
    (first,), (second,) = rows("a.csv"), rows("b.csv")
    assert first | {"transcript": ""} == second | {"transcript": ""}
    assert 0 < float(first["token_f1"]) < 100
    assert f"F1 {float(first['token_f1']):.1f}" in own


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--criterion", "0"], "1 or more"),
        (["--resample", "-1"], "0 or more"),
        (["--acquisition", "a.pdf"], ".csv, .png or .svg"),
        (["--overregularised", "no/o.csv"], "no folder"),
        (["--acquisition", "table.csv"], "overwrite"),
        (["--wugs", "wugs.txt"], "--curve"),
    ],
)
def test_a_mistake_is_named(replay, options, message):
    assert message in replay(table([("Bo", 30)]), *options, status=2).err


def test_the_commands_of_the_worked_study_run(replay, shared):
    """On the openings of three of Peter's transcripts, and with fewer resampled runs."""
    Path("Peter").mkdir()
    for source in sorted((shared / "corpora/chat/peter").glob("*.cha"))[11:20:4]:
        opening = source.read_text("utf-8").split("\n*")[:450]
        Path("Peter", source.name).write_text("\n*".join(opening) + "\n@End\n", "utf-8")
    script = "".join(re.findall(r"```sh\n(.*?)```", PAGE.read_text("utf-8"), re.S))
    printed = ""
    for line in script.replace("\\\n", "").splitlines():
        words = shlex.split(re.sub(r"--resample \d+", "--resample 2", line))
        if words[0] == "printf":
            Path(words[3]).write_text(words[1].encode().decode("unicode_escape"))
        else:
            assert words[:2] == ["morph-learner", "replay"]
            printed += replay(*words[2:]).out
    assert {row["speaker"] for row in rows("acquisition.csv") if row["high"]} >= {"input"}
    assert {"-s", "-ing"} <= {row["affix"] for row in rows("stems.csv")}
    assert Path("acquisition.png").read_bytes().startswith(b"\x89PNG")
    assert rows("errors.csv") and rows("wugs.csv")[-1]["wug like dogs"] == "wugs"
    assert "Peter, child" in printed and "Word tokens" in printed
