//! Checks that shards are those of one study, each once, and joins them.

use std::collections::BTreeMap;

use super::file::{Piece, Shard, Share};
use crate::diagnostic::{Fault, fault};
use crate::files::InputFile;
use crate::message::{Joint, Key, Message, Translations, listed, message};
use crate::methods::Context;
use crate::methods::monte_carlo::split;
use crate::numeric::sorting;
use crate::results;
use crate::study::{Assignment, Plan, Unwatched};

/// With the name of its file, for messages.
type Named = (String, Shard);

/// The options that are not already told by the seed, in a fixed order.
fn settings(options: &[String]) -> Vec<&str> {
    let mut settings: Vec<&str> = options.iter().map(String::as_str).collect();
    settings.retain(|option| !option.starts_with("--seed"));
    // Stable, since the last value given to a parameter is the one that counts.
    sorting::sort_by_key(&mut settings, |option| match option.rsplit_once('=') {
        Some((assigned, _)) if option.starts_with("--set") => assigned,
        _ => *option,
    });
    settings
}

fn shown(settings: &[&str]) -> Message {
    if settings.is_empty() { message!("shard-no-options") } else { Message::verbatim(settings.join(" ")) }
}

/// A file that only one of the two has read as it is.
fn changed_input<'i>(ours: &'i [InputFile], shard: &'i Shard) -> Option<&'i InputFile> {
    let reads_all_as_text = shard.engine.starts_with("betaline 0.1.");
    let is_same = |ours: &InputFile, theirs: &InputFile| {
        let as_text = ours.sha256_of_lines.as_ref().filter(|_| reads_all_as_text);
        ours == theirs || ours.path == theirs.path && as_text == Some(&theirs.sha256)
    };
    let unread = ours.iter().find(|input| !shard.inputs.iter().any(|theirs| is_same(input, theirs)));
    unread.or_else(|| shard.inputs.iter().find(|theirs| !ours.iter().any(|input| is_same(input, theirs))))
}

/// What keeps shards of one study from being one whole split.
fn check_split(shards: &[Named]) -> Vec<Fault> {
    let Some((first_name, first)) = shards.first() else { return Vec::new() };
    let count = first.share.count;
    let mut faults = Vec::new();
    let mut names = BTreeMap::new();
    for (name, Shard { share, engine, .. }) in shards {
        let cause = if share.count != count {
            message!("shard-other-split", name = name, count = share.count, first = first_name, expected = count)
        } else if *engine != first.engine {
            message!("shard-other-engine", name = name, engine = engine, first = first_name, expected = &first.engine)
        } else if let Some(other) = names.insert(share.index, name) {
            message!("shard-repeated", index = share.index, total = count, other = other, name = name)
        } else {
            continue;
        };
        faults.push(Fault::new(cause).hint(Key("shard-each-once")));
    }
    let missing: Vec<u32> = (1..=count).filter(|index| !names.contains_key(index)).collect();
    if let Some(&index) = missing.first() {
        let files = listed(missing.iter().map(|&index| Share { index, count }.file_name()), Joint::And);
        faults.push(fault!("shards-missing", files = files, index = index, total = count));
    }
    faults
}

/// The runs at one point, or `None` if the shards do not cover it.
fn join(assignment: Assignment, shards: &[Named], context: Context) -> Option<results::Analysis> {
    let pieces: Vec<&Piece> = shards.iter().filter_map(|(_, shard)| shard.pieces.get(&assignment.number)).collect();
    if let [Piece::Runs(runs)] = pieces[..] {
        return Some((**runs).clone());
    }
    let mut stretches = Vec::new();
    for piece in pieces {
        let Piece::Samples(stretch) = piece else { return None };
        stretches.push(stretch);
    }
    if stretches.len() != shards.len() {
        return None;
    }
    assignment.with_task(|task| {
        let mut run = task.split(context, |problem, options| split::join(problem, options, &stretches))??;
        task.judge(&mut run);
        let mut runs = results::Analysis::from(run);
        runs.place_at(&assignment.point.at);
        Some(runs)
    })
}

impl Plan {
    /// Why a shard is not of this study. `subject` names it.
    pub fn foreign(&self, subject: Message, shard: &Shard) -> Option<Message> {
        let ours = &self.header;
        if let Some(input) = changed_input(&ours.inputs, shard) {
            return Some(if Some(input) == ours.inputs.first() {
                message!("shard-other-scenario", subject = subject, path = &input.path)
            } else {
                message!("shard-other-data", subject = subject, path = &input.path)
            });
        }
        if shard.seed != ours.seed {
            return Some(message!("shard-other-seed", subject = subject, seed = shard.seed, expected = ours.seed));
        }
        let found = settings(&shard.options);
        let expected = settings(&ours.options);
        (found != expected).then(|| {
            message!("shard-other-options", subject = subject, options = shown(&found), expected = shown(&expected))
        })
    }

    fn check_shards(&self, shards: &[Named]) -> Vec<Fault> {
        let mut faults = Vec::new();
        for (name, shard) in shards {
            if let Some(cause) = self.foreign(Message::verbatim(format!("`{name}`")), shard) {
                faults.push(Fault::new(cause).hint(Key("shard-run-again")));
            }
        }
        if faults.is_empty() { check_split(shards) } else { faults }
    }

    pub fn merge(&self, mut shards: Vec<Named>) -> Result<results::Study, Vec<Fault>> {
        let faults = self.check_shards(&shards);
        if !faults.is_empty() {
            return Err(faults);
        }
        sorting::sort_by_key(&mut shards, |(_, shard)| shard.share.index);
        let mut parts = Vec::new();
        for of_analysis in self.at_each_point(&Unwatched, |assignment, context| join(assignment, &shards, context)) {
            let of_analysis = of_analysis.into_iter().collect::<Option<_>>();
            parts.push(of_analysis.ok_or_else(|| vec![fault!("shards-do-not-cover")])?);
        }
        let mut known = Translations::new();
        for (_, shard) in &mut shards {
            known.append(&mut shard.translations);
        }
        Ok(self.assemble(parts, &known, &Unwatched))
    }
}
