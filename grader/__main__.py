"""`python -m grader`, for when the `grader` command is not on PATH."""

from grader.cli import main

if __name__ == "__main__":
    main()
