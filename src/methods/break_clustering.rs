//! `break_clustering`: a toy model of why the risk of a first break grows more slowly than a pipe's length.
//! True first breaks fall at random along a long pipe, and each brings followers close by.

use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Deserialize;

use super::breaks::{positive_list, slope};
use super::{Context, Keys, Method, Solver, solver};
use crate::diagnostic::{Checked, fault};
use crate::message::Key;
use crate::numeric::math::{exp, expm1, ln};
use crate::numeric::quadrature::integrate;
use crate::numeric::random::Stream;
use crate::results::{BreakRun, Run, finite};
use crate::source::{Numeric, keys};
use crate::units::Unit;

const DEFAULT_SAMPLES: u64 = 100_000;
const MOST_SAMPLES: u64 = 10_000_000_000_000;
/// The mean number of first breaks in one zone; each of them costs draws for every segment.
const MOST_IN_A_ZONE: f64 = 1e4;
/// Segments are drawn in blocks of this size, each from its own place in the stream, whatever the threads.
const BLOCK: u64 = 4096;
const QUADRATURE_PANELS: usize = 64;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Clustering {
        /// True first breaks a metre.
        pub density: Numeric,
        /// The mean number of breaks that follow each.
        pub followers: Numeric,
        /// The length, centred on a first break, over which its followers fall, m.
        pub zone: Numeric,
        /// The segment lengths to try, m.
        pub lengths: Numeric,
        /// Segments of each length to simulate. Default: 100,000.
        pub samples: Option<Numeric>,
    }
}

impl Method for Clustering {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let options = self.read(keys)?;
        Ok(solver(move |problem| options.run(problem.context)))
    }
}

impl Clustering {
    fn read(&self, keys: Keys) -> Checked<Options> {
        let Keys { model, place } = keys;
        let [metre, per_metre] = ["m", "1/m"].map(Unit::known);
        let in_metres = model.reader().wanting(Some(&metre));
        let is_not_negative = |x: f64| x >= 0.0 && x.is_finite();
        let rule = Key("clustering-rule-not-negative");
        let followers = model.reader().number(place.key("followers"), &self.followers, is_not_negative, rule);
        let zone = in_metres.number(place.key("zone"), &self.zone, is_not_negative, rule);
        let density = model.reader().wanting(Some(&per_metre)).positive(place.key("density"), &self.density);
        let lengths = positive_list(in_metres, place.key("lengths"), &self.lengths);
        let samples = keys.count("samples", &self.samples, 1..=MOST_SAMPLES);
        let density = density?;
        let zone = zone?;
        if density * zone > MOST_IN_A_ZONE {
            return keys.refuse("density", fault!("clustering-zone-too-full"));
        }
        let samples = samples?.unwrap_or(DEFAULT_SAMPLES);
        Ok(Options { density, followers: followers?, zone, lengths: lengths?, samples })
    }
}

struct Options {
    density: f64,
    followers: f64,
    zone: f64,
    lengths: Vec<f64>,
    samples: u64,
}

impl Options {
    fn run(&self, context: Context) -> Run {
        let survival: Vec<f64> = self.lengths.iter().map(|length| self.simulated_survival(*length, context)).collect();
        let breaks = BreakRun {
            exponent: Some(finite(length_exponent(&self.lengths, &survival))),
            exact_survival: Some(self.lengths.iter().map(|length| self.exact_survival(*length)).collect()),
            samples: Some(self.samples),
            lengths: Some(self.lengths.clone()),
            survival: Some(survival),
            ..BreakRun::default()
        };
        Run { breaks, ..Run::default() }
    }

    /// The share of the segments of one length that have no break.
    fn simulated_survival(&self, length: f64, context: Context) -> f64 {
        let stream = Stream::new(context.seed, &format!("#segments of {length}"));
        let blocks = (0..self.samples.div_ceil(BLOCK)).into_par_iter();
        let by_block = blocks.map(|block| self.survivors(length, &stream, block, context));
        let survivors: usize = by_block.while_some().sum();
        survivors as f64 / self.samples as f64
    }

    /// In one block of segments; `None` once the work is cancelled.
    fn survivors(&self, length: f64, stream: &Stream, block: u64, context: Context) -> Option<usize> {
        if (context.is_cancelled)() {
            return None;
        }
        let mut stream = stream.at(block, 0);
        let count = BLOCK.min(self.samples - block * BLOCK);
        (context.advance)(count as f64 / (self.samples as f64 * self.lengths.len() as f64));
        Some((0..count).filter(|_| self.survives(length, &mut stream)).count())
    }

    /// Whether a segment from 0 to `length` escapes every first break and every follower.
    fn survives(&self, length: f64, stream: &mut Stream) -> bool {
        let mut position = -0.5 * self.zone;
        loop {
            position -= ln(stream.uniform()) / self.density;
            if position > length + 0.5 * self.zone {
                return true;
            }
            if (0.0..=length).contains(&position) {
                return false;
            }
            // Followers are a Poisson process over the zone, so the first one past the segment's start decides.
            let first = (position - 0.5 * self.zone).max(0.0) - ln(stream.uniform()) * self.zone / self.followers;
            if first <= length.min(position + 0.5 * self.zone) {
                return false;
            }
        }
    }

    /// The probability that `survives` holds.
    fn exact_survival(&self, length: f64) -> f64 {
        let half = 0.5 * self.zone;
        let per_metre = if self.zone > 0.0 { self.followers / self.zone } else { 0.0 };
        // A first break within this distance of an end has the whole segment in its zone.
        let covered = (half - length).max(0.0);
        let farther = integrate(|x| expm1(-per_metre * (half - x)), covered, half, QUADRATURE_PANELS);
        let reach = -covered * expm1(-per_metre * length) - farther;
        exp(-self.density * (length + 2.0 * reach))
    }
}

/// The power of length as which the cumulative hazard, -ln(survival), grows.
fn length_exponent(lengths: &[f64], survival: &[f64]) -> f64 {
    let mut points = Vec::new();
    for (length, share) in lengths.iter().zip(survival) {
        let ln_hazard = ln(-ln(*share));
        if ln_hazard.is_finite() {
            points.push((ln(*length), ln_hazard));
        }
    }
    slope(&points)
}
