"""The script that a TA would write: PyYAML, SymPy, a jinja2 page, two processes.

It hands the answers to SymPy's parser, which runs them as Python. That is safe only because the
benchmark writes them itself. Usage: python baseline.py xor|clauses SPEC SUBMISSIONS OUT
"""

import json
import sys
from functools import cache
from multiprocessing import Pool
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Template
from sympy import And, Not, Or, Symbol, Xor, satisfiable, sympify

PAGE = Template(
    "<h1>{{ student }}</h1>{% for id, answer, right in rows %}"
    "<p>{{ id }}: <code>{{ answer }}</code> {{ 'right' if right else 'wrong' }}</p>{% endfor %}",
    autoescape=True,
)


@cache
def targets(spec: str) -> dict[str, Any]:
    found = {}
    for question in yaml.safe_load(Path(spec).read_text("utf-8"))["questions"]:
        header, *rows = (line.replace("|", "").split() for line in question["table"].splitlines())
        atoms = [Symbol(name) for name in header[:-1]]
        found[question["id"]] = And(
            *(
                Or(*(~a if cell == "1" else a for a, cell in zip(atoms, row, strict=False)))
                for row in rows
                if row[-1] == "0"
            )
        )
    return found


def by_xor(answer: Any, target: Any) -> bool:
    return not satisfiable(Xor(answer, target))


def by_clauses(answer: Any, target: Any) -> bool:
    """Far quicker, since SymPy need not multiply the `Xor` out."""
    pairs = ((answer, target), (target, answer))
    return answer == target or not any(
        satisfiable(And(one, Not(clause)))
        for one, other in pairs
        for clause in And.make_args(other)
    )


def grade(method: str, spec: str, path: Path, out: Path) -> tuple[str, list[bool]]:
    answers = yaml.safe_load(path.read_text("utf-8"))
    equivalent = by_xor if method == "xor" else by_clauses
    rows = [
        (id, answers[id], equivalent(sympify(answers[id]), target))
        for id, target in targets(spec).items()
    ]
    (out / f"{path.stem}.html").write_text(PAGE.render(student=path.stem, rows=rows), "utf-8")
    return path.stem, [right for _, _, right in rows]


def main(method: str, spec: str, submissions: str, out: str) -> None:
    Path(out).mkdir()
    with Pool(2) as pool:
        jobs = [(method, spec, path, Path(out)) for path in sorted(Path(submissions).iterdir())]
        verdicts = dict(pool.starmap(grade, jobs))
    Path(out, "verdicts.json").write_text(json.dumps(verdicts), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
