"""Feeds bytes to a reader, and gathers what comes out in a form that is easy to compare."""

import io
import zipfile
from dataclasses import dataclass, field

from learner.corpus.reader import Reader, ReadOptions, TextDecoder


@dataclass
class Result:
    words: list = field(default_factory=list)
    ends: list = field(default_factory=list)
    counts: list = field(default_factory=list)
    tags: list = field(default_factory=list)
    notices: list = field(default_factory=list, compare=False)
    batches: list = field(default_factory=list, compare=False)

    def add(self, batches):
        for batch in batches:
            assert batch.ends == sorted(batch.ends)
            assert all(0 <= end <= len(batch.words) for end in batch.ends)
            assert all(
                len(x) == len(batch.words) for x in (batch.counts, batch.tags) if x is not None
            )
            self.ends += [len(self.words) + end for end in batch.ends]
            self.words += batch.words
            self.counts += batch.counts or []
            self.tags += batch.tags or []
            self.batches.append(batch)
        return self

    @property
    def utterances(self):
        return [" ".join(self.words[a:b]) for a, b in zip([0, *self.ends], self.ends, strict=False)]

    @property
    def reasons(self):
        return [notice.reason for notice in self.notices]


def pushed(sink, data, size=None):
    data = data.encode() if isinstance(data, str) else data
    size = size or len(data) or 1
    for start in range(0, len(data), size):
        yield from sink.feed(data[start : start + size])
    yield from sink.close()


def open_reader(name="input", live=False, **options):
    result = Result()
    return Reader(name, ReadOptions(**options), result.notices.append, live=live), result


def read(data, name="input", size=None, live=False, **options):
    reader, result = open_reader(name, live, **options)
    return result.add(pushed(reader, data, size))


def decode(data, size=None, live=False, keep_ends=True):
    decoder = TextDecoder("input", None, lambda notice: None, live=live, keep_ends=keep_ends)
    return list(pushed(decoder, data, size))


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return buffer.getvalue()


def transcript(body, age="2;00.00", language="eng"):
    return (
        f"@UTF8\n@Begin\n@Languages:\t{language}\n"
        "@Participants:\tANN Ann Target_Child, MOT Mother,\n\tCHI Ben Brother, INV Investigator\n"
        f"@ID:\t{language}|Made|ANN|{age}|female|||Target_Child|||\n"
        f"@ID:\t{language}|Made|MOT||female|||Mother|||\n"
        f"{body}\n@End\n"
    )


SAMPLES = {
    "text": "The naïve dogs walked.\n\nShe didn’t walk, “Zoë” said.\nकुत्ते चले\n",
    "counts": "12 walked\n7 café\n3 ice-cream\n",
    "tagged": "The/at dogs/nns walked/vbd ./.\nZoë/np walks/vbz\n",
    "csv": 'id,speaker,text\n1,MOT,"well, the café\nis ""shut"""\n2,ANN,oh no\n',
    "chat": transcript(
        "*MOT:\t<the dog> [/] the dogs\n\twalked . \x1510_20\x15\n"
        "%mor:\tdet|the n|dog-PL v|walk-PAST .\n"
        "*ANN:\tcafé@c &-um (be)cause !"
    ),
    "conllu": (
        "# sent_id = 1\n1-2\tDon't\t_\t_\t_\t_\t_\t_\t_\t_\n1\tDo\tdo\tAUX\t_\t_\t3\taux\t_\t_\n"
        "2\tn't\tnot\tPART\t_\t_\t3\tadvmod\t_\t_\n3\tsauté\tsauté\tVERB\t_\t_\t0\troot\t_\t_\n\n"
    ),
}
