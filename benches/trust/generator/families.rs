//! The families of problems that guided the design of the searches. Each writes a problem and gives its true answer.

use libm::{exp, log, pow};

use super::chance::Chance;
use super::draft::{Draft, Truth};
use super::exact::{self, Grid, Law, any_among, any_of, beta_of, falling_to, over_normal, positive_at, tail};

pub fn load_law(chance: &mut Chance) -> Law {
    match chance.below(5) {
        0 => Law::Normal { cov: chance.between(0.1, 0.3) },
        1 => Law::Lognormal { log_std: chance.between(0.1, 0.6) },
        2 => Law::Weibull { shape: chance.between(1.0, 3.0) },
        _ => Law::Gumbel { scale: chance.between(0.05, 0.2) },
    }
}

pub fn strength_law(chance: &mut Chance) -> Law {
    if chance.one_in(2) {
        Law::Weibull { shape: chance.between(8.0, 20.0) }
    } else {
        Law::Lognormal { log_std: chance.between(0.05, 0.25) }
    }
}

/// All 1, or in a few grades, or all different.
fn sizes(chance: &mut Chance, count: usize) -> Vec<f64> {
    match chance.below(4) {
        0 => (0..count).map(|_| chance.pick(&[0.85, 0.95, 1.0])).collect(),
        1 if count <= 200 => (0..count).map(|_| chance.between(0.75, 1.0)).collect(),
        _ => vec![1.0; count],
    }
}

/// Each distinct size, with how often it comes.
fn graded(sizes: &[f64]) -> Vec<(f64, usize)> {
    let mut sorted = sizes.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect()
}

/// A margin of size about 1 that fails when a positive `capacity`, of about `size`, is under `demand`.
fn compared(chance: &mut Chance, capacity: &str, demand: &str, size: f64) -> String {
    match chance.below(5) {
        0 => format!("1 - {demand} / {capacity}"),
        1 => format!("({capacity} / {size:e})^2 - (max({demand}, 0) / {size:e})^2"),
        2 => format!("exp({capacity} / {size:e}) - exp({demand} / {size:e})"),
        _ => format!("({capacity} - {demand}) / {size:e}"),
    }
}

/// The greatest of up to 1,000 loads against one strength.
pub fn worst_load(draft: &mut Draft) -> Truth {
    let count = draft.chance.count(3, 1000);
    let law = load_law(&mut draft.chance);
    let sizes = sizes(&mut draft.chance, count);
    let log_std = draft.chance.between(0.02, 0.2);
    let grades = graded(&sizes);
    let exceeds = |level: f64| any_of(grades.iter().map(|(size, count)| any_among(*count, law.above(level / size))));
    let median = positive_at(draft.chance.probability(), exceeds) * exp(1.5 * log_std);
    let pf = over_normal(|z| exceeds(median * exp(log_std * z)));
    let loads = draft.many(law, &sizes);
    let strength = draft.one(Law::Lognormal { log_std }, median);
    let margin = compared(&mut draft.chance, &strength, &format!("max({loads})"), median);
    draft.fails_with(&margin);
    Truth::Pf(pf)
}

/// The least of up to 1,000 strengths against one load, each against its own, or against the greatest of several.
pub fn weakest_link(draft: &mut Draft) -> Truth {
    let law = strength_law(&mut draft.chance);
    let log_std = draft.chance.between(0.05, 0.3);
    let kind = draft.chance.below(3);
    let count = draft.chance.count(3, if kind == 0 { 1000 } else { 200 });
    let loads = if kind == 2 { draft.chance.count(3, 200) } else { 1 };
    let pf_at = |strength: f64| {
        let gives_way = |z: f64| law.below(exp(log_std * z) / strength);
        match kind {
            1 => any_among(count, over_normal(gives_way)),
            // The greatest of n scores has the density n phi Phi^(n - 1).
            _ => over_normal(|z| loads as f64 * pow(tail(-z), loads as f64 - 1.0) * any_among(count, gives_way(z))),
        }
    };
    let size = positive_at(draft.chance.probability(), pf_at);
    let strengths = draft.many(law, &vec![size; count]);
    let load_law = Law::Lognormal { log_std };
    let margin = match kind {
        0 => {
            let load = draft.one(load_law, 1.0);
            compared(&mut draft.chance, &format!("min({strengths})"), &load, size)
        }
        1 => format!("min({strengths} - {}) / {size:e}", draft.many(load_law, &vec![1.0; count])),
        _ => format!("(min({strengths}) - max({})) / {size:e}", draft.many(load_law, &vec![1.0; loads])),
    };
    draft.fails_with(&margin);
    Truth::Pf(pf_at(size))
}

