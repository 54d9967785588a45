"""A sheet of form responses: a row for each student, a column for each question."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from grader import limits
from grader.errors import Fault, InputError
from grader.intake.answers import read_answer
from grader.intake.body import FIELD
from grader.intake.dates import parse_times
from grader.intake.labels import Ids
from grader.intake.roster import PersonColumns, squashed
from grader.intake.sheets import Row, Sheet
from grader.intake.submission import Notice, Obstacle, Origin, Submission
from grader.text import clip

Columns = dict[str, list[tuple[int, str]]]
"""For each question its columns, each with the field that it holds, if it holds only one."""

_TIME_HEADERS = (
    *("timestamp", "completiontime", "submittedat", "submissiontime", "submitted", "completed"),
    *("zeitstempel", "horodateur", "marcatemporal"),
)
_OPENING = re.compile(r"((?:[a-zA-Z]+ (?=\d))?\w+(?:\.\d+)*)(.*)", re.DOTALL)
_MARKING = re.compile(r"\[(?:score|feedback)\]$", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#(?:NAME\?|ERROR!|VALUE!|REF!|N/A)|Err:\d+")
_TITLE_ROWS = 10


def read_responses(sheet: Sheet, question_ids: Sequence[str]) -> list[Submission]:
    """Each student's latest response. Raises `InputError` if the columns cannot be found."""
    ids, rows = Ids(question_ids), sheet.filled_rows
    for n, header in enumerate(rows[:_TITLE_ROWS]):
        who = _person_columns(header)
        if (who.ids or who.names) and (columns := _question_columns(sheet, header, ids)):
            return _latest_responses(sheet, rows[n + 1 :], who, columns, question_ids)
    if any(_question_columns(sheet, row, ids) for row in rows[:2]):
        raise sheet.missing_column("that says who answered, such as `student id` or `email`")
    raise sheet.missing_column(f"headed by a question id ({clip(', '.join(question_ids))})")


def _person_columns(header: Row) -> PersonColumns:
    who = PersonColumns.under(header)
    if "starttime" in map(squashed, header.cells):
        # Microsoft Forms numbers its responses under `ID`.
        return replace(who, ids=tuple(n for n in who.ids if squashed(header.cell(n)) != "id"))
    return who


def _question_columns(sheet: Sheet, header: Row, ids: Ids) -> Columns:
    """Columns headed `q1`, `q1: Find a CNF`, `Question 1` or, for one field, `q2 verdict`."""
    exact: Columns = {}
    opening: Columns = {}
    for n, cell in enumerate(map(str.strip, header.cells)):
        if question := ids.meant(cell.replace("Response ", "q")):
            exact.setdefault(question, []).append((n, ""))
        elif (found := _OPENING.match(cell)) and not _MARKING.search(cell):
            rest = found[2].strip(" :.-()[]")
            is_word = found[1].isalpha() and found[2][:1] not in ":.)" and not FIELD.fullmatch(rest)
            if (question := ids.meant(found[1])) and not is_word:
                opening.setdefault(question, []).append((n, rest if FIELD.fullmatch(rest) else ""))
    columns = opening | exact
    if "Response 1" in header.cells:
        # Moodle's quiz report puts the wording under `Question 1`.
        columns = {
            question: [place for place in places if header.cell(place[0]).startswith("Response")]
            for question, places in columns.items()
        }
    for question, places in columns.items():
        if len({field for _, field in places}) < len(places):
            headers = " and ".join(f"`{clip(header.cell(n))}`" for n, _ in places)
            message = f"The columns {headers} could each hold {question}. Rename all but one."
            raise InputError(Fault(message, sheet.file, header.line))
    return columns


def _latest_responses(
    sheet: Sheet, rows: list[Row], who: PersonColumns, columns: Columns, question_ids: Sequence[str]
) -> list[Submission]:
    keys = [squashed(cell) for cell in who.header.cells]
    time_column = next((keys.index(key) for key in _TIME_HEADERS if key in keys), None)
    times = parse_times([row.cell(time_column) for row in rows])
    by_student: dict[tuple[str, str], list[Submission]] = {}
    for row, time in zip(rows, times, strict=True):
        response = _response(sheet, row, who, columns, question_ids)
        if time is None and row.cell(time_column):
            message = f"The time `{clip(row.cell(time_column))}` is unclear and was not used."
            response = response.noting(Notice("unclear-time", message))
        # One id under two accounts or names is two claims to it, not a second attempt.
        origin = response.origin.keys if response.origin else {}
        key = response.id.casefold(), squashed(origin.get("email") or response.name)
        by_student.setdefault(key, []).append(replace(response, submitted_at=time))
    return [_latest(responses) for responses in by_student.values()]


def _latest(responses: list[Submission]) -> Submission:
    if len(responses) == 1:
        return responses[0]
    times = [response.submitted_at for response in responses]
    if all(times) and len({time.tzinfo is None for time in times if time}) == 1:
        responses = sorted(responses, key=lambda response: response.submitted_at or datetime.min)
    message = f"The latest of {len(responses)} responses was graded."
    return responses[-1].noting(Notice("attempts", message))


def _response(
    sheet: Sheet, row: Row, who: PersonColumns, columns: Columns, question_ids: Sequence[str]
) -> Submission:
    person = who.person(row)
    ids = [id for id in person.ids.values() if id != "anonymous"]
    keys = {"line": str(row.line), "name": person.name}
    if email := next((id for id in ids if "@" in id), None):
        keys["email"] = email
    answers, obstacle = {}, None
    for question in question_ids:
        places = columns.get(question, [])
        cells = [(field, row.cells[n]) for n, field in places if row.cell(n)]
        text = "\n".join(f"{field}: {cell}" if field else cell for field, cell in cells)
        if problem := _obstacle(question, text, has_column=bool(places)):
            obstacle = obstacle or problem
        # Spreadsheets put an apostrophe before text that they would take for a formula.
        elif answer := read_answer(re.sub(r"\A'(?=[-+=@][^']*\Z)", "", text)):
            answers[question] = (answer,)
    source = re.split(r"[/\\]", sheet.file)[-1]
    id = " ".join((ids[0] if ids else person.name).split()) or f"line-{row.line}"
    origin = Origin("form", keys)
    return Submission(id, person.name, answers, source=source, obstacle=obstacle, origin=origin)


def _obstacle(question: str, text: str, has_column: bool) -> Obstacle | None:
    if not has_column:
        return Obstacle("review", "no-column", f"The sheet has no column headed `{question}`.")
    if _SPREADSHEET_ERROR.fullmatch(text.strip()):
        message = f"A spreadsheet replaced the answer to {question} with `{text.strip()}`."
        return Obstacle("review", "damaged", message)
    if len(text) > limits.ANSWER_FILE_BYTES or text.count("\n") >= limits.ANSWER_FILE_LINES:
        return Obstacle("unreadable", "too-large", f"The answer to {question} is too long.")
    return None
