"""An assignment of 5 points, and a TA who grades and exports it in the current folder."""

import csv
import io
import zipfile
from dataclasses import dataclass
from pathlib import Path

from tests import lms_downloads as made

SPEC = """\
id: hw1
title: Normal forms
due: 2025-03-04 12:00 UTC
late: {penalty: 10, flat_penalty: 20}
questions:
  - {id: q1, kind: cnf, points: 2, formula: p -> q}
  - {id: q2, kind: nnf, points: 3, formula: ~(p & q)}
"""
RIGHT = "q1: ~p | q\nq2: ~p | ~q\n"
WRONG = "q1: ~p | q\nq2: ~p | (\n"
"""Earns 2: the second answer is unreadable."""
CLASS = made.example_class(RIGHT, WRONG)
ADA, JOSE, BO, SAM, OTHER_SAM, NIA = CLASS


@dataclass
class Upload:
    report: str
    data: bytes
    rows: list
    files: dict

    def cells(self, key, value):
        return {row[key]: row[value] for row in self.rows[1:]}

    def section(self, title):
        (found,) = [part for part in self.report.split("\n\n") if part.startswith(title)]
        return found


def grade(grader, download, *options, overrides=None):
    Path("hw1.yaml").write_text(SPEC)
    if overrides:
        Path("marks.yaml").write_text(overrides, "utf-8")
        options += ("--overrides", "marks.yaml")
    source = download if isinstance(download, Path) else made.write_zip(Path("class.zip"), download)
    grader("grade", "hw1.yaml", source, "--out", "results", *options)


def export(grader, lms, rows, *options, encoding="utf-8", separator=",", quote_all=False):
    sheet = made.write_sheet(Path("sheet.csv"), rows, encoding, separator, quote_all)
    report = grader("export", lms, "results", "--roster", sheet, "--out", "up", *options)
    data = Path(f"up/hw1-{lms}-grades.csv").read_bytes()
    rows = list(csv.reader(io.StringIO(data.decode(encoding), newline=""), delimiter=separator))
    assert len({len(row) for row in rows}) == 1
    files = {}
    if (path := Path(f"up/hw1-{lms}-feedback.zip")).exists():
        with zipfile.ZipFile(path) as archive:
            files = {name: archive.read(name).decode("utf-8-sig") for name in archive.namelist()}
    return Upload(report, data, rows, files)


def refusal(grader, lms, rows, *options):
    made.write_sheet(Path("sheet.csv"), rows)
    arguments = ("export", lms, "results", "--roster", "sheet.csv", "--out", "up", *options)
    printed = grader(*arguments, status=2)
    assert not Path("up").exists()
    return printed
