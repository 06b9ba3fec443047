"""Where each student stands on one assignment: a final mark, or the reason why there is none yet."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum

from nbgrader.api import Assignment, Grade, Gradebook, SubmittedAssignment, SubmittedNotebook
from sqlalchemy.orm import joinedload

from flowlib.teaching._course import Course
from flowlib.teaching._lms import deadlines
from flowlib.teaching._lms.people import Person, Roster
from flowlib.teaching._results import Result, read_results


class Status(StrEnum):
    FINAL = "marked"
    MISSING = "no submission"
    NOT_GRADED = "not graded yet"
    UNGRADABLE = "could not be graded"
    UNMARKED = "written answer not marked"
    TIME_UNKNOWN = "time of submission unknown"


@dataclass(frozen=True)
class Standing:
    person: Person
    holds: tuple[Status, ...]  # Why the mark is not final; empty when it is.
    scores: dict[tuple[str, str], float | None]  # By notebook and cell; None awaits a marker.
    results: tuple[Result, ...] = ()
    penalty: float = 0
    received: datetime | None = None
    hours_late: float = 0

    @property
    def earned(self) -> float:
        return sum(score or 0 for score in self.scores.values())

    @property
    def attention(self) -> list[str]:
        return [reason for result in self.results for reason in result.attention]


def standings(course: Course, gradebook: Gradebook, assignment: Assignment) -> list[Standing]:
    """One for each student on the roster or with a submission, in order of id."""
    deadlines.settle_penalties(course, gradebook, assignment)
    name, people = assignment.name, Roster.of(course, gradebook).people
    submitted, graded = (set(course.students(step, name)) for step in ("submitted", "autograded"))
    submissions = {submission.student_id: submission for submission in assignment.submissions}
    untimed, grades = deadlines.unknown_lateness(course, assignment), _grades(gradebook, assignment)
    results = defaultdict(list)
    for result in read_results(course, name):
        results[result.student].append(result)

    rows = []
    for student in sorted(people.keys() | submitted):
        received, submission = deadlines.received(course, name, student), submissions.get(student)
        row = Standing(people.get(student, Person(student)), (), {}, tuple(results[student]), 0, received)
        scores = {key: _score(grade) for key, grade in grades[student].items()}
        by_hand = {grade.manual_score is not None for grade in grades[student].values()}
        if student not in submitted | graded and True not in by_hand:
            row = replace(row, holds=(Status.MISSING,))
        elif any(result.status == "ungraded" for result in row.results) and by_hand != {True}:
            row = replace(row, holds=(Status.UNGRADABLE,))
        elif (
            submission is None
            or (student in submitted and student not in graded)
            or all(score is None for score in scores.values())
            or received not in (None, submission.timestamp)  # A later attempt came through the exchange.
        ):
            row = replace(row, holds=(Status.NOT_GRADED,), results=())
        else:
            holds = {Status.UNMARKED: None in scores.values(), Status.TIME_UNKNOWN: student in untimed}
            row = replace(
                row,
                holds=tuple(status for status, applies in holds.items() if applies),
                scores=scores,
                penalty=sum(notebook.late_submission_penalty or 0 for notebook in submission.notebooks),
                hours_late=submission.total_seconds_late / 3600,
            )
        rows.append(row)
    return rows


def _grades(gradebook: Gradebook, assignment: Assignment) -> dict[str, dict[tuple[str, str], Grade]]:
    """Every grade in one query, since nbgrader would otherwise make one for each cell of each student."""
    query = (
        gradebook.db.query(SubmittedAssignment.student_id, SubmittedNotebook.notebook_id, Grade)
        .select_from(Grade)
        .join(Grade.notebook)
        .join(SubmittedNotebook.assignment)
        .filter(SubmittedAssignment.assignment_id == assignment.id)
        .options(joinedload(Grade.cell))
    )
    notebooks = {notebook.id: notebook.name for notebook in assignment.notebooks}
    grades: dict[str, dict[tuple[str, str], Grade]] = defaultdict(dict)
    for student, notebook_id, grade in query:
        grades[student][notebooks[notebook_id], grade.cell.name] = grade
    return grades


def _score(grade: Grade) -> float | None:
    return None if grade.manual_score is None and grade.auto_score is None else grade.score
