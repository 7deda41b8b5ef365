"""The headers of a CHAT transcript: its speakers, its language and the target child's age."""

from __future__ import annotations

import re
from datetime import date

from learner.corpus.speech import DAYS_IN_MONTH, TARGET_CHILD, Transcript

_AGE = re.compile(r"([0-9]{1,3})(?:;\s*([0-9]{1,2})?(?:\.([0-9]{1,2})?)?|$)")
_DATE = re.compile(r"([0-9]{1,2})-([A-Za-z]{3})-([0-9]{4})")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def parse_age(text: str) -> float | None:
    """Months, from `years;months.days` with any tail left off. A range counts from its start."""
    match = _AGE.match(text.strip())
    if match is None:
        return None
    years, months, days = (int(part or 0) for part in match.groups())
    return 12 * years + months + days / DAYS_IN_MONTH


def format_age(months: float) -> str:
    """`years;months.days`, as CHAT writes it."""
    whole = int(months)
    return f"{whole // 12};{whole % 12:02}.{round((months - whole) * DAYS_IN_MONTH):02}"


def _parse_date(text: str) -> date | None:
    match = _DATE.match(text)
    try:
        return match and date(int(match[3]), _MONTHS.index(match[2].lower()) + 1, int(match[1]))
    except ValueError:
        return None


class Header:
    """Keeps a transcript up to date with the header lines read so far."""

    def __init__(self, name: str) -> None:
        self.transcript = Transcript(name)
        self.roles: dict[str, str] = {}
        self._names: dict[str, str] = {}
        self._ages: dict[str, float | None] = {}
        self._births: dict[str, date | None] = {}
        self._date: date | None = None

    def read(self, line: str) -> None:
        key, _, value = line[1:].partition(":")
        key, value = key.strip(), value.strip()
        kind, _, code = key.partition(" of ")
        match kind.lower():
            case "languages" | "language" if not code:
                self.transcript.language = next(iter(value.replace(",", " ").split()), None)
            case "participants":
                for entry in map(str.split, value.split(",")):
                    if len(entry) > 1:
                        self.roles[entry[0]] = entry[-1]
                        self._names[entry[0]] = " ".join(entry[1:-1])
            case "id":
                self._read_id([field.strip() for field in value.split("|")] + [""] * 8)
            case "age":
                self._ages[code] = parse_age(value)
            case "birth":
                self._births[code] = _parse_date(value)
            case "date":
                self._date = self._date or _parse_date(value)
            case _:
                return
        self._update()

    def _read_id(self, fields: list[str]) -> None:
        language, corpus, code, age, _, _, _, role = fields[:8]
        if code:
            self._ages[code] = parse_age(age)
            self.transcript.child_id = self.transcript.child_id or corpus
            if role:
                self.roles[code] = role
            if language and self.transcript.language is None:
                self.transcript.language = language.partition(",")[0]

    def _update(self) -> None:
        children = [
            code for code, role in self.roles.items() if role.lower() == TARGET_CHILD.lower()
        ]
        self.transcript.lacks_target_child = bool(self.roles) and not children
        self.transcript.child = self._names.get(children[0], "") if children else ""
        ages = map(self._age_of, children or ["CHI"])
        self.transcript.age = next((age for age in ages if age is not None), None)

    def _age_of(self, code: str) -> float | None:
        age, birth = self._ages.get(code), self._births.get(code)
        if age is None and birth and self._date and self._date >= birth:
            return (self._date - birth).days / DAYS_IN_MONTH
        return age
