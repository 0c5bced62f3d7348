//! A gravity main: its long profile and its calculation table.

use super::systems::State;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::{exact, fixed};
use crate::report::table::{self, Cell, Field, Table};
use crate::report::view::Page;
use crate::results::{Drawing, SystemInput};

/// Where a main's nodes lie, and their names.
pub struct Nodes<'s> {
    pub kilometres: Vec<f64>,
    names: &'s [String],
}

impl<'s> Nodes<'s> {
    pub fn of(system: &'s SystemInput) -> Self {
        Self::in_state(system, &State::at_base(system))
    }

    fn in_state(system: &'s SystemInput, state: &State) -> Self {
        let names = if let Some(Drawing::Main { names, .. }) = &system.drawing { &names[..] } else { &[] };
        Self { kilometres: state.vector("chainage").iter().map(|metres| metres / 1000.0).collect(), names }
    }

    pub fn name(&self, node: usize) -> &'s str {
        self.names.get(node).map_or("", String::as_str)
    }

    pub fn landmarks(&self) -> Vec<(f64, String)> {
        self.kilometres.iter().copied().zip(self.names.iter().cloned()).filter(|(_, name)| !name.is_empty()).collect()
    }
}

pub fn add(page: &mut Page, name: &str, system: &SystemInput, states: &[State], usual_velocity: [f64; 2]) {
    let nodes = Nodes::in_state(system, &states[0]);
    let stem = states[0].stem;
    let caption =
        tr!("Long profile of `{name}`. The pressure at a node is the height of the grade line above the ground.");
    page.figure(&format!("{stem} {name} profile"), caption, profile(&nodes, states).draw());
    let caption = tr!(
        "Pressure envelope of `{name}`: the range that the pipe allows, and what a closure at the downstream valve brings."
    );
    page.figure(
        &format!("{stem} {name} envelope"),
        caption,
        envelope(&nodes, &states[0]).and_then(|chart| chart.draw()),
    );
    for state in states {
        calculation_table(page, name, &Nodes::in_state(system, state), state, usual_velocity);
    }
}

/// The nodes where `margin` is negative, as dots at `level` with their numbers.
fn mark_failing(chart: &mut Chart, nodes: &Nodes, label: &str, shape: usize, level: &[f64], margin: &[f64]) {
    let failing: Vec<usize> =
        (0..margin.len().min(level.len()).min(nodes.kilometres.len())).filter(|i| margin[*i] < 0.0).collect();
    let point = |i: &usize| (nodes.kilometres[*i], level[*i]);
    chart.notes.extend(failing.chunk_by(|a, b| a + 1 == *b).map(|stretch| match stretch {
        [first, .., last] => (point(last), format!("{}–{}", first + 1, last + 1)),
        _ => (point(&stretch[0]), (stretch[0] + 1).to_string()),
    }));
    let hovers = failing
        .iter()
        .map(|i| tr!("Node {} {}: short by {} m", i + 1, nodes.name(*i), fixed(-margin[*i], 2)))
        .collect();
    chart.series.push(Series { shape, hovers, ..Series::new(label, Mark::Dots, "bad", failing.iter().map(point)) });
}

fn base_chart(nodes: &Nodes, ground: &[f64]) -> Chart {
    let lowest = ground.iter().copied().fold(f64::INFINITY, f64::min);
    let outline = nodes.kilometres.iter().copied().zip(ground.iter().copied());
    let series = vec![
        Series::band("", "soil", outline.clone().map(|(x, z)| (x, f64::NEG_INFINITY, z.max(lowest)))),
        Series::new(tr!("ground and pipe"), Mark::Line, "earth", outline),
    ];
    let x = Axis::linear(tr!("Chainage (km)")).between(0.0, nodes.kilometres.last().copied().unwrap_or(1.0));
    Chart { landmarks: nodes.landmarks(), height: 330.0, ..Chart::new(x, Axis::linear(tr!("Level (m)")), series) }
}

fn profile(nodes: &Nodes, states: &[State]) -> Chart {
    let ground = states[0].vector("elevation");
    let required = states[0].vector("required_pressure");
    let mut chart = base_chart(nodes, &ground);
    chart.series.push(Series::level(tr!("static level"), "muted dashed", states[0].scalar("source_head")));
    let mut least_margin = vec![f64::INFINITY; ground.len()];
    for (index, state) in states.iter().enumerate() {
        let heads = state.vector("chainage").into_iter().map(|metres| metres / 1000.0).zip(state.vector("head"));
        let line = [(0.0, state.scalar("source_head"))].into_iter().chain(heads);
        chart.series.push(Series::numbered(state.named(tr!("grade line")), Mark::Line, index, line));
        for ((least, pressure), required) in least_margin.iter_mut().zip(state.vector("pressure")).zip(&required) {
            *least = least.min(pressure - required);
        }
    }
    mark_failing(&mut chart, nodes, tr!("under the required pressure"), 0, &ground, &least_margin);
    chart
}

