from datetime import datetime, timedelta, timezone
from functools import partial

import pytest

from grader.errors import InputError
from grader.intake.classes import read_class
from grader.intake.roster import read_roster
from tests import lms_downloads as made
from tests.lms_downloads import write_folder, write_sheet, write_zip

IDS = ("q1", "q2")
RIGHT = "q1: ¬p & q\nq2:\n  marked: p\n  verdict: sat\n"
CLASS = made.example_class(RIGHT, "q1: wrong\n")
NUMBERS = ["101", "102", "103", "104", "105"]


def codes(submission):
    return [notice.code for notice in submission.notices]


def first_lines(found):
    return {one.id: one.answers["q1"][0].lines[0].text for one in found}


@pytest.fixture
def read(tmp_path):
    def read(download, sheet=None):
        roster = sheet and read_roster(write_sheet(tmp_path / "roster.csv", sheet))
        found = read_class(write_zip(tmp_path / "download.zip", download), IDS, roster)
        return {one.id: one for one in found}

    return read


@pytest.mark.parametrize("write", [write_folder, write_zip])
@pytest.mark.parametrize("wrapper", ["", "HW 1/"])
@pytest.mark.parametrize(
    ("build", "ids"),
    [
        (made.canvas, NUMBERS),
        (partial(made.canvas, anonymous=True), [f"aB{n}" for n in NUMBERS]),
        *((partial(made.moodle, joint=joint), NUMBERS) for joint in ("/", "_/", "_")),
        (made.blackboard, [student.username for student in CLASS[:5]]),
        (made.brightspace, NUMBERS),
        (partial(made.brightspace, joint=" - ", colon="_"), NUMBERS),
        (made.gradescope, [student.sid for student in CLASS[:5]]),
    ],
)
def test_each_download_gives_the_latest_attempts(tmp_path, write, wrapper, build, ids):
    download = {wrapper + name: content for name, content in build(CLASS).items()}
    found = read_class(write(tmp_path / "in", download), IDS)
    assert first_lines(found) == dict(zip(ids, ["¬p & q"] * 4 + ["wrong"], strict=True))
    assert not any(one.obstacle or any(n.for_ta for n in one.notices) for one in found)


def test_canvas_keys_name_the_file_that_was_read(read):
    extra = {"exampleada_101_8000_notes.txt": "Hello", "kim_7_8001_a.txt": "student: 9\nq1: p"}
    found = read(made.canvas(CLASS) | extra)
    keys = {"name": "exampleada", "user_id": "101", "file_id": "9001", "original_name": "hw1.yaml"}
    assert found["101"].origin.keys == keys
    assert "file_id" not in found["103"].origin.keys
    assert [found[id].marked_late for id in ("101", "102")] == [False, True]
    assert (found["7"].typed_id, found["7"].submitted_at) == ("9", None)


def test_times_come_from_the_download(read):
    late = datetime(2025, 3, 5, 0, 10)
    assert read(made.blackboard(CLASS))["j_ejemplo"].submitted_at == late
    assert read(made.brightspace(CLASS))["102"].submitted_at == late
    assert read(made.gradescope(CLASS))["00124"].submitted_at == late.replace(tzinfo=timezone.utc)
    assert read(made.moodle(CLASS))["102"].submitted_at is None


def test_brightspace_keeps_the_folder_of_the_attempt(read):
    ada = read(made.brightspace(CLASS))["101"]
    assert ada.origin.keys["folder"] == "101-456 - Ada Example - Mar 3, 2025 205 PM"
    assert codes(ada) == ["attempts"]


def test_a_stray_file_in_a_download_is_listed(read):
    assert codes(read(made.moodle(CLASS) | {"emailed.txt": RIGHT})["emailed"]) == ["stray-file"]


@pytest.mark.parametrize(
    ("build", "sheet", "absent"),
    [
        (made.canvas, made.canvas_sheet, "106"),
        *(
            (made.moodle, partial(made.moodle_sheet, language=language), "106")
            for language in ("en", "de", "fr", "es")
        ),
        (made.blackboard, made.blackboard_sheet, "nnobody"),
        (made.gradescope, made.canvas_sheet, "00128"),
    ],
)
def test_a_roster_adds_those_who_handed_in_nothing(read, build, sheet, absent):
    found = read(build(CLASS), sheet(CLASS))
    assert len({one.roster_id for one in found.values()} - {None}) == len(found) == 6
    assert (found[absent].source, codes(found[absent])) == (None, ["no-submission"])
    assert "Nia" in found[absent].name


