//! Every law against 50-digit values, against itself, and against closed forms.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::nataf::{Measure, Series};
use super::table::Table;
use super::*;
use crate::formula::Graph;
use crate::message::{Language, Message, Translations};
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{assert_close, exp, expm1, ln};
use crate::numeric::{normal, quadrature};

fn law(name: &str) -> &'static dyn Law {
    serde_json::from_value::<LawName>(name.into()).unwrap().law()
}

fn distribution(name: &str, parameters: &[f64]) -> Distribution {
    if name == "tabulated" {
        let (values, probabilities) = parameters.split_at(parameters.len() / 2);
        return Distribution::new(law(name), cdf_as_parameters(values, probabilities).unwrap());
    }
    let shifted = law(name).shifted().filter(|shifted| shifted.parameters().len() == parameters.len());
    Distribution::new(shifted.unwrap_or(law(name)), parameters.to_vec())
}

/// Every name that a scenario can give, from the schema, so that a new law cannot be left out.
fn law_names() -> Vec<LawName> {
    let schema = schemars::schema_for!(LawName).to_value();
    let variants = schema["oneOf"].as_array().unwrap();
    variants.iter().map(|variant| serde_json::from_value(variant["const"].clone()).unwrap()).collect()
}

#[test]
fn every_law_has_a_name_in_each_language() {
    let names = law_names();
    assert!(names.len() >= 20);
    let mut identifiers = vec!["none".to_string()];
    for name in names {
        identifiers.push(name.text());
        identifiers.push(name.law().name().into());
    }
    for identifier in identifiers {
        // A missing entry would go unseen in the text, where an identifier stands for itself.
        let entry = format!("\nname-law-{identifier} = ");
        assert!(include_str!("../../locales/en/laws.ftl").contains(&entry), "{identifier}");
        assert!(include_str!("../../locales/fr/laws.ftl").contains(&entry), "{identifier}");
        assert_eq!(Message::named("law", &identifier).english(), identifier);
    }
    assert_eq!(law("lognormal").title().text(Language::Fr, &Translations::new()), "log-normale");
}

#[test]
fn a_broken_rule_gives_the_value_and_the_keys_of_the_law() {
    let graph = Graph::default();
    let given = Given { graph: &graph, values: vec![("shape", graph.expr(-1.5)), ("scale", graph.expr(2.0))] };
    let (key, fault) = given.parameters(law("weibull")).err().unwrap();
    assert_eq!(key, "shape");
    assert_eq!(fault.message.english(), "`shape` must be positive, but is -1.5");
    assert_eq!(fault.message.text(Language::Fr, &Translations::new()), "`shape` doit être positif, mais vaut -1,5");
    assert_eq!(
        fault.remedy().unwrap().english(),
        "the weibull law takes `shape` and `scale`, or `mean` with `std` or `cov`; optionally `location`"
    );
}

#[test]
fn quantiles_and_tails_agree_with_50_digit_values_to_1e_12() {
    let mut misses = Vec::new();
    let rows: Vec<_> = include_str!("../../tests/reference/laws.txt").lines().filter(|l| !l.starts_with('#')).collect();
    for row in &rows {
        let fields: Vec<&str> = row.split('|').collect();
        let numbers = |i: usize| -> Vec<f64> { fields[i].split_whitespace().map(|x| x.parse().unwrap()).collect() };
        let mut subject = distribution(fields[0], &numbers(1));
        if let [lower, upper] = numbers(2)[..] {
            subject = subject.truncated(lower, upper).unwrap();
        }
        let tail = if fields[3] == "lower" { Tail::Lower } else { Tail::Upper };
        let [p, x, mass] = numbers(4)[..] else { panic!("{row}") };
        for (actual, expected) in [(subject.quantile(tail, p), x), (tail.pick(subject.tails(x)), mass)] {
            if !expected.is_nan() && (actual.is_nan() || (actual - expected).abs() > 1e-12 * expected.abs()) {
                misses.push(format!("{row}: {actual:e} for {expected:e}"));
            }
        }
    }
    assert!(rows.len() > 500 && misses.is_empty(), "{}", misses.join("\n"));
}

const CONTINUOUS_LAWS: usize = 23;

