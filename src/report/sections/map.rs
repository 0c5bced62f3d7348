//! A sweep over two parameters, as a contour map.

use indexmap::IndexMap;

use super::{Subject, titled};
use crate::numeric::contours::rings_above;
use crate::numeric::math::{round_significant, round_step};
use crate::report::figure::{Axis, Chart, Mark, Point, Series, extent};
use crate::report::language::tr;
use crate::report::number::trimmed;
use crate::report::view::Page;
use crate::results::{Analysis, Run};

/// The runs are interpolated on to so many points a side.
const SIDE: usize = 61;
/// The tints `m0` to `m9` of `figure.css`.
const TINTS: usize = 10;
const MOST_MAPS: usize = 4;
const GAP: Point = (f64::NAN, f64::NAN);

/// What is mapped.
pub struct Relief<'a> {
    /// Opens the file's name, after the analysis's.
    pub stem: &'a str,
    pub title: String,
    /// `None` where a run has no value to draw.
    pub of: &'a dyn Fn(&Run) -> Option<f64>,
    /// The contour to mark, and its name.
    pub marked: Option<(f64, String)>,
}

/// The runs of one case, in rows of rising x.
struct Lattice<'a> {
    knots: [Vec<f64>; 2],
    runs: Vec<&'a Run>,
}

/// Where `at` lies among the knots: the one before it, and the share of the way to the next.
fn locate(knots: &[f64], at: f64) -> (usize, f64) {
    let before = knots.partition_point(|knot| *knot <= at).clamp(1, knots.len() - 1) - 1;
    (before, (at - knots[before]) / (knots[before + 1] - knots[before]))
}

impl<'a> Lattice<'a> {
    fn new(mut runs: Vec<&'a Run>, axes: &[String; 2]) -> Option<Self> {
        let at = |run: &Run, axis: usize| run.at.get(&axes[axis]).and_then(|value| value.number()).unwrap_or(f64::NAN);
        runs.sort_by(|a, b| at(a, 1).total_cmp(&at(b, 1)).then(at(a, 0).total_cmp(&at(b, 0))));
        runs.dedup_by_key(|run| [at(run, 0), at(run, 1)]);
        let knots = [0, 1].map(|axis| {
            let mut knots: Vec<f64> = runs.iter().map(|run| at(run, axis)).filter(|x| x.is_finite()).collect();
            knots.sort_by(f64::total_cmp);
            knots.dedup();
            knots
        });
        (knots.iter().all(|knots| knots.len() > 1) && knots[0].len() * knots[1].len() == runs.len())
            .then_some(Self { knots, runs })
    }

