"""Writes laws.txt: quantiles and tail probabilities of every law, from mpmath in high precision.

usage: python laws.py > laws.txt
"""

import math
import struct
from collections.abc import Callable

from mpmath import mp, mpf

# A tail of 1e-100 taken as one less the other still keeps 50 digits.
mp.dps = 170
Cdf = Callable[[mpf], mpf]


def clip(x: mpf) -> mpf:
    return min(max(x, mpf(0)), mpf(1))


def bounded_exp(x: mpf) -> mpf:
    return mp.exp(min(max(x, -2000), 2000))


def unbend(x: mpf, location: mpf, scale: mpf, shape: mpf) -> mpf:
    y = (x - location) / scale
    if shape == 0:
        return y
    return mp.log1p(shape * y) / shape if shape * y > -1 else -mp.sign(shape) * 1e4


def normal(z: mpf) -> mpf:
    return mp.ncdf(min(max(z, -100), 100))


def gamma(a: mpf, x: mpf) -> mpf:
    if x <= 0 or x > 10 * a + 2000:
        return mpf(x > 0)
    return mp.exp(a * mp.log(x) - x - mp.loggamma(a + 1)) * mp.hyp1f1(1, a + 1, x, maxterms=10**6)


def pearson3(x: mpf, mean: mpf, std: mpf, skew: mpf) -> mpf:
    k = (x - mean) / std
    if skew == 0:
        return normal(k)
    if skew < 0:
        return 1 - pearson3(-x, -mean, std, -skew)
    shape = 4 / skew**2
    # With a large shape the series is long, and such a tail is under 1e-200.
    # Measured from the bound, so that a value very near it keeps its digits.
    bound = mean - 2 * std / skew
    return mpf(1) if shape > 1000 and k > 40 else gamma(shape, 2 * (x - bound) / (std * skew))


def beta(a: mpf, b: mpf, x: mpf) -> mpf:
    if x > 0.5:
        return 1 - beta(b, a, 1 - x)
    return mp.betainc(a, b, 0, clip(x), regularized=True)


def triangular(x: mpf, a: mpf, m: mpf, b: mpf) -> mpf:
    if x <= a or x >= b:
        return mpf(x > a)
    return (x - a) ** 2 / ((b - a) * (m - a)) if x <= m else 1 - (b - x) ** 2 / ((b - a) * (b - m))


def student(x: mpf, dof: mpf, location: mpf, scale: mpf) -> mpf:
    half = beta(dof / 2, mpf(0.5), dof / (dof + ((x - location) / scale) ** 2)) / 2
    return half if x < location else 1 - half


def binomial(x: mpf, n: mpf, p: mpf) -> mpf:
    return mpf(x >= 0) if x < 0 or x >= n else beta(n - mp.floor(x), mp.floor(x) + 1, 1 - p)


