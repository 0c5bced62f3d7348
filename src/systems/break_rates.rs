//! A network's breaks as a utility first looks at them: rates by class and by year, and how soon they repeat.

use std::collections::BTreeMap;

use super::network::{Network, Pipe, YEAR};
use crate::cells::When;
use crate::results::{ClassRate, LeftOut, NetworkSummary, finite};

const LENGTH_EDGES: [f64; 5] = [25.0, 50.0, 100.0, 200.0, 400.0];
const MOST_CLASSES: usize = 30;

/// The name of the class of `x` among those that the rising `edges` bound, and its rank.
pub fn class_of(x: f64, edges: &[f64]) -> (usize, String) {
    let rank = edges.partition_point(|edge| *edge <= x);
    match (rank.checked_sub(1).map(|below| edges[below]), edges.get(rank)) {
        (Some(low), Some(high)) => (rank, format!("{low} to {high}")),
        (Some(low), None) => (rank, format!("{low} and over")),
        (None, high) if !x.is_nan() => (rank, format!("under {}", high.unwrap_or(&f64::INFINITY))),
        _ => (usize::MAX, "unknown".into()),
    }
}

/// Over the days from `start` to `end`.
fn rate<'p>(class: String, pipes: impl Iterator<Item = &'p Pipe>, start: f64, end: f64) -> ClassRate {
    let mut count = 0;
    let mut metres = 0.0;
    let mut metre_days = 0.0;
    let mut breaks = 0;
    for pipe in pipes {
        let days = (pipe.gone.min(end) - pipe.laid.max(start)).max(0.0);
        (count, metres, metre_days) = (
            count + usize::from(days > 0.0),
            metres + if days > 0.0 { pipe.length } else { 0.0 },
            metre_days + pipe.length * days,
        );
        breaks += pipe.breaks.iter().filter(|day| (start..end).contains(day)).count();
    }
    ClassRate {
        class,
        pipes: count,
        kilometres: metres / 1000.0,
        breaks,
        rate: finite(breaks as f64 * 1e5 * YEAR / metre_days).unwrap_or(0.0),
    }
}

pub fn summary(network: &Network, classes: &[(&str, Vec<String>)], left_out: Vec<LeftOut>) -> NetworkSummary {
    let Network { pipes, start, end, .. } = network;
    let by = |class: &dyn Fn(&Pipe) -> (usize, String)| {
        let mut members: BTreeMap<_, Vec<&Pipe>> = BTreeMap::new();
        pipes.iter().for_each(|pipe| members.entry(class(pipe)).or_default().push(pipe));
        members.into_iter().map(|((_, name), pipes)| rate(name, pipes.into_iter(), *start, *end)).collect::<Vec<_>>()
    };
    let by_column = |(key, labels): &(&str, Vec<String>)| {
        // Diameters are in the order of their size.
        let mut rates = by(&|pipe| {
            (labels[pipe.row].parse::<f64>().map_or(0, |size| (1000.0 * size) as usize), labels[pipe.row].clone())
        });
        let mut lengths: Vec<f64> = rates.iter().map(|rate| rate.kilometres).collect();
        lengths.sort_by(|a, b| b.total_cmp(a));
        rates.retain(|rate| lengths.get(MOST_CLASSES).is_none_or(|cut| rate.kilometres > *cut));
        (key.to_string(), rates)
    };
    let by_length = ("length, m".to_string(), by(&|pipe| class_of(pipe.length, &LENGTH_EDGES)));
    let years = (When::year_of(*start)..=When::year_of(end - 1.0)).map(|year| {
        let days = When::Year(year).days();
        rate(year.to_string(), pipes.iter(), days.start.max(*start), days.end.min(*end))
    });
    // Only a break with a whole year on record after it can tell.
    let followed = pipes.iter().flat_map(|pipe| {
        let breaks = pipe.breaks.iter().enumerate().filter(|(_, day)| *day + YEAR <= pipe.gone.min(*end));
        breaks.map(|(index, day)| pipe.breaks.get(index + 1).is_some_and(|next| next - day <= YEAR))
    });
    let (repeats, watched) =
        followed.fold((0.0, 0.0), |(repeats, watched), again| (repeats + f64::from(again), watched + 1.0));
    NetworkSummary {
        whole: rate("all".into(), pipes.iter(), *start, *end),
        left_out,
        by_class: classes.iter().map(by_column).chain([by_length]).collect(),
        by_year: years.collect(),
        repeat_within_a_year: finite(repeats / watched),
    }
}
