//! A mixture of laws to sample from, and its cross-entropy update.

mod family;
mod gaussian;
mod picks;
mod product;
mod proposal;
mod shrink;
mod update;

pub use self::family::Family;
pub use self::gaussian::Gaussian;
use self::picks::Picks;
pub use self::product::Product;
pub use self::proposal::Proposal;
pub use self::update::update;
use crate::numeric::kernels;

/// Points that are worth fewer independent ones have no spread, and fit nothing.
pub const LEAST_EVIDENCE: f64 = 2.0;
/// Few points understate a variance, so this over their worth is added to it.
const VARIANCE_ALLOWANCE: f64 = 4.0;
/// A twin takes its original's standard deviation to be at least this.
const NARROWEST_ORIGINAL: f64 = 0.8;
/// Points that one thread takes at least.
const FEWEST_TOGETHER: usize = 32;

/// The positions of inputs that play the same part in the margin, and so can be fitted as one.
pub type Block = Vec<usize>;

/// Points of the event with their weights.
pub type Weighted<'p> = [(&'p [f64], f64)];

#[derive(Clone)]
pub enum Shape {
    Gaussian(Gaussian),
    Family(Family),
    Product(Product),
}

/// One law of a mixture.
#[derive(Clone)]
pub struct Component {
    pub weight: f64,
    pub shape: Shape,
}

/// Turns logarithms into the shares of their sum, and gives the logarithm of that sum.
#[inline(always)]
fn to_shares(logarithms: &mut [f64]) -> f64 {
    let largest = logarithms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    for value in logarithms.iter_mut() {
        *value = kernels::exp(*value - largest);
    }
    let sum: f64 = logarithms.iter().sum();
    for value in logarithms.iter_mut() {
        *value /= sum;
    }
    largest + kernels::ln(sum)
}

/// A failure region's tail is heavier than a normal one's, so a narrow axis is kept a little wide.
fn cautious_std(variance: f64) -> f64 {
    const LEAST_STD: f64 = 0.003;
    const NARROW_VARIANCE: f64 = 0.6;
    const WIDENING_IF_NARROW: f64 = 1.2;
    const WIDENING: f64 = 1.03;
    let widening = if variance < NARROW_VARIANCE { WIDENING_IF_NARROW } else { WIDENING };
    variance.sqrt().max(LEAST_STD) * widening
}

/// The spread of a twin along an axis that its original has fitted.
fn widened_std(std: f64) -> f64 {
    const WIDENING: f64 = 1.25;
    WIDENING * std.max(NARROWEST_ORIGINAL)
}

impl Component {
    /// A standard normal law, moved to `mean`.
    pub fn unit(mean: Vec<f64>, weight: f64) -> Self {
        Self { weight, shape: Shape::Gaussian(Gaussian::round(mean, 1.0)) }
    }

    /// The mean squared distance of its centres from the origin.
    pub fn reach(&self) -> f64 {
        match &self.shape {
            Shape::Gaussian(law) => law.reach(),
            Shape::Family(law) => law.reach(),
            Shape::Product(law) => law.reach(),
        }
    }

    /// The separate regions that it stands for.
    pub fn regions(&self) -> usize {
        if let Shape::Family(family) = &self.shape { family.len() } else { 1 }
    }

    /// Of its density at one point, in elementary operations.
    pub fn cost(&self, dimension: usize) -> usize {
        match &self.shape {
            Shape::Gaussian(_) => dimension,
            Shape::Family(law) => dimension + law.cost(),
            Shape::Product(_) => Product::INPUT_COST * dimension,
        }
    }

    /// Its defensive twin. The twins' weights are more even than the originals'.
    fn widened(&self) -> Self {
        let shape = match &self.shape {
            Shape::Gaussian(law) => Shape::Gaussian(law.widened()),
            Shape::Family(law) => Shape::Family(law.widened()),
            Shape::Product(law) => Shape::Product(law.widened()),
        };
        Self { weight: self.weight.sqrt(), shape }
    }

    /// Turns a standard normal point into a sample of its law.
    fn transform(&self, z: &mut [f64], picks: &mut Picks) {
        match &self.shape {
            Shape::Gaussian(law) => law.transform(z),
            Shape::Family(law) => law.transform(z, picks),
            Shape::Product(law) => law.transform(z, picks),
        }
    }

    /// The logarithm of its density over the standard one, at a point whose squared length is `square`.
    #[inline(always)]
    fn ln_ratio(&self, u: &[f64], square: f64, scratch: &mut Vec<f64>) -> f64 {
        match &self.shape {
            Shape::Gaussian(law) => law.ln_ratio(u, square, scratch),
            Shape::Family(law) => law.ln_ratio(u, scratch),
            Shape::Product(law) => law.ln_ratio(u),
        }
    }

    /// Moves towards weighted points worth `evidence` independent ones, as far as they are more than noise.
    pub fn refit(&mut self, points: &Weighted, evidence: f64, blocks: &[Block]) {
        let total: f64 = points.iter().map(|(_, weight)| weight).sum();
        let can_fit = evidence >= LEAST_EVIDENCE && total > 0.0;
        if !can_fit {
            return;
        }
        let points: Vec<(&[f64], f64)> = points.iter().map(|(point, weight)| (*point, weight / total)).collect();
        match &mut self.shape {
            Shape::Gaussian(law) => law.refit(&points, evidence, blocks),
            Shape::Family(law) => law.refit(&points, evidence, blocks),
            Shape::Product(law) => law.refit(&points, evidence),
        }
    }
}

/// `components`, with weights that sum to `total`.
pub fn normalised(components: &[Component], total: f64) -> Vec<Component> {
    let sum: f64 = components.iter().map(|component| component.weight).sum();
    let mut scaled = components.to_vec();
    for component in &mut scaled {
        component.weight = component.weight * total / sum;
    }
    scaled
}
