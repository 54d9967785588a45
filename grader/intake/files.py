"""One student's files: find those that hold answers, and say which were used."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from grader import limits
from grader.errors import Fault, InputError, ReadError
from grader.intake import documents
from grader.intake.answers import read_answer, read_answers
from grader.intake.encoding import CODE_PAGES, PICTURE, Decoded
from grader.intake.labels import ids_of
from grader.intake.submission import Notice, Obstacle, Submission
from grader.intake.tree import ZIP_MAGIC, Entry, file_entry, folder_entries, zip_entries
from grader.text import AnswerText, clip

CONFLICT = "conflicting-files"

_EXTENSIONS = re.compile(r"(?<=.)(?:\.(?:ya?ml|txt|md|json))?\.(?=\d?[a-z])\w{1,5}$", re.IGNORECASE)
_LIKELY = (".yaml", ".yml", ".txt", ".md", ".json", ".docx", ".rtf", ".html", ".zip")
_SIDELINED = re.compile(
    r"(?<![a-z])(?:draft|old|backup|bak|blank|template|example|sample|readme)(?![a-z])|~$",
    re.IGNORECASE,
)
_SPEC = re.compile(r"""^[ \t{]{0,8}["']?questions["']?:""", re.MULTILINE)
_OUR_OWN = re.compile(rb'<meta name="generator" content="logic-grader">|^% Made by logic-grader')
_HEAD = 64


def read_submission(path: Path, question_ids: Sequence[str]) -> Submission:
    """One student's file, folder or zip. Raises `InputError` only if `path` cannot be opened."""
    try:
        if path.is_dir():
            entries, id = list(folder_entries(str(path))), path.resolve().name
        elif path.exists() and not path.is_file():
            raise InputError(Fault("This is no ordinary file. Save the answers in one.", str(path)))
        else:
            entries = [file_entry(path)]
            id = stem(entries[0].name)
    except OSError as error:
        raise documents.unopenable(path, error) from None
    return read_files(entries, question_ids, id)


def stem(name: str) -> str:
    """A file's name without its extension, or its two as in `ada.yaml.txt`."""
    return _EXTENSIONS.sub("", name)


def read_files(entries: Iterable[Entry], question_ids: Sequence[str], id: str) -> Submission:
    """The submission that `entries` make up, under its `student:` line or else `id`."""
    entries = list(entries)
    files = list(_Reader(question_ids).read_all(entries, depth=0))
    if not files:
        notice = Notice("no-files", "The submission holds no file.", for_ta=True)
        return Submission(id, notices=(notice,))
    chosen = files[0] if len(files) == 1 else _choose(files, question_ids)
    obstacle = chosen.obstacle and replace(chosen.obstacle, digest=_digest(entries))
    return replace(chosen, id=chosen.typed_id or id, obstacle=obstacle)


def _digest(entries: list[Entry]) -> str:
    """Of the files' sizes and beginnings, which is enough to tell one scan from another."""
    digest = sha256()
    for entry in [entry for entry in entries if entry.opener][:50]:
        with suppress(ReadError):
            digest.update(b"%d %b" % (entry.size, entry.read(limits.MIB // 4)))
    return digest.hexdigest()


class _Reader:
    """Reads each of a student's files as a submission of its own, within one allowance."""

    def __init__(self, question_ids: Sequence[str]) -> None:
        self.question_ids = question_ids
        self.files = limits.SUBMISSION_FILES
        self.unpacked = limits.SUBMISSION_UNPACKED_BYTES
        self.text = limits.SUBMISSION_TEXT_BYTES
        self.lines = 2 * limits.ANSWER_FILE_LINES

    def read_all(self, entries: Iterable[Entry], depth: int) -> Iterator[Submission]:
        files = [entry for entry in entries if entry.opener]
        # The likely files come first, so that clutter cannot use up the allowance.
        files.sort(key=lambda e: (not e.name.lower().endswith(_LIKELY), len(e.parts), e.size))
        for entry in files:
            if min(self.files, self.unpacked, self.text, self.lines) <= 0:
                message = "The submission holds too many files or too much text to read them all."
                yield _unread(entry, ReadError(message, code="too-large"))
                return
            self.files -= 1
            try:
                yield from self._read(entry, depth)
            except ReadError as error:
                yield _unread(entry, error)
            except Exception as error:  # a fault of ours must not stop the rest of the class
                message = f"The grader failed on `{clip(entry.path)}`: {clip(repr(error))}"
                obstacle = Obstacle("review", "reader-failed", message)
                yield Submission("", source=entry.path, obstacle=obstacle)

    def _read(self, entry: Entry, depth: int) -> Iterator[Submission]:
        limit = limits.ANSWER_FILE_BYTES
        if entry.size > limit:
            head = entry.read(_HEAD)
            documents.refuse_pictures(head)
            limit = limits.SUBMISSION_UNPACKED_BYTES if head.startswith(ZIP_MAGIC) else limit
            if entry.size > limit:
                raise documents.too_large(limit)
        data = entry.read(limit)
        self.unpacked -= len(data)
        if _OUR_OWN.search(data[:400]):
            message = f"`{clip(entry.path)}` is a page made by the grader, not an answer file."
            yield Submission("", source=entry.path, obstacle=Obstacle("review", "spec", message))
            return
        if not data.startswith(ZIP_MAGIC):
            documents.refuse_pictures(data)
            self.text -= len(data)
            yield self._answers(entry, documents.document_text(data, entry.name))
            return
        inner = zip_entries(data, limits.SUBMISSION_FILES)
        if documents.is_office_file(inner):
            # XML takes several times as long to read as plain text.
            self.text -= 4 * sum(part.size for part in inner if part.name.startswith("document"))
            yield self._answers(entry, Decoded(documents.office_text(inner)))
        elif depth == limits.ZIP_DEPTH:
            raise ReadError(f"Zips are nested more than {depth} deep.", code="too-large")
        else:
            yield from self.read_all((part.below(*entry.parts) for part in inner), depth + 1)

    def _answers(self, entry: Entry, decoded: Decoded) -> Submission:
        text = decoded.text
        self.lines -= text.count("\n")
        if len(text) > limits.ANSWER_FILE_BYTES:
            raise documents.too_large(limits.ANSWER_FILE_BYTES)
        if "kind" in text and _SPEC.search(text):
            message = f"`{clip(entry.path)}` is a copy of the assignment, not an answer file."
            return Submission("", source=entry.path, obstacle=Obstacle("review", "spec", message))
        found = read_answers(text, self.question_ids)
        if found.obstacle and found.obstacle.code == "no-question-ids":
            name = stem(entry.original_name or entry.name)
            question = ids_of(tuple(self.question_ids)).meant(name)
            if question and not name.isdigit() and (answer := read_answer(text)):
                found = Submission("", answers={question: (answer,)})
        notices = found.notices
        if decoded.encoding in CODE_PAGES:
            message = (
                f"The file is not UTF-8 and was read as {CODE_PAGES[decoded.encoding]}. "
                "If a symbol looks wrong, save it as UTF-8."
            )
            notices += (Notice("encoding", message),)
        if not text.strip():
            notices += (Notice("empty-file", f"`{clip(entry.path)}` is empty.", for_ta=True),)
        elif PICTURE in text and not found.obstacle:
            message = f"`{clip(entry.path)}` holds a picture, which may show this answer."
            found = replace(found, obstacle=Obstacle("review", documents.FOR_EYES, message))
        return replace(found, source=entry.path, notices=notices)


def _unread(entry: Entry, error: ReadError) -> Submission:
    message = f"`{clip(entry.path)}` was not read. {error.message}"
    is_for_eyes = error.code == documents.FOR_EYES
    obstacle = Obstacle("review" if is_for_eyes else "unreadable", error.code, message)
    return Submission("", source=entry.path, obstacle=obstacle)


def _rank(file: Submission) -> tuple[bool, bool, int, int, str]:
    """Best first: has answers, is not named as a draft, answers most, says most."""
    source = file.source or ""
    written = sum(len(line.text) for texts in file.answers.values() for line in texts[0].lines)
    sidelined = bool(_SIDELINED.search(source.rpartition("/")[2]))
    return not file.answers, sidelined, -len(file.answers), -written, source


def _choose(files: list[Submission], question_ids: Sequence[str]) -> Submission:
    """The best of several files, with the answers that only the others have."""
    files = sorted(files, key=_rank)
    obstacle = _likeliest_obstacle(files)
    best = files[0]
    if not best.answers:
        best = next((file for file in files if file.obstacle is obstacle), best)
    answers, used, rivals = _merge(best, files)
    notices = [notice for file in used for notice in file.notices]
    others = [file for file in files if not any(file is one for one in used)]
    message = f"The answers were taken from {_names(used)}."
    if answers:
        left = f" Not used: {_names(others)}." if others else ""
        notices.append(Notice("files-used", message + left))
    if rivals:
        conflict = f"{message} Other answers stand in {_names(rivals)}. Check which are meant."
        notices.append(Notice(CONFLICT, conflict, for_ta=True))
        if any(question not in answers for file in rivals for question in file.answers):
            obstacle = Obstacle("review", CONFLICT, f"This may be answered in {_names(rivals)}.")
    is_for_eyes = obstacle is not None and obstacle.code == documents.FOR_EYES
    return replace(
        best,
        name=next((file.name for file in used if file.name), ""),
        typed_id=next((file.typed_id for file in used if file.typed_id), None),
        answers={question: answers[question] for question in question_ids if question in answers},
        notices=tuple(notices),
        obstacle=obstacle if len(answers) < len(question_ids) or is_for_eyes else None,
    )


def _merge(
    best: Submission, files: list[Submission]
) -> tuple[dict[str, tuple[AnswerText, ...]], list[Submission], list[Submission]]:
    """The answers of the files that agree with `best`, those files, and the files that do not."""
    answers, used, rivals = dict(best.answers), [best], []
    for file in files:
        shared = [question for question in file.answers if question in answers]
        is_anothers = bool(file.answers) and len(_typed_ids([*used, file])) > 1
        if is_anothers or any(_differs(file.answers[q], answers[q]) for q in shared):
            rivals.append(file)
        elif len(shared) < len(file.answers):
            answers = {**file.answers, **answers}
            used.append(file)
    return answers, used, rivals


def _likeliest_obstacle(files: list[Submission]) -> Obstacle | None:
    """Why an answer may be missed. Beside real answers, notes and programs hide none."""
    clutter = ("spec", "no-question-ids", "binary")
    obstacles = [file.obstacle for file in files if file.obstacle]
    serious = [obstacle for obstacle in obstacles if obstacle.code not in clutter]
    if any(file.obstacle is None for file in files):
        obstacles = [obstacle for obstacle in obstacles if obstacle.code != "spec"]
    candidates = serious if files[0].answers else serious or obstacles
    return min(candidates, key=lambda o: (o.code == "spec", o.status != "review"), default=None)


def _differs(other: tuple[AnswerText, ...], chosen: tuple[AnswerText, ...]) -> bool:
    """Whether `other` says anything else than `chosen` or than the blank it was written into."""
    theirs, ours = other[0].lines, chosen[0].lines
    if len(theirs) == 1 or len(theirs) != len(ours):
        return [line.text for line in theirs] != [line.text for line in ours]
    return not all(
        a.text.startswith(b.text.rstrip("?_ ")) for a, b in zip(ours, theirs, strict=True)
    )


def _typed_ids(files: list[Submission]) -> set[str]:
    return {file.typed_id.casefold() for file in files if file.typed_id}


def _names(files: list[Submission]) -> str:
    names = ", ".join(f"`{clip(file.source or '')}`" for file in files[:8])
    return names + (f" and {len(files) - 8:,} more" if len(files) > 8 else "")
