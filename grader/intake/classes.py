"""A whole class."""

from collections.abc import Sequence
from pathlib import Path

from grader.intake.documents import unopenable
from grader.intake.files import read_files, stem
from grader.intake.submission import Submission
from grader.intake.tree import Entry, file_entry, folder_entries


def read_class(path: Path, question_ids: Sequence[str], roster: None = None) -> list[Submission]:
    """One submission for each file or folder in `path`."""
    try:
        entries = list(folder_entries(str(path))) if path.is_dir() else [file_entry(path)]
    except OSError as error:
        raise unopenable(path, error) from None
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(entry.parts[0], []).append(entry)
    return [
        read_files(group, question_ids, stem(name) if group[0].opener else name)
        for name, group in groups.items()
    ]
