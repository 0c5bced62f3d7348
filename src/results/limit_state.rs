//! What a method found for one limit state.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Choice, Number, SecondMoments, SecondOrder, Values, Warning, finite};
use crate::message::{Message, message};
use crate::numeric::math::roughly;
use crate::numeric::normal;

/// Whether a result can be used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// There is an estimate.
    #[default]
    Ok,
    /// No failure was seen, or only failures: read the interval.
    Bound,
    /// There is no result; the message says why.
    Failed,
}

/// A result against its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// The failure probability, with its whole interval, is at most the target's.
    Met,
    /// The interval straddles the target, or the method's own checks leave room on both sides of it.
    Undecided,
    /// The failure probability, with its whole interval, is above the target's.
    Missed,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Target {
    pub pf: f64,
    pub beta: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub preset: Option<String>,
}

record! {
    Assessment {
        status: Status,
        /// The failure probability.
        pf: Number,
        /// The reliability index; negative when `pf` is above one half.
        beta: Number,
        std_error: Number,
        /// 95%, two-sided, on `pf`.
        interval: Option<[f64; 2]>,
        /// Points at which the model was evaluated, for a value or a gradient.
        calls: u64,
        verdict: Option<Verdict>,
    }
    optional {
        target: Target,
        /// Why there is no estimate.
        message: Message,
        /// Samples that failed.
        failures: u64,
        /// Samples at which the margin was undefined.
        undefined: u64,
        /// `evaluate`: the margin; for a vector, its least element.
        g: Number,
    }
    detail {
        second_moments: SecondMoments,
    }
    optional {
        /// The most likely point of failure, in the variables' own units.
        design_point: IndexMap<String, Values>,
        /// Each variable's share in the margin's uncertainty; they sum to 1.
        importance: IndexMap<String, f64>,
        /// Each variable's sensitivity factor at the design point: positive where a greater value is safer, as for a
        /// resistance. A vector has one an element. A variable's squares sum to its importance.
        alpha: IndexMap<String, Values>,
        /// All that were found, nearest first.
        design_points: Vec<DesignPoint>,
        /// d beta / d parameter, for the scenario's parameters and for `VARIABLE.key`.
        sensitivities: IndexMap<String, f64>,
        /// Design over characteristic value for a load, and the inverse for a resistance.
        partial_factors: IndexMap<String, f64>,
    }
    detail {
        second_order: SecondOrder,
        choice: Choice,
    }
    optional {
        /// The first-order result, beside a sampler's.
        form: FirstOrder,
        /// An independent estimate that the result was held against.
        check: Check,
        /// The range of `pf` that the method's own checks leave open, if they found cause. The verdict allows for it.
        doubt: [f64; 2],
        /// What the weighted samples are worth in equal ones.
        effective_samples: f64,
        /// `subset`: the levels, down to g = 0.
        levels: Vec<Level>,
        /// The failure region round the design point.
        section: Section,
        /// How a system's linearised modes were combined.
        system: SystemModes,
        /// The estimate as the samples came in.
        convergence: Vec<Progress>,
        /// For a vector margin: the same record for each element.
        elements: Vec<Assessment>,
    }
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct DesignPoint {
    pub beta: f64,
    pub point: IndexMap<String, Values>,
}

record! {
    SystemModes {
        /// The reliability index of each mode that matters; null if it is certain to fail or to hold.
        modes: IndexMap<String, Number>,
    }
    optional {
        /// Between those modes, if there are at most 20.
        correlations: Vec<Vec<f64>>,
        /// Ditlevsen's bounds on the probability of a series system.
        ditlevsen: [f64; 2],
    }
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Progress {
    pub calls: u64,
    pub pf: f64,
    pub interval: [f64; 2],
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct FirstOrder {
    pub pf: Number,
    pub beta: Number,
    /// Why there is none.
    pub message: Option<Message>,
}

record! {
    Check {
        pf: Number,
        /// 95%.
        interval: Option<[f64; 2]>,
        /// Under `form` and `sorm` they are not among the result's own.
        calls: u64,
        /// Null if there is no estimate to compare.
        agrees: Option<bool>,
    }
    optional {
        method: String,
        /// Why there is no estimate.
        message: Message,
    }
}

impl Check {
    pub fn not_made(reason: Message) -> Self {
        Self { message: Some(reason), ..Self::default() }
    }
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Level {
    pub threshold: Number,
    /// Of g being at most the threshold.
    pub probability: f64,
    /// The share of moves accepted by the chains that started here.
    pub acceptance: Number,
}

/// A plane of standard normal space, with the other inputs at their design values.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Section {
    pub axes: [String; 2],
    /// Half the side of the square shown.
    pub reach: f64,
    pub point: [f64; 2],
    /// Closed outlines, by the even-odd rule.
    pub failure: Vec<Vec<[f64; 2]>>,
}

impl Assessment {
    pub fn failed(message: Message, calls: u64) -> Self {
        Self { status: Status::Failed, message: Some(message), calls, ..Self::default() }
    }

    /// An approximation's result, which has no interval.
    pub fn of_beta(beta: f64, calls: u64) -> Self {
        Self { pf: Some(normal::cdf(-beta)), beta: finite(beta), calls, ..Self::default() }
    }

    /// A margin that fails always or never.
    pub fn certain(fails: bool, calls: u64) -> Self {
        let pf = f64::from(fails);
        let message = Some(message!("results-margin-is-constant"));
        Self { status: Status::Bound, pf: Some(pf), interval: Some([pf; 2]), calls, message, ..Self::default() }
    }

    /// A sampler's result.
    pub fn estimated(pf: f64, std_error: f64, interval: [f64; 2], calls: u64) -> Self {
        let beta = finite(normal::beta_of(pf));
        let status = if beta.is_some() { Status::Ok } else { Status::Bound };
        let std_error = beta.and(finite(std_error));
        Self { status, pf: Some(pf), beta, std_error, interval: Some(interval), calls, ..Self::default() }
    }

    /// Widens the doubt, so that it reaches the probability `other`.
    pub fn doubt_up_to(&mut self, other: f64) {
        let other = other.min(1.0);
        let known = self.doubt.or(self.interval).or(self.pf.map(|pf| [pf; 2]));
        self.doubt = known.map(|[low, high]| [low.min(other), high.max(other)]);
    }

    /// Widens the doubt, so that it reaches this many times `pf`.
    pub fn doubt_by_factor(&mut self, factor: f64) {
        if let Some(pf) = self.pf {
            self.doubt_up_to(pf * factor);
        }
    }

    /// Sets the target and the verdict, here and on the elements.
    pub fn judge(&mut self, target: &Target) {
        self.target = Some(target.clone());
        self.set_verdict(target);
        for element in self.elements.iter_mut().flatten() {
            element.set_verdict(target);
        }
    }

    fn set_verdict(&mut self, target: &Target) {
        let widest = self.doubt.or(self.interval);
        self.verdict = self.pf.map(|pf| Verdict::on(widest.unwrap_or([pf; 2]), target));
    }

    /// Says why the verdict is undecided, if the estimate alone would have decided it.
    pub fn undecided_by_doubt(&self, name: &str) -> Option<Warning> {
        if self.verdict != Some(Verdict::Undecided) {
            return None;
        }
        let [low, high] = self.doubt?;
        let without_doubt = self.interval.unwrap_or([self.pf?; 2]);
        if Verdict::on(without_doubt, self.target.as_ref()?) == Verdict::Undecided {
            return None;
        }
        let low = Message::numbers(roughly(low));
        let high = Message::numbers(roughly(high));
        Some(Warning::new("undecided", message!("results-undecided-by-doubt", name = name, low = low, high = high)))
    }
}

impl Verdict {
    /// For a failure probability that lies somewhere in `range`.
    fn on(range: [f64; 2], target: &Target) -> Self {
        /// A design tuned to its target must not miss it by a rounding error.
        const ROUNDING: f64 = 1e-9;
        let allowed = target.pf * (1.0 + ROUNDING);
        match range {
            [_, high] if high <= allowed => Self::Met,
            [low, _] if low > allowed => Self::Missed,
            _ => Self::Undecided,
        }
    }
}
