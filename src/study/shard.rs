//! A study in shards that run apart, and their merging to the results of one run.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::{Job, Observer, Plan, find_of};
use crate::diagnostic::Fault;
use crate::files::sha256;
use crate::methods::monte_carlo::split;
use crate::methods::monte_carlo::split::Stretch;
use crate::methods::{Method, Task};
use crate::results::{self, FORMAT, InputFile};

pub const MOST_SHARDS: u32 = 100_000;

/// Number `index`, from 1, of `count`.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Share {
    pub index: u32,
    pub count: u32,
}

impl FromStr for Share {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let share = text
            .split_once('/')
            .and_then(|(index, count)| Some(Self { index: index.parse().ok()?, count: count.parse().ok()? }));
        share
            .filter(Share::is_valid)
            .ok_or(format!("write I/N, as in 2/4, with I from 1 to N and N up to {MOST_SHARDS}"))
    }
}

impl Share {
    fn is_valid(&self) -> bool {
        (1..=self.count).contains(&self.index) && self.count <= MOST_SHARDS
    }

    pub fn file_name(self) -> String {
        format!("shard-{}-of-{}.json", self.index, self.count)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Piece {
    Runs(Box<results::Analysis>),
    Samples(Stretch),
}

#[derive(Serialize, Deserialize)]
pub struct Shard {
    format: u32,
    engine: String,
    share: Share,
    seed: u64,
    inputs: Vec<InputFile>,
    options: Vec<String>,
    /// By the number of their point in the study.
    pieces: BTreeMap<usize, Piece>,
}

impl Shard {
    /// Its last key is the digest of all the others, so that a damaged count cannot pass for a result.
    pub fn to_json(&self) -> String {
        let mut json = serde_json::json!(self);
        json["sha256"] = sha256(&[json.to_string().as_bytes()]).into();
        format!("{json}\n")
    }

    pub fn from_json(text: &str) -> Result<Self, String> {
        let mut json: Json = serde_json::from_str(text).map_err(|error| format!("is not a whole shard: {error}"))?;
        let stated = json.as_object_mut().and_then(|keys| keys.shift_remove("sha256")).ok_or("is not a shard")?;
        if json["format"].as_u64() > Some(FORMAT.into()) {
            return Err("comes from a newer betaline".into());
        } else if stated != sha256(&[json.to_string().as_bytes()]) {
            return Err("is damaged or has been edited: its digest does not match".into());
        }
        let shard = serde_json::from_value::<Self>(json).ok().filter(|shard| shard.share.is_valid());
        shard.ok_or("is not a shard".into())
    }
}

/// The options that are not already told by the seed, in a fixed order.
fn settings(options: &[String]) -> String {
    let mut settings: Vec<&str> =
        options.iter().map(String::as_str).filter(|option| !option.starts_with("--seed")).collect();
    // Stable, since the last value given to a parameter is the one that counts.
    settings.sort_by_key(|option| {
        option.rsplit_once('=').filter(|_| option.starts_with("--set")).map_or(*option, |parts| parts.0)
    });
    if settings.is_empty() { "none".into() } else { settings.join(" ") }
}

impl Plan {
    /// The result of `work`, if the point can be split by its samples.
    fn with_task<T>(&self, job: Job, work: impl FnOnce(&Task) -> Option<T>) -> Option<T> {
        let method = job.assessor.analysis.method();
        method.split_by_samples().filter(|_| find_of(method).is_none())?;
        work(&job.assessor.task(&job.assessor.model_at(job.point))?)
    }

    pub fn run_shard(&self, share: Share, observer: Observer) -> Shard {
        let index = share.index as usize - 1;
        let count = share.count as usize;
        let pieces = self.at_each_point(observer, |job, context| {
            let sample = |task: &Task| {
                task.split(context, |problem, options| split::sample(problem, options, index as u64, count as u64))
            };
            // A long sweep shares out evenly by its runs, and no model is then built twice.
            let stretch = (job.siblings < 8 * count).then(|| self.with_task(job, sample)).flatten();
            let runs = || (job.number % count == index).then(|| Piece::Runs(Box::new(self.run_point(job, context))));
            Some((job.number, stretch.map(Piece::Samples).or_else(runs)?))
        });
        let results::Study { format, engine, seed, inputs, options, .. } = self.header.clone();
        Shard { format, engine, share, seed, inputs, options, pieces: pieces.into_iter().flatten().flatten().collect() }
    }

    /// Why a shard is not of this study, to follow its name.
    pub fn foreign(&self, shard: &Shard) -> Option<String> {
        let ours = &self.header;
        let reads_all_as_text = shard.engine.starts_with("betaline 0.1.");
        let is_same = |ours: &InputFile, theirs: &InputFile| {
            let as_text = ours.sha256_of_lines.as_ref().filter(|_| reads_all_as_text);
            ours == theirs || ours.path == theirs.path && as_text == Some(&theirs.sha256)
        };
        let unread = ours.inputs.iter().find(|input| !shard.inputs.iter().any(|theirs| is_same(input, theirs)));
        let changed =
            unread.or(shard.inputs.iter().find(|theirs| !ours.inputs.iter().any(|input| is_same(input, theirs))));
        if let Some(input) = changed {
            let what = if Some(input) == ours.inputs.first() { "another scenario" } else { "other data" };
            Some(format!("comes from {what}: `{}` is not the file that it read", input.path))
        } else if shard.seed != ours.seed {
            Some(format!("has the seed {}, not {}", shard.seed, ours.seed))
        } else {
            let [theirs, ours] = [&shard.options, &ours.options].map(|options| settings(options));
            (theirs != ours).then(|| format!("was run with other options: {theirs}, not {ours}"))
        }
    }

    fn check_shards(&self, shards: &[(String, Shard)]) -> Vec<Fault> {
        let again = "run it again, or give `merge` the --seed, --set and --only of the shards";
        let mut faults: Vec<Fault> = shards
            .iter()
            .filter_map(|(name, shard)| Some(Fault::new(format!("`{name}` {}", self.foreign(shard)?)).hint(again)))
            .collect();
        let Some((first_name, first)) = shards.first().filter(|_| faults.is_empty()) else { return faults };
        let mut names = BTreeMap::new();
        for (name, Shard { share, engine, .. }) in shards {
            let message = if share.count != first.share.count {
                format!("`{name}` is one of {} shards, but `{first_name}` is one of {}", share.count, first.share.count)
            } else if *engine != first.engine {
                format!("`{name}` comes from {engine}, but `{first_name}` from {}", first.engine)
            } else if let Some(other) = names.insert(share.index, name) {
                format!("shard {} of {} is repeated: `{other}` and `{name}`", share.index, share.count)
            } else {
                continue;
            };
            faults.push(Fault::new(message).hint("give each shard of one split, once"));
        }
        let count = first.share.count;
        let missing: Vec<u32> = (1..=count).filter(|index| !names.contains_key(index)).collect();
        faults.extend(missing.first().map(|first| {
            let files =
                crate::message::listed(missing.iter().map(|index| Share { index: *index, count }.file_name()), "and");
            Fault::new(format!("missing from the shards: {files}"))
                .hint(format!("write each with `betaline run`, as in --shard {first}/{count}"))
        }));
        faults
    }

    /// Each shard comes with its name, for messages.
    pub fn merge(&self, mut shards: Vec<(String, Shard)>) -> Result<results::Study, Vec<Fault>> {
        let faults = self.check_shards(&shards);
        if !faults.is_empty() {
            return Err(faults);
        }
        shards.sort_by_key(|(_, shard)| shard.share.index);
        let parts = self.at_each_point(&|_, _| {}, |job, context| {
            let pieces: Vec<&Piece> = shards.iter().filter_map(|(_, shard)| shard.pieces.get(&job.number)).collect();
            if let [Piece::Runs(runs)] = pieces[..] {
                return Some((**runs).clone());
            }
            let stretches =
                pieces.iter().map(|piece| if let Piece::Samples(stretch) = piece { Some(stretch) } else { None });
            let stretches = stretches.collect::<Option<Vec<_>>>().filter(|all| all.len() == shards.len())?;
            let join = |task: &Task| {
                let mut run = task.split(context, |problem, options| split::join(problem, options, &stretches))??;
                task.judge(&mut run);
                Some(results::Analysis::from(run))
            };
            let mut runs = self.with_task(job, join)?;
            runs.place_at(&job.point.at);
            Some(runs)
        });
        let parts = parts.into_iter().map(|parts| parts.into_iter().collect()).collect::<Option<_>>();
        parts
            .map(|parts| self.assemble(parts))
            .ok_or(vec![Fault::new("the shards do not cover this study's runs").hint("run them again")])
    }
}
