"""An autograder for propositional-logic homework.

The names in `__all__` are the public API, described in `docs/api.md`. All else is internal.
"""

from typing import TYPE_CHECKING, Any

from grader.errors import InputError

if TYPE_CHECKING:
    from grader.api import check_submission, grade_batch, load_assignment, parse_formula

__all__ = ["InputError", "check_submission", "grade_batch", "load_assignment", "parse_formula"]


def __getattr__(name: str) -> Any:
    """Import the rest on first use, so that the command line starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'grader' has no attribute {name!r}")
    from grader import api

    return getattr(api, name)
