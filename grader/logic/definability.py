"""Rewriting a formula with a given set of connectives."""

from itertools import pairwise, product

from grader import limits
from grader.errors import BudgetSpent
from grader.limits import Budget
from grader.logic import laws
from grader.logic.formula import (
    DUAL,
    FALSE,
    TRUE,
    Formula,
    Op,
    atom,
    atoms_of,
    conj,
    disj,
    fold,
    join,
    neg,
    subformulas,
)
from grader.logic.normal_forms import check_size
from grader.logic.tables import TruthTable, connect


def with_connectives(formula: Formula, allowed: frozenset[Op]) -> Formula | None:
    """An equivalent formula by the usual definitions, or None where they do not reach one."""
    can_negate = Op.NOT in allowed or {Op.IMPLIES, Op.FALSE} <= allowed
    if not can_negate or not allowed & {Op.AND, Op.OR, Op.IMPLIES}:
        return None
    some_atom = next((node for node in subformulas(formula) if node.name), None)

    def no(a: Formula) -> Formula:
        if a.op is Op.NOT or (a.op is Op.IMPLIES and a.args[1] == FALSE):
            return a.args[0]
        return neg(a) if Op.NOT in allowed else Formula(Op.IMPLIES, (a, FALSE))

    def either(parts: list[Formula]) -> Formula:
        if Op.OR in allowed:
            return disj(parts)
        if Op.AND in allowed:
            return no(conj(map(no, parts)))
        return (
            parts[0] if len(parts) == 1 else Formula(Op.IMPLIES, (no(parts[0]), either(parts[1:])))
        )

    def define(node: Formula, args: list[Formula]) -> Formula:
        if node.name or node.op in allowed:
            return Formula(node.op, tuple(args), node.name)
        if not args:
            always = either([some_atom, no(some_atom)]) if some_atom else TRUE
            return always if node.op is Op.TRUE else no(always)
        a, b = args[0], args[-1]
        if node.op is Op.NOT:
            return no(a)
        if node.op in DUAL:
            return either(args) if node.op is Op.OR else no(either([no(arg) for arg in args]))
        if node.op is Op.IMPLIES:
            return either([no(a), b])
        differ = either([no(either([no(a), b])), no(either([no(b), a]))])
        return differ if node.op is Op.XOR else no(differ)

    check_size(formula)
    return fold(formula, define)


def by_search(formula: Formula, allowed: frozenset[Op]) -> Formula:
    """A shallow equivalent formula, for connectives that cannot express every meaning."""
    atoms = atoms_of(formula)
    if len(atoms) > limits.TABLE_ATOMS:
        raise BudgetSpent(f"the formula has more than {limits.TABLE_ATOMS} atoms")
    table, budget = TruthTable(atoms), Budget("finding a formula with these connectives", 500_000)
    leaves = [*map(atom, atoms), *(c for c in (TRUE, FALSE) if c.op in allowed)]
    reached = {table.column(leaf): leaf for leaf in leaves}
    ops = [op for op in Op if op in allowed and op not in (Op.TRUE, Op.FALSE)]
    goal = table.column(formula)
    while goal not in reached:
        known = list(reached)
        for op in ops:
            for columns in product(known, repeat=1 if op is Op.NOT else 2):
                budget.spend(1 + table.size // 1024)
                if (column := connect(op, columns, table.full)) not in reached:
                    reached[column] = Formula(op, tuple(reached[c] for c in columns))
                    if column == goal:
                        return reached[goal]
        if len(reached) == len(known):
            raise BudgetSpent("no formula with these connectives is equivalent")
    return reached[goal]


def by_laws(formula: Formula, allowed: frozenset[Op], budget: Budget) -> list[Formula]:
    """Steps of one law each to a formula with these connectives; none if the laws fall short."""
    chain = [formula]
    for op, law in (
        (Op.XOR, laws.xor_as_cases),
        (Op.IFF, laws.iff_as_implications),
        (Op.IMPLIES, laws.implication),
    ):
        if op not in allowed:
            chain.append(laws.exhaust(chain[-1], law, budget, keep_order=True))
    for op in DUAL:
        if op not in allowed and DUAL[op] in allowed:
            chain += _by_de_morgan(chain[-1], op)
    fits = all(node.name or node.op in allowed for node in subformulas(chain[-1]))
    return [b for a, b in pairwise(chain) if a != b] if fits else []


def _by_de_morgan(formula: Formula, op: Op) -> list[Formula]:
    """`a | b` to `~~a | ~~b` to `~(~a & ~b)`, then without double negations."""

    def doubled(node: Formula, args: list[Formula]) -> Formula:
        return Formula(node.op, tuple(neg(neg(a)) if node.op is op else a for a in args), node.name)

    def turned(node: Formula, args: list[Formula]) -> Formula:
        if node.op is op:
            return neg(join(DUAL[op], map(neg, args)))
        return Formula(node.op, tuple(args), node.name)

    steps = [fold(formula, doubled), fold(formula, turned)]
    return [*steps, laws.exhaust(steps[1], laws.double_negation, Budget("the derivation"), True)]
