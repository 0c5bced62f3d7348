//! The results of `break_model`: the forecast and renewal list, the backtest, and the fits behind them.

use super::answer::{coordinates_text, point_text};
use super::{Subject, fits};
use crate::numeric::normal;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::{say, tr};
use crate::report::number::{self, count, fixed, percent};
use crate::report::table::{self, Cell, Field, Table, row};
use crate::report::view::Page;
use crate::results::{Analysis, Backtest, Catch, Fit, Forecast, LawPoint, Run};

const LISTED_PIPES: usize = 20;

fn whole(x: Option<f64>) -> String {
    x.map_or(number::NONE.into(), |x| fixed(x, usize::from(x < 10.0)))
}

pub const ANSWER_TITLES: [&str; 2] = ["Analysis", "Finding"];

pub fn answer_rows(name: &str, analysis: &Analysis) -> Vec<Vec<Cell>> {
    let forecast = analysis.forecast.iter().flat_map(|forecast| {
        forecast.years.first().into_iter().chain(forecast.years[1.min(forecast.years.len())..].last())
    });
    let forecast = forecast.map(|year| {
        tr!(
            "{} breaks are expected in {} (95%: {} to {})",
            whole(year.expected),
            year.year,
            whole(year.interval[0]),
            whole(year.interval[1])
        )
    });
    let backtest = analysis.backtest.iter().filter_map(|test| {
        let tenth = test.found.get(2)?;
        let [model, past, age] = [tenth.model, tenth.by_past_breaks, tenth.by_age].map(|share| percent(share, 0));
        Some(tr!(
            "From {}, the top 10% of length had {model} of the breaks (by past breaks: {past}; by age: {age})",
            test.from
        ))
    });
    forecast.chain(backtest).map(|finding| row![Cell::code(name), finding]).collect()
}

fn at(point: &indexmap::IndexMap<String, crate::results::Coordinate>) -> String {
    if point.is_empty() { String::new() } else { tr!(" at {}", coordinates_text(point)) }
}

fn forecast(page: &mut Page, name: &str, Forecast { at: point, years, ranking }: &Forecast) {
    page.heading(3, tr!("Forecast{}", at(point)));
    let known = |x: Option<f64>| x.unwrap_or(f64::NAN);
    let series = vec![
        Series::band(
            tr!("95% interval"),
            "c0",
            years.iter().map(|year| (year.year.into(), known(year.interval[0]), known(year.interval[1]))),
        ),
        Series::numbered(
            tr!("expected"),
            Mark::LineAndDots,
            0,
            years.iter().map(|year| (year.year.into(), known(year.expected))),
        ),
        Series::level("", "muted thin", 0.0),
    ];
    let x = Axis {
        ticks: years.iter().map(|year| (year.year.into(), year.year.to_string())).collect(),
        ..Axis::linear(tr!("Year"))
    };
    let caption = tr!(
        "Breaks a year if no pipe is renewed. The interval allows for chance and for the error of the fit, not for weather or a wrong model.",
    );
    page.figure(
        &format!("{name} forecast"),
        caption,
        Chart { height: 220.0, ..Chart::new(x, Axis::linear(tr!("Breaks")), series) }.draw(),
    );
    let rows = years
        .iter()
        .map(|year| row![year.year.to_string(), whole(year.expected), year.interval.map(whole).join(tr!(" to "))]);
    page.table(Table::new(tr!("Breaks a year."), [tr!("Year"), tr!("Expected"), tr!("95% interval")], rows));

    let pipes = || {
        let columns = ranking
            .id
            .iter()
            .zip(&ranking.group)
            .zip(&ranking.laid)
            .zip(&ranking.length)
            .zip(&ranking.past_breaks)
            .zip(&ranking.expected);
        columns.zip(1u32..).map(|((((((id, group), laid), length), past), expected), rank)| {
            let per_kilometre = crate::numeric::math::round_significant(1000.0 * known(*expected) / length, 5);
            (
                rank,
                id.as_str(),
                ranking.groups.get(*group as usize).map_or("", String::as_str),
                [f64::from(*laid), *length, f64::from(*past), known(*expected), per_kilometre],
            )
        })
    };
    let mut so_far = 0.0;
    let fields = pipes().map(|(rank, id, group, numbers)| {
        so_far += numbers[1];
        [f64::from(rank).into(), id.into(), group.into()]
            .into_iter()
            .chain(numbers.map(Field::from))
            .chain([so_far.round().into()])
            .collect()
    });
    let titles = [
        "rank",
        "id",
        "group",
        "laid",
        "length_m",
        "past_breaks",
        "expected_breaks",
        "expected_per_km",
        "cumulative_length_m",
    ];
    let file = Some(page.csv(&format!("{name} ranking"), table::csv(titles, fields)));
    let rows = pipes().take(LISTED_PIPES).map(|(rank, id, group, [laid, length, past, expected, per_kilometre])| {
        row![
            rank.to_string(),
            Cell::code(id),
            group,
            fixed(laid, 0),
            fixed(length, 1),
            fixed(past, 0),
            fixed(expected, 2),
            fixed(per_kilometre, 1)
        ]
    });
    let caption = tr!(
        "The first of {} pipes to renew, by expected breaks a metre over {} years.",
        count(ranking.id.len()),
        years.len()
    );
    page.table(Table {
        file,
        ..Table::new(
            caption,
            [
                tr!("Rank"),
                tr!("Pipe"),
                tr!("Group"),
                tr!("Laid"),
                tr!("Length (m)"),
                tr!("Past breaks"),
                tr!("Expected"),
                tr!("Per km"),
            ],
            rows,
        )
    });
}

