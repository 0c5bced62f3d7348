//! What a fitting analysis asks for, and the fits that follow from it.

use indexmap::IndexMap;

use super::matching::{Matching, RegionalSkew, Statistics};
use super::sample::Sample;
use super::{Attempt, Fitted, FittingKeys, Regression, Technique, goodness, law_in_words, mle, periods};
use crate::diagnostic::{Checked, fault};
use crate::laws::LawName;
use crate::message::{Joint, Key, Message, listed, message, nearest};
use crate::methods::Keys;
use crate::numeric::{parallel, sorting};
use crate::results::Warning;
use crate::source::Numeric;

/// A way to fit, with its choices.
#[derive(Clone, Copy)]
pub enum Estimation {
    Likelihood,
    Regression(Regression),
    Matching(Matching),
}

impl Estimation {
    fn read(keys: Keys, technique: Technique, laws: &[LawName]) -> Checked<Self> {
        Ok(match technique {
            Technique::Likelihood => {
                let is_pearson = |name: &LawName| matches!(name, LawName::Pearson3 | LawName::LogPearson3);
                if let Some(index) = laws.iter().position(is_pearson) {
                    let fault = fault!("mle-pearson", law = law_in_words(laws[index]));
                    return keys.model.refuse(keys.place.key("laws").index(index), fault);
                }
                Self::Likelihood
            }
            Technique::Regression(regression) => Self::Regression(regression),
            Technique::LMoments => Self::Matching(Matching { statistics: Statistics::LMoments, regional: None }),
            Technique::Moments { skew, mse } => {
                let regional = RegionalSkew::read(keys, skew, mse, laws)?;
                Self::Matching(Matching { statistics: Statistics::Moments, regional })
            }
        })
    }

    pub fn regression(self) -> Option<Regression> {
        if let Self::Regression(regression) = self { Some(regression) } else { None }
    }

    pub fn is_by_moments(self) -> bool {
        matches!(self, Self::Matching(_))
    }
}

/// All the keys of a fitting analysis but its rows.
pub struct Options {
    pub laws: Vec<LawName>,
    pub estimation: Estimation,
    /// Parameters held at a value, in every law that can hold them.
    pub fixed: IndexMap<String, f64>,
    pub probabilities: Vec<f64>,
    pub return_periods: Vec<f64>,
    /// Events a year, if given; the periods are then in years.
    pub per_year: Option<f64>,
}

impl Options {
    pub(super) fn read(keys: Keys, given: &FittingKeys, technique: Technique) -> Checked<Self> {
        let probabilities = read_list(
            keys,
            "probabilities",
            &given.probabilities,
            |p| p > 0.0 && p < 1.0,
            Key("fit-rule-probabilities"),
        );
        let per_year = periods::read_rate(keys, &given.per_year);
        let return_periods = per_year.and_then(|per_year| periods::read(keys, &given.return_periods, per_year));
        let laws = read_laws(keys, &given.laws)?;
        let fixed = read_fixed(keys, given)?;
        Ok(Self {
            laws,
            estimation: Estimation::read(keys, technique, &given.laws)?,
            fixed,
            probabilities: probabilities?,
            return_periods: return_periods?,
            per_year: per_year?,
        })
    }

    /// How many values come in a return period, of which one exceeds its level.
    pub fn events_in(&self, period: f64) -> f64 {
        period * self.per_year.unwrap_or(1.0)
    }

    /// The law's parameters that are held, and NaN for those to fit.
    fn held(&self, name: LawName, sample: &Sample) -> Vec<f64> {
        let outline = sample.outline();
        let leaves_unit_range = outline.least < 0.0 || outline.greatest > 1.0;
        let has_free_bounds = match name {
            LawName::Weibull3 => true,
            LawName::Beta => leaves_unit_range,
            LawName::GeneralizedPareto => self.estimation.is_by_moments(),
            _ => false,
        };
        let mut held = Vec::new();
        for parameter in name.law().parameters() {
            held.push(match (parameter.default, self.fixed.get(parameter.name)) {
                (Some(_), Some(value)) => *value,
                (Some(default), None) if !has_free_bounds => default,
                _ => f64::NAN,
            });
        }
        held
    }

