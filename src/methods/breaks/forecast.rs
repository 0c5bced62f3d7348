//! What fitted models expect of each pipe, and the forecast with its ranking.

use super::fit::BreakFit;
use super::likelihood::{Past, Rates};
use crate::cells::When;
use crate::numeric::linear::{add_to, plus};
use crate::numeric::math::{round_significant, square};
use crate::numeric::parallel;
use crate::results::{Forecast, ForecastYear, Ranking, finite};
use crate::systems::network::{Network, Pipe, YEAR};

/// Pipes are summed in blocks of this size, so that the sums do not depend on the threads.
const BLOCK: usize = 4096;
/// The step by which the fit is moved along each of its axes, in standard errors.
const AXIS_STEP: f64 = 0.01;
/// The ends of a normal 95% interval, in standard deviations.
const NORMAL_ENDS: [f64; 2] = [-1.96, 1.96];
const LENGTH_DIGITS: usize = 6;
const EXPECTED_DIGITS: usize = 5;

/// Pipes, with the fit that speaks for them.
pub struct Outlook<'o> {
    pub label: &'o str,
    pub pipes: &'o [&'o Pipe],
    pub fit: &'o BreakFit,
}

/// Looks ahead from one day.
pub struct Forecaster<'f> {
    pub network: &'f Network,
    /// One standardised column a covariate, with one value a row of the pipe table.
    pub covariates: &'f [Vec<f64>],
    /// The day up to which the histories are known.
    pub today: f64,
}

/// Whether a pipe stops breaking on the day when the records say that it was removed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Removals {
    Known,
    Ignored,
}

/// Over some pipes: the mean and variance of the breaks in each period, and each pipe's total.
pub(super) struct Expected {
    pub means: Vec<f64>,
    variances: Vec<f64>,
    pub by_pipe: Vec<f64>,
}

impl Expected {
    fn none(periods: usize) -> Self {
        Self { means: vec![0.0; periods], variances: vec![0.0; periods], by_pipe: Vec::new() }
    }

    fn add(&mut self, other: &Self) {
        add_to(&mut self.means, 1.0, &other.means);
        add_to(&mut self.variances, 1.0, &other.variances);
        self.by_pipe.extend(&other.by_pipe);
    }
}

struct Ranked<'p> {
    pipe: &'p Pipe,
    /// The position of its outlook.
    group: u32,
    /// Its breaks over the whole forecast.
    expected: f64,
}

impl Ranked<'_> {
    fn per_metre(&self) -> f64 {
        self.expected / self.pipe.length
    }
}

