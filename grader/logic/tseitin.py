"""The Tseitin transformation."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from grader.logic.clauses import Clause, Literal, as_literal
from grader.logic.formula import Formula, Op, atoms_of, iff, rebuild, subformulas


@dataclass(frozen=True)
class Gate:
    """`output <-> op(inputs)`. A constant is a gate with no inputs."""

    output: Literal
    op: Op
    inputs: tuple[Literal, ...]

    @property
    def definition(self) -> Formula:
        return iff(
            self.output.formula, rebuild(Formula(self.op), [lit.formula for lit in self.inputs])
        )

    @property
    def clauses(self) -> list[Clause]:
        return [tuple(dict.fromkeys(clause)) for clause in self._clauses()]

    def _clauses(self) -> Sequence[Clause]:
        x, op, inputs = self.output, self.op, self.inputs
        if op in (Op.NOT, Op.IMPLIES):
            op, inputs = Op.OR, (~inputs[0], *inputs[1:])
        if op in (Op.AND, Op.TRUE):
            return [*((~x, a) for a in inputs), (x, *(~a for a in inputs))]
        if op in (Op.OR, Op.FALSE):
            return [(~x, *inputs), *((x, ~a) for a in inputs)]
        a, b = inputs if op is Op.IFF else (inputs[0], ~inputs[1])
        return [(~x, ~a, b), (~x, a, ~b), (x, a, b), (x, ~a, ~b)]


def fresh_names(taken: Iterable[str]) -> Iterator[str]:
    """`x1`, `x2`, ..., with another letter where the question's atoms use that one."""
    stems = {name.rstrip("0123456789").lower() for name in taken}
    stem = next(s for n in count(1) for letter in "xynzg" if (s := letter * n) not in stems)
    return (f"{stem}{n}" for n in count(1))


def gates(formula: Formula, taken: Iterable[str] = ()) -> tuple[list[Gate], Literal]:
    """One gate for each distinct subformula that is no literal, and the root's name."""
    names = fresh_names([*atoms_of(formula), *taken])
    named: dict[Formula, Literal] = {}
    found = []
    for node in subformulas(formula):
        literal = as_literal(node)
        named[node] = literal or Literal(next(names))
        if literal is None:
            found.append(Gate(named[node], node.op, tuple(named[arg] for arg in node.args)))
    return found, named[formula]


def tseitin(formula: Formula, taken: Iterable[str] = ()) -> list[Clause]:
    """A CNF whose models, cut down to the formula's atoms, are the formula's models."""
    found, root = gates(formula, taken)
    return [(root,), *(clause for gate in found for clause in gate.clauses)]
