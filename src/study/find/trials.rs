//! The runs of a search, and how they close in on the value at which the criterion is just met.

use crate::numeric::roots::Bracket;
use crate::numeric::{normal, sorting};
use crate::results::{Assessment, Status, Verdict, finite};

/// A range whose ends differ by more than this factor is halved on logarithms.
const WIDE_RATIO: f64 = 100.0;
/// A range that holds zero gets so many ordinary steps before its decades are searched.
const STEPS_AROUND_ZERO: usize = 5;
/// Halvings of the stretch between an end without a result and the nearest run that has one.
const STEPS_TO_AN_END: usize = 16;
/// Enough to halve down to the last digit twice over.
const MOST_STEPS: usize = 150;
/// The share of a range that is not wide to which the value is sought: without sampling, and with it.
const PRECISIONS: [f64; 2] = [1e-11, 1e-6];
/// Within this share of the sampling error, a closer value would be no truer.
const SHARE_OF_ERROR: f64 = 0.2;
/// Sampling does not move a result by so many standard errors.
const BEYOND_ERROR: f64 = 5.0;
/// A smaller gap in beta, or share of the gap at the ends in g, is rounding: in a solver, or in a program's output.
const SLIGHT_GAP: f64 = 1e-3;
/// A transient chooses its grid for each run, and a change of grid moves beta by about so much.
const GAP_BETWEEN_GRIDS: f64 = 0.1;
/// Its heads are no truer than a share of a percent, so the value is sought to this share of the range.
const PRECISION_ON_GRIDS: f64 = 1e-5;
/// What looks like a jump may be a steep root, so a cheap model is followed down to its last digits.
const FINEST_PRECISION: f64 = 1e-15;
/// The safe side of a crossing is searched for another at so many even steps: without sampling, and with it.
const SAFE_SIDE_STEPS: [usize; 2] = [48, 12];
/// The decades that are searched towards zero.
const DECADES_TO_ZERO: usize = 8;

struct Trial {
    value: f64,
    found: Assessment,
}

/// Each run is made once.
pub struct Trials<'a> {
    assess: &'a dyn Fn(f64) -> Assessment,
    between: [f64; 2],
    /// Whether a few runs more than needed are of no account.
    is_cheap: bool,
    /// Whether the limit state reads a transient.
    is_rough: bool,
    made: Vec<Trial>,
}

/// A value, and by how much its surplus is above the level sought.
type Reading = (f64, f64);

pub struct Crossing {
    /// The nearest value at which the level is reached, and the nearest on the other side.
    pub safe: f64,
    pub other: f64,
    /// Whether the level is leapt over.
    pub is_jump: bool,
}

/// Positive where the target is met: the margin itself, or beta less the target's. NaN without a result.
fn surplus(found: &Assessment) -> f64 {
    /// Beyond the index of any double.
    const CERTAIN: f64 = 40.0;
    match (found.g, found.pf, &found.target) {
        (Some(g), ..) => g.unwrap_or(f64::NAN),
        (_, Some(pf), Some(target)) => {
            found.beta.unwrap_or_else(|| normal::beta_of(pf).clamp(-CERTAIN, CERTAIN)) - target.beta
        }
        _ => f64::NAN,
    }
}

fn beta_error(found: &Assessment) -> Option<f64> {
    finite(found.std_error? / normal::pdf(found.beta?))
}

fn is_wide(a: f64, b: f64) -> bool {
    a.abs().max(b.abs()) > WIDE_RATIO * a.abs().min(b.abs())
}

fn holds_zero(a: f64, b: f64) -> bool {
    a.min(b) <= 0.0 && a.max(b) >= 0.0
}

impl<'a> Trials<'a> {
    pub fn new(assess: &'a dyn Fn(f64) -> Assessment, between: [f64; 2], is_cheap: bool, is_rough: bool) -> Self {
        Self { assess, between, is_cheap, is_rough, made: Vec::new() }
    }

    fn slight_gap(&self) -> f64 {
        if self.is_rough { GAP_BETWEEN_GRIDS } else { SLIGHT_GAP }
    }

    pub fn at(&mut self, value: f64) -> &Assessment {
        let index = self.made.iter().position(|trial| trial.value == value).unwrap_or_else(|| {
            self.made.push(Trial { value, found: (self.assess)(value) });
            self.made.len() - 1
        });
        &self.made[index].found
    }

