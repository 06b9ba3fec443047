"""A student's numbers stay the same in every release, so that saved work can still be marked.

tests/data/variants.json holds the numbers of three sample ids, and a digest of those of 100 more.
A new problem needs an entry there. An existing entry must never change.
"""

import hashlib
import json
import os

from support import ROOT
from support.course import SOURCES, each, run

SALT = "fluid-flow-1"
PINNED = json.loads((ROOT / "tests/data/variants.json").read_text(encoding="utf-8"))


def fingerprint(problem):
    def numbers(student):
        problem._draw(student, SALT)
        return "; ".join(f"{name} {drawn.text}" for name, drawn in problem._drawn.items())

    others = "\n".join(numbers(f"sample{index:03}") for index in range(100))
    shown = {student: numbers(student) for student in ("", "sample", "00123456")}
    return shown | {"digest": hashlib.sha256(others.encode()).hexdigest()[:16]}


@each([path for path in SOURCES if path.stem in PINNED])
def test_students_keep_their_numbers(path):
    homework = run(path)[0].homework
    for name, pinned in PINNED[path.stem].items():
        assert fingerprint(homework._problems[name]) == pinned, name
    if os.environ.get("CI"):  # a lecturer's clone has its own salt, and may have more problems
        assert homework._salt == SALT
        assert homework._problems.keys() == PINNED[path.stem].keys()


def test_no_pinned_assignment_has_gone():
    assert len(PINNED) >= 14
    assert PINNED.keys() <= {path.stem for path in SOURCES}
