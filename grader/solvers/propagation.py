"""What DPLL and CDCL share: a trail, unit propagation with two watched literals, and choices."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

from grader.limits import Budget
from grader.solvers.search import Action, SearchRun, Step, Strategy

Clause = Sequence[int]


class Propagator:
    """A search in progress. It records each step that it takes."""

    def __init__(
        self, clauses: Sequence[Clause], variables: int, strategy: Strategy, budget: Budget
    ) -> None:
        self.strategy = strategy
        self.budget = budget
        self.steps: list[Step] = []
        self.trail: list[int] = []
        self.levels: dict[int, int] = {}
        """The level of each true literal."""
        self.reasons: dict[int, Clause] = {}
        self._starts: list[int] = []
        """Where on the trail each level above 0 starts."""
        self._propagated = 0
        self._occurrences: defaultdict[int, list[Clause]] = defaultdict(list)
        self._watchers: defaultdict[int, list[tuple[list[int], Clause]]] = defaultdict(list)
        self._short: list[Clause] = []
        for clause in clauses:
            budget.spend(len(clause))
            literals = dict.fromkeys(clause)
            if not any(-literal in literals for literal in literals):
                self.add(tuple(literals))
        occurring = set(map(abs, self._occurrences))
        used = filter(occurring.__contains__, range(1, variables + 1))
        self._order = list(dict.fromkeys(chain(strategy.order, used)))
        self._rank = {variable: rank for rank, variable in enumerate(self._order)}

    @property
    def level(self) -> int:
        return len(self._starts)

    def decision(self, level: int) -> int:
        """The literal that opened a level."""
        return self.trail[self._starts[level - 1]]

    def add(self, clause: Clause) -> None:
        """Add a clause. Its first two literals must be the last to have become false."""
        for literal in clause:
            self._occurrences[literal].append(clause)
        if len(clause) < 2:
            self._short.append(clause)
        else:
            watcher = (list(clause), clause)
            self._watchers[clause[0]].append(watcher)
            self._watchers[clause[1]].append(watcher)

    def assign(self, step: Step) -> None:
        if step.action in (Action.DECIDE, Action.BACKTRACK):
            self._starts.append(len(self.trail))
        self.steps.append(step)
        self.trail.append(step.literal)
        self.levels[step.literal] = self.level
        self.reasons[step.literal] = step.clause or ()

    def undo(self, level: int) -> None:
        """Take back every level above this one."""
        self._propagated = self._starts[level]
        for literal in self.trail[self._propagated :]:
            del self.levels[literal]
        del self.trail[self._propagated :], self._starts[level:]

    def next_conflict(self) -> Clause | None:
        """Propagate and decide until a clause is false. None means that every clause is true."""
        while (conflict := self._propagate()) is None:
            step = self._choose()
            if step is None:
                return None
            self.assign(step)
        self.steps.append(Step(Action.CONFLICT, clause=conflict))
        return conflict

    def result(self, satisfiable: bool) -> SearchRun:
        model = sorted(literal for literal in self.trail if literal > 0)
        return SearchRun(model if satisfiable else None, self.steps)

    def _propagate(self) -> Clause | None:
        for clause in self._short:
            if not clause or -clause[0] in self.levels:
                return clause
            if clause[0] not in self.levels:
                self.assign(Step(Action.UNIT, clause[0], clause))
        self._short.clear()
        while self._propagated < len(self.trail):
            self._propagated += 1
            if conflict := self._visit(-self.trail[self._propagated - 1]):
                return conflict
        return None

    def _visit(self, false: int) -> Clause | None:
        """Move the watches off a literal that has become false."""
        true, watchers = self.levels, self._watchers[false]
        self.budget.spend(2 + len(watchers))
        kept = self._watchers[false] = []
        for position, watcher in enumerate(watchers):
            literals, clause = watcher
            if literals[0] == false:
                literals[0], literals[1] = literals[1], false
            if literals[0] in true:
                kept.append(watcher)
                continue
            for i in range(2, len(literals)):
                if -literals[i] not in true:
                    literals[1], literals[i] = literals[i], false
                    self._watchers[literals[1]].append(watcher)
                    break
            else:
                if -literals[0] in true:
                    kept += watchers[position:]
                    return clause
                kept.append(watcher)
                self.assign(Step(Action.UNIT, literals[0], clause))
        return None

    def _choose(self) -> Step | None:
        """A pure literal if the strategy wants them, else the first variable that still matters."""
        if self.strategy.pure:
            for variable in self._order:
                if self._is_open(variable) != self._is_open(-variable):
                    return Step(Action.PURE, variable if self._is_open(variable) else -variable)
        # What was passed over for the latest decision does not matter below it either.
        start = self._rank[abs(self.decision(self.level))] if self.level else 0
        for rank in range(start, len(self._order)):
            variable = self._order[rank]
            if self._is_open(variable) or self._is_open(-variable):
                return Step(Action.DECIDE, -variable if self.strategy.phase is False else variable)
        return None

    def _is_open(self, literal: int) -> bool:
        """Whether the literal has no value and stands in a clause that is not yet true."""
        true = self.levels.keys()
        self.budget.spend()
        if literal in true or -literal in true:
            return False
        for clause in self._occurrences[literal]:
            self.budget.spend()
            if true.isdisjoint(clause):
                return True
        return False