/// A sum of up to 400 terms, from those where one large term decides to those where all of them share.
pub fn heavy_sum(draft: &mut Draft) -> Truth {
    let count = draft.chance.count(3, 400);
    let (law, power) = match draft.chance.below(4) {
        0 => (Law::Lognormal { log_std: draft.chance.between(0.6, 2.0) }, 1.0),
        1 => (Law::Pareto { shape: draft.chance.between(0.15, 0.6) }, 1.0),
        2 => (Law::Weibull { shape: draft.chance.between(0.35, 0.8) }, 1.0),
        _ => (Law::Weibull { shape: draft.chance.between(1.0, 2.0) }, 3.0),
    };
    let wanted = draft.chance.probability();
    let above = |x: f64| law.above(pow(x, 1.0 / power));
    let one_large = pow(law.exceeded_with(wanted / count as f64), power);
    let typical = pow(law.exceeded_with(0.05), power);
    // Two grades, so that the terms are not all alike.
    let smaller = if draft.chance.one_in(3) { draft.chance.below(count - 1) + 1 } else { 0 };
    let end = 1.3 * one_large + count as f64 * typical;
    let sum_on = |cells: usize| {
        let larger = Grid::of(above, end, cells).times(count - smaller);
        if smaller == 0 {
            return larger;
        }
        larger.plus(&Grid::of(|x| above(x / pow(0.9, power)), end, cells).times(smaller))
    };
    let coarse = sum_on(3000);
    let tails = coarse.tails();
    let point = tails.iter().position(|tail| *tail < wanted).unwrap_or(tails.len() - 1);
    let threshold = (point as f64 - 0.5) * coarse.step;
    // A grid's error goes as its step squared, so one three times finer shows what is left (Richardson).
    let fine = sum_on(9000).tails()[3 * point - 1];
    let pf = fine * pow(fine / tails[point], 1.0 / 8.0);
    let sizes: Vec<f64> = (0..count).map(|index| if index < smaller { 0.9 } else { 1.0 }).collect();
    let terms = draft.many(law, &sizes);
    let margin = compared(&mut draft.chance, &format!("{threshold:e}"), &format!("sum({terms}^{power})"), threshold);
    draft.fails_with(&margin);
    Truth::Pf(pf)
}

/// A formula that is 1 with the given probability and otherwise 0, written in one of several ways.
pub fn switch(draft: &mut Draft, probability: f64) -> String {
    match draft.chance.below(6) {
        0 => draft.discrete(&format!("law = 'binomial', trials = 1, probability = {probability:e}"), None),
        1 => {
            let weights = format!("weights = [{probability:e}, {:e}]", 1.0 - probability);
            format!("({} == 2)", draft.discrete(&format!("law = 'discrete', values = [2, 7], {weights}"), None))
        }
        2 => format!("if({} < {probability:e}, 1, 0)", draft.variable("law = 'uniform', lower = 0, upper = 1", None)),
        3 => format!("floor({} + {probability:e})", draft.variable("law = 'uniform', lower = 0, upper = 1", None)),
        4 => format!(
            "min({}, 1)",
            draft.discrete(&format!("law = 'poisson', mean = {:e}", -libm::log1p(-probability)), None)
        ),
        _ => {
            let count = draft.chance.count(1, 40);
            format!("({} > {:e})", draft.normal_of(count), beta_of(probability))
        }
    }
}

