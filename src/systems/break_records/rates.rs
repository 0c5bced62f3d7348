//! A network's breaks as a utility first looks at them: rates by class and by year, and how soon they repeat.

use std::collections::BTreeMap;
use std::ops::Range;

use indexmap::IndexMap;

use super::tables::Classes;
use crate::cells::When;
use crate::message::{Message, message};
use crate::numeric::sorting::sort_numbers;
use crate::results::{ClassRate, LeftOut, NetworkSummary, finite};
use crate::systems::network::{Network, Pipe, YEAR};

/// Between the classes of length, m.
const LENGTH_EDGES: [f64; 5] = [25.0, 50.0, 100.0, 200.0, 400.0];
/// Of a column's classes, only so many of the longest are given.
const MOST_CLASSES: usize = 30;
/// Rates are per 100 km and year.
const METRES_IN_A_RATE: f64 = 1e5;

/// The rank of the class of `x` among those that the rising `edges` bound, and its label. A rank has one label.
pub fn class_of(x: f64, edges: &[f64]) -> (usize, Message) {
    let rank = rank_of(x, edges);
    (rank, label_of(rank, edges))
}

/// That of a missing value, which comes last.
const UNKNOWN_RANK: usize = usize::MAX;

fn rank_of(x: f64, edges: &[f64]) -> usize {
    if x.is_nan() { UNKNOWN_RANK } else { edges.partition_point(|edge| *edge <= x) }
}

fn label_of(rank: usize, edges: &[f64]) -> Message {
    if rank == UNKNOWN_RANK {
        return message!("records-class-unknown");
    }
    let edge = |index: usize| Message::numbers(edges.get(index).unwrap_or(&f64::INFINITY).to_string());
    if rank == 0 {
        message!("records-class-under", high = edge(rank))
    } else if rank == edges.len() {
        message!("records-class-over", low = edge(rank - 1))
    } else {
        message!("records-class-between", low = edge(rank - 1), high = edge(rank))
    }
}

pub fn summary(network: &Network, classes: &[Classes], left_out: Vec<LeftOut>) -> NetworkSummary {
    let all: Vec<&Pipe> = network.pipes.iter().collect();
    let mut by_class = IndexMap::new();
    for Classes { key, labels, unit } in classes {
        by_class.insert(key.to_string(), by_label(network, labels, unit.as_deref()));
    }
    by_class.insert("length, m".to_string(), by_length(network));
    NetworkSummary {
        whole: rate(message!("records-class-all"), &all, network.start..network.end),
        left_out,
        by_class,
        by_year: by_year(network, &all),
        repeat_within_a_year: finite(share_repeated_within_a_year(network)),
    }
}

/// Over the `period`, in days.
fn rate(class: Message, pipes: &[&Pipe], period: Range<f64>) -> ClassRate {
    let mut in_service = 0;
    let mut metres = 0.0;
    let mut metre_days = 0.0;
    let mut breaks = 0;
    for pipe in pipes {
        let days = (pipe.gone.min(period.end) - pipe.laid.max(period.start)).max(0.0);
        if days > 0.0 {
            in_service += 1;
            metres += pipe.length;
        }
        metre_days += pipe.length * days;
        breaks += pipe.breaks.iter().filter(|day| period.contains(day)).count();
    }
    let rate = finite(breaks as f64 * METRES_IN_A_RATE * YEAR / metre_days).unwrap_or(0.0);
    ClassRate { class, pipes: in_service, kilometres: metres / 1000.0, breaks, rate }
}

/// There is one of the `labels` for each row of the pipe table.
fn by_label(network: &Network, labels: &[String], unit: Option<&str>) -> Vec<ClassRate> {
    let mut members: BTreeMap<(usize, &str), Vec<&Pipe>> = BTreeMap::new();
    for pipe in &network.pipes {
        let label = labels[pipe.row].as_str();
        // Diameters are in the order of their size.
        let size = label.parse::<f64>().map_or(0, |size| (1000.0 * size) as usize);
        members.entry((size, label)).or_default().push(pipe);
    }
    let mut rates = Vec::new();
    for ((_, label), pipes) in members {
        let class = match unit {
            Some(unit) if !label.is_empty() => format!("{label} {unit}"),
            _ => label.into(),
        };
        rates.push(rate(Message::verbatim(class), &pipes, network.start..network.end));
    }
    let mut lengths: Vec<f64> = rates.iter().map(|rate| rate.kilometres).collect();
    sort_numbers(&mut lengths);
    if let Some(longest_left_out) = lengths.iter().rev().nth(MOST_CLASSES) {
        rates.retain(|rate| rate.kilometres > *longest_left_out);
    }
    rates
}

fn by_length(network: &Network) -> Vec<ClassRate> {
    let mut members: BTreeMap<usize, Vec<&Pipe>> = BTreeMap::new();
    for pipe in &network.pipes {
        members.entry(rank_of(pipe.length, &LENGTH_EDGES)).or_default().push(pipe);
    }
    let mut rates = Vec::new();
    for (rank, pipes) in members {
        rates.push(rate(label_of(rank, &LENGTH_EDGES), &pipes, network.start..network.end));
    }
    rates
}

fn by_year(network: &Network, pipes: &[&Pipe]) -> Vec<ClassRate> {
    let mut rates = Vec::new();
    for year in When::year_of(network.start)..=When::year_of(network.end - 1.0) {
        let days = When::Year(year).days();
        let period = days.start.max(network.start)..days.end.min(network.end);
        rates.push(rate(Message::verbatim(year.to_string()), pipes, period));
    }
    rates
}

/// The share of breaks that another follows on the same pipe; NaN if none can tell.
fn share_repeated_within_a_year(network: &Network) -> f64 {
    let mut watched = 0.0;
    let mut repeated = 0.0;
    for pipe in &network.pipes {
        for (index, day) in pipe.breaks.iter().enumerate() {
            // Only a break with a whole year on record after it can tell.
            if day + YEAR <= pipe.gone.min(network.end) {
                watched += 1.0;
                repeated += f64::from(pipe.breaks.get(index + 1).is_some_and(|next| next - day <= YEAR));
            }
        }
    }
    repeated / watched
}
