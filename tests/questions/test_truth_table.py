import random

import pytest

from tests.support import codes, grade, holds, messages, question, random_formula, valuations

ROWS = ["0 0 1", "0 1 1", "1 0 0", "1 1 1"]


@pytest.mark.parametrize(
    "answer",
    [
        "\n".join(ROWS),
        "q p | p -> q\n0 0 | 1\n1 0 | 1\n0 1 | 0\n1 1 | 1",
        "P,Q,f\nT,T,T\nT,F,F\nF,T,T\nF,F,T",
        "00 1\n01 1\n10 0\n11 1",
        "| p | q | p → q |\n|---|:-:|---|\n"
        + "\n".join(f"| {r.replace(' ', ' | ')} |" for r in ROWS),
        "p & q & p \\to q \\\\ \\hline\n"
        + "\n".join(r.replace(" ", " & ") + " \\\\" for r in ROWS),
        "p\tq\t~p\t~p | q\tp -> q\n0 0 1 1 1\n0 1 1 1 1\n1 0 0 0 0\n1 1 0 1 1",
        "p q | ~p | ~p | q | f\n0 0 1 1 1\n0 1 1 1 1\n1 0 0 0 0\n1 1 0 1 1",
        "p q ~p ~q (p -> q)\n0 0 1 1 1\n0 1 1 0 1\n1 0 0 1 0\n1 1 0 0 1",
        "p q helper result\n0 0 0 1\n0 1 0 1\n1 0 1 0\n1 1 0 1",
    ],
)
def test_ways_to_type_a_table(answer):
    assert grade(question("truth_table", formula="p -> q"), answer).status == "correct"


def test_atoms_that_look_like_values():
    asked = question("truth_table", formula="t -> f")
    assert grade(asked, "t f f\n" + "\n".join(ROWS)).status == "correct"


@pytest.mark.parametrize(
    ("rows", "credit", "expected"),
    [
        (["0 0 0", *ROWS[1:]], 0.5, ["wrong-cell"]),
        (ROWS[1:], 0.75, ["rows-missing"]),
        ([*ROWS, "0 0 0"], 0.5, ["wrong-cell"]),
        (["0 0 x", *ROWS[1:]], 0.75, ["unreadable-line", "rows-missing"]),
        (["0 0 1", "0 1 1", "1 0 1", "1 1 1"], 0.25, ["wrong-cell", "constant-column"]),
        (["0 0 0", "0 1 0", "1 0 1", "1 1 0"], 0, ["wrong-cell"] * 4),
    ],
)
def test_scores(rows, credit, expected):
    outcome = grade(question("truth_table", formula="p -> q"), "\n".join(["p q f", *rows]))
    assert (outcome.credit, codes(outcome)) == (credit, expected)


def test_a_helper_column_is_checked_and_followed_through():
    asked = question("truth_table", formula="p & ~q")
    outcome = grade(asked, "p q | ~q | f\n0 0 1 0\n0 1 0 0\n1 0 1 1\n1 1 1 1")
    assert outcome.credit == 0.75
    assert messages(outcome) == "With `p=1, q=1`, `¬q` is 0, not 1."


@pytest.mark.parametrize("answer", ["1 1 0 1 x", "a b f\n0 0 1", "1\n1\n0\n1"])
def test_unreadable(answer):
    assert grade(question("truth_table", formula="p -> q"), answer).status == "unreadable"


def test_against_brute_force():
    rng = random.Random(1)
    for _ in range(60):
        asked = question("truth_table", formula=random_formula(rng))
        assert grade(asked, asked.solution().text).status == "correct"
        rows = [[*v.values(), holds(asked.formula, v)] for v in valuations(asked.atom_names)]
        rng.shuffle(rows)
        for is_right in (True, False):
            text = "\n".join(" ".join("FT"[cell] for cell in row) for row in rows)
            assert (grade(asked, text).status == "correct") == is_right
            rows[0][-1] = not rows[0][-1]
