"""FORM beside OpenTURNS: a sweep, and a small study from start to report."""

import subprocess
import sys
from functools import partial
from pathlib import Path
from typing import Any

import openturns as ot
from harness import betaline, check_close, compare, timed
from problems import RP14

RUNS = 1000
SWEEP = RP14.scenario.replace('"x1 - ', '"k*x1 - ') + "parameters.k = 1\nanalyses.a.method = 'form'\n"


def in_openturns(solver: Any, runs: int) -> float:
    """The last beta."""
    law, names, margin = RP14.peer()
    function, vector = ot.SymbolicFunction([*names, "k"], ["k*" + margin]), ot.RandomVector(law)
    solver.setStartingPoint(law.getMean())
    for run in range(RUNS - runs, RUNS):
        margins = ot.CompositeRandomVector(ot.ParametricFunction(function, [5], [1 + run / 10_000]), vector)
        algorithm = ot.FORM(solver, ot.ThresholdEvent(margins, ot.LessOrEqual(), 0))
        algorithm.run()
    return float(algorithm.getResult().getHasoferReliabilityIndex())


def run(folder: Path) -> None:
    ot.TBB.SetThreadsNumber(1)
    ours = betaline(
        folder, SWEEP + "analyses.a.starts = 1\nanalyses.a.sweep.k = { from = 1, to = 1.0999, step = 0.0001 }"
    )
    solvers = [ot.AbdoRackwitz(), ot.SQP(), ot.Cobyla()]
    _, solver = min(
        ((timed(partial(in_openturns, solver, 20))[0], solver) for solver in solvers), key=lambda pair: pair[0]
    )
    seconds, beta = timed(partial(in_openturns, solver, RUNS), repeats=2)
    check_close(ours.results["analyses"]["a"]["runs"][-1]["limit_states"]["g"]["beta"], beta, 1e-4)
    compare("1,000 FORM runs on RP14, with sensitivities", ours.seconds, f"OpenTURNS, {solver.getClassName()}", seconds)
    importing, _ = timed(lambda: subprocess.run([sys.executable, "-c", "import openturns"], check=True), repeats=10)
    compare(
        "One FORM, from start to report", betaline(folder, SWEEP, repeats=10).seconds, "importing OpenTURNS", importing
    )
