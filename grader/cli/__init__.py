"""The `grader` command. Each command imports what it needs, so that `--help` stays quick."""

import atexit
import gc
import os
import sys

from grader.errors import InputError

LOST_POINTS, BAD_INPUT, FAILED = 1, 2, 3


def main() -> None:
    # Grading makes many small objects and few cycles, so frequent collection only costs time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    from grader.cli.app import app

    try:
        app(prog_name="grader")
    except InputError as error:
        complain(error)
        sys.exit(BAD_INPUT)
    except OSError as error:
        complain(f"{error.filename or 'A file'} could not be read or written: {error.strerror}.")
        is_bad_path = isinstance(
            error,
            FileNotFoundError
            | FileExistsError
            | NotADirectoryError
            | IsADirectoryError
            | PermissionError,
        )
        sys.exit(BAD_INPUT if is_bad_path else FAILED)
    except Exception as error:
        if os.environ.get("GRADER_DEBUG"):
            raise
        complain(f"The grader failed ({error!r}). Set GRADER_DEBUG=1 to see where, and report it.")
        sys.exit(FAILED)


def complain(error: InputError | str) -> None:
    from grader.reports.console import Terminal

    terminal = Terminal(stderr=True)
    for fault in error.faults if isinstance(error, InputError) else [error]:
        terminal.say(terminal.text("Error: ", "bold red"), str(fault))
