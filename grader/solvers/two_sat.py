"""2-SAT in linear time, by the strongly connected components of the implication graph.

Arrays are indexed by literal: a negative one counts from the end.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from grader.limits import Budget
from grader.solvers.search import write_literal


@dataclass(frozen=True)
class TwoSatRun:
    model: list[int] | None
    """The true variables of a model, all others being false; None if there is no model."""
    cycle: list[int]
    """With no model, a shortest closed walk from one variable through its negation. It is empty
    where an empty clause settles the matter."""

    @property
    def satisfiable(self) -> bool:
        return self.model is not None

    def trace(self, clauses: Iterable[Sequence[int]], names: Sequence[str]) -> Iterator[str]:
        """The lines of an answer file, but for the model and the verdict."""
        yield "edges:"
        for clause in filter(None, clauses):
            yield "  " + ", ".join(write_path(edge, names) for edge in implications(clause))
        if self.cycle:
            yield f"cycle: {write_path(self.cycle, names)}"


def write_path(literals: Iterable[int], names: Sequence[str]) -> str:
    return " -> ".join(write_literal(literal, names) for literal in literals)


def is_two_cnf(clauses: Iterable[Sequence[int]]) -> bool:
    return all(len(clause) <= 2 or len(set(clause)) <= 2 for clause in clauses)


def implications(clause: Sequence[int]) -> tuple[tuple[int, int], ...]:
    """The edges of a clause with one or two distinct literals."""
    a, b = clause[0], clause[-1]
    if a == b:
        b = next((literal for literal in clause if literal != a), a)
    return ((-a, a),) if a == b else ((-a, b), (-b, a))


def solve_two_sat(
    clauses: Sequence[Sequence[int]], variables: int, budget: Budget | None = None
) -> TwoSatRun:
    """Solve clauses that pass `is_two_cnf`. A budget is charged one step a clause."""
    if budget:
        budget.spend(len(clauses))
    if not all(clauses):
        return TwoSatRun(None, [])
    graph = _Graph(clauses, variables)
    component = graph.components()
    for n in range(1, variables + 1):
        if component[n] == component[-n]:
            return TwoSatRun(None, graph.path(n, -n) + graph.path(-n, n)[1:])
    # Of a literal and its negation, the one nearer to the sinks is safe to make true.
    return TwoSatRun([n for n in range(1, variables + 1) if component[n] > component[-n]], [])


class _Graph:
    """Each literal's edges as a linked list in flat arrays. Edge 0 ends a list."""

    def __init__(self, clauses: Sequence[Sequence[int]], variables: int) -> None:
        self.variables = variables
        self.first = first = self._by_literal()
        self.target = target = array("i", [0])
        self.following = following = array("i", [0])
        for clause in clauses:
            for a, b in implications(clause):
                following.append(first[a])
                first[a] = len(target)
                target.append(b)

    def _by_literal(self) -> "array[int]":
        return array("i", [0]) * (2 * self.variables + 1)

    def components(self) -> "array[int]":
        """Each literal's component, by Gabow's path-based search. Numbers grow along edges."""
        target, following, unexplored = self.target, self.following, self.first[:]
        # 0 before the visit, then the place on the stack, then the component, which is larger.
        mark = self._by_literal()
        component = 2 * len(mark)
        stack, roots = array("i", [0]), array("i")
        for start in (sign * n for n in range(1, self.variables + 1) for sign in (-1, 1)):
            path = [] if mark[start] else [start]
            while path:
                node = path[-1]
                if not mark[node]:
                    mark[node] = len(stack)
                    roots.append(len(stack))
                    stack.append(node)
                edge = unexplored[node]
                while edge and (reached := mark[target[edge]]):
                    while roots[-1] > reached:
                        roots.pop()
                    edge = following[edge]
                if edge:
                    unexplored[node] = following[edge]
                    path.append(target[edge])
                    continue
                path.pop()
                if roots[-1] == mark[node]:
                    for _ in range(len(stack) - roots.pop()):
                        mark[stack.pop()] = component
                    component -= 1
        return mark

    def path(self, start: int, goal: int) -> list[int]:
        """A shortest path, which must exist."""
        parent = self._by_literal()
        parent[start] = start
        queue = array("i", [start])
        for node in queue:
            edge = self.first[node]
            while edge:
                if not parent[reached := self.target[edge]]:
                    parent[reached] = node
                    queue.append(reached)
                edge = self.following[edge]
            if parent[goal]:
                break
        path = [goal]
        while path[-1] != start:
            path.append(parent[path[-1]])
        return path[::-1]
