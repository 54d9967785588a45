import sys

import pytest

from grader.cli import main


@pytest.fixture
def grader(monkeypatch, capsys, tmp_path):
    """Runs the command line in `tmp_path`, and gives all that it printed."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        monkeypatch.setattr(sys, "argv", ["grader", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        printed = "".join(capsys.readouterr())
        assert stop.value.code == status, printed
        return printed

    return run
