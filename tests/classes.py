"""A small assignment, and ways to look at a run's output."""

import json
from pathlib import Path

ROOT = Path(__file__).parent.parent

SPEC = """\
id: hw
title: Homework
questions:
  - id: q1
    kind: cnf
    points: 2
    formula: p -> q & r
  - id: q2
    kind: horn
    points: 4
    formula: (true -> a) & (a -> b) & (b -> c) & (c & d -> false)
  - id: q3
    kind: manual
    points: 3
    prompt: Explain.
    rubric: Secret rubric.
"""
RIGHT = "q1: (~p | q) & (~p | r)\nq2:\n  marked: a, b, c\n  verdict: satisfiable\n"
HALF = "q1: ~p | (q & r)\nq2:\n  marked: a, b\n  verdict: satisfiable\n"
PROOF = "q3: Because it is so.\n"


def students(folder):
    results = json.loads((folder / "results.json").read_text("utf-8"))
    return {student["id"]: student for student in results["students"]}


def marks_of(student):
    return [(question["status"], question["score"]) for question in student["questions"]]


def snapshot(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}
