from learner.configuration import configure
from learner.tasks import cleanup
from tests.models import after, model_of

REGULAR = [f"{stem}{affix}" for stem in ("walk", "talk", "jump") for affix in ("", " s", " ed")]


def cleaned(analyses, frozen=()):
    model = model_of([[analysis.replace(" ", ">") for analysis in analyses]] * 7)
    model.store.long_term[:] = [word in frozen for word in model.store.words]
    settings = configure("paper", overrides={"cleanup.min_likelihood": 0.2})
    return after(model, settings, cleanup).store


def test_a_signature_with_enough_stems_is_promoted():
    store = cleaned([*REGULAR, "dog", "dog s"])
    assert store.long_term.tolist() == [True] * 9 + [False] * 2


def test_an_unlikely_signature_is_dropped_and_its_word_keeps_its_count():
    store = cleaned([*REGULAR, "play", "pla yed"])
    assert store.morphs_of(store.index["played"]) == ("play", "ed")
    assert store.frequency("played") == 7
    assert store.morphs.count("yed") == 0


def test_long_term_storage_is_never_revised():
    store = cleaned([*REGULAR, "play", "pla yed"], frozen=["played"])
    assert store.morphs_of(store.index["played"]) == ("pla", "yed")
