"""What the kinds share that ask for an equivalent formula in some form."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar, Literal

from pydantic import Field

from grader.errors import BudgetSpent
from grader.limits import Budget
from grader.logic.formula import FALSE, TRUE, Formula, Op, atoms_of, neg
from grader.logic.laws import derivation, flattened
from grader.logic.printing import quote, show, write
from grader.logic.reader import Reader
from grader.logic.semantics import satisfiable
from grader.logic.slips import COMMON, SlipSearch
from grader.questions.base import FormulaQuestion, Question, Solution
from grader.questions.catalogue import MISTAKES
from grader.questions.chain import ChainCheck, check_chain, read_chain, slip_findings
from grader.questions.comparison import Difference, Target
from grader.questions.exhibits import Statement
from grader.questions.outcome import LAZY, Finding, Outcome, for_review, judged
from grader.text import Line, clip

#: The most that an answer with another meaning earns.
_WRONG_MEANING = 0.75
_FOLLOW_THROUGH = 0.5


class RewritingQuestion(FormulaQuestion):
    steps: Literal["optional", "required"] = Field(
        "optional", description="`required` asks for a chain with one law a step."
    )

    outer: ClassVar[Op | None] = None
    """The outer connective, where the answer is a CNF or a DNF."""

    @abstractmethod
    def task(self) -> str: ...

    @abstractmethod
    def misfit(self, answer: Formula, line: int) -> Finding | None:
        """Why the answer, as written, is not in the form asked for."""

    @abstractmethod
    def rewritten(self) -> Formula:
        """The model answer."""

    def unmet_option(self, answer: Formula, line: int) -> Finding | None:
        """Why an equivalent answer in the right form falls short of the question's options."""
        return None

    @cached_property
    def target(self) -> Target:
        return Target(self.formula, self.atom_names)

    @cached_property
    def slips(self) -> SlipSearch | None:
        table = self.target.table
        return SlipSearch(self.formula, table, self.outer) if table else None

    def statement(self) -> Statement:
        steps = " Show each step, joined by `≡`, and use one law a step."
        return Statement(self.task() + steps * (self.steps == "required"), self.given())

    def warnings(self) -> Iterator[str]:
        if self._accepts(self.formula):
            yield "The formula is already in the form asked for, so a copy passes."
        for constant in (TRUE, FALSE):
            if self._accepts(constant):
                yield f"The answer `{write(constant)}` passes."
        harmless = self.slips.single.get(self.target.column, []) if self.slips else []
        slips = {e.slips[0].code: e.slips[0] for e in reversed(harmless)}
        for code, slip in slips.items():
            if code not in COMMON and code != "complementary-pair-dropped":
                yield (
                    f"The mistake “{MISTAKES[code].title}” goes unnoticed: rewriting "
                    f"{quote(slip.before)} as {quote(slip.after)} gives an equivalent result."
                )

    def _accepts(self, answer: Formula) -> bool:
        return self._judge_last(answer, 1, False)[0] == 1

    def grade(self, lines: Sequence[Line], reader: Reader) -> Outcome:
        steps, unread = read_chain(lines, reader)
        answer, line = steps[-1]
        required = self.steps == "required"
        chain = ChainCheck()
        if required or len(steps) > 1:
            chain = check_chain(self.formula, steps, self.outer, required)
        credit, findings, found = self._judge_last(answer, line, len(steps) > 1)
        read_as = clip(show(answer), 2000)
        if required and credit == 1 and chain.jumps and not chain.broken:
            return for_review(*chain.jumps[:5], *unread, read_as=read_as)
        if chain.broken == 1 and chain.sound and found and self._shows_work(answer):
            credit = max(credit, _FOLLOW_THROUGH)
        if required and (faults := chain.broken + len(unread)):
            credit = min(credit, _WRONG_MEANING * max(chain.sound / (chain.sound + faults), LAZY))
        exhibits = [chain.table if len(steps) > 1 else None, found.exhibit if found else None]
        findings = [*findings, *chain.findings, *unread]
        meaning = found.meaning if found else None
        return judged(credit, findings, read_as, filter(None, exhibits), meaning)

    def _judge_last(
        self, answer: Formula, line: int, has_steps: bool
    ) -> tuple[float, list[Finding], Difference | None]:
        found = self.target.compare(answer)
        misfit = self.misfit(answer, line)
        if found is None:
            shortfall = misfit or self.unmet_option(answer, line)
            if shortfall is None:
                return 1, [], None
            if self.is_copy(answer):
                copy = Finding("copy", "This is the question's own formula.", line)
                return 0, [copy, shortfall] if shortfall.code != "copy" else [shortfall], None
            return LAZY if misfit else 0.5, [shortfall], None
        findings = [self.target.finding(found, answer, None if misfit else self.outer, line)]
        if self.target.column_of(answer) is None:
            findings += _stray_atoms(answer, self.atom_names, line)
        named = [] if has_steps else self.name_mistakes(answer, line)
        credit = max(_WRONG_MEANING * self.share_right(answer, found), LAZY * bool(named))
        if misfit:
            findings.append(misfit)
            credit *= LAZY
        return 0 if self._is_constant(answer) else credit, findings + named, found

    def is_copy(self, answer: Formula) -> bool:
        return flattened(answer) == flattened(self.formula)

    def share_right(self, answer: Formula, found: Difference) -> float:
        """How much of the work is right, in an answer that has another meaning."""
        used = set(atoms_of(answer)).intersection(self.atom_names)
        return found.closeness * len(used) / max(1, len(self.atom_names))

    def name_mistakes(self, answer: Formula, line: int) -> list[Finding]:
        if not self.slips or self.target.column_of(answer) is None or not atoms_of(answer):
            return []
        return slip_findings(self.slips.explain(answer), "Your answer", line)

    def _is_constant(self, answer: Formula) -> bool:
        column = self.target.column_of(answer)
        if column is None or self.target.table is None:
            return not (satisfiable(answer) and satisfiable(neg(answer)))
        return column in (0, self.target.table.full)

    def _shows_work(self, answer: Formula) -> bool:
        return not self.misfit(answer, 1) and not self._is_constant(answer)

    def solution(self) -> Solution:
        if self.steps == "optional":
            return Solution(write(self.rewritten()))
        chain = [self.formula, *self.derivation()]
        if len(chain) > 100:
            raise BudgetSpent("the derivation takes more than 100 steps")
        return Solution("\n== ".join(map(write, chain)), steps=len(chain) - 1)

    def derivation(self) -> list[Formula]:
        """The model answer's steps, one law each."""
        return list(derivation(self.formula, self.outer, Budget("the derivation", 100_000)))

    def sample(self) -> Question:
        return self.like(formula="~(j & k) -> m")


def _stray_atoms(answer: Formula, atoms: list[str], line: int) -> Iterator[Finding]:
    if stray := [name for name in atoms_of(answer) if name not in atoms]:
        message = (
            f"The question has no atom `{clip(', '.join(stray))}`. "
            f"Its atoms are `{clip(', '.join(atoms))}`."
        )
        yield Finding("unknown-atom", message, line)
