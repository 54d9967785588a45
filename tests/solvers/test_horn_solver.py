import random

from pysat.solvers import Minisat22

from grader.solvers.horn import FALSE, is_horn, solve_horn


def test_a_repeated_head_is_still_horn():
    assert is_horn([(1, -2, 1), (-1,), ()])
    assert not is_horn([(1, -3, 2)])


def test_the_marks_are_the_least_model_and_each_has_its_reason():
    rng = random.Random(1)
    for _ in range(500):
        clauses = [
            [-rng.randint(1, 6) for _ in range(rng.randint(0, 3))]
            + [rng.randint(1, 6)] * rng.randint(0, 2)
            for _ in range(rng.randint(0, 10))
        ]
        run = solve_horn(clauses, 6)
        with Minisat22(bootstrap_with=clauses) as oracle:
            assert run.satisfiable == oracle.solve()
            if run.satisfiable:
                assert set(run.marks) == {n for n in range(1, 7) if not oracle.solve([-n])}
        for i, (mark, reason) in enumerate(zip(run.marks, run.reasons, strict=True)):
            left = {n for n in clauses[reason] if -n not in run.marks[:i]}
            assert left == {mark} - {FALSE}


def test_a_long_chain_in_the_worst_order_needs_no_recursion():
    clauses = [(-n, n + 1) for n in range(50_000, 0, -1)] + [(1,)]
    assert solve_horn(clauses, 50_001).marks == list(range(1, 50_002))
