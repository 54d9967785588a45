"""A wheel of this very program, rebuilt from the installed package and its metadata."""

import base64
import csv
import io
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

from grader.errors import InputError
from grader.reports.lms.archive import zipped

_TAG = "py3-none-any"
_WHEEL = f"Wheel-Version: 1.0\nGenerator: logic-grader\nRoot-Is-Purelib: true\nTag: {_TAG}\n"
_LITTER = {"__pycache__", ".DS_Store"}


def own_wheel() -> tuple[str, bytes]:
    """Its file name and its bytes."""
    try:
        installed = distribution("logic-grader")
    except PackageNotFoundError:
        raise InputError("A bundle needs logic-grader installed. Install it with pip.") from None
    # The package is walked, since an editable install's own record lists none of its files.
    package = Path(__file__).parents[2]
    files = {
        f"grader/{path.relative_to(package).as_posix()}": path.read_bytes()
        for path in sorted(package.rglob("*"))
        if path.is_file() and _LITTER.isdisjoint(path.relative_to(package).parts)
    }
    name = f"logic_grader-{installed.version}"
    for part in ("METADATA", "entry_points.txt"):
        files[f"{name}.dist-info/{part}"] = (installed.read_text(part) or "").encode()
    files[f"{name}.dist-info/WHEEL"] = _WHEEL.encode()
    record = f"{name}.dist-info/RECORD"
    return f"{name}-{_TAG}.whl", zipped(files | {record: _record(files, record)})


def _record(files: dict[str, bytes], own_name: str) -> bytes:
    out = io.StringIO()
    rows = csv.writer(out, lineterminator="\n")
    for name in sorted(files):
        digest = base64.urlsafe_b64encode(sha256(files[name]).digest()).rstrip(b"=").decode()
        rows.writerow([name, f"sha256={digest}", len(files[name])])
    rows.writerow([own_name, "", ""])
    return out.getvalue().encode()