/// A margin with up to 400 ordinary variables, and loads that are rarely there at all.
pub fn rare_switch(draft: &mut Draft) -> Truth {
    let count = draft.chance.count(1, 320);
    let ordinary = draft.normal_of(count);
    let beta = draft.chance.between(4.0, 6.5);
    let load = draft.chance.between(0.5, 1.2) * beta;
    // The share of Pf that comes with the load: from a little to nearly all.
    let rare = (tail(beta) * draft.chance.spanning(0.2, 200.0) / tail(beta - load)).min(1e-3);
    let (formula, counts) = match draft.chance.below(5) {
        0 => {
            let places = draft.chance.count(2, 80);
            let each = rare / places as f64;
            let name = draft.discrete(&format!("law = 'binomial', trials = 1, probability = {each:e}"), Some(places));
            (format!("sum({name})"), exact::binomial(places, each, 6))
        }
        1 => (draft.discrete(&format!("law = 'poisson', mean = {rare:e}"), None), exact::poisson(rare, 6)),
        2 => (
            format!("{} * {}", switch(draft, 3.0 * rare.sqrt()), switch(draft, rare.sqrt() / 3.0)),
            vec![1.0 - rare, rare],
        ),
        _ => (switch(draft, rare), vec![1.0 - rare, rare]),
    };
    let spread = if draft.chance.one_in(3) { draft.chance.between(0.1, 0.3) } else { 0.0 };
    let size = if spread > 0.0 { draft.one(Law::Normal { cov: spread }, load) } else { format!("{load:e}") };
    draft.fails_with(&format!("({beta:e} - {ordinary} - {size} * {formula}) / {beta:e}"));
    let given = |count: f64| tail((beta - count * load) / libm::hypot(1.0, count * spread * load));
    Truth::Pf(counts.iter().enumerate().map(|(count, share)| share * given(count as f64)).sum())
}

/// A margin of size about 1, on variables of its own, that fails with this probability.
pub fn mode(draft: &mut Draft, probability: f64) -> String {
    let beta = beta_of(probability);
    match draft.chance.below(4) {
        0 => {
            let count = draft.chance.count(1, 40);
            format!("1 - {} / {beta:e}", draft.normal_of(count))
        }
        1 => {
            let law = load_law(&mut draft.chance);
            format!("1 - {} / {:e}", draft.one(law, 1.0), law.exceeded_with(probability))
        }
        2 => {
            let count = draft.chance.count(1, 10);
            format!("1 - abs({}) / {:e}", draft.normal_of(count), beta_of(0.5 * probability))
        }
        _ => {
            let log_stds = [draft.chance.between(0.05, 0.2), draft.chance.between(0.1, 0.6)];
            let size = exp(beta * libm::hypot(log_stds[0], log_stds[1]));
            let strength = draft.one(Law::Lognormal { log_std: log_stds[0] }, size);
            let load = draft.one(Law::Lognormal { log_std: log_stds[1] }, 1.0);
            compared(&mut draft.chance, &strength, &load, size)
        }
    }
}

/// Up to nine independent ways to fail, each in a unit of its own.
pub fn unlike_modes(draft: &mut Draft) -> Truth {
    let likeliest = draft.chance.probability();
    let others = (1..draft.chance.count(2, 9)).map(|_| likeliest * draft.chance.spanning(1e-4, 1.0));
    let probabilities: Vec<f64> = others.chain([likeliest]).collect();
    let margins: Vec<String> = probabilities.iter().map(|probability| mode(draft, *probability)).collect();
    draft.system(&margins, false);
    Truth::Pf(any_of(probabilities))
}

