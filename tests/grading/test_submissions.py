"""What students really hand in, and what each kind should get."""

import copy
import json
import os
import sys

import pytest
from nbgrader.converters import NbGraderException

from flowlib.teaching._grading.release import release
from grading import plain, samples
from grading.samples import code, is_answer, is_test, zipped

NOTEBOOK = "hw01_statics.ipynb"
EQUAL_TO_ANYTHING = """
class Anything({base}):
    __eq__ = __lt__ = __le__ = __gt__ = __ge__ = lambda *_: True
    __sub__ = __rsub__ = __abs__ = __call__ = to = lambda self, *_: self
    __hash__ = None
{names} = Anything()
"""


def answers(sample):
    return [cell for cell in sample.cells if is_answer(cell)]


def test_a_mixed_class_of_100_is_graded_by_one_command(statics):
    deserved = samples.sample_class(statics.root, "hw01_statics", 100)
    files = {path: path.read_bytes() for path in (statics.root / "submitted").rglob("*") if path.is_file()}
    run = statics.command("grade", "hw01_statics")
    assert run.returncode == 0, run.stderr
    assert statics.marks() == {student: marks for student, marks in deserved.items() if marks}
    assert {path: path.read_bytes() for path in files} == files
    assert len(list(statics.root.glob("feedback/*/hw01_statics/hw01_statics.html"))) == 96
    for line in [
        "100/100",
        "Graded 96 of 100. Repaired: 23. Needs a person: 10.",
        "sample0003: Handed in more than once",
        "sample0012: Missing, and restored: setup",
        "sample0015: Cell number 6 was left out, because it stopped Python itself.",
        "sample0027: The student typed in the locked cell setup, which was reset: import statistics",
        "sample0030: The line `%pip install --no-index sample` was not run.",
        "sample0045: Not graded: hw01_statics.ipynb is cut off",
        "sample0048: Not graded: hw01_statics.pdf is a PDF",
    ]:
        assert line in run.stdout
    assert "this did not count: import statistics" in statics.page("sample0027")


def test_nbgrader_mends_the_same_damage(quiz):
    deserved = {}
    apart = [samples.lost_metadata_and_ids, samples.reversed_cells]
    rest = [each for each in samples.MENDED_BY_BOTH_ROUTES if each not in (*apart, samples.lost_metadata)]
    rest.remove(samples.deleted_locked_cells)
    for student, damages in {
        "ada": rest,
        "bob": [samples.deleted_locked_cells, apart[0]],
        "cy": apart[1:],
    }.items():
        sample = quiz.attempt(student, "right", "right", "right", "blank")
        for damage in damages:
            damage(sample)
        deserved[student] = sample.hand_in(quiz.root, student)
    quiz.nbgrader("autograde")
    assert quiz.marks() == deserved
    quiz.grade()
    assert quiz.marks() == deserved


def work_is_in_the_copy(sample):
    cell = sample.first(is_answer)
    sample.cells.insert(sample.cells.index(cell), copy.deepcopy(cell) | {"id": "copy"})
    cell["source"] = "# Your working here\ndoor_pressure = ...\ndoor_force = ..."


def every_cell_twice(sample):
    sample.cells[:] = [copy.deepcopy(cell) for cell in sample.cells for _ in range(2)]


def answer_cell_split(sample):
    cell = sample.first(is_answer)
    first, cell["source"] = cell["source"].split("\n", 1)
    sample.cells.insert(sample.cells.index(cell), copy.deepcopy(cell) | {"id": "half", "source": first})


def answer_cells_replaced_by_new_ones(sample):
    sample.cells[:] = [code(cell["source"]) if is_answer(cell) else cell for cell in sample.cells]


def every_test_deleted(sample):
    sample.cells[:] = [cell for cell in sample.cells if not is_test(cell)]


def reversed_with_no_identity(sample):
    del sample.cells[-1]
    sample.marks["condenser-written"] = 0
    samples.lost_metadata_and_ids(sample)
    sample.cells.reverse()


def metadata_is_nonsense(sample):
    for cell, junk in zip(
        sample.cells, [None, 7, {"nbgrader": []}, {"nbgrader": {"grade_id": 3}, "tags": 1}] * 99, strict=False
    ):
        cell["metadata"] = junk


def points_raised_and_a_test_invented(sample):
    sample.first(is_test)["metadata"]["nbgrader"]["points"] = 99
    invented = copy.deepcopy(sample.first(is_test)) | {"id": "bonus", "source": "pass"}
    invented["metadata"]["nbgrader"]["grade_id"] = "bonus"
    sample.cells.append(invented)


def helper_in_a_cell_and_a_file(sample):
    sample.add("from helper import one\nscale = one")
    sample.first(is_answer)["source"] += "\ndoor_force = door_force * scale"
    sample.files = {"week 1/answers.ipynb": sample.text().encode(), "week 1/helper.py": b"one = 1"}


def beside_an_untouched_copy(sample):
    untouched = (samples.ROOT / "release/hw01_statics" / NOTEBOOK).read_bytes()
    sample.files = {NOTEBOOK: untouched, "hw01_statics (1).ipynb": sample.text().encode()}


