//! Student's law, shifted and scaled.

use super::law::{Law, Outline, Parameter, unpack};
use crate::numeric::incomplete::{Tail, beta_tails, ln_beta_kernel, student_upper_quantile};
use crate::numeric::math::ln;

/// The beta variable t^2 / (dof + t^2), and one less it.
fn shares(dof: f64, t: f64) -> (f64, f64) {
    (1.0 / (1.0 + dof / (t * t)), 1.0 / (1.0 + t * t / dof))
}

pub struct Student;

impl Law for Student {
    fn name(&self) -> &'static str {
        "student"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::positive("dof"), Parameter::location("location"), Parameter::positive("scale")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [dof, location, scale] = unpack(parameters);
        let (inner, outer) = shares(dof, (x - location) / scale);
        let (within, beyond) = beta_tails(0.5, 0.5 * dof, inner, outer);
        if x < location { (0.5 * beyond, 0.5 + 0.5 * within) } else { (0.5 + 0.5 * within, 0.5 * beyond) }
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [dof, location, scale] = unpack(parameters);
        // The kernel vanishes at the centre, where the density is flat.
        let t = ((x - location) / scale).abs().max(1e-100);
        let (inner, outer) = shares(dof, t);
        ln_beta_kernel(0.5, 0.5 * dof, inner, outer) - ln(t * scale)
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [dof, location, scale] = unpack(parameters);
        let mean = if dof > 1.0 { location } else { f64::NAN };
        (mean, scale * (dof / (dof - 2.0).max(0.0)).sqrt())
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let [dof, location, scale] = unpack(parameters);
        let (tail, p) = tail.nearer(p);
        location - tail.sign() * scale * student_upper_quantile(dof, p)
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        // With six degrees of freedom, the scale is about 0.8 standard deviations.
        parameters.copy_from_slice(&[6.0, outline.mean, 0.8 * outline.std]);
    }
}
