//! Holds an estimate against one from another sampler, and says what the search left unexamined.
//!
//! The last level of a subset simulation is a sample of the event itself. Importance sampling has missed a region
//! exactly if some of those points would get outsize weights, which shows far sooner than a gap between two estimates.

use super::cloud::Cloud;
use super::explore::{self, Caps};
use super::learner::Learner;
use super::sampled::Sampled;
use super::sums::Sums;
use crate::message::{Message, message};
use crate::methods::subset::Descent;
use crate::numeric::math::roughly;
use crate::numeric::normal;
use crate::results::{Assessment, Check, Warning};

/// Weighted samples that are worth fewer equal ones tell nothing.
pub const FEWEST_TELLING: f64 = 6.0;
/// A point is out of a sampler's sight if one sample there would be this share of the whole estimate.
const OUTSIZE_SHARE: f64 = 0.05;
/// However few the samples, a weight is not outsize under so many times the probability.
const LEAST_OUTSIZE: f64 = 100.0;
/// A missed share of the probability that is worth more calls.
const WORTH_MENDING: f64 = 0.02;
/// One that calls for a warning.
const WORTH_A_WARNING: f64 = 0.15;
const MOST_MENDINGS: usize = 2;
/// Two estimates contradict each other if this factor lies between their intervals.
const CLEAR_GAP: f64 = 1.2;
/// The factor that it takes for a short descent to contradict weighted samples.
const WIDE_GAP: f64 = 1.5 * CLEAR_GAP;

/// The points of a descent that `samples` of the learner's mixture would hardly ever reach, and their probability.
fn out_of_sight(learner: &Learner, witness: &Descent, probability: f64, samples: f64) -> (Cloud, f64) {
    let outsize = probability * (OUTSIZE_SHARE * samples).max(LEAST_OUTSIZE);
    let weights = learner.proposal().weights(&witness.hits);
    let unseen = witness.hits.select((0..weights.len()).filter(|index| weights[*index] > outsize));
    let share = unseen.len() as f64 / weights.len().max(1) as f64;
    (unseen, share * witness.probability)
}

/// Tests the mixture on descents that it has not learnt from, and takes in what `samples` of it would miss. It stays
/// within `budget` calls in all. Gives the last descent, or `first` if none could be afforded.
pub fn mend(
    margin: &Sampled,
    learner: &mut Learner,
    first: Descent,
    effort: u64,
    samples: u64,
    budget: u64,
) -> Descent {
    let mut witness = first;
    for mendings in 0..=MOST_MENDINGS {
        if margin.is_cancelled() {
            break;
        }
        // A level more than the last one took is kept in hand.
        let allowance = witness.calls + 2 * witness.samples as u64;
        if witness.reached && margin.calls.get() + allowance <= budget {
            let fresh = explore::short_descent(margin, effort, allowance);
            if fresh.reached {
                witness = fresh;
            }
        }
        let probability = learner.trial.probability();
        let (unseen, missed) = out_of_sight(learner, &witness, probability, samples as f64);
        let is_worth_mending = missed > WORTH_MENDING * probability;
        let is_affordable = margin.calls.get() + effort / 2 <= budget;
        if mendings == MOST_MENDINGS || !is_worth_mending || !is_affordable {
            break;
        }
        learner.adopt(&unseen, budget);
    }
    witness
}

/// The record of a check that found `probability` for the event sought.
fn record(margin: &Sampled, method: &str, probability: f64, interval: [f64; 2], calls: u64, agrees: bool) -> Check {
    let Assessment { pf, interval, .. } = margin.record(probability, 0.0, interval);
    Check { method: Some(method.into()), pf, interval, calls, agrees: Some(agrees), message: None }
}