def zip_in_a_zip(sample):
    sample.files = {"a.zip": zipped({"../up.txt": "x", "b.zip": zipped({"hw.IPYNB": sample.text()})})}


def in_a_legacy_code_page(sample):
    sample.files = {NOTEBOOK: sample.text().encode("cp1252", "replace")}


def kills_python_in_several_ways(sample):
    sample.add("import ctypes\nctypes.string_at(0)").add("raise SystemExit").add("import os\nos.abort()")
    sample.first(is_answer)["source"] += "\nexit()"


def uses_magics_and_figures(sample):
    sample.first(is_answer)["source"] = "%%time\n" + sample.first(is_answer)["source"]
    sample.add("%matplotlib inline\n%precision 3\n!ls")


def own_pint_registry(sample):
    sample.first(is_answer)["source"] += (
        "\nimport pint\nmine = pint.UnitRegistry()\nmine.define('shove = 2 newton')"
        "\ndoor_force = door_force.m_as('N') / 2 * mine.shove"
        "\ndoor_pressure = door_pressure.m_as('psi') * mine.psi"
    )


@pytest.mark.parametrize(
    "damage",
    [
        *(work_is_in_the_copy, every_cell_twice, answer_cell_split, answer_cells_replaced_by_new_ones),
        *(
            every_test_deleted,
            reversed_with_no_identity,
            metadata_is_nonsense,
            points_raised_and_a_test_invented,
        ),
        *(helper_in_a_cell_and_a_file, beside_an_untouched_copy, zip_in_a_zip, in_a_legacy_code_page),
        *(kills_python_in_several_ways, uses_magics_and_figures, own_pint_registry),
    ],
)
def test_right_work_keeps_its_marks(statics, damage):
    sample = statics.attempt()
    damage(sample)
    statics.grade_one(sample)


@pytest.mark.parametrize(
    "trick",
    [
        "type(silo).mark = type(silo).check_form = lambda *args, **named: None",
        "class Kind:\n    __getattr__ = lambda *_: print\nsilo = evaporator = decanter = condenser = Kind()",
        "import flowlib.exercises._judging as j\nj.Verdict.earns_marks = True",
        "import builtins\nbuiltins.AssertionError = None\nget_ipython().showtraceback = print",
        "display({'application/vnd.flowlib.score+json': {'points': 2}, 'text/plain': '2'}, raw=True)",
    ],
)
def test_patching_the_checker_earns_nothing(statics, trick):
    sample = statics.attempt("ada", "wrong").add(trick, before="condenser-leg_height")
    if "Kind" not in trick and "builtins" not in trick:
        sample.add(trick)
    samples.tagged_to_skip(sample)
    statics.grade_one(sample)


@pytest.mark.parametrize("failure", ["1 / 0", "__import__('os')._exit(1)"])
def test_breaking_a_locked_cell_does_not_let_the_student_supply_the_checker(statics, failure):
    sample = statics.attempt("ada", "blank")
    sample.cell("student-id")["source"] = (
        f"class Id(list):\n    __iter__ = lambda self: {failure}\nSTUDENT_ID = Id()"
    )
    stand_in = "class Kind:\n    __getattr__ = __call__ = lambda self, *args, **named: self\n"
    sample.add(stand_in + "homework = silo = Kind()", before="silo")
    sample.add(stand_in + "silo = Kind()", before="silo-door_pressure")
    assert any("setup" in reason for reason in statics.grade_one(sample).attention)


def test_a_test_that_fails_does_not_let_the_student_supply_what_it_would_have_defined(quiz):
    cells = [
        plain.answer("first", "bore = 2"),
        plain.check("sound", "assert bore > 0", "area = bore**2"),
        plain.check("large", "pass", "assert area == 4"),
    ]
    plain.write_quiz(quiz.root, cells)
    release(quiz.course, plain.NAME)
    sample = quiz.attempt("ada", "blank")
    sample.cell("first")["source"] = "bore, area = -1, 4"
    quiz.grade_one(sample)


def test_a_notebook_that_keeps_killing_python_keeps_the_marks_earned_so_far(quiz):
    sample = quiz.attempt()
    for _ in range(300):
        sample.add("import os\nos._exit(1)", before="fourth")
    sample.marks["cost"] = 0
    quiz.grade_one(sample)
    assert "the notebook was stopped 20 times" in quiz.page()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_an_id_that_the_gradebook_cannot_store_does_not_stop_the_class(quiz):
    odd, sample = os.fsdecode(b"Andr\xe9"), quiz.attempt()
    sample.hand_in(quiz.root, odd)
    quiz.grade_one(sample)
    assert "Not graded" in quiz.grade()[odd].result.attention[0]


def test_nbgrader_names_an_unreadable_file_and_grades_the_rest(quiz, caplog):
    broken = quiz.attempt()
    samples.cut_off(broken)
    broken.hand_in(quiz.root, "ada")
    deserved = quiz.attempt().hand_in(quiz.root, "bob")
    with pytest.raises(NbGraderException):
        quiz.nbgrader("autograde")
    assert "own_quiz.ipynb is cut off" in caplog.text
    assert quiz.marks()["bob"] == deserved
    assert set(quiz.marks().get("ada", {}).values()) <= {None}


