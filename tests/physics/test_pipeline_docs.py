"""The examples in docs/pipeline.md give what the page says."""

import doctest

import pytest

from support import ROOT


@pytest.mark.filterwarnings("error")
def test_the_examples():
    results = doctest.testfile(str(ROOT / "docs/pipeline.md"), module_relative=False, encoding="utf-8")
    assert results.attempted > 10
    assert results.failed == 0
