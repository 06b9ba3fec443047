import contextlib
import io
import logging
import subprocess
import sys
import warnings

import pytest
from nbgrader.converters import Autograde, GenerateAssignment, GenerateFeedback
from nbgrader.validator import Validator

from flowlib.teaching._course import Course
from flowlib.teaching._grading import batch
from flowlib.teaching._grading.release import release
from flowlib.teaching._sandbox.launch import Launcher
from flowlib.teaching._sandbox.limits import Limits
from grading import plain, samples


@pytest.fixture(scope="session")
def launcher():
    """One warm process for all the tests, since loading it costs more than most of them."""
    with Launcher(Limits()) as opened:
        yield opened


class Desk:
    """A course folder with one assignment, and both ways of grading it."""

    def __init__(self, root, assignment, launcher):
        self.root, self.assignment, self.launcher = root, assignment, launcher

    @property
    def course(self):
        return Course.open(self.root)

    def configure(self, *settings):
        samples.make_course(self.root, settings="\n".join(settings))

    def attempt(self, student="ada", *pattern):
        release = self.root if self.assignment == plain.NAME else samples.ROOT
        return samples.attempt(self.root, self.assignment, student, pattern or ("right",), release)

    def grade(self, **options):
        """`flowlib grade`, in this process. Returns the outcomes by student."""
        self.launcher.limits = Limits.from_config(self.course.config)
        outcomes = batch.grade(self.course, self.assignment, self.launcher, jobs=2, **options)
        return {outcome.result.student: outcome for outcome in outcomes}

    def grade_one(self, sample, student="ada"):
        """Grade one sample, check that it got the marks it deserves, and return its record."""
        sample.hand_in(self.root, student)
        result = self.grade()[student].result
        assert self.marks().get(student) == sample.marks
        return result

    def nbgrader(self, command):
        """An nbgrader command, in this process."""
        course = self.course
        course.coursedir.assignment_id = self.assignment
        kind = {
            "generate_assignment": GenerateAssignment,
            "autograde": Autograde,
            "generate_feedback": GenerateFeedback,
        }
        log = logging.getLogger("nbgrader")
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Object of type .* not in session", module="nbgrader")
            kind[command](coursedir=course.coursedir, config=course.config, log=log, force=True).start()

    def validate(self, student):
        """What `nbgrader validate` prints."""
        validator = Validator(config=self.course.config)
        validator.stream = io.StringIO()
        validator.validate_and_print(str(self.path("submitted", student)))
        return validator.stream.getvalue()

    def command(self, *arguments):
        command = [sys.executable, "-m", "flowlib", *map(str, arguments)]
        return subprocess.run(command, cwd=self.root, capture_output=True, encoding="utf-8", errors="replace")

    def marks(self):
        return samples.gradebook_marks(self.root, self.assignment)

    def path(self, step, student="ada"):
        name = f"{self.assignment}.{'html' if step == 'feedback' else 'ipynb'}"
        return self.root / step / student / self.assignment / name

    def page(self, student="ada"):
        return self.path("feedback", student).read_text(encoding="utf-8")

    def output_of(self, source, student="ada"):
        """What the cell with this source printed or raised when it was graded."""
        cell = next(
            c for c in samples.load(self.path("autograded", student))["cells"] if c["source"] == source
        )
        return "".join(
            "".join(o.get("text", "")) or f"{o.get('ename')}: {o.get('evalue')}" for o in cell["outputs"]
        )

    @contextlib.contextmanager
    def entry(self, kind, cell, student="ada"):
        """A grade or comment to change, as a marker would in formgrader."""
        with self.course.gradebook() as book:
            yield getattr(book, f"find_{kind}")(cell, self.assignment, self.assignment, student)
            book.db.commit()


@pytest.fixture
def desk(tmp_path, launcher):
    """Opens a new course folder for one of the course's assignments."""
    return lambda name, folder="course": Desk(samples.make_course(tmp_path / folder, name), name, launcher)


@pytest.fixture
def statics(desk):
    return desk("hw01_statics")


@pytest.fixture
def quiz(tmp_path, launcher):
    """A course with a lecturer's own notebook, released."""
    opened = Desk(samples.make_course(tmp_path / "own course"), plain.NAME, launcher)
    plain.write_quiz(opened.root)
    release(opened.course, plain.NAME)
    return opened
