//! The figures of a fit: probability paper, and either survival and hazard or, for extremes, return levels.

use crate::numeric::math::ln;
use crate::numeric::normal;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::trimmed;
use crate::report::view::Page;
use crate::results::{LawPoint, Run, SampleSummary};

const MOST_LAWS: usize = 4;

type Curves<'r> = [(&'r String, &'r Vec<LawPoint>)];

/// The ordinate, from a normal score, that makes `law` a straight line, and whether the values need logarithms.
fn paper(law: &str) -> (fn(f64) -> f64, bool) {
    let is_logarithmic = ["weibull", "exponential", "lognormal", "loglogistic"].contains(&law);
    match law {
        "weibull" | "weibull3" | "exponential" | "gumbel_min" => (|z| ln(-normal::ln_cdf(-z)), is_logarithmic),
        "gumbel" | "gev" => (|z| -ln(-normal::ln_cdf(z)), false),
        "logistic" | "loglogistic" => (|z| normal::ln_cdf(z) - normal::ln_cdf(-z), is_logarithmic),
        _ => (|z| z, is_logarithmic),
    }
}

/// The best law's band, then each law's line; `place` puts a value and its score on the chart.
fn lines(curves: &Curves, place: impl Fn(f64, f64) -> (f64, f64)) -> Vec<Series> {
    let side = |end: usize, open: f64| {
        let ends = curves[0].1.iter().filter_map(move |point| Some((point.band?[end].unwrap_or(open), point.score)));
        ends.map(|(x, score)| place(x, score)).collect::<Vec<_>>()
    };
    let outline = side(0, f64::NEG_INFINITY).into_iter().chain(side(1, f64::INFINITY).into_iter().rev());
    let band = Series::new(tr!("95% band"), Mark::Area, "c0", outline.filter(|(x, y)| !x.is_nan() && !y.is_nan()));
    let line = |(index, (law, curve)): (usize, &(&String, &Vec<LawPoint>))| {
        Series::numbered(*law, Mark::Line, index, curve.iter().map(|point| place(point.x, point.score)))
    };
    [band].into_iter().chain(curves.iter().enumerate().map(line)).collect()
}

fn observed(sample: &SampleSummary, place: impl Fn(f64, f64) -> (f64, f64)) -> Series {
    Series::new(tr!("data"), Mark::Dots, "ink", sample.positions.iter().map(|[x, p]| place(*x, normal::quantile(*p))))
}

pub fn add(page: &mut Page, stem: &str, run: &Run, sample: &SampleSummary) {
    let curves: Vec<_> =
        run.fits.iter().filter_map(|(law, fit)| Some((law, fit.curve.as_ref()?))).take(MOST_LAWS).collect();
    let Some((best, [first, .., last])) = curves.first().map(|(law, curve)| (*law, &curve[..])) else { return };
    let (least, greatest) =
        sample.positions.iter().fold((first.x, last.x), |(low, high), [x, _]| (low.min(*x), high.max(*x)));

    let (ordinate, is_logarithmic) = paper(best);
    let place = |x: f64, score: f64| (if is_logarithmic { x.max(0.0) } else { x }, ordinate(score));
    let percents = [1e-4, 1e-3, 0.01, 0.1, 1.0, 5.0, 10.0, 25.0, 50.0, 75.0, 90.0, 99.0, 99.9, 99.99, 99.9999];
    let ticks = percents
        .map(|percent| (ordinate(normal::quantile(percent / 100.0)), tr!("{}%", crate::report::number::exact(percent))))
        .into();
    let x = Axis { logarithmic: is_logarithmic && least > 0.0, ..Axis::linear(tr!("Value")) }.between(least, greatest);
    let y = Axis { ticks, ..Axis::linear(tr!("Probability of a lower value")) }
        .between(ordinate(first.score), ordinate(last.score));
    let series = lines(&curves, place).into_iter().chain([observed(sample, place)]).collect();
    page.figure(&format!("{stem} paper"), tr!("Probability paper for `{best}`."), Chart::new(x, y, series).draw());

    if run.fits.values().any(|fit| fit.return_levels.as_ref().is_some_and(|levels| !levels.is_empty())) {
        let place = |x: f64, score: f64| (1.0 / normal::cdf(-score), x);
        let series = lines(&curves, place).into_iter().chain([observed(sample, place)]).collect();
        let top =
            last.band.and_then(|band| band[1]).map_or(greatest, |end| end.clamp(greatest, 2.0 * greatest - least));
        let x = Axis::logarithmic(tr!("Return period")).between(1.0, place(0.0, last.score).0);
        let y = Axis::linear(tr!("Return level")).between(least, top);
        return page.figure(&format!("{stem} return levels"), tr!("Return levels."), Chart::new(x, y, series).draw());
    }
    let x = || {
        Axis::linear(tr!("Value")).between(if (0.0..0.5 * greatest).contains(&least) { 0.0 } else { least }, greatest)
    };
    let before = std::iter::once(1.0).chain(sample.survival.iter().map(|step| step[1]));
    let steps = sample.survival.iter().zip(before).flat_map(|([x, after], before)| [(*x, before), (*x, *after)]);
    let name = if sample.interval_censored > 0.0 { "Turnbull" } else { "Kaplan-Meier" };
    let mut series = lines(&curves, |x, score| (x, normal::cdf(-score)));
    series.push(Series::new(
        name,
        Mark::Line,
        "ink",
        sample.survival.first().map(|_| (least, 1.0)).into_iter().chain(steps),
    ));
    let chart = Chart { height: 240.0, ..Chart::new(x(), Axis::linear(tr!("Survival")).between(0.0, 1.0), series) };
    page.figure(
        &format!("{stem} survival"),
        tr!("Survival by the fitted laws, against the {name} estimate."),
        chart.draw(),
    );

    let hazard = |(index, (law, curve)): (usize, &(&String, &Vec<LawPoint>))| {
        Series::numbered(
            *law,
            Mark::Line,
            index,
            curve.iter().filter(|point| point.x <= greatest).filter_map(|point| Some((point.x, point.hazard?))),
        )
    };
    let hazards = curves.iter().flat_map(|(_, curve)| curve.iter().filter_map(|point| point.hazard));
    let y = Axis::suited_to(tr!("Hazard"), hazards.filter(|_| first.hazard > last.hazard), 100.0);
    let caption = tr!(
        "Hazard: the rate of failure among the survivors. The last failure seen is at {}.",
        trimmed(sample.positions.last().map_or(f64::NAN, |point| point[0]), 4)
    );
    page.figure(
        &format!("{stem} hazard"),
        caption,
        Chart { height: 200.0, ..Chart::new(x(), y, curves.iter().enumerate().map(hazard).collect()) }.draw(),
    );
}
