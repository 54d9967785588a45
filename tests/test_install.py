"""The command works away from the checkout, with its grammar, templates and starter course."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.classes import ROOT, students

pytestmark = pytest.mark.slow


def run(*command, cwd):
    subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.DEVNULL)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed(tmp_path, source):
    copy = tmp_path / "copy"
    shutil.copytree(ROOT / "grader", copy / "grader", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    scripts = tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin")
    if source == "wheel":
        run(scripts / "pip", "wheel", "--no-deps", copy, cwd=tmp_path)
        (package,) = tmp_path.glob("*.whl")
    else:
        author = ("-c", "user.name=Ada Example", "-c", "user.email=ada@example.org")
        for arguments in (("init",), ("add", "."), (*author, "commit", "-m", "Copy")):
            run("git", *arguments, cwd=copy)
        package = f"git+{copy.as_uri()}"
    run(scripts / "pip", "install", package, cwd=tmp_path)
    shutil.rmtree(copy / "grader")
    run(scripts / "grader", "init", "course", cwd=tmp_path)
    for arguments in (("handout", "assignments/hw1.yaml", "--out", "handout"), ("grade",)):
        run(scripts / "grader", *arguments, cwd=tmp_path / "course")
    assert students(tmp_path / "course/results/hw1")["001"]["score"] == 7
