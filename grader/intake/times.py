"""A sheet of submission times, for downloads that give none."""

import re
from datetime import datetime, timezone
from pathlib import Path
from typing import NamedTuple

from grader.errors import Fault, InputError
from grader.intake.dates import parse_times
from grader.intake.roster import PersonColumns
from grader.intake.sheets import read_sheet
from grader.text import clip


class Stamp(NamedTuple):
    ids: tuple[str, ...]
    time: datetime


def read_times(path: Path) -> dict[str, Stamp]:
    """Submission times by id in lower case, from a sheet. Of several, the latest counts."""
    sheet = read_sheet(path)
    rows = sheet.filled_rows
    columns = next((c for row in rows[:10] if (c := PersonColumns.under(row)).ids), None)
    if columns is None:
        raise sheet.missing_column("of student ids, headed `id`")
    wanted = re.compile(r"submi|time|date|abgabe|zeit", re.IGNORECASE)
    body = [row for row in rows if row.line > columns.header.line]
    named = [n for n, cell in enumerate(columns.header.cells) if wanted.search(cell)]
    if not named:
        raise sheet.missing_column("of times, headed `submitted`", columns.header)
    parsed = {n: parse_times([row.cell(n) for row in body]) for n in named}
    column = max(named, key=lambda n: sum(time is not None for time in parsed[n]))
    stamps, faults = [], []
    for row, time in zip(body, parsed[column], strict=True):
        if time is None and row.cell(column) not in ("", "-"):
            message = f"`{clip(row.cell(column))}` is no clear time. Write `2026-03-03 23:59`."
            faults.append(Fault(message, sheet.file, row.line))
        elif time:
            stamps.append(Stamp(tuple(columns.person(row).ids.values()), time))
    if faults:
        raise InputError(faults)
    stamps.sort(key=lambda stamp: stamp.time.replace(tzinfo=stamp.time.tzinfo or timezone.utc))
    return {id.casefold(): stamp for stamp in stamps for id in stamp.ids}
