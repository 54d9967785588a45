"""The question kinds. Each is a `base.Question`, imported when a spec first names it."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.questions.base import Question

KINDS = {
    "truth_table": "truth_table.TruthTableQuestion",
    "cnf": "normal_form.CnfQuestion",
    "dnf": "normal_form.DnfQuestion",
    "nnf": "nnf.NnfQuestion",
    "equivalent": "equivalent.EquivalentQuestion",
    "tseitin": "tseitin.TseitinQuestion",
    "equisatisfiable": "equisatisfiable.EquisatisfiableQuestion",
    "is_horn": "is_horn.IsHornQuestion",
    "horn_form": "horn_form.HornFormQuestion",
    "horn": "horn.HornQuestion",
    "decide": "decide.DecideQuestion",
    "resolution": "resolution.ResolutionQuestion",
    "linear": "linear.LinearQuestion",
    "cubic": "cubic.CubicQuestion",
    "two_sat": "two_sat.TwoSatQuestion",
    "dpll": "dpll.DpllQuestion",
    "cdcl": "cdcl.CdclQuestion",
    "example": "example.ExampleQuestion",
    "manual": "manual.ManualQuestion",
}


def question_class(kind: str) -> "type[Question]":
    module, name = KINDS[kind].rsplit(".", 1)
    found: type[Question] = getattr(import_module(f"{__name__}.{module}"), name)
    return found