def test_namesakes_are_never_guessed(read):
    found = read(made.brightspace(CLASS), made.brightspace_sheet(CLASS))
    assert found["102"].roster_id == "00124"
    assert (found["104"].roster_id, codes(found["104"])) == (None, ["namesakes"])
    assert found["00126"].obstacle.status == found["00127"].obstacle.status == "review"


def test_a_participant_number_is_no_student_id(read):
    found = read(made.moodle(CLASS[:1]), [["id", "name"], ["101", "Bo B"], ["7", "Example, Ada"]])
    assert (found["101"].roster_id, found["101-2"].roster_id) == ("7", "101")


def test_plain_files_against_a_roster(read):
    files = {"00123.txt": RIGHT, "AEXAMPLE.txt": RIGHT, "00124.txt": RIGHT, "zed.txt": RIGHT}
    found = read(files, made.canvas_sheet(CLASS[:3]))
    assert {id: codes(one) for id, one in found.items()} == {
        "00123": ["same-person"],
        "00124": [],
        "00125": ["no-submission"],
        "AEXAMPLE": ["same-person"],
        "zed": ["not-on-roster"],
    }


def test_groups(read):
    rows = [
        ["Participant 9", "Ada E", "B"],
        ["Participant 2", "Bo B", "A"],
        ["Participant 3", "C", "A"],
    ]
    sheet = [["Identifier", "Full name", "Group"], *rows]
    found = read({"A_4_assignsubmission_file/a.txt": RIGHT}, sheet)
    assert (list(found), found["4"].origin.members) == (["4", "9"], ("2", "3"))
    metadata = "submission_7:\n  :submitters:\n  - :sid: '01'\n  - :email: b@example.edu\n"
    found = read(
        {"submission_metadata.yml": metadata, "submission_7/a": RIGHT, "submission_8/a": ""}
    )
    assert found["01"].origin.members == ("01", "b@example.edu")
    assert "no-submitter" in codes(found["8"])


def read_form(tmp_path, rows):
    return read_class(write_sheet(tmp_path / "form.csv", rows, "utf-16", ";"), IDS)


def test_a_form_gives_each_students_latest_response(tmp_path):
    rows = [
        ["Timestamp", "Student ID", "Q1: Find a CNF", "q2 marked", "q2 verdict"],
        ["2025/03/04 1:00:00 PM GMT+1", "007", "new\n== newer", "p", "sat"],
        ["2025/03/03 2:00:00 PM GMT+1", "007", "old", "", ""],
        ["2025/03/03 2:00:00 PM GMT+1", "", "#NAME?", "", ""],
    ]
    ada, nameless = read_form(tmp_path, rows)
    assert ada.answers["q1"][0].lines == ((1, "new"), (2, "== newer"))
    assert ada.answers["q2"][0].lines == ((1, "marked: p"), (2, "verdict: sat"))
    assert ada.submitted_at == datetime(2025, 3, 4, 13, tzinfo=timezone(timedelta(hours=1)))
    assert (nameless.id, nameless.obstacle.status) == ("line-5", "review")


@pytest.mark.parametrize(
    ("other", "time"),
    [("3/14", datetime(2025, 3, 4, 9)), ("14/3", datetime(2025, 4, 3, 9)), ("3/5", None)],
)
def test_a_forms_dates_are_not_guessed(tmp_path, other, time):
    rows = [
        ["Timestamp", "id", "q1"],
        ["3/4/2025 9:00", "a", "p"],
        [f"{other}/2025 9:00", "b", "p"],
    ]
    assert read_form(tmp_path, rows)[0].submitted_at == time


@pytest.mark.parametrize("header", [["id", "Task"], ["Who", "q1"], ["id", "q1: a", "q1: b"]])
def test_a_form_with_unclear_columns_names_them(tmp_path, header):
    with pytest.raises(InputError, match=f"`{header[-1]}`"):
        read_form(tmp_path, [header, ["a", "p"]])
