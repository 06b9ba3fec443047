"""One notebook's way from what was handed in to a marked notebook and its record."""

from nbformat import NotebookNode

from flowlib.teaching._grading.execute import Plan
from flowlib.teaching._grading.finding import Found
from flowlib.teaching._grading.repair import repair
from flowlib.teaching._grading.settle import settle
from flowlib.teaching._results import Result
from flowlib.teaching._sandbox.launch import Launcher


def grade_notebook(
    launcher: Launcher, plan: Plan, found: Found, owner: str, *, id_is_known: bool = False
) -> tuple[Result, NotebookNode]:
    """Repair, run and mark `found` with the numbers of `owner`. Nothing is written."""
    template = plan.template
    notebook = repair(found.notebook, template, owner, id_is_known=id_is_known)
    plan.execute(launcher, notebook, owner, found.files)
    parts, log = tuple(settle(notebook, template)), notebook.metadata.flowlib
    attention = (*found.attention, *log.attention)
    return Result(
        owner, template.assignment, template.name, "graded", parts, tuple(log.repairs), attention
    ), notebook