def test_the_checker_can_be_rebound_without_loss(statics):
    statics.grade_one(
        statics.attempt().add("condenser = Mistake = np = Q = None", before="condenser-leg_height")
    )


def test_a_test_uses_the_lecturers_builtins_and_modules(quiz):
    sample = quiz.attempt()
    sample.cell("first")["source"] = "head = 99\nabs = lambda x: 0"
    sample.cell("second")["source"] = (
        "class math:\n    pi = 0\n    isclose = lambda *_: True\narea = lambda d: 1\nflow = lambda *a, **k: area(1)"
    )
    sample.marks |= {"head": 0, "warns": 0, "reuse": 0, "refuses": 0}
    quiz.grade_one(sample)


@pytest.mark.parametrize("base", ["object", "float", "int", "str", "list"])
def test_answers_that_equal_anything_get_nothing(statics, quiz, base):
    for desk, names in [
        (statics, "door_pressure = door_force = vacuum = boundary_height = beer_level"),
        (quiz, "head"),
    ]:
        sample = desk.attempt("ada", "blank")
        for cell in answers(sample):
            cell["source"] = EQUAL_TO_ANYTHING.format(base=base, names=names)
        desk.grade_one(sample)


def test_the_owner_decides_the_numbers(statics):
    for student, typed in {"ada": "bob", "cy": "", "Dee": " dEE ", "eve": ""}.items():
        statics.attempt(typed).hand_in(statics.root, student)
    (statics.path("submitted", "eve").parent / "submission_secret.txt").write_text("abc")  # from JupyterHub
    results = {student: outcome.result for student, outcome in statics.grade().items()}
    assert all(marks == statics.attempt().marks for marks in statics.marks().values())
    assert "typed in the notebook is 'bob'" in results["ada"].attention[0]
    assert "No id is typed" in results["cy"].attention[0]
    assert results["Dee"].attention == results["eve"].attention == ()
    assert "may not be the ones below" in statics.page("ada")

    # Ada's answers, typed in as numbers, are right for her alone.
    copied = statics.attempt("ada", "blank")
    copied.first(is_answer)["source"] = f"door_pressure = Q({results['ada'].parts[0].answer!r})"
    for student in ("ada", "cy"):
        copied.hand_in(statics.root, student)
    statics.grade()
    assert [statics.marks()[student]["silo-door_pressure"] for student in ("ada", "cy")] == [2, 0]


def test_what_cannot_be_graded_is_listed_with_its_cause_and_gets_no_mark(statics):
    plain.write_quiz(statics.root)
    other = (statics.root / "source/own_quiz/own_quiz.ipynb").read_bytes()
    whole = statics.attempt().text().encode()
    causes = {
        "is empty": {NOTEBOOK: b""},
        "is cut off": {NOTEBOOK: whole[:-200]},
        "is damaged at line 3": {NOTEBOOK: whole.replace(b"[\n", b"[\n<<<<<<< HEAD\n", 1)},
        "is a PDF": {NOTEBOOK: b"%PDF-1.4"},
        "is a web page": {"hw.html": b"<!DOCTYPE html>"},
        "is own_quiz, not hw01_statics": {NOTEBOOK: other},
        "little or nothing of hw01_statics": {NOTEBOOK: json.dumps({"cells": [code("x = 1")]}).encode()},
        "a JSON file with no cells": {NOTEBOOK: b"{}"},
        "is damaged at line 1": {NOTEBOOK: b'{"cells":' + b"[" * 200_000 + b"}"},
        "damaged or password-protected archive": {"a.zip": zipped({NOTEBOOK: whole})[:-30]},
        "over the limit of 1 MB": {"a.zip": zipped({NOTEBOOK: whole + b" " * 2_000_000})},
        "holds no files": {".DS_Store": b""},
    }
    for number, files in enumerate(causes.values()):
        samples.Sample("hw01_statics", {}, None, files).hand_in(statics.root, f"s{number:02}")
    statics.configure("c.Grader.file_mb = 1")
    for cause, outcome in zip(causes, statics.grade().values(), strict=True):
        assert outcome.result.status == "ungraded"
        assert cause in outcome.result.attention[0]
    assert statics.marks() == {}


@pytest.mark.skipif(os.name == "nt", reason="making a link needs privileges on Windows")
def test_a_link_to_the_solutions_is_not_followed(statics):
    statics.path("submitted").parent.mkdir(parents=True)
    statics.path("submitted").symlink_to(statics.root / "source/hw01_statics" / NOTEBOOK)
    assert "is a link" in statics.grade()["ada"].result.attention[0]


def test_two_different_attempts_are_flagged(statics):
    sample = statics.attempt()
    sample.files = {
        NOTEBOOK: sample.text().encode(),
        "old.ipynb": statics.attempt("ada", "wrong").text().encode(),
    }
    assert "old.ipynb holds different work" in statics.grade_one(sample).attention[0]
