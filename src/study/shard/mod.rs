//! A study in shards that run apart, and their merging to the results of one run.

mod file;
mod merge;

use std::collections::BTreeMap;

use self::file::Piece;
pub use self::file::{MOST_SHARDS, Shard, Share};
use super::{Assignment, Plan, Watcher};
use crate::message::{Translations, translations_of};
use crate::methods::monte_carlo::split;
use crate::methods::{Context, Task};
use crate::results;

/// A sweep with so many points a shard shares out evenly by its runs, and no model is then built twice.
const EVEN_RUNS: usize = 8;

impl Assignment<'_> {
    /// The result of `work`, if the point can be split by its samples.
    fn with_task<T>(self, work: impl FnOnce(&Task) -> Option<T>) -> Option<T> {
        let assessor = self.assessor;
        if assessor.analysis.method().split_by_samples().is_none() || assessor.find().is_some() {
            return None;
        }
        let model = assessor.model_at(self.point);
        work(&assessor.task(&model).ok()?)
    }

    /// What falls to a shard at this point: a stretch of its samples, all of its runs, or nothing.
    fn piece(self, share: Share, context: Context) -> Option<Piece> {
        let index = u64::from(share.index - 1);
        let count = u64::from(share.count);
        if self.siblings < EVEN_RUNS * share.count as usize {
            let sample =
                |task: &Task| task.split(context, |problem, options| split::sample(problem, options, index, count));
            if let Some(stretch) = self.with_task(sample) {
                return Some(Piece::Samples(stretch));
            }
        }
        let is_ours = self.number as u64 % count == index;
        is_ours.then(|| Piece::Runs(Box::new(self.assessor.run(self.point, context))))
    }
}

impl Plan {
    pub fn run_shard(&self, share: Share, watcher: &dyn Watcher) -> Shard {
        let found = self.at_each_point(watcher, |assignment, context| assignment.piece(share, context));
        let mut pieces = BTreeMap::new();
        for (number, piece) in found.into_iter().flatten().enumerate() {
            if let Some(piece) = piece {
                pieces.insert(number, piece);
            }
        }
        let results::Study { format, engine, seed, inputs, options, language, .. } = self.header.clone();
        let translations = translations_of(&pieces, language.unwrap_or_default(), &Translations::new());
        Shard { format, engine, share, seed, inputs, options, pieces, translations }
    }
}