    pub fn calls(&self) -> u64 {
        self.made.iter().map(|trial| trial.found.calls).sum()
    }

    fn surplus(&mut self, value: f64) -> f64 {
        surplus(self.at(value))
    }

    /// The runs that have a result, by rising value.
    fn readings(&self, level: f64) -> Vec<Reading> {
        let all = self.made.iter().map(|trial| (trial.value, surplus(&trial.found) - level));
        let mut readings: Vec<Reading> = all.filter(|(_, gap)| !gap.is_nan()).collect();
        sorting::sort_by_number(&mut readings, |(value, _)| *value);
        readings
    }

    /// The middle of a stretch, on the scale that suits it.
    fn middle(&self, a: f64, b: f64) -> f64 {
        if a == 0.0 || b == 0.0 {
            // The nearer zero it has come, the more decades it strides.
            let other = a + b;
            let extent = self.between[0].abs().max(self.between[1].abs());
            return other * (other.abs() / extent).sqrt().min(0.1);
        }
        if is_wide(a, b) && !holds_zero(a, b) {
            return (a.abs().sqrt() * b.abs().sqrt()).copysign(a);
        }
        0.5 * a + 0.5 * b
    }

    /// Values spread over the range, the coarsest first.
    fn scan(&self) -> Vec<f64> {
        let mut marks = self.between.to_vec();
        let mut values = Vec::new();
        for _ in 0..3 {
            let mut fresh: Vec<f64> = marks.windows(2).map(|pair| self.middle(pair[0], pair[1])).collect();
            // Steps towards zero leave most of the range unseen.
            if values.is_empty() && holds_zero(marks[0], marks[1]) {
                fresh.insert(0, 0.5 * marks[0] + 0.5 * marks[1]);
                fresh.dedup();
            }
            values.extend(&fresh);
            marks.extend(fresh);
            sorting::sort_numbers(&mut marks);
        }
        values
    }

    /// A method may have no result at a far end, where nothing can fail, and still have one further in.
    pub fn look_for_crossing(&mut self) {
        for value in self.scan() {
            if self.readings(0.0).is_empty() {
                self.at(value);
            }
        }
        let mut without_result = self.between.map(|end| self.surplus(end).is_nan().then_some(end));
        for _ in 0..STEPS_TO_AN_END {
            for (side, end) in without_result.iter_mut().enumerate() {
                let readings = self.readings(0.0);
                let nearest = if side == 0 { readings.first() } else { readings.last() };
                let (Some(end), Some((nearest, _)), None) = (end, nearest, self.tightest(0.0)) else { continue };
                // A formula's domain often ends at zero.
                let value = if *end * nearest < 0.0 { 0.0 } else { self.middle(*end, *nearest) };
                if self.surplus(value).is_nan() {
                    *end = value;
                }
            }
        }
    }

    /// A value inside the range that is clearly on the other side of the criterion from both ends.
    pub fn other_side_within(&mut self) -> Option<f64> {
        let is_met = self.readings(0.0).first().filter(|_| self.is_cheap)?.1 >= 0.0;
        let mut values = self.scan();
        values.extend(self.spread_over(self.between[0], self.between[1]));
        values.into_iter().find(|value| self.is_clearly(!is_met, *value))
    }

    fn is_sampled(&self) -> bool {
        self.made.iter().any(|trial| trial.found.std_error.is_some() || trial.found.failures.is_some())
    }

    /// Values between two others: at even steps, and through the decades if there are many.
    fn spread_over(&self, from: f64, to: f64) -> Vec<f64> {
        let steps = SAFE_SIDE_STEPS[usize::from(self.is_sampled())];
        let shares = (1..steps).map(|step| step as f64 / steps as f64);
        let mut values: Vec<f64> = shares.clone().map(|share| (1.0 - share) * from + share * to).collect();
        if holds_zero(from, to) {
            for mut value in [from, to].into_iter().filter(|end| *end != 0.0) {
                for _ in 0..DECADES_TO_ZERO {
                    value *= 0.1;
                    values.push(value);
                }
            }
        } else if is_wide(from, to) {
            values.extend(shares.map(|share| from * libm::pow(to / from, share)));
        }
        values
    }

