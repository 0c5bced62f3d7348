//! One run's result for one limit state, in full: what the method found on the way.

use super::assessment::values_text;
use super::{Subject, checks, sweep, titled};
use crate::report::figure::{self, Axis, Chart, Mark, Series};
use crate::report::language::{say, tr};
use crate::report::number;
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::{Assessment, Level, Section};

/// `at` names the run, to end a caption.
pub fn add(page: &mut Page, subject: Subject, name: &str, at: &str, found: &Assessment) {
    let stem = format!("{} {name}{at}", subject.name);
    if let Some(reason) = found.message.as_ref() {
        page.paragraph(tr!("No estimate{at}: {}", say(reason)));
    }
    if let (Some(chosen), Some(reason)) = (&found.chosen, &found.reason) {
        page.paragraph(tr!("Chosen{at}: {}. {}", super::method(chosen).0, say(reason)));
    }
    checks::add(page, at, found);
    approximations(page, found);
    design_point(page, subject, name, at, found);
    let caption = tr!(
        "The failure region of `{name}`{at} in the plane of its two main variables; any others are at their design values."
    );
    page.figure(
        &format!("{stem} design point"),
        caption,
        found.section.as_ref().and_then(|found| section(found).draw()),
    );
    let drawing = found.levels.as_ref().filter(|found| found.len() > 1).and_then(|found| levels(found).draw());
    page.figure(&format!("{stem} levels"), tr!("The levels through which `{name}` was reached{at}."), drawing);
    if let Some(importance) = found.importance.as_ref().filter(|shares| shares.values().all(|share| *share < 0.9995)) {
        let drawing = figure::bars(
            &[tr!("Importance")],
            importance.iter().map(|(name, share)| (name.clone(), vec![*share])).collect(),
        );
        page.figure(
            &format!("{stem} importance"),
            tr!("Each variable's share in the uncertainty of `{name}`{at}."),
            drawing,
        );
    }
    if let Some(system) = &found.system {
        let correlations = system.correlations.as_ref().filter(|rows| (2..=8).contains(&rows.len()));
        let titles =
            ["Mode", "β"].map(String::from).into_iter().chain(system.modes.keys().map(|mode| tr!("ρ with {mode}")));
        let rows = system.modes.iter().enumerate().map(|(index, (mode, beta))| {
            let others = correlations
                .into_iter()
                .flat_map(|rows| rows.get(index))
                .flatten()
                .map(|r| number::fixed(*r, 3).into());
            row![Cell::code(mode), number::fixed(beta.unwrap_or(f64::NAN), 3)].into_iter().chain(others).collect()
        });
        let bounds = system.ditlevsen.map(|ends| {
            tr!(
                " Ditlevsen's bounds on Pf are {}.",
                ends.map(|p| number::probability(p, 4)).join(&format!(" {} ", tr!("and")))
            )
        });
        let caption = tr!(
            "The modes that matter{at}, each linearised on its own and then integrated together.{}",
            bounds.unwrap_or_default()
        );
        page.table(Table::new(caption, titles, rows));
    }
    if let Some(curve) = found.convergence.as_ref().filter(|curve| curve.len() > 2) {
        let seen = curve.iter().filter(|point| point.pf > 0.0);
        let mut series = vec![
            Series::band(
                tr!("95% interval"),
                "c0",
                seen.clone().map(|p| (p.calls as f64, p.interval[0], p.interval[1])),
            ),
            Series::numbered(tr!("estimate"), Mark::LineAndDots, 0, seen.map(|p| (p.calls as f64, p.pf))),
        ];
        let near = |target: f64| found.pf.is_some_and(|pf| (0.03..30.0).contains(&(target / pf)));
        series.extend(sweep::target_line(Some(found)).filter(|line| near(line.points[0].1)));
        let chart = Chart {
            height: 210.0,
            ..Chart::new(Axis::logarithmic(tr!("Calls")), Axis::logarithmic(tr!("Probability of failure")), series)
        };
        page.figure(&format!("{stem} convergence"), tr!("Convergence of the estimate for `{name}`{at}."), chart.draw());
    }
}

