"""The DIMACS CNF format. Variable `n` is the atom `xn`."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from grader.errors import ReadError
from grader.logic.clauses import Clause, Literal
from grader.text import clip

MAX_VARIABLES = 20_000_000


@dataclass(frozen=True)
class Dimacs:
    variables: int
    clauses: Sequence[Sequence[int]]

    def named_clauses(self) -> list[Clause]:
        return [tuple(dict.fromkeys(Literal(f"x{abs(n)}", n > 0) for n in c)) for c in self.clauses]


def read_dimacs(lines: Iterable[str]) -> Dimacs:
    """Clauses may span lines, comments may stand anywhere, and a `%` line ends the file."""
    rows = _rows(lines)
    header_line, header = next(rows, (1, []))
    variables, promised = _header(header_line, header)
    clauses: list[tuple[int, ...]] = []
    pending: list[int] = []
    for line, words in rows:
        numbers = _numbers(line, words, variables)
        if not pending and numbers[-1] == 0 and numbers.count(0) == 1:
            clauses.append(tuple(numbers[:-1]))
            continue
        for number in numbers:
            if number:
                pending.append(number)
            else:
                clauses.append(tuple(pending))
                pending = []
    if pending:
        clauses.append(tuple(pending))
    if len(clauses) != promised:
        raise ReadError(
            f"The header promises {promised:,} clauses, but {len(clauses):,} follow. "
            "Check that each clause ends in 0 and that the file is whole, or correct the header.",
            header_line,
        )
    return Dimacs(variables, clauses)


def _rows(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines, 1):
        words = line.split()
        if words and words[0][0] == "%":
            return
        if words and words[0][0] not in "cC":
            yield number, words


def _header(line: int, words: list[str]) -> tuple[int, int]:
    counts = [int(word) for word in words[2:] if word.isdecimal() and len(word) < 12]
    if [word.lower() for word in words[:2]] != ["p", "cnf"] or not len(words) - 2 == len(
        counts
    ) == 2:
        message = "A DIMACS file starts with a header such as `p cnf 3 2` (variables, clauses)."
        raise ReadError(message, line, clip(" ".join(words)))
    if counts[0] > MAX_VARIABLES:
        raise ReadError(f"More than {MAX_VARIABLES:,} variables are declared.", line, code="limit")
    return counts[0], counts[1]


def _numbers(line: int, words: list[str], variables: int) -> list[int]:
    try:
        numbers = list(map(int, words))
    except ValueError:
        message = "A clause holds whole numbers only, and a comment line starts with `c`."
        raise ReadError(message, line, clip(" ".join(words))) from None
    if (largest := max(map(abs, numbers))) > variables:
        message = f"Variable {largest} is beyond the header's {variables}. Correct one of the two."
        raise ReadError(message, line, clip(" ".join(words)))
    return numbers


def write_dimacs(cnf: Dimacs) -> Iterator[str]:
    yield f"p cnf {cnf.variables} {len(cnf.clauses)}"
    for clause in cnf.clauses:
        yield " ".join(map(str, (*clause, 0)))
