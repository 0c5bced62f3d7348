"""How often three kinds of bootstrap interval hold the level of period 100, on synthetic samples.

It is a NumPy version of the procedure, with fewer resamples, and the source of the table in docs/fitting.md.

usage: python bootstrap.py
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import stats

Array = NDArray[np.float64]
Summary = tuple[Array, Array, Array]

SAMPLES = 1000
RESAMPLES = 199
# Quantiles are tabulated at these normal scores, and at 1,024 shapes.
SCORES = np.linspace(-6, 6, 481)
HALVINGS = 10
LEVEL = np.array([[stats.norm.ppf(0.99)]])


def l_moments(x: Array) -> Summary:
    n = x.shape[-1]
    rank = np.arange(n)
    b0 = x.mean(-1)
    b1 = x @ rank / (n * (n - 1))
    b2 = x @ (rank * (rank - 1)) / (n * (n - 1) * (n - 2))
    return b0, 2 * b1 - b0, (6 * b2 - 6 * b1 + b0) / (2 * b1 - b0)


def moments(x: Array) -> Summary:
    n = x.shape[-1]
    std = x.std(-1, ddof=1)
    reduced = (x - x.mean(-1, keepdims=True)) / std[..., None]
    return x.mean(-1), std, (reduced * reduced * reduced).sum(-1) * n / ((n - 1) * (n - 2))


class Family:
    """A standard law at each of its shapes, which are known by their indices, and a way to fit it."""

    def __init__(self, law: str, summary: Callable[[Array], Summary]) -> None:
        self.summary = summary
        self.shapes = np.linspace(*{"gev": (-2, 2), "pearson3": (-7, 7)}[law], 2**HALVINGS)
        column = self.shapes[:, None]
        frozen = stats.genextreme(-column) if law == "gev" else stats.pearson3(column)
        self.table = frozen.ppf(stats.norm.cdf(SCORES))
        weights = stats.norm.pdf(SCORES) / stats.norm.pdf(SCORES).sum()
        mean = self.table @ weights
        deviations = self.table - mean[:, None]
        if summary is moments:
            spread = np.sqrt(deviations**2 @ weights)
            self.theory = mean, spread, deviations**3 @ weights / spread**3
        else:
            p = stats.norm.cdf(SCORES)
            spread = deviations @ (weights * (2 * p - 1))
            self.theory = mean, spread, deviations @ (weights * (6 * p * p - 6 * p + 1)) / spread

    def values(self, shape: NDArray[np.intp] | np.intp, scores: Array) -> Array:
        cell, share = np.divmod((scores - SCORES[0]) / (SCORES[1] - SCORES[0]), 1)
        row = np.reshape(shape, (-1, 1))
        found: Array = (1 - share) * self.table[row, cell.astype(int)] + share * self.table[row, cell.astype(int) + 1]
        return found

    def fitted(self, x: Array, scores: Array) -> Array:
        """The values at `scores` of the law fitted to each row."""
        mean, spread, skewness = self.summary(x)
        shape = np.searchsorted(self.theory[2], skewness).clip(0, len(self.shapes) - 1)
        reduced = (self.values(shape, scores) - self.theory[0][shape, None]) / self.theory[1][shape, None]
        found: Array = mean[:, None] + spread[:, None] * reduced
        return found

    def implicit(self, x: Array, scores: Array) -> Array:
        """The level of each law whose values at a row of `scores` have the moments of `x`."""
        mean, spread, skewness = self.summary(x)
        shape = np.zeros(len(scores), dtype=int)
        for step in 2 ** np.arange(HALVINGS)[::-1]:
            shape += step * ~(self.summary(self.values(shape + step, scores))[2] > skewness)
        own_mean, own_spread, _ = self.summary(self.values(shape, scores))
        return mean + spread * (self.values(shape, LEVEL)[:, 0] - own_mean) / own_spread


def coverage(family: Family, shape: float, size: int) -> Array:
    """Of the implicit bootstrap, and of percentiles of refits to samples of the law and of the values."""
    random = np.random.default_rng(1)
    index = np.searchsorted(family.shapes, shape)
    truth = family.values(index, LEVEL).item()
    hits = np.zeros(3)
    for _ in range(SAMPLES):
        x = family.values(index, np.sort(random.normal(size=(1, size))))
        scores = np.sort(random.normal(size=(RESAMPLES, size)))
        of_law = family.fitted(family.fitted(x, scores), LEVEL)
        of_values = family.fitted(np.sort(random.choice(x[0], scores.shape)), LEVEL)
        for kind, levels in enumerate([family.implicit(x, scores), of_law, of_values]):
            low, high = np.quantile(levels, [0.025, 0.975], method="weibull")
            hits[kind] += low <= truth <= high
    return hits / SAMPLES


if __name__ == "__main__":
    np.seterr(invalid="ignore", divide="ignore")
    for name, method, true_shape, units in [
        ("gev", l_moments, 0.1, 30),
        ("gev", l_moments, -0.1, 30),
        ("gev", l_moments, 0.2, 60),
        ("pearson3", l_moments, 1.0, 30),
        ("pearson3", moments, -0.4, 30),
        ("pearson3", moments, 1.0, 30),
    ]:
        print(name, method.__name__, true_shape, units, coverage(Family(name, method), true_shape, units), flush=True)