fn backtest(page: &mut Page, name: &str, test: &Backtest) {
    page.heading(3, tr!("Backtest{}", at(&test.at)));
    let verdict = test.found.get(2).map_or("", |tenth| match tenth.model - tenth.by_past_breaks.max(tenth.by_age) {
        gap if gap > 0.0 => tr!(" On the top 10% of length the model beats both rankings that can be made by hand."),
        _ => tr!(" On the top 10% of length the model does no better than a ranking that can be made by hand."),
    });
    page.paragraph(tr!(
        "Fitted on the record before {}, the model expected {} breaks afterwards; there were {}.{verdict}",
        test.from,
        whole(test.expected),
        count(test.observed)
    ));
    let rows = test.found.iter().map(|catch| {
        [catch.length_share, catch.model, catch.by_past_breaks, catch.by_age]
            .map(|share| Cell::from(percent(share, 0)))
            .into()
    });
    page.table(Table::new(
        tr!("The share of those breaks on the top-ranked pipes."),
        [tr!("Share of length"), tr!("Model"), tr!("By past breaks a metre"), tr!("By age")],
        rows,
    ));
    let curve = |label: &str, index: usize, of: fn(&Catch) -> f64| {
        Series::numbered(
            label,
            Mark::Line,
            index,
            test.curve.iter().map(|catch| (100.0 * catch.length_share, 100.0 * of(catch))),
        )
    };
    let chance = Series::new(tr!("at random"), Mark::Line, "muted dashed", [(0.0, 0.0), (100.0, 100.0)]);
    let series = vec![
        curve(tr!("model"), 0, |catch| catch.model),
        curve(tr!("by past breaks"), 1, |catch| catch.by_past_breaks),
        curve(tr!("by age"), 2, |catch| catch.by_age),
        chance,
    ];
    let [x, y] = [tr!("Top-ranked share of length (%)"), tr!("Share of breaks found (%)")]
        .map(|title| Axis::linear(title).between(0.0, 100.0));
    page.figure(
        &format!("{name} backtest"),
        tr!("Breaks found against the length ranked."),
        Chart::new(x, y, series).draw(),
    );
}

