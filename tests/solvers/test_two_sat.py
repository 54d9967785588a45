import random
from itertools import pairwise

from pysat.solvers import Minisat22

from grader.solvers.two_sat import is_two_cnf, solve_two_sat


def test_verdicts_agree_with_python_sat_and_come_with_evidence():
    rng = random.Random(1)
    verdicts = set()
    for _ in range(1500):
        n = rng.randint(1, 14)
        clauses = [
            [rng.choice((-1, 1)) * rng.randint(1, n) for _ in range(rng.choice((1, *[2] * 9)))]
            for _ in range(rng.randint(0, 3 * n))
        ]
        run = solve_two_sat(clauses, n)
        assert run.satisfiable == Minisat22(bootstrap_with=clauses).solve()
        if run.satisfiable:
            assert all(any((abs(x) in run.model) == (x > 0) for x in c) for c in clauses)
        else:
            assert run.cycle[0] == run.cycle[-1] and -run.cycle[0] in run.cycle
            assert all({-a, b} in map(set, clauses) for a, b in pairwise(run.cycle))
        verdicts.add(run.satisfiable)
    assert verdicts == {True, False}


def test_empty_clauses_and_repeated_literals():
    assert solve_two_sat([], 0).model == []
    assert not solve_two_sat([[1, 2], []], 2).satisfiable
    assert solve_two_sat([[1, 2, 1], [-1, -1]], 2).model == [2]
    assert is_two_cnf([[1, 2, 1], []]) and not is_two_cnf([[1, 2, 3]])


def test_a_long_chain_needs_no_recursion():
    n = 30_000
    chain = [[1], *([-i, i + 1] for i in range(1, n))]
    assert len(solve_two_sat(chain, n).model) == n
    assert len(solve_two_sat([*chain, [-n]], n).cycle) == 2 * n + 1


def test_the_trace_is_in_the_syntax_of_an_answer():
    clauses = [[1], [-1, 2], [-2]]
    assert list(solve_two_sat(clauses, 2).trace(clauses, "pq")) == [
        "edges:",
        "  ~p -> p",
        "  p -> q, ~q -> ~p",
        "  q -> ~q",
        "cycle: p -> q -> ~q -> ~p -> p",
    ]
