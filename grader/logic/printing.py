"""Formulas as text. Reading the text back gives the same formula under any course notation."""

from collections.abc import Mapping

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


def write(formula: Formula, symbols: Mapping[Op, str] = ASCII) -> str:
    """The formula as it would be typed into an answer file."""
    op = formula.op
    if not formula.args:
        return formula.name or symbols[op]
    parts = []
    for arg in formula.args:
        text = arg.name or write(arg, symbols)
        bare = len(arg.args) < 2 or (op is Op.IMPLIES and arg.op in (Op.AND, Op.OR))
        parts.append(text if bare else f"({text})")
    return symbols[op] + parts[0] if op is Op.NOT else f" {symbols[op]} ".join(parts)


def show(formula: Formula) -> str:
    """The formula as a textbook prints it."""
    return write(formula, UNICODE)


def quote(formula: Formula) -> str:
    """The formula as it stands in a message: between backticks, and cut if it is long."""
    return f"`{clip(show(formula), 160)}`"


def write_valuation(valuation: Mapping[str, bool]) -> str:
    return ", ".join(f"{name}={value:d}" for name, value in valuation.items())


def truth(value: bool) -> str:
    return "true" if value else "false"
