"""HORN in linear time: each clause counts its premises that are not yet marked."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

FALSE = 0


@dataclass(frozen=True)
class HornRun:
    marks: list[int]
    """Variables in the order they were marked; `FALSE` comes last if at all."""
    reasons: list[int]
    """For each mark, the index of the clause that forced it."""

    @property
    def satisfiable(self) -> bool:
        return FALSE not in self.marks[-1:]


def is_horn(clauses: Sequence[Sequence[int]]) -> bool:
    """Whether no clause has two different positive literals."""
    for clause in clauses:
        head = 0
        for literal in clause:
            if literal > 0:
                if head and head != literal:
                    return False
                head = literal
    return True


def solve_horn(clauses: Sequence[Sequence[int]], variables: int) -> HornRun:
    """Mark round by round, facts first. The marks of a satisfiable run are the least model."""
    waiting: dict[int, list[int]] = defaultdict(list)
    unmarked = [0] * len(clauses)
    conclusions = [FALSE] * len(clauses)
    for index, clause in enumerate(clauses):
        for literal in clause:
            if literal > 0:
                conclusions[index] = literal
            else:
                waiting[-literal].append(index)
                unmarked[index] += 1
    ready = [index for index, premises in enumerate(unmarked) if not premises]
    marked = bytearray(variables + 1)
    run = HornRun([], [])
    for index in ready:
        conclusion = conclusions[index]
        if marked[conclusion]:
            continue
        marked[conclusion] = True
        run.marks.append(conclusion)
        run.reasons.append(index)
        if conclusion == FALSE:
            break
        for waiter in waiting.pop(conclusion, ()):
            unmarked[waiter] -= 1
            if not unmarked[waiter]:
                ready.append(waiter)
    return run
