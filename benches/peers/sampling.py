"""Plain Monte Carlo beside OpenTURNS and NumPy. Each peer runs at the best of several block sizes."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import openturns as ot
from harness import Floats, betaline, check_same_probability, compare, timed
from problems import PROBLEMS, Problem, Random

Margins = Callable[[Random, int], Floats]
Sampler = Callable[[int, int], float]


def sampling(samples: int) -> str:
    return f'analyses.a = {{ method = "monte_carlo", samples = {samples} }}\n'


def in_numpy(margins: Margins, block: int, blocks: int) -> float:
    # SFC64 is the fastest of NumPy's generators.
    random = np.random.Generator(np.random.SFC64(1))
    return float(sum(np.count_nonzero(margins(random, block) <= 0) for _ in range(blocks)) / (block * blocks))


def event(problem: Problem) -> ot.ThresholdEvent:
    law, names, margin = problem.peer()
    return ot.ThresholdEvent(
        ot.CompositeRandomVector(ot.SymbolicFunction(names, [margin]), ot.RandomVector(law)), ot.LessOrEqual(), 0
    )


def in_openturns(failure: ot.ThresholdEvent, block: int, blocks: int) -> float:
    algorithm = ot.ProbabilitySimulationAlgorithm(failure, ot.MonteCarloExperiment())
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(blocks)
    algorithm.setMaximumCoefficientOfVariation(0)
    algorithm.run()
    return float(algorithm.getResult().getProbabilityEstimate())


def race(folder: Path, name: str, scenario: str, samples: int, peers: list[tuple[str, Sampler, int]]) -> None:
    """A peer draws one in so many of the samples, and its time is scaled up."""
    ours = betaline(folder, scenario + sampling(samples))
    for peer, sampler, fewer in peers:
        drawn = samples // fewer
        seconds, pf = min(timed(partial(sampler, block, drawn // block), repeats=2) for block in (1000, 5000, 20_000))
        check_same_probability(ours.first()["limit_states"]["g"]["pf"], pf, drawn)
        compare(f"{name}, {samples / 1e6:.0f} million samples", ours.seconds, peer, seconds * fewer)


def truncated(random: Random, n: int) -> Floats:
    drawn = random.standard_normal(int(1.25 * n) + 100)
    return np.asarray(2.5 - drawn[drawn > -1][:n])


LAWS: list[tuple[str, str, float, Margins]] = [
    ("Gamma", 'law = "gamma", shape = 2.5, scale = 1', 8, lambda random, n: 8 - random.standard_gamma(2.5, n)),
    ("Beta", 'law = "beta", alpha = 2, beta = 5', 0.7, lambda random, n: 0.7 - random.beta(2, 5, n)),
    ("Poisson", 'law = "poisson", mean = 40', 55.5, lambda random, n: np.subtract(55.5, random.poisson(40, n))),
    ("Truncated normal", 'law = "normal", mean = 0, std = 1, truncate.lower = -1', 2.5, truncated),
]


def run(folder: Path) -> None:
    ot.TBB.SetThreadsNumber(1)
    for problem in PROBLEMS:
        peers: list[tuple[str, Sampler, int]] = [
            ("OpenTURNS", partial(in_openturns, event(problem)), 50),
            ("NumPy", partial(in_numpy, problem.margins), 10),
        ]
        race(folder, problem.name, problem.scenario, problem.samples, peers)
    for name, law, limit, margins in LAWS:
        scenario = f'variables.x = {{ {law} }}\nlimit_states.g.g = "{limit} - x"\n'
        race(folder, name, scenario, 50_000_000, [("NumPy", partial(in_numpy, margins), 10)])
