//! Families that were written once the searches were finished, and that no search was tuned on.

use libm::{exp, lgamma, log, pow};
use statrs::function::beta::beta_reg;

use super::draft::{Draft, Truth};
use super::exact::{Law, any_among, binomial, over_normal, poisson, positive_at, tail};
use super::families::{load_law, strength_law};

const STANDARD: &str = "law = 'normal', mean = 0, std = 1";

/// That a sum of `count` unit exponential terms exceeds `x`.
fn erlang_above(count: usize, x: f64) -> f64 {
    if count == 0 { 0.0 } else { poisson(x, count - 1).iter().sum() }
}

/// Brittle wires that share a load equally (Daniels 1945).
pub fn bundle(draft: &mut Draft) -> Truth {
    let count = draft.chance.count(2, 20);
    let law = strength_law(&mut draft.chance);
    // Each round breaks the wires that the load on the survivors newly exceeds; the bundle fails if none is left.
    let pf_at = |load: f64| {
        let mut chances = vec![0.0; count + 1];
        chances[0] = 1.0;
        let mut weaker = 0.0;
        for round in 0..count {
            let now = law.below(load / (count - round) as f64);
            let newly = if weaker < 1.0 { (now - weaker) / (1.0 - weaker) } else { 1.0 };
            let mut next = vec![0.0; count + 1];
            for (broken, chance) in chances.iter().enumerate() {
                for (more, share) in binomial(count - broken, newly, count).into_iter().enumerate() {
                    next[broken + more] += chance * share;
                }
            }
            next[..=round].fill(0.0);
            chances = next;
            weaker = now;
        }
        chances[count]
    };
    let load = 1.0 / positive_at(draft.chance.probability(), |inverse| pf_at(1.0 / inverse));
    let wires: Vec<String> = (0..count).map(|_| draft.one(law, 1.0)).collect();
    draft.line(format!("quantities.wires = '[{}]'", wires.join(", ")));
    let carried: Vec<String> = wires.iter().map(|wire| format!("{wire} * sum(wires >= {wire})")).collect();
    draft.fails_with(&format!("max([{}]) / {load:e} - 1", carried.join(", ")));
    Truth::Pf(pf_at(load))
}

/// At least k of n loads are over a level, by their count alone.
pub fn k_of_n(draft: &mut Draft) -> Truth {
    let needed = draft.chance.count(2, 4);
    let count = draft.chance.count(5, 60);
    let law = load_law(&mut draft.chance);
    let pf_at = |level: f64| binomial(count, law.above(level), count)[needed..].iter().sum::<f64>();
    let level = positive_at(draft.chance.probability(), pf_at);
    let loads = draft.many(law, &vec![1.0; count]);
    draft.fails_with(&format!("{needed} - 0.5 - sum({loads} > {level:e})"));
    Truth::Pf(pf_at(level))
}

/// The total of a Poisson number of exponential damages.
pub fn storms(draft: &mut Draft) -> Truth {
    const MOST: usize = 50;
    let mean = draft.chance.spanning(0.05, 8.0);
    let chances = poisson(mean, 150);
    let pf_at = |total: f64| (0..chances.len()).map(|k| chances[k] * erlang_above(k.min(MOST), total)).sum::<f64>();
    let total = positive_at(draft.chance.probability(), pf_at);
    let number = draft.discrete(&format!("law = 'poisson', mean = {mean:e}"), None);
    let damages = draft.many(Law::Weibull { shape: 1.0 }, &[1.0; MOST]);
    let ranks: Vec<usize> = (1..=MOST).collect();
    draft.fails_with(&format!("1 - sum({damages} * ({ranks:?} <= {number})) / {total:e}"));
    Truth::Pf(pf_at(total))
}

/// A store with exponential inflows and a steady release overflows within n steps.
pub fn reservoir(draft: &mut Draft) -> Truth {
    let steps = draft.chance.count(3, 200);
    let release = draft.chance.between(1.1, 2.5);
    // The first passage at step n, a generalised Poisson term.
    let first_at = |room: f64, n: f64| {
        let reach = room + n * release;
        (room + release) * exp((n - 2.0) * log(reach) - reach - lgamma(n))
    };
    let pf_at = |room: f64| (1..=steps).map(|n| first_at(room, n as f64)).sum::<f64>();
    let room = positive_at(draft.chance.probability(), pf_at);
    let inflows = draft.many(Law::Weibull { shape: 1.0 }, &vec![1.0; steps]);
    draft.fails_with(&format!("1 - max(cumsum({inflows} - {release:e})) / {room:e}"));
    Truth::Pf(pf_at(room))
}

/// The gap between the highest and the lowest of n supports.
pub fn settlement(draft: &mut Draft) -> Truth {
    let count = draft.chance.count(3, 100);
    // Given the lowest, each of the others is above it.
    let pf_at = |gap: f64| {
        over_normal(|z| count as f64 * pow(tail(z), count as f64 - 1.0) * any_among(count - 1, tail(z + gap) / tail(z)))
    };
    let gap = positive_at(draft.chance.probability(), pf_at);
    let levels = draft.variable(STANDARD, Some(count));
    draft.fails_with(&format!("1 - (max({levels}) - min({levels})) / {gap:e}"));
    Truth::Pf(pf_at(gap))
}

/// One sum of squares over another: Fisher's law.
pub fn ratio(draft: &mut Draft) -> Truth {
    let above = draft.chance.count(1, 20);
    let below = draft.chance.count(3, 40);
    let pf_at = |limit: f64| beta_reg(0.5 * below as f64, 0.5 * above as f64, 1.0 / (1.0 + limit));
    let limit = positive_at(draft.chance.probability(), pf_at);
    let [top, bottom] = [above, below].map(|count| draft.variable(STANDARD, Some(count)));
    draft.fails_with(&format!("1 - sum({top}^2) / sum({bottom}^2) / {limit:e}"));
    Truth::Pf(pf_at(limit))
}

/// A chain of uniform efficiencies, whose product is tiny.
pub fn efficiencies(draft: &mut Draft) -> Truth {
    let count = draft.chance.count(2, 100);
    let loss = positive_at(draft.chance.probability(), |loss| erlang_above(count, loss));
    let shares = draft.variable("law = 'uniform', lower = 0, upper = 1", Some(count));
    draft.fails_with(&format!("1 + sum(ln({shares})) / {loss:e}"));
    Truth::Pf(erlang_above(count, loss))
}
