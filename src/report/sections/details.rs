//! One run's result for one limit state, in full: what the method found on the way.

use indexmap::IndexMap;

use super::units::{in_unit, margin_unit};
use super::{Subject, checks, design_point, methods, sweep};
use crate::numeric::normal;
use crate::report::figure::{self, Axis, Chart, Drawing, Mark, Series};
use crate::report::language::{add_sentence, tr};
use crate::report::number;
use crate::report::table::{Cell, Row, Table, row, titles};
use crate::report::view::Page;
use crate::results::{Assessment, Choice, Level, Number, Progress, SecondOrder, SystemModes, Values};

/// `at` names the run, to end a caption.
pub fn add(page: &mut Page, subject: Subject, name: &str, at: &str, found: &Assessment) {
    if let Some(reason) = &found.message {
        page.paragraph(tr!("text-no-estimate", at = at, reason = reason));
    }
    if let Some(Choice { chosen, reason: Some(reason) }) = &found.choice {
        page.paragraph(tr!("text-chosen-sampler", at = at, method = methods::title(chosen), reason = reason));
    }
    checks::add(page, at, found);
    if let Some(second_order) = &found.second_order {
        page.table(approximations(second_order));
    }
    if let Some(reason) = found.form.as_ref().and_then(|form| form.message.as_ref()) {
        page.paragraph(tr!("text-no-form-to-compare", reason = reason));
    }
    design_point::add_tables(page, subject.study, name, at, found);

    let stem = format!("{} {name}{at}", subject.name);
    if let Some(section) = &found.section {
        let caption = tr!("caption-failure-region", name = name, at = at);
        page.figure(&format!("{stem} design point"), caption, design_point::chart(section).draw());
    }
    if let Some(levels) = &found.levels {
        let caption = tr!("caption-levels", name = name, at = at);
        page.figure(&format!("{stem} levels"), caption, draw_levels(levels, margin_unit(subject.study, name)));
    }
    if let Some(shares) = &found.importance {
        let caption = tr!("caption-importance", name = name, at = at);
        page.figure(&format!("{stem} importance"), caption, draw_importance(shares));
    }
    if let Some(system) = &found.system {
        page.table(modes(system, at));
    }
    if let Some(curve) = &found.convergence {
        let caption = tr!("caption-convergence", name = name, at = at);
        page.figure(&format!("{stem} convergence"), caption, draw_convergence(curve, found));
    }
}

fn approximations(found: &SecondOrder) -> Table {
    let rows = vec![
        approximation("FORM", Assessment::of_beta(found.beta_form, 0).pf),
        approximation("Breitung", found.breitung),
        approximation("Hohenbichler", found.hohenbichler),
        approximation("Tvedt", found.tvedt),
    ];
    let curvatures = Values::Many(found.curvatures.iter().copied().map(Some).collect());
    let caption = tr!("caption-second-order", curvatures = number::values(&curvatures));
    Table::new(caption, titles![tr!("title-formula"), "Pf", "β"], rows)
}

fn approximation(formula: &str, pf: Number) -> Row {
    match pf {
        Some(pf) => row![formula, number::probability(pf, 3), number::fixed(normal::beta_of(pf), 3)],
        None => row![formula, tr!("cell-undefined"), number::NONE],
    }
}

fn modes(system: &SystemModes, at: &str) -> Table {
    /// The correlations of more modes would not fit beside them.
    const MOST_CORRELATED: usize = 8;
    let correlations = system.correlations.as_ref().filter(|rows| (2..=MOST_CORRELATED).contains(&rows.len()));
    let mut titles = titles![tr!("title-mode"), "β"];
    let mut rows = Vec::new();
    for (index, (mode, beta)) in system.modes.iter().enumerate() {
        titles.push(tr!("title-correlation-with", mode = mode));
        let mut row = row![Cell::code(mode), number::optional_fixed(*beta, 3)];
        if let Some(with_others) = correlations.and_then(|rows| rows.get(index)) {
            row.extend(with_others.iter().map(|correlation| number::fixed(*correlation, 3).into()));
        }
        rows.push(row);
    }
    let mut caption = tr!("caption-modes", at = at);
    if let Some([low, high]) = system.ditlevsen {
        let bounds = tr!("caption-ditlevsen", low = number::probability(low, 4), high = number::probability(high, 4));
        add_sentence(&mut caption, &bounds);
    }
    Table::new(caption, titles, rows)
}

fn draw_levels(levels: &[Level], unit: Option<&str>) -> Option<Drawing> {
    if levels.len() < 2 {
        return None;
    }
    let points = levels.iter().filter_map(|level| Some((level.threshold?, level.probability)));
    let x = Axis::linear(in_unit(tr!("title-threshold-of-g"), unit));
    let y = Axis::logarithmic(tr!("title-probability-below-it"));
    Chart::new(x, y, vec![Series::numbered("", Mark::LineAndDots, 0, points)]).with_height(240.0).draw()
}

/// `None` if one variable has it all.
fn draw_importance(shares: &IndexMap<String, f64>) -> Option<Drawing> {
    /// It is shown as 100.0%.
    const WHOLE: f64 = 0.9995;
    if !shares.values().all(|share| *share < WHOLE) {
        return None;
    }
    let groups = shares.iter().map(|(name, share)| (name.clone(), vec![*share])).collect();
    figure::bars(&[tr!("title-importance")], groups)
}

fn draw_convergence(curve: &[Progress], found: &Assessment) -> Option<Drawing> {
    /// The ratios of a target to the estimate at which the chart has room for it.
    const NEAR: std::ops::Range<f64> = 0.03..30.0;
    if curve.len() < 3 {
        return None;
    }
    let seen = curve.iter().filter(|point| point.pf > 0.0);
    let intervals = seen.clone().map(|point| (point.calls as f64, point.interval));
    let estimates = seen.map(|point| (point.calls as f64, point.pf));
    let mut series = vec![
        Series::band(tr!("title-interval"), "c0", intervals),
        Series::numbered(tr!("legend-estimate"), Mark::LineAndDots, 0, estimates),
    ];
    if let (Some(target), Some(pf)) = (&found.target, found.pf)
        && NEAR.contains(&(target.pf / pf))
    {
        series.push(sweep::target_line(target));
    }
    let x = Axis::logarithmic(tr!("title-calls"));
    let y = Axis::logarithmic(tr!("title-probability-of-failure"));
    Chart::new(x, y, series).with_height(210.0).draw()
}
