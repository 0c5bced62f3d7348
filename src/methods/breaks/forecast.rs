//! What fitted models expect of each pipe: the forecast with its ranking, and the backtest.

use rayon::prelude::*;

use super::fit::BreakFit;
use super::likelihood::Rates;
use crate::cells::When;
use crate::numeric::linear::{add_to, plus};
use crate::numeric::math::{round_significant, square};
use crate::results::{Backtest, Catch, Forecast, ForecastYear, Ranking, finite};
use crate::systems::network::{Network, Pipe, YEAR};

/// Pipes, with the fit that speaks for them.
pub struct Outlook<'o> {
    pub label: &'o str,
    pub pipes: &'o [&'o Pipe],
    pub fit: &'o BreakFit,
}

pub struct Forecaster<'f> {
    pub network: &'f Network,
    pub covariates: &'f [Vec<f64>],
    /// The day up to which the histories are known.
    pub today: f64,
}

/// Over some pipes: the mean and variance of the breaks in each period, and each pipe's total.
struct Expected {
    means: Vec<f64>,
    variances: Vec<f64>,
    by_pipe: Vec<f64>,
}

impl Forecaster<'_> {
    fn in_service<'p>(&self, pipes: &[&'p Pipe]) -> Vec<&'p Pipe> {
        pipes.iter().copied().filter(|pipe| pipe.laid < self.today && pipe.gone >= self.today).collect()
    }

    /// `periods` are in years; a pipe's are cut short at the day that `last_day` gives it.
    fn expected(
        &self,
        pipes: &[&Pipe],
        rates: &Rates,
        periods: &[f64],
        last_day: impl Fn(&Pipe) -> f64 + Sync,
    ) -> Expected {
        let empty =
            || Expected { means: vec![0.0; periods.len()], variances: vec![0.0; periods.len()], by_pipe: Vec::new() };
        let block = |pipes: &[&Pipe]| {
            let mut sums = empty();
            let mut own = Vec::new();
            let mut spans = periods.to_vec();
            for pipe in pipes {
                own.clear();
                own.extend(self.covariates.iter().map(|column| column[pipe.row]));
                let mut left = (last_day(pipe) - self.today) / YEAR;
                for (span, period) in spans.iter_mut().zip(periods) {
                    *span = period.min(left);
                    left -= *span;
                }
                let ages = (pipe.age_at(self.network.start).max(0.0), pipe.age_at(self.today));
                let mut total = 0.0;
                rates.expect(ages, pipe.breaks_before(self.today).len(), &own, &spans, |period, mean, variance| {
                    sums.means[period] += mean;
                    sums.variances[period] += variance;
                    total += mean;
                });
                sums.by_pipe.push(total);
            }
            sums
        };
        pipes.par_chunks(4096).map(block).collect::<Vec<_>>().into_iter().fold(empty(), |mut all, part| {
            add_to(&mut all.means, 1.0, &part.means);
            add_to(&mut all.variances, 1.0, &part.variances);
            all.by_pipe.extend(part.by_pipe);
            all
        })
    }

    pub fn forecast(&self, outlooks: &[Outlook], years: usize) -> Forecast {
        let periods = vec![1.0; years];
        let mut means = vec![0.0; years];
        let mut variances = vec![0.0; years];
        let mut ranked: Vec<(&Pipe, u32, f64)> = Vec::new();
        for (group, Outlook { pipes, fit, .. }) in (0..).zip(outlooks) {
            let pipes = self.in_service(pipes);
            let at = |part: &[f64]| {
                self.expected(&pipes, &Rates::at(fit.law, &fit.point_at(part)), &periods, |_| f64::INFINITY)
            };
            let central = at(&fit.maximum.point);
            add_to(&mut means, 1.0, &central.means);
            add_to(&mut variances, 1.0, &central.variances);
            // The fit's own uncertainty, to first order.
            for axis in &fit.maximum.axes {
                let moved = at(&plus(&fit.maximum.point, 0.01, axis)).means;
                variances
                    .iter_mut()
                    .zip(moved)
                    .zip(&central.means)
                    .for_each(|((variance, moved), mean)| *variance += square((moved - mean) / 0.01));
            }
            ranked.extend(pipes.into_iter().zip(central.by_pipe).map(|(pipe, expected)| (pipe, group, expected)));
        }
        ranked.sort_by(|a, b| (b.2 / b.0.length).total_cmp(&(a.2 / a.0.length)).then(a.0.laid.total_cmp(&b.0.laid)));
        let year = |(index, (mean, variance)): (usize, (&f64, &f64))| {
            // On square roots, where a count is nearly normal.
            let interval =
                [-1.96, 1.96].map(|z| finite(square((mean.sqrt() + 0.5 * z * (variance / mean).sqrt()).max(0.0))));
            ForecastYear {
                year: i32::from(When::year_of(self.today)) + index as i32,
                expected: finite(*mean),
                interval,
            }
        };
        let ranking = Ranking {
            id: ranked.iter().map(|(pipe, ..)| self.network.ids[pipe.row].clone()).collect(),
            group: ranked.iter().map(|entry| entry.1).collect(),
            groups: outlooks.iter().map(|outlook| outlook.label.into()).collect(),
            laid: ranked.iter().map(|(pipe, ..)| When::year_of(pipe.laid)).collect(),
            length: ranked.iter().map(|(pipe, ..)| round_significant(pipe.length, 6)).collect(),
            past_breaks: ranked.iter().map(|(pipe, ..)| pipe.breaks.len() as u32).collect(),
            expected: ranked.iter().map(|entry| finite(round_significant(entry.2, 5))).collect(),
        };
        Forecast {
            at: Default::default(),
            years: means.iter().zip(&variances).enumerate().map(year).collect(),
            ranking,
        }
    }

    /// The outlooks must have been fitted before `today`.
    pub fn backtest(&self, outlooks: &[Outlook]) -> Backtest {
        let end = self.network.end;
        let mut pipes = Vec::<(&Pipe, f64)>::new();
        let span = (end - self.today) / YEAR;
        let periods = vec![span / span.ceil(); span.ceil() as usize];
        let mut expected = 0.0;
        for Outlook { pipes: members, fit, .. } in outlooks {
            let members = self.in_service(members);
            let rates = Rates::at(fit.law, &fit.point);
            expected += self.expected(&members, &rates, &periods, |pipe| pipe.gone).means.iter().sum::<f64>();
            // The ranking must not know which pipes are removed during the test.
            pipes.extend(
                members.iter().copied().zip(self.expected(&members, &rates, &periods, |_| f64::INFINITY).by_pipe),
            );
        }
        let past = |pipe: &Pipe| pipe.breaks_before(self.today).len();
        let observed: usize = pipes.iter().map(|(pipe, _)| pipe.breaks.len() - past(pipe)).sum();
        let total: f64 = pipes.iter().map(|(pipe, _)| pipe.length).sum();
        // The share of breaks found at each hundredth of the length; ties go to the older pipe.
        let mut shares = |score: &dyn Fn(&Pipe, f64) -> f64| {
            pipes.sort_by(|a, b| {
                score(b.0, b.1)
                    .total_cmp(&score(a.0, a.1))
                    .then(a.0.laid.total_cmp(&b.0.laid))
                    .then(a.0.row.cmp(&b.0.row))
            });
            let mut found = [0.0; 101];
            let mut length = 0.0;
            for (pipe, _) in &pipes {
                length += pipe.length;
                found[((100.0 * length / total).ceil() as usize).min(100)] += (pipe.breaks.len() - past(pipe)) as f64;
            }
            (1..=100).for_each(|index| found[index] += found[index - 1]);
            found.map(|count| count / observed.max(1) as f64)
        };
        let model = shares(&|pipe, expected| expected / pipe.length);
        let by_age = shares(&|_, _| 0.0);
        let by_past_breaks = shares(&|pipe, _| past(pipe) as f64 / pipe.length);
        let catch = |i: usize| Catch {
            length_share: i as f64 / 100.0,
            model: model[i],
            by_age: by_age[i],
            by_past_breaks: by_past_breaks[i],
        };
        let found = [1, 5, 10, 20].map(catch).into();
        let curve = (0..=100).map(catch).collect();
        Backtest {
            at: Default::default(),
            from: When::text_of(self.today),
            observed,
            expected: finite(expected),
            found,
            curve,
        }
    }
}
