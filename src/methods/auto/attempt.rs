//! The work of `auto` on one margin, within its budget of calls.

use super::Options;
use super::choice::{Sampler, Selection, objection_to, reason_for_mixture, subset_price};
use crate::message::{Message, message};
use crate::methods::importance_sampling::{out_of_range, with_first_order};
use crate::methods::rare::explore::{self, Survey};
use crate::methods::rare::learner::{FEW_WEIGHTS, Learner};
use crate::methods::rare::plain::Plain;
use crate::methods::rare::sampled::Sampled;
use crate::methods::rare::sums::Sums;
use crate::methods::rare::{Assessed, check};
use crate::methods::reliability::{Effort, target_cov_missed};
use crate::methods::subset::{self, Descent};
use crate::numeric::math::square;
use crate::results::{Assessment, Warning};

/// The calls of exploration under which two samplers cannot be compared.
const FAIR_TRIAL: u64 = 1000;
/// However small the budget, the pilot has so many samples.
const SMALLEST_PILOT: u64 = 20;

/// The calls that the default work allows. Each takes `extra_cost` operations beside the model and its draws.
fn default_calls(margin: &Sampled, assessed: Assessed, extra_cost: usize) -> u64 {
    /// The elementary operations that a limit state may take: a few seconds' work.
    const WORK: u64 = 20_000_000_000;
    /// Of drawing one coordinate.
    const DRAW_COST: usize = 60;
    /// Added to the cost of every call, so that the cheapest model gets 10 million.
    const OVERHEAD: usize = 2000;
    /// A costly model still gets so many calls.
    const FEWEST: u64 = 20_000;
    /// So many elements together get at most the calls of a whole limit state.
    const ELEMENTS_A_WHOLE: u64 = 20;
    /// However long its vector, an element's calls are not shared out below this.
    const FEWEST_FOR_AN_ELEMENT: u64 = 4000;

    let cost = margin.cost() + DRAW_COST * margin.dimension() + OVERHEAD + extra_cost;
    let by_cost = WORK / cost as u64;
    let for_whole = by_cost.max(FEWEST);
    if assessed.is_whole() {
        return for_whole;
    }
    let shared_out = (by_cost / assessed.elements_beside as u64).max(FEWEST_FOR_AN_ELEMENT);
    (for_whole / ELEMENTS_A_WHOLE).min(shared_out)
}

pub struct Attempt<'m> {
    margin: &'m Sampled<'m>,
    assessed: Assessed<'m>,
    options: Options,
    /// The most calls in all.
    budget: u64,
    /// The calls that the search for regions deserves.
    effort: u64,
}

impl<'m> Attempt<'m> {
    pub fn new(margin: &'m Sampled<'m>, assessed: Assessed<'m>, options: Options) -> Self {
        let budget = options.max_calls.unwrap_or_else(|| default_calls(margin, assessed, 0));
        let deserved = assessed.share_of(explore::effort_for(margin));
        // Most of the calls are left for sampling.
        let effort = deserved.min(budget / 4);
        Self { margin, assessed, options, budget, effort }
    }

    pub fn run(mut self, warnings: &mut Vec<Warning>) -> Assessment {
        let found = self.estimate(warnings);
        let allowed = Effort { calls: self.budget, target_cov: Some(self.options.target_cov) };
        warnings.extend(target_cov_missed(self.assessed.name, allowed, &found));
        found
    }

    fn left(&self) -> u64 {
        self.budget.saturating_sub(self.margin.calls.get())
    }

    fn estimate(&mut self, warnings: &mut Vec<Warning>) -> Assessment {
        let margin = self.margin;
        let name = self.assessed.name;
        let mut plain = Plain::new(margin);
        plain.extend((self.effort / 8).max(SMALLEST_PILOT), self.options.target_cov);
        if let Some(undefined) = plain.undefined() {
            return undefined;
        }
        margin.seeks_survival.set(2 * plain.failures() > plain.samples());

        if self.is_cheap_enough(&plain) {
            let form = explore::first_order(margin, self.assessed, self.effort / 8);
            let reason = message!("auto-plain-is-cheap", failures = plain.failures(), samples = plain.samples());
            let selection = self.by_plain(plain, self.left(), reason, warnings);
            return with_first_order(selection.into_assessment(), form, name, warnings);
        }

        let (mut survey, descent) = explore::survey(margin, self.assessed, self.effort, self.budget / 2, None);
        let form = std::mem::take(&mut survey.form);
        let caps = survey.caps;
        let mut selection = self.sample_rare_outcome(survey, descent, plain, warnings);
        // Plain sampling needs no region to be known.
        if selection.sampler != Sampler::Plain {
            warnings.extend(check::report_caps(margin, name, caps, &mut selection.found));
        }
        with_first_order(selection.into_assessment(), form, name, warnings)
    }

    /// Whether the `pilot` shows that plain sampling is worth carrying on.
    fn is_cheap_enough(&self, pilot: &Plain) -> bool {
        /// With fewer samples of the rarer outcome, the number needed is a guess.
        const FEWEST_SEEN: u64 = 10;
        /// Plain sampling may take so many times the calls of a search for regions.
        const MOST_EFFORTS: f64 = 6.0;
        let samples = pilot.samples();
        let rarer = pilot.failures().min(samples - pilot.failures());
        // n = (1 - p) / (p cov²)
        let needed = (samples - rarer) as f64 / (rarer as f64 * square(self.options.target_cov));
        let allowed = (self.left() as f64).min(MOST_EFFORTS * self.effort as f64);
        let is_affordable = rarer >= FEWEST_SEEN && needed <= allowed;
        let neither_is_rare = 4 * rarer >= samples;
        is_affordable || neither_is_rare
    }

