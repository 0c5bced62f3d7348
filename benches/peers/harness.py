"""Runs betaline as a whole process on one thread, and times it beside a peer."""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

PROJECT = Path(__file__).resolve().parents[2]
BINARY = str(PROJECT / "target/release/betaline")
Floats = NDArray[np.float64]
T = TypeVar("T")

# A child's peak memory starts from its parent's, so a small process stands between this one and betaline.
MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


@dataclass
class Run:
    seconds: float
    megabytes: float
    results: Any

    def first(self, analysis: str = "a") -> Any:
        return self.results["analyses"][analysis]["runs"][0]


def betaline(folder: Path, scenario: str, repeats: int = 3, threads: int = 1) -> Run:
    """The best of some runs, each from the start of the process to the written report."""
    (folder / "study.toml").write_text("format = 1\n" + scenario)
    command = [sys.executable, "-S", "-c", MEASURE, BINARY, "run", "study.toml", "--quiet", f"--threads={threads}"]
    outputs = [subprocess.check_output(command, cwd=folder, text=True).split() for _ in range(repeats)]
    seconds, megabytes = min((float(a), float(b)) for a, b in outputs)
    return Run(seconds, megabytes, json.loads((folder / "reports/study/results.json").read_text()))


def timed(work: Callable[[], T], repeats: int = 3) -> tuple[float, T]:
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def compare(work: str, ours: float, peer: str, theirs: float) -> None:
    print(f"| {work} | {ours:.3g} s | {peer}: {theirs:.3g} s | {theirs / ours:.1f} times as fast |", flush=True)


def note(work: str, ours: str, beside: str = "", ratio: str = "") -> None:
    print(f"| {work} | {ours} | {beside} | {ratio} |", flush=True)


def check_same_probability(ours: float, theirs: float, samples: int) -> None:
    p = (ours + theirs) / 2
    if abs(ours - theirs) > 5 * np.sqrt(2 * p * (1 - p) / samples) + 2 / samples:
        raise AssertionError(f"betaline gives {ours}, the peer {theirs}")


def check_close(ours: float, theirs: float, relative: float) -> None:
    if abs(ours - theirs) > relative * abs(theirs):
        raise AssertionError(f"{ours} differs from {theirs}")
