//! Maximum likelihood for a break model, and what is left of it when the maximum lies at an edge.

use rayon::prelude::*;

use super::design::{Design, REFERENCE_AGE};
use super::likelihood::Rates;
use super::{BreakLaw, Intervals, derivatives};
use crate::numeric::incomplete::{Tail, gamma_quantile};
use crate::numeric::linear::{dot, norm};
use crate::numeric::math::{exp, expm1, ln, round_significant};
use crate::numeric::newton::{Maximum, maximise, maximise_with, unit_axes};
use crate::numeric::normal;
use crate::numeric::profile::{DROP_95, Profile};
use crate::results::{Estimate, Fit, FitStatus, LawPoint, finite};

/// A coordinate whose standard error is above this, a factor of 50, is not fixed by the data.
const LOOSE: f64 = 4.0;

/// A covariate's name, and the mean and spread by which it was standardised.
pub struct Covariate {
    pub name: String,
    pub mean: f64,
    pub std: f64,
}

pub struct BreakFit {
    pub law: BreakLaw,
    pub point: Vec<f64>,
    /// The coordinates that the data fix; the maximum is over these.
    pub free: Vec<usize>,
    /// Those that ran to an edge.
    pub loose: Vec<usize>,
    pub maximum: Maximum,
}

/// Climbs over the `free` coordinates of `start`; gives the whole point too.
pub fn climb(f: impl Fn(&[f64]) -> f64, start: &[f64], free: &[usize], scale: f64) -> (Vec<f64>, Maximum) {
    let from: Vec<f64> = free.iter().map(|index| start[*index]).collect();
    let maximum = maximise(|part| f(&whole(start, free, part)), &from, unit_axes(free.len(), scale), 1e-3);
    (whole(start, free, &maximum.point), maximum)
}

fn whole(point: &[f64], free: &[usize], part: &[f64]) -> Vec<f64> {
    let mut point = point.to_vec();
    free.iter().zip(part).for_each(|(index, value)| point[*index] = *value);
    point
}

impl BreakFit {
    /// From starts of its own; `None` without a break.
    pub fn of(law: BreakLaw, design: &Design) -> Option<Self> {
        let broken = *design.with_more_than.first()?;
        // The level at which a steady first hazard would give the first breaks seen.
        let level = ln(REFERENCE_AGE * broken / dot(&design.span, &design.count));
        let start = |shape: f64, third: f64| {
            [vec![level, ln(shape), ln(third)], vec![0.0; law.effects() * design.covariates.len()]].concat()
        };
        let thirds = if law == BreakLaw::Leyp { [2.0, 0.5, 5.0] } else { [0.1, 0.05, 0.2] };
        // Many breaks on pipes of all ages make one clear peak; only otherwise are other starts worth their time.
        let first = Self::from(law, design, &start(1.6, thirds[0]));
        if first.is_sharp() {
            return Some(first);
        }
        let others = [start(0.6, thirds[1]), start(3.5, thirds[2])].map(|start| Self::from(law, design, &start));
        let best = others
            .into_iter()
            .fold(first, |best, other| if other.maximum.value > best.maximum.value + 1e-4 { other } else { best });
        best.maximum.value.is_finite().then_some(best)
    }

