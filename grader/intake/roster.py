"""Who is in the class: a list of ids, a sheet of ids and names, or an LMS's gradebook."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from grader.errors import Fault, InputError
from grader.intake.sheets import Row, Sheet, read_sheet

# Headers as `squashed` leaves them, the one that makes the best id first.
ID_HEADERS = (
    *("studentid", "studentnumber", "studentno", "matrikelnummer", "matriculationnumber", "sid"),
    *("id", "orgdefinedid", "sisuserid", "idnumber", "idnummer", "userid", "学号"),
    *("identifier", "identifiant", "identificador", "username", "benutzername", "netid", "login"),
    *("sisloginid", "integrationid", "email", "emailaddress", "emailadresse"),
    *("adressedecourriel", "direcciondecorreo"),
)
_NAME_HEADERS = (
    *("name", "fullname", "studentname", "vollstandigername", "nomcomplet"),
    *("nombrecompleto", "姓名", "student"),
)
_FIRST_NAME_HEADERS = ("firstname", "givenname", "vorname", "prenom", "nombre")
_LAST_NAME_HEADERS = ("lastname", "surname", "familyname", "nachname", "nom", "apellidos", "name")
_GROUP_HEADERS = ("group", "gruppe", "groupe", "grupo")
PARTICIPANT = re.compile("part[ie]cipa|teilnehm|deelnem|uczestni|deltaga|участ|参[与加]者", re.I)
"""How Moodle's word for a participant starts."""
_PARTICIPANT_ID = re.compile(rf"(?:{PARTICIPANT.pattern})\D*\d+", re.I)
# Where an LMS numbers people in its own way, the key of that number in `Person.ids`, squashed.
OWN_NUMBERS = {"canvas": "id", "moodle": "participant", "brightspace": "userid"}
_NOT_STUDENTS = ("Student, Test", "Test Student", "Points Possible")
_TITLE_ROWS = 10


@dataclass(frozen=True)
class Person:
    id: str
    name: str = ""
    ids: Mapping[str, str] = field(default_factory=dict)
    """Every id of the person, `id` too, by the header of its column."""
    group: str = ""
    line: int = 1
    """The line of the sheet on which the person's row starts."""


@dataclass(frozen=True)
class Roster:
    people: tuple[Person, ...]
    lms: str | None = None
    """canvas, moodle, blackboard or brightspace, if the sheet is that LMS's."""
    header: Row | None = None

    def find(self, id: str) -> Person | None:
        """The one person with this among their ids, in any case; None if none or several.

        Leading zeros, which spreadsheets drop, count only where they tell people apart.
        """
        key = _id_key(id)
        main, other, unpadded = self._by_id
        found = main.get(key) or other.get(key) or unpadded.get(key.lstrip("0"), [])
        return found[0] if len(found) == 1 else None

    def find_student(self, id: str) -> Person | None:
        """Like `find`, but blind to the LMS's own numbers, which may equal a student number."""
        exact, unpadded = self._by_student_id
        found = exact.get(_id_key(id)) or unpadded.get(_id_key(id).lstrip("0"), [])
        return found[0] if len(found) == 1 else None

    def named(self, name: str) -> list[Person]:
        """Everyone with this name, whatever its accents, case and order of first and last."""
        return self._by_name.get(squashed(name), [])

    def in_group(self, group: str) -> list[Person]:
        return self._by_group.get(squashed(group), [])

    @cached_property
    def _by_id(self) -> tuple[dict[str, list[Person]], ...]:
        return (
            self._index(lambda person: [_id_key(person.id)]),
            self._index(lambda person: map(_id_key, person.ids.values())),
            self._index(lambda person: (_id_key(id).lstrip("0") for id in person.ids.values())),
        )

    @cached_property
    def _by_student_id(self) -> tuple[dict[str, list[Person]], ...]:
        own = OWN_NUMBERS.get(self.lms or "")

        def keys(person: Person) -> list[str]:
            return [_id_key(id) for header, id in person.ids.items() if squashed(header) != own]

        return self._index(keys), self._index(lambda p: (key.lstrip("0") for key in keys(p)))

    @cached_property
    def _by_name(self) -> dict[str, list[Person]]:
        def orders(person: Person) -> Iterable[str]:
            words = person.name.replace(",", " ").split()
            return (squashed("".join(words[n:] + words[:n])) for n in range(len(words)))

        return self._index(orders)

    @cached_property
    def _by_group(self) -> dict[str, list[Person]]:
        return self._index(lambda person: [squashed(person.group)])

    def _index(self, keys: Callable[[Person], Iterable[str]]) -> dict[str, list[Person]]:
        index: dict[str, list[Person]] = {}
        for person in self.people:
            for key in dict.fromkeys(filter(None, keys(person))):
                index.setdefault(key, []).append(person)
        return index


