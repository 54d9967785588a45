"""CSV and TSV sheets, read as text and written back the way they were saved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grader import limits
from grader.errors import Fault, InputError, ReadError
from grader.intake.documents import read_bytes
from grader.intake.encoding import decode_text
from grader.text import clip

_SEPARATORS = ",;\t"
_DECLARATION = re.compile(r'"?sep=([,;\t])"?\n')
_SAMPLE_ROWS = 30


class Row(NamedTuple):
    line: int
    """The line of the file on which the row starts."""
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        """The cell without the space around it; empty where the row has no such column."""
        return "" if column is None or column >= len(self.cells) else self.cells[column].strip()


@dataclass(frozen=True)
class Sheet:
    file: str
    rows: tuple[Row, ...]
    """All rows in order, headers and empty ones too, with their cells as saved."""
    encoding: str = "utf-8"
    bom: bool = False
    separator: str = ","
    newline: str = "\n"
    quotes_all: bool = False
    declaration: str = ""
    """Excel's first line `sep=;`, if the file has one."""

    @property
    def filled_rows(self) -> list[Row]:
        return [row for row in self.rows if any(cell.strip() for cell in row.cells)]

    def encode(self, rows: Iterable[Sequence[str]], errors: str = "replace") -> bytes:
        """A file of `rows` in this sheet's encoding, separator, quoting and line ends.

        `errors` is as for `str.encode`: by default `?` stands for what a code page lacks.
        """
        out = io.StringIO()
        out.write("\ufeff" * self.bom + self.declaration)
        writer = csv.writer(
            out,
            delimiter=self.separator,
            lineterminator="\n",
            quoting=csv.QUOTE_ALL if self.quotes_all else csv.QUOTE_MINIMAL,
        )
        writer.writerows([re.sub("\r\n?", "\n", cell) for cell in row] for row in rows)
        return out.getvalue().replace("\n", self.newline).encode(self.encoding, errors)

    def missing_column(self, wanted: str, header: Row | None = None) -> InputError:
        """The error for a sheet that has no column `wanted`. It lists the headers found."""
        header = header or max(self.filled_rows[:5], key=_width, default=Row(1, ()))
        found = ", ".join(f"`{clip(cell, 50)}`" for cell in header.cells[:40] if cell.strip())
        rest = f"Its headers are {found}." if found else "It is empty."
        return InputError(
            Fault(f"The sheet has no column {wanted}. {rest}", self.file, header.line)
        )


def read_sheet(path: Path) -> Sheet:
    """Raises `InputError` if the file is missing or is no CSV or TSV."""
    return parse_sheet(read_bytes(path, limits.SHEET_BYTES), str(path))


def parse_sheet(data: bytes, file: str) -> Sheet:
    try:
        decoded = decode_text(data)
    except ReadError as error:
        message = "The file is not a readable CSV. In the spreadsheet, save it as CSV UTF-8."
        raise InputError(Fault(message, file, error.line)) from None
    csv.field_size_limit(max(csv.field_size_limit(), limits.SHEET_BYTES))
    declared = _DECLARATION.match(decoded.text)
    declaration = declared[0] if declared else ""
    text = decoded.text[len(declaration) :].replace("\x00", "")
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda s: _evenness(text, s))
    rows = _rows(text, separator, file, first_line=2 if declared else 1)
    quoted = separator.join(f'"{cell}"' for cell in rows[0].cells) if rows else ""
    quotes_all = bool(quoted) and text.startswith(quoted)
    saved_as = (decoded.encoding, decoded.bom, separator, decoded.newline, quotes_all, declaration)
    return Sheet(file, rows, *saved_as)


def _width(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row.cells)


def _evenness(text: str, separator: str) -> tuple[int, int]:
    """How many of the first rows `separator` cuts to one width, and that width."""
    rows = islice(csv.reader(io.StringIO(text), delimiter=separator), _SAMPLE_ROWS)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(((uses, width) for width, uses in widths.items()), default=(0, 0))


def _rows(text: str, separator: str, file: str, first_line: int) -> tuple[Row, ...]:
    # A last line that comes back inside a cell shows a quote that swallowed the rows after it.
    sentinel = "\x01"
    source = io.StringIO(text + "\n" * (text[-1:] not in "\n") + sentinel)
    reader = csv.reader(source, delimiter=separator)
    rows, line = [], first_line
    for cells in reader:
        rows.append(Row(line, tuple(cells)))
        line = first_line + reader.line_num
    if rows[-1].cells != (sentinel,):
        message = "A cell opens with a quotation mark that is never closed. Close or remove it."
        raise InputError(Fault(message, file, rows[-1].line))
    return tuple(rows[:-1])
