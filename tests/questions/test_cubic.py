import random

import pytest

from tests.marking_runs import RandomRun, clashes, forced, random_question
from tests.support import codes, grade, question

BOOK = question("cubic", formula="(p | q | r) & (p | ~q) & (q | ~r) & (r | ~p) & (~p | ~q | ~r)")
# 1 &   2 ~(p & q)   3 p & q   4 p   5 q   6 ~(p & ~q)   7 p & ~q   8 ~q
SMALL = question("cubic", formula="~(p & q) & ~(p & ~q)")
START = "1 = T\n2 = T\n6 = T\n3 = F\n7 = F\n"
REFUTE = "test p = T\nq = F\n8 = F\nq = T\ncontradiction\n"
FINISH = "test q = T\n8 = F\nend\n"


@pytest.mark.parametrize(
    "tests",
    [
        f"{REFUTE}keep p = F\n{FINISH}",
        f"{REFUTE}p = F\n{FINISH}",
        REFUTE + FINISH,
        f"{REFUTE}test p = F\nend\nkeep p = F\n{FINISH}",
        "test q = T\np = F\n8 = F\nend\n",
        "test q = T\np = F\n8 = F\n",
        "stuck\nAssume q:\np = F\n8 = F\nno contradiction\n",
        "Test 1: q = 1: p = 0, 8 = 0, end\n",
        "try p = T; q = F; 8 = F; q = T => Contradiction!\nso keep p = F\n" + FINISH,
        REFUTE.replace("contradiction", "Contradiction: q = T and q = F") + FINISH,
        REFUTE.replace("contradiction", "contradiction\nend") + FINISH,
        REFUTE.replace("\ncontradiction", " (contradiction)") + FINISH,
        REFUTE.replace("contradiction", "contradiction, so p = F") + FINISH,
    ],
)
def test_right_runs(tests):
    assert grade(SMALL, f"{START}{tests}verdict: sat").status == "correct"


@pytest.mark.parametrize(
    ("tests", "credit", "code"),
    [
        ("test p = F\nend\nkeep p = F\n" + FINISH, 0.925, "temporary-mark-kept"),
        ("test p = T\ncontradiction\nkeep p = F\n" + FINISH, 0.775, "step-skipped"),
        (
            "test q = T\np = F\n8 = F\ncontradiction\nq = F\n8 = T\np = F\n",
            0.925,
            "no-contradiction",
        ),
        (f"test 3 = F\nend\n{REFUTE}{FINISH}", 0.925, "test-of-marked-node"),
        (f"test ? = T\np = T\nend\n{REFUTE}{FINISH}", 0.925, "unreadable-line"),
        ("test q = T\np = F\nend\n", 0.917, "unfinished"),
        ("", 0.667, "unfinished"),
    ],
)
def test_one_slip_costs_once(tests, credit, code):
    outcome = grade(SMALL, f"{START}{tests}verdict: sat")
    assert (round(outcome.credit, 3), codes(outcome)) == (credit, [code])


def test_marks_on_which_both_tests_agree_stay():
    asked = question("cubic", formula="~(p & ~r) & ~(~p & ~r) & ~(s & u)")
    start = "1 = T\n2 = T\n7 = T\n8 = T\n11 = T\n3 = F\n9 = F\n12 = F\n"
    tests = "test p = T\n~r = F\nr = T\nend\ntest p = F\n~p = T\n~r = F\nr = T\nend\n"
    assert codes(grade(asked, f"{start}{tests}keep r = T\nstuck")) == ["unfinished"]
    assert "temporary-mark-kept" in codes(grade(asked, f"{start}{tests}keep ~p = T\nsat"))


def test_one_refuted_test_is_not_enough():
    text = BOOK.solution().text
    half = text[: text.index("test p = F")] + "verdict: unsat"
    assert codes(grade(BOOK, half)) == ["unfinished"]
    assert grade(BOOK, "verdict: unsat").credit == 0.25


def test_idle_tests_earn_nothing():
    padding = "test p = F\nend\n" * 20
    assert grade(SMALL, START + padding).credit == grade(SMALL, START).credit
    start = BOOK.solution().text.split("test")[0]
    padding = "".join(f"test {name} = {v}\nend\n" for name in "qr" for v in "TF") * 9
    assert grade(BOOK, start + padding).credit == grade(BOOK, start).credit


def test_stuck_needs_both_tests_of_each_atom():
    asked = question("cubic", formula="(p | q) & (r | s)")
    text = asked.solution().text
    assert asked.solution().verdict == "stuck"
    assert grade(asked, text).status == "correct"
    assert grade(asked, text.replace("test p = T", "test ~p = F\np = T")).status == "correct"
    assert grade(asked, RandomRun(random.Random(0), asked).text()).status == "correct"
    start = text.split("test")[0]
    empty = "".join(f"test {name} = {v}\nend\n" for name in "pqrs" for v in "TF")
    for short in (start, start + empty, text[: text.index("test r = F")]):
        assert codes(grade(asked, f"{short}verdict: stuck")) == ["unfinished"]
    assert "verdict-against-marks" in codes(grade(SMALL, f"{START}verdict: stuck"))


def test_a_faulty_test_gets_its_own_picture():
    outcome = grade(SMALL, f"{START}test q = T\np = T\n8 = F\nend\nsat")
    assert [(n.label, n.note) for n in outcome.exhibits[-1].nodes if n.faulty] == [("p", "= (T)")]


def test_warns_when_no_test_is_needed():
    assert "no test" in "".join(question("cubic", formula="p & ~q").warnings())
    assert not list(BOOK.warnings())


def test_model_answers_and_random_legal_runs_earn_full_marks():
    rng = random.Random(3)
    for _ in range(60):
        asked = random_question(rng, "cubic")
        run = RandomRun(rng, asked)
        assert run.verdict == asked.solution().verdict
        assert grade(asked, run.text()).status == "correct"
        for other in (asked, asked.sample()):
            assert grade(other, other.solution().text).status == "correct"


def test_an_illegal_mark_is_named():
    rng = random.Random(4)
    for _ in range(60):
        asked = random_question(rng, "cubic")
        run = RandomRun(rng, asked)
        index, marks = rng.choice(list(run.states.items()))
        allowed = {*marks, *forced(asked.dag, marks)}
        if any(clashes(test) for end, _, test in run.closed if end <= index):
            continue  # What a refuted test establishes may be used at once.
        every = {(node, value) for node in asked.dag.formulas for value in (True, False)}
        run.lines.insert(index, run.written(rng.choice(sorted(every - allowed))))
        outcome = grade(asked, run.text())
        assert outcome.credit < 1
        assert outcome.findings[0].line == index + 1