impl Forecaster<'_> {
    pub(super) fn in_service<'p>(&self, pipes: &[&'p Pipe]) -> Vec<&'p Pipe> {
        pipes.iter().copied().filter(|pipe| pipe.laid < self.today && pipe.gone >= self.today).collect()
    }

    /// `periods` are in years, and follow one another from today.
    pub(super) fn expected(&self, pipes: &[&Pipe], rates: &Rates, periods: &[f64], removals: Removals) -> Expected {
        let blocks: Vec<&[&Pipe]> = pipes.chunks(BLOCK).collect();
        let parts =
            parallel::map(blocks.len(), |index| self.expected_of_block(blocks[index], rates, periods, removals));
        let mut all = Expected::none(periods.len());
        for part in &parts {
            all.add(part);
        }
        all
    }

    fn expected_of_block(&self, pipes: &[&Pipe], rates: &Rates, periods: &[f64], removals: Removals) -> Expected {
        let mut sums = Expected::none(periods.len());
        let mut covariates = Vec::new();
        let mut spans = periods.to_vec();
        for pipe in pipes {
            covariates.clear();
            covariates.extend(self.covariates.iter().map(|column| column[pipe.row]));
            let last_day = if removals == Removals::Known { pipe.gone } else { f64::INFINITY };
            let mut years_left = (last_day - self.today) / YEAR;
            for (span, period) in spans.iter_mut().zip(periods) {
                *span = period.min(years_left);
                years_left -= *span;
            }
            let past = Past {
                from: pipe.age_at(self.network.start).max(0.0),
                to: pipe.age_at(self.today),
                breaks: pipe.breaks_before(self.today).len(),
                covariates: &covariates,
            };
            let mut total = 0.0;
            rates.expect(&past, &spans, |period, mean, variance| {
                sums.means[period] += mean;
                sums.variances[period] += variance;
                total += mean;
            });
            sums.by_pipe.push(total);
        }
        sums
    }

    /// With `part` for the free coordinates of the fit.
    fn expected_at(&self, pipes: &[&Pipe], fit: &BreakFit, part: &[f64], periods: &[f64]) -> Expected {
        self.expected(pipes, &Rates::at(fit.law, &fit.point_at(part)), periods, Removals::Ignored)
    }

    /// The breaks in each of the coming `years`, and the pipes by their expected breaks a metre.
    pub fn forecast(&self, outlooks: &[Outlook], years: usize) -> Forecast {
        let periods = vec![1.0; years];
        let mut means = vec![0.0; years];
        let mut variances = vec![0.0; years];
        let mut ranked = Vec::new();
        for (group, Outlook { pipes, fit, .. }) in (0..).zip(outlooks) {
            let pipes = self.in_service(pipes);
            let central = self.expected_at(&pipes, fit, &fit.maximum.point, &periods);
            add_to(&mut means, 1.0, &central.means);
            add_to(&mut variances, 1.0, &central.variances);
            // The fit's own uncertainty, to first order.
            for axis in &fit.maximum.axes {
                let moved = self.expected_at(&pipes, fit, &plus(&fit.maximum.point, AXIS_STEP, axis), &periods);
                for (year, variance) in variances.iter_mut().enumerate() {
                    *variance += square((moved.means[year] - central.means[year]) / AXIS_STEP);
                }
            }
            for (pipe, expected) in pipes.into_iter().zip(central.by_pipe) {
                ranked.push(Ranked { pipe, group, expected });
            }
        }
        let years = (0..years).map(|index| self.year(index, means[index], variances[index])).collect();
        Forecast { at: Default::default(), years, ranking: self.ranking(ranked, outlooks) }
    }

    fn year(&self, years_ahead: usize, mean: f64, variance: f64) -> ForecastYear {
        // On square roots, where a count is nearly normal.
        let root_at = |z: f64| (mean.sqrt() + 0.5 * z * (variance / mean).sqrt()).max(0.0);
        ForecastYear {
            year: i32::from(When::year_of(self.today)) + years_ahead as i32,
            expected: finite(mean),
            interval: NORMAL_ENDS.map(|z| finite(square(root_at(z)))),
        }
    }

    /// Ties go to the older pipe.
    fn ranking(&self, mut ranked: Vec<Ranked>, outlooks: &[Outlook]) -> Ranking {
        ranked.sort_by(|a, b| b.per_metre().total_cmp(&a.per_metre()).then(a.pipe.laid.total_cmp(&b.pipe.laid)));
        Ranking {
            id: ranked.iter().map(|entry| self.network.ids[entry.pipe.row].clone()).collect(),
            group: ranked.iter().map(|entry| entry.group).collect(),
            groups: outlooks.iter().map(|outlook| outlook.label.into()).collect(),
            laid: ranked.iter().map(|entry| When::year_of(entry.pipe.laid)).collect(),
            length: ranked.iter().map(|entry| round_significant(entry.pipe.length, LENGTH_DIGITS)).collect(),
            past_breaks: ranked.iter().map(|entry| entry.pipe.breaks.len() as u32).collect(),
            expected: ranked.iter().map(|entry| finite(round_significant(entry.expected, EXPECTED_DIGITS))).collect(),
        }
    }
}
