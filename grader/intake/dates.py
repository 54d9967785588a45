"""Times as LMSs and forms write them."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = (
    r",?[ T-](?P<hour>\d\d?)[:_-]?(?P<minute>\d\d)(?:[:-](?P<second>\d\d)(?:\.\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<utc>Z|UTC|GMT)?(?P<offset>[+-]\d\d?(?::?\d\d)?)?"
    r"(?: ?(?P<zone>[a-z]{2,5}))?"
)
_DATES = (
    r"(?P<year>\d{4})[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)",
    r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4}|\d\d)",
    r"(?P<month>[a-z]{3})[a-z]*\.? (?P<day>\d\d?), (?P<year>\d{4})",
    r"(?:[a-z]+, )?(?P<day>\d\d?) (?P<month>[a-z]{3})[a-z]*,? (?P<year>\d{4})",
)
_SLASHED = re.compile(r"(\d\d?)/(\d\d?)/(\d{4}|\d\d)\b")


def parse_time(text: str) -> datetime | None:
    """The time in `text`, naive unless it gives an offset; None if its format leaves a doubt."""
    text = " ".join(text.split())
    for date in _DATES:
        if found := re.fullmatch(date + _TIME, text, re.IGNORECASE):
            try:
                return _time(found)
            except ValueError:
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
    zone = timezone.utc if found["utc"] else None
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