/// Any smooth law, from a shape, a second shape and a scale.
fn continuous(which: usize, a: f64, b: f64, scale: f64) -> Distribution {
    let mode = scale * a / (a + b);
    let (name, parameters) = [
        ("normal", vec![b * scale, scale]),
        ("lognormal", vec![ln(scale), 1.0 / (a + 0.5)]),
        ("gumbel", vec![b * scale, scale]),
        ("gumbel_min", vec![b * scale, scale]),
        ("logistic", vec![b * scale, scale]),
        ("weibull", vec![a, scale, 0.0]),
        ("gamma", vec![a, scale]),
        ("exponential", vec![scale, 0.0]),
        ("gev", vec![scale, scale, 0.6 * a / (a + b) - 0.3]),
        ("generalized_pareto", vec![0.0, scale, 0.6 * a / (a + b) - 0.3]),
        ("uniform", vec![0.0, scale]),
        ("triangular", vec![0.0, mode, scale]),
        ("pert", vec![0.0, mode, scale]),
        ("beta", vec![a, b + 1.0, 0.0, scale]),
        ("loglogistic", vec![a + 3.0, scale]),
        ("student", vec![a + 3.0, b * scale, scale]),
        ("frechet", vec![a + 3.0, scale, 0.0]),
        ("rayleigh", vec![scale, 0.0]),
        ("lognormal", vec![ln(scale), 1.0 / (a + 0.5), -2.0 * scale]),
        ("gamma", vec![a + 2.0, scale, scale]),
        ("pearson3", vec![scale, scale, 3.0 * a / (a + b) - 1.5]),
        ("pearson3", vec![scale, scale, 0.06 * a / (a + b) - 0.03]),
        ("log_pearson3", vec![0.4 * ln(scale), 0.1, 2.0 * a / (a + b) - 1.0]),
    ][which]
        .clone();
    distribution(name, &parameters)
}

fn any_continuous() -> impl Strategy<Value = Distribution> {
    (0..CONTINUOUS_LAWS, -1.5..7.0, -1.5..7.0, -20.0..20.0)
        .prop_map(|(which, a, b, s)| continuous(which, exp(a), exp(b), exp(s)))
}

impl std::fmt::Debug for Distribution {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} {:?}", self.law.name(), self.parameters)
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_cdf_inverts_the_quantile_and_the_density_is_its_slope(subject in any_continuous(), z in -5.0..5.0f64) {
        let x = subject.at_score(z);
        prop_assert!((subject.score_of(x) - z).abs() < 1e-7);
        let slope = (subject.at_score(z + 1e-4) - subject.at_score(z - 1e-4)) / 2e-4;
        assert_close(exp(normal::ln_pdf(z) - subject.ln_pdf(x)), slope, 1e-3);
    }

    #[test]
    fn a_discrete_quantile_is_the_least_value_whose_cdf_reaches_it(which in 0..3usize, size in -3.0..18.0, p in 0.001..0.999, z in -7.0..7.0f64) {
        let subject = match which {
            0 => distribution("poisson", &[exp(size)]),
            1 => distribution("binomial", &[exp(size).ceil(), p]),
            _ => distribution("discrete", &super::atoms_as_parameters(&[-1.0, 2.0, 5.0], &[exp(size), p, 1.0]).unwrap()),
        };
        let x = subject.at_score(z);
        prop_assert!(subject.score_of(x) >= z - 1e-9 && subject.score_of(x - 1.0) < z + 1e-9);
    }

    #[test]
    fn moments_agree_with_quadrature(subject in any_continuous()) {
        let (mean, std) = subject.moments();
        let expect = |f: &dyn Fn(f64) -> f64| {
            quadrature::integrate(|z| f((subject.at_score(z) - mean) / std) * normal::pdf(z), -16.0, 16.0, 64)
        };
        prop_assert!(expect(&|x| x).abs() < 1e-5 && (expect(&|x| x * x) - 1.0).abs() < 1e-4);
    }

    #[test]
    fn a_law_is_recovered_from_its_moments(subject in any_continuous()) {
        let graph = Graph::default();
        let (mean, std) = subject.moments();
        if check_keys(subject.law, &["mean", "std"]).is_ok() {
            let mut values = vec![("mean", graph.expr(mean)), ("std", graph.expr(std))];
            let pairs = subject.law.parameters().iter().zip(&subject.parameters);
            values.extend(pairs.filter(|(key, _)| key.default.is_some()).map(|(key, value)| (key.name, graph.expr(*value))));
            let given = Given { graph: &graph, values };
            for (found, original) in given.parameters(subject.law).unwrap().0.iter().zip(&subject.parameters) {
                let size = if *original == 0.0 { std } else { original.abs() };
                prop_assert!((found.constant().unwrap() - original).abs() <= 1e-8 * size);
            }
        }
    }

    #[test]
    fn tables_stay_within_1e_12_of_the_direct_value(subject in any_continuous()) {
        let scores: Vec<f64> = (0..200).map(|i| 0.0601 * f64::from(i) - 5.99).collect();
        let mut values = vec![0.0; scores.len()];
        Table::of(&subject).look_up(&scores, &mut values);
        for (z, value) in scores.iter().zip(values).filter(|(_, value)| !value.is_nan()) {
            let exact = subject.at_score(*z);
            prop_assert!((value - exact).abs() <= 1e-12 * exact.abs().max(subject.at_score(z + 0.1) - exact));
        }
    }
}

