//! Fits of small synthetic samples, held against a brute-force profile.

mod brute;
pub mod laws;
pub mod sample;

use std::time::Instant;

use libm::{exp, log};
use serde_json::Value;

use self::brute::{Brute, Held, Top};
use self::laws::{LAWS, Law, Meaning};
use self::sample::{KINDS, PROBABILITIES, Sample};
use crate::generator::chance::Chance;

/// An end may be off by this share of its distance from the estimate.
const SLACK: f64 = 0.02;
/// The error allowed to a log-likelihood, for the scans' own sake.
const NOISE: f64 = 0.01;

#[derive(Default)]
pub struct Verdict {
    pub has_fit: bool,
    pub is_warned_of: bool,
    pub ends: usize,
    pub open_ends: usize,
    /// Beyond the range or the digits of the scans.
    pub unjudged_ends: usize,
    /// Ends that are too near, and others that are wrong.
    pub short_ends: Vec<String>,
    pub long_ends: Vec<String>,
    /// A lower peak than the highest, or none where there is one.
    pub missed_peak: Option<String>,
    pub seconds: f64,
}

impl Verdict {
    pub fn faults(&self) -> Vec<&String> {
        self.missed_peak.iter().chain(&self.short_ends).chain(&self.long_ends).collect()
    }
}

/// The laws take turns, and after each round the kind of record changes.
pub fn sample(seed: u64, number: usize) -> Sample {
    let kind = KINDS[number / LAWS.len() % KINDS.len()];
    Sample::draw(&LAWS[number % LAWS.len()], kind, &mut Chance::new(seed, number as u64))
}

/// A reported quantity.
struct Quantity<'v> {
    name: String,
    reported: &'v Value,
    is_positive: bool,
    /// How far out a null end is looked for, on logarithms if positive.
    far: f64,
    /// `None` for a value that the quantity cannot take.
    held_at: Box<dyn Fn(f64) -> Option<Held>>,
}

fn quantities<'v>(law: &'static Law, fit: &'v Value, brute: &Brute) -> Vec<Quantity<'v>> {
    let far = |is_positive: bool| if is_positive { log(100.0) } else { 20.0 * brute.range };
    let parameter = |(name, meaning): &'static (&str, Meaning)| {
        let (is_positive, far) = match meaning {
            Meaning::Shape(index) => (law.shapes[*index].on_logarithms, far(true)),
            Meaning::LogScale => (false, far(true)),
            Meaning::Scale | Meaning::Rate => (true, far(true)),
            Meaning::At(_) | Meaning::Mode => (false, far(false)),
        };
        let ranges: Vec<[f64; 2]> = (0..law.shapes.len()).map(|index| brute.scanned(index)).collect();
        let held_at = move |x: f64| {
            Some(match *meaning {
                Meaning::Shape(index) => {
                    let [least, greatest] = ranges[index];
                    Held::Shape(index, x.clamp(least, greatest))
                }
                Meaning::Scale => Held::Scale(x),
                Meaning::LogScale => Held::Scale(exp(x)),
                Meaning::Rate => Held::Scale(1.0 / x),
                Meaning::At(z) => Held::At(x, z),
                Meaning::Mode => Held::Mode(x),
            })
        };
        Quantity {
            name: name.to_string(),
            reported: &fit["parameters"][name],
            is_positive,
            far,
            held_at: Box::new(held_at),
        }
    };
    let quantile = |(index, p): (usize, f64)| Quantity {
        name: format!("quantile {p}"),
        reported: &fit["quantiles"][index],
        is_positive: !law.has_location,
        far: far(!law.has_location),
        held_at: Box::new(move |x| (law.has_scale || x < 1.0).then_some(Held::Quantile(x, p))),
    };
    law.parameters.iter().map(parameter).chain(PROBABILITIES.into_iter().enumerate().map(quantile)).collect()
}

