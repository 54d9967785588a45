import os

import pytest

from grader import limits
from grader.errors import InputError
from grader.intake.classes import read_class
from grader.intake.files import read_submission
from tests.lms_downloads import write_folder, write_zip, zipped

IDS = ("q1", "q2")
FULL = "q1: p\nq2: q\n"
SPEC = "id: hw1\nquestions:\n  - id: q1\n    kind: cnf\n    formula: p -> q\n"


def answers(submission):
    return {question: found[0].lines[0].text for question, found in submission.answers.items()}


def codes(submission):
    return [notice.code for notice in submission.notices]


@pytest.fixture(params=[write_folder, write_zip])
def read(request, tmp_path):
    return lambda files: read_class(request.param(tmp_path / "in", files), IDS)


@pytest.mark.parametrize("wrapper", ["", "hw1/", "week 3/all/"])
def test_files_folders_and_zips(read, wrapper):
    files = {
        "ada.yaml.txt": FULL,
        "bo/src/answers": FULL,
        "cy.zip": zipped({"x/inner.zip": zipped({"a.txt": FULL}), "__MACOSX/._a.txt": "q1: r"}),
        "x.yaml": "student: 007\n" + FULL,
        "zoë.md": FULL,
        ".DS_Store": b"\0\1",
    }
    found = read({wrapper + name: content for name, content in files.items()})
    assert [one.id for one in found] == ["007", "ada", "bo", "cy", "zoë"]
    assert all(answers(one) == {"q1": "p", "q2": "q"} and not one.notices for one in found)
    assert found[3].source == wrapper + "cy.zip/x/inner.zip/a.txt"


@pytest.mark.parametrize(
    ("files", "ids"),
    [
        ({"ada/hw1.yaml": FULL}, ["ada"]),
        ({"ada/q1.txt": "p", "ada/q2.txt": "q"}, ["ada"]),
        ({"ada/draft.txt": "q1: r", "ada/hw1-final.txt": FULL}, ["ada"]),
        ({"submissions/ada.yaml": FULL}, ["ada"]),
        ({"all.zip": zipped({"ada.txt": FULL, "bo.txt": FULL})}, ["ada", "bo"]),
        ({"all/1.txt": FULL, "all/2.txt": FULL}, ["1", "2"]),
        ({"all/ada.txt": FULL, "all/bo.pdf": "%PDF-"}, ["ada", "bo"]),
        ({"notes.txt": "Hello", "all/ada.txt": FULL, "all/bo.txt": FULL}, ["ada", "bo", "notes"]),
        (
            {f"{s}/{n}": f"student: {s}{n}\n{FULL}" for s in "ab" for n in "123"},
            "a1 a2 a3 b1 b2 b3",
        ),
        ({f"hw_1_00{n}_x.txt": f"student: {n}\n{FULL}" for n in "12"}, ["1", "2"]),
        ({}, []),
    ],
)
def test_one_student_or_a_wrapper(read, files, ids):
    assert [one.id for one in read(files)] == (ids.split() if isinstance(ids, str) else ids)


def test_two_claims_to_an_id_are_both_kept(read):
    found = read({"a.txt": "student: BO\nq1: r", "bo.txt": FULL, "bo-2.txt": FULL})
    assert [(one.id, one.source) for one in found] == [
        ("bo", "bo.txt"),
        ("bo-2", "bo-2.txt"),
        ("BO-3", "a.txt"),
    ]
    assert [codes(one) for one in found] == [["duplicate-id"], [], ["duplicate-id"]]
    assert found[0].notices[0].for_ta


def nested(depth):
    return zipped({"a.zip": nested(depth - 1)}) if depth else FULL


@pytest.mark.parametrize(
    ("name", "content", "status", "code"),
    [
        ("a.txt", lambda: b"%PDF-1.4", "review", "not-text"),
        ("a.jpg", lambda: b"\xff\xd8\xff" + bytes(5 << 20), "review", "not-text"),
        ("a.odt", lambda: zipped({"mimetype": "x"}), "review", "not-text"),
        ("a.html", lambda: "<p>q1:</p><img src=x>", "review", "not-text"),
        ("a.yaml", lambda: SPEC, "review", "spec"),
        ("a.txt", lambda: bytes(range(256)), "unreadable", "binary"),
        ("a.txt", lambda: b"p" * (limits.ANSWER_FILE_BYTES + 1), "unreadable", "too-large"),
        ("a.txt", lambda: "\n" * 200_000 + FULL, "unreadable", "too-large"),
        ("a.zip", lambda: zipped({"a": FULL})[:-9], "unreadable", "damaged"),
        ("a.zip", lambda: zipped({"a": b" " * (20 << 20)}), "unreadable", "too-large"),
        ("a.zip", lambda: zipped({str(n): "" for n in range(2001)}), "unreadable", "too-large"),
        ("a.zip", lambda: nested(6), "unreadable", "too-large"),
        (
            "a.docx",
            lambda: zipped({"word/document.xml": "<a/>" * 10**6}),
            "unreadable",
            "too-large",
        ),
    ],
)
def test_a_bad_file_costs_only_its_owner(read, name, content, status, code):
    bad, good = read({name: content(), "b.txt": FULL})
    assert (bad.id, bad.obstacle.status, bad.obstacle.code) == ("a", status, code)
    assert len(good.answers) == 2


