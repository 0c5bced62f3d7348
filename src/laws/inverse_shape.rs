//! Weibull's and Fréchet's variables are a standard exponential one to the power t: one over the shape for the first,
//! and minus that for the second. The coefficient of variation depends on t alone.

use std::sync::Arc;

use crate::formula::{Expr, Opaque};
use crate::message::{Message, message};
use crate::numeric::math::{digamma, expm1, ln_gamma_spread, log1p, square};
use crate::numeric::roots::root;

/// For a `power` above -1/2.
pub fn cov_of(power: f64) -> f64 {
    expm1(ln_gamma_spread(power)).sqrt()
}

/// The power, from the coefficient of variation.
#[derive(Clone, Copy)]
pub enum InverseShape {
    Weibull,
    Frechet,
}

impl InverseShape {
    pub fn of(self, cov: Expr) -> Expr {
        cov.graph.expr(cov.graph.call(Arc::new(self), vec![cov.term])[0])
    }
}

impl Opaque for InverseShape {
    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        let (low, high) = match self {
            Self::Weibull => (0.0, 100.0),
            Self::Frechet => ((-0.5f64).next_up(), 0.0),
        };
        let wanted = log1p(square(arguments[0])).sqrt();
        outputs[0] = root(|t| ln_gamma_spread(t).sqrt() - wanted, low, high, 0.0).unwrap_or(f64::NAN);
    }

    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let cov = arguments[0];
        let t = outputs[0];
        slopes[0] = weights[0] * cov / (1.0 + cov * cov) / (digamma(1.0 + 2.0 * t) - digamma(1.0 + t));
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        match self {
            Self::Weibull => message!("law-no-weibull-shape", cov = arguments[0]),
            Self::Frechet => message!("law-no-frechet-shape", cov = arguments[0]),
        }
    }
}
