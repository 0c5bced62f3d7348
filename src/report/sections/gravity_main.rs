//! A gravity main: its long profile and its calculation table.

use super::systems::{State, element};
use crate::report::csv::{Csv, Field};
use crate::report::figure::{Axis, Chart, Mark, Point, Series};
use crate::report::language::tr;
use crate::report::number::{exact, fixed};
use crate::report::table::{Cell, Row, Table, row};
use crate::report::view::Page;
use crate::results::{Drawing, SystemInput};

/// Where a main's nodes lie, and their names.
pub struct Nodes<'s> {
    pub kilometres: Vec<f64>,
    names: &'s [String],
}

fn kilometres(state: &State) -> Vec<f64> {
    state.vector("chainage").iter().map(|metres| metres / 1000.0).collect()
}

impl<'s> Nodes<'s> {
    /// Before any sweep or case.
    pub fn of(system: &'s SystemInput) -> Self {
        Self::in_state(system, &State::at_base(system))
    }

    fn in_state(system: &'s SystemInput, state: &State) -> Self {
        let names = if let Some(Drawing::Main { names, .. }) = &system.drawing { &names[..] } else { &[] };
        Self { kilometres: kilometres(state), names }
    }

    /// Empty if it has none.
    pub fn name(&self, node: usize) -> &'s str {
        self.names.get(node).map_or("", String::as_str)
    }

    /// The nodes that have a name.
    pub fn landmarks(&self) -> Vec<(f64, String)> {
        self.kilometres.iter().copied().zip(self.names.iter().cloned()).filter(|(_, name)| !name.is_empty()).collect()
    }

    /// The points of a chart, from a level at each node.
    fn points(&self, levels: &[f64]) -> Vec<Point> {
        self.kilometres.iter().copied().zip(levels.iter().copied()).collect()
    }
}

/// The ground and a linear envelope are those of the first state.
pub fn add(page: &mut Page, name: &str, system: &SystemInput, states: &[State], usual_velocity: [f64; 2]) {
    let nodes = Nodes::in_state(system, &states[0]);
    let stem = format!("{} {name}", states[0].stem);
    let caption = tr!("caption-long-profile", name = name);
    page.figure(&format!("{stem} profile"), caption, profile(&nodes, states).draw());
    if states[0].vector("max_head").is_empty() {
        let caption = tr!("caption-pressure-envelope", name = name);
        page.figure(&format!("{stem} envelope"), caption, envelope(&nodes, &states[0]).and_then(|chart| chart.draw()));
    } else {
        for state in states {
            let caption = tr!("caption-transient-envelopes", name = name, at = state.at());
            let chart = envelope(&Nodes::in_state(system, state), state);
            page.figure(
                &format!("{stem} envelope {}", state.plain_label),
                caption,
                chart.and_then(|chart| chart.draw()),
            );
        }
    }
    if let Some(chart) = head_at_valve(states) {
        page.figure(&format!("{stem} valve"), tr!("caption-head-at-valve", name = name), chart.draw());
    }
    for state in states {
        Calculation::new(system, state, usual_velocity).add(page, name);
    }
}

/// One way for nodes to fail.
struct Failure<'f> {
    label: String,
    shape: usize,
    /// Where each node's dot would stand.
    levels: &'f [f64],
    /// Negative at a node that fails, in metres.
    margins: &'f [f64],
}

/// The nodes that fail, as dots with their numbers.
fn mark(chart: &mut Chart, nodes: &Nodes, Failure { label, shape, levels, margins }: Failure) {
    let points = nodes.points(levels);
    let failing: Vec<usize> = (0..margins.len().min(points.len())).filter(|node| margins[*node] < 0.0).collect();
    for stretch in failing.chunk_by(|a, b| a + 1 == *b) {
        let first = stretch[0];
        let last = stretch[stretch.len() - 1];
        let numbers = if first == last { (first + 1).to_string() } else { format!("{}–{}", first + 1, last + 1) };
        chart.notes.push((points[last], numbers));
    }
    let mut dots = Series::new(label, Mark::Dots, "bad", failing.iter().map(|node| points[*node])).with_shape(shape);
    for node in failing {
        dots.hovers.push(tr!(
            "hover-node-short",
            number = node + 1,
            name = nodes.name(node),
            shortfall = fixed(-margins[node], 2)
        ));
    }
    chart.series.push(dots);
}