    fn is_clearly(&mut self, met: bool, value: f64) -> bool {
        let slight_gap = self.slight_gap();
        let found = self.at(value);
        let is_open = found.status == Status::Bound && found.verdict == Some(Verdict::Undecided);
        let margin =
            if found.g.is_some() { 0.0 } else { beta_error(found).map_or(slight_gap, |error| BEYOND_ERROR * error) };
        !is_open && surplus(found) * if met { 1.0 } else { -1.0 } > margin
    }

    /// A run that contradicts a single crossing. On a cheap model more are made, on the side that is to be called safe.
    pub fn on_the_wrong_side(&mut self, crossing: &Crossing) -> Option<f64> {
        let mut values: Vec<f64> = self.made.iter().map(|trial| trial.value).collect();
        if self.is_cheap {
            values.extend(self.spread_over(crossing.safe, self.between[usize::from(crossing.safe > crossing.other)]));
        }
        // Right beside the crossing, rounding may fall either way.
        let beside = 1e-6 * crossing.safe.abs();
        let should_meet = |value: f64| (value > crossing.safe) == (crossing.safe > crossing.other);
        let mut apart = values.into_iter().filter(|value| (value - crossing.safe).abs() > beside);
        apart.find(|value| self.is_clearly(!should_meet(*value), *value))
    }

