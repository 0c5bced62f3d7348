//! A break model's point, as the search moves it and as users know it.

use super::BreakLaw;
use super::design::REFERENCE_AGE;
use crate::numeric::math::{exp, ln};

/// A point starts with this many coordinates: the level, the shape and the third parameter. The coefficients follow.
pub const MAIN_PARAMETERS: usize = 3;

/// A covariate's name, and the mean and spread by which it was standardised.
pub struct Covariate {
    pub name: String,
    /// That of its coefficients, if it has a unit itself.
    pub coefficient_unit: Option<String>,
    pub mean: f64,
    pub std: f64,
}

impl BreakLaw {
    /// The names of the main parameters in the results.
    pub fn main_names(self) -> [&'static str; MAIN_PARAMETERS] {
        match self {
            Self::Leyp => ["rate", "shape", "contagion"],
            Self::WeibullExponential => ["first_rate", "first_shape", "repeat_rate"],
        }
    }

    /// One for each coordinate of a point.
    pub fn parameter_names(self, covariates: &[Covariate]) -> Vec<String> {
        let prefixes: &[&str] = match self {
            Self::Leyp => &[""],
            Self::WeibullExponential => &["first.", "repeat."],
        };
        let mut names = Vec::from(self.main_names().map(String::from));
        for prefix in prefixes {
            for covariate in covariates {
                names.push(format!("{prefix}{}", covariate.name));
            }
        }
        names
    }
}

/// A point as users know it: the logarithms of rate, shape and third parameter with every covariate at zero, then
/// the coefficients in the covariates' own units.
pub fn natural(point: &[f64], covariates: &[Covariate]) -> Vec<f64> {
    let mut natural = point.to_vec();
    for (coefficient, covariate) in natural[MAIN_PARAMETERS..].iter_mut().zip(covariates.iter().cycle()) {
        *coefficient /= covariate.std;
    }
    let [first, repeat] = offsets(&natural[MAIN_PARAMETERS..], covariates);
    natural[0] = (point[0] - first) / exp(point[1]) - ln(REFERENCE_AGE);
    natural[2] = point[2] - repeat;
    natural
}

/// The inverse of `natural`.
pub fn internal(natural: &[f64], covariates: &[Covariate]) -> Vec<f64> {
    let [first, repeat] = offsets(&natural[MAIN_PARAMETERS..], covariates);
    let mut point = natural.to_vec();
    point[0] = (natural[0] + ln(REFERENCE_AGE)) * exp(natural[1]) + first;
    point[2] = natural[2] + repeat;
    for (coefficient, covariate) in point[MAIN_PARAMETERS..].iter_mut().zip(covariates.iter().cycle()) {
        *coefficient *= covariate.std;
    }
    point
}

/// What the covariates' means add to the logarithms of the hazard and of the repeat rate.
fn offsets(coefficients: &[f64], covariates: &[Covariate]) -> [f64; 2] {
    let (on_hazard, on_repeat) = coefficients.split_at(covariates.len());
    [at_means(on_hazard, covariates), at_means(on_repeat, covariates)]
}

fn at_means(coefficients: &[f64], covariates: &[Covariate]) -> f64 {
    coefficients.iter().zip(covariates).map(|(coefficient, covariate)| coefficient * covariate.mean).sum()
}
