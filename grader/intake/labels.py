"""Which lines of an answer file open with a question's id, in any of the ways people write it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from grader.intake.body import indent_of, uncommented

_WORDS = "question|problem|exercise|aufgabe|answer|frage|task|ex|q"
_PREFIX = re.compile(rf"(?:{_WORDS})[.#-]?(?=\d)")
_COLON = re.compile(
    r"""(?:[-•] |\d{1,3}\. )?(\*\*|__|[*`"'“‘]|)([^\s:：#*"'“‘][^:：*"'”’`]{0,79})"""
    r"""(?:[:：]\1(?<=\*\*|__)|(?:\1|[”’])\s{0,8}[:：])\s*"""
)
_NAME = rf"(?:(?:{_WORDS}) ?)?\w{{1,20}}(?:\.\d{{1,3}})?"
_BRACKET = re.compile(
    rf"(?:\*\*)?\(?({_NAME})(?:[.)]|(?=\t))(?:\*\*)?(?:\s+(?![\s&|∧∨])|$)", re.IGNORECASE
)
_HEADING = re.compile(rf"(?:#{{1,6}} )?(?:\*\*)?({_NAME}):?(?:\*\*)?$", re.IGNORECASE)
_POINTS = re.compile(r"\([\d.,]+(?:points?|pts?|marks?|punkte?)\)$")
_DIGITS = re.compile(r"\d+")


@dataclass(frozen=True)
class Label:
    """What stands before the colon on a line."""

    text: str
    question: str | None
    indent: int
    end: int
    value: str


def is_short(label: str) -> bool:
    """Whether an id could as well be a line number or an atom, like `3` and `p`."""
    return len(label) == 1 or label.replace(".", "").isdigit()


class Ids:
    """An assignment's question ids, looked up by any spelling that leaves no doubt."""

    def __init__(self, ids: Sequence[str]) -> None:
        self.position = {id: n for n, id in enumerate(ids)}
        self._by_key = _unambiguous([(_key(id), id) for id in ids])
        self._by_number = _unambiguous([(_PREFIX.sub("", _key(id), 1), id) for id in ids])
        self._shapes = {_shape(id) for id in ids}

    def spelled(self, label: str) -> str | None:
        """The id that `label` is, apart from case and spaces."""
        return label if label in self.position else self._by_key.get(_key(label))

    def meant(self, label: str) -> str | None:
        """Also `Question 1` or `1` for `q1`."""
        return self.spelled(label) or self._by_number.get(_PREFIX.sub("", _key(label), 1))

    def resembles(self, label: str) -> bool:
        """Whether `label` has the look of an id, as `q7` has beside `q1`."""
        return _shape(label) in self._shapes or bool(_PREFIX.match(_key(label)))


@lru_cache(maxsize=8)
def ids_of(question_ids: tuple[str, ...]) -> Ids:
    return Ids(question_ids)


def find_labels(rows: Sequence[str], ids: Ids) -> dict[int, Label]:
    """The labels by row index. A looser spelling counts only where no stricter one is in use."""
    labels = {}
    for index, row in enumerate(rows):
        if (":" in row or "：" in row) and (found := _COLON.match(row, _margin(row))):
            labels[index] = _label(row, found[2].strip(), found.end(), ids.spelled(found[2]))
    answered = {label.question for label in labels.values() if label.question}
    if len(answered) == len(ids.position):
        return labels
    loose = _loose_labels(rows, labels, ids)
    named = {
        index: label
        for index, label in loose.items()
        if label.question not in answered and not is_short(label.text)
        if not _HEADING.match(rows[index].strip()) or index in labels
    }
    if answered:
        return labels | named
    distinct = {index: label for index, label in loose.items() if not is_short(label.text)}
    margin = min((label.indent for label in loose.values()), default=0)
    outer = {index: label for index, label in loose.items() if label.indent == margin}
    # Bare numbers that repeat are the lines of a proof, and then nothing says which are ids.
    repeats = len({label.question for label in outer.values()}) < len(outer)
    return labels | (distinct or ({} if repeats else outer))


def _loose_labels(rows: Sequence[str], labels: dict[int, Label], ids: Ids) -> dict[int, Label]:
    """`Question 1:`, `q1)`, `1.` and a heading `## Q1`."""
    loose = {}
    for index, row in enumerate(rows):
        if label := labels.get(index):
            text, end = label.text, label.end
        elif found := _BRACKET.match(row, _margin(row)) or _HEADING.match(row, _margin(row)):
            text, end = found[1], found.end()
        else:
            continue
        if question := ids.meant(text):
            loose[index] = _label(row, text, end, question)
    return loose


def _label(row: str, text: str, end: int, question: str | None) -> Label:
    return Label(text, question, indent_of(row), end, uncommented(row[end:]))


def _margin(row: str) -> int:
    return len(row) - len(row.lstrip())


def _key(label: str) -> str:
    return _POINTS.sub("", "".join(label.casefold().replace("_", "").split()))


def _shape(label: str) -> str:
    key = _key(label)
    return "a" if len(key) == 1 and key.isalpha() else _DIGITS.sub("0", key)


def _unambiguous(pairs: list[tuple[str, str]]) -> dict[str, str]:
    uses = Counter(key for key, _ in pairs)
    return {key: id for key, id in pairs if uses[key] == 1}