#[test]
fn every_law_is_recovered_from_its_own_quantiles() {
    for which in 0..CONTINUOUS_LAWS {
        let subject = continuous(which, 2.5, 4.0, 3e6);
        let points = [0.02, 0.3, 0.8, 0.999].map(|p| QuantilePoint {
            tail: Tail::Lower,
            probability: p,
            value: subject.quantile(Tail::Lower, p),
        });
        let fixed: Vec<f64> = (subject.law.parameters().iter().zip(&subject.parameters))
            .map(|(parameter, value)| if parameter.default.is_some() { *value } else { f64::NAN })
            .collect();
        let found = Distribution::new(subject.law, fit_quantiles(subject.law, &fixed, &points).unwrap());
        assert_close(found.at_score(4.0), subject.at_score(4.0), 1e-8);
    }
}

#[test]
fn discrete_tables_give_the_direct_values() {
    let listed = atoms_as_parameters(&[5.0, -1.0, 2.5, 9.0], &[1.0, 2.0, 7.0, 0.0]).unwrap();
    let poisson = distribution("poisson", &[39.3]);
    let cut = poisson.clone().truncated(40.0, 45.0).unwrap();
    assert_eq!((cut.at_score(-20.0), cut.at_score(20.0)), (40.0, 45.0));
    for subject in [poisson, cut, distribution("binomial", &[12.0, 0.3]), distribution("discrete", &listed)] {
        let scores: Vec<f64> = (0..1000).map(|i| 0.0119 * f64::from(i) - 5.9).collect();
        let mut values = vec![0.0; scores.len()];
        Table::of(&subject).look_up(&scores, &mut values);
        assert_eq!(values, scores.iter().map(|z| subject.at_score(*z)).collect::<Vec<_>>());
    }
}

#[test]
fn truncated_moments_match_closed_forms() {
    let (mean, std) = distribution("normal", &[0.0, 1.0]).truncated(0.0, f64::INFINITY).unwrap().moments();
    assert_close(mean, (2.0 / std::f64::consts::PI).sqrt(), 1e-12);
    assert_close(std, (1.0 - mean * mean).sqrt(), 1e-12);
    assert_close(
        distribution("poisson", &[2.0]).truncated(1.0, f64::INFINITY).unwrap().moments().0,
        -2.0 / expm1(-2.0),
        1e-12,
    );
    let cauchy = distribution("student", &[1.0, 0.0, 1.0]);
    assert!(cauchy.truncated(0.0, f64::INFINITY).unwrap().moments().0.is_infinite());
}

#[test]
fn nataf_correlations_match_closed_forms() {
    let series = |name, parameters: &[f64]| Series::of(&distribution(name, parameters), Measure::Pearson).unwrap();
    let a = series("lognormal", &[0.0, 0.8]);
    let b = series("lognormal", &[3.0, 1.3]);
    let exact = ln(1.0 - 0.25 * (expm1(0.64) * expm1(1.69)).sqrt()) / (0.8 * 1.3);
    assert_close(a.normal_correlation(&b, -0.25).unwrap(), exact, 1e-10);
    let uniform = series("uniform", &[2.0, 3.0]);
    assert_close(uniform.normal_correlation(&uniform, 0.7).unwrap(), nataf::from_spearman(0.7), 1e-10);
    // Sheppard's formula for two fair coins.
    let coin = series("binomial", &[1.0, 0.5]);
    assert_close(coin.correlation(&coin, 0.9), 2.0 / std::f64::consts::PI * libm::asin(0.9), 1e-10);
}
