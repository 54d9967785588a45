"""Reads the parts of an answer: formulas, chains of steps, clauses, literals and valuations."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from grader import limits
from grader.errors import ReadError, suggestion
from grader.logic.clauses import Clause, Literal, as_clauses, as_literal
from grader.logic.formula import Formula, Op, operands
from grader.logic.names import KEYWORDS, Reading, plain_name
from grader.logic.parser import parse_lines
from grader.logic.scanner import WORD, tidy
from grader.logic.spellings import Doubt
from grader.logic.tables import Valuation
from grader.text import Line, clip

_NUMBERING = re.compile(r"(?:\d{1,5}[.):]|\(\d{1,5}\)[.:]?)\s+(?=[^-&|>=<^+*∧∨→↔]|-[^->])")
_LABEL = re.compile(
    r"\$?\s*(?:(?P<prose>[^\W\d][\w ,']{0,60}):(?!=)"
    rf"|(?P<name>{WORD})'?(?P<of>\([\w, ]{{1,60}}\))?\s*(?P<sign>:=|==?(?![=>])|≡|\\equiv))\s*"
)
_REASON = re.compile(
    r"\s(?:\((?P<round>[^\W\d][\w .,'’/-]{2,60})\)|\[(?P<square>[^\W\d][\w .,'’/-]{2,60})\]"
    r"|(?:by|using|mit|nach|//)\s[^=≡]{1,60})$"
)
_NEXT_STEP = r"≡|\\equiv(?![a-z])|(?<![<=!:])={1,3}(?![=>])"
_DOUBLE_ARROW = r"<==?>|[⇔⟺]|\\(?:Leftrightarrow|Longleftrightarrow|iff)|^(?:[=-]{1,2}>|<->|[⇒→↔⟹])"

_TRUTH = {
    **dict.fromkeys(("1", "t", "true", "⊤", "w", "wahr", r"\top"), True),
    **dict.fromkeys(("0", "f", "false", "⊥", "falsch", r"\bot", r"\perp"), False),
}
_GETS = r"(?::=|[-=|]{1,2}>|==?|[:/↦→←]|\\mapsto|\bis\b)"
_ASSIGNMENT = re.compile(
    rf"(?P<names>(?:(?:\w\()?{WORD}\)?\s*{_GETS}\s*){{1,60}}?)"
    rf"(?P<value>{'|'.join(map(re.escape, sorted(_TRUTH, key=len, reverse=True)))})"
    rf"(?!\w|\s*{_GETS})(?:[\s,;&∧]|\band\b)*",
    re.IGNORECASE,
)
_NOTHING = ("", "none", "nothing", "empty", "keine", "-", "–", "—", "∅", r"\emptyset", "{}", "[]")


def truth_value(text: str) -> bool | None:
    """`1`, `T`, `true`, `⊤` and their opposites; None for anything else."""
    return _TRUTH.get(text.strip(" \t$.").lower())


def means_nothing(text: str) -> bool:
    """Whether the text stands for an empty list, as `none` or `{}` do."""
    return tidy(text).replace(" ", "").rstrip(".").lower() in _NOTHING


def unbracketed(text: str) -> str:
    """A list without the braces or square brackets around it."""
    text = tidy(text).strip("$ ").removesuffix(".").replace(r"\{", "{").replace(r"\}", "}")
    return text[1:-1].strip() if text[:1] + text[-1:] in ("{}", "[]") else text


def error_in(line: Line, message: str, code: str = "syntax") -> ReadError:
    """An error about a line as a whole."""
    return ReadError(message, line.number, clip(line.text, 100), code=code)


@dataclass(frozen=True)
class StatedValuation:
    values: Valuation
    is_set: bool
    """Written as a list of atoms alone, which may mean that all others are false."""


class Reader(Reading):
    """Each method raises ReadError for text it cannot read with certainty."""

    def formula(self, *lines: Line) -> Formula:
        """One formula or clause set, on one line or several."""
        formula = parse_lines([self._bare(line) for line in lines], self)
        if formula.size > limits.CLAUSES and len(operands(formula, Op.AND)) > limits.CLAUSES:
            raise error_in(
                lines[0], f"The answer has more than {limits.CLAUSES:,} clauses.", "limit"
            )
        return formula

    def steps(self, lines: Sequence[Line]) -> list[list[Line]]:
        """Cut a chain `a ≡ b ≡ c` into its steps, still unread."""
        may_be_steps = len(lines) > 1 or re.search(_DOUBLE_ARROW, lines[0].text)
        by_line = may_be_steps and self.otherwise(Doubt.STEPS)
        separator = f"{_NEXT_STEP}|{_DOUBLE_ARROW}" if by_line else _NEXT_STEP
        steps: list[list[Line]] = [[]]
        for line in lines:
            for i, text in enumerate(re.split(separator, self._bare(line).text)):
                if i or by_line:
                    steps.append([])
                if text.strip(" $"):
                    steps[-1].append(Line(line.number, text.strip()))
        return [step for step in steps if step] or [list(lines)]

    def _bare(self, line: Line) -> Line:
        """The line without a number or label in front and a law's name behind."""
        text = tidy(line.text)
        if match := _NUMBERING.match(text):
            text = text[match.end() :]
        match = _LABEL.match(text)
        if match and (
            match["prose"]
            or match["sign"] in ("=", ":=")
            or (
                match["name"] not in self.vocabulary.atoms and match["name"].lower() not in KEYWORDS
            )
        ):
            text = text[match.end() :]
        match = _REASON.search(text, max(0, len(text) - 70))
        if match and self._is_prose(match["round"] or match["square"] or match[0]):
            text = text[: match.start()]
        return Line(line.number, text)

    def _is_prose(self, text: str) -> bool:
        words = re.findall(r"\w+", text)
        if self.vocabulary.others != "stray" or any(w in self.vocabulary.atoms for w in words):
            return False
        return any(
            len(word) > 1
            and word.isalpha()
            and word.lower() not in KEYWORDS
            and not self.vocabulary.splits(word, any_case=True)
            for word in words
        )

    def clause(self, line: Line) -> Clause:
        """`{p, ~q}`, `p | ~q`, `p, ~q`, or any spelling of the empty clause."""
        clauses = as_clauses(self._with_one_reading(line))
        if clauses is None or len(clauses) != 1:
            message = f"`{clip(line.text)}` is not one clause. Write it like `{{p, ~q}}`."
            raise error_in(line, message)
        return clauses[0]

    def literal(self, line: Line) -> Literal:
        """`p`, `~p`, or a value given to one atom, as in `p = 0`."""
        if _ASSIGNMENT.fullmatch(tidy(line.text)):
            (literal, *more) = self._assignments(line)
            if not more:
                return literal
        formula = self._with_one_reading(line)
        while formula.op is Op.NOT and formula.args[0].op is Op.NOT:
            formula = formula.args[0].args[0]
        if found := as_literal(formula):
            return found
        raise error_in(line, f"`{clip(line.text)}` is not a literal. Write it like `p` or `~p`.")

    def literals(self, line: Line) -> list[Literal]:
        """Literals parted by commas, spaces or "and"."""
        text = self._named(unbracketed(line.text))
        if means_nothing(text) and text not in self.vocabulary.atoms:
            return []
        text = re.sub(r"([~!¬∼-]|\b(?:not|neg|lnot|nicht))\s+", "\\1\0", text)
        items = re.split(r"(?:[\s,;&∧]|\band\b|\\land\b|\\wedge\b)+", text)
        return [self.literal(Line(line.number, item.replace("\0", " "))) for item in items if item]

    def valuation(self, lines: Sequence[Line]) -> StatedValuation:
        """`p=1, q=0`, `p: T, q: F`, `{p, ~q}`, or a solver's `v 1 -2 0`."""
        values: Valuation = {}
        is_set = True
        whole = unbracketed("\n".join(line.text for line in lines)).split("\n")
        for line in (Line(old.number, text) for old, text in zip(lines, whole, strict=False)):
            is_listed = not re.search(_GETS, line.text)
            for name, value in self.literals(line) if is_listed else self._assignments(line):
                if name not in self.vocabulary.atoms:
                    advice = suggestion(name, self.vocabulary.atoms)
                    raise error_in(
                        line, f"`{clip(name)}` is not an atom of this question. {advice}"
                    )
                if values.setdefault(name, value) != value:
                    raise error_in(line, f"`{name}` is given both values. Keep one of them.")
                is_set = is_set and is_listed and value
        return StatedValuation(values, is_set)

    def _assignments(self, line: Line) -> list[Literal]:
        text = re.sub(r"^\w{1,12}\s*=\s*(?=\\?\{)", "", tidy(line.text))
        text, position, found = unbracketed(text), 0, []
        if text[:1] + text[-1:] == "()":
            text = text[1:-1].strip()
        while position < len(text):
            match = _ASSIGNMENT.match(text, position)
            if not match:
                message = "Write a valuation like `p=1, q=0`."
                raise ReadError(message, line.number, clip(text[position:], 100), 1)
            position = match.end()
            for word in re.findall(WORD, re.sub(rf"\w\(|{_GETS}", " ", match["names"])):
                name = plain_name(word)
                if name not in self.vocabulary.atoms and (twin := self.vocabulary.other_case(name)):
                    self.recased[name], name = twin, twin
                found.append(Literal(name, _TRUTH[match["value"].lower()]))
        return found

    def _with_one_reading(self, line: Line) -> Formula:
        """A formula in a place where commas can only part the literals of a clause."""
        reading = Reading(self.vocabulary, recased=self.recased)
        return parse_lines([Line(line.number, self._named(line.text))], reading)

    def _named(self, text: str) -> str:
        """DIMACS numbers as the atoms `x1`, `x2`, ..., where the question has those."""
        numbers = re.findall(r"\d+", text)
        if not numbers or not re.fullmatch(r"v?[-\d\s,{}()\[\]~¬]+", text):
            return text
        if not any(f"x{number}" in self.vocabulary.atoms for number in numbers):
            return "" if text.split() == ["v", "0"] else text
        named = [f"{'~' * bool(sign)}x{n}" for sign, n in re.findall(r"([-~¬]?)([1-9]\d*)", text)]
        return ", ".join(named)
