"""Links between lessons, homework and docs lead somewhere."""

import re
from urllib.parse import unquote

from support import ROOT
from support.course import LESSONS, SOURCES, cells, each


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n".join(cell.source for cell in cells(path) if cell.cell_type == "markdown")


def anchors(path):
    """JupyterLab's anchors for a notebook, and GitHub's for a Markdown page."""
    headings = [text.replace(" ", "-") for text in re.findall(r"^#+ (.+)$", prose(path), re.MULTILINE)]
    return headings if path.suffix == ".ipynb" else [re.sub(r"[^\w-]", "", text.lower()) for text in headings]


@each([*LESSONS, *SOURCES, *sorted((ROOT / "docs").glob("*.md")), *ROOT.glob("README.md")])
def test_links_resolve(path):
    text = re.sub(r"```.*?```|`.*?`|\$\$.*?\$\$|\$.*?\$", "", prose(path), flags=re.DOTALL)
    broken = []
    for link in re.findall(r"\]\((?!https?:|mailto:)([^)\s]+)\)", text):
        name, _, anchor = unquote(link).partition("#")
        target = path.parent / name if name else path
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


@each(SOURCES)
def test_feedback_points_to_real_lesson_sections(path):
    code = "".join(cell.source for cell in cells(path))
    for name, anchor in re.findall(r'see="(\w+)#([^"]+)"', code):
        assert anchor in anchors(ROOT / "notebooks" / f"{name}.ipynb")