    pub fn from(law: BreakLaw, design: &Design, start: &[f64]) -> Self {
        let f = |point: &[f64]| Rates::at(law, point).log_likelihood(design);
        let count = design.covariates.len();
        let mut free: Vec<usize> =
            (0..start.len()).filter(|index| *index < 3 || design.varies((index - 3) % count)).collect();
        let scale = 1.0 / (1.0 + design.ln_break.len() as f64).sqrt();
        let mut loose = Vec::new();
        let mut point = start.to_vec();
        if law == BreakLaw::WeibullExponential {
            // Exact derivatives find a clear peak fastest. Edges are left to differences, which see the floors.
            let from: Vec<f64> = free.iter().map(|index| start[*index]).collect();
            let value = |part: &[f64]| f(&whole(start, &free, part));
            let exact = |part: &[f64]| derivatives::weibull_exponential(design, &whole(start, &free, part), &free);
            let maximum = maximise_with(value, exact, &from, unit_axes(free.len(), scale), 1e-3);
            if maximum.is_peak && maximum.axes.iter().all(|axis| norm(axis) < 1.0) {
                return Self { law, point: whole(start, &free, &maximum.point), free, loose, maximum };
            }
        }
        loop {
            let maximum;
            (point, maximum) = climb(f, &point, &free, scale);
            let errors: Vec<f64> =
                (0..free.len()).map(|i| norm(&maximum.axes.iter().map(|axis| axis[i]).collect::<Vec<_>>())).collect();
            let widest = errors.iter().copied().fold(0.0, f64::max);
            if maximum.is_peak && widest < LOOSE || free.is_empty() {
                return Self { law, point, free, loose, maximum };
            }
            // All that move along the flat direction are held where they are; the rest may still have a peak.
            let is_loose = |position: usize| errors[position] >= LOOSE.min(widest) || errors[position].is_nan();
            loose.extend((0..free.len()).filter(|position| is_loose(*position)).map(|position| free[position]));
            free.retain(|index| !loose.contains(index));
        }
    }

    fn is_sharp(&self) -> bool {
        self.loose.is_empty() && self.maximum.axes.iter().all(|axis| norm(axis) < 0.25)
    }

    pub fn parameter_count(&self) -> usize {
        self.free.len() + self.loose.len()
    }

    /// The whole point for values of the free coordinates.
    pub fn point_at(&self, part: &[f64]) -> Vec<f64> {
        whole(&self.point, &self.free, part)
    }

    /// Half the 95% point of chi-square with as many degrees as parameters.
    pub fn joint_drop(&self) -> f64 {
        gamma_quantile(0.5 * self.parameter_count() as f64, Tail::Upper, 0.05)
    }

    pub fn names(&self, covariates: &[Covariate]) -> Vec<String> {
        let (base, prefixes): (_, &[&str]) = match self.law {
            BreakLaw::Leyp => (["rate", "shape", "contagion"], &[""]),
            BreakLaw::WeibullExponential => (["first_rate", "first_shape", "repeat_rate"], &["first.", "repeat."]),
        };
        let effects = prefixes
            .iter()
            .flat_map(|prefix| covariates.iter().map(move |covariate| format!("{prefix}{}", covariate.name)));
        base.into_iter().map(String::from).chain(effects).collect()
    }

    pub fn describe(
        &self,
        design: &Design,
        covariates: &[Covariate],
        intervals: Intervals,
        oldest: Option<f64>,
    ) -> Fit {
        let log_likelihood = |part: &[f64]| Rates::at(self.law, &self.point_at(part)).log_likelihood(design);
        let profile = Profile { log_likelihood: &log_likelihood, maximum: &self.maximum };
        let estimate = |index: usize| {
            let count = covariates.len();
            let depends_on = |other: &usize| match index {
                0 => *other < 2 || (3..3 + count).contains(other),
                2 => *other == 2 || *other >= 3 + count,
                _ => *other == index,
            };
            if self.loose.iter().any(depends_on) || !self.free.contains(&index) {
                return Estimate::default();
            }
            let freed = |part: &[f64]| natural(&self.point_at(part), covariates)[index];
            let unfreed = |x: f64| if index < 3 { exp(x) } else { x };
            let value = unfreed(freed(&self.maximum.point));
            let error = norm(&self.maximum.slopes(freed));
            let drop = if intervals == Intervals::Joint { self.joint_drop() } else { DROP_95 };
            let interval = (intervals != Intervals::None)
                .then(|| profile.of_function(&freed, drop).map(|end| finite(unfreed(end.value()))));
            let interval = interval.map(|[low, high]| [low.or((index < 3).then_some(0.0)), high]);
            Estimate {
                std_error: finite(if index < 3 { value * error } else { error }),
                interval,
                ..Estimate::plain(value)
            }
        };
        let parameters: Vec<Estimate> = (0..self.point.len()).into_par_iter().map(estimate).collect();
        let mut fit = Fit {
            parameters: self.names(covariates).into_iter().zip(parameters).collect(),
            log_likelihood: finite(self.maximum.value),
            aic: finite(2.0 * (self.parameter_count() as f64 - self.maximum.value)),
            curve: oldest
                .filter(|_| !self.loose.contains(&0) && !self.loose.contains(&1))
                .map(|oldest| self.curve(design, oldest)),
            ..Fit::default()
        };
        if !self.loose.is_empty() {
            (fit.status, fit.message) = (FitStatus::Boundary, Some(self.boundary(design, &fit)));
        }
        fit
    }

