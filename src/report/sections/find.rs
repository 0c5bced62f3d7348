//! The answers of `find`.

use super::answer::{point_text, target_text};
use super::sweep::Grid;
use super::{Subject, map, titled};
use crate::report::figure::{Axis, Chart};
use crate::report::language::tr;
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::{Analysis, End, Found, Run, Study};

pub const TITLES: [&str; 7] = ["Sought", "Analysis", "For", "Value", "95% interval", "Criterion", "Met"];

fn searches(analysis: &Analysis) -> impl Iterator<Item = (&Run, &Found)> {
    analysis.runs.iter().filter_map(|run| Some((run, run.find.as_ref()?)))
}

/// The run's other parameters.
fn others(run: &Run, found: &Found) -> String {
    let mut rest = Run { at: run.at.clone(), ..Run::default() };
    rest.at.shift_remove(&found.key_in(&run.at));
    point_text(&rest)
}

pub fn rows(study: &Study, name: &str, analysis: &Analysis) -> Vec<Vec<Cell>> {
    let row = |(run, found): (&Run, &Found)| {
        let target = run.limit_states.get(&found.limit_state).and_then(|state| state.target.as_ref());
        let criterion = target.filter(|_| analysis.method != "evaluate").map_or("g = 0".into(), target_text);
        // A sampled answer has the digits that its interval leaves.
        let digits = |x: f64| {
            found.interval.map_or(5.0, |[low, high]| libm::log10(x.abs() / (high - low)).ceil() + 1.0).clamp(2.0, 5.0)
        };
        let shown = |x: f64| number::significant(x, (digits(found.value.unwrap_or(x)) as usize).max(2));
        row![
            titled(study, &found.parameter),
            Cell::code(name),
            others(run, found),
            found.value.map_or(Cell::flagged(tr!("no result").into(), true), |value| shown(value).into()),
            found.interval.map_or(NONE.into(), |ends| ends.map(shown).join(tr!(" to "))),
            if found.value.is_some() {
                format!("{}: {criterion}", found.limit_state)
            } else {
                found.limit_state.clone()
            },
            found.safe_above.map_or(NONE, |above| if above { tr!("above") } else { tr!("below") }),
        ]
    };
    searches(analysis).map(row).collect()
}

pub fn add(page: &mut Page, Subject { study, name, analysis }: Subject) {
    let Some((_, first)) = searches(analysis).next() else { return };
    let parameter = &first.parameter;
    let limit_state = &first.limit_state;
    let figure = |end: &End| match (end.g, end.pf) {
        (Some(g), _) => format!("g = {}", number::value(g)),
        (_, Some(pf)) => format!("Pf = {}", number::probability(pf, 3)),
        _ => tr!("no result").into(),
    };
    let rows = rows(study, name, analysis).into_iter().zip(searches(analysis)).map(|(cells, (_, found))| {
        let ends = found.ends.each_ref().map(|end| Cell::from(tr!("{} at {}", figure(end), number::value(end.at))));
        [&cells[2..5], &ends].concat()
    });
    let caption = tr!(
        "The value of `{parameter}` at which `{limit_state}` just meets its criterion. The results below are at that value."
    );
    page.table(Table::new(
        caption,
        [tr!("For"), &titled(study, parameter), tr!("95% interval"), tr!("Lower end"), tr!("Upper end")],
        rows,
    ));
    if let Some(grid) = Grid::without(analysis, parameter) {
        let relief = map::Relief {
            stem: parameter,
            title: format!("`{parameter}`"),
            of: &|run| run.find.as_ref()?.value,
            marked: None,
        };
        map::add(page, Subject { study, name, analysis }, &relief);
        let series = grid.series(|run| run.find.as_ref()?.value);
        let chart =
            Chart { height: 220.0, ..Chart::new(grid.x_axis(study), Axis::linear(titled(study, parameter)), series) };
        page.figure(&format!("{name} {parameter}"), tr!("`{parameter}` found, against `{}`.", grid.axis), chart.draw());
    }
}
