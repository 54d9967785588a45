import random
from itertools import combinations

import pytest
from pysat.solvers import Minisat22

from grader.errors import BudgetSpent
from grader.limits import Budget
from grader.solvers.cdcl import solve_cdcl
from grader.solvers.dpll import solve_dpll
from grader.solvers.search import Strategy

SOLVERS = pytest.mark.parametrize("solve", [solve_dpll, solve_cdcl])


def pigeonhole(holes):
    nests = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    apart = [[-a[h], -b[h]] for a, b in combinations(nests, 2) for h in range(holes)]
    return nests + apart, (holes + 1) * holes


@SOLVERS
def test_verdicts_agree_with_python_sat_and_models_hold(solve):
    rng = random.Random(1)
    verdicts = set()
    for _ in range(600):
        n = rng.randint(1, 12)
        clauses = [
            [rng.choice((-1, 1)) * rng.randint(1, n) for _ in range(rng.choice((1, 2, *[3] * 12)))]
            for _ in range(rng.randint(0, 5 * n))
        ]
        strategy = Strategy(
            tuple(rng.sample(range(1, n + 1), rng.randint(0, n))),
            rng.choice((None, True, False)),
            rng.choice((None, True, False)),
            rng.choice(("first_uip", "decisions", "any")),
        )
        run = solve(clauses, n, strategy=strategy)
        assert run.satisfiable == Minisat22(bootstrap_with=clauses).solve()
        if run.satisfiable:
            assert all(any((abs(x) in run.model) == (x > 0) for x in c) for c in clauses)
        verdicts.add(run.satisfiable)
    assert verdicts == {True, False}


@SOLVERS
def test_no_clause_and_the_empty_clause(solve):
    assert solve([], 0).model == []
    assert list(solve([[]], 0).trace([])) == ["conflict in {}"]


@SOLVERS
def test_a_deep_search_needs_no_recursion(solve):
    run = solve([[n, n + 1] for n in range(1, 20_000, 2)], 20_000)
    assert run.decisions == 10_000


@SOLVERS
def test_a_hard_instance_spends_the_budget(solve):
    assert not solve(*pigeonhole(4)).satisfiable
    with pytest.raises(BudgetSpent):
        solve(*pigeonhole(9), Budget("the search", 20_000))


def test_traces_and_counts():
    clauses = [[1, 2], [1, -2], [-1, 3], [-1, -3]]
    start = ["decide p", "unit r by {~p, r}", "conflict in {~p, ~r}"]
    end = ["unit q by {p, q}", "conflict in {p, ~q}"]
    dpll, cdcl = solve_dpll(clauses, 3), solve_cdcl(clauses, 3)
    assert list(dpll.trace("pqr")) == [*start, "backtrack ~p", *end]
    assert list(cdcl.trace("pqr")) == [*start, "learn {~p}", "backjump 0", "unit ~p by {~p}", *end]
    assert (cdcl.propagations, cdcl.decisions, cdcl.conflicts) == (3, 1, 2)