def tabulated(x: mpf, *table: mpf) -> mpf:
    values, levels = table[: len(table) // 2], table[len(table) // 2 :]
    stretches = zip(values, values[1:], levels, levels[1:], strict=False)
    return sum((high - low) * clip((x - start) / (end - start)) for start, end, low, high in stretches)


CDFS: dict[str, Callable[..., mpf]] = {
    "normal": lambda x, m, s: normal((x - m) / s),
    "lognormal": lambda x, m, s, a=0: normal((mp.log(x - a) - m) / s) if x > a else 0,
    "gumbel": lambda x, m, s: bounded_exp(-bounded_exp((m - x) / s)),
    "gumbel_min": lambda x, m, s: 1 - bounded_exp(-bounded_exp((x - m) / s)),
    "logistic": lambda x, m, s: 1 / (1 + bounded_exp((m - x) / s)),
    "weibull": lambda x, k, s, m: 1 - bounded_exp(-(((x - m) / s) ** k)) if x > m else 0,
    "gamma": lambda x, a, s, m=0: gamma(a, (x - m) / s),
    "exponential": lambda x, r, m: clip(1 - bounded_exp(-r * (x - m))),
    "gev": lambda x, m, s, k: bounded_exp(-bounded_exp(-unbend(x, m, s, k))),
    "generalized_pareto": lambda x, m, s, k: clip(1 - bounded_exp(-unbend(x, m, s, k))),
    "uniform": lambda x, a, b: clip((x - a) / (b - a)),
    "triangular": triangular,
    "pert": lambda x, a, m, b: beta(1 + 4 * (m - a) / (b - a), 1 + 4 * (b - m) / (b - a), (x - a) / (b - a)),
    "beta": lambda x, p, q, a, b: beta(p, q, (x - a) / (b - a)),
    "loglogistic": lambda x, k, s: 1 / (1 + (x / s) ** -k) if x > 0 else 0,
    "student": student,
    "poisson": lambda x, m: mpf(x > 0) if x < 0 or x > 10 * m + 2000 else 1 - gamma(mp.floor(x) + 1, m),
    "binomial": binomial,
    "frechet": lambda x, k, s, m: bounded_exp(-(((x - m) / s) ** -k)) if x > m else 0,
    "rayleigh": lambda x, s, m: 1 - bounded_exp(-(((x - m) / s) ** 2) / 2) if x > m else 0,
    "tabulated": tabulated,
    "pearson3": pearson3,
    "log_pearson3": lambda x, m, s, g: pearson3(mp.log10(x), m, s, g) if x > 0 else 0,
}

CASES = """
normal|0 1|; normal|250000 35000|; lognormal|2 0.3|; lognormal|-1 2.5|; gumbel|100 10|; gumbel_min|100 10|
logistic|3 2|; weibull|0.5 2 0|; weibull|12 3e8 0|; weibull|2 10 -4|; gamma|0.5 1|; gamma|0.02 3|; gamma|7.5 2|
gamma|2500 0.01|; exponential|0.3 0|; gev|4 0.2 0.3|; gev|4 0.2 -0.05|; gev|4 0.2 0|; generalized_pareto|0 2 0.25|
generalized_pareto|0 2 -0.1|; uniform|0 3|; uniform|-3 0|; triangular|0 1 5|; triangular|0 0 5|; triangular|-5 0 0|
pert|0 1 5|; beta|0.5 0.5 0 1|; beta|0.9 3.5 -2 0|; beta|200 30 0 1|; loglogistic|3 7|; student|1 0 1|
student|4.5 10 2|; student|300 0 1|; poisson|0.2|; poisson|39.3|; poisson|3000|; binomial|400 0.3|
normal|30 7.5|0 inf; normal|10 2|34 inf; normal|1 1|-0.001 0; gumbel|1013 558|0 inf; gamma|2 1|0.5 9
frechet|5 40 0|; frechet|0.8 2 -30|; frechet|3 40 0|50 400; rayleigh|2 0|; rayleigh|0.5 3|; lognormal|4.6 0.2 200|
gamma|3 2 -40|; gamma|3 2 10|12 inf; tabulated|0 1 2 4 0 0.6 0.99 1|; tabulated|-9 -7 -5 -2 0 0 1e-12 0.3 0.3 1|
tabulated|-1 0.0001 2 4 0 0.6 0.99 1|0 3; tabulated|-9 -7 -5 -2 1 0 1e-12 0.3 0.3 1|-8 0
pearson3|100 30 0.8|; pearson3|100 30 -1.2|; pearson3|4 8 4|; pearson3|10 2 0|; pearson3|10 2 0.019|
pearson3|10 2 -0.019|; pearson3|10 2 0.021|; pearson3|100 30 0.8|60 250; log_pearson3|3 0.25 0.4|
log_pearson3|4 0.3 -0.8|; log_pearson3|1 0.2 0.01|
"""


def from_rank(rank: int) -> float:
    """The doubles in their order, counted from zero."""
    return math.copysign(struct.unpack("d", struct.pack("q", abs(rank)))[0], rank)


def first_double_reaching(cdf: Cdf, level: mpf) -> float:
    low, high = -0x7FE0000000000000, 0x7FE0000000000000
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if cdf(mpf(from_rank(middle))) >= level else (middle, high)
    return from_rank(high)


def write_rows(case: str) -> None:
    name, parameters, bounds = case.split("|")
    values = [mpf(float(value)) for value in parameters.split()]
    cut = [float(bound) for bound in bounds.split()] or [-math.inf, math.inf]
    start, end = (mpf(bound > 0) if math.isinf(bound) else CDFS[name](mpf(bound), *values) for bound in cut)

    def cdf(x: mpf) -> mpf:
        return clip((CDFS[name](x, *values) - start) / (end - start))

    for tail in ("lower", "upper"):
        for p in (0.4, 0.03, 1e-4, 1e-9, 1e-20, 1e-50, 1e-100):
            x = first_double_reaching(cdf, mpf(p) if tail == "lower" else 1 - mpf(p))
            mass = cdf(mpf(x)) if tail == "lower" else 1 - cdf(mpf(x))
            # Next to a bound other than zero, one rounding of x changes the tail by more than the tolerance.
            step = abs(cdf(mpf(x)) - cdf(mpf(math.nextafter(x, math.inf)))) + abs(
                cdf(mpf(x)) - cdf(mpf(math.nextafter(x, -math.inf)))
            )
            sound = name in ("poisson", "binomial") or step < 1e-12 * mass
            if x == 0 or abs(x) > 1e-300:
                print(f"{case}|{tail}|{p!r} {x!r} {float(mass) if sound else math.nan!r}")


if __name__ == "__main__":
    print("# law|parameters|truncation|tail|probability, its quantile, the tail there. Written by laws.py.")
    for entry in CASES.strip().replace("\n", ";").split(";"):
        write_rows(entry.strip())
