"""Commands that release and mark homework."""

from typing import Annotated

import typer

from flowlib._errors import InputError

app = typer.Typer()


@app.command()
def release(
    assignment: Annotated[
        str | None, typer.Argument(help="An assignment in source/; all by default.")
    ] = None,
    salt: Annotated[
        str | None, typer.Option(help="Any new word. It gives every student new numbers.")
    ] = None,
) -> None:
    """Write the students' copy of the homework to release/ and register it in the gradebook."""
    from flowlib.teaching._course import Course
    from flowlib.teaching._grading import release as releasing

    course = Course.open()
    names = course.assignments() if assignment is None else [course.assignment(assignment)]
    if not names:
        raise InputError("There is nothing to release. Put each notebook in source/<assignment>/.")
    if salt is not None:
        releasing.change_salt(course, names, salt)
    for name in names:
        typer.echo(f"Released {name} to {releasing.release(course, name)}")
