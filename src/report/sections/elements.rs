//! The elements of a vector limit state: where along a system the failures lie.

use super::assessment::{csv_fields, start_csv};
use super::gravity_main::Nodes;
use super::grid::Grid;
use super::points::{PointColumns, at_text, point_text};
use super::{Subject, sweep};
use crate::numeric::sorting::sort_by;
use crate::report::csv::{Csv, Field};
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number;
use crate::report::table::{Cell, Table, row, titles};
use crate::report::view::Page;
use crate::results::{Assessment, Run, Study};

const MOST_RUNS: usize = 5;
const MOST_ROWS: usize = 10;

/// The limit state in one run.
#[derive(Clone, Copy)]
struct Profile<'s> {
    run: &'s Run,
    whole: &'s Assessment,
    elements: &'s [Assessment],
}

impl<'s> Profile<'s> {
    fn of(run: &'s Run, name: &str) -> Option<Self> {
        let whole = run.limit_states.get(name)?;
        Some(Self { run, whole, elements: whole.elements.as_ref()? })
    }
}

/// Where the elements lie: at the nodes of a main, or else at their own numbers.
struct Places<'s>(Option<Nodes<'s>>);

impl<'s> Places<'s> {
    fn of(study: &'s Study, name: &str, elements: usize) -> Self {
        let model = &study.model;
        let along = model.limit_states.get(name).and_then(|entry| model.systems.get(entry.content.along.as_ref()?));
        let nodes = along.map(|system| Nodes::of(&system.content));
        Self(nodes.filter(|nodes| nodes.kilometres.len() == elements))
    }

    fn are_nodes(&self) -> bool {
        self.0.is_some()
    }

    fn position(&self, index: usize) -> f64 {
        self.0.as_ref().and_then(|nodes| nodes.kilometres.get(index).copied()).unwrap_or((index + 1) as f64)
    }

    fn name(&self, index: usize) -> &str {
        self.0.as_ref().map_or("", |nodes| nodes.name(index))
    }
}

fn pf_or_zero(found: &Assessment) -> f64 {
    found.pf.unwrap_or(0.0)
}

/// Nothing for a limit state that is a single margin.
pub fn add(page: &mut Page, subject: Subject, name: &str) {
    let all: Vec<Profile> = subject.analysis.runs.iter().filter_map(|run| Profile::of(run, name)).collect();
    if all.is_empty() {
        return;
    }
    let stem = format!("{} {name} elements", subject.name);
    let file = page.csv(&stem, csv(subject, &all));
    let shown = worth_showing(subject, all);
    let Some(worst) = shown.iter().max_by(|a, b| pf_or_zero(a.whole).total_cmp(&pf_or_zero(b.whole))) else {
        page.paragraph(tr!("text-no-element-fails", name = name, file = file));
        return;
    };
    let places = Places::of(subject.study, name, worst.elements.len());
    let caption = if places.are_nodes() {
        tr!("caption-pf-along-main", name = name)
    } else {
        tr!("caption-pf-by-element", name = name)
    };
    page.figure(&stem, caption, chart(subject.study, &shown, worst, &places).draw());
    page.table(likeliest(subject.study, name, worst, &places).with_file(&file));
}

fn csv(subject: Subject, profiles: &[Profile]) -> Csv {
    let columns = PointColumns::of(subject.analysis);
    let mut csv = start_csv(&columns, "element");
    for profile in profiles {
        for (index, found) in profile.elements.iter().enumerate() {
            csv.row(&columns.fields(profile.run, csv_fields(Field::ordinal(index), found)));
        }
    }
    csv
}

/// Those in which something fails. Of a long sweep: a few along its last curve, counted back from the end.
fn worth_showing<'s>(subject: Subject, mut profiles: Vec<Profile<'s>>) -> Vec<Profile<'s>> {
    if profiles.len() > MOST_RUNS
        && let Some(grid) = Grid::of(subject.study, subject.analysis)
        && let Some((_, last_curve)) = grid.curves.last()
    {
        profiles.retain(|profile| last_curve.iter().any(|(_, run)| std::ptr::eq(*run, profile.run)));
    }
    profiles.retain(|profile| pf_or_zero(profile.whole) > 0.0);
    let stride = profiles.len().div_ceil(MOST_RUNS).max(1);
    let mut shown: Vec<Profile> = profiles.into_iter().rev().step_by(stride).collect();
    shown.reverse();
    shown
}

fn line(study: &Study, profile: &Profile, number: usize, places: &Places) -> Series {
    let mut points = Vec::new();
    let mut hovers = Vec::new();
    for (index, found) in profile.elements.iter().enumerate() {
        points.push((places.position(index), found.pf.unwrap_or(f64::NAN)));
        hovers.push(format!("{} {}: Pf = {}", index + 1, places.name(index), number::pf(found)));
    }
    Series::numbered(point_text(study, &profile.run.at), Mark::LineAndDots, number, points).with_hovers(hovers)
}

fn chart(study: &Study, profiles: &[Profile], worst: &Profile, places: &Places) -> Chart {
    let mut series = Vec::new();
    let mut results = Vec::new();
    for (index, profile) in profiles.iter().enumerate() {
        series.push(line(study, profile, index, places));
        results.extend(profile.elements);
        results.push(profile.whole);
    }
    if let Some(target) = &worst.whole.target {
        series.push(sweep::target_line(target));
    }
    let x = Axis::linear(if places.are_nodes() { tr!("title-chainage") } else { tr!("title-element") });
    let landmarks = places.0.as_ref().map_or(Vec::new(), Nodes::landmarks);
    Chart { landmarks, ..Chart::new(x, sweep::probability_axis(&results), series) }
}

fn likeliest(study: &Study, name: &str, profile: &Profile, places: &Places) -> Table {
    let mut failing: Vec<_> = profile.elements.iter().enumerate().filter(|(_, found)| found.pf != Some(0.0)).collect();
    sort_by(&mut failing, |(_, a), (_, b)| pf_or_zero(b).total_cmp(&pf_or_zero(a)));
    let mut rows = Vec::new();
    for (index, found) in failing.into_iter().take(MOST_ROWS) {
        let chainage = if places.are_nodes() { number::fixed(places.position(index), 3) } else { String::new() };
        rows.push(row![
            (index + 1).to_string(),
            places.name(index),
            chainage,
            Cell::pf(found),
            number::interval(found),
            number::beta(found),
            Cell::verdict(found.verdict)
        ]);
    }
    let place = if places.are_nodes() { tr!("title-node") } else { tr!("title-element") };
    let titles = titles![
        place,
        tr!("title-name"),
        tr!("title-chainage"),
        "Pf",
        tr!("title-interval"),
        "β",
        tr!("title-verdict")
    ];
    let caption = tr!("caption-likeliest-places", name = name, at = at_text(study, &profile.run.at));
    Table::new(caption, titles, rows)
}
