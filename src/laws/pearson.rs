//! Pearson's type III law: a gamma law given by its mean, standard deviation and skew, mirrored if the skew is negative,
//! and normal if it is zero. In the log-Pearson law it is the decimal logarithm that follows it.

use std::f64::consts::LN_10;

use super::law::{Law, Outline, Parameter, unpack};
use crate::numeric::incomplete::{Tail, gamma_quantile, gamma_tails, ln_gamma_kernel};
use crate::numeric::math::{exp, expm1, ln, log1p, log10, pow, square};
use crate::numeric::pearson::{self, SMALL_SKEW, logarithm_remainder};

/// The law as `bound` + `scale` times a gamma variable.
struct AsGamma {
    shape: f64,
    /// It has the sign of the skew.
    scale: f64,
    bound: f64,
}

impl AsGamma {
    /// `None` if the law is too near the normal one.
    fn of(parameters: &[f64]) -> Option<Self> {
        let [mean, std, skew] = unpack(parameters);
        let gamma = Self { shape: 4.0 / square(skew), scale: 0.5 * std * skew, bound: mean - 2.0 * std / skew };
        (skew.abs() > SMALL_SKEW).then_some(gamma)
    }

    fn reduced(&self, x: f64) -> f64 {
        (x - self.bound) / self.scale
    }
}

pub struct Pearson3;

impl Law for Pearson3 {
    fn name(&self) -> &'static str {
        "pearson3"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::location("mean"), Parameter::positive("std"), Parameter::free("skew")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [mean, std, skew] = unpack(parameters);
        let Some(gamma) = AsGamma::of(parameters) else { return pearson::tails(skew, (x - mean) / std) };
        let (near, far) = gamma_tails(gamma.shape, gamma.reduced(x));
        if skew > 0.0 { (near, far) } else { (far, near) }
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [mean, std, skew] = unpack(parameters);
        let Some(gamma) = AsGamma::of(parameters) else { return pearson::ln_pdf(skew, (x - mean) / std) - ln(std) };
        let y = gamma.reduced(x);
        if y <= 0.0 { f64::NEG_INFINITY } else { ln_gamma_kernel(gamma.shape, y) - ln(y) - ln(gamma.scale.abs()) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        (parameters[0], parameters[1])
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let [mean, std, skew] = unpack(parameters);
        let Some(gamma) = AsGamma::of(parameters) else { return mean + std * pearson::quantile(skew, tail, p) };
        let tail = if skew > 0.0 { tail } else { tail.opposite() };
        gamma.bound + gamma.scale * gamma_quantile(gamma.shape, tail, p)
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        parameters.copy_from_slice(&[outline.mean, outline.std, 0.0]);
    }
}

pub struct LogPearson3;

impl Law for LogPearson3 {
    fn name(&self) -> &'static str {
        "log_pearson3"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::free("log10_mean"), Parameter::positive("log10_std"), Parameter::free("skew")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        if x <= 0.0 { (0.0, 1.0) } else { Pearson3.tails(parameters, log10(x)) }
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        if x <= 0.0 { f64::NEG_INFINITY } else { Pearson3.ln_pdf(parameters, log10(x)) - ln(x) - ln(LN_10) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [log10_mean, log10_std, skew] = unpack(parameters);
        // The cumulant function of the standard law. It is infinite where the moment does not exist.
        let cumulant = |t: f64| square(t) * logarithm_remainder(-0.5 * skew * t);
        let log_std = LN_10 * log10_std;
        let mean = exp(LN_10 * log10_mean + cumulant(log_std));
        let std = mean * expm1(cumulant(2.0 * log_std) - 2.0 * cumulant(log_std)).sqrt();
        (mean, if mean.is_finite() { std } else { f64::INFINITY })
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        pow(10.0, Pearson3.quantile(parameters, tail, p))
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        // The lognormal law with those moments.
        let log_variance = log1p(square(outline.std / outline.mean));
        let log_mean = ln(outline.mean) - 0.5 * log_variance;
        parameters.copy_from_slice(&[log_mean / LN_10, log_variance.sqrt() / LN_10, 0.0]);
    }
}
