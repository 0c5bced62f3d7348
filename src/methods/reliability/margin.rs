//! All that a search or a sampler knows of a model: a function of a point.
//!
//! A search gives it points of standard normal space. A sampler gives it points of the unit cube, which spares most laws
//! the way through a normal; so a margin is made for the one or for the other.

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
    /// The longest step of the differences behind it; zero if it is exact and smooth.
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
        let step = slopes.step.max(self.roughness());
        (g, Some(Gradient { slopes: slopes.by_input, step, calls: slopes.points }))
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

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::methods::reliability::design_points::{Directions, Finder, Options};
    use crate::methods::reliability::search::Metered;
    use crate::methods::reliability::tally::Sampler;
    use crate::numeric::linear::{dot, scaled};
    use crate::numeric::math::{assert_close, exp};
    use crate::numeric::normal;
    use crate::numeric::random::Stream;

    const BETA: f64 = 2.0;
    const ALPHA: [f64; 2] = [0.6, 0.8];

    /// g = exp(beta) - exp(alpha . u). It is not linear, but it fails beyond a plane, so Pf = Phi(-beta).
    #[derive(Clone, Copy)]
    struct LognormalLoad {
        /// Turns a coordinate into a standard normal one.
        score: fn(f64) -> f64,
    }

    impl Margin for LognormalLoad {
        fn dimension(&self) -> usize {
            ALPHA.len()
        }

        fn cost(&self) -> usize {
            10
        }

        fn batch(&self) -> Box<dyn Batch + '_> {
            Box::new(*self)
        }

        fn at(&self, point: &[f64], wants_gradient: &dyn Fn(f64) -> bool) -> (f64, Option<Gradient>) {
            let load = exp(dot(&ALPHA, point));
            let g = exp(BETA) - load;
            (g, wants_gradient(g).then(|| Gradient { slopes: scaled(&ALPHA, -load), step: 0.0, calls: 0 }))
        }
    }

    impl Batch for LognormalLoad {
        fn evaluate(
            &mut self,
            count: usize,
            fill: &mut dyn FnMut(usize, &mut [f64]),
            deliver: &mut dyn FnMut(usize, &[f64]),
        ) {
            let mut first = vec![0.0; count];
            let mut second = vec![0.0; count];
            fill(0, &mut first);
            fill(1, &mut second);
            let mut values = Vec::new();
            for (x, y) in first.into_iter().zip(second) {
                values.push(self.at(&[x, y].map(self.score), &|_| false).0);
            }
            deliver(0, &values);
        }
    }

    #[test]
    fn the_design_point_of_a_margin_without_a_graph_is_found() {
        let margin = LognormalLoad { score: |u| u };
        let metered = Metered::new(&margin, u64::MAX);
        let finder = Finder::search(&metered, Directions::in_order(margin.dimension()), Options::default());
        assert_eq!(finder.complaint(), None);
        assert_eq!(finder.points.len(), 1);
        let found = &finder.points[0].probe;
        assert_close(found.beta(), BETA, 1e-8);
        for (u, alpha) in found.u.iter().zip(ALPHA) {
            assert_close(*u, BETA * alpha, 1e-5);
        }
    }

    #[test]
    fn the_failures_of_a_margin_without_a_graph_are_counted() {
        const SAMPLES: u64 = 200_000;
        let margin = LognormalLoad { score: normal::quantile };
        let points = vec![Stream::new(1, "a"), Stream::new(1, "b")];
        let sampler = Sampler::new(&margin, 1, 0, &points, SAMPLES);
        let mut tally = sampler.empty.clone();
        sampler.run(&points, 0..SAMPLES, &mut tally, |_, _| ControlFlow::Continue(()));
        assert_eq!(tally.samples, SAMPLES);
        assert_eq!(tally.counts[0].undefined, 0);
        let pf = normal::cdf(-BETA);
        let cov = ((1.0 - pf) / (pf * SAMPLES as f64)).sqrt();
        assert_close(tally.counts[0].failures as f64 / SAMPLES as f64, pf, 4.0 * cov);
    }
}
