"""The translation T(formula) into `¬` and `∧`, and its DAG with numbered nodes."""

from functools import cached_property, reduce

from grader.logic.formula import Formula, Op, alphabetical, fold


def translate(formula: Formula) -> Formula:
    """T(formula), with chains grouped to the right and double negations kept.

    `a ↔ b` stands for `(a → b) ∧ (b → a)`, and `a ⊕ b` for `¬(a ↔ b)`. Constants stay as they
    are. Equal parts are one object, so the work is linear even where the written form is not.
    """
    shared: dict[Formula, Formula] = {}

    def make(op: Op, *args: Formula) -> Formula:
        node = Formula(op, args)
        return shared.setdefault(node, node)

    def implication(a: Formula, b: Formula) -> Formula:
        return make(Op.NOT, make(Op.AND, a, make(Op.NOT, b)))

    def connect(op: Op, a: Formula, b: Formula) -> Formula:
        if op is Op.AND:
            return make(Op.AND, a, b)
        if op is Op.OR:
            return implication(make(Op.NOT, a), b)
        if op is Op.IMPLIES:
            return implication(a, b)
        both_ways = make(Op.AND, implication(a, b), implication(b, a))
        return both_ways if op is Op.IFF else make(Op.NOT, both_ways)

    def combine(node: Formula, args: list[Formula]) -> Formula:
        if node.op is Op.NOT:
            return make(Op.NOT, *args)
        return reduce(lambda b, a: connect(node.op, a, b), reversed(args)) if args else node

    return fold(formula, combine)


def _outline(node: Formula, args: list[list[str]]) -> list[str]:
    """The sorted conjuncts as text, which hides how each `∧` is ordered and grouped."""
    if node.op is Op.AND:
        return sorted(conjunct for arg in args for conjunct in arg)
    return [f"~({'&'.join(args[0])})" if args else str(node)]


class Dag:
    """T(formula) with each distinct subformula as one node.

    The root is node 1. The others are numbered as they first begin in T(formula), read from left
    to right. Handed-out sheets carry these numbers, so they must never change.
    """

    ROOT = 1

    def __init__(self, formula: Formula) -> None:
        self.translation = translate(formula)
        self._numbers: dict[Formula, int] = {}
        stack = [self.translation]
        while stack:
            node = stack.pop()
            if node not in self._numbers:
                self._numbers[node] = len(self._numbers) + 1
                stack += reversed(node.args)
        self.formulas = {number: node for node, number in self._numbers.items()}
        self.children = {
            number: tuple(self._numbers[arg] for arg in node.args)
            for number, node in self.formulas.items()
        }
        named = {node.name: number for number, node in self.formulas.items() if node.name}
        self.atoms = {name: named[name] for name in alphabetical(named)}

    def __len__(self) -> int:
        return len(self.formulas)

    def find(self, formula: Formula) -> list[int]:
        """The node that is T(formula), or else all that are so up to order and grouping of `∧`."""
        wanted = translate(formula)
        if wanted.size > self.translation.size:
            return []
        if wanted in self._numbers:
            return [self._numbers[wanted]]
        return self._by_outline.get(tuple(fold(wanted, _outline)), [])

    @cached_property
    def _by_outline(self) -> dict[tuple[str, ...], list[int]]:
        found: dict[tuple[str, ...], list[int]] = {}

        def record(node: Formula, args: list[list[str]]) -> list[str]:
            outline = _outline(node, args)
            found.setdefault(tuple(outline), []).append(self._numbers[node])
            return outline

        fold(self.translation, record)
        return found