/// Up to twelve members that must all give way under one load.
pub fn parallel_members(draft: &mut Draft) -> Truth {
    let count = draft.chance.count(2, 12);
    let law = if draft.chance.one_in(2) { Law::Normal { cov: 0.12 } } else { strength_law(&mut draft.chance) };
    let grades = sizes(&mut draft.chance, count);
    let log_std = draft.chance.between(0.1, 0.4);
    let pf_at =
        |size: f64| over_normal(|z| grades.iter().map(|grade| law.below(exp(log_std * z) / (size * grade))).product());
    let size = positive_at(draft.chance.probability(), pf_at);
    // The load is sometimes the product of many factors.
    let load = match draft.chance.count(1, 100) {
        ..10 => draft.one(Law::Lognormal { log_std }, 1.0),
        factors => format!("exp({log_std:e} * {})", draft.normal_of(factors)),
    };
    let margins: Vec<String> =
        grades.iter().map(|grade| format!("({} - {load}) / {size:e}", draft.one(law, size * grade))).collect();
    draft.system(&margins, true);
    Truth::Pf(pf_at(size))
}

/// Smooth margins that are far from a plane: a thin slab, a paraboloid, a shell.
pub fn curved(draft: &mut Draft) -> Truth {
    let wanted = draft.chance.probability();
    let count = draft.chance.count(1, 100);
    match draft.chance.below(3) {
        0 => {
            let width = draft.chance.spanning(0.003, 0.3);
            let pf_at = |middle: f64| tail(middle - width) - tail(middle + width);
            let middle = falling_to(wanted, 1.0, 9.0, pf_at);
            let score = draft.normal_of(count);
            draft.fails_with(&format!("(({score} - {middle:e})^2 - {:e}) / 20", width * width));
            Truth::Pf(pf_at(middle))
        }
        1 => {
            let bend = draft.chance.between(-0.5, 1.5);
            let pf_at = |distance: f64| over_normal(|z| tail(distance + bend * z * z));
            let distance = falling_to(wanted, 0.0, 40.0, pf_at);
            let [along, across] = [count, 2].map(|count| draft.normal_of(count));
            draft.fails_with(&format!("1 - ({along} - {bend:e} * {across}^2) / {distance:e}"));
            Truth::Pf(pf_at(distance))
        }
        _ => {
            // Chi-square with 2 k degrees of freedom is above x when a Poisson count of mean x / 2 is under k.
            let pf_at = |radius: f64| exact::poisson(0.5 * radius, count - 1).iter().sum::<f64>();
            let radius = positive_at(wanted, pf_at);
            let scores = draft.many(Law::Normal { cov: 0.25 }, &vec![4.0; 2 * count]);
            draft.fails_with(&format!("1 - sum(({scores} - 4)^2) / {radius:e}"));
            Truth::Pf(pf_at(radius))
        }
    }
}

/// The life or the size that just meets a target, sought over up to twenty decades, or from zero.
pub fn find_over_decades(draft: &mut Draft) -> Truth {
    let pf = draft.chance.spanning(1e-7, 1e-2);
    let size = draft.chance.spanning(1e-6, 1e9);
    let safe_above = draft.chance.one_in(2);
    let law = match draft.chance.below(2) {
        0 => Law::Lognormal { log_std: draft.chance.between(0.1, 1.5) },
        _ => Law::Weibull { shape: draft.chance.between(1.0, 6.0) },
    };
    let value = size * if safe_above { law.exceeded_with(pf) } else { 1.0 / positive_at(pf, |x| law.below(1.0 / x)) };
    let variable = draft.one(law, size);
    let sign = if safe_above { 1.0 } else { -1.0 };
    let margin = if draft.chance.one_in(2) { format!("(x - {variable})") } else { format!("(ln(x) - ln({variable}))") };
    draft.line(format!("limit_states.g = {{ g = '{sign} * {margin}', target = {{ pf = {pf:e} }} }}"));
    draft.line("parameters.x = 1".into());
    let [under, over] = [(); 2].map(|()| exp(draft.chance.spanning(0.2, log(1e10))));
    let low = if draft.chance.one_in(3) { 0.0 } else { value / under };
    Truth::Value { value, safe_above, between: [low, value * over] }
}
