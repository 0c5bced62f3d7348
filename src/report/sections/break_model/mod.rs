//! The results of `break_model`: the forecast and renewal list, the backtest, and the fits behind them.

mod backtest;
mod forecast;

use indexmap::IndexSet;

use super::grid::MOST_CURVES;
use super::points::point_text;
use super::{Subject, fits};
use crate::numeric::normal;
use crate::report::figure::{Axis, Chart, Mark, Series, colour};
use crate::report::language::{say, tr};
use crate::report::number::{self, NONE, count, fixed, optional_fixed};
use crate::report::table::{Cell, Row, Table, row, titles};
use crate::report::view::Page;
use crate::results::{Analysis, Fit, LawPoint, Number, Run, Study};

/// A group of pipes, with the model that was fitted to it.
struct Group<'r> {
    label: String,
    run: &'r Run,
    model: &'r str,
    fit: &'r Fit,
}

impl<'r> Group<'r> {
    fn of(study: &Study, run: &'r Run) -> Option<Self> {
        let (model, fit) = run.fits.first()?;
        Some(Self { label: point_text(study, &run.at), run, model, fit })
    }

    fn row(&self) -> Row {
        // A cell shows backquotes as they are.
        let note = self.fit.message.as_ref().map_or(String::new(), say).replace('`', "");
        row![
            &self.label,
            self.model,
            count(self.run.breaks.pipes.unwrap_or(0)),
            count(self.run.breaks.breaks.unwrap_or(0)),
            optional_fixed(self.fit.log_likelihood, 2),
            optional_fixed(self.fit.aic, 2),
            note,
        ]
    }
}

/// An expected number of breaks; a small one has a decimal place.
fn breaks_text(breaks: Number) -> String {
    breaks.map_or(NONE.into(), |breaks| fixed(breaks, if breaks < 10.0 { 1 } else { 0 }))
}

/// For the answer: the two ends of the forecast, and how the backtest went.
pub fn findings(analysis: &Analysis) -> Vec<String> {
    let mut findings = analysis.forecast.as_ref().map_or(Vec::new(), forecast::findings);
    if let Some(finding) = analysis.backtest.as_ref().and_then(backtest::finding) {
        findings.push(finding);
    }
    findings
}

pub fn add(page: &mut Page, subject: Subject) {
    let Subject { study, name, analysis } = subject;
    for found in analysis.forecast.iter().chain(&analysis.later_forecasts) {
        forecast::add(page, study, name, found);
    }
    for test in analysis.backtest.iter().chain(&analysis.later_backtests) {
        backtest::add(page, study, name, test);
    }
    page.heading(3, tr!("heading-fits"));
    let groups: Vec<Group> = analysis.runs.iter().filter_map(|run| Group::of(study, run)).collect();
    page.table(overview(&groups));
    let file = page.csv(name, fits::csv(subject));
    page.table(parameters(&groups).with_file(&file));
    page.table(fits::group_tests(subject));
    page.table(length_exponents(analysis));
    let shown = &groups[..groups.len().min(MOST_CURVES)];
    add_curves(page, name, shown);
    add_regions(page, name, shown);
}

fn overview(groups: &[Group]) -> Table {
    let titles = titles![
        tr!("title-group"),
        tr!("title-model"),
        tr!("title-pipes"),
        tr!("title-breaks"),
        tr!("title-log-likelihood"),
        "AIC",
        tr!("title-note")
    ];
    Table::new(tr!("caption-break-fits"), titles, groups.iter().map(Group::row))
}

fn parameters(groups: &[Group]) -> Table {
    let mut rows = Vec::new();
    for group in groups {
        for (parameter, found) in &group.fit.parameters {
            let [estimate, interval] = fits::estimate_cells(found);
            rows.push(row![
                &group.label,
                Cell::code(parameter),
                estimate,
                interval,
                found.unit.as_deref().unwrap_or("")
            ]);
        }
    }
    let caption = tr!("caption-break-parameters");
    let titles = vec![
        tr!("title-group"),
        tr!("title-parameter"),
        tr!("title-estimate"),
        tr!("title-interval"),
        tr!("title-unit"),
    ];
    Table::new(caption, titles, rows)
}

fn length_exponents(analysis: &Analysis) -> Table {
    let rows = analysis.length_exponents.iter().map(|found| row![number::value(found.age), fixed(found.exponent, 2)]);
    let caption = tr!("caption-length-exponents");
    Table::new(caption, vec![tr!("title-age"), tr!("title-exponent")], rows)
}

fn along_age(groups: &[Group], y: Axis, ordinate: fn(&LawPoint) -> f64) -> Chart {
    let mut series = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        let points = group.fit.curve.iter().flatten().map(|point| (point.x, ordinate(point)));
        series.push(Series::numbered(&group.label, Mark::Line, index, points));
    }
    Chart::new(Axis::linear(tr!("title-age")), y, series).with_height(230.0)
}

fn add_curves(page: &mut Page, name: &str, groups: &[Group]) {
    let y = Axis::linear(tr!("title-survival")).between(0.0, 1.0);
    let mut survival = along_age(groups, y, |point| normal::cdf(-point.score));
    for line in survival.series.iter_mut().filter(|line| !line.points.is_empty()) {
        // No pipe has broken when it is laid.
        line.points.insert(0, (0.0, 1.0));
    }
    let caption = tr!("caption-pipe-survival");
    page.figure(&format!("{name} survival"), caption, survival.draw());

    let y = Axis::linear(tr!("title-first-break-hazard"));
    let hazard = along_age(groups, y, |point| point.hazard.unwrap_or(f64::NAN));
    page.figure(&format!("{name} hazard"), tr!("caption-first-break-hazard"), hazard.draw());
}

fn add_regions(page: &mut Page, name: &str, groups: &[Group]) {
    let regions = groups.iter().flat_map(|group| group.fit.regions.iter().flatten());
    let planes: IndexSet<&[String; 2]> = regions.map(|region| &region.axes).collect();
    for axes @ [x, y] in planes {
        let caption = tr!("caption-joint-regions", x = x, y = y);
        page.figure(&format!("{name} {x} {y}"), caption, regions_chart(groups, axes).draw());
    }
}

fn regions_chart(groups: &[Group], axes: &[String; 2]) -> Chart {
    /// Regions that span more than this factor get a logarithmic axis.
    const WIDEST_LINEAR: f64 = 20.0;
    let mut series = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        if let Some(region) = group.fit.regions.iter().flatten().find(|region| region.axes == *axes) {
            let outline = region.outline.iter().map(|[x, y]| (*x, *y));
            series.push(Series::new(&group.label, Mark::Area, &(colour(index) + " outlined"), outline));
        }
    }
    let points = series.iter().flat_map(|series| &series.points);
    let x = Axis::suited_to(&axes[0], points.clone().map(|(x, _)| *x), WIDEST_LINEAR);
    let y = Axis::suited_to(&axes[1], points.map(|(_, y)| *y), WIDEST_LINEAR);
    Chart::new(x, y, series).with_height(220.0)
}
