//! The samplers that `auto` chooses among, and the reasons for its choice.

use crate::message::{Message, message};
use crate::methods::rare::check;
use crate::methods::rare::learner::{FEW_WEIGHTS, Learner};
use crate::methods::rare::sampled::Sampled;
use crate::methods::rare::sums::Sums;
use crate::methods::subset::Descent;
use crate::numeric::math::{roughly, square};
use crate::results::{Assessment, Choice};

#[derive(Clone, Copy, PartialEq)]
pub enum Sampler {
    Plain,
    Importance,
    Subset,
}

impl Sampler {
    /// The method that runs it alone.
    fn method(self) -> &'static str {
        match self {
            Self::Plain => "monte_carlo",
            Self::Importance => "importance_sampling",
            Self::Subset => "subset",
        }
    }
}

/// The sampler that was chosen, why, and what it found.
pub struct Selection {
    pub sampler: Sampler,
    pub reason: Message,
    pub found: Assessment,
}

impl Selection {
    pub fn into_assessment(self) -> Assessment {
        let choice = Choice { chosen: self.sampler.method().into(), reason: Some(self.reason) };
        Assessment { choice: Some(choice), ..self.found }
    }
}

/// The calls that subset simulation takes for a relative variance of 1, by one descent.
pub fn subset_price(descent: &Descent) -> f64 {
    if descent.reached { square(descent.cov) * descent.calls as f64 } else { f64::INFINITY }
}

/// Why subset simulation should do better than the mixture whose `trial` this is.
pub fn objection_to(trial: &Sums, descent: &Descent) -> Option<Message> {
    /// Importance sampling is kept until it takes so many times the calls of subset simulation.
    const TOLERATED_PRICE: f64 = 2.0;
    /// A trial that is so many times under the descent's interval has missed a region.
    const FAR_LESS: f64 = 3.0;
    if check::exceeds(trial, descent.interval[1]) && trial.effective() >= FEW_WEIGHTS / 2.0 {
        // However steady the descent is, it has missed something.
        return None;
    }
    if trial.effective() < check::FEWEST_TELLING || trial.unit_variance() > TOLERATED_PRICE * subset_price(descent) {
        return Some(message!("auto-objection-poor-fit"));
    }
    if FAR_LESS * trial.probability() < descent.interval[0] {
        return Some(message!("auto-objection-missed-region"));
    }
    None
}

/// Why importance sampling, whose samples gave `sums`, was chosen.
pub fn reason_for_mixture(margin: &Sampled, learner: &Learner, sums: &Sums, design_points: usize) -> Message {
    /// Nearly equal weights would otherwise claim a gain without bound.
    const LEAST_VARIANCE: f64 = 0.01;
    let rarity =
        if margin.seeks_survival.get() { message!("auto-survival-is-rare") } else { message!("auto-failure-is-rare") };
    let fit = message!("auto-mixture-fitted", points = design_points, laws = learner.regions());
    // The relative variance of one plain sample is (1 - p) / p.
    let plain_variance = (1.0 - sums.probability()) / sums.probability();
    let gain = plain_variance / sums.unit_variance().max(LEAST_VARIANCE);
    if gain.is_finite() {
        message!("auto-mixture-with-gain", rarity = rarity, fit = fit, gain = Message::numbers(roughly(gain)))
    } else {
        message!("auto-mixture", rarity = rarity, fit = fit)
    }
}