@dataclass(frozen=True)
class PersonColumns:
    """Where a sheet says who a row is about."""

    header: Row
    ids: tuple[int, ...]
    names: tuple[int, ...]
    group: int | None

    @classmethod
    def under(cls, header: Row) -> "PersonColumns":
        keys = [squashed(cell).removeprefix("your") for cell in header.cells]

        def columns(headers: Sequence[str]) -> list[int]:
            return [keys.index(key) for key in headers if key in keys]

        ids, full = columns(ID_HEADERS), columns(_NAME_HEADERS)
        parted = columns(_FIRST_NAME_HEADERS)[:1] + columns(_LAST_NAME_HEADERS)[:1]
        if "student" in keys and (not ids or len(full) > 1):
            # As in an answer file, `student` is then the id.
            ids.insert(0, full.pop())
        names = parted if len(parted) == 2 else full[:1]
        return cls(header, tuple(ids), tuple(names), next(iter(columns(_GROUP_HEADERS)), None))

    def person(self, row: Row) -> Person:
        """The person in `row`, under the first id that it fills in; the id may be empty."""
        cells = {self.header.cell(n): row.cell(n).removeprefix("#") for n in self.ids}
        ids = {header: id for header, id in cells.items() if id}
        name = " ".join(" ".join(row.cell(n) for n in self.names).split())
        return Person(next(iter(ids.values()), ""), name, ids, row.cell(self.group), row.line)


def squashed(text: str) -> str:
    """Only the letters and digits of `text`, in lower case and without accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def read_roster(path: Path) -> Roster:
    """Raises `InputError` if the file cannot be read, has no ids, or gives two people one id."""
    return roster_of(read_sheet(path))


def roster_of(sheet: Sheet) -> Roster:
    """The people in a sheet that is already read."""
    rows = sheet.filled_rows
    candidates = (PersonColumns.under(row) for row in rows[:_TITLE_ROWS])
    if columns := next((found for found in candidates if found.ids), None):
        body = [row for row in rows if row.line > columns.header.line]
        lms, people = _people(columns, body)
    else:
        lms, people = None, _listed(sheet)
    by_id: dict[str, Person] = {}
    faults = []
    for person in people:
        first = by_id.setdefault(_id_key(person.id), person)
        if not person.id:
            faults.append(Fault(f"`{person.name}` has no id. Add one.", sheet.file, person.line))
        elif first.name != person.name:
            message = f"The id `{person.id}` is also on line {first.line}. Correct one of them."
            faults.append(Fault(message, sheet.file, person.line))
    if faults or not by_id:
        raise InputError(faults or Fault("The roster lists nobody.", sheet.file))
    return Roster(tuple(by_id.values()), lms, columns.header if columns else None)


def _people(columns: PersonColumns, rows: list[Row]) -> tuple[str | None, list[Person]]:
    headers = {squashed(cell): n for n, cell in enumerate(columns.header.cells)}
    lms, main = None, None
    if rows and all(_PARTICIPANT_ID.fullmatch(row.cell(0)) for row in rows):
        lms, main = "moodle", 0
    elif "id" in headers and "section" in headers and headers.keys() & {"student", "lastname"}:
        lms, main = "canvas", headers["id"]
    elif "endoflineindicator" in headers or "orgdefinedid" in headers:
        lms = "brightspace"
    elif "username" in headers and any(
        "|" in cell or cell == "Last Access" for cell in columns.header.cells
    ):
        lms, main = "blackboard", headers["username"]
    people = []
    for row in rows:
        person = columns.person(row)
        id = person.id if main is None else row.cell(main)
        ids = dict(person.ids)
        if lms == "moodle":
            ids["participant"] = id = re.sub(r"\D", "", id)
        if (id or person.name) and not (
            lms == "canvas" and (not id or person.name in _NOT_STUDENTS)
        ):
            people.append(Person(id, person.name, ids, person.group, row.line))
    return lms, people


def _listed(sheet: Sheet) -> list[Person]:
    """A list with no header: an id on each line, perhaps with a name after it."""
    people: list[Person] = []
    for row in sheet.filled_rows:
        id, *name = " ".join(row.cells).split()
        if id.startswith("#") and not id[1:2].isdigit():
            continue
        is_header = not people and squashed(id) in _NAME_HEADERS
        if is_header or (name and not people and not re.search(r"[\d@]", id)):
            raise sheet.missing_column("of student ids, headed `id`, `student id` or `username`")
        id = id.removeprefix("#")
        people.append(Person(id, " ".join(name), {"id": id}, line=row.line))
    return people


def _id_key(id: str) -> str:
    return unicodedata.normalize("NFC", id).strip().removeprefix("#").casefold()