fn figures(page: &mut Page, name: &str, groups: &[(&Run, &Fit)]) {
    let along_age = |of: fn(&LawPoint) -> f64| -> Vec<Series> {
        let line = |(index, (run, fit)): (usize, &(&Run, &Fit))| {
            Series::numbered(
                point_text(run),
                Mark::Line,
                index,
                fit.curve.iter().flatten().map(|point| (point.x, of(point))),
            )
        };
        groups.iter().enumerate().map(line).collect()
    };
    let charts = [
        (
            "survival",
            tr!("Share of pipes with no break yet, at each group's mean covariates."),
            Axis::linear(tr!("Survival")).between(0.0, 1.0),
            along_age(|point| normal::cdf(-point.score)),
        ),
        (
            "hazard",
            tr!("Hazard of the first break."),
            Axis::linear(tr!("First breaks a pipe and year")),
            along_age(|point| point.hazard.unwrap_or(f64::NAN)),
        ),
    ];
    for (stem, caption, y, series) in charts {
        page.figure(
            &format!("{name} {stem}"),
            caption,
            Chart { height: 230.0, ..Chart::new(Axis::linear(tr!("Age (years)")), y, series) }.draw(),
        );
    }
    let planes: indexmap::IndexSet<&[String; 2]> =
        groups.iter().flat_map(|(_, fit)| fit.regions.iter().flatten().map(|region| &region.axes)).collect();
    for axes in planes {
        let outline = |(index, (run, fit)): (usize, &(&Run, &Fit))| {
            let region = fit.regions.iter().flatten().find(|region| region.axes == *axes)?;
            Some(Series::new(
                point_text(run),
                Mark::Area,
                &format!("c{} outlined", index % 6),
                region.outline.iter().map(|[x, y]| (*x, *y)),
            ))
        };
        let series: Vec<Series> = groups.iter().enumerate().filter_map(outline).collect();
        let points = || series.iter().flat_map(|series| &series.points);
        let x = Axis::suited_to(&axes[0], points().map(|point| point.0), 20.0);
        let y = Axis::suited_to(&axes[1], points().map(|point| point.1), 20.0);
        let caption = tr!(
            "Joint 95% regions, projected on `{}` and `{}`. Regions can be apart though their projections overlap.",
            axes[0],
            axes[1]
        );
        page.figure(
            &format!("{name} {} {}", axes[0], axes[1]),
            caption,
            Chart { height: 220.0, ..Chart::new(x, y, series) }.draw(),
        );
    }
}

pub fn add(page: &mut Page, subject: Subject) {
    let Subject { name, analysis, .. } = subject;
    analysis.forecast.iter().chain(&analysis.later_forecasts).for_each(|found| forecast(page, name, found));
    analysis.backtest.iter().chain(&analysis.later_backtests).for_each(|found| backtest(page, name, found));
    page.heading(3, tr!("Fits"));
    let groups: Vec<(&Run, &Fit)> =
        analysis.runs.iter().filter_map(|run| Some((run, run.fits.values().next()?))).collect();
    let rows = groups.iter().map(|(run, fit)| {
        let [likelihood, aic] = [fit.log_likelihood, fit.aic].map(|x| fixed(x.unwrap_or(f64::NAN), 2));
        let model = run.fits.keys().next().map_or("", String::as_str);
        row![
            point_text(run),
            model,
            count(run.breaks.pipes.unwrap_or(0)),
            count(run.breaks.breaks.unwrap_or(0)),
            likelihood,
            aic,
            say(fit.message.as_deref().unwrap_or("")).replace('`', "")
        ]
    });
    page.table(Table::new(
        tr!("The fits."),
        [tr!("Group"), tr!("Model"), tr!("Pipes"), tr!("Breaks"), tr!("Log-likelihood"), "AIC", tr!("Note")],
        rows,
    ));
    let rows = groups.iter().flat_map(|(run, fit)| {
        fit.parameters.iter().map(|(parameter, found)| {
            row![point_text(run), Cell::code(parameter)].into_iter().chain(fits::estimate_cells(found)).collect()
        })
    });
    let caption = tr!(
        "Parameters; rates are per year, with every covariate at zero. The coefficient of ln(length) is the exponent of length.",
    );
    let file = Some(page.csv(name, fits::csv(subject)));
    page.table(Table {
        file,
        ..Table::new(caption, [tr!("Group"), tr!("Parameter"), tr!("Estimate"), tr!("95% interval")], rows)
    });
    fits::group_tests(page, analysis);
    let rows = analysis.length_exponents.iter().map(|found| row![number::value(found.age), fixed(found.exponent, 2)]);
    page.table(Table::new(
        tr!("The exponent of length in the first hazard, by regression over the closed classes."),
        [tr!("Age (years)"), tr!("Exponent")],
        rows,
    ));
    figures(page, name, &groups[..groups.len().min(12)]);
}
