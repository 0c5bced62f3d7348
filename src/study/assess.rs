//! One analysis at one point. Sweeps, searches, checks and shards are all built on this.

use super::grid::Point;
use crate::methods::{Analysis, Context, Task};
use crate::model::{Blueprint, Model};
use crate::results::{self, Run};

/// An analysis in its scenario.
#[derive(Clone, Copy)]
pub struct Assessor<'s> {
    pub blueprint: &'s Blueprint,
    pub name: &'s str,
    pub analysis: &'s Analysis,
}

impl<'s> Assessor<'s> {
    pub fn model_at(self, point: &Point) -> Model<'s> {
        Model::build(self.blueprint, point.setting(self.analysis.method()))
    }

    pub fn task<'m>(self, model: &'m Model<'m>) -> Option<Task<'m>>
    where
        's: 'm,
    {
        Task::read(model, self.name, self.analysis.method())
    }

    /// The runs at a point; with `only`, of that limit state alone.
    pub fn assess(self, point: &Point, only: Option<&str>, context: Context) -> results::Analysis {
        let model = self.model_at(point);
        let mut found = match (self.task(&model), model.take_problems().first()) {
            (Some(mut task), None) => {
                if let Some(limit_state) = only {
                    task.narrow_to(limit_state);
                }
                task.run(context)
            }
            (_, problem) => Run { error: problem.map(|problem| problem.fault.to_string()), ..Run::default() }.into(),
        };
        found.place_at(&point.at);
        found
    }
}
