"""The bulk downloads of learning management systems, known by how they name things.

Each reader takes the download's top level and gives a `Parcel` for each student or group.
`Origin` lists the keys that each records.
"""

import io
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from grader import limits
from grader.errors import ReadError
from grader.intake.dates import parse_time
from grader.intake.encoding import decode_text
from grader.intake.submission import Notice, Origin
from grader.intake.tree import Entry

Listing = Mapping[str, list[Entry]]
"""The files and folders of one level by name, each with all that is in it."""

_CANVAS = re.compile(
    r"(?:(?P<late_anon>LATE_)?anon_(?P<anonymous_id>[a-zA-Z0-9]{5})"
    r"|(?P<name>[^\sA-Z.-]*?)(?P<late>_LATE|_late)?_(?P<user_id>[1-9]\d*))"
    r"_(?:(?P<file_id>[1-9]\d*)_(?P<original_name>.+)|(?:text|link)\.html)"
)
_MOODLE = re.compile(
    r"(?P<name>[^_]*)_(?:(?P<number>\d+)?_)?assignsubmission_[a-z]+(?:_(?P<original_name>.*))?"
)
_BLACKBOARD = re.compile(
    r"(?P<prefix>.+)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:\.txt|_(?P<original_name>.+))"
)
_BRIGHTSPACE = re.compile(
    r"(?P<folder>(?P<user_id>\d+)-\d+ - (?P<name>.+?) - (?P<time>(?:(?! - ).)*\d{4}.*?))"
    r"(?: - (?P<original_name>.+))?"
)
_GRADESCOPE = re.compile(r"submission_(\d+)")
_GRADESCOPE_METADATA = "submission_metadata.yml"
_RECEIPT_NAME = re.compile(r"[^:\n]+: ?(.*) \(([^()\n]+)\) *$", re.MULTILINE)
_RECEIPT_TEXT = re.compile(r"^Submission Field:\n(.*)^Comments:\n", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Parcel:
    """What a download holds for one student or group: the files of the attempt that counts."""

    id: str
    name: str
    entries: list[Entry]
    origin: Origin
    submitted_at: datetime | None = None
    marked_late: bool | None = None
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class Download:
    parcels: list[Parcel]
    claimed: frozenset[str]
    """The names at the top level that belong to it."""


def recognise(listing: Listing) -> Download | None:
    """The download that `listing` is the top level of, if it is one."""
    readers = (_gradescope, _moodle, _blackboard, _brightspace, _canvas)
    return next(filter(None, (read(listing) for read in readers)), None)


def _canvas(listing: Listing) -> Download | None:
    files = [name for name, entries in listing.items() if entries[0].name == name]
    by_user = _grouped(_CANVAS, files, lambda found: found["user_id"] or found["anonymous_id"])
    names = [found for group in by_user.values() for found in group]
    file_ids = [found["file_id"] for found in names if found["file_id"]]
    # `hw_1_123_ada.yaml` has Canvas's shape too, but would make a class into one student.
    is_one_user = len(by_user) == 1 and len(names) > 1
    if len(names) * 2 < len(listing) or len(set(file_ids)) < len(file_ids) or is_one_user:
        return None
    parcels = []
    for user, group in by_user.items():
        first = max(group, key=lambda found: bool(found["file_id"]))
        keys = _keys(first, "name", "user_id", "anonymous_id", "file_id", "original_name")
        late = any(found["late"] or found["late_anon"] for found in group)
        entries = _entries(listing, group)
        parcels.append(Parcel(user, "", entries, Origin("canvas", keys), marked_late=late))
    return _download(parcels, by_user)


def canvas_file_keys(source: str) -> dict[str, str]:
    """The keys of the upload in which the file `source` stands."""
    found = next(filter(None, map(_CANVAS.fullmatch, reversed(source.split("/")))), None)
    return _keys(found, "file_id", "original_name") if found else {}


def _moodle(listing: Listing) -> Download | None:
    by_user = _grouped(_MOODLE, listing, lambda found: f"{found['name']}_{found['number']}")
    parcels = []
    for group in by_user.values():
        name, number = group[0]["name"], group[0]["number"]
        origin = Origin("moodle", _keys(group[0], "name", "number"), None if number else name)
        parcels.append(Parcel(number or name, name, _entries(listing, group), origin))
    return _download(parcels, by_user)


def _blackboard(listing: Listing) -> Download | None:
    by_user = _grouped(_BLACKBOARD, listing, lambda found: found["prefix"])
    title = os.path.commonprefix(list(by_user)).rpartition("_")[0]  # noqa: RUF071 - not paths
    parcels = []
    for prefix, group in by_user.items():
        attempt, time, notices = _latest(group)
        entries = _entries(listing, [found for found in attempt if found["original_name"]])
        name, username = "", prefix[len(title) :].removeprefix("_")
        for receipt in _entries(listing, [f for f in attempt if not f["original_name"]]):
            text = _text(receipt, limits.ANSWER_FILE_BYTES)
            if found := _RECEIPT_NAME.match(text[:300]):
                name, username = found[1], found[2]
            entries += _text_entry(receipt, text)
        origin = Origin("blackboard", {"username": username, "name": name})
        parcels.append(Parcel(username, name, entries, origin, time, notices=notices))
    return _download(parcels, by_user)


def _text_entry(receipt: Entry, text: str) -> list[Entry]:
    """What the student typed into Blackboard's text box, as a file."""
    start = text.find("\nSubmission Field:\n") + 1
    found = _RECEIPT_TEXT.match(text, start) if start else None
    if not found or not found[1].strip() or found[1].startswith("There is no student submission"):
        return []
    data = found[1].encode()
    return [Entry(receipt.parts, len(data), lambda: io.BytesIO(data))]


def _brightspace(listing: Listing) -> Download | None:
    by_user = _grouped(_BRIGHTSPACE, listing, lambda found: found["user_id"])
    parcels = []
    for user, group in by_user.items():
        attempt, time, notices = _latest(group)
        origin = Origin("brightspace", _keys(attempt[-1], "name", "user_id", "folder"))
        entries = _entries(listing, attempt)
        parcels.append(Parcel(user, attempt[-1]["name"], entries, origin, time, notices=notices))
    return _download(parcels, by_user, "index.html")


def _gradescope(listing: Listing) -> Download | None:
    if _GRADESCOPE_METADATA not in listing:
        return None
    records = _gradescope_records(listing[_GRADESCOPE_METADATA][0])
    names = list(dict.fromkeys([*records, *filter(_GRADESCOPE.fullmatch, listing)]))
    parcels = [_gradescope_parcel(n, records.get(n, {}), listing.get(n, [])) for n in names]
    return Download(parcels, frozenset([*names, _GRADESCOPE_METADATA]))


def _gradescope_records(metadata: Entry) -> dict[str, dict[str, Any]]:
    import yaml

    text = re.sub(r"(?m)^(?:\.\.\.|---) *$", "", _text(metadata, limits.SHEET_BYTES))
    try:
        # The base loader builds nothing but text, lists and mappings, so `00123` keeps its zeros.
        records = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    except (yaml.YAMLError, RecursionError):
        return {}
    found = records.items() if isinstance(records, dict) else ()
    return {name: record for name, record in found if isinstance(record, dict)}


def _gradescope_parcel(folder: str, record: dict[str, Any], entries: list[Entry]) -> Parcel:
    number = folder.removeprefix("submission_")
    submitters = [
        {key: str(one[f":{key}"]) for key in ("sid", "email", "name") if one.get(f":{key}")}
        for one in record.get(":submitters") or ()
        if isinstance(one, dict)
    ]
    ids = tuple(one.get("sid") or one.get("email") or number for one in submitters)
    names = ", ".join(one["name"] for one in submitters if "name" in one)
    keys = {"submission": number, **(submitters[0] if submitters else {})}
    origin = Origin("gradescope", keys, *((names, ids) if len(ids) > 1 else (None, ())))
    message = f"`{_GRADESCOPE_METADATA}` does not say who handed in `{folder}`."
    notices = () if ids else (Notice("no-submitter", message, for_ta=True),)
    time = parse_time(str(record.get(":created_at", "")))
    return Parcel(ids[0] if ids else number, names, entries, origin, time, notices=notices)


def _latest(
    group: list[re.Match[str]],
) -> tuple[list[re.Match[str]], datetime | None, tuple[Notice, ...]]:
    """The names that belong to the latest attempt, its time, and a notice if there were others."""
    times = {found["time"]: parse_time(found["time"]) for found in group}
    known = {text: time for text, time in times.items() if time}
    if len(times) == 1:
        return group, times[group[0]["time"]], ()
    if len(known) < len(times):
        message = f"The dates of the {len(times)} attempts could not be read, so all were opened."
        return group, None, (Notice("attempts", message, for_ta=True),)
    last = max(known, key=lambda text: known[text].replace(tzinfo=None))
    message = f"The latest of {len(times)} attempts was graded, from {known[last]:%Y-%m-%d %H:%M}."
    attempt = [found for found in group if found["time"] == last]
    return attempt, known[last], (Notice("attempts", message),)


def _grouped(
    pattern: re.Pattern[str], names: Iterable[str], key: Callable[[re.Match[str]], str]
) -> dict[str, list[re.Match[str]]]:
    groups: dict[str, list[re.Match[str]]] = {}
    for name in names:
        if len(name) < 500 and (found := pattern.fullmatch(name)):
            groups.setdefault(key(found), []).append(found)
    return groups


def _download(
    parcels: list[Parcel], groups: dict[str, list[re.Match[str]]], *extras: str
) -> Download | None:
    names = [found.string for group in groups.values() for found in group]
    return Download(parcels, frozenset([*names, *extras])) if parcels else None


def _entries(listing: Listing, group: list[re.Match[str]]) -> list[Entry]:
    def named(found: re.Match[str]) -> Iterator[Entry]:
        for entry in listing[found.string]:
            is_renamed = entry.name == found.string
            yield replace(entry, original_name=found["original_name"]) if is_renamed else entry

    return [entry for found in group for entry in named(found)]


def _keys(found: re.Match[str], *names: str) -> dict[str, str]:
    return {name: found[name] for name in names if found[name] is not None}


def _text(entry: Entry, limit: int) -> str:
    try:
        return decode_text(entry.read(limit)).text
    except ReadError:
        return ""
