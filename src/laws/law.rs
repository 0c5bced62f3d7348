//! What every law provides. A law holds no numbers: its parameters come as a slice, in the order that it declares.

use super::rule::Rule;
use super::weighted::Weighted;
use crate::formula::{Expr, Graph};
use crate::message::Message;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{ln, log1p};
use crate::numeric::normal;

/// What a parameter does, which fixes its range and how it follows a change of units.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Any value, in the variable's unit.
    Location,
    /// Positive.
    Positive,
    /// Any value, without unit.
    Free,
}

impl Role {
    /// Whether `value` is in the range of such a parameter.
    pub fn allows(self, value: f64) -> bool {
        value.is_finite() && (self != Self::Positive || value > 0.0)
    }
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: &'static str,
    pub role: Role,
    /// A parameter with a default stands alone: it may go with moments or quantiles, which fix the others.
    pub default: Option<f64>,
}

impl Parameter {
    const fn new(name: &'static str, role: Role) -> Self {
        Self { name, role, default: None }
    }

    pub const fn location(name: &'static str) -> Self {
        Self::new(name, Role::Location)
    }

    pub const fn positive(name: &'static str) -> Self {
        Self::new(name, Role::Positive)
    }

    pub const fn free(name: &'static str) -> Self {
        Self::new(name, Role::Free)
    }

    /// The same, with a default.
    pub const fn or(self, default: f64) -> Self {
        Self { default: Some(default), ..self }
    }
}

/// Which moments can replace a law's parameters.
#[derive(Clone, Copy, PartialEq)]
pub enum ByMoments {
    No,
    Mean,
    MeanAndSpread,
}

/// A point of a law, as a standard normal score or as a tail probability. Each form is exact in both tails.
#[derive(Clone, Copy)]
pub enum Score<'g> {
    Normal(Expr<'g>),
    Probability(&'g Graph, Tail, f64),
}

impl<'g> Score<'g> {
    /// As a standard normal score.
    pub fn z(self) -> Expr<'g> {
        match self {
            Self::Normal(z) => z,
            Self::Probability(graph, tail, p) => graph.expr(tail.sign() * normal::quantile(p)),
        }
    }

    /// The probability in the `wanted` tail.
    pub fn mass(self, wanted: Tail) -> Expr<'g> {
        match self {
            Self::Normal(z) => as_lower_tail(z, wanted).normal_cdf(),
            Self::Probability(graph, tail, p) => graph.expr(if tail == wanted { p } else { 1.0 - p }),
        }
    }

    /// The logarithm of `mass`, precise also where that is near 1.
    pub fn ln_mass(self, wanted: Tail) -> Expr<'g> {
        match self {
            Self::Normal(z) => as_lower_tail(z, wanted).normal_ln_cdf(),
            Self::Probability(graph, tail, p) => graph.expr(if tail == wanted { ln(p) } else { log1p(-p) }),
        }
    }
}

/// The score whose lower tail has the probability of that `tail` of `z`.
fn as_lower_tail(z: Expr, tail: Tail) -> Expr {
    if tail == Tail::Lower { z } else { -z }
}

/// The size of some values, from which a fit takes its first parameters.
#[derive(Clone, Copy)]
pub struct Outline {
    pub mean: f64,
    pub std: f64,
    pub least: f64,
    pub greatest: f64,
}

/// A family of laws.
pub trait Law: Sync {
    /// Its identifier in scenarios and results.
    fn name(&self) -> &'static str;

    /// Its name in a sentence.
    fn title(&self) -> Message {
        Message::named("law", self.name())
    }

    fn parameters(&self) -> &'static [Parameter];

