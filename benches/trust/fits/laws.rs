//! Every continuous law as location + scale z, written apart from the product.

use libm::{exp, expm1, lgamma, log, log1p, pow, sinh};
use statrs::function::{beta::checked_beta_reg, gamma};

use crate::generator::exact::{falling_to, tail};

const INFINITY: f64 = f64::INFINITY;

/// What a reported parameter is.
#[derive(Clone, Copy)]
pub enum Meaning {
    Shape(usize),
    Scale,
    LogScale,
    Rate,
    /// The value at a given z.
    At(f64),
    /// The value at which z is the first shape.
    Mode,
}

/// The range over which a shape is scanned, and that from which it is drawn.
#[derive(Clone, Copy)]
pub struct Shape {
    pub scanned: [f64; 2],
    pub drawn: [f64; 2],
    pub on_logarithms: bool,
}

const fn positive(scanned: [f64; 2], drawn: [f64; 2]) -> Shape {
    Shape { scanned, drawn, on_logarithms: true }
}

const fn free(scanned: [f64; 2], drawn: [f64; 2]) -> Shape {
    Shape { scanned, drawn, on_logarithms: false }
}

pub struct Law {
    pub title: &'static str,
    pub has_location: bool,
    pub has_scale: bool,
    pub shapes: &'static [Shape],
    pub parameters: &'static [(&'static str, Meaning)],
}

const WIDE: [f64; 2] = [1e-6, 1e4];
const LOCATED: &[(&str, Meaning)] = &[("location", Meaning::At(0.0)), ("scale", Meaning::Scale)];
const SHAPED: &[(&str, Meaning)] = &[("shape", Meaning::Shape(0)), ("scale", Meaning::Scale)];
const BOTH: &[(&str, Meaning)] = &[LOCATED[0], LOCATED[1], SHAPED[0]];
const BOUNDED: &[(&str, Meaning)] = &[("lower", Meaning::At(0.0)), ("upper", Meaning::At(1.0))];
const PEAKED: &[(&str, Meaning)] = &[BOUNDED[0], BOUNDED[1], ("mode", Meaning::Mode)];
const TWO_SHAPES: &[(&str, Meaning)] = &[("alpha", Meaning::Shape(0)), ("beta", Meaning::Shape(1))];
const STUDENT: &[(&str, Meaning)] = &[LOCATED[0], LOCATED[1], ("dof", Meaning::Shape(0))];
const SHAPED_AND_BOUNDED: &[(&str, Meaning)] = &[TWO_SHAPES[0], TWO_SHAPES[1], BOUNDED[0], BOUNDED[1]];

const fn located(title: &'static str, shapes: &'static [Shape], parameters: &'static [(&str, Meaning)]) -> Law {
    Law { title, has_location: true, has_scale: true, shapes, parameters }
}

const fn scaled(title: &'static str, shapes: &'static [Shape], parameters: &'static [(&str, Meaning)]) -> Law {
    Law { has_location: false, ..located(title, shapes, parameters) }
}

pub const LAWS: [Law; 18] = [
    located("normal", &[], &[("mean", Meaning::At(0.0)), ("std", Meaning::Scale)]),
    located("gumbel", &[], LOCATED),
    located("gumbel_min", &[], LOCATED),
    located("logistic", &[], LOCATED),
    scaled("exponential", &[], &[("rate", Meaning::Rate)]),
    scaled(
        "lognormal",
        &[positive(WIDE, [0.1, 1.5])],
        &[("log_mean", Meaning::LogScale), ("log_std", Meaning::Shape(0))],
    ),
    scaled("weibull", &[positive(WIDE, [0.6, 8.0])], SHAPED),
    scaled("gamma", &[positive(WIDE, [0.6, 12.0])], SHAPED),
    scaled("loglogistic", &[positive(WIDE, [1.5, 8.0])], SHAPED),
    scaled("generalized_pareto", &[free([-1.0, 15.0], [-0.3, 0.6])], SHAPED),
    located("gev", &[free([-1.0, 6.0], [-0.3, 0.4])], BOTH),
    located("weibull3", &[positive([1.0, 1e4], [1.5, 6.0])], BOTH),
    located("student", &[positive([0.25, 1e5], [1.5, 6.0])], STUDENT),
    located("uniform", &[], BOUNDED),
    located("triangular", &[free([0.0, 1.0], [0.2, 0.8])], PEAKED),
    located("pert", &[free([0.0, 1.0], [0.2, 0.8])], PEAKED),
    Law { has_scale: false, ..scaled("beta", &[positive(WIDE, [0.7, 8.0]); 2], TWO_SHAPES) },
    located("beta with bounds", &[positive([1.0, 3e3], [2.0, 5.0]); 2], SHAPED_AND_BOUNDED),
];

fn ln_beta(a: f64, b: f64) -> f64 {
    lgamma(a) + lgamma(b) - lgamma(a + b)
}

fn beta_below(a: f64, b: f64, z: f64) -> f64 {
    checked_beta_reg(a, b, z).unwrap_or(f64::NAN)
}

/// The Gumbel or exponential variable behind an extreme-value law.
fn straightened(shape: f64, z: f64) -> f64 {
    if shape.abs() < 1e-12 { z } else { log1p(shape * z) / shape }
}

fn of_hazard(hazard: f64) -> [f64; 2] {
    [-expm1(-hazard), exp(-hazard)]
}

