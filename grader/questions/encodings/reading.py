"""Reads an encoding: definitions such as `x1 <-> p & q`, and clauses."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from grader.logic.clauses import Clause, as_clauses, misfit
from grader.logic.formula import Formula, Op, conj, operands
from grader.logic.names import plain_name
from grader.logic.reader import Reader
from grader.logic.scanner import WORD, tidy
from grader.text import Line

_SIGN = r"(?::=|≡|\\equiv|(?<![<=!])==?(?![=>])|:)"
_NAMING = re.compile(rf"(?:let\s+)?\$?({WORD})\s*{_SIGN}\s*(\S.*)", re.IGNORECASE)


@dataclass(frozen=True)
class Encoding:
    formula: Formula
    """All that was written, as one conjunction."""
    clauses: list[Clause]
    definitions: list[Formula]
    others: list[Formula]
    """Conjuncts that are neither."""


def read_encoding(lines: Sequence[Line], reader: Reader) -> Encoding:
    texts = [re.sub(r"(?i)\bcnf\s*(?=\()", "", tidy(line.text)) for line in lines]
    words: dict[str, int] = {}
    for word in re.findall(WORD, " ".join(texts)):
        words[plain_name(word)] = words.get(plain_name(word), 0) + 1
    pieces = [
        Line(line.number, piece)
        for line, text in zip(lines, texts, strict=True)
        for piece in _pieces(text, words, reader)
    ]
    formula = reader.formula(*pieces or lines)
    encoding = Encoding(formula, [], [], [])
    for part in operands(formula, Op.AND):
        if (clauses := as_clauses(part)) is not None:
            encoding.clauses.extend(clauses)
        elif _is_definition(part, reader):
            encoding.definitions.append(part)
        else:
            encoding.others.append(part)
    return encoding


def _pieces(text: str, words: dict[str, int], reader: Reader) -> list[str]:
    """`x1 = p & q` defines a name that is used elsewhere; any other name in front is a label.

    A definition may be followed by its clauses, after a colon or `≡`.
    """
    naming = _NAMING.fullmatch(text)
    if not naming:
        is_definition = re.search(r"<[-=]+>|[↔⇔]|\\(?:leftright|Leftright|iff)", text.split(":")[0])
        return (
            [piece for piece in re.split(_SIGN, text) if piece.strip()] if is_definition else [text]
        )
    name, (first, *rest) = plain_name(naming[1]), re.split(_SIGN, naming[2])
    if words.get(name, 0) < 2 or name in reader.vocabulary.atoms or name.lower() in _LABELS:
        return _pieces(naming[2], words, reader) if len(rest) < 20 else [naming[2]]
    if name in map(plain_name, re.findall(WORD, first)):
        return [first, *rest]
    return [f"({name} <-> ({first.strip(' $.,;')}))", *rest]


_LABELS = ("root", "cnf", "clauses", "definitions", "assert")


def _is_definition(part: Formula, reader: Reader) -> bool:
    return part.op in (Op.IFF, Op.IMPLIES) and any(
        side.name and side.name not in reader.vocabulary.atoms for side in part.args
    )


def without_definitions(lines: Sequence[Line], reader: Reader) -> Formula:
    """The answer less any definitions that only explain the clauses beside them."""
    encoding = read_encoding(lines, reader)
    if not (encoding.definitions and any(len(clause) > 1 for clause in encoding.clauses)):
        return encoding.formula
    parts = operands(encoding.formula, Op.AND)
    explaining = [p for p in parts if misfit(p) and p.op is Op.IFF and p in encoding.definitions]
    return conj(part for part in parts if part not in explaining)
