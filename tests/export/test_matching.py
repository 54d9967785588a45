"""Nobody gets another's grade."""

from dataclasses import replace
from pathlib import Path

import pytest

from tests import lms_downloads as made
from tests.export.course import (
    ADA,
    BO,
    CLASS,
    JOSE,
    NIA,
    OTHER_SAM,
    RIGHT,
    SAM,
    WRONG,
    export,
    grade,
)

SHEETS = {
    "canvas": (made.canvas_sheet, 3, 5),
    "moodle": (made.moodle_sheet, 2, 4),
    "blackboard": (made.blackboard_sheet, 2, 4),
    "brightspace": (made.brightspace_sheet, 1, 2),
}


def grades(grader, lms, *options, students=CLASS):
    """By username."""
    sheet, key, value = SHEETS[lms]
    cells = export(grader, lms, sheet(students), *options).cells(key, value)
    return {id.strip("#").split("@")[0]: grade for id, grade in cells.items() if id and grade}


def typing(student, id, text=RIGHT):
    return replace(student, attempts=(made.Attempt({"hw1.yaml": f"student: {id}\n{text}"}),))


@pytest.mark.parametrize("lms", SHEETS)
def test_plain_files_go_by_number_login_or_email(grader, lms):
    files = {"aexample.yaml": RIGHT, "ssample2@example.edu.yaml": WRONG, "zed.yaml": RIGHT}
    grade(grader, files | {"hw.yaml": f"student: 125\nname: Bo Beispiel\n{RIGHT}"})
    assert grades(grader, lms) == {"aexample": "10", "ssample2": "4", "bbeispiel": "10"}


def test_the_roster_of_grade_links_numbers_to_a_sheet_without_them(grader):
    roster = [["id", "name"], *([s.sid, s.name] for s in CLASS)]
    files = {"00123.yaml": RIGHT, "00126.yaml": RIGHT}
    grade(grader, files, "--roster", made.write_sheet(Path("roster.csv"), roster))
    assert grades(grader, "moodle") == {"aexample": "10"}


@pytest.mark.parametrize("lms", ["canvas", "moodle"])
@pytest.mark.parametrize("with_roster", [False, True])
def test_a_student_number_is_not_taken_for_the_lms_own(grader, lms, with_roster):
    students = [ADA, replace(JOSE, sid="101", username="101"), BO]
    roster = made.write_sheet(Path("roster.csv"), SHEETS[lms][0](students))
    grade(grader, {"101.yaml": WRONG, "103.yaml": RIGHT}, *("--roster", roster) * with_roster)
    assert grades(grader, lms, students=students) == {"101": "4"}


@pytest.mark.parametrize("source", ["canvas", "moodle", "brightspace"])
@pytest.mark.parametrize("lms", SHEETS)
def test_the_lms_own_number_is_not_taken_for_a_student_number(grader, source, lms):
    grade(grader, getattr(made, source)([ADA]))
    students = [ADA, replace(NIA, sid="101", username="101")]
    assert grades(grader, lms, students=students) == {"aexample": "10"}


@pytest.mark.parametrize("lms", SHEETS)
def test_a_typed_id_does_not_overrule_the_lms(grader, lms):
    stranger = made.Student("Zed", "Stranger", 300, "00300", "zed")
    roster = made.write_sheet(Path("roster.csv"), SHEETS[lms][0](CLASS))
    download = getattr(made, lms)([typing(ADA, BO.sid, WRONG), typing(stranger, NIA.sid)])
    grade(grader, download, "--roster", roster)
    assert grades(grader, lms) == {"aexample": "4"}


@pytest.mark.parametrize("with_roster", [False, True])
def test_a_typed_id_against_the_file_name_or_the_name_is_ambiguous(grader, with_roster):
    files = {
        "00123.yaml": f"student: 00124\n{WRONG}",
        "00124.yaml": f"student: 00124\n{RIGHT}",
        "mine.yaml": f"student: 00128\nname: Bo Beispiel\n{WRONG}",
    }
    roster = made.write_sheet(Path("roster.csv"), made.canvas_sheet(CLASS))
    grade(grader, files, *("--roster", roster) * with_roster)
    found = grades(grader, "canvas", "--zero-missing", students=[ADA, JOSE, BO, NIA])
    assert found == {"j_ejemplo": "10"}