    fn chart(&self, [mut x, mut y]: [Axis; 2], relief: &Relief) -> Option<Chart> {
        for (axis, knots) in [&mut x, &mut y].into_iter().zip(&self.knots) {
            axis.logarithmic =
                knots[0] > 0.0 && knots.len() > 2 && knots[(knots.len() - 1) / 2] < 0.15 * knots[knots.len() - 1];
            axis.range = Some((knots[0], knots[knots.len() - 1]));
        }
        let axes = [&x, &y];
        let values = self.runs.iter().map(|run| (relief.of)(run).unwrap_or(f64::NAN)).collect::<Vec<_>>();
        let knots =
            [0, 1].map(|axis| self.knots[axis].iter().map(|knot| axes[axis].transformed(*knot)).collect::<Vec<_>>());
        let along = |axis: usize, step: f64| {
            knots[axis][0] + (knots[axis][knots[axis].len() - 1] - knots[axis][0]) * step / (SIDE - 1) as f64
        };
        let place = |at: &[f64; 2]| (x.untransformed(along(0, at[0])), y.untransformed(along(1, at[1])));
        // NaN wherever a corner of the cell has no value: nothing is guessed there.
        let interpolate = |index: usize| {
            let [(i, s), (j, t)] = [(0, index % SIDE), (1, index / SIDE)]
                .map(|(axis, step)| locate(&knots[axis], along(axis, step as f64)));
            let row = |j: usize| (1.0 - s) * values[j * knots[0].len() + i] + s * values[j * knots[0].len() + i + 1];
            (1.0 - t) * row(j) + t * row(j + 1)
        };
        let field: Vec<f64> = (0..SIDE * SIDE).map(interpolate).collect();
        let (low, high) = Some(extent(field.iter().copied())).filter(|(low, high)| high - low > 1e-9 * high.abs())?;
        let step = round_step((high - low) / (TINTS - 1) as f64);
        let levels = (0..=TINTS).map(|k| round_significant(((low / step).floor() + k as f64) * step, 12) + 0.0);
        let levels: Vec<f64> = levels.take_while(|level| *level < high).collect();

        // A contour proper: without the stretches that only close its ring along the frame or round a blank.
        let contour = |level: f64| -> Vec<[f64; 2]> {
            let is_on_level = |at: &[f64; 2]| {
                let around = |axis: usize| {
                    [(at[axis] - 0.01).floor(), (at[axis] + 0.01).ceil()].map(|k| (k.max(0.0) as usize).min(SIDE - 1))
                };
                let corners = around(1).map(|j| around(0).map(|i| field[j * SIDE + i]));
                let (least, most) = extent(corners.as_flattened().iter().copied());
                least <= level && level <= most && corners.as_flattened().iter().all(|value| !value.is_nan())
            };
            let is_on_frame = |pair: &[[f64; 2]]| {
                (0..2).any(|axis| [0.0, (SIDE - 1) as f64].iter().any(|edge| pair.iter().all(|at| at[axis] == *edge)))
            };
            let rings = rings_above(&field, SIDE, level);
            let pieces = rings
                .iter()
                .flat_map(|ring| ring.windows(2))
                .filter(|pair| pair.iter().any(is_on_level) && !is_on_frame(pair));
            let mut points: Vec<[f64; 2]> = Vec::new();
            for pair in pieces {
                if points.last() != Some(&pair[0]) {
                    points.extend([[f64::NAN; 2], pair[0]]);
                }
                points.push(pair[1]);
            }
            points
        };
        let band = |(index, level): (usize, &f64)| {
            let rings = rings_above(&field, SIDE, *level);
            let outline = rings.iter().flat_map(|ring| ring.iter().map(place).chain([GAP]));
            let label = tr!("{} to {}", trimmed(*level, 6), trimmed(level + step, 6));
            Series::new(
                label,
                Mark::Area,
                &format!("band m{}", index * (TINTS - 1) / (levels.len() - 1).max(1)),
                outline,
            )
        };
        let mut series: Vec<Series> = levels.iter().enumerate().map(band).collect();
        let position = |index: usize| (self.knots[0][index % knots[0].len()], self.knots[1][index / knots[0].len()]);
        let hover = |(run, value): (&&Run, &f64)| format!("{}: {}", super::answer::point_text(run), trimmed(*value, 4));
        let hovers = self.runs.iter().zip(&values).map(hover).collect();
        series.extend(
            (values.len() <= 900)
                .then(|| Series { hovers, ..Series::new("", Mark::Dots, "faint", (0..values.len()).map(position)) }),
        );
        for (level, label) in relief.marked.iter().filter(|(level, _)| (low..=high).contains(level)) {
            series.push(Series::new(label, Mark::Line, "marked", contour(*level).iter().map(place)));
        }
        let label = |level: &f64| {
            let off_centre = |at: &&[f64; 2]| at.iter().map(|step| (step - 0.5 * SIDE as f64).abs()).sum::<f64>();
            let points = contour(*level);
            let middles: Vec<[f64; 2]> =
                points.windows(2).map(|pair| [0, 1].map(|axis| 0.5 * (pair[0][axis] + pair[1][axis]))).collect();
            let spot =
                middles.iter().filter(|at| !at[0].is_nan()).min_by(|a, b| off_centre(a).total_cmp(&off_centre(b)))?;
            Some((place(&[spot[0], spot[1] - 1.8]), trimmed(*level, 6)))
        };
        let notes = levels.iter().filter_map(label).collect();
        Some(Chart { notes, height: 380.0, ..Chart::new(x.clone(), y.clone(), series) })
    }
}

/// Whether the analysis is drawn as maps.
pub fn is_mapped(analysis: &Analysis) -> bool {
    analysis.map.is_some()
}

/// One map for each case.
pub fn add(page: &mut Page, Subject { study, name, analysis }: Subject, relief: &Relief) {
    let Some(axes) = &analysis.map else { return };
    let mut cases: IndexMap<String, Vec<&Run>> = IndexMap::new();
    for run in &analysis.runs {
        let mut rest = Run { at: run.at.clone(), ..Run::default() };
        rest.at.retain(|key, _| !axes.contains(key) && run.find.as_ref().is_none_or(|found| found.parameter != *key));
        cases.entry(super::answer::at_text(&rest)).or_default().push(run);
    }
    for (at, runs) in cases.into_iter().take(MOST_MAPS) {
        let mut caption = tr!("Contours of {} over `{}` and `{}`{at}.", relief.title, axes[0], axes[1]);
        if runs.iter().any(|run| (relief.of)(run).is_none()) {
            caption += tr!(" The map is blank next to a run that has only a bound, or no result.");
        }
        let titles = axes.each_ref().map(|axis| Axis::linear(titled(study, axis)));
        let chart = Lattice::new(runs, axes).and_then(|lattice| lattice.chart(titles, relief));
        if let Some((_, label)) = relief
            .marked
            .as_ref()
            .filter(|_| chart.as_ref().is_some_and(|chart| chart.series.iter().all(|series| series.class != "marked")))
        {
            caption += &tr!(" The contour of the {label} lies outside it.");
        }
        page.figure(&format!("{name} {} map{at}", relief.stem), caption, chart.and_then(|chart| chart.draw()));
    }
}
