//! 95% confidence intervals for a probability.

use super::incomplete::{Tail, beta_quantile};
use super::math::{expm1, ln};

const EACH_SIDE: f64 = 0.025;

/// Clopper and Pearson's exact interval for `events` in `trials`.
pub fn clopper_pearson(events: u64, trials: u64) -> [f64; 2] {
    let k = events as f64;
    let n = trials as f64;
    let none_seen = -expm1(ln(EACH_SIDE) / n);
    if events == 0 {
        return [0.0, none_seen];
    }
    if events == trials {
        return [1.0 - none_seen, 1.0];
    }
    let low = beta_quantile(k, n - k + 1.0, Tail::Lower, EACH_SIDE);
    let high = beta_quantile(k + 1.0, n - k, Tail::Upper, EACH_SIDE);
    [low, high]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::assert_close;

    #[test]
    fn the_exact_interval_matches_tables_and_the_poisson_limit() {
        let [low, high] = clopper_pearson(5, 20);
        assert_close(low, 0.086_571_469, 1e-7);
        assert_close(high, 0.491_045_872, 1e-7);
        let [low, high] = clopper_pearson(3, 10_000_000_000_000);
        assert_close(low, 0.618_672_123e-13, 1e-8);
        assert_close(high, 8.767_273_07e-13, 1e-8);
    }
}
