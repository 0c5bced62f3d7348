//! The most likely way to fail: its values, its sensitivities, and the failure region round it.

use indexmap::IndexMap;

use super::units::{checked_unit, in_unit, titled, unit_of_key};
use crate::report::figure::{Axis, Chart, GAP, Mark, Point, Series};
use crate::report::language::tr;
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Table, row, titles};
use crate::report::view::Page;
use crate::results::{Assessment, DesignPoint, Section, Study, Values};

/// In the table of all the design points.
const MOST_VARIABLES: usize = 6;

/// `at` names the run, to end a caption.
pub fn add_tables(page: &mut Page, study: &Study, name: &str, at: &str, found: &Assessment) {
    page.table(nearest(study, name, at, found));
    if let Some(points) = &found.design_points
        && points.len() > 1
    {
        page.table(all_points(study, points));
    }
    if let Some(slopes) = &found.sensitivities {
        page.table(sensitivities(study, slopes));
    }
}

fn number_for(variable: &str, numbers: Option<&IndexMap<String, f64>>) -> f64 {
    numbers.and_then(|numbers| numbers.get(variable).copied()).unwrap_or(f64::NAN)
}

/// A vector's is shown by its range.
fn alpha_text(alpha: &Values) -> String {
    let numbers = alpha.numbers();
    let least = number::fixed(numbers.iter().copied().fold(f64::NAN, f64::min), 3);
    let greatest = number::fixed(numbers.iter().copied().fold(f64::NAN, f64::max), 3);
    if least == greatest { least } else { number::range([least, greatest]) }
}

fn nearest(study: &Study, name: &str, at: &str, found: &Assessment) -> Table {
    let mut rows = Vec::new();
    for (variable, value) in found.design_point.iter().flatten() {
        rows.push(row![
            titled(study, variable),
            number::values(value),
            found.alpha.as_ref().and_then(|alpha| alpha.get(variable)).map_or(NONE.into(), alpha_text),
            number::percent(number_for(variable, found.importance.as_ref()), 1),
            number::fixed(number_for(variable, found.partial_factors.as_ref()), 3),
        ]);
    }
    let caption = tr!("caption-design-point", name = name, at = at);
    let titles = titles![
        tr!("title-variable"),
        tr!("title-design-value"),
        "α",
        tr!("title-importance"),
        tr!("title-partial-factor")
    ];
    Table::new(caption, titles, rows)
}

fn all_points(study: &Study, points: &[DesignPoint]) -> Table {
    let mut titles = titles!["β"];
    titles.extend(points[0].point.keys().take(MOST_VARIABLES).map(|variable| titled(study, variable)));
    let mut rows = Vec::new();
    for DesignPoint { beta, point } in points {
        let mut row = row![number::fixed(*beta, 3)];
        row.extend(point.values().take(MOST_VARIABLES).map(|value| number::values(value).into()));
        rows.push(row);
    }
    Table::new(tr!("caption-design-points"), titles, rows)
}

/// The name of a parameter or of a `VARIABLE.key`, with its unit.
fn knob_title(study: &Study, name: &str) -> String {
    let unit = match name.split_once('.') {
        Some((variable, key)) => unit_of_key(key, checked_unit(study, variable)),
        None => checked_unit(study, name),
    };
    in_unit(name, unit)
}

fn sensitivities(study: &Study, slopes: &IndexMap<String, f64>) -> Table {
    let felt = slopes.iter().filter(|(_, slope)| **slope != 0.0);
    let rows =
        felt.map(|(parameter, slope)| row![Cell::code(&knob_title(study, parameter)), number::significant(*slope, 4)]);
    let titles = vec![tr!("title-parameter"), tr!("title-sensitivity")];
    Table::new(tr!("caption-sensitivities"), titles, rows)
}

/// Round the origin.
fn circle(radius: f64) -> Vec<Point> {
    let mut points = Vec::new();
    for degrees in (0..=360).step_by(3) {
        let (sine, cosine) = libm::sincos(f64::from(degrees).to_radians());
        points.push((radius * cosine, radius * sine));
    }
    points
}

/// The failure region in a plane of standard normal space.
pub fn chart(section: &Section) -> Chart {
    let [x, y] = section.point;
    let mut outlines = Vec::new();
    for ring in &section.failure {
        outlines.extend(ring.iter().map(|[x, y]| (*x, *y)));
        outlines.push(GAP);
    }
    let series = vec![
        Series::new(tr!("legend-failure"), Mark::Area, "c4 outlined", outlines),
        Series::new(tr!("legend-equally-likely-points"), Mark::Line, "muted dashed", circle(libm::hypot(x, y))),
        Series::new("", Mark::Line, "ink thin", [(0.0, 0.0), (x, y)]),
        Series::new(tr!("legend-centre"), Mark::Dots, "ink", [(0.0, 0.0)]).with_shape(5),
        Series::new(tr!("legend-design-point"), Mark::Dots, "bad", [(x, y)]),
    ];
    let axis = |name: &str| Axis::linear(tr!("title-normal-score", name = name)).between(-section.reach, section.reach);
    Chart { height: 360.0, to_scale: true, ..Chart::new(axis(&section.axes[0]), axis(&section.axes[1]), series) }
}
