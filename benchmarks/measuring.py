"""Runs a command as a process of its own, and prints what it cost as a row of a Markdown table."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from statistics import median
from typing import NamedTuple, TypeVar

ROUNDS = 3
Job = TypeVar("Job")


class Cost(NamedTuple):
    seconds: float
    #: Resident megabytes of the largest process, workers included.
    peak: float


def python(*arguments: object, may_exit_with: int = 0) -> Cost:
    os.sync()  # so that no run pays for writing out the one before
    with tempfile.TemporaryFile() as messages:
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=messages
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, may_exit_with):
            messages.seek(0)
            sys.exit(f"{process.args} failed:\n{messages.read().decode()}")
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def in_turns(jobs: Mapping[Job, Callable[[], Cost]], count: int = ROUNDS) -> list[dict[Job, Cost]]:
    """The jobs take turns, as a machine's speed drifts."""
    return [{name: job() for name, job in jobs.items()} for _ in range(count)]


def medians(rounds: list[dict[Job, Cost]]) -> dict[Job, Cost]:
    """The median time and the highest peak."""
    return {
        name: Cost(median(r[name].seconds for r in rounds), max(r[name].peak for r in rounds))
        for name in rounds[0]
    }


def paired(rounds: list[dict[Job, Cost]], job: Job, other: Job) -> str:
    """The ratio of two times within each round, which drift moves least: its median and range."""
    ratios = [r[job].seconds / r[other].seconds for r in rounds]
    return f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f}) times"


def graf2rdf(*arguments: object, may_exit_with: int = 0) -> Cost:
    return python("-m", "graf2rdf", *arguments, may_exit_with=may_exit_with)


def convert(source: Path, output: Path, *options: object, jobs: int = 1) -> Cost:
    remove(output)
    return graf2rdf("convert", source, "-o", output, "--jobs", jobs, *options)


def peer(name: str, corpus: Path) -> Cost:
    return python(Path(__file__).with_name("peers.py"), name, corpus)


def remove(path: Path) -> None:
    shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


def megabytes(path: Path) -> float:
    return sum(file.stat().st_size for file in (path, *path.rglob("*")) if file.is_file()) / 1e6


def table(title: str) -> None:
    print(f"\n## {title}\n\n| Job | Seconds | Peak MB | Ratio |\n|---|--:|--:|---|", flush=True)


def row(job: str, cost: Cost, ratio: str = "") -> None:
    seconds = f"{cost.seconds:.{1 if cost.seconds >= 10 else 2}f}"
    print(f"| {job} | {seconds} | {cost.peak:,.0f} | {ratio} |", flush=True)
