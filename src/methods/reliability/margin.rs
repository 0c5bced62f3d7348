//! All that a search or a sampler knows of a model: a function of a point of standard space.

use crate::formula::{Columns, Tape};

/// Output 0 is the margin, and failure is g <= 0. NaN means undefined. Further outputs ride along in batches.
pub trait Margin: Sync {
    /// The number of coordinates of a point.
    fn dimension(&self) -> usize;

    /// Of one call, in elementary operations. Budgets and the sizes of batches follow from it.
    fn cost(&self) -> usize;

    /// One thread's working space for many points at once.
    fn batch(&self) -> Box<dyn Batch + '_>;

    /// The margin at a point, with its gradient if `wants_gradient` accepts that value.
    fn at(&self, point: &[f64], wants_gradient: &dyn Fn(f64) -> bool) -> (f64, Option<Gradient>);

    /// The shortest step in standard space over which a difference of gradients means anything.
    fn resolution(&self) -> f64 {
        0.0
    }

    /// Whether a call starts a program, so that none may be wasted.
    fn is_external(&self) -> bool {
        false
    }
}

pub trait Batch {
    /// Evaluates `count` points, at most `LANES`. `fill` writes one coordinate of them all when it is first needed,
    /// and `deliver` gets each output's values.
    fn evaluate(
        &mut self,
        count: usize,
        fill: &mut dyn FnMut(usize, &mut [f64]),
        deliver: &mut dyn FnMut(usize, &[f64]),
    );
}

pub struct Gradient {
    pub slopes: Vec<f64>,
    /// The longest step of the differences behind it; zero if it is exact.
    pub step: f64,
    /// The further calls that they took.
    pub calls: u64,
}

impl Margin for Tape {
    fn dimension(&self) -> usize {
        self.input_count()
    }

    fn cost(&self) -> usize {
        Tape::cost(self)
    }

    fn batch(&self) -> Box<dyn Batch + '_> {
        Box::new(Columns::new(self))
    }

    fn at(&self, point: &[f64], wants_gradient: &dyn Fn(f64) -> bool) -> (f64, Option<Gradient>) {
        let trace = Tape::at(self, point);
        let g = trace.output(0);
        if !wants_gradient(g) {
            return (g, None);
        }
        let slopes = trace.slopes(0);
        (g, Some(Gradient { slopes: slopes.by_input, step: slopes.step, calls: slopes.points }))
    }

    fn resolution(&self) -> f64 {
        Tape::resolution(self)
    }

    fn is_external(&self) -> bool {
        Tape::is_external(self)
    }
}

impl Batch for Columns<'_> {
    fn evaluate(
        &mut self,
        count: usize,
        fill: &mut dyn FnMut(usize, &mut [f64]),
        deliver: &mut dyn FnMut(usize, &[f64]),
    ) {
        Columns::evaluate(self, count, fill, deliver);
    }
}
