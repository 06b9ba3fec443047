import shutil

import pytest

from flowlib.teaching._course import Course
from flowlib.teaching._grading.release import release
from flowlib.teaching._lms.roster import import_roster
from lms.sample_class import CANVAS, CONFIG, HW, homework, saved


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    saved(folder, CONFIG, "nbgrader_config.py")
    (folder / "source" / HW).mkdir(parents=True)
    saved(folder / "source" / HW, homework(), f"{HW}.ipynb")
    release(Course.open(folder), HW)
    return folder


@pytest.fixture
def empty_course(released, tmp_path):
    """A course with one released homework and no students."""
    return Course.open(shutil.copytree(released, tmp_path / "course"))


@pytest.fixture
def course(empty_course, tmp_path):
    """The same with students 001 to 004, of whom the last two share a name."""
    import_roster(empty_course, saved(tmp_path, CANVAS, "canvas.csv"))
    return empty_course