fn design_point(page: &mut Page, subject: Subject, name: &str, at: &str, found: &Assessment) {
    let rows = found.design_point.iter().flatten().map(|(variable, value)| {
        let of = |map: &Option<indexmap::IndexMap<String, f64>>| {
            map.as_ref().and_then(|map| map.get(variable).copied()).unwrap_or(f64::NAN)
        };
        row![
            titled(subject.study, variable),
            values_text(value),
            number::percent(of(&found.importance), 1),
            number::fixed(of(&found.partial_factors), 3)
        ]
    });
    let caption = tr!(
        "The most likely way to fail `{name}`{at}. A partial factor compares the design value with the characteristic one (the mean by default)."
    );
    page.table(Table::new(caption, ["Variable", tr!("Design value"), tr!("Importance"), tr!("Partial factor")], rows));
    if let Some(points) = found.design_points.as_ref().filter(|points| points.len() > 1) {
        let titles = ["β".into()]
            .into_iter()
            .chain(points[0].point.keys().take(6).map(|variable| titled(subject.study, variable)));
        let rows = points.iter().map(|found| {
            [number::fixed(found.beta, 3)]
                .into_iter()
                .chain(found.point.values().take(6).map(values_text))
                .map(Cell::from)
                .collect()
        });
        page.table(Table::new(tr!("All the design points found."), titles, rows));
    }
    let slopes = found.sensitivities.iter().flatten().filter(|(_, slope)| **slope != 0.0);
    let rows = slopes.map(|(parameter, slope)| row![Cell::code(parameter), number::significant(*slope, 4)]);
    page.table(Table::new(
        tr!("Change in β for one more unit of each parameter."),
        [tr!("Parameter"), tr!("dβ / d parameter")],
        rows,
    ));
}

fn approximations(page: &mut Page, found: &Assessment) {
    let line = |method: &str, pf: Option<f64>| {
        let beta = pf.map_or(f64::NAN, crate::numeric::normal::beta_of);
        row![method, pf.map_or(tr!("undefined").into(), |pf| number::probability(pf, 3)), number::fixed(beta, 3)]
    };
    if let Some(beta_form) = found.beta_form {
        let first_order = Assessment::of_beta(beta_form, 0);
        let formulas = [("Breitung", found.breitung), ("Hohenbichler", found.hohenbichler), ("Tvedt", found.tvedt)];
        let rows =
            [line("FORM", first_order.pf)].into_iter().chain(formulas.map(|(method, pf)| line(method, pf.flatten())));
        let curvatures = found.curvatures.iter().flatten().map(|curvature| Some(*curvature)).collect();
        let caption =
            tr!("At the nearest design point. Curvature: {}.", values_text(&crate::results::Values::Many(curvatures)));
        page.table(Table::new(caption, [tr!("Formula"), "Pf", "β"], rows));
    }
    if let Some(reason) = found.form.as_ref().and_then(|form| form.message.as_ref()) {
        page.paragraph(tr!("FORM has no result to compare: {}", say(reason)));
    }
}

fn section(section: &Section) -> Chart {
    let reach = section.reach;
    let [x, y] = section.point;
    let outlines =
        section.failure.iter().flat_map(|ring| ring.iter().map(|[x, y]| (*x, *y)).chain([(f64::NAN, f64::NAN)]));
    let radius = libm::hypot(x, y);
    let circle = (0..=120)
        .map(|step| libm::sincos(f64::from(3 * step).to_radians()))
        .map(|(sine, cosine)| (radius * cosine, radius * sine));
    let series = vec![
        Series::new(tr!("failure"), Mark::Area, "c4 outlined", outlines),
        Series::new(tr!("equally likely points"), Mark::Line, "muted dashed", circle),
        Series::new("", Mark::Line, "ink thin", [(0.0, 0.0), (x, y)]),
        Series { shape: 5, ..Series::new("centre", Mark::Dots, "ink", [(0.0, 0.0)]) },
        Series::new(tr!("design point"), Mark::Dots, "bad", [(x, y)]),
    ];
    let [x, y] =
        section.axes.each_ref().map(|name| Axis::linear(tr!("{name}, standard normal score")).between(-reach, reach));
    Chart { height: 360.0, to_scale: true, ..Chart::new(x, y, series) }
}

fn levels(levels: &[Level]) -> Chart {
    let points = levels.iter().filter_map(|level| Some((level.threshold?, level.probability)));
    let series = vec![Series::numbered("", Mark::LineAndDots, 0, points)];
    Chart {
        height: 240.0,
        ..Chart::new(Axis::linear(tr!("Threshold of g")), Axis::logarithmic(tr!("Probability below it")), series)
    }
}
