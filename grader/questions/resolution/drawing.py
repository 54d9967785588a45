"""Random unsatisfiable clause sets. Handed-out sheets depend on every choice made here."""

from collections.abc import Sequence

from grader.errors import InputError
from grader.logic.chance import Chance
from grader.logic.clauses import Clause, Literal, distinct, in_order


def draw_unsatisfiable(chance: Chance, atoms: Sequence[str], size: int) -> list[Clause]:
    """`size` distinct clauses. Resolution is run backwards from the empty clause, and other
    clauses make up the number."""
    if not 2 <= size < 3 ** len(atoms):
        raise InputError(f"With these atoms, `clauses` must be from 2 to {3 ** len(atoms) - 1}.")
    clauses: list[Clause] = [()]
    unused = chance.shuffled(atoms)
    # Each split brings in one atom, so with many atoms the last clause is kept for the rest.
    for _ in range(size - 1 - (len(atoms) >= size > 2)):
        pivot = Literal(unused.pop() if unused else chance.choice(atoms))
        if free := [c for c in clauses if {pivot, ~pivot}.isdisjoint(c)]:
            # The shorter of two, so that few units are left.
            clause = min(chance.choice(free), chance.choice(free), key=len)
            clauses.remove(clause)
            clauses = distinct([*clauses, *_parents(chance, clause, pivot)])
    while len(clauses) < size:
        names = unused or chance.shuffled(atoms)[: 1 + chance.below(4)]
        clauses = distinct([*clauses, tuple(Literal(n, chance.below(2) == 0) for n in names)])
        unused = []
    return [in_order(clause) for clause in chance.shuffled(clauses)]


def _parents(chance: Chance, clause: Clause, pivot: Literal) -> tuple[Clause, Clause]:
    sides = {literal: chance.below(4) for literal in clause}
    return (
        (pivot, *(literal for literal in clause if sides[literal] != 0)),
        (~pivot, *(literal for literal in clause if sides[literal] != 1)),
    )
