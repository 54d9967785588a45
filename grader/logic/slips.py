"""Faulty rewriting rules, and the search for those that explain a wrong result."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property

from grader.errors import BudgetSpent
from grader.limits import Budget
from grader.logic.clauses import as_clauses, as_literal
from grader.logic.formula import (
    DUAL,
    Formula,
    Op,
    conj,
    disj,
    fold,
    iff,
    implies,
    join,
    neg,
    opposite,
    rebuild,
)
from grader.logic.laws import derivation, flattened
from grader.logic.normal_forms import distribute, nnf
from grader.logic.tables import TruthTable

#: Slips that fit almost anywhere. They explain a result only alone, and after all others.
COMMON = ("clause-lost", "negation-lost")
_STEPS = 100_000


@dataclass(frozen=True)
class Slip:
    code: str
    before: Formula
    after: Formula


@dataclass(frozen=True)
class Explanation:
    slips: tuple[Slip, ...]
    result: Formula


def faulty_rewrites(node: Formula, outer: Op | None) -> Iterator[tuple[str, Formula]]:
    """What each faulty rule makes of the formula at its root."""
    if node.op is Op.NOT:
        yield from _of_negation(node.args[0])
    elif node.op is Op.IMPLIES:
        a, b = node.args
        yield "implication-reversed", implies(b, a)
        yield "implication-wrong-side-negated", disj([a, neg(b)])
        yield "implication-not-negated", disj([a, b])
        yield "implication-and-for-or", conj([neg(a), b])
        yield "implication-as-iff", iff(a, b)
    elif node.op is Op.IFF:
        a, b = node.args
        yield "iff-one-direction", implies(a, b)
        yield "iff-one-direction", implies(b, a)
        yield "iff-negations-misplaced", conj([disj([a, b]), disj([neg(a), neg(b)])])
        yield "iff-negations-misplaced", disj([conj([neg(a), b]), conj([a, neg(b)])])
    elif node.op in DUAL:
        yield from _of_chain(node, outer)


def _of_negation(inner: Formula) -> Iterator[tuple[str, Formula]]:
    if inner.op in DUAL:
        op, parts = inner.op, inner.args
        negated = [neg(part) for part in parts]
        yield "de-morgan-not-flipped", join(op, negated)
        for i, part in enumerate(parts):
            yield (
                "de-morgan-operand-not-negated",
                join(DUAL[op], [*negated[:i], part, *negated[i + 1 :]]),
            )
        yield "de-morgan-negation-kept", neg(join(DUAL[op], negated))
    if inner.op in (Op.AND, Op.OR, Op.IMPLIES):
        yield "negation-first-operand-only", rebuild(inner, [neg(inner.args[0]), *inner.args[1:]])
    if inner.op is Op.IMPLIES:
        yield "negation-into-implication", implies(*map(neg, inner.args))
    yield "negation-lost", inner


def _of_chain(node: Formula, outer: Op | None) -> Iterator[tuple[str, Formula]]:
    op, parts = node.op, list(node.args)
    for i, part in enumerate(parts):
        before, after = parts[:i], parts[i + 1 :]
        if op is (outer or Op.AND):
            yield "clause-lost", join(op, before + after)
        elif outer and as_literal(part) and opposite(part) in after and len(set(parts)) > 2:
            rest = (other for other in parts if other not in (part, opposite(part)))
            yield "complementary-pair-dropped", join(op, rest)
        if part.op is DUAL[op] and op is not outer:
            first, *middle, last = part.args
            moved = [join(op, [*before, first]), *middle, join(op, [last, *after])]
            yield "brackets-moved", join(part.op, moved)


class SlipSearch:
    """The results of one slip, or two, anywhere on the way from a formula to its normal form.

    The search is budgeted and prepared once, so each wrong answer is a look-up.
    """

    def __init__(self, source: Formula, table: TruthTable, outer: Op | None) -> None:
        self.source = source
        self.table = table
        self.outer = outer

    def explain(self, answer: Formula) -> list[Explanation]:
        """The best explanations that are equivalent to the answer, at most two."""
        column = self.table.column(answer)
        if column == self.table.column(self.source):
            return []
        with suppress(BudgetSpent):
            if found := self.single.get(column):
                return self._closest(found, answer)
            # With few atoms two slips reach most meanings by chance, so the shape must fit too.
            shape = self._shape(answer)
            for explanation in self._double.get(column, [])[:20]:
                if self._shape(explanation.result) == shape:
                    return [explanation]
        return []

    @cached_property
    def single(self) -> dict[int, list[Explanation]]:
        """By the truth-table column of the result."""
        return self._index(self._slips(Explanation((), self.source), Budget("slips", _STEPS)))

    @cached_property
    def _double(self) -> dict[int, list[Explanation]]:
        budget = Budget("slips", _STEPS)
        firsts = {
            (e.slips[0].code, column): e for column, found in self.single.items() for e in found
        }
        return self._index(
            second
            for (code, _), first in firsts.items()
            if code not in COMMON
            for second in self._slips(first, budget)
        )

    def _index(self, explanations: Iterator[Explanation]) -> dict[int, list[Explanation]]:
        index: dict[int, list[Explanation]] = {}
        with suppress(BudgetSpent):
            for explanation in explanations:
                index.setdefault(self.table.column(explanation.result), []).append(explanation)
        return index

    def _slips(self, start: Explanation, budget: Budget) -> Iterator[Explanation]:
        """Each faulty rule in one place, then in all places, at each stage of the derivation."""
        seen = set()
        cost = 1 + self.table.size // 512
        for stage in self._stages(start.result, budget):
            everywhere: dict[str, Slip] = {}
            for slip, result in self._in_one_place(stage, skip_common=bool(start.slips)):
                budget.spend(stage.size * cost)
                if (key := (slip, self.table.column(result))) not in seen:
                    seen.add(key)
                    everywhere.setdefault(slip.code, slip)
                    yield Explanation((*start.slips, slip), result)
            for code, slip in everywhere.items():
                if code not in COMMON and not start.slips:
                    yield Explanation((slip,), self._in_all_places(stage, code, budget))

    def _stages(self, formula: Formula, budget: Budget) -> Iterator[Formula]:
        yield formula
        if (flat := flattened(formula)) != formula:
            yield flat
        yield from derivation(formula, self.outer, budget)

    def _in_one_place(self, node: Formula, skip_common: bool) -> Iterator[tuple[Slip, Formula]]:
        for code, after in faulty_rewrites(node, self.outer):
            if not (skip_common and code in COMMON):
                yield Slip(code, node, after), after
        for i, arg in enumerate(node.args):
            for slip, result in self._in_one_place(arg, skip_common):
                yield slip, rebuild(node, [*node.args[:i], result, *node.args[i + 1 :]])

    def _in_all_places(self, formula: Formula, code: str, budget: Budget) -> Formula:
        def rewrite(node: Formula, args: list[Formula]) -> Formula:
            node = rebuild(node, args)
            budget.spend(node.size)
            return next((f for c, f in faulty_rewrites(node, self.outer) if c == code), node)

        return fold(formula, rewrite)

    def _closest(self, found: list[Explanation], answer: Formula) -> list[Explanation]:
        """Of slips with one meaning, those whose result also looks most like the answer."""
        written = _signed_atoms(answer)
        best: dict[str, tuple[float, Explanation]] = {}
        for explanation in found[:24]:
            result = explanation.result
            if self.outer and as_clauses(answer, self.outer) is not None:
                *_, result = result, *derivation(result, self.outer, Budget("slips", _STEPS))
            likeness = SequenceMatcher(None, written, _signed_atoms(result), False).ratio()
            code = explanation.slips[0].code
            if likeness > best.get(code, (-1, None))[0]:
                best[code] = likeness, explanation
        top = max(likeness for likeness, _ in best.values())
        ranked = sorted(best, key=lambda code: (-best[code][0], code in COMMON))
        return [best[code][1] for code in ranked[:2] if best[code][0] >= top]

    def _shape(self, formula: Formula) -> set[frozenset[object]]:
        return set(map(frozenset, distribute(formula, self.outer or Op.AND)))


def _signed_atoms(formula: Formula) -> list[Formula]:
    """The first literals of the formula's NNF, from left to right."""
    found: list[Formula] = []
    stack = [nnf(formula)]
    while stack and len(found) < 100:
        node = stack.pop()
        if node.op in DUAL:
            stack += reversed(node.args)
        else:
            found.append(node)
    return found
