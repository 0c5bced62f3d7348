//! The closed forms and quadratures behind the true values. They share no code with the product.

use libm::{erfc, exp, expm1, log, log1p, pow};

/// The standard normal probability above `z`.
pub fn tail(z: f64) -> f64 {
    0.5 * erfc(z / std::f64::consts::SQRT_2)
}

/// Where a falling function meets `level`, by bisection.
pub fn falling_to(level: f64, mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        if f(middle) > level { low = middle } else { high = middle }
    }
    0.5 * (low + high)
}

/// The same for a positive argument of any size.
pub fn positive_at(level: f64, f: impl Fn(f64) -> f64) -> f64 {
    exp(falling_to(level, -60.0, 60.0, |x| f(exp(x))))
}

pub fn beta_of(probability: f64) -> f64 {
    falling_to(probability, -38.0, 38.0, tail)
}

/// The mean of `f` of a standard normal score, by the trapezium rule.
pub fn over_normal(f: impl Fn(f64) -> f64) -> f64 {
    const STEP: f64 = 0.02;
    let weighted = |z: f64| f(z) * exp(-0.5 * z * z) * STEP / std::f64::consts::TAU.sqrt();
    (-500..=500).map(|step| weighted(f64::from(step) * STEP)).sum()
}

/// That any of some independent events comes to pass.
pub fn any_of(probabilities: impl IntoIterator<Item = f64>) -> f64 {
    -expm1(probabilities.into_iter().map(|p| log1p(-p.min(1.0))).sum())
}

/// The same for `count` equally likely events.
pub fn any_among(count: usize, probability: f64) -> f64 {
    -expm1(count as f64 * log1p(-probability.min(1.0)))
}

/// The probability of each number of successes, up to `most`.
pub fn binomial(trials: usize, probability: f64, most: usize) -> Vec<f64> {
    let ln_choices =
        |k: f64| libm::lgamma(trials as f64 + 1.0) - libm::lgamma(k + 1.0) - libm::lgamma(trials as f64 - k + 1.0);
    let probability = probability.clamp(1e-300, 1.0 - 1e-16);
    let term = |k: f64| exp(ln_choices(k) + k * log(probability) + (trials as f64 - k) * log1p(-probability));
    (0..=most.min(trials)).map(|k| term(k as f64)).collect()
}

pub fn poisson(mean: f64, most: usize) -> Vec<f64> {
    (0..=most).map(|k| exp(k as f64 * log(mean) - mean - libm::lgamma(k as f64 + 1.0))).collect()
}

/// A law of size about 1, with one number for its shape.
#[derive(Clone, Copy)]
pub enum Law {
    Normal { cov: f64 },
    Lognormal { log_std: f64 },
    Gumbel { scale: f64 },
    Weibull { shape: f64 },
    Pareto { shape: f64 },
}

impl Law {
    pub fn above(self, x: f64) -> f64 {
        match self {
            Self::Normal { cov } => tail((x - 1.0) / cov),
            Self::Gumbel { scale } => -expm1(-exp((1.0 - x) / scale)),
            _ if x <= 0.0 => 1.0,
            Self::Lognormal { log_std } => tail(log(x) / log_std),
            Self::Weibull { shape } => exp(-pow(x, shape)),
            Self::Pareto { shape } => pow(1.0 + shape * x, -1.0 / shape),
        }
    }

    pub fn below(self, x: f64) -> f64 {
        match self {
            Self::Normal { cov } => tail((1.0 - x) / cov),
            Self::Lognormal { log_std } if x > 0.0 => tail(-log(x) / log_std),
            Self::Weibull { shape } if x > 0.0 => -expm1(-pow(x, shape)),
            _ => 1.0 - self.above(x),
        }
    }

    /// The value with this probability above it.
    pub fn exceeded_with(self, probability: f64) -> f64 {
        positive_at(probability, |x| self.above(x))
    }

    /// The keys of a scenario's variable that is `size` times this law; `size` is a formula.
    pub fn keys(self, size: &str) -> String {
        match self {
            Self::Normal { cov } => format!("law = 'normal', mean = '{size}', cov = {cov:e}"),
            Self::Lognormal { log_std } => format!("law = 'lognormal', log_mean = 'ln({size})', log_std = {log_std:e}"),
            Self::Gumbel { scale } => format!("law = 'gumbel', location = '{size}', scale = '{scale:e} * {size}'"),
            Self::Weibull { shape } => format!("law = 'weibull', scale = '{size}', shape = {shape:e}"),
            Self::Pareto { shape } => format!("law = 'generalized_pareto', scale = '{size}', shape = {shape:e}"),
        }
    }
}

/// The law of a positive sum on a grid; the last cell holds all that lies beyond.
#[derive(Clone)]
pub struct Grid {
    pub step: f64,
    masses: Vec<f64>,
}

impl Grid {
    /// Each value is shared between its two nearest points, which keeps the mean.
    pub fn of(above: impl Fn(f64) -> f64, end: f64, cells: usize) -> Self {
        let step = end / cells as f64;
        // The mean of the tail over each cell; the first is where it falls most steeply.
        let mean_tail = |cell: usize| {
            let parts = if cell == 0 { 4000 } else { 20 };
            (0..parts).map(|part| above(step * (cell as f64 + (f64::from(part) + 0.5) / f64::from(parts)))).sum::<f64>()
                / f64::from(parts)
        };
        let tails: Vec<f64> = [1.0].into_iter().chain((0..cells).map(mean_tail)).chain([0.0]).collect();
        Self { step, masses: tails.windows(2).map(|pair| pair[0] - pair[1]).collect() }
    }

    /// From each point on.
    pub fn tails(&self) -> Vec<f64> {
        let mut tails = self.masses.clone();
        for index in (0..tails.len() - 1).rev() {
            tails[index] += tails[index + 1];
        }
        tails
    }

    pub fn plus(&self, other: &Self) -> Self {
        let tails = other.tails();
        let cells = tails.len() - 1;
        let mut masses = vec![0.0; cells + 1];
        for (index, mass) in self.masses.iter().enumerate() {
            for (sum, other) in masses[index..cells].iter_mut().zip(&other.masses) {
                *sum += mass * other;
            }
            masses[cells] += mass * tails[cells - index];
        }
        Self { step: self.step, masses }
    }

    /// Of `count` independent copies.
    pub fn times(&self, count: usize) -> Self {
        if count == 1 {
            return self.clone();
        }
        let half = self.times(count / 2);
        let doubled = half.plus(&half);
        if count % 2 == 1 { doubled.plus(self) } else { doubled }
    }
}
