//! The L-moment diagram: a sample's L-skewness and L-kurtosis, among those that the usual laws can have.

use crate::numeric::kernels::polynomial;
use crate::numeric::math::{pow, square};
use crate::report::figure::{Axis, Chart, Mark, Point, Series};
use crate::report::language::tr;
use crate::report::view::Page;
use crate::results::{LMoments, SampleSummary};

const CURVE_STEPS: usize = 120;
/// The chart shows at least these ranges, and this much round each sample.
const SKEWNESSES: [f64; 2] = [-0.1, 0.5];
const KURTOSES: [f64; 2] = [0.0, 0.35];
const MARGIN: f64 = 0.06;

/// The L-kurtosis in even powers of the L-skewness, after Hosking and Wallis (1997).
const PEARSON3: [f64; 5] = [0.12240, 0.30115, 0.95812, -0.57488, 0.19383];
const LOGNORMAL: [f64; 5] = [0.12282, 0.77518, 0.12279, -0.13638, 0.11368];
/// The laws without a shape.
const POINTS: [(&str, Point); 3] =
    [("normal", (0.0, 0.1226)), ("gumbel", (0.1699, 0.1504)), ("exponential", (1.0 / 3.0, 1.0 / 6.0))];

/// `point` at even steps between two ends.
fn traced(from: f64, to: f64, point: &dyn Fn(f64) -> Point) -> Vec<Point> {
    (0..=CURVE_STEPS).map(|step| point(from + (to - from) * step as f64 / CURVE_STEPS as f64)).collect()
}

/// For a shape other than zero.
fn extreme_value(shape: f64) -> Point {
    let [two, three, four] = [2.0, 3.0, 4.0].map(|base| pow(base, shape) - 1.0);
    (2.0 * three / two - 3.0, (5.0 * four - 10.0 * three) / two + 6.0)
}

/// The laws with a shape. A location changes none of these curves.
fn curves() -> [(&'static str, Vec<Point>); 6] {
    let mirrored = |(skewness, kurtosis): Point| (-skewness, kurtosis);
    [
        ("gev", traced(-5.01, 0.99, &extreme_value)),
        ("generalized_pareto", traced(-0.95, 0.95, &|t| (t, t * (1.0 + 5.0 * t) / (5.0 + t)))),
        ("pearson3", traced(-0.95, 0.95, &|t| (t, polynomial(square(t), &PEARSON3)))),
        ("lognormal", traced(0.0, 0.95, &|t| (t, polynomial(square(t), &LOGNORMAL)))),
        ("loglogistic", traced(0.0, 0.95, &|t| (t, (1.0 + 5.0 * square(t)) / 6.0))),
        ("weibull", traced(-5.01, -0.01, &|shape| mirrored(extreme_value(shape)))),
    ]
}

/// From `low` to `high`, or farther to hold the `values`.
fn axis(title: String, [low, high]: [f64; 2], values: &[f64]) -> Axis {
    let least = values.iter().fold(low, |least, x| least.min(x - MARGIN));
    let greatest = values.iter().fold(high, |greatest, x| greatest.max(x + MARGIN));
    Axis::linear(title).between(least, greatest)
}

/// `stem` opens the name of the file.
pub fn add(page: &mut Page, stem: &str, sample: &SampleSummary) {
    let Some(of_values) = &sample.l_moments else { return };
    let mut samples: Vec<(String, &LMoments)> = vec![(tr!("legend-data"), of_values)];
    samples.extend(sample.log10_l_moments.iter().map(|found| (tr!("legend-logarithms"), found)));

    let mut series = Vec::new();
    for (index, (law, points)) in curves().into_iter().enumerate() {
        series.push(Series::numbered(law, Mark::Line, index, points));
    }
    for (index, (law, point)) in POINTS.into_iter().enumerate() {
        series.push(Series::numbered(law, Mark::Dots, index + 2, [point]));
    }
    for (shape, (label, found)) in samples.iter().enumerate() {
        series.push(Series::new(label, Mark::Dots, "ink", [(found.skewness, found.kurtosis)]).with_shape(shape));
    }
    let skewnesses: Vec<f64> = samples.iter().map(|(_, found)| found.skewness).collect();
    let kurtoses: Vec<f64> = samples.iter().map(|(_, found)| found.kurtosis).collect();
    let x = axis(tr!("title-l-skewness"), SKEWNESSES, &skewnesses);
    let y = axis(tr!("title-l-kurtosis"), KURTOSES, &kurtoses);
    page.figure(&format!("{stem} l-moments"), tr!("caption-l-moments"), Chart::new(x, y, series).draw());
}
