//! The keys of `break_model`, and their reading in a model.

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Options;
use super::grouping::Partition;
use crate::cells::DateField;
use crate::diagnostic::{Checked, all_of, fault};
use crate::formula::Formula;
use crate::message::{message, nearest};
use crate::methods::breaks::point::Covariate;
use crate::methods::breaks::{BreakLaw, Intervals};
use crate::methods::{Keys, Method, Solver, solver};
use crate::model::Model;
use crate::numeric::summary::Moments;
use crate::source::{Formulas, Numeric, Place, keys};
use crate::systems::network::Network;
use crate::units::Unit;

const MOST_COVARIATES: usize = 20;
const MOST_YEARS: u64 = 100;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct BreakModel {
        /// The name of a `break_records` system.
        pub system: String,
        /// Default: "weibull_exponential".
        pub model: Option<BreakLaw>,
        /// A column of the pipe table, or `{ by, edges }` for classes. Groups with under 20 breaks are pooled as "other".
        pub group_by: Option<Grouping>,
        /// Named formulas with one value a pipe; each multiplies the rates by exp(coefficient times value in its own unit).
        #[serde(default)]
        pub covariates: IndexMap<String, Numeric>,
        /// Default: "profile".
        pub intervals: Option<Intervals>,
        /// Breaks a year after the window, and every pipe ranked.
        pub forecast: Option<Horizon>,
        /// Fits before a date, and checks the ranking on the breaks after it.
        pub backtest: Option<Split>,
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Grouping {
    Column(Numeric),
    Classes {
        /// A number or a date for each pipe.
        by: Numeric,
        /// The rising bounds between classes; each belongs to the class above it.
        edges: Numeric,
    },
}

impl Formulas for Grouping {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        match self {
            Self::Column(column) => column.gather(found),
            Self::Classes { by, edges } => {
                by.gather(found);
                edges.gather(found);
            }
        }
    }
}

keys! {
    #[derive(Deserialize, JsonSchema)]
    pub struct Horizon {
        /// How many years to look ahead.
        pub years: Numeric,
    }
}

keys! {
    #[derive(Deserialize, JsonSchema)]
    pub struct Split {
        /// The first day, or year, of the test.
        pub from: DateField,
    }
}

impl Method for BreakModel {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let options = self.read(keys.model, keys.place)?;
        Ok(solver(move |problem| options.run(problem.context)))
    }
}

impl BreakModel {
    fn read(&self, model: &Model, place: Place) -> Checked<Options> {
        self.check_system(model, place.key("system"))?;
        if self.covariates.len() > MOST_COVARIATES {
            return model.refuse(place.key("covariates"), fault!("break-too-many-covariates", most = MOST_COVARIATES));
        }
        let network = self.network(model, place.key("system"))?;
        let mut covariates = Vec::new();
        for (name, field) in &self.covariates {
            covariates.push(read_covariate(model, place.key("covariates").key(name), &network, field));
        }
        let partition = match &self.group_by {
            Some(grouping) => Partition::read(model, place.key("group_by"), &network, grouping),
            None => Ok(Partition::default()),
        };
        let years = self.forecast.as_ref().map(|horizon| horizon.read(model, place.key("forecast")));
        let from = self.backtest.as_ref().map(|split| split.read(model, place.key("backtest"), &network));
        let (covariates, columns) = all_of(covariates)?.into_iter().unzip();
        Ok(Options {
            network,
            law: self.model.unwrap_or_default(),
            partition: partition?,
            covariates,
            columns,
            intervals: self.intervals.unwrap_or_default(),
            forecast_years: years.transpose()?,
            backtest_from: from.transpose()?,
        })
    }

    /// A system that failed the schema passes, since its kind is not known.
    fn check_system(&self, model: &Model, place: Place) -> Checked<()> {
        let mut records = Vec::new();
        for (name, system) in &model.blueprint.spec.systems {
            if system.kind.name() == "break_records" {
                records.push(name);
            }
        }
        if records.contains(&&self.system) || model.blueprint.is_rejected("systems", &self.system) {
            return Ok(());
        }
        let remedy = nearest(&self.system, records, message!("known-break-records"));
        model.refuse(place, fault!("break-unknown-system", name = &self.system).hint(remedy))
    }

    fn network(&self, model: &Model, place: Place) -> Checked<Arc<Network>> {
        let system = model.declared_system(place, &self.system)?;
        // Every `break_records` system that was built has one.
        system.network.clone().ok_or_else(|| model.already_reported(place))
    }
}

impl Horizon {
    /// In years.
    fn read(&self, model: &Model, place: Place) -> Checked<usize> {
        let year = Unit::known("year");
        Ok(model.reader().wanting(Some(&year)).count(place.key("years"), &self.years, 1..=MOST_YEARS)? as usize)
    }
}

impl Split {
    /// The first day of the test.
    fn read(&self, model: &Model, place: Place, network: &Network) -> Checked<f64> {
        let place = place.key("from");
        let day = model.reader().at(place, self.from.when())?.days().start;
        let mut before = 0;
        let mut after = 0;
        for pipe in network.pipes.iter().filter(|pipe| pipe.laid < day) {
            before += pipe.breaks.iter().filter(|broke| **broke < day).count();
            after += pipe.breaks.iter().filter(|broke| **broke >= day).count();
        }
        if before == 0 || after == 0 {
            return model.refuse(place, fault!("break-one-sided-backtest", before = before, after = after));
        }
        Ok(day)
    }
}

/// The `values`, if there is one for each row of the pipe table.
pub(super) fn one_a_pipe<T>(model: &Model, place: Place, network: &Network, values: Vec<T>) -> Checked<Vec<T>> {
    let rows = network.ids.len();
    if values.len() != rows {
        let fault = fault!("break-not-one-a-pipe", key = place.name(), count = values.len(), rows = rows);
        return model.refuse(place, fault);
    }
    Ok(values)
}

/// With its standardised column.
fn read_covariate(model: &Model, place: Place, network: &Network, field: &Numeric) -> Checked<(Covariate, Vec<f64>)> {
    let name = place.name();
    let given = model.reader().measured(place, field)?;
    let unit = given.measure.unit().filter(|unit| !unit.is_one());
    let coefficient_unit = unit.map(|unit| Unit::ONE.over(unit).to_string());
    let mut column = model.reader().constants_of(place, given.value)?;
    if let [value] = column[..] {
        column = vec![value; network.ids.len()];
    }
    let column = one_a_pipe(model, place, network, column)?;
    let used: Vec<f64> = network.pipes.iter().map(|pipe| column[pipe.row]).collect();
    if let Some(first) = used.iter().position(|x| !x.is_finite()) {
        let fault = fault!(
            "break-covariate-undefined",
            name = name,
            value = used[first],
            undefined = used.iter().filter(|x| !x.is_finite()).count(),
            count = used.len(),
            pipe = &network.ids[network.pipes[first].row],
        );
        return model.refuse(place, fault);
    }
    let moments = Moments::of(&used);
    let mean = moments.mean;
    let std = moments.std();
    if !std.is_normal() {
        return model
            .refuse(place, fault!("break-covariate-constant", name = name, value = used[0], count = used.len()));
    }
    if BreakLaw::Leyp.main_names().contains(&name) {
        return model.refuse(place, fault!("break-covariate-named-as-parameter", name = name));
    }
    let standardised = column.iter().map(|x| (x - mean) / std).collect();
    Ok((Covariate { name: name.into(), coefficient_unit, mean, std }, standardised))
}
