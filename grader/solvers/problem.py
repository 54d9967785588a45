"""What `grader solve` works on: a formula or a DIMACS instance, in the shape each solver needs."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from grader.errors import BudgetSpent
from grader.logic.clauses import Clause, as_clauses, from_clauses, numbered
from grader.logic.dimacs import Dimacs
from grader.logic.formula import Formula, atoms_of
from grader.logic.normal_forms import distribute
from grader.logic.tseitin import tseitin

#: How many more clauses than the formula has symbols its textbook CNF may have.
_GROWTH = 1_000


@dataclass(frozen=True)
class Problem:
    given: Formula | Dimacs

    @cached_property
    def atoms(self) -> list[str]:
        """The atoms that a model speaks of."""
        if isinstance(self.given, Dimacs):
            return [f"x{n}" for n in range(1, self.given.variables + 1)]
        return atoms_of(self.given)

    @cached_property
    def formula(self) -> Formula:
        return from_clauses(self.named_clauses) if isinstance(self.given, Dimacs) else self.given

    @cached_property
    def named_clauses(self) -> list[Clause]:
        """The clauses as written, or else the textbook CNF if it is small, or else Tseitin's."""
        if isinstance(self.given, Dimacs):
            return self.given.named_clauses()
        if (clauses := as_clauses(self.given)) is not None:
            return clauses
        with suppress(BudgetSpent):
            if len(clauses := distribute(self.given)) <= self.given.size + _GROWTH:
                return clauses
        return tseitin(self.given)

    @cached_property
    def names(self) -> list[str]:
        """The variables of `cnf`: `atoms`, then any that the clause form adds."""
        if isinstance(self.given, Dimacs):
            return self.atoms
        added = (literal.atom for clause in self.named_clauses for literal in clause)
        return list(dict.fromkeys([*self.atoms, *added]))

    @cached_property
    def cnf(self) -> Dimacs:
        if isinstance(self.given, Dimacs):
            return self.given
        return Dimacs(len(self.names), numbered(self.named_clauses, self.names))

    def model(self, true: Iterable[int]) -> dict[str, bool]:
        """The valuation of `atoms` in which just these variables are true."""
        chosen = set(true)
        return {name: n in chosen for n, name in enumerate(self.atoms, 1)}

    def model_by_name(self, values: dict[str, bool]) -> dict[str, bool]:
        """The valuation of `atoms` with these values, and false where there is none."""
        return {name: values.get(name, False) for name in self.atoms}
