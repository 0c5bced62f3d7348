//! `break_clustering`: a toy model of why the risk of a first break grows more slowly than a pipe's length.
//! True first breaks fall at random along a long pipe, and each brings followers close by.

use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Deserialize;

use super::breaks::{positive_list, slope};
use super::{Context, Keys, Method, Solver, solver};
use crate::diagnostic::{Checked, Fault};
use crate::model::Model;
use crate::numeric::math::{exp, expm1, ln};
use crate::numeric::quadrature::integrate;
use crate::numeric::random::Stream;
use crate::results::{BreakRun, Run, finite};
use crate::source::{Numeric, Place, keys};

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
        let options = options(keys.model, keys.place, self)?;
        Some(solver(move |problem| run(&options, problem.context)))
    }
}

fn options(model: &Model, place: Place, keys: &Clustering) -> Option<Options> {
    let not_negative =
        |key: &str, field| model.reader().number(place.key(key), field, |x| x >= 0.0 && x.is_finite(), "zero or more");
    let followers = not_negative("followers", &keys.followers);
    let zone = not_negative("zone", &keys.zone);
    let density = model.reader().positive(place.key("density"), &keys.density);
    let lengths = positive_list(model, place.key("lengths"), &keys.lengths);
    let samples = keys
        .samples
        .as_ref()
        .map_or(Some(100_000), |field| model.reader().count(place.key("samples"), field, 1..=10_000_000_000_000));
    if density? * zone? > 1e4 {
        return model.refuse(
            place.key("density"),
            Fault::new("a zone is limited to 10,000 first breaks").hint("`density` is per metre"),
        );
    }
    Some(Options { density: density?, followers: followers?, zone: zone?, lengths: lengths?, samples: samples? })
}

const BLOCK: u64 = 4096;

pub struct Options {
    pub density: f64,
    pub followers: f64,
    pub zone: f64,
    pub lengths: Vec<f64>,
    pub samples: u64,
}

impl Options {
    /// Whether a segment from 0 to `length` escapes every first break and every follower.
    fn survives(&self, length: f64, stream: &mut Stream) -> bool {
        let mut position = -0.5 * self.zone;
        loop {
            position -= ln(stream.uniform()) / self.density;
            if position > length + 0.5 * self.zone {
                return true;
            } else if (0.0..=length).contains(&position) {
                return false;
            }
            // Followers are a Poisson process over the zone, so the first one past the segment's start decides.
            let first = (position - 0.5 * self.zone).max(0.0) - ln(stream.uniform()) * self.zone / self.followers;
            if first <= length.min(position + 0.5 * self.zone) {
                return false;
            }
        }
    }

    fn exact_survival(&self, length: f64) -> f64 {
        let half = 0.5 * self.zone;
        let per_metre = if self.zone > 0.0 { self.followers / self.zone } else { 0.0 };
        // A first break within this distance of an end has the whole segment in its zone.
        let covered = (half - length).max(0.0);
        let reach =
            -covered * expm1(-per_metre * length) - integrate(|x| expm1(-per_metre * (half - x)), covered, half, 64);
        exp(-self.density * (length + 2.0 * reach))
    }
}

pub fn run(options: &Options, context: Context) -> Run {
    let simulate = |length: &f64| {
        let stream = Stream::new(context.seed, &format!("#segments of {length}"));
        let block = |block: u64| {
            let mut stream = stream.at(block, 0);
            let count = BLOCK.min(options.samples - block * BLOCK);
            (context.advance)(count as f64 / (options.samples as f64 * options.lengths.len() as f64));
            (0..count).filter(|_| options.survives(*length, &mut stream)).count()
        };
        (0..options.samples.div_ceil(BLOCK)).into_par_iter().map(block).sum::<usize>() as f64 / options.samples as f64
    };
    let survival: Vec<f64> = options.lengths.iter().map(simulate).collect();
    let points = options
        .lengths
        .iter()
        .zip(&survival)
        .map(|(length, share)| (ln(*length), ln(-ln(*share))))
        .filter(|point| point.1.is_finite());
    let breaks = BreakRun {
        exponent: Some(finite(slope(&points.collect::<Vec<_>>()))),
        exact_survival: Some(options.lengths.iter().map(|length| options.exact_survival(*length)).collect()),
        samples: Some(options.samples),
        lengths: Some(options.lengths.clone()),
        survival: Some(survival),
        ..BreakRun::default()
    };
    Run { breaks, ..Run::default() }
}