/// Holds importance sampling, whose samples gave `sums` and the result `found`, against a descent.
pub fn against_descent(
    margin: &Sampled,
    name: &str,
    learner: &Learner,
    sums: &Sums,
    witness: &Descent,
    found: &mut Assessment,
) -> Option<Warning> {
    found.pf?;
    if !witness.reached {
        found.check = Some(Check::not_made(message!("rare-check-not-reached")));
        return None;
    }
    let probability = sums.probability();
    let (_, missed) = out_of_sight(learner, witness, probability, sums.samples);
    // A descent that finds less has missed a region itself, which takes nothing from the weighted samples.
    let is_short = missed > WORTH_A_WARNING * probability || witness.interval[0] > WIDE_GAP * sums.interval()[1];
    found.check = Some(record(margin, "subset", witness.probability, witness.interval, witness.calls, !is_short));
    if !is_short {
        return None;
    }
    let highest = witness.interval[1].max(probability + 2.0 * missed);
    found.doubt_up_to(margin.pf_of(highest));
    let ratio = witness.probability.max(probability + missed) / probability;
    let message = message!("importance-misses-region", name = name, ratio = Message::numbers(roughly(ratio)));
    Some(Warning::new("region_missed", message))
}

/// Whether weighted samples prove that the event is likelier than `high`. They err low, and hardly ever far high.
pub fn exceeds(sums: &Sums, high: f64) -> bool {
    sums.effective() >= FEWEST_TELLING && sums.interval()[0] > high
}

/// Holds a descent, whose result is `found`, against weighted samples.
pub fn against_weights(
    margin: &Sampled,
    name: &str,
    descent: &Descent,
    sums: &Sums,
    found: &mut Assessment,
) -> Option<Warning> {
    found.pf?;
    if sums.effective() < FEWEST_TELLING {
        found.check = Some(Check::not_made(message!("rare-check-no-mixture")));
        return None;
    }
    let is_short = exceeds(sums, CLEAR_GAP * descent.interval[1]);
    let calls = sums.samples as u64;
    found.check = Some(record(margin, "importance_sampling", sums.probability(), sums.interval(), calls, !is_short));
    if !is_short {
        return None;
    }
    // Each may have missed what the other has.
    found.doubt_up_to(margin.pf_of(descent.interval[1] + sums.interval()[1]));
    let pf = margin.pf_of(sums.probability());
    let message = message!("subset-misses-region", name = name, pf = Message::numbers(roughly(pf)));
    Some(Warning::new("region_missed", message))
}

/// Says what a limit left unexamined. A part that the graph shows and that nothing has looked at could hold anything.
pub fn report_caps(margin: &Sampled, name: &str, mut caps: Caps, found: &mut Assessment) -> Option<Warning> {
    /// A pocket's own rough probability is not so many times too high.
    const POCKET_ERROR: f64 = 10.0;
    found.pf?;
    let side = if margin.seeks_survival.get() { 1.0 } else { -1.0 };
    let probability = found.beta.map_or(0.0, |beta| normal::cdf(side * beta));
    let misses_a_pocket = caps.in_a_pocket > POCKET_ERROR * probability;
    if misses_a_pocket {
        caps.pockets = true;
        found.doubt_up_to(margin.pf_of(POCKET_ERROR * caps.in_a_pocket));
    }

    let omission = omission(name, caps)?;
    let is_confirmed = found.check.as_ref().is_some_and(|check| check.agrees == Some(true));
    if caps.switches || ((caps.sides || caps.regions) && !is_confirmed) {
        found.doubt_up_to(margin.pf_of(1.0));
    }
    Some(Warning::new("search_capped", message!("rare-search-capped", omission = omission)))
}

/// One of the things that the search left out, if it left out any.
fn omission(name: &str, caps: Caps) -> Option<Message> {
    if caps.sides {
        Some(message!("rare-search-left-sides", name = name))
    } else if caps.switches {
        Some(message!("rare-search-left-switches", name = name))
    } else if caps.regions {
        Some(message!("rare-search-left-regions", name = name))
    } else if caps.combinations {
        Some(message!("rare-search-left-combinations", name = name))
    } else if caps.pockets {
        Some(message!("rare-search-left-pockets", name = name))
    } else if caps.axes {
        Some(message!("rare-search-left-axes", name = name))
    } else {
        None
    }
}
