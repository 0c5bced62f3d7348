//! Roots of a function of one variable, by Chandrupatla's method (1997): inverse quadratic steps where they are
//! safe, bisection elsewhere.

/// A search in progress. The caller evaluates `next()` and hands the value to `update`, so that many searches can
/// advance together on columns.
#[derive(Clone, Copy)]
pub struct Bracket {
    /// Points as (x, f(x)): the newest, the one of opposite sign, and the one last discarded.
    newest: (f64, f64),
    opposite: (f64, f64),
    discarded: (f64, f64),
    next: f64,
    tolerance: f64,
    steps: u32,
    done: bool,
}

impl Bracket {
    /// Starts from two ends; `tolerance` is absolute, and the precision of a double is always enough.
    pub fn new(a: (f64, f64), b: (f64, f64), tolerance: f64) -> Self {
        let mut search = Self {
            newest: a,
            opposite: b,
            discarded: a,
            next: 0.5 * a.0 + 0.5 * b.0,
            tolerance,
            steps: 0,
            done: false,
        };
        let crosses = a.1 < 0.0 && b.1 > 0.0 || a.1 > 0.0 && b.1 < 0.0;
        if a.1 == 0.0 || b.1 == 0.0 {
            search.finish(if a.1 == 0.0 { a.0 } else { b.0 });
        } else if !crosses || !search.next.is_finite() {
            search.finish(f64::NAN);
        }
        search
    }

    fn finish(&mut self, root: f64) {
        (self.next, self.done) = (root, true);
    }

    pub fn is_done(&self) -> bool {
        self.done
    }

    /// The point to evaluate; once done, the root, or NaN if there is none.
    pub fn next(&self) -> f64 {
        self.next
    }

    /// The smaller size of the function at the two ends. It stays large at a pole or a jump.
    pub fn residual(&self) -> f64 {
        self.newest.1.abs().min(self.opposite.1.abs())
    }

    pub fn update(&mut self, value: f64) {
        if self.done {
            return;
        }
        if value.is_nan() {
            return self.finish(f64::NAN);
        }
        if (value > 0.0) == (self.newest.1 > 0.0) {
            self.discarded = self.newest;
        } else {
            (self.discarded, self.opposite) = (self.opposite, self.newest);
        }
        self.newest = (self.next, value);
        self.steps += 1;
        let (a, fa) = self.newest;
        let (b, fb) = self.opposite;
        let (c, fc) = self.discarded;
        let best = if fa.abs() < fb.abs() { a } else { b };
        let least = (f64::EPSILON * best.abs() + self.tolerance + f64::MIN_POSITIVE) / (b - a).abs();
        // 2,200 halvings span all doubles.
        if value == 0.0 || least > 0.5 || self.steps > 2200 {
            return self.finish(best);
        }
        let xi = (a - b) / (c - b);
        let phi = (fa - fb) / (fc - fb);
        let share = if phi * phi < xi && (1.0 - phi) * (1.0 - phi) < 1.0 - xi {
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        } else {
            0.5
        };
        self.next = a + share.max(least).min(1.0 - least) * (b - a);
    }
}

/// The root between `low` and `high`, if `f` changes sign there.
pub fn root(mut f: impl FnMut(f64) -> f64, low: f64, high: f64, tolerance: f64) -> Option<f64> {
    let mut search = Bracket::new((low, f(low)), (high, f(high)), tolerance);
    while !search.is_done() {
        search.update(f(search.next()));
    }
    Some(search.next()).filter(|x| !x.is_nan())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::assert_close;

    #[test]
    fn a_smooth_root_is_found_to_full_precision_in_few_steps() {
        let mut calls = 0;
        let f = |x: f64| {
            calls += 1;
            x * x - 2.0
        };
        assert_close(root(f, 0.0, 5.0, 0.0).unwrap(), 2f64.sqrt(), 4e-16);
        assert!(calls < 15);
    }

    #[test]
    fn ends_of_one_sign_give_no_root() {
        assert_eq!(root(|x| x * x + 1.0, -1.0, 1.0, 0.0), None);
    }
}
