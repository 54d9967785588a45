"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

AssignmentFile = Annotated[Path, typer.Argument(metavar="ASSIGNMENT", help="The spec, in YAML.")]
ConfigFile = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Default: config.yaml beside the spec, or one folder up.",
    ),
]
Student = Annotated[
    str | None, typer.Option(metavar="ID", help="Whose version of the varied questions to use.")
]
RosterFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="The class list, or the LMS's gradebook sheet.")
]
