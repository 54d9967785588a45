"""Tseitin encodings as different students would write them, apart from the product's own."""

from dataclasses import dataclass

from grader.logic.formula import Formula, Op
from tests.support import holds, valuations

NAMES = [*(f"n{i}" for i in range(60)), "F", "T", "pq", "A", "B", "x"]


def flip(literal):
    return literal[1:] if literal.startswith("~") else "~" + literal


@dataclass
class Gate:
    name: str
    subformula: Formula
    forward: list
    backward: list
    polarities: set


def directions(x, op, inputs):
    a, b = inputs[0], inputs[-1]
    if op is Op.AND:
        return [[flip(x), i] for i in inputs], [[x, *map(flip, inputs)]]
    if op is Op.IFF:
        return [[flip(x), flip(a), b], [flip(x), a, flip(b)]], [[x, a, b], [x, flip(a), flip(b)]]
    inputs = inputs if op is Op.OR else [flip(a), *inputs[1:]]
    return [[flip(x), *inputs]], [[x, flip(i)] for i in inputs]


def encode(rng, formula):
    """The gates and the root, with every free choice made at random."""
    names = rng.sample(NAMES, len(NAMES))
    name_negations, share, merge = (rng.random() < 0.5 for _ in range(3))
    gates, known = [], {}

    def parts(node):
        chained = merge and node.op in (Op.AND, Op.OR)
        return [p for a in node.args for p in (parts(a) if chained and a.op is node.op else [a])]

    def visit(node, polarities):
        if node.name:
            return node.name
        if node.op is Op.NOT and not name_negations:
            return flip(visit(node.args[0], {-p for p in polarities}))
        inputs = []
        for i, part in enumerate(parts(node)):
            turned = node.op is Op.NOT or (node.op is Op.IMPLIES and i == 0)
            below = {1, -1} if node.op is Op.IFF else {-p if turned else p for p in polarities}
            inputs.append(visit(part, below))
        if not (share and node in known):
            name = names.pop()
            known[node] = Gate(name, node, *directions(name, node.op, inputs), set())
            gates.append(known[node])
        known[node].polarities |= polarities
        return known[node].name

    return gates, visit(formula, {1})


def clauses_of(gates, root):
    return [[root], *(clause for gate in gates for clause in gate.forward + gate.backward)]


def as_text(rng, clauses):
    shuffled = rng.sample(clauses, len(clauses))
    return " & ".join(f"({' | '.join(rng.sample(c, len(c)))})" for c in shuffled)


def has_same_models(formula, atoms, clauses):
    from pysat.solvers import Minisat22

    names = [*atoms, *sorted({lit.lstrip("~") for c in clauses for lit in c} - set(atoms))]
    number = {name: i for i, name in enumerate(names, 1)}
    number |= {"~" + name: -i for name, i in number.items()}
    with Minisat22([[number[lit] for lit in c] for c in clauses]) as solver:
        return all(
            solver.solve([number[a] if row[a] else -number[a] for a in atoms])
            == holds(formula, row)
            for row in valuations(atoms)
        )
