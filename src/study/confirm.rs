//! Chooses the runs of a FORM or SORM analysis that sampling confirms, and carries what it finds to the others.
//! It waits until all the runs are in, since the ones that matter most are those where the verdict turns.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rayon::prelude::*;

use super::grid::Point;
use super::task::Task;
use crate::model::{Blueprint, Model};
use crate::results::{Assessment, Run, Warning};
use crate::scenario::Real;
use crate::scenario::spec::Numbers;

/// Of a sweep, for each limit state.
const MOST_CONFIRMED: usize = 7;
/// Cases need not resemble their neighbours, so up to this many are all confirmed.
const MOST_CASES: usize = 50;

/// There is one run for each of the `points`.
pub fn some_runs(blueprint: &Blueprint, analysis: &str, points: &[Point], runs: &mut [Run]) {
    let names: IndexSet<String> = runs.iter().flat_map(|run| run.limit_states.keys().cloned()).collect();
    let is_sweep = !blueprint.spec.analyses[analysis].sweep.is_empty();
    let most = if is_sweep || runs.len() > MOST_CASES { MOST_CONFIRMED } else { MOST_CASES };
    let mut work = Vec::new();
    for name in &names {
        work.extend(chosen(runs, name, most).into_iter().map(|index| (index, name)));
    }
    let confirm =
        |&(index, name): &(usize, &String)| confirmed(blueprint, analysis, points.get(index)?, &runs[index], name);
    let outcomes: Vec<_> = work.par_iter().map(confirm).collect();
    for ((index, name), outcome) in work.into_iter().zip(outcomes) {
        if let Some((found, warnings)) = outcome {
            runs[index].limit_states.insert(name.clone(), found);
            runs[index].warnings.extend(warnings);
        }
    }
    for name in &names {
        let mut series: Vec<&mut Assessment> =
            runs.iter_mut().filter_map(|run| run.limit_states.get_mut(name)).collect();
        carry_to_neighbours(&mut series);
        for found in series {
            if let Some(target) = found.target.clone() {
                found.judge(&target);
            }
        }
    }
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
    blueprint: &Blueprint,
    analysis: &str,
    point: &Point,
    run: &Run,
    name: &str,
) -> Option<(Assessment, Vec<Warning>)> {
    let method = &blueprint.spec.analyses[analysis].method;
    let point = match &run.find {
        Some(search) => point.clone().with(&search.parameter, Numbers::One(Real(search.value?))),
        None => point.clone(),
    };
    let model = Model::build(blueprint, point.setting(method));
    let mut found = run.limit_states.get(name)?.clone();
    let mut warnings = Vec::new();
    Task::read(&model, analysis, method)?.confirm(name, &mut found, &mut warnings);
    Some((found, warnings))
}

/// The factors by which a run's check puts it in doubt; none if they agree.
fn doubt_factors(found: &Assessment) -> Option<Vec<f64>> {
    let check = found.check.as_ref()?;
    if check.agrees? {
        return Some(Vec::new());
    }
    Some(check.interval?.map(|end| end / found.pf.unwrap_or(1.0).max(f64::MIN_POSITIVE)).to_vec())
}

/// A run that was not confirmed may be as far off as the nearest one that was, on either side of it.
fn carry_to_neighbours(series: &mut [&mut Assessment]) {
    for _direction in 0..2 {
        let mut factors = Vec::new();
        for found in series.iter_mut() {
            match doubt_factors(found) {
                Some(own) => factors = own,
                None if found.beta.is_none() => {}
                None => {
                    for factor in &factors {
                        found.doubt_by_factor(*factor);
                    }
                }
            }
        }
        series.reverse();
    }
}
