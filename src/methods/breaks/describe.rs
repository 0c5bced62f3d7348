//! A break model's fit as the results record it.

use super::design::{Design, REFERENCE_AGE};
use super::fit::BreakFit;
use super::point::{Covariate, MAIN_PARAMETERS, natural};
use super::{BreakLaw, Intervals};
use crate::message::{Joint, Message, listed, message};
use crate::numeric::linear::norm;
use crate::numeric::math::{exp, expm1, round_significant};
use crate::numeric::profile::{DROP_95, Profile};
use crate::numeric::{normal, parallel};
use crate::results::{Estimate, Fit, FitStatus, LawPoint, finite};

const CURVE_POINTS: u32 = 40;
const CURVE_DIGITS: usize = 7;
/// In a fit with no peak, a parameter under this value is the one that runs to zero.
const VANISHING_SHAPE: f64 = 0.02;
const VANISHING_REPEAT_RATE: f64 = 1e-4;
const VANISHING_CONTAGION: f64 = 0.01;

impl BreakFit {
    /// With a curve up to the age `oldest`, if that is given.
    pub fn describe(
        &self,
        design: &Design,
        covariates: &[Covariate],
        intervals: Intervals,
        oldest: Option<f64>,
    ) -> Fit {
        let drop = match intervals {
            Intervals::Profile => Some(DROP_95),
            Intervals::Joint => Some(self.joint_drop()),
            Intervals::None => None,
        };
        let estimates = parallel::map(self.point.len(), |index| self.estimate(index, design, covariates, drop));
        let is_first_hazard_known = !self.loose.contains(&0) && !self.loose.contains(&1);
        let mut fit = Fit {
            parameters: self.law.parameter_names(covariates).into_iter().zip(estimates).collect(),
            log_likelihood: finite(self.maximum.value),
            aic: finite(2.0 * (self.parameter_count() as f64 - self.maximum.value)),
            curve: oldest.filter(|_| is_first_hazard_known).map(|oldest| self.curve(design, oldest)),
            ..Fit::default()
        };
        if !self.loose.is_empty() {
            let unknown = fit.parameters.iter().filter(|(_, found)| found.estimate.is_none());
            let unknown = listed(unknown.map(|(name, _)| name), Joint::Or);
            fit.status = FitStatus::Boundary;
            fit.message = Some(message!("break-boundary", cause = self.cause_of_boundary(design), unknown = unknown));
        }
        fit
    }

    /// Whether the data fix a parameter as users know it. A rate with every covariate at zero rests on several
    /// coordinates.
    fn is_known(&self, index: usize, covariates: usize) -> bool {
        let on_hazard = MAIN_PARAMETERS..MAIN_PARAMETERS + covariates;
        let rests_on = |other: &usize| match index {
            0 => *other < 2 || on_hazard.contains(other),
            2 => *other == 2 || *other >= on_hazard.end,
            _ => *other == index,
        };
        self.free.contains(&index) && !self.loose.iter().any(rests_on)
    }

    /// Its interval ends where the log-likelihood has fallen by `drop`; without that it has none.
    fn estimate(&self, index: usize, design: &Design, covariates: &[Covariate], drop: Option<f64>) -> Estimate {
        if !self.is_known(index, covariates.len()) {
            return Estimate::default();
        }
        let is_logarithm = index < MAIN_PARAMETERS;
        let freed = |part: &[f64]| natural(&self.point_at(part), covariates)[index];
        let unfree = |x: f64| if is_logarithm { exp(x) } else { x };
        let value = unfree(freed(&self.maximum.point));
        let error = norm(&self.maximum.slopes(freed));
        let mut estimate = Estimate::plain(value);
        estimate.std_error = finite(if is_logarithm { value * error } else { error });
        // The coefficients follow the main parameters, in one or two rounds of the covariates.
        let covariate = index.checked_sub(MAIN_PARAMETERS).and_then(|rank| covariates.iter().cycle().nth(rank));
        estimate.unit = covariate.and_then(|covariate| covariate.coefficient_unit.clone());
        if let Some(drop) = drop {
            let log_likelihood = |part: &[f64]| self.law.log_likelihood(&self.point_at(part), design);
            let profile = Profile { log_likelihood: &log_likelihood, maximum: &self.maximum };
            let [low, high] = profile.of_function(&freed, drop).map(|end| finite(unfree(end.value())));
            // A positive parameter with no lower end reaches zero.
            estimate.interval = Some([low.or(is_logarithm.then_some(0.0)), high]);
        }
        estimate
    }

    fn curve(&self, design: &Design, oldest: f64) -> Vec<LawPoint> {
        let rounded = |x: f64| finite(round_significant(x, CURVE_DIGITS));
        let mut curve = Vec::new();
        for step in 1..=CURVE_POINTS {
            let age = oldest * f64::from(step) / f64::from(CURVE_POINTS);
            let hazard = self.first_hazard(design, age);
            let score = normal::quantile(-expm1(-hazard.cumulative));
            if let (Some(x), Some(score)) = (rounded(age), rounded(score)) {
                curve.push(LawPoint { x, score, hazard: rounded(hazard.rate), band: None });
            }
        }
        curve
    }

    fn cause_of_boundary(&self, design: &Design) -> Message {
        let rates = self.rates();
        match self.law {
            BreakLaw::WeibullExponential if rates.shape < VANISHING_SHAPE && !self.loose.contains(&0) => {
                let percent = -100.0 * expm1(-self.first_hazard(design, REFERENCE_AGE).cumulative);
                let percent = Message::numbers(format!("{percent:.1}"));
                let rate = Message::numbers(round_significant(rates.third, 4).to_string());
                message!("break-shape-vanishes", percent = percent, rate = rate)
            }
            BreakLaw::WeibullExponential if rates.third < VANISHING_REPEAT_RATE => message!("break-repeats-vanish"),
            BreakLaw::Leyp if rates.third < VANISHING_CONTAGION => message!("break-contagion-vanishes"),
            _ => message!("break-no-peak"),
        }
    }
}