    /// The keys of a law that has a table in place of named parameters.
    fn table_keys(&self) -> &'static [&'static str] {
        &[]
    }

    /// The same law with a `location`, if it has none of its own but can take one.
    fn shifted(&self) -> Option<&'static dyn Law> {
        None
    }

    /// The probabilities of being at most `x` and above it.
    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64);

    /// Not used of a discrete law.
    fn ln_pdf(&self, _parameters: &[f64], _x: f64) -> f64 {
        f64::NAN
    }

    /// The sum of `ln_pdf` over values; a law may have a faster way.
    fn sum_ln_pdf(&self, parameters: &[f64], values: &Weighted) -> f64 {
        values.sum(|x| self.ln_pdf(parameters, x))
    }

    /// The sum of the logarithm of the upper tail.
    fn sum_ln_survival(&self, parameters: &[f64], values: &Weighted) -> f64 {
        values.sum(|x| ln_survival(self.tails(parameters, x)))
    }

    /// Mean and standard deviation; not finite where they do not exist.
    fn moments(&self, parameters: &[f64]) -> (f64, f64);

    /// The quantile as a formula. A law gives either this or `quantile`.
    fn closed_form<'g>(&self, _parameters: &[Expr<'g>], _score: Score<'g>) -> Option<Expr<'g>> {
        None
    }

    /// The value with probability `p` in that `tail`.
    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let graph = Graph::for_constants();
        let parameters: Vec<_> = parameters.iter().map(|value| graph.expr(*value)).collect();
        self.closed_form(&parameters, Score::Probability(&graph, tail, p)).and_then(Expr::constant).unwrap_or(f64::NAN)
    }

    fn is_discrete(&self) -> bool {
        false
    }

    /// Conditions beyond those that the parameters' roles imply.
    fn rules<'g>(&self, _parameters: &[Expr<'g>]) -> Vec<Rule<'g>> {
        Vec::new()
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::No
    }

    /// For a law that takes a mean and a spread: the open range of means, given the parameters that stand alone.
    fn range_of_mean(&self, _parameters: &[f64]) -> (f64, f64) {
        (f64::NEG_INFINITY, f64::INFINITY)
    }

    /// Sets the parameters that do not stand alone, and gives the conditions on the moments.
    fn match_moments<'g>(&self, _mean: Expr<'g>, _std: Expr<'g>, _parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        Vec::new()
    }

    /// Sets first values for a fit, of the parameters that do not stand alone.
    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        let graph = Graph::default();
        let mut matched: Vec<_> = parameters.iter().map(|value| graph.expr(*value)).collect();
        self.match_moments(graph.expr(outline.mean), graph.expr(outline.std), &mut matched);
        for (value, expr) in parameters.iter_mut().zip(matched) {
            *value = expr.constant().unwrap_or(f64::NAN);
        }
    }
}

/// The first `N` parameters, to be named by a pattern.
#[inline]
pub fn unpack<T: Copy, const N: usize>(parameters: &[T]) -> [T; N] {
    std::array::from_fn(|index| parameters[index])
}

/// The logarithm of the upper tail, from whichever tail is the more precise.
pub fn ln_survival((lower, upper): (f64, f64)) -> f64 {
    if lower < 0.5 { log1p(-lower) } else { ln(upper) }
}

/// Both tails, from minus the logarithm of the upper one.
pub fn tails_of_hazard(hazard: f64) -> (f64, f64) {
    (-libm::expm1(-hazard), libm::exp(-hazard))
}

/// The smallest whole number whose cdf reaches the given probability, searched outward from `guess`.
pub fn whole_quantile(tails: impl Fn(f64) -> (f64, f64), tail: Tail, p: f64, guess: f64) -> f64 {
    /// Just under 2^53, beyond which a double skips whole numbers.
    const LARGEST_WHOLE: f64 = 9e15;
    let (tail, p) = tail.nearer(p);
    let reached = |k: f64| match tail {
        Tail::Lower => tails(k).0 >= p && k >= 0.0,
        Tail::Upper => tails(k).1 <= p,
    };
    let start = if guess.is_finite() { guess.max(0.0).round() } else { 0.0 };
    let mut low = start - 1.0;
    let mut high = start;
    let mut step = 1.0;
    while reached(low) {
        high = low;
        low = (low - step).max(-1.0);
        step *= 2.0;
    }
    while !reached(high) {
        low = high;
        high += step;
        step *= 2.0;
        if high > LARGEST_WHOLE {
            return f64::NAN;
        }
    }
    while high - low > 1.0 {
        let middle = (0.5 * (low + high)).floor();
        if reached(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    high
}
