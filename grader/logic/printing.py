"""Formulas as text. Reading the text back gives the same formula under any course notation."""

from collections.abc import Mapping
from functools import lru_cache

from grader.logic.formula import Formula, Op
from grader.text import clip

ASCII = {
    Op.TRUE: "true",
    Op.FALSE: "false",
    Op.NOT: "~",
    Op.AND: "&",
    Op.OR: "|",
    Op.XOR: "xor",
    Op.IMPLIES: "->",
    Op.IFF: "<->",
}
UNICODE = dict(zip(ASCII, "⊤⊥¬∧∨⊕→↔", strict=True))


def write(formula: Formula) -> str:
    """The formula as it would be typed into an answer file."""
    return _printed(formula, False)


def show(formula: Formula) -> str:
    """The formula as a textbook prints it."""
    return _printed(formula, True)


def _printed(formula: Formula, in_unicode: bool) -> str:
    op, symbols = formula.op, UNICODE if in_unicode else ASCII
    if not formula.args:
        return formula.name or symbols[op]
    parts: list[str] = []
    for arg in formula.args:
        text = arg.name or (_small if arg.size < 20 else _printed)(arg, in_unicode)
        is_premise = op is Op.IMPLIES and not parts and arg.op is Op.AND
        parts.append(text if len(arg.args) < 2 or is_premise else f"({text})")
    return symbols[op] + parts[0] if op is Op.NOT else f" {symbols[op]} ".join(parts)


_small = lru_cache(maxsize=1 << 14)(_printed)


def quote(formula: Formula) -> str:
    """The formula as it stands in a message: between backticks, and cut if it is long."""
    return f"`{clip(show(formula), 160)}`"


def write_valuation(valuation: Mapping[str, bool]) -> str:
    return ", ".join(f"{name}={value:d}" for name, value in valuation.items())


def truth(value: bool) -> str:
    return "true" if value else "false"
