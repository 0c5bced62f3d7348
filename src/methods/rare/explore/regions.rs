//! The regions of the event found so far, each by a point on its boundary, and the calls left to find more.

use crate::methods::rare::cloud::Cloud;
use crate::methods::rare::sampled::Sampled;
use crate::methods::reliability::sides::BEYOND;
use crate::numeric::linear::{dot, norm, plus};
use crate::numeric::math::{exp, ln};
use crate::numeric::sparse::Sparse;
use crate::numeric::{normal, sorting};

const MOST_CENTRES: usize = 6000;
const MOST_POCKETS: usize = 64;
/// Of all the centres together; each sample of the event is multiplied with them.
const MOST_ELEMENTS: usize = 2_500_000;
/// Centres nearer each other than this are one.
const SAME_CENTRE: f64 = 0.1;
/// A region with under this share of the likeliest one's probability is left to the defensive samples. It is small
/// because a centre's distance can misjudge its region a hundredfold either way.
const NEGLIGIBLE: f64 = 1e-6;
/// A region that cannot be kept is reported if it has this share of the probability known.
const WORTH_REPORTING: f64 = 1e-3;

/// How a centre was found. Those found alike tend to be alike.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Slope,
    Axis,
    Switch,
}

/// The point of a region that is nearest the origin.
#[derive(Clone)]
pub struct Centre {
    pub point: Sparse,
    pub distance: f64,
    pub source: Source,
}

/// A region that was measured, since its distance says little of its probability.
pub struct Pocket {
    /// A typical point of it.
    pub mean: Vec<f64>,
    /// The orthonormal directions in which it is narrow, each with the standard deviation that suits it.
    pub axes: Vec<(Vec<f64>, f64)>,
    /// Rough.
    pub ln_probability: f64,
}

impl Pocket {
    /// Whether `u` is near its mean, and within two standard deviations along each narrow direction.
    pub fn holds(&self, u: &[f64]) -> bool {
        let offset = plus(u, -1.0, &self.mean);
        norm(&offset) < 1.0 && self.axes.iter().all(|(axis, std)| dot(&offset, axis).abs() < 2.0 * std)
    }
}

/// What a limit left unexamined.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Caps {
    pub sides: bool,
    pub axes: bool,
    pub switches: bool,
    pub combinations: bool,
    /// Regions that were found and could not be kept.
    pub regions: bool,
    pub pockets: bool,
    /// The rough probability of the likeliest pocket, which samples may still miss.
    pub in_a_pocket: f64,
}

pub struct Regions<'m> {
    pub margin: &'m Sampled<'m>,
    pub centres: Vec<Centre>,
    /// Points that stand for every exchange of alike inputs, with the logarithm of the probability of them all.
    pub patterns: Vec<(Vec<f64>, f64)>,
    pub pockets: Vec<Pocket>,
    pub caps: Caps,
    /// The logarithm of a probability that the event is known to reach, roughly.
    pub ln_known: f64,
    /// The count of calls at which to stop searching.
    limit: u64,
    /// The part of a call that is spent and not yet counted.
    owed: f64,
    /// The coordinates that the centres store.
    elements: usize,
}

impl<'m> Regions<'m> {
    pub fn new(margin: &'m Sampled<'m>) -> Self {
        Self {
            margin,
            centres: Vec::new(),
            patterns: Vec::new(),
            pockets: Vec::new(),
            caps: Caps::default(),
            ln_known: f64::NEG_INFINITY,
            limit: 0,
            owed: 0.0,
            elements: 0,
        }
    }

    /// Allows so many more calls, but not past `budget` in all.
    pub fn allow(&mut self, calls: u64, budget: u64) {
        self.limit = (self.margin.calls.get() + calls).min(budget);
    }

    /// The calls still allowed.
    pub fn left(&self) -> f64 {
        (self.limit.saturating_sub(self.margin.calls.get()) as f64 - self.owed).max(0.0)
    }

    /// A call of a part of the margin counts for a fraction of one.
    pub fn spend(&mut self, calls: f64) {
        self.owed += calls;
        self.margin.count_calls(self.owed as u64);
        self.owed = self.owed.fract();
    }