def test_two_submissions_of_one_person_are_ambiguous(grader):
    grade(grader, {"00123.yaml": RIGHT, "aexample.yaml": WRONG, "00124.yaml": RIGHT})
    up = export(grader, "canvas", made.canvas_sheet(CLASS))
    assert up.cells(3, 5) == {"": "10.00", "j_ejemplo": "10"}
    assert "Ambiguous, left untouched (2)" in up.report
    assert grades(grader, "canvas", "--match", "aexample=")["aexample"] == "10"


def test_no_zeros_while_a_submission_could_be_anyones(grader):
    grade(grader, {"00123.yaml": RIGHT, "scan.yaml": WRONG})
    assert grades(grader, "canvas", "--zero-missing") == {"aexample": "10"}
    found = grades(grader, "canvas", "--zero-missing", "--match", "scan=00124")
    assert (found["j_ejemplo"], found["nnobody"]) == ("4", "0")


def test_namesakes_are_told_apart_only_if_each_typed_an_id_of_their_own(grader):
    grade(grader, made.brightspace([typing(SAM, SAM.sid), typing(OTHER_SAM, "00127", WRONG)]))
    assert grades(grader, "brightspace") == {"ssample": "10", "ssample2": "4"}
    grade(grader, made.brightspace([typing(SAM, OTHER_SAM.sid)]))
    assert grades(grader, "brightspace") == {}


def test_a_garbled_accent_is_matched(grader):
    grade(grader, made.brightspace([replace(JOSE, first="JosÃ©")]))
    assert grades(grader, "brightspace") == {"j_ejemplo": "9"}


def test_another_assignments_worksheet_gets_no_grades(grader):
    grade(grader, made.moodle([ADA, JOSE]))
    students = [replace(ADA, number=102), replace(JOSE, number=301)]
    assert grades(grader, "moodle", students=students) == {}


def test_anonymous_moodle_work_goes_by_its_number(grader):
    grade(grader, {"Participant_102_assignsubmission_file/hw1.yaml": WRONG})
    assert grades(grader, "moodle") == {"j_ejemplo": "4"}


def test_every_member_of_a_moodle_group_gets_its_grade(grader):
    grade(grader, {"Team A_103_assignsubmission_file/hw1.yaml": WRONG})
    groups = ["Group", "Team A", "Team A", "Team B"]
    rows = zip(made.moodle_sheet(CLASS[:3]), groups, strict=True)
    up = export(grader, "moodle", [[*row[:3], group, *row[3:]] for row, group in rows])
    assert [row[5] for row in up.rows[1:]] == ["4", "4", ""]
    assert list(up.files) == ["Team A_103_assignsubmission_file_feedback.html"]


def test_a_canvas_group_stops_zeros_for_its_unknown_members(grader):
    grade(grader, {"teama_101_9001_hw1.yaml": RIGHT})
    assert grades(grader, "canvas", "--zero-missing") == {"aexample": "10"}
    both = grades(grader, "canvas", "--match", "101=aexample,j_ejemplo")
    assert both == {"aexample": "10", "j_ejemplo": "10"}


def test_every_submitter_on_gradescope_gets_the_grade(grader):
    download = made.gradescope([ADA, OTHER_SAM])
    metadata = "assignment_5_export/submission_metadata.yml"
    partner = "  :submitters:\n  - {':name': Nia Nobody, ':sid': '00128'}\n"
    download[metadata] = download[metadata].replace("  :submitters:\n", partner, 1)
    grade(grader, download)
    assert grades(grader, "canvas") == {"aexample": "10", "nnobody": "10", "ssample2": "4"}


@pytest.mark.parametrize("lms", SHEETS)
def test_form_responses(grader, lms):
    rows = [
        ["Email Address", "Student ID", "q1", "q2"],
        [JOSE.email, JOSE.sid, "~p | q", ""],
        [OTHER_SAM.email, "", "~p | q", "~p | ~q"],
    ]
    grade(grader, made.write_sheet(Path("form.csv"), rows))
    assert grades(grader, lms) == {"j_ejemplo": "4", "ssample2": "10"}


def test_a_form_response_cannot_claim_a_classmate(grader):
    rows = [
        ["Email Address", "Student ID", "q1", "q2"],
        [BO.email, ADA.sid, "p", "p"],
        [ADA.email, ADA.sid, "~p | q", "~p | ~q"],
    ]
    grade(grader, made.write_sheet(Path("form.csv"), rows))
    assert grades(grader, "canvas") == {"aexample": "10"}
