import pytest

from learner.errors import InputError
from tests.corpus.reading import SAMPLES, read


def token(number, form, tag, misc="_"):
    return f"{number}\t{form}\tlemma\t{tag}\t_\t_\t0\tdep\t_\t{misc}\n"


def test_a_multiword_token_stays_whole():
    result = read(SAMPLES["conllu"])
    assert (result.utterances, result.tags) == (["don't sauté"], ["AUX", "VERB"])


def test_tokens_written_together_are_one_word():
    glued = "SpaceAfter=No"
    text = token(1, "Ann", "PROPN", glued) + token(2, "'s", "PART") + token(3, "hat", "NOUN", glued)
    result = read(text + token(4, ",", "PUNCT", glued) + token(5, "too", "ADV"))
    assert (result.utterances, result.tags) == (["ann's hat too"], ["PROPN", "NOUN", "ADV"])


def test_empty_nodes_and_comments_are_left_out():
    text = "# text = Go\n" + token(1, "Go", "VERB") + token("1.1", "ghost", "X") + "\n\n"
    assert read(text + token(1, "Stop", "VERB")).utterances == ["go", "stop"]


def test_speakers_are_chosen_by_the_comments():
    text = "# speaker_role = Target_Child\n" + token(1, "mine", "X")
    text += "\n# speaker_role = Mother\n" + token(1, "yours", "X")
    assert read(text, speakers=("-Target_Child",)).utterances == ["yours"]


def test_a_line_that_is_no_token_is_refused_by_its_number():
    with pytest.raises(InputError, match="line 2: 'stray words'"):
        read(token(1, "Go", "VERB") + "stray words\n", format="conllu")


@pytest.mark.parametrize("words", ["私 は コーヒー を 飲む", "我们 用 iphone 了", "ฉัน กิน ข้าว"])
def test_tokens_are_words_in_a_script_without_spaces(words):
    rows = enumerate(words.split(), 1)
    text = "".join(f"{n}\t{word}\t_\tX\t_\t_\t0\tdep\t_\tSpaceAfter=No\n" for n, word in rows)
    assert read(text).utterances == [words]
