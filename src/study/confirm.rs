//! Chooses the runs of a FORM or SORM analysis that sampling confirms, and carries what it finds to the others.
//! It waits until all the runs are in, since the ones that matter most are those where the verdict turns.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::assess::Assessor;
use super::grid::Point;
use crate::message::{Message, message};
use crate::numeric::math::roughly;
use crate::numeric::parallel;
use crate::results::{Assessment, Run, Verdict, Warning};
use crate::source::{Numbers, Real};

/// Of a sweep, for each limit state.
const MOST_CONFIRMED: usize = 7;
/// Cases need not resemble their neighbours, so up to this many are all confirmed.
const MOST_CASES: usize = 50;

/// There is one run for each of the `points`.
pub fn some_runs(assessor: Assessor, points: &[Point], runs: &mut [Run], is_cancelled: &(dyn Fn() -> bool + Sync)) {
    let names: IndexSet<String> = runs.iter().flat_map(|run| run.limit_states.keys().cloned()).collect();
    let is_sweep = !assessor.analysis.sweep.is_empty();
    let most = if is_sweep || runs.len() > MOST_CASES { MOST_CONFIRMED } else { MOST_CASES };
    let mut work = Vec::new();
    for name in &names {
        work.extend(chosen(runs, name, most).into_iter().map(|index| (index, name)));
    }
    let outcomes = parallel::map(work.len(), |position| {
        let (index, name) = work[position];
        let point = points.get(index).filter(|_| !is_cancelled())?;
        confirmed(assessor, point, &runs[index], name, is_cancelled)
    });
    for ((index, name), outcome) in work.into_iter().zip(outcomes) {
        if let Some((found, warnings)) = outcome {
            runs[index].limit_states.insert(name.clone(), found);
            runs[index].warnings.extend(warnings);
        }
    }
    for name in &names {
        carry_to_neighbours(runs, name);
        for run in runs.iter_mut() {
            let Some(found) = run.limit_states.get_mut(name) else { continue };
            if let Some(target) = found.target.clone() {
                found.judge(&target);
            }
            // What `find` gives lies on the target, so its check is always on one side.
            if run.find.is_none() {
                run.warnings.extend(across_the_target(name, found));
            }
        }
    }
}

/// A check that is near enough to agree may still prove the target missed.
fn across_the_target(name: &str, found: &Assessment) -> Option<Warning> {
    let check = found.check.as_ref()?;
    let is_missed = check.interval?[0] > found.target.as_ref()?.pf;
    let message = message!("confirm-near-target", name = name, pf = Message::numbers(roughly(check.pf?)));
    (is_missed && found.verdict == Some(Verdict::Met)).then(|| Warning::new("near_target", message))
}

/// `count` of the `items`, evenly spread and with both ends.
fn spread<T: Copy>(items: &[T], count: usize) -> Vec<T> {
    if items.len() <= count {
        return items.to_vec();
    }
    (0..count).map(|step| items[step * (items.len() - 1) / (count - 1)]).collect()
}

/// The positions of the runs to confirm: both ends, the middle, and both sides of a turn of the verdict.
fn chosen(runs: &[Run], name: &str, most: usize) -> BTreeSet<usize> {
    let found = |index: usize| runs[index].limit_states.get(name);
    let usable: Vec<usize> =
        (0..runs.len()).filter(|index| found(*index).is_some_and(|found| found.beta.is_some())).collect();
    if usable.len() <= most {
        return usable.into_iter().collect();
    }
    let verdict = |index: usize| found(index).and_then(|found| found.verdict);
    let turns: Vec<&[usize]> = usable.windows(2).filter(|pair| verdict(pair[0]) != verdict(pair[1])).collect();
    let at_turns = spread(&turns, 2).concat();
    spread(&usable, most - at_turns.len()).into_iter().chain(at_turns).collect()
}

fn confirmed(
    assessor: Assessor,
    point: &Point,
    run: &Run,
    name: &str,
    is_cancelled: &(dyn Fn() -> bool + Sync),
) -> Option<(Assessment, Vec<Warning>)> {
    let point = match &run.find {
        Some(search) => point.clone().with(&search.parameter, Numbers::One(Real(search.value?))),
        None => point.clone(),
    };
    let model = assessor.model_at(&point);
    let mut found = run.limit_states.get(name)?.clone();
    let mut warnings = Vec::new();
    assessor.task(&model).ok()?.confirm(name, &mut found, &mut warnings, is_cancelled);
    Some((found, warnings))
}

/// What a confirmed run tells of the others.
#[derive(Clone, Copy)]
struct Witness {
    agrees: bool,
    /// Of its check.
    interval: [f64; 2],
    /// Those ends over its own result.
    factors: [f64; 2],
}

impl Witness {
    fn of(found: &Assessment) -> Option<Self> {
        let check = found.check.as_ref()?;
        let interval = check.interval?;
        let pf = found.pf?.max(f64::MIN_POSITIVE);
        let factors = interval.map(|end| end / pf);
        Some(Self { agrees: check.agrees?, interval, factors })
    }
}

/// A run that was not confirmed may be as far off as the nearest one that was, on either side of it.
fn carry_to_neighbours(runs: &mut [Run], name: &str) {
    let mut witnesses = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        if let Some(witness) = run.limit_states.get(name).and_then(Witness::of) {
            witnesses.push((index, witness));
        }
    }
    for (index, run) in runs.iter_mut().enumerate() {
        let Some(found) = run.limit_states.get_mut(name).filter(|found| found.beta.is_some()) else { continue };
        let Err(next) = witnesses.binary_search_by_key(&index, |(position, _)| *position) else { continue };
        let nearest = &witnesses[next.saturating_sub(1)..witnesses.len().min(next + 1)];
        let nearest: Vec<Witness> = nearest.iter().map(|(_, witness)| *witness).collect();
        if nearest.iter().all(|witness| witness.agrees) {
            continue;
        }
        take_on_doubt(found, &nearest);
        run.warnings.push(Warning::new("not_confirmed", message!("confirm-contradicted-nearby", name = name)));
    }
}

fn take_on_doubt(found: &mut Assessment, nearest: &[Witness]) {
    /// An error that changes by this factor between two runs says little of those between them.
    const UNSTEADY: f64 = 3.0;
    for witness in nearest.iter().filter(|witness| !witness.agrees) {
        for factor in witness.factors {
            found.doubt_by_factor(factor);
        }
    }
    let [before, after] = nearest else { return };
    let change = after.factors[1] / before.factors[1];
    if change.max(1.0 / change) > UNSTEADY {
        for end in before.interval.into_iter().chain(after.interval) {
            found.doubt_up_to(end);
        }
    }
}
