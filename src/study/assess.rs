//! One analysis at one point. Sweeps, searches, checks and shards are all built on this.

use super::find::Search;
use super::grid::Point;
use crate::diagnostic::Checked;
use crate::methods::{Analysis, Context, Find, Task};
use crate::model::{Blueprint, Model};
use crate::results::{self, Run};
use crate::source::Place;

/// An analysis in its scenario.
#[derive(Clone, Copy)]
pub struct Assessor<'s> {
    pub blueprint: &'s Blueprint,
    pub name: &'s str,
    pub analysis: &'s Analysis,
}

impl<'s> Assessor<'s> {
    pub fn place(self) -> Place<'s> {
        Place::entry("analyses", self.name)
    }

    pub fn find(self) -> Option<&'s Find> {
        self.analysis.method().subject()?.find.as_ref()
    }

    pub fn model_at(self, point: &Point) -> Model<'s> {
        Model::build(self.blueprint, point.setting(self.analysis.method()))
    }

    pub fn task(self, model: &'s Model<'s>) -> Checked<Task<'s>> {
        Task::read(model, self.name, self.analysis.method())
    }

    /// `None` without a `find`.
    pub fn search(self, model: &Model) -> Checked<Option<Search<'s>>> {
        self.find().map(|keys| Search::read(self, model, keys)).transpose()
    }

    /// The runs at one point of a sweep: one, or one for each group. With a `find`, at the value that it finds.
    pub fn run(self, point: &Point, context: Context) -> results::Analysis {
        if self.find().is_none() {
            return self.assess(point, None, context);
        }
        let model = self.model_at(point);
        let Ok(Some(search)) = self.search(&model) else { return refused(&model, point) };
        drop(model);
        search.run(point, context).into()
    }

    /// The runs with exactly these parameters; with `only`, of that limit state alone.
    pub fn assess(self, point: &Point, only: Option<&str>, context: Context) -> results::Analysis {
        let model = self.model_at(point);
        let (Ok(mut task), Ok(())) = (self.task(&model), model.reader().problems.outcome()) else {
            return refused(&model, point);
        };
        if let Some(limit_state) = only {
            task.narrow_to(limit_state);
        }
        let mut found = task.run(context);
        found.place_at(&point.at);
        found
    }
}

/// A run that has only the model's first mistake to give.
fn refused(model: &Model, point: &Point) -> results::Analysis {
    let error = model.take_problems().first().map(|problem| problem.fault.sentence());
    Run { at: point.at.clone(), error, ..Run::default() }.into()
}
