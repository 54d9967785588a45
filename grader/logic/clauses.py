"""Literals and clauses."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from grader.logic.formula import (
    DUAL,
    NEUTRAL,
    Formula,
    Op,
    alphabetical,
    atom,
    join,
    neg,
    operands,
)


class Literal(NamedTuple):
    atom: str
    positive: bool = True

    def __invert__(self) -> "Literal":
        return Literal(self.atom, not self.positive)

    def __str__(self) -> str:
        return self.atom if self.positive else f"~{self.atom}"

    @property
    def shown(self) -> str:
        return self.atom if self.positive else f"¬{self.atom}"

    @property
    def formula(self) -> Formula:
        return atom(self.atom) if self.positive else neg(atom(self.atom))


#: Distinct literals in the order they were written. Compare clauses as `frozenset`s.
Clause = tuple[Literal, ...]


def as_literal(formula: Formula) -> Literal | None:
    if formula.op is Op.NOT:
        name = formula.args[0].name
        return Literal(name, False) if name else None
    return Literal(formula.name) if formula.name else None


def is_constant(formula: Formula) -> bool:
    return formula.op in (Op.TRUE, Op.FALSE)


def misfit(formula: Formula, outer: Op = Op.AND) -> Formula | None:
    """The first part that keeps a formula from being a CNF (`outer` AND) or a DNF (OR)."""
    inner = DUAL[outer]
    for clause in operands(formula, outer):
        for part in operands(clause, inner):
            if part.depth > 1 and not (part.size == 2 and part.args[0].name):
                return part
    return None


def as_clauses(formula: Formula, outer: Op = Op.AND) -> list[Clause] | None:
    """The clauses of a CNF (or the terms of a DNF) as written; None if it is not one.

    Constants are resolved: they leave their clause, or take it away.
    """
    if misfit(formula, outer):
        return None
    written = (operands(clause, DUAL[outer]) for clause in operands(formula, outer))
    return [
        tuple(dict.fromkeys(filter(None, map(as_literal, parts))))
        for parts in written
        if NEUTRAL[outer] not in parts
    ]


def from_clauses(clauses: Iterable[Iterable[Literal]], outer: Op = Op.AND) -> Formula:
    return join(outer, (join(DUAL[outer], (lit.formula for lit in c)) for c in clauses))


def is_tautology(clause: Iterable[Literal]) -> bool:
    literals = set(clause)
    return any(~literal in literals for literal in literals)


def in_order(literals: Iterable[Literal]) -> Clause:
    """Distinct literals by atom, the positive one first."""
    distinct = set(literals)
    rank = {name: i for i, name in enumerate(alphabetical(lit.atom for lit in distinct))}
    return tuple(sorted(distinct, key=lambda lit: (rank[lit.atom], not lit.positive)))


def distinct(clauses: Iterable[Clause]) -> list[Clause]:
    """The clauses without repeats, whatever the order of their literals."""
    first: dict[frozenset[Literal], Clause] = {}
    for clause in clauses:
        first.setdefault(frozenset(clause), clause)
    return list(first.values())


def write_clause(clause: Iterable[Literal]) -> str:
    return "{" + ", ".join(map(str, clause)) + "}"


def show_clause(clause: Iterable[Literal]) -> str:
    return write_clause(clause).replace("~", "¬")


def numbered(clauses: Iterable[Iterable[Literal]], atoms: Sequence[str]) -> list[list[int]]:
    """Clauses as DIMACS integers, where `atoms[0]` is 1."""
    number = {name: n for n, name in enumerate(atoms, 1)}
    return [[number[name] if positive else -number[name] for name, positive in c] for c in clauses]