fn envelope(nodes: &Nodes, state: &State) -> Option<Chart> {
    let [ground, rating, surge, required] =
        ["elevation", "rating", "surge", "required_pressure"].map(|output| state.vector(output));
    if rating.is_empty() && surge.is_empty() {
        return None;
    }
    let mut chart = base_chart(nodes, &ground);
    let level = state.scalar("source_head");
    let above_ground = |pressure: &[f64]| -> Vec<f64> { ground.iter().zip(pressure).map(|(z, p)| z + p).collect() };
    let limits = nodes.kilometres.iter().zip(above_ground(&required)).zip(above_ground(&rating));
    chart.series.insert(
        1,
        Series::band(tr!("from required pressure to rating"), "c2", limits.map(|((x, low), high)| (*x, low, high))),
    );
    chart.series.push(Series::new(
        "",
        Mark::Line,
        "c2 thin",
        nodes.kilometres.iter().copied().zip(above_ground(&rating)),
    ));
    chart.series.push(Series::level(tr!("static level"), "muted dashed", level));
    for (label, sign) in [(tr!("surge envelope"), 1.0), ("", -1.0)].into_iter().filter(|_| !surge.is_empty()) {
        let line = nodes.kilometres.iter().zip(&surge).map(|(x, surge)| (*x, level + sign * surge));
        chart.series.push(Series::numbered(label, Mark::Line, 0, [(0.0, level)].into_iter().chain(line)));
    }
    mark_failing(&mut chart, nodes, tr!("over the rating"), 2, &above_ground(&rating), &state.vector("rating_margin"));
    mark_failing(&mut chart, nodes, tr!("below atmospheric in a surge"), 4, &ground, &state.vector("min_pressure"));
    Some(chart)
}

/// Output, column title, factor from SI, decimals.
const COLUMNS: [(&str, &str, f64, usize); 14] = [
    ("length", "Length (m)", 1.0, 2),
    ("chainage", "Chainage (m)", 1.0, 0),
    ("elevation", "Ground (m)", 1.0, 2),
    ("flow", "Flow (l/s)", 1000.0, 2),
    ("economic_diameter", "Economic Ø (mm)", 1000.0, 0),
    ("diameter", "Ø (mm)", 1000.0, 0),
    ("velocity", "Velocity (m/s)", 1.0, 2),
    ("loss", "Loss (m)", 1.0, 2),
    ("head", "Head (m)", 1.0, 2),
    ("pressure", "Pressure (m)", 1.0, 2),
    ("static_pressure", "Static (m)", 1.0, 2),
    ("surge", "Surge (m)", 1.0, 2),
    ("max_pressure", "Greatest (m)", 1.0, 2),
    ("rating", "Rating (m)", 1.0, 0),
];

fn calculation_table(page: &mut Page, name: &str, nodes: &Nodes, state: &State, [slowest, fastest]: [f64; 2]) {
    let columns: Vec<_> = COLUMNS
        .iter()
        .map(|column| (column, state.vector(column.0)))
        .filter(|(_, values)| !values.is_empty())
        .collect();
    let required = state.vector("required_pressure");
    let rating_margin = state.vector("rating_margin");
    let count = nodes.kilometres.len();
    let fields = |i: usize| {
        [Field::from((i + 1) as f64), nodes.name(i).into()]
            .into_iter()
            .chain(columns.iter().map(move |(_, values)| values.get(i).copied().into()))
    };
    let titles = ["node", "name"].into_iter().chain(columns.iter().map(|(column, _)| column.0));
    let file = page.csv(
        &format!("{} {name} {}", state.stem, state.label),
        table::csv(titles, (0..count).map(|i| fields(i).collect())),
    );
    let row = |i: usize| {
        let cells = columns.iter().map(|((output, _, factor, decimals), values)| {
            let x = values.get(i).copied().unwrap_or(f64::NAN);
            let fails = match *output {
                "velocity" => x < slowest || x > fastest,
                "pressure" => required.get(i).is_some_and(|required| x < *required),
                "rating" => rating_margin.get(i).is_some_and(|margin| *margin < 0.0),
                _ => false,
            };
            Cell::flagged(fixed(factor * x, *decimals), fails)
        });
        [(i + 1).to_string().into(), nodes.name(i).into()].into_iter().chain(cells).collect()
    };
    let caption = tr!(
        "Calculation table of `{name}`{}. Bold marks a velocity outside {} to {} m/s, a pressure under the required one, or a rating exceeded.",
        state.at(),
        exact(slowest),
        exact(fastest)
    );
    let titles = [tr!("Node"), tr!("Name")].into_iter().chain(columns.iter().map(|(column, _)| tr!(column.1)));
    page.table(Table { file: Some(file), ..Table::new(caption, titles, (0..count).map(row)) });
}
