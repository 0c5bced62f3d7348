//! Intervals by an implicit parametric bootstrap.
//!
//! A resample is a set of random probabilities, and its law is the one whose values at those probabilities have the
//! moments observed. That is exact for a law without a shape. Percentiles of refitted samples are not used: they follow
//! the estimate, so that a record which lacks large values gets an interval that lacks them too.

use super::family::Member;
use super::summary::{Counted, Summary};
use super::{Match, regional};
use crate::laws::are_valid;
use crate::methods::Context;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::pow;
use crate::numeric::random::Stream;
use crate::numeric::roots::Bracket;
use crate::numeric::{parallel, sorting};
use crate::results::{Bootstrap, Estimate, finite};

const RESAMPLES: usize = 999;
/// The ends of a 95% interval are at this rank from either side: 2.5% of `RESAMPLES` + 1.
const END_RANK: usize = 25;
/// As much as a normal law has beyond one standard deviation.
const SHARE_BEYOND_ONE_ERROR: f64 = 0.1587;
/// A larger sample is simulated at this size, and its errors are scaled down by the root of the ratio.
const LARGEST_SIMULATED: f64 = 300.0;
/// The search for a shape steps this far from the estimate, then twice as far each time.
const FIRST_STEP: f64 = 0.25;
const SHAPE_TOLERANCE: f64 = 1e-3;

/// The laws that could have given a sample.
pub struct Resampled {
    /// The parameters of each; a resample that has no law is left out.
    laws: Vec<Vec<f64>>,
}

impl Resampled {
    pub fn of(matched: &Match, context: Context) -> Self {
        let stream = Stream::new(context.seed, "#resamples");
        let laws = parallel::map(RESAMPLES, |index| {
            if (context.is_cancelled)() {
                return None;
            }
            Resample::new(matched, stream.at(index as u64, 0)).law()
        });
        Self { laws: laws.into_iter().flatten().collect() }
    }

    pub fn tally(&self) -> Bootstrap {
        Bootstrap { resamples: RESAMPLES, failed: RESAMPLES - self.laws.len() }
    }

    /// Whether so many resamples have no law that an interval has no ends.
    pub fn is_void(&self) -> bool {
        self.tally().failed >= END_RANK
    }

    /// `estimate`, with the spread of that `quantity` of the parameters. A failed resample could lie on either side, so
    /// it counts against both ends.
    pub fn estimate(&self, estimate: f64, quantity: &dyn Fn(&[f64]) -> f64) -> Estimate {
        let mut values: Vec<f64> = self.laws.iter().map(|law| quantity(law)).filter(|x| !x.is_nan()).collect();
        let failed = RESAMPLES - values.len();
        if failed >= END_RANK {
            return Estimate::plain(estimate);
        }
        sorting::sort_numbers(&mut values);
        let ends = |beyond: usize| [values[beyond], values[values.len() - 1 - beyond]];
        // The standard deviation itself would follow a few wild resamples.
        let [low, high] = ends((SHARE_BEYOND_ONE_ERROR * values.len() as f64) as usize);
        Estimate {
            std_error: finite(0.5 * (high - low)),
            interval: Some(ends(END_RANK - 1 - failed).map(finite)),
            ..Estimate::plain(estimate)
        }
    }
}

struct Resample<'m> {
    matched: &'m Match,
    /// In rising order.
    probabilities: Vec<f64>,
    /// Of a regional skew, in standard errors.
    regional_error: f64,
}

impl<'m> Resample<'m> {
    fn new(matched: &'m Match, mut stream: Stream) -> Self {
        let mut probabilities = vec![0.0; matched.units.min(LARGEST_SIMULATED) as usize];
        stream.fill_uniform(&mut probabilities);
        sorting::sort_numbers(&mut probabilities);
        Self { matched, probabilities, regional_error: stream.normal() }
    }

    /// Of the values that the standard law of this shape has at its probabilities.
    fn summary(&self, shape: f64) -> Summary {
        let law = self.matched.family.base_law();
        let standard = self.matched.family.standard(shape);
        let value = |p: &f64| (law.quantile(&standard, Tail::Lower, *p), 1.0);
        let values: Vec<Counted> = self.probabilities.iter().map(value).collect();
        self.matched.statistics.of(&values)
    }

    /// The shape at which those values are as skewed as the sample. Their skewness rises with it.
    fn shape(&self, [least, greatest]: [f64; 2]) -> Option<f64> {
        let trial = |shape: f64| (shape, self.matched.gap(self.summary(shape)));
        let mut near = trial(self.matched.own_shape);
        let mut step = -near.1.signum() * FIRST_STEP;
        while !near.1.is_nan() {
            let far = trial((near.0 + step).clamp(least, greatest));
            if near.1 * far.1 <= 0.0 {
                let mut search = Bracket::new(near, far, SHAPE_TOLERANCE);
                while !search.is_done() {
                    search.update(trial(search.next()).1);
                }
                return finite(search.next());
            }
            if far.0 == near.0 {
                break;
            }
            near = far;
            step *= 2.0;
        }
        None
    }

    /// Its parameters.
    fn law(&self) -> Option<Vec<f64>> {
        let Match { family, weights, .. } = self.matched;
        let mut shape = match family.shapes() {
            Some(range) => self.shape(range)?,
            None => 0.0,
        };
        let shrinkage = (self.probabilities.len() as f64 / self.matched.units).sqrt();
        if let Some(weights) = weights {
            // The region's error does not fall with the size of the sample, so it is spared the shrinking.
            let error = self.regional_error * weights.regional_mse.sqrt() / shrinkage;
            shape = regional::blend(weights, shape, weights.regional + error);
        }
        let member = self.matched.placed(shape, self.summary(shape));
        let parameters = family.parameters(towards(self.matched.estimate, member, shrinkage));
        are_valid(family.0.law(), &parameters).then_some(parameters)
    }
}

/// The law that lies a `share` of the way from one to another.
fn towards(from: Member, to: Member, share: f64) -> Member {
    Member {
        location: from.location + share * (to.location - from.location),
        scale: from.scale * pow(to.scale / from.scale, share),
        shape: from.shape + share * (to.shape - from.shape),
    }
}