def test_an_empty_folder_or_file_is_listed(read):
    found = read({"ada/.DS_Store": "", "bo.txt": "", "cy.txt": FULL})
    assert [codes(one) for one in found] == [["no-files"], ["empty-file"], []]


@pytest.mark.skipif(os.name == "nt", reason="links and pipes need POSIX")
def test_links_and_pipes_are_not_followed(tmp_path):
    folder = write_folder(tmp_path / "class", {"bo/a.txt": FULL, "cy/.keep": ""})
    (tmp_path / "key.txt").write_text(FULL)
    (folder / "ada.txt").symlink_to(tmp_path / "key.txt")
    (folder / "cy/a.txt").symlink_to(folder / "bo/a.txt")
    os.mkfifo(folder / "di.txt")
    found = read_class(folder, IDS)
    assert [one.obstacle and one.obstacle.code for one in found] == [
        "link",
        None,
        "link",
        "damaged",
    ]


def test_a_zip_entry_cannot_name_a_place_outside(tmp_path):
    path = write_zip(tmp_path / "c.zip", {"../../ada.txt": FULL, "/bo\\a.txt": FULL})
    assert [one.source for one in read_class(path, IDS)] == ["ada.txt", "bo/a.txt"]


def test_only_the_path_itself_can_be_an_error(tmp_path):
    write_folder(tmp_path, {"bad.zip": "no zip", "ada.txt": FULL})
    for name, cause in [("none", "no such file"), ("bad.zip", "damaged")]:
        with pytest.raises(InputError, match=cause):
            read_class(tmp_path / name, IDS)
    with pytest.raises(InputError, match="no such file"):
        read_submission(tmp_path / "none", IDS)
    assert read_class(tmp_path / "ada.txt", IDS) == [read_submission(tmp_path / "ada.txt", IDS)]


@pytest.mark.parametrize(
    ("others", "notices"),
    [
        ({"a.yaml": SPEC, "b.yaml": "student:\nq1:\nq2:\n", "c.py": "print()"}, ["files-used"]),
        ({"copy.txt": FULL, "scan.pdf": "%PDF-"}, ["files-used"]),
        ({"a.txt": "q1: r"}, ["files-used", "conflicting-files"]),
        ({"draft.txt": "q1: r & r\nq2: r & r"}, ["files-used", "conflicting-files"]),
    ],
)
def test_the_real_answers_are_chosen(tmp_path, others, notices):
    found = read_submission(write_folder(tmp_path / "ada", {"z.txt": FULL, **others}), IDS)
    assert (found.id, answers(found), codes(found)) == ("ada", {"q1": "p", "q2": "q"}, notices)
    assert f"from `{found.source}`" in found.notices[0].message
    assert (found.obstacle and found.obstacle.code) == (
        "not-text" if "scan.pdf" in others else None
    )


def test_a_blank_with_a_table_to_fill_in_is_no_rival(tmp_path):
    files = {"a.txt": "q1:\n p | f\n 0 |\n 1 |", "b.txt": "q1:\n p | f\n 0 | 1\n 1 | 0"}
    found = read_submission(write_folder(tmp_path, files), IDS)
    assert (found.source, codes(found)) == ("b.txt", ["files-used"])


def test_a_file_for_each_question(tmp_path):
    found = read_submission(write_folder(tmp_path, {"a.txt": "q2: q", "Q1.txt": "p"}), IDS)
    assert (answers(found), codes(found)) == ({"q1": "p", "q2": "q"}, ["files-used"])


def test_a_scan_may_hold_the_other_answers(tmp_path):
    found = read_submission(write_folder(tmp_path, {"a.txt": "q1: p", "b.pdf": "%PDF-"}), IDS)
    assert (answers(found), found.obstacle.status) == ({"q1": "p"}, "review")
