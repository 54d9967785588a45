"""Times as LMSs and forms write them."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = (
    r",?[ T-](?P<hour>\d\d?)[:_-]?(?P<minute>\d\d)(?:[:-](?P<second>\d\d)(?:\.\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<utc>Z|UTC|GMT)?(?P<offset>[+-]\d\d?(?::?\d\d)?)?"
    r"(?: ?(?P<zone>[a-z]{2,5}|[a-z_]+/[\w/+-]+))?"
)
_DATES = (
    r"(?P<year>\d{4})[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)",
    r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4}|\d\d)",
    r"(?P<month>[a-z]{3})[a-z]*\.? (?P<day>\d\d?), (?P<year>\d{4})",
    r"(?:[a-z]+, )?(?P<day>\d\d?) (?P<month>[a-z]{3})[a-z]*,? (?P<year>\d{4})",
)
#: Abbreviations with one meaning. Others, such as CST and IST, are left to the course's zone.
_ZONES = {"EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "WET": 0, "WEST": 1}
_ZONES |= {"CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "JST": 9, "KST": 9}
_ZONES |= {"SGT": 8, "HKT": 8, "AWST": 8, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13}
_SLASHED = re.compile(r"(\d\d?)/(\d\d?)/(\d{4}|\d\d)\b")


def parse_time(text: str) -> datetime | None:
    """The time in `text`, naive unless it gives its zone; None if its format leaves a doubt."""
    text = " ".join(text.split())
    for date in _DATES:
        if found := re.fullmatch(date + _TIME, text, re.IGNORECASE):
            try:
                return _time(found)
            except (ValueError, KeyError, OSError):
                return None
    return None


def parse_times(texts: Sequence[str]) -> list[datetime | None]:
    """A column of times. `3/4/2025` is read only if another, like `3/14/2025`, shows the order."""
    slashed = [(int(m[1]), int(m[2])) for text in texts if (m := _SLASHED.match(text))]
    day_first = any(first > 12 for first, _ in slashed)
    month_first = any(second > 12 for _, second in slashed)

    def dotted(date: re.Match[str]) -> str:
        if day_first == month_first and int(date[1]) != int(date[2]):
            return date[0]
        return date.expand(r"\1.\2.\3" if day_first else r"\2.\1.\3")

    return [parse_time(_SLASHED.sub(dotted, t, 1) if _SLASHED.match(t) else t) for t in texts]


def _time(found: re.Match[str]) -> datetime:
    year, month, hour = int(found["year"]), found["month"].lower(), int(found["hour"])
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"].lower() == "p")
    zone: tzinfo | None = timezone.utc if found["utc"] else None
    name = found["zone"] or ""
    if "/" in name:
        zone = ZoneInfo(name)
    elif name.upper() in _ZONES:
        zone = timezone(timedelta(hours=_ZONES[name.upper()]), name.upper())
    if offset := found["offset"]:
        digits = offset[1:].replace(":", "")
        hours, minutes = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, "0")
        shift = timedelta(hours=int(hours), minutes=int(minutes))
        zone = timezone(-shift if offset[0] == "-" else shift)
    return datetime(
        year + 2000 * (year < 100),
        int(month) if month.isdigit() else _MONTHS.index(month) + 1,
        int(found["day"]),
        hour,
        int(found["minute"]),
        int(found["second"] or 0),
        tzinfo=zone,
    )
