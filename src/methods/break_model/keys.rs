//! The keys of `break_model`, and their reading in a model.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{Covariate, Groups, Options, run};
use crate::cells::DateField;
use crate::diagnostic::{Checked, Fault};
use crate::formula::Formula;
use crate::message::nearest;
use crate::methods::breaks::{BreakLaw, Intervals};
use crate::methods::{Keys, Method, Solver, solver};
use crate::model::Model;
use crate::numeric::math::brief;
use crate::numeric::summary::Moments;
use crate::source::{Formulas, Numeric, Place, keys};
use crate::systems::class_of;
use crate::systems::network::Network;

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
        /// Named formulas with one value a pipe; each multiplies the rates by exp(coefficient times value).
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
        let options = options(keys.model, keys.place, self)?;
        Some(solver(move |problem| run(&options, problem.context)))
    }
}

const MOST_COVARIATES: usize = 20;

fn one_a_pipe<T>(model: &Model, place: Place, network: &Network, values: Vec<T>) -> Option<Vec<T>> {
    let message =
        format!("`{}` has {} values, but the pipe table has {} rows", place.name(), values.len(), network.ids.len());
    if values.len() == network.ids.len() {
        Some(values)
    } else {
        model.refuse(place, Fault::new(message).hint("build it from that table's columns"))
    }
}

fn covariate(model: &Model, place: Place, network: &Network, field: &Numeric) -> Option<(Covariate, Vec<f64>)> {
    let mut column = model.reader().constants(place, field)?;
    let name = place.name();
    if let [value] = column[..] {
        column = vec![value; network.ids.len()];
    }
    let column = one_a_pipe(model, place, network, column)?;
    let used: Vec<f64> = network.pipes.iter().map(|pipe| column[pipe.row]).collect();
    let mut undefined = network.pipes.iter().filter(|pipe| !column[pipe.row].is_finite());
    let moments = Moments::of(&used);
    let fault = if let Some(pipe) = undefined.next() {
        let message = format!(
            "the covariate `{name}` is {} for {} of {} pipes, such as `{}`",
            column[pipe.row],
            1 + undefined.count(),
            used.len(),
            network.ids[pipe.row]
        );
        Fault::new(message).hint("fill those cells, give them a value with `if`, or leave the pipes out with `where`")
    } else if !moments.std().is_normal() {
        Fault::new(format!("the covariate `{name}` is constant: {} for all {} pipes", brief(used[0]), used.len()))
            .hint("its effect cannot be told from the rate; remove it")
    } else if ["rate", "shape", "contagion"].contains(&name) {
        Fault::new(format!("`{name}` is the name of a parameter of the model")).hint("rename the covariate")
    } else {
        let mean = moments.mean;
        let std = moments.std();
        return Some((Covariate { name: name.into(), mean, std }, column.iter().map(|x| (x - mean) / std).collect()));
    };
    model.refuse(place, fault)
}

/// The groups' names, each row's group, and whether they are classes of length.
fn grouping(model: &Model, place: Place, network: &Network, keys: &Grouping) -> Option<(Groups, bool)> {
    let (classes, by_length): (Vec<(usize, String)>, _) = match keys {
        Grouping::Column(field) => {
            let labels = one_a_pipe(
                model,
                place,
                network,
                model.reader().labels(place, model.reader().raw_value(place, field)?)?,
            )?;
            (
                labels
                    .into_iter()
                    .map(|label| if label.is_empty() { (1, "unknown".into()) } else { (0, label) })
                    .collect(),
                false,
            )
        }
        Grouping::Classes { by, edges } => {
            let edges = model.reader().constants(place.key("edges"), edges)?;
            if edges.is_empty() || !edges.is_sorted_by(|a, b| a < b) {
                return model
                    .refuse(place.key("edges"), Fault::new("`edges` must rise").hint("as in edges = [1950, 1970]"));
            }
            let values = one_a_pipe(model, place.key("by"), network, model.reader().constants(place.key("by"), by)?)?;
            (
                values.iter().map(|x| class_of(*x, &edges)).collect(),
                network.pipes.iter().all(|pipe| values[pipe.row] == pipe.length),
            )
        }
    };
    let mut positions: BTreeMap<&(usize, String), usize> = classes.iter().map(|class| (class, 0)).collect();
    positions.values_mut().enumerate().for_each(|(index, position)| *position = index);
    Some((
        (
            positions.keys().map(|class| class.1.clone()).collect(),
            classes.iter().map(|class| positions[class]).collect(),
        ),
        by_length,
    ))
}

fn options(model: &Model, place: Place, keys: &BreakModel) -> Option<Options> {
    let systems = &model.blueprint.spec.systems;
    let records = || systems.iter().filter(|(_, system)| system.kind.name() == "break_records").map(|(name, _)| name);
    if !records().any(|name| *name == keys.system) && !model.blueprint.is_rejected("systems", &keys.system) {
        let fault = Fault::new(format!("there is no `break_records` system `{}`", keys.system));
        return model.refuse(place.key("system"), fault.hint(nearest(&keys.system, records(), "such systems")));
    } else if keys.covariates.len() > MOST_COVARIATES {
        return model.refuse(
            place.key("covariates"),
            Fault::new("a break model is limited to 20 covariates").hint("keep those that the AIC favours"),
        );
    }
    let network = model.system(&keys.system)?.network.clone()?;
    let covariates: Vec<_> = keys
        .covariates
        .iter()
        .map(|(name, field)| covariate(model, place.key("covariates").key(name), &network, field))
        .collect();
    let groups = keys
        .group_by
        .as_ref()
        .map_or(Some(Default::default()), |keys| grouping(model, place.key("group_by"), &network, keys));
    let years = keys.forecast.as_ref().map_or(Some(None), |keys| {
        model.reader().count(place.key("forecast").key("years"), &keys.years, 1..=100).map(Some)
    });
    let from = keys.backtest.as_ref().map_or(Some(None), |keys| {
        let place = place.key("backtest").key("from");
        let day = keys.from.when().map_or_else(|fault| model.refuse(place, fault), Some)?.days().start;
        let breaks = || network.pipes.iter().filter(|pipe| pipe.laid < day).flat_map(|pipe| &pipe.breaks);
        match (breaks().filter(|broke| **broke < day).count(), breaks().filter(|broke| **broke >= day).count()) {
            (1.., 1..) => Some(Some(day)),
            (before, after) => {
                let fault = Fault::new(format!(
                    "a backtest needs breaks on both sides, but there are {before} before this date and {after} after"
                ));
                model.refuse(place, fault.hint("choose a date inside the window"))
            }
        }
    });
    let (covariates, columns) = covariates.into_iter().collect::<Option<_>>()?;
    let (groups, by_length) = groups?;
    let law = keys.model.unwrap_or_default();
    let intervals = keys.intervals.unwrap_or_default();
    Some(Options {
        network,
        law,
        groups,
        by_length,
        covariates,
        columns,
        intervals,
        forecast_years: years?.map(|years| years as usize),
        backtest_from: from?,
    })
}
