"""What was learned or taught stays so, whatever is started, saved or fails afterwards."""

import copy

import pytest

from learner import Learner, load, save
from learner.cli import _dispatch as run
from learner.errors import StateError


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "s"


@pytest.fixture
def command_on(folder, tmp_path, capsys):
    """Runs `teach` or `learn --annotations` on these lessons, and gives what it logged."""
    (tmp_path / "text").write_text("she walked home\n")
    save(Learner("paper"), folder)

    def start(name, lessons, file="lessons"):
        (path := tmp_path / file).write_text(
            "".join(f"{w.replace(' ', '')}\t{w}\n" for w in lessons)
        )
        before = [str(tmp_path / "text"), "--annotations"] if name == "learn" else []
        run([name, *before, str(path), "--state", str(folder)])
        return capsys.readouterr().err

    return start


def taught(folder):
    learner = load(folder)
    return {" ".join(learner.analyze(word).morphs) for word in learner.model.annotations.words}


def test_only_new_or_changed_lines_of_an_annotations_file_teach(command_on, folder):
    command_on("learn", ["wal ked", "do gs", "ca ts"])
    command_on("teach", ["walk ed", "dog s"], "corrections")
    command_on("learn", ["wal ked", "do gs", "ca ts"])
    assert taught(folder) == {"walk ed", "dog s", "ca ts"}
    command_on("learn", ["wal ked", "d ogs", "ca ts", "cup s"], "renamed")
    assert taught(folder) == {"walk ed", "d ogs", "ca ts", "cup s"}
    command_on("learn", ["wal ked", "do gs"], "renamed")
    assert taught(folder) == {"walk ed", "do gs", "ca ts", "cup s"}


def test_a_file_that_was_taught_without_a_record_reverts_nothing_in_silence(command_on, folder):
    command_on("teach", ["walk ed", "dog s", "cat s"])
    assert "stay so" in command_on("learn", ["wal ked", "dog s", "cat s"])
    assert "replaces what was taught for 'dogs'" in command_on("learn", ["do gs"], "other")
    assert taught(folder) == {"walk ed", "do gs", "cat s"}


@pytest.mark.parametrize("name", ["learn", "teach"])
def test_saving_over_a_commands_work_is_refused_unless_asked_for(command_on, folder, name):
    save(Learner("paper"), folder)
    learner = copy.deepcopy(load(folder))
    save(learner, folder)
    save(learner, folder)
    command_on(name, ["walk ed"])
    with pytest.raises(StateError, match="overwrite=True"):
        save(learner, folder)
    assert taught(folder) == {"walk ed"}
    save(learner, folder, overwrite=True)
    assert taught(folder) == set()


def failing():
    yield from ["she walked"] * 1500
    raise OSError("the source has failed")


@pytest.mark.parametrize("utterances", [failing(), ["she walked"] * 1500 + [None, "late"]])
def test_learn_many_keeps_all_that_came_before_a_fault(utterances):
    learner = Learner("paper")
    with pytest.raises((OSError, TypeError)):
        learner.learn_many(utterances)
    assert learner.words() == {"she": 1500, "walked": 1500}