impl Law {
    /// As scenarios write it.
    pub fn name(&self) -> &'static str {
        self.title.split(' ').next().unwrap()
    }

    /// The two shapes, with those of PERT as a beta law's.
    fn pair(&self, shapes: [f64; 2]) -> [f64; 2] {
        if self.title == "pert" { [1.0 + 4.0 * shapes[0], 5.0 - 4.0 * shapes[0]] } else { shapes }
    }

    pub fn support(&self, [a, _]: [f64; 2]) -> [f64; 2] {
        match self.title {
            "gev" if a > 0.0 => [-1.0 / a, INFINITY],
            "gev" if a < 0.0 => [-INFINITY, -1.0 / a],
            "generalized_pareto" if a < 0.0 => [0.0, -1.0 / a],
            "uniform" | "triangular" | "pert" | "beta" | "beta with bounds" => [0.0, 1.0],
            "weibull3" => [0.0, INFINITY],
            _ if self.has_location => [-INFINITY, INFINITY],
            _ => [0.0, INFINITY],
        }
    }

    /// The logarithm of the density of z.
    pub fn density(&self, shapes: [f64; 2]) -> Box<dyn Fn(f64) -> f64> {
        let [a, b] = self.pair(shapes);
        let ln_root = 0.5 * log(std::f64::consts::TAU);
        let constant = match self.title {
            "gamma" => lgamma(a),
            "student" => ln_beta(0.5, 0.5 * a) + 0.5 * log(a),
            _ => ln_beta(a, b),
        };
        match self.title {
            "normal" => Box::new(move |z| -0.5 * z * z - ln_root),
            "gumbel" => Box::new(|z| -z - exp(-z)),
            "gumbel_min" => Box::new(|z| z - exp(z)),
            "logistic" => Box::new(|z| -z.abs() - 2.0 * log1p(exp(-z.abs()))),
            "exponential" => Box::new(|z| -z),
            "lognormal" => Box::new(move |z| -0.5 * pow(log(z) / a, 2.0) - log(a * z) - ln_root),
            "weibull" | "weibull3" => Box::new(move |z| log(a) + (a - 1.0) * log(z) - pow(z, a)),
            "gamma" => Box::new(move |z| (a - 1.0) * log(z) - z - constant),
            "loglogistic" => Box::new(move |z| log(a) + (a - 1.0) * log(z) - 2.0 * log1p(pow(z, a))),
            "generalized_pareto" => Box::new(move |z| -(1.0 + a) * straightened(a, z)),
            "gev" => Box::new(move |z| -(1.0 + a) * straightened(a, z) - exp(-straightened(a, z))),
            "student" => Box::new(move |z| -0.5 * (a + 1.0) * log1p(z * z / a) - constant),
            "uniform" => Box::new(|_| 0.0),
            "triangular" => Box::new(move |z| log(2.0 * if z < a { z / a } else { (1.0 - z) / (1.0 - a) })),
            _ => Box::new(move |z| (a - 1.0) * log(z) + (b - 1.0) * log1p(-z) - constant),
        }
    }

    /// The probabilities below and above z.
    pub fn tails(&self, shapes: [f64; 2], z: f64) -> [f64; 2] {
        let [low, high] = self.support(shapes);
        if z <= low || z >= high || z.is_nan() {
            return if z <= low { [0.0, 1.0] } else { [1.0, 0.0] };
        }
        let [a, b] = self.pair(shapes);
        let mirrored = |[below, above]: [f64; 2]| [above, below];
        let of_below = |below: f64| [below, 1.0 - below];
        match self.title {
            "normal" => [tail(-z), tail(z)],
            "gumbel" => mirrored(of_hazard(exp(-z))),
            "gumbel_min" => of_hazard(exp(z)),
            "logistic" => [1.0 / (1.0 + exp(-z)), 1.0 / (1.0 + exp(z))],
            "exponential" => of_hazard(z),
            "lognormal" => [tail(-log(z) / a), tail(log(z) / a)],
            "weibull" | "weibull3" => of_hazard(pow(z, a)),
            "gamma" => [gamma::gamma_lr(a, z), gamma::gamma_ur(a, z)],
            "loglogistic" => [1.0 / (1.0 + pow(z, -a)), 1.0 / (1.0 + pow(z, a))],
            "generalized_pareto" => of_hazard(straightened(a, z)),
            "gev" => mirrored(of_hazard(exp(-straightened(a, z)))),
            "student" => {
                let beyond = of_below(0.5 * beta_below(0.5 * a, 0.5, a / (a + z * z)));
                if z < 0.0 { beyond } else { mirrored(beyond) }
            }
            "uniform" => of_below(z),
            "triangular" if z < a => of_below(z * z / a),
            "triangular" => mirrored(of_below((1.0 - z) * (1.0 - z) / (1.0 - a))),
            _ => {
                let below = beta_below(a, b, z);
                if below < 0.99 { of_below(below) } else { [below, beta_below(b, a, 1.0 - z)] }
            }
        }
    }

    /// The z with probability `p` below it.
    pub fn quantile(&self, shapes: [f64; 2], p: f64) -> f64 {
        let unfolded = if self.support(shapes)[0] == 0.0 { exp } else { sinh };
        unfolded(falling_to(-p, -200.0, 200.0, |x| -self.tails(shapes, unfolded(x))[0]))
    }
}