    /// Names the laws that are ranked beside the others although they cannot hold a `fixed` parameter.
    pub fn not_held(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for key in self.fixed.keys() {
            let others = self.laws.iter().filter(|name| !holdable(**name).contains(&key.as_str()));
            let others: Vec<String> = others.map(|name| name.text()).collect();
            if !others.is_empty() {
                let message = message!("fit-not-held", key = key, laws = listed(&others, Joint::And));
                warnings.push(Warning::new("not_held", message));
            }
        }
        warnings
    }

    /// The fit of one law, or why there is none.
    pub fn fit(&self, name: LawName, sample: &Sample) -> Result<Fitted, Message> {
        if sample.failures() == 0.0 {
            return Err(message!("fit-no-failure"));
        }
        let held = self.held(name, sample);
        match self.estimation {
            Estimation::Likelihood => mle::fit(name, &held, sample),
            Estimation::Regression(regression) => regression.fit(name, &held, sample),
            Estimation::Matching(matching) => matching.fit(name, &held, sample),
        }
    }

    /// Every law's fit: by rising AIC, and then those that failed. Once cancelled, it leaves the other laws out.
    pub fn fit_all(&self, sample: &Sample, is_cancelled: &(dyn Fn() -> bool + Sync)) -> Vec<Attempt> {
        let attempts = parallel::map(self.laws.len(), |index| {
            let name = self.laws[index];
            (!is_cancelled()).then(|| Attempt { name, fit: self.fit(name, sample) })
        });
        let mut attempts: Vec<Attempt> = attempts.into_iter().flatten().collect();
        if self.estimation.is_by_moments() {
            // The laws that rule out a value have no AIC, and stay in this order.
            sorting::sort_by_number(&mut attempts, |attempt| {
                attempt.fit.as_ref().map_or(f64::INFINITY, |fit| goodness::statistic(&fit.distribution, sample))
            });
        }
        sorting::sort_by_number(&mut attempts, |attempt| match &attempt.fit {
            Ok(fit) => fit.aic().min(f64::MAX),
            Err(_) => f64::INFINITY,
        });
        attempts
    }
}

/// The parameters of a law that `fixed` can hold.
fn holdable(name: LawName) -> Vec<&'static str> {
    let with_default = name.law().parameters().iter().filter(|parameter| parameter.default.is_some());
    with_default.map(|parameter| parameter.name).collect()
}

/// Numbers that must each pass `test`; none if the key is left out.
pub(super) fn read_list(
    keys: Keys,
    key: &str,
    field: &Option<Numeric>,
    test: fn(f64) -> bool,
    rule: Key,
) -> Checked<Vec<f64>> {
    let Some(field) = field else { return Ok(Vec::new()) };
    let numbers = keys.model.reader().constants(keys.place.key(key), field)?;
    match numbers.iter().find(|number| !test(**number)) {
        Some(number) => keys.refuse(key, fault!("fit-list-cannot-hold", key = key, value = *number).hint(rule)),
        None => Ok(numbers),
    }
}

/// Each law once, in the order given.
fn read_laws(keys: Keys, given: &[LawName]) -> Checked<Vec<LawName>> {
    let mut laws = Vec::new();
    for (index, name) in given.iter().enumerate() {
        if name.law().is_discrete() {
            let fault = fault!("fit-discrete-law", law = law_in_words(*name));
            return keys.model.refuse(keys.place.key("laws").index(index), fault);
        }
        if *name == LawName::Tabulated {
            return keys.model.refuse(keys.place.key("laws").index(index), fault!("fit-tabulated-law"));
        }
        if !laws.contains(name) {
            laws.push(*name);
        }
    }
    Ok(laws)
}

/// Each is a location or a bound, so it is in the unit of the values.
fn read_fixed(keys: Keys, given: &FittingKeys) -> Checked<IndexMap<String, f64>> {
    let known: Vec<&str> = given.laws.iter().flat_map(|name| holdable(*name)).collect();
    let mut fixed = IndexMap::new();
    for (key, field) in &given.fixed {
        let place = keys.place.key("fixed").key(key);
        if !known.contains(&key.as_str()) {
            let remedy = nearest(key, &known, message!("known-holdable-parameters"));
            return keys.model.refuse(place, fault!("fit-cannot-hold", key = key).hint(remedy));
        }
        let yardstick = given.yardstick(keys)?;
        let reader = keys.model.reader();
        yardstick.check(reader, place, &reader.measured(place, field)?)?;
        fixed.insert(key.clone(), reader.wanting(yardstick.unit.as_ref()).finite(place, field)?);
    }
    Ok(fixed)
}
