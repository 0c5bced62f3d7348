"""The Monte Carlo problems, each as a scenario, as NumPy written by hand, and as an OpenTURNS event."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import openturns as ot
from harness import Floats
from scipy.special import ndtr, ndtri

Random = np.random.Generator


@dataclass
class Problem:
    name: str
    samples: int
    scenario: str
    margins: Callable[[Random, int], Floats]
    # The joint law, the names of its variables, and the margin.
    peer: Callable[[], tuple[Any, list[str], str]]


def rp14(random: Random, n: int) -> Floats:
    x2, x4, x5 = random.standard_normal((3, n))
    x1, x3 = random.random((2, n))
    moment = (1342.481377359007 - 272.8938804317866 * np.log(-np.log(x3))) * (100 + 0.025 * x4)
    torque, diameter = 250_000 + 35_000 * x5, 39 + 0.1 * x2
    return np.asarray(
        70 + 10 * x1 - (32 / np.pi) * np.sqrt(moment * moment + torque * torque) / (diameter * diameter * diameter)
    )


def flood(random: Random, n: int) -> Floats:
    u = random.random((11, n))
    dry, still = np.exp(-np.exp(1013 / 558)), ndtr(-4.0)
    discharge = 1013 - 558 * np.log(-np.log(dry + (1 - dry) * u[0]))
    strickler = 30 + 7.5 * random.standard_normal(n)
    negative = strickler <= 0
    strickler[negative] = 30 + 7.5 * ndtri(still + (1 - still) * u[1, negative])
    low, high = 49 + 2 * u[2], 54 + 2 * u[3]
    # A symmetric triangular law is the sum of two uniform ones.
    width, length, bank = 295 + 5 * (u[4] + u[5]), 4990 + 10 * (u[6] + u[7]), 55 + 0.5 * (u[8] + u[9])
    return np.asarray(
        bank + 2 + 2 * u[10] - low - (discharge / (strickler * width * np.sqrt((high - low) / length))) ** 0.6
    )


COUNT, LOG_STD = 100, 0.2
NORMAL_CORRELATION = np.full((COUNT, COUNT), np.log1p(0.3 * np.expm1(LOG_STD**2)) / LOG_STD**2)
np.fill_diagonal(NORMAL_CORRELATION, 1)
FACTOR = LOG_STD * np.linalg.cholesky(NORMAL_CORRELATION)
NAMES = [f"x{i:02}" for i in range(COUNT)]
LOGNORMALS = (
    "".join(f'variables.{x} = {{ law = "lognormal", log_mean = 0, log_std = {LOG_STD} }}\n' for x in NAMES)
    + f'limit_states.g.g = "130 - ({" + ".join(NAMES)})"\ncorrelations = [\n'
    + "".join(f'{{ between = ["{a}", "{b}"], pearson = 0.3 }},\n' for a in NAMES for b in NAMES if a < b)
    + "]\n"
)

RP14 = Problem(
    "RP14",
    30_000_000,
    """
variables.x1 = { law = "uniform", lower = 70, upper = 80 }
variables.x2 = { law = "normal", mean = 39, std = 0.1 }
variables.x3 = { law = "gumbel", location = 1342.481377359007, scale = 272.8938804317866 }
variables.x4 = { law = "normal", mean = 400, std = 0.1 }
variables.x5 = { law = "normal", mean = 250000, std = 35000 }
limit_states.g.g = "x1 - 32*sqrt((x3*x4/4)^2 + x5^2)/(pi*x2^3)"
""",
    rp14,
    lambda: (
        ot.JointDistribution(
            [
                ot.Uniform(70, 80),
                ot.Normal(39, 0.1),
                ot.Gumbel(272.8938804317866, 1342.481377359007),
                ot.Normal(400, 0.1),
                ot.Normal(250_000, 35_000),
            ]
        ),
        ["x1", "x2", "x3", "x4", "x5"],
        "x1 - 32*sqrt((x3*x4/4)^2 + x5^2)/(pi_*x2^3)",
    ),
)
R_S = Problem(
    "R - S",
    60_000_000,
    """
variables.R = { law = "normal", mean = 4, std = 1 }
variables.S = { law = "normal", mean = 2, std = 1 }
limit_states.g.g = "R - S"
""",
    lambda random, n: 2 + random.standard_normal(n) - random.standard_normal(n),
    lambda: (ot.Normal([4, 2], [1, 1]), ["R", "S"], "R - S"),
)
PROBLEMS = [
    R_S,
    RP14,
    Problem(
        "Flood",
        15_000_000,
        """
variables.Q = { law = "gumbel", location = 1013, scale = 558, truncate = { lower = 0 } }
variables.Ks = { law = "normal", mean = 30, std = 7.5, truncate = { lower = 0 } }
variables.Zv = { law = "uniform", lower = 49, upper = 51 }
variables.Zm = { law = "uniform", lower = 54, upper = 56 }
variables.B = { law = "triangular", lower = 295, mode = 300, upper = 305 }
variables.L = { law = "triangular", lower = 4990, mode = 5000, upper = 5010 }
variables.Zb = { law = "triangular", lower = 55, mode = 55.5, upper = 56 }
variables.Hd = { law = "uniform", lower = 2, upper = 4 }
limit_states.g.g = "Zb + Hd - Zv - (Q/(Ks*B*sqrt((Zm - Zv)/L)))^0.6"
""",
        flood,
        lambda: (
            ot.JointDistribution(
                [
                    ot.TruncatedDistribution(ot.Gumbel(558, 1013), 0, ot.TruncatedDistribution.LOWER),
                    ot.TruncatedNormal(30, 7.5, 0, 120),
                    ot.Uniform(49, 51),
                    ot.Uniform(54, 56),
                    ot.Triangular(295, 300, 305),
                    ot.Triangular(4990, 5000, 5010),
                    ot.Triangular(55, 55.5, 56),
                    ot.Uniform(2, 4),
                ]
            ),
            ["Q", "Ks", "Zv", "Zm", "B", "L", "Zb", "Hd"],
            "Zb + Hd - Zv - (Q/(Ks*B*sqrt((Zm - Zv)/L)))^0.6",
        ),
    ),
    Problem(
        "100 correlated lognormals",
        4_000_000,
        LOGNORMALS,
        lambda random, n: 130 - np.exp(FACTOR @ random.standard_normal((COUNT, n))).sum(axis=0),
        # Its normal law samples far faster than its normal copula.
        lambda: (
            ot.Normal([0] * COUNT, [LOG_STD] * COUNT, ot.CorrelationMatrix(NORMAL_CORRELATION)),
            NAMES,
            "130 - (" + " + ".join(f"exp({x})" for x in NAMES) + ")",
        ),
    ),
]
