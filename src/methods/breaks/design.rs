//! Pipes' histories laid out in columns for the likelihoods.

use std::collections::BTreeMap;

use crate::numeric::kernels::ln;
use crate::systems::network::{Pipe, YEAR};

/// Ages are measured against this one, in years, which keeps a rate and a shape from moving together.
pub const REFERENCE_AGE: f64 = 30.0;

/// `count` pipes alike, watched between two ages.
pub struct History<'h> {
    pub from: f64,
    pub to: f64,
    /// The ages at their breaks.
    pub breaks: &'h [f64],
    pub count: f64,
    pub covariates: &'h [f64],
}

impl Pipe {
    /// The ages between which it is watched in the days from `start` to `end`, if it is at all.
    pub(super) fn watched(&self, start: f64, end: f64) -> Option<(f64, f64)> {
        let from = self.age_at(start).max(0.0);
        let to = self.age_at(end.min(self.gone));
        (to > from).then_some((from, to))
    }

    /// In years.
    pub fn age_at(&self, day: f64) -> f64 {
        (day - self.laid) / YEAR
    }

    /// The days of its recorded breaks before `day`.
    pub fn breaks_before(&self, day: f64) -> &[f64] {
        &self.breaks[..self.breaks.partition_point(|broke| *broke < day)]
    }
}

/// One row for each history. Logarithms of ages are taken over the reference age.
#[derive(Clone, Default)]
pub struct Design {
    pub count: Vec<f64>,
    pub breaks: Vec<f64>,
    /// 1 if the pipe was older than the window, else 0.
    pub has_past: Vec<f64>,
    pub ln_from: Vec<f64>,
    pub ln_to: Vec<f64>,
    pub span: Vec<f64>,
    /// The age at the first break, or at the end if there is none, and the time from then to the end.
    pub first: Vec<f64>,
    pub ln_first: Vec<f64>,
    pub after_first: Vec<f64>,
    /// One column a covariate.
    pub covariates: Vec<Vec<f64>>,
    /// For each break: the logarithm of its age, and its pipe's covariates.
    pub ln_break: Vec<f64>,
    pub break_covariates: Vec<Vec<f64>>,
    /// How many pipes have more than 0, 1, 2, ... breaks.
    pub with_more_than: Vec<f64>,
}

/// Some rows of the columns that the Weibull-exponential model reads.
pub struct Chunk<'d> {
    pub breaks: &'d [f64],
    pub has_past: &'d [f64],
    pub ln_from: &'d [f64],
    pub first: &'d [f64],
    pub ln_first: &'d [f64],
    pub span: &'d [f64],
    pub after_first: &'d [f64],
}

impl Design {
    /// Slices of one known length let a loop over them run without bounds checks.
    #[inline(always)]
    pub fn chunk(&self, start: usize, length: usize) -> Chunk<'_> {
        Chunk {
            breaks: &self.breaks[start..][..length],
            has_past: &self.has_past[start..][..length],
            ln_from: &self.ln_from[start..][..length],
            first: &self.first[start..][..length],
            ln_first: &self.ln_first[start..][..length],
            span: &self.span[start..][..length],
            after_first: &self.after_first[start..][..length],
        }
    }

    /// With no row yet, for this many covariates.
    pub fn new(covariates: usize) -> Self {
        Self {
            covariates: vec![Vec::new(); covariates],
            break_covariates: vec![Vec::new(); covariates],
            ..Self::default()
        }
    }

    /// Pipes with breaks must come one at a time.
    pub fn push(&mut self, History { from, to, breaks, count, covariates }: History) {
        let first = breaks.first().copied().unwrap_or(to);
        let relative = |age: f64| ln(age / REFERENCE_AGE);
        self.count.push(count);
        self.breaks.push(breaks.len() as f64);
        self.has_past.push(f64::from(from > 0.0));
        self.ln_from.push(if from > 0.0 { relative(from) } else { 0.0 });
        self.ln_to.push(relative(to));
        self.span.push(to - from);
        self.first.push(first);
        self.ln_first.push(relative(first));
        self.after_first.push(to - first);
        self.ln_break.extend(breaks.iter().map(|age| relative(*age)));
        for ((own, of_breaks), value) in self.covariates.iter_mut().zip(&mut self.break_covariates).zip(covariates) {
            own.push(*value);
            of_breaks.resize(self.ln_break.len(), *value);
        }
        self.with_more_than.resize(self.with_more_than.len().max(breaks.len()), 0.0);
        for pipes in &mut self.with_more_than[..breaks.len()] {
            *pipes += 1.0;
        }
    }

    /// The pipes as watched from `start` to `end`. Without covariates, unbroken pipes of one age share a row.
    pub fn of(pipes: &[&Pipe], covariates: &[Vec<f64>], start: f64, end: f64) -> Self {
        let mut design = Self::new(covariates.len());
        let mut alike = BTreeMap::new();
        let mut ages = Vec::new();
        let mut own = Vec::new();
        for pipe in pipes {
            let Some((from, to)) = pipe.watched(start, end) else { continue };
            ages.clear();
            ages.extend(pipe.breaks_before(end).iter().map(|day| pipe.age_at(*day)));
            own.clear();
            own.extend(covariates.iter().map(|column| column[pipe.row]));
            if ages.is_empty() && own.is_empty() {
                *alike.entry((from.to_bits(), to.to_bits())).or_insert(0.0) += 1.0;
            } else {
                design.push(History { from, to, breaks: &ages, count: 1.0, covariates: &own });
            }
        }
        for ((from, to), count) in alike {
            design.push(History {
                from: f64::from_bits(from),
                to: f64::from_bits(to),
                breaks: &[],
                count,
                covariates: &[],
            });
        }
        design
    }

    /// How many pipes it stands for.
    pub fn pipes(&self) -> f64 {
        self.count.iter().sum()
    }

    /// Whether a covariate takes more than one value.
    pub fn varies(&self, covariate: usize) -> bool {
        self.covariates[covariate].windows(2).any(|pair| pair[0] != pair[1])
    }
}
