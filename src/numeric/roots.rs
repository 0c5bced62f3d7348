//! Roots of a function of one variable. Between two ends they are found by Chandrupatla's method (1997): inverse
//! quadratic steps where they are safe, bisection elsewhere.

/// So many halvings span all doubles.
const MOST_STEPS: u32 = 2200;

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
        self.next = root;
        self.done = true;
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

    /// Takes the function's value at `next()`.
    pub fn update(&mut self, value: f64) {
        if self.done {
            return;
        }
        if value.is_nan() {
            self.finish(f64::NAN);
            return;
        }
        if (value > 0.0) == (self.newest.1 > 0.0) {
            self.discarded = self.newest;
        } else {
            self.discarded = self.opposite;
            self.opposite = self.newest;
        }
        self.newest = (self.next, value);
        self.steps += 1;
        let (a, fa) = self.newest;
        let (b, fb) = self.opposite;
        let best = if fa.abs() < fb.abs() { a } else { b };
        // The shortest step worth taking, as a share of the bracket.
        let least = (f64::EPSILON * best.abs() + self.tolerance + f64::MIN_POSITIVE) / (b - a).abs();
        if value == 0.0 || least > 0.5 || self.steps > MOST_STEPS {
            self.finish(best);
            return;
        }
        self.next = a + self.next_share().max(least).min(1.0 - least) * (b - a);
    }

    /// How far to go from the newest point to the opposite one: to the root of the inverse quadratic through the three
    /// points if that is monotonic, or else half way.
    fn next_share(&self) -> f64 {
        let (a, fa) = self.newest;
        let (b, fb) = self.opposite;
        let (c, fc) = self.discarded;
        let xi = (a - b) / (c - b);
        let phi = (fa - fb) / (fc - fb);
        if phi * phi < xi && (1.0 - phi) * (1.0 - phi) < 1.0 - xi {
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        } else {
            0.5
        }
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

/// Moves one coordinate, of order one, to a zero of `gap` by damped secants; to NaN if it finds none.
pub fn solve_for(point: &mut [f64], index: usize, gap: impl Fn(&[f64]) -> f64, tolerance: f64) {
    const MOST_SECANTS: usize = 80;
    const FIRST_STEP: f64 = 1e-3;
    /// Steps this short are nearly lost in rounding, so a gap of so many tolerances must do.
    const SHORTEST_STEP: f64 = 1e-13;
    const LENIENCE: f64 = 1e4;
    let mut last_place = point[index];
    let mut last_gap = gap(point);
    let mut step = FIRST_STEP;
    for _ in 0..MOST_SECANTS {
        point[index] = last_place + step;
        let here = gap(point);
        if here.abs() <= tolerance || step.abs() < SHORTEST_STEP && here.abs() < LENIENCE * tolerance {
            return;
        }
        if !here.is_finite() || here == last_gap {
            step *= -0.5;
        } else {
            let limit = 2.0 + last_place.abs();
            step = (-here * step / (here - last_gap)).clamp(-limit, limit);
            last_place = point[index];
            last_gap = here;
        }
        if !step.is_finite() {
            break;
        }
    }
    point[index] = f64::NAN;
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