    /// Importance sampling, unless something speaks against it.
    fn sample_rare_outcome(
        &mut self,
        survey: Survey,
        descent: Descent,
        plain: Plain,
        warnings: &mut Vec<Warning>,
    ) -> Selection {
        /// A mere bound gets at most so many times the calls of the search.
        const EFFORTS_FOR_A_BOUND: u64 = 100;
        let margin = self.margin;
        let name = self.assessed.name;
        if let Some(found) = out_of_range(margin, &survey.components) {
            return Selection { sampler: Sampler::Importance, reason: message!("auto-out-of-range"), found };
        }
        if survey.components.is_empty() {
            let samples = self.left().min(EFFORTS_FOR_A_BOUND * self.effort);
            return self.by_plain(plain, samples, message!("auto-nothing-found"), warnings);
        }
        let mut learner = Learner::new(margin, survey.components, survey.blocks, self.effort / 7, 2 * self.budget / 3);
        let witness = self.mend(&mut learner, descent);

        // On a small budget the trials are too short to overrule a design point.
        let has_rival = witness.reached && (self.effort >= FAIR_TRIAL || survey.design_points == 0);
        if has_rival && let Some(objection) = objection_to(&learner.trial, &witness) {
            return self.fall_back(objection, &witness, &learner.trial, plain, warnings);
        }

        self.allow_for_cost_of(&learner);
        // A doubtful mixture leaves half of the calls to its rival.
        let is_doubtful = has_rival && learner.trial.effective() < FEW_WEIGHTS / 2.0;
        let samples = if is_doubtful { self.left() / 2 } else { self.left() };
        let estimate = learner.estimate(samples, Some(self.options.target_cov));
        let sums = &estimate.sums;
        let is_nearly_spent = self.left() < self.budget / 10;
        let stands = sums.effective() >= FEW_WEIGHTS || is_nearly_spent || !has_rival;
        if !stands {
            return self.fall_back(message!("auto-objection-few-weights"), &witness, sums, plain, warnings);
        }

        let mut found = estimate.record(margin, name, warnings);
        warnings.extend(check::against_descent(margin, name, &learner, sums, &witness, &mut found));
        let reason = reason_for_mixture(margin, &learner, sums, survey.design_points);
        Selection { sampler: Sampler::Importance, reason, found }
    }

    /// Tests the mixture on fresh descents, and gives the last. They get only what the estimate itself does not need.
    fn mend(&self, learner: &mut Learner, descent: Descent) -> Descent {
        let planned = learner.planned(self.options.target_cov).min(self.left());
        let spare = (self.budget - planned).clamp(self.budget / 3, self.budget / 2);
        let for_checks = if self.assessed.is_whole() { spare } else { 0 };
        check::mend(self.margin, learner, descent, self.effort, planned, for_checks)
    }

    /// The default budget is one of work, to which the mixture's density adds.
    fn allow_for_cost_of(&mut self, learner: &Learner) {
        if self.options.max_calls.is_none() {
            let least = self.margin.calls.get() + self.left() / 8;
            self.budget = default_calls(self.margin, self.assessed, learner.cost()).max(least);
        }
    }

    /// The cheaper of plain sampling and subset simulation, in place of the mixture that gave `weighted`.
    fn fall_back(
        &self,
        objection: Message,
        witness: &Descent,
        weighted: &Sums,
        plain: Plain,
        warnings: &mut Vec<Warning>,
    ) -> Selection {
        let plain_price = 1.0 / witness.probability;
        if plain_price < subset_price(witness) {
            let reason = message!("auto-plain-because", objection = objection);
            return self.by_plain(plain, self.left(), reason, warnings);
        }
        let found = self.by_subset(witness, weighted, warnings);
        Selection { sampler: Sampler::Subset, reason: message!("auto-subset-because", objection = objection), found }
    }

    /// Takes the pilot further, by up to `more` samples.
    fn by_plain(&self, mut plain: Plain, more: u64, reason: Message, warnings: &mut Vec<Warning>) -> Selection {
        plain.extend(more, self.options.target_cov);
        Selection { sampler: Sampler::Plain, reason, found: plain.record(self.assessed.name, warnings) }
    }

    /// A subset simulation as large as the calls allow, held against the `weighted` samples already drawn.
    fn by_subset(&self, trial: &Descent, weighted: &Sums, warnings: &mut Vec<Warning>) -> Assessment {
        /// The coordinates of a level that are held in memory.
        const MOST_COORDINATES: f64 = 2e7;
        /// The price comes from one short descent, and may be too low.
        const PRICE_ALLOWANCE: f64 = 1.3;
        let margin = self.margin;
        let name = self.assessed.name;
        // One level more than the trial took is kept in hand.
        let levels = trial.calls as f64 / trial.samples as f64 + 1.0;
        let needed = PRICE_ALLOWANCE * subset_price(trial) / square(self.options.target_cov);
        let calls = needed.min(self.left() as f64);
        let most_samples = MOST_COORDINATES / margin.dimension() as f64;
        let samples = (calls / levels).min(most_samples).max(subset::SMALLEST_LEVEL as f64) as usize;

        let descent = subset::descend(margin, subset::Options::with_samples(samples), self.budget);
        let mut found = descent.record(margin, name, warnings);
        warnings.extend(check::against_weights(margin, name, &descent, weighted, &mut found));
        found
    }
}