/// The soil, and then the line of the ground.
fn base_chart(nodes: &Nodes, ground: &[f64]) -> Chart {
    let lowest = ground.iter().copied().fold(f64::INFINITY, f64::min);
    let outline = nodes.points(ground);
    let soil = Series::band("", "soil", outline.iter().map(|(x, z)| (*x, [f64::NEG_INFINITY, z.max(lowest)])));
    let series = vec![soil, Series::new(tr!("legend-ground-and-pipe"), Mark::Line, "earth", outline)];
    let x = Axis::linear(tr!("title-chainage")).between(0.0, nodes.kilometres.last().copied().unwrap_or(1.0));
    Chart { landmarks: nodes.landmarks(), height: 330.0, ..Chart::new(x, Axis::linear(tr!("title-level")), series) }
}

fn static_level(state: &State) -> Series {
    Series::level(tr!("legend-static-level"), "muted dashed", state.scalar("source_head"))
}

fn profile(nodes: &Nodes, states: &[State]) -> Chart {
    let ground = states[0].vector("elevation");
    let required = states[0].vector("required_pressure");
    let mut chart = base_chart(nodes, &ground);
    chart.series.push(static_level(&states[0]));
    let mut least_margins = vec![f64::INFINITY; ground.len()];
    for (index, state) in states.iter().enumerate() {
        let mut line = vec![(0.0, state.scalar("source_head"))];
        line.extend(kilometres(state).into_iter().zip(state.vector("head")));
        chart.series.push(Series::numbered(state.named(&tr!("legend-grade-line")), Mark::Line, index, line));
        for ((least, pressure), required) in least_margins.iter_mut().zip(state.vector("pressure")).zip(&required) {
            *least = least.min(pressure - required);
        }
    }
    let label = tr!("legend-under-the-required-pressure");
    mark(&mut chart, nodes, Failure { label, shape: 0, levels: &ground, margins: &least_margins });
    chart
}

/// The levels of the `pressures`, which are heads in metres.
fn above(ground: &[f64], pressures: &[f64]) -> Vec<f64> {
    ground.iter().zip(pressures).map(|(level, pressure)| level + pressure).collect()
}

/// `None` for a main with neither a rating nor a surge.
fn envelope(nodes: &Nodes, state: &State) -> Option<Chart> {
    let rating = state.vector("rating");
    let surge = state.vector("surge");
    if rating.is_empty() && surge.is_empty() {
        return None;
    }
    let ground = state.vector("elevation");
    let floor = above(&ground, &state.vector("required_pressure"));
    let ceiling = above(&ground, &rating);
    let mut chart = base_chart(nodes, &ground);
    let allowed = nodes.points(&floor).into_iter().zip(&ceiling).map(|((x, low), high)| (x, [low, *high]));
    // Over the soil, and under the line of the ground.
    chart.series.insert(1, Series::band(tr!("legend-allowed-pressure"), "c2", allowed));
    chart.series.push(Series::new("", Mark::Line, "c2 thin", nodes.points(&ceiling)));
    chart.series.push(static_level(state));
    let level = state.scalar("source_head");
    let is_transient = !state.vector("max_head").is_empty();
    if is_transient {
        let lines = [("max_head", tr!("legend-greatest-head"), 0), ("min_head", tr!("legend-least-head"), 3)];
        for (output, label, colour) in lines {
            let line = [(0.0, level)].into_iter().chain(nodes.points(&state.vector(output)));
            chart.series.push(Series::numbered(label, Mark::Line, colour, line));
        }
    } else if !surge.is_empty() {
        for (label, sign) in [(tr!("legend-surge-envelope"), 1.0), (String::new(), -1.0)] {
            let mut line = vec![(0.0, level)];
            line.extend(nodes.points(&surge).into_iter().map(|(x, surge)| (x, level + sign * surge)));
            chart.series.push(Series::numbered(label, Mark::Line, 0, line));
        }
    }
    let label = tr!("legend-over-the-rating");
    mark(&mut chart, nodes, Failure { label, shape: 2, levels: &ceiling, margins: &state.vector("rating_margin") });
    let label = tr!("legend-below-atmospheric");
    mark(&mut chart, nodes, Failure { label, shape: 4, levels: &ground, margins: &state.vector("min_pressure") });
    Some(chart)
}

