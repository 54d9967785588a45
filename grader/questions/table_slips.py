"""A normal form seen row by row: which clauses are sound, and which slip explains the rest."""

from collections.abc import Iterator
from functools import cached_property

from grader.logic.clauses import Clause, as_clauses, from_clauses
from grader.logic.formula import Formula, Op
from grader.logic.printing import quote, truth, write_valuation
from grader.logic.tables import TruthTable, first_row
from grader.questions.outcome import Finding
from grader.text import count


class TableSlips:
    """A clause *covers* the rows in which it is false, a term those in which it is true."""

    def __init__(self, table: TruthTable, column: int, outer: Op) -> None:
        self.table = table
        self.outer = outer
        self.value = outer is Op.OR
        self.part = "term" if self.value else "clause"
        self.rows = column if self.value else table.full ^ column
        """The rows to cover."""
        self.count = self.rows.bit_count()

    def _covered(self, formula: Formula) -> int:
        column = self.table.column(formula)
        return column if self.value else self.table.full ^ column

    def _mirrored(self, rows: int) -> int:
        """The rows with every atom's value turned round."""
        return int(f"{rows:0{self.table.size}b}"[::-1], 2)

    def share_right(self, parts: list[Formula]) -> float:
        """The lesser of: the share of sound clauses, and the share of rows that those cover."""
        covers, strays = set(), 0
        for part in parts:
            try:
                covers.add(self._covered(part))
            except KeyError:
                strays += 1
        covers.discard(0)
        sound = [rows for rows in covers if not rows & ~self.rows]
        if not sound:
            return 0
        covered = 0
        for rows in sound:
            covered |= rows
        return min(len(sound) / (len(covers) + strays), covered.bit_count() / self.count)

    @cached_property
    def _systematic(self) -> dict[int, list[tuple[str, str]]]:
        others = self.table.full ^ self.rows
        wrong_rows = (
            "table-wrong-rows",
            f"Your {self.part}s come from the {truth(not self.value)} rows. "
            f"They must come from the {truth(self.value)} ones.",
        )
        signs = (
            "table-signs-not-flipped",
            "Every sign is the wrong way round. An atom that is 1 in a row stands "
            f"{'plain' if self.value else 'negated'} in that row's {self.part}.",
        )
        found = {self._mirrored(others): [wrong_rows, signs]}
        found[others] = [wrong_rows]
        found[self._mirrored(self.rows)] = [signs, *found.get(self._mirrored(self.rows), [])[:1]]
        return found

    def explain(self, answer: Formula, line: int, from_table: bool) -> list[Finding]:
        """For a formula's normal form, only an answer written row by row is explained so."""
        clauses = as_clauses(answer, self.outer)
        if not clauses or any(lit.atom not in self.table.columns for c in clauses for lit in c):
            return []
        by_row = all(
            len({lit.atom for lit in c}) == len(c) == len(self.table.atoms) for c in clauses
        )
        covered = self._covered(answer)
        if (by_row or from_table) and covered in self._systematic:
            return [Finding(code, message, line) for code, message in self._systematic[covered]]
        if not by_row:
            return []
        if finding := self._wrong_sign(clauses, covered, line):
            return [finding]
        if covered & ~self.rows:
            return []
        missed = self.rows & ~covered
        row = self.table.valuation(first_row(missed))
        message = (
            f"Your {self.part}s are right, but of the {self.count} {truth(self.value)} rows they "
            f"miss {count(missed.bit_count(), 'row')}, such as `{write_valuation(row)}`."
        )
        return [Finding("table-row-missed", message, line, row)]

    def _wrong_sign(self, clauses: list[Clause], covered: int, line: int) -> Finding | None:
        """One sign that, turned round, makes the whole answer right."""
        missed, extra = self.rows & ~covered, covered & ~self.rows
        if missed.bit_count() != 1 or extra.bit_count() > 1:
            return None
        wanted = self.table.full_clause(first_row(missed), self.outer)
        written = [frozenset(clause) for clause in clauses]
        spare = frozenset(self.table.full_clause(first_row(extra), self.outer)) if extra else None
        for literal in wanted:
            near = frozenset(wanted) ^ {literal, ~literal}
            if (near == spare and written.count(near) == 1) or (
                not spare and written.count(near) > 1
            ):
                shown = quote(from_clauses([clauses[written.index(near)]], self.outer))
                message = f"In {shown}, `{literal.atom}` has the wrong sign. All else is right."
                return Finding("wrong-sign" if literal.positive else "negation-lost", message, line)
        return None

    def warnings(self) -> Iterator[str]:
        if self.rows in (0, self.table.full):
            yield "The value is the same in every row, so a constant passes."
        elif self.rows == self._mirrored(self.rows):
            yield "The table is symmetric, so turning every sign round goes unnoticed."
        elif self.rows in self._systematic:
            yield "Taking the wrong rows with the wrong signs gives the right result on this table."
