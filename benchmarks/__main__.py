"""Measures whole processes side by side. Usage: python -m benchmarks [NAME ...]"""

import compileall
import json
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import psutil

from benchmarks.workloads import ROOT, cnf_class, mixed_class

GRADER = [sys.executable, "-m", "grader"]
GRADE = [*GRADER, "grade", "spec.yaml", "class", "--out", "out", "--jobs", "2"]
#: What the product uses of each dependency. `import rich` or `import pydantic` alone loads little.
IMPORTS = (
    "import filelock, jinja2, lark, pysat.solvers, rich.console, typer, yaml\n"
    "from pydantic import BaseModel"
)
HEAVY = ("jinja2", "lark", "pydantic", "pysat", "rich", "yaml")


def seconds(command: list[str], folder: Path) -> float:
    shutil.rmtree(folder / "out", ignore_errors=True)
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL)
    if done.returncode > 1:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start


def medians(runs: int, *jobs: tuple[list[str], Path]) -> list[float]:
    """The jobs take turns, so that a busy moment hits them alike."""
    rounds = [[seconds(*job) for job in jobs] for _ in range(runs)]
    return [median(times) for times in zip(*rounds, strict=True)]


def peak_megabytes(command: list[str], folder: Path) -> float:
    """Of the process and its workers together, with shared pages counted once."""
    process, peak = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL), 0
    while process.poll() is None:
        with suppress(psutil.Error):
            sizes = (each.memory_full_info() for each in (process, *process.children(True)))
            peak = max(peak, sum(getattr(size, "pss", size.rss) for size in sizes))
        time.sleep(0.05)
    return peak / 1e6


def baseline(folder: Path) -> None:
    cnf_class(folder, 1000)
    (ours,) = medians(5, (GRADE, folder))
    students = json.loads((folder / "out/results.json").read_text("utf-8"))["students"]
    verdicts = {s["id"]: [q["status"] == "correct" for q in s["questions"]] for s in students}
    print(f"1,000 x 10 CNF: {ours:.2f} s")
    for method in ("clauses", "xor"):
        script = [sys.executable, str(ROOT / "benchmarks/baseline.py"), method]
        theirs = seconds([*script, "spec.yaml", "class", "out"], folder)
        if json.loads((folder / "out/verdicts.json").read_text("utf-8")) != verdicts:
            sys.exit("The verdicts differ from the baseline's.")
        print(f"  by {method}: {theirs:.1f} s, {theirs / ours:.1f} times as long, same verdicts")


def scale(folder: Path) -> None:
    cnf_class(folder / "small", 1000)
    cnf_class(folder / "large", 10_000)
    small, large = medians(3, (GRADE, folder / "small"), (GRADE, folder / "large"))
    memory = peak_megabytes(GRADE, folder / "large")
    print(f"10,000 x 10 CNF: {large:.1f} s, {large / small:.1f} times as long as 1,000")
    print(f"  {memory:.0f} MB at most, on a regrade")


def mixed(folder: Path) -> None:
    mixed_class(folder, 1000)
    print(f"1,000 students, every kind: {medians(3, (GRADE, folder))[0]:.1f} s")


def startup(folder: Path) -> None:
    cnf_class(folder, 1)
    check = [*GRADER, "check", "spec.yaml", "class/s00000.yaml"]
    ours, bare = medians(21, (check, folder), ([sys.executable, "-c", IMPORTS], folder))
    print(f"check: {ours:.3f} s, bare import {bare:.3f} s, {ours / bare:.2f} times as long")
    command = [sys.executable, "-X", "importtime", *GRADER[1:], "--help"]
    imported = subprocess.run(command, capture_output=True, text=True).stderr.split()
    print(f"  --help imports of the heavy ones: {[m for m in HEAVY if m in imported] or 'none'}")


def solvers(folder: Path) -> None:
    for form, ratio in (("horn", 4), ("two_sat", 1)):
        jobs = []
        for clauses in (100_000, 1_000_000):
            size = ["--atoms", str(clauses // ratio), "--clauses", str(clauses), "--seed", "1"]
            with (folder / f"{clauses}.cnf").open("wb") as file:
                subprocess.run([*GRADER, "generate", form, *size], stdout=file, check=True)
            jobs.append(([*GRADER, "solve", f"{clauses}.cnf", "--method", form], folder))
        small, large = medians(3, *jobs)
        print(f"{form}: {small:.2f} s for 100,000 clauses, {large:.2f} s for a million,", end=" ")
        print(f"{large / small:.1f} times as long")


BENCHMARKS: list[Callable[[Path], None]] = [baseline, scale, mixed, startup, solvers]

if __name__ == "__main__":
    compileall.compile_dir(ROOT / "grader", quiet=1)  # As installing a wheel does.
    for benchmark in BENCHMARKS:
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with TemporaryDirectory() as name:
                benchmark(Path(name))