/// `None` without a transient.
fn head_at_valve(states: &[State]) -> Option<Chart> {
    let mut series = vec![static_level(&states[0])];
    for (index, state) in states.iter().enumerate() {
        let line: Vec<Point> = state.vector("time").into_iter().zip(state.vector("valve_head")).collect();
        if line.is_empty() {
            return None;
        }
        series.push(Series::numbered(state.named(&tr!("legend-head-at-valve")), Mark::Line, index, line));
    }
    Some(Chart::new(Axis::linear(tr!("title-time-in-seconds")), Axis::linear(tr!("title-head")), series))
}

/// A column of the calculation table.
struct Column {
    output: &'static str,
    title: String,
    /// From SI to the unit in the title.
    factor: f64,
    places: usize,
    values: Vec<f64>,
}

/// Those for which the main has an output.
fn columns(state: &State) -> Vec<Column> {
    let column = |output, title, factor, places| Column { output, title, factor, places, values: state.vector(output) };
    let mut columns = vec![
        column("length", tr!("title-length"), 1.0, 2),
        column("chainage", tr!("title-chainage-in-metres"), 1.0, 0),
        column("elevation", tr!("title-ground"), 1.0, 2),
        column("flow", tr!("title-flow-in-litres"), 1000.0, 2),
        column("economic_diameter", tr!("title-economic-diameter"), 1000.0, 0),
        column("diameter", "Ø (mm)".into(), 1000.0, 0),
        column("velocity", tr!("title-velocity"), 1.0, 2),
        column("loss", tr!("title-loss"), 1.0, 2),
        column("head", tr!("title-head"), 1.0, 2),
        column("pressure", tr!("title-pressure"), 1.0, 2),
        column("static_pressure", tr!("title-static-pressure"), 1.0, 2),
        column("surge", tr!("title-surge"), 1.0, 2),
        column("max_pressure", tr!("title-greatest-pressure"), 1.0, 2),
        column("cavitation_margin", tr!("title-cavitation-margin"), 1.0, 2),
        column("rating", tr!("title-rating"), 1.0, 0),
    ];
    columns.retain(|column| !column.values.is_empty());
    columns
}

/// The calculation table of one state.
struct Calculation<'s> {
    state: &'s State<'s>,
    nodes: Nodes<'s>,
    columns: Vec<Column>,
    usual_velocity: [f64; 2],
    required_pressures: Vec<f64>,
    rating_margins: Vec<f64>,
}

impl<'s> Calculation<'s> {
    fn new(system: &'s SystemInput, state: &'s State, usual_velocity: [f64; 2]) -> Self {
        Self {
            state,
            nodes: Nodes::in_state(system, state),
            columns: columns(state),
            usual_velocity,
            required_pressures: state.vector("required_pressure"),
            rating_margins: state.vector("rating_margin"),
        }
    }

    fn cell(&self, column: &Column, node: usize) -> Cell {
        let value = element(&column.values, node);
        let [slowest, fastest] = self.usual_velocity;
        let fails = match column.output {
            "velocity" => value < slowest || value > fastest,
            "pressure" => value < element(&self.required_pressures, node),
            "rating" => element(&self.rating_margins, node) < 0.0,
            "cavitation_margin" => value < 0.0,
            _ => false,
        };
        Cell::flagged(fixed(column.factor * value, column.places), fails)
    }

    fn row(&self, node: usize) -> Row {
        let mut row = row![(node + 1).to_string(), self.nodes.name(node)];
        row.extend(self.columns.iter().map(|column| self.cell(column, node)));
        row
    }

    fn csv(&self) -> Csv {
        let mut titles = vec!["node", "name"];
        titles.extend(self.columns.iter().map(|column| column.output));
        let mut csv = Csv::new(&titles);
        for node in 0..self.nodes.kilometres.len() {
            let mut fields = vec![Field::ordinal(node), self.nodes.name(node).into()];
            fields.extend(self.columns.iter().map(|column| Field::from(element(&column.values, node))));
            csv.row(&fields);
        }
        csv
    }

    fn add(&self, page: &mut Page, name: &str) {
        let file = page.csv(&format!("{} {name} {}", self.state.stem, self.state.label), self.csv());
        let [slowest, fastest] = self.usual_velocity;
        let caption = tr!(
            "caption-calculation-table",
            name = name,
            at = self.state.at(),
            slowest = exact(slowest),
            fastest = exact(fastest)
        );
        let mut titles = vec![tr!("title-node"), tr!("title-name")];
        titles.extend(self.columns.iter().map(|column| column.title.clone()));
        let rows = (0..self.nodes.kilometres.len()).map(|node| self.row(node));
        page.table(Table::new(caption, titles, rows).with_file(&file));
    }
}