    pub fn nearest(&self) -> Option<&Centre> {
        self.centres.iter().min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// Whether a region with this logarithm of its probability is worth having.
    pub fn matters(&self, ln_probability: f64) -> bool {
        ln_probability > self.ln_known + ln(NEGLIGIBLE)
    }

    /// A centre behind whose tangent plane `u` lies; samples round it reach `u` with a bounded weight.
    pub fn covering(&self, u: &[f64]) -> Option<&Centre> {
        /// The plane is taken at this share of the centre's distance.
        const NEARLY: f64 = 0.9;
        self.centres.iter().find(|centre| centre.point.dot(u) > NEARLY * centre.distance * centre.distance)
    }

    pub fn covers(&self, u: &[f64]) -> bool {
        self.covering(u).is_some()
    }

    /// A centre whose direction is nearly the unit vector `direction`.
    pub fn towards(&self, direction: &[f64]) -> Option<&Centre> {
        const LEAST_COSINE: f64 = 0.95;
        self.centres.iter().find(|centre| centre.point.dot(direction) > LEAST_COSINE * centre.distance)
    }

    /// Whether `u` is one of the centres already.
    pub fn has(&self, u: &[f64]) -> bool {
        let squared_length = dot(u, u);
        let length = squared_length.sqrt();
        let squared_gap =
            |centre: &Centre| squared_length + centre.distance * centre.distance - 2.0 * centre.point.dot(u);
        let mut alike = self.centres.iter().filter(|centre| (centre.distance - length).abs() < SAME_CENTRE);
        alike.any(|centre| squared_gap(centre) < SAME_CENTRE * SAME_CENTRE)
    }

    /// Keeps a pocket of a part, if it matters and lies in the event of the whole.
    pub fn admit_pocket(&mut self, pocket: Pocket) {
        if !self.matters(pocket.ln_probability) {
            return;
        }
        if self.pockets.len() == MOST_POCKETS || self.left() < 1.0 {
            self.caps.pockets = true;
            return;
        }
        let middle = Cloud { dimension: pocket.mean.len(), coordinates: pocket.mean.clone() };
        if self.margin.evaluate(&middle)[0].is_hit() {
            self.caps.in_a_pocket = self.caps.in_a_pocket.max(exp(pocket.ln_probability));
            self.ln_known = self.ln_known.max(pocket.ln_probability);
            self.pockets.push(pocket);
        }
    }

    /// Keeps the candidates behind which the event does lie, which a part's own surface need not mean. Gives how many.
    pub fn admit(&mut self, candidates: Vec<Sparse>, source: Source) -> usize {
        /// Of a batch, which is held in memory.
        const MOST_COORDINATES: usize = 1_000_000;
        const LARGEST_BATCH: usize = 256;
        let mut centres = Vec::new();
        for point in candidates {
            let distance = point.squared_norm().sqrt();
            centres.push(Centre { point, distance, source });
        }
        sorting::sort_by_number(&mut centres, |centre| centre.distance);

        let before = self.centres.len();
        let batch_size = (MOST_COORDINATES / self.margin.dimension()).clamp(1, LARGEST_BATCH);
        for batch in centres.chunks(batch_size) {
            self.admit_batch(batch);
        }
        self.centres.len() - before
    }

    /// Evaluates the margin just behind each new candidate, all at once.
    fn admit_batch(&mut self, candidates: &[Centre]) {
        let dimension = self.margin.dimension();
        let first = self.centres.len();
        let mut behind = Cloud::new(dimension);
        for candidate in candidates {
            let ln_probability = normal::ln_cdf(-candidate.distance);
            let mut u = candidate.point.dense(dimension);
            if !self.matters(ln_probability) || self.has(&u) {
                continue;
            }
            let is_full = self.centres.len() >= MOST_CENTRES || self.elements > MOST_ELEMENTS;
            if is_full || (behind.len() + 1) as f64 > self.left() {
                self.caps.regions |= ln_probability > self.ln_known + ln(WORTH_REPORTING);
                continue;
            }
            candidate.point.add_to(&mut u, BEYOND - 1.0);
            behind.push(&u);
            // It is a centre on trial, so that the rest of the batch does not repeat it.
            self.centres.push(candidate.clone());
        }

        let on_trial = self.centres.split_off(first);
        let outcomes = self.margin.evaluate(&behind);
        for (centre, outcome) in on_trial.into_iter().zip(outcomes) {
            if outcome.is_hit() {
                self.elements += centre.point.stored().len();
                self.ln_known = self.ln_known.max(normal::ln_cdf(-centre.distance));
                self.centres.push(centre);
            }
        }
    }
}