    /// The nearest two neighbouring runs of which the first reaches `level` and the second does not.
    pub fn tightest(&self, level: f64) -> Option<[Reading; 2]> {
        let readings = self.readings(level);
        let width = |pair: &&[Reading]| pair[1].0 - pair[0].0;
        let narrowest = |test: fn(f64, f64) -> bool| {
            readings.windows(2).filter(|pair| test(pair[0].1, pair[1].1)).min_by(|a, b| width(a).total_cmp(&width(b)))
        };
        if let Some(pair) = narrowest(|a, b| (a >= 0.0) != (b >= 0.0)) {
            return Some(if pair[0].1 >= 0.0 { [pair[0], pair[1]] } else { [pair[1], pair[0]] });
        }
        // An end may lie on the level itself. The other side is then just outside the range.
        let pair = narrowest(|a, b| (a == 0.0) != (b == 0.0))?;
        let (on, within) = if pair[0].1 == 0.0 { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
        Some([on, (on.0 + (on.0 - within.0), -within.1)])
    }

    /// The sampling error of beta at the nearer of two readings.
    fn error_at(&mut self, [safe, other]: [Reading; 2]) -> Option<f64> {
        let nearer = if safe.1 <= -other.1 { [safe, other] } else { [other, safe] };
        let is_made = |trials: &Self, value: f64| trials.made.iter().any(|trial| trial.value == value);
        nearer.into_iter().find_map(|(value, _)| is_made(self, value).then(|| beta_error(self.at(value))).flatten())
    }

    /// A reading at `value` or, if that has no result, elsewhere between the two.
    fn reading_near(&mut self, value: f64, [safe, other]: [Reading; 2], level: f64) -> Option<Reading> {
        let others = [0.4, 0.6, 0.1, 0.9].map(|share| safe.0 + share * (other.0 - safe.0));
        let mut readings = [value].into_iter().chain(others).map(|value| (value, self.surplus(value) - level));
        readings.find(|(_, gap)| !gap.is_nan())
    }

    /// Narrows `pair` until the level is met as nearly as can be told. The error is a value without a result.
    pub fn close_in(&mut self, pair: [Reading; 2], level: f64) -> Result<Crossing, f64> {
        let mut history = vec![pair];
        let precision = if self.is_rough { PRECISION_ON_GRIDS } else { PRECISIONS[usize::from(self.is_sampled())] };
        let mut pair = self.narrow(&mut history, level, precision)?;
        if self.is_cheap && self.is_sampled() && self.is_jump(&history) {
            // At a pole the last digits may have no result.
            pair = self.narrow(&mut history, level, FINEST_PRECISION).unwrap_or(pair);
        }
        Ok(Crossing { safe: pair[0].0, other: pair[1].0, is_jump: self.is_jump(&history) })
    }

    /// Goes on from the last pair of a `history` that is not empty.
    fn narrow(&mut self, history: &mut Vec<[Reading; 2]>, level: f64, precision: f64) -> Result<[Reading; 2], f64> {
        let range = self.between[1] - self.between[0];
        let mut pair = history[history.len() - 1];
        let mut interpolation: Option<Bracket> = None;
        for step in 0..MOST_STEPS {
            let [safe, other] = pair;
            let size = range.min(WIDE_RATIO * safe.0.abs().min(other.0.abs()));
            let tolerance = if holds_zero(safe.0, other.0) { 0.0 } else { precision * size };
            let is_narrow = (safe.0 - other.0).abs() <= 2.0 * tolerance + 1e-290;
            if safe.1 == 0.0 || is_narrow || self.is_lost_in_error(history) {
                break;
            }
            let value = if holds_zero(safe.0, other.0) && step >= STEPS_AROUND_ZERO {
                interpolation = None;
                if safe.0 == 0.0 || other.0 == 0.0 { self.middle(safe.0, other.0) } else { 0.0 }
            } else if is_wide(safe.0, other.0) && !holds_zero(safe.0, other.0) {
                interpolation = None;
                self.middle(safe.0, other.0)
            } else {
                let search = interpolation.get_or_insert_with(|| Bracket::new(safe, other, tolerance));
                if search.is_done() {
                    break;
                }
                search.next()
            };
            let reading = self.reading_near(value, pair, level).ok_or(value)?;
            match &mut interpolation {
                // One that began at zero had no size to take its tolerance from.
                Some(search)
                    if reading.0 == value
                        && (tolerance > 0.0 || holds_zero(reading.0, pair[usize::from(reading.1 >= 0.0)].0)) =>
                {
                    search.update(reading.1);
                }
                _ => interpolation = None,
            }
            pair[usize::from(reading.1 < 0.0)] = reading;
            history.push(pair);
        }
        Ok(pair)
    }

    /// Whether the last of a search's pairs is as near the level as a sampled result can tell.
    fn is_lost_in_error(&mut self, history: &[[Reading; 2]]) -> bool {
        let Some(&[safe, other]) = history.last() else { return false };
        let Some(error) = self.error_at([safe, other]) else { return false };
        // An adaptive sampler scatters from one value to the next, so the slope is taken well outside that scatter.
        let mut clear = history.iter().rev().filter(|[safe, other]| safe.1 - other.1 > 2.0 * BEYOND_ERROR * error);
        let slope = clear.next().map_or(f64::INFINITY, |[safe, other]| (safe.1 - other.1) / (safe.0 - other.0).abs());
        safe.1.min(slope * (safe.0 - other.0).abs()) < SHARE_OF_ERROR * error
    }

    /// Across a root the gap shrinks with the stretch; across a jump it stays, and at a pole it grows.
    fn is_jump(&mut self, history: &[[Reading; 2]]) -> bool {
        let [first, .., last] = *history else { return false };
        let width = |[safe, other]: [Reading; 2]| (safe.0 - other.0).abs();
        let gap = |[safe, other]: [Reading; 2]| safe.1 - other.1;
        // A sampled search stops after fewer steps.
        let times_wider = if self.is_sampled() { 30.0 } else { 1e3 };
        let wider = history.iter().rev().find(|pair| width(**pair) > times_wider * width(last)).unwrap_or(&first);
        let is_leapt = match self.error_at(last) {
            Some(error) => last[0].1 > error && gap(last) > BEYOND_ERROR * error,
            None if self.at(last[0].0).g.is_some() => last[0].1 > self.slight_gap() * first[0].1.min(-first[1].1),
            None => last[0].1 > self.slight_gap(),
        };
        is_leapt && gap(last) > 0.3 * gap(*wider).min(gap(first))
    }

    /// The values at which the target would leave the 95% interval of a sampled result.
    pub fn interval(&mut self, crossing: &Crossing) -> Option<[f64; 2]> {
        let reach = 1.96 * beta_error(self.at(crossing.safe))?;
        let [a, b] = [-reach, reach].map(|level| {
            let found = self.close_in(self.tightest(level)?, level).ok()?;
            Some(found.safe)
        });
        Some([a?.min(b?).min(crossing.safe), a?.max(b?).max(crossing.safe)])
    }
}
