"""flowlib publish"""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def publish(
    lessons: Annotated[
        list[str] | None,
        typer.Argument(metavar="[LESSON]...", help="Lessons by number or name.", show_default="all"),
    ] = None,
    output: Annotated[Path, typer.Option("--output", "-o", help="The site's folder.")] = Path("site"),
    title: Annotated[
        str, typer.Option(help="The site's name.")
    ] = "Fluid flow for food and chemical engineers",
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Lessons to run at once.", show_default="one a core")
    ] = None,
) -> None:
    """Run the lessons and build a static site, with a slide deck for each, that needs no network."""
    from flowlib.teaching._publishing import publish_course

    notes = publish_course(Path.cwd(), lessons or [], output, title=title, jobs=jobs)
    for note in notes:
        print(f"Note: {note}")
    print(f"Open {output / 'index.html'}, or copy the whole of {output} to a web server.")