    /// The first break of a pipe with the group's mean covariates.
    pub fn first_hazard(&self, design: &Design, age: f64) -> (f64, f64) {
        let typical: Vec<f64> =
            design.covariates.iter().map(|column| column.iter().sum::<f64>() / column.len() as f64).collect();
        let rates = Rates::at(self.law, &self.point);
        let cumulative = rates.cumulative_hazard(age, &typical);
        (cumulative, rates.shape * cumulative / age)
    }

    fn curve(&self, design: &Design, oldest: f64) -> Vec<LawPoint> {
        let point = |step: u32| {
            let age = oldest * f64::from(step) / 40.0;
            let (cumulative, hazard) = self.first_hazard(design, age);
            let [x, score, hazard] =
                [age, normal::quantile(-expm1(-cumulative)), hazard].map(|x| finite(round_significant(x, 7)));
            Some(LawPoint { x: x?, score: score?, hazard, band: None })
        };
        (1..=40).filter_map(point).collect()
    }

    fn boundary(&self, design: &Design, fit: &Fit) -> String {
        let rates = Rates::at(self.law, &self.point);
        let unknown = fit.parameters.iter().filter(|(_, found)| found.estimate.is_none()).map(|(name, _)| name);
        let cause = match self.law {
            BreakLaw::WeibullExponential if rates.shape < 0.02 && !self.loose.contains(&0) => format!(
                "The likelihood keeps rising as `first_shape` goes to 0: the data do not tell when these pipes first broke, only that {:.1}% of them are breaking, at {} breaks a year each",
                -100.0 * expm1(-self.first_hazard(design, REFERENCE_AGE).0),
                round_significant(rates.third, 4)
            ),
            BreakLaw::WeibullExponential if rates.third < 1e-4 => "No pipe is seen to break twice, so the likelihood keeps rising as `repeat_rate` goes to 0".into(),
            BreakLaw::Leyp if rates.third < 0.01 => "The likelihood keeps rising as `contagion` goes to 0: a break is not seen to make the next one likelier".into(),
            _ => "The likelihood has no peak: it keeps rising, or stays level, towards an edge".into(),
        };
        format!(
            "{cause}. There is no estimate of {}. The forecast needs only what the data do fix.",
            crate::message::listed(unknown, "or")
        )
    }
}

/// A point as users know it: the logarithms of rate, shape and third parameter with every covariate at zero, then
/// the coefficients in the covariates' own units.
pub fn natural(point: &[f64], covariates: &[Covariate]) -> Vec<f64> {
    let coefficients: Vec<f64> =
        point[3..].iter().zip(covariates.iter().cycle()).map(|(x, covariate)| x / covariate.std).collect();
    let [first, repeat] = offsets(&coefficients, covariates);
    [vec![(point[0] - first) / exp(point[1]) - ln(REFERENCE_AGE), point[1], point[2] - repeat], coefficients].concat()
}

/// The inverse of `natural`.
pub fn internal(natural: &[f64], covariates: &[Covariate]) -> Vec<f64> {
    let [first, repeat] = offsets(&natural[3..], covariates);
    let base = [(natural[0] + ln(REFERENCE_AGE)) * exp(natural[1]) + first, natural[1], natural[2] + repeat];
    base.into_iter()
        .chain(natural[3..].iter().zip(covariates.iter().cycle()).map(|(x, covariate)| x * covariate.std))
        .collect()
}

/// What the covariates' means add to the logarithms of the hazard and of the repeat rate.
fn offsets(coefficients: &[f64], covariates: &[Covariate]) -> [f64; 2] {
    [0, covariates.len()]
        .map(|skip| coefficients.iter().skip(skip).zip(covariates).map(|(x, covariate)| x * covariate.mean).sum())
}
