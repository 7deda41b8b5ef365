from tests.corpus.reading import read


def test_every_word_keeps_the_tag_of_its_token():
    result = read("The/at term-end/nn and/or/cc ./. 1/2/cd\n\nAnn's/np$ bare\n", format="tagged")
    assert result.utterances == ["the term end and or", "", "ann's bare"]
    assert result.tags == ["at", "nn", "nn", "cc", "cc", "np$", ""]