/// Just inside an end the profile must be above `floor`, and just outside below it.
fn judge_ends(quantity: &Quantity, brute: &Brute, floor: f64, verdict: &mut Verdict) {
    let Quantity { name, reported, is_positive, far, held_at } = quantity;
    let freed = |x: f64| if *is_positive { log(x) } else { x };
    // NaN where the scans cannot tell.
    let excess = |x: f64| match held_at(if *is_positive { exp(x) } else { x }).map(|held| brute.best(held)) {
        Some(top) if brute.is_at_its_limit(top) => f64::NAN,
        Some(top) => top.value - floor,
        None => f64::NEG_INFINITY,
    };
    let estimate = freed(reported["estimate"].as_f64().unwrap());
    for (index, side) in [-1.0, 1.0].into_iter().enumerate() {
        let end = reported["interval"][index].as_f64().map(freed).filter(|end| end.is_finite());
        let described = |excess: f64| format!("{name}, end {index} of {}: {excess:+.3}", reported["interval"]);
        verdict.ends += 1;
        verdict.open_ends += usize::from(end.is_none());
        let inside = excess(end.map_or(estimate + side * far, |end| end - SLACK * (end - estimate)));
        verdict.unjudged_ends += usize::from(inside.is_nan());
        // An end at the estimate itself is a wall, on which the scans cannot stand.
        if inside < -NOISE && end.is_none_or(|end| (end - estimate).abs() > 1e-6 * far) {
            verdict.long_ends.push(described(inside));
        }
        let outside = end.map(|end| excess(end + SLACK * (end - estimate) + side * 1e-6 * far));
        verdict.short_ends.extend(outside.filter(|outside| *outside > NOISE).map(described));
    }
}

/// Whether the likelihood falls from `top` on every side, and does not merely level off or meet a singularity.
fn is_a_peak(law: &Law, brute: &Brute, top: Top) -> bool {
    let mut asides = Vec::new();
    for (index, _) in law.shapes.iter().enumerate().filter(|(_, shape)| shape.scanned != [0.0, 1.0]) {
        asides.extend(brute.scanned(index).map(|edge| Held::Shape(index, edge)));
    }
    if law.has_scale {
        asides.extend([0.1, 10.0].map(|factor| Held::Scale(factor * top.scale)));
    }
    if law.has_location {
        asides.extend([-3.0, 3.0].map(|shift| Held::At(top.location + shift * top.scale, 0.0)));
    }
    let is_computable =
        |aside: &Top| aside.value.is_finite() || law.support(top.shapes) != [f64::NEG_INFINITY, f64::INFINITY];
    asides
        .into_iter()
        .map(|held| brute.best(held))
        .all(|aside| aside.value < top.value - 2.0 * NOISE && is_computable(&aside))
}

pub fn judge(sample: &Sample) -> Verdict {
    let started = Instant::now();
    let run = crate::judge::run(&sample.scenario());
    let mut verdict = Verdict { seconds: started.elapsed().as_secs_f64(), ..Verdict::default() };
    let law = sample.law;
    let brute = Brute::new(sample);
    let fit = &run["fits"][law.name()];
    let found = fit["log_likelihood"].as_f64();
    let top = brute.best(Held::Nothing);
    if found.is_none_or(|found| found < top.value - NOISE) && is_a_peak(law, &brute, top) {
        let Top { value, shapes, scale, location } = top;
        let place = format!("shapes {shapes:.4?}, scale {scale:.4e}, location {location:.4e}");
        verdict.missed_peak = Some(format!("{found:?} for {value:.3} at {place}: {}", fit["message"]));
    }
    let Some(found) = found else { return verdict };
    verdict.has_fit = true;
    verdict.is_warned_of = run["warnings"].as_array().unwrap().iter().any(|warning| warning["code"] == "irregular_fit");
    let drop = if law.title == "uniform" { log(20.0) } else { 0.5 * 3.841_458_820_694_124 };
    for quantity in quantities(law, fit, &brute) {
        judge_ends(&quantity, &brute, found - drop, &mut verdict);
    }
    verdict
}
