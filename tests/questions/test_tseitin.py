"""tseitin and equisatisfiable."""

import random

import pytest

from grader.logic.formula import Op
from tests.encodings import as_text, clauses_of, encode, flip, has_same_models
from tests.support import CONNECTIVES, codes, faults, grade, messages, question, random_formula

FORMULA = "(p & q) | ~r"
AND = "(~a | p) & (~a | q) & (a | ~p | ~q)"
OR = "(~b | a | ~r) & (b | ~a) & (b | r)"


def problems(seed, count):
    rng = random.Random(seed)
    while count:
        formula = random_formula(rng, rng.randint(2, 7), rng.choice(["pq", "pqr", "pqrst"]))
        gates, root = encode(rng, formula)
        if any(gate.subformula.op is not Op.NOT for gate in gates):
            count -= 1
            yield rng, formula, gates, root


def test_every_style_of_encoding_passes():
    for rng, formula, gates, root in problems(1, 250):
        answer = as_text(rng, clauses_of(gates, root))
        assert grade(question("tseitin", formula=formula), answer).status == "correct", (
            formula,
            answer,
        )
        needed = [c for g in gates for c in g.forward * (1 in g.polarities)]
        needed += [c for g in gates for c in g.backward * (-1 in g.polarities)]
        answer = as_text(rng, [[root], *needed])
        for kind, keys in (("tseitin", {"one_sided": True}), ("equisatisfiable", {})):
            outcome = grade(question(kind, formula=formula, **keys), answer)
            assert outcome.status == "correct", (formula, answer)


def test_no_encoding_with_other_models_passes():
    for rng, formula, gates, root in problems(2, 250):
        clauses = clauses_of(gates, root)
        clause = rng.choice(clauses)
        if rng.random() < 0.5:
            clause[0] = flip(clause[0])
        else:
            clauses.remove(clause)
        answer = as_text(rng, clauses)
        asked = question("tseitin", formula=formula, one_sided=rng.random() < 0.5)
        is_sound = has_same_models(formula, asked.atom_names, clauses)
        assert is_sound or grade(asked, answer).credit < 1, (formula, answer)
        passes = grade(question("equisatisfiable", formula=formula), answer).status == "correct"
        assert passes == is_sound, (formula, answer)


def test_model_answers_pass():
    rng = random.Random(3)
    for _ in range(80):
        formula = random_formula(rng, 5, ["p", "q", "x1", "v"], (*CONNECTIVES, Op.XOR), True)
        for asked in (
            question("tseitin", formula=formula, expand=rng.random() < 0.5),
            question("equisatisfiable", formula=formula, max_width=3),
        ):
            assert grade(asked, asked.solution().text).status == "correct", formula


@pytest.mark.parametrize(
    "answer",
    [
        f"a <-> p & q\nb <-> a | ~r\n{AND} & {OR} & b",
        f"a = p & q\nb := a | ~r\nCNF = {AND} &\n{OR}\nroot: b",
        f"a <-> p & q: {AND}\nb <-> a | ~r ≡ {OR}\nb",
        "{b}, {~a, p}, {~a, q}, {a, ~p, ~q}, {~b, a, ~r}, {b, ~a}, {b, r}",
        f"b & {OR} & {AND}".replace(" | ", "v"),
        f"b & {OR} & (~a | p | q) & (~a | p | ~q) & (~a | ~p | q) & (a | ~p | ~q)",
        f"b & {OR} & {AND} & (c | r) & (~c | ~r)",
    ],
)
def test_ways_to_write_it(answer):
    assert grade(question("tseitin", formula=FORMULA), answer).status == "correct"


def test_a_long_chain_as_one_gate_or_many():
    asked = question("tseitin", formula=" & ".join(f"(p{i} | ~p{i + 1})" for i in range(25)))
    assert grade(asked, asked.solution().text).status == "correct"
    lines = [f"c{i} <-> p{i} | ~p{i + 1}" for i in range(25)]
    lines += [f"d{i} <-> {'c0' if i == 1 else f'd{i - 1}'} & c{i}" for i in range(1, 25)]
    assert grade(asked.like(expand=False), "\n".join([*lines, "d24"])).status == "correct"


@pytest.mark.parametrize(
    ("answer", "credit", "code"),
    [
        (f"{AND} & {OR}", 2 / 3, "tseitin-root-not-asserted"),
        (f"{AND} & {OR} & ~b", 1 / 2, "tseitin-root-not-asserted"),
        (f"b & {OR} & (~a | p) & (~a | q)", 5 / 6, "tseitin-direction-missing"),
        (f"b & {OR} & (~a | p | q) & (a | ~p) & (a | ~q)", 2 / 3, "tseitin-wrong-gate"),
        (f"b & {OR}", 2 / 3, "gate-missing"),
        (f"b & a & {OR} & {AND}", 3 / 4, "stray-clause"),
        ("a <-> p & q\nb <-> a | ~r\nb", 1 / 2, "not-expanded"),
        ("(p | ~r) & (q | ~r)", 0, "no-gates"),
        (FORMULA, 0, "no-gates"),
        ("a", 0, "gate-missing"),
        (f"{AND} & (a | ~r)", None, "other-encoding"),
    ],
)
def test_faults_cost_their_part(answer, credit, code):
    outcome = grade(question("tseitin", formula=FORMULA), answer)
    assert (outcome.credit, codes(outcome)[0]) == (pytest.approx(credit), code)


def test_the_gate_at_fault_is_named():
    answer = f"b & {OR} & (~a | p) & (~a | ~q) & (a | ~p | ~q)"
    assert "the gate `a ↔ (p ∧ q)` are wrong" in messages(
        grade(question("tseitin", formula=FORMULA), answer)
    )


def test_one_sided_needs_the_right_side():
    asked = question("tseitin", formula=FORMULA, one_sided=True)
    assert grade(asked, "b & (~b | a | ~r) & (~a | p) & (~a | q)").status == "correct"
    assert grade(asked, "b & (~b | a | ~r) & (a | ~p | ~q)").status == "partial"


def test_equisatisfiable_options():
    asked = question("equisatisfiable", formula="p | q | r | s", max_width=3)
    assert grade(asked, "(p | q | x) & (~x | r | s)").credit == 1
    assert codes(grade(asked, "q | p | r | s")) == ["too-wide"]
    assert grade(asked, "p | q | r | s").credit == 0
    assert grade(asked, "(p | q | x) & (~x | r | s) & x").credit == 0.5
    assert codes(grade(asked, "p")) == ["model-lost"]
    assert codes(grade(asked, "x")) == ["model-added"]
    assert codes(grade(asked, "x & (x -> p | q | r | s)")) == ["wrong-form"]
    bare = asked.like(keep_models=False)
    assert [grade(bare, answer).credit for answer in ("p", "p & ~p")] == [1, 0]
    assert "`p` passes" in next(bare.warnings())
    assert "this narrow" in faults("equisatisfiable", formula="p | q | r", max_width=2)
    narrow = question("equisatisfiable", formula="p -> q & r", max_width=2)
    assert grade(narrow, narrow.solution().text).credit == 1
