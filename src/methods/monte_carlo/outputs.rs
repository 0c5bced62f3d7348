//! Statistics of sampled quantities.

use std::ops::Range;

use indexmap::IndexMap;

use super::Options;
use super::layout::Layout;
use crate::message::{Message, message};
use crate::methods::reliability::tally::Tally;
use crate::numeric::math::round_significant;
use crate::numeric::sketch::Sketch;
use crate::numeric::summary::{Moments, Summary};
use crate::results::{Histogram, Output, Run, Values, Warning};
use crate::scenario::spec::OnUndefined;

/// Of the quantiles in the results.
const PROBABILITIES: [f64; 11] = [0.0, 0.001, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 0.999, 1.0];
/// About so many, since their width is rounded.
const BARS: usize = 40;
const WIDTH_DIGITS: usize = 2;
const SHARE_DIGITS: usize = 5;

/// Adds the statistics of each described quantity. `explain` tells why an output is undefined at a sample.
pub(super) fn add_outputs(
    run: &mut Run,
    layout: &Layout,
    options: &Options,
    tally: &Tally,
    explain: &dyn Fn(usize, u64) -> Message,
) {
    let problem = layout.problem;
    for ((name, value), range) in options.outputs.iter().zip(&layout.described) {
        if let Some((output, sample)) = first_undefined(tally, range.clone()) {
            if problem.on_undefined == OnUndefined::Stop {
                let message = Some(explain(output, sample));
                run.outputs.insert(name.clone(), Output { message, ..Output::default() });
                continue;
            }
            let count = tally.counts[output].undefined;
            let message = message!("monte-carlo-undefined-left-out", name = name, count = count);
            run.warnings.push(Warning::new("undefined", message));
        }
        let elements = &tally.described[range.start - layout.margins..range.end - layout.margins];
        let statistics = describe(elements, value.length(), problem.context.detailed);
        run.outputs.insert(name.clone(), Output { calls: Some(tally.samples), ..statistics });
    }
}

/// The first of `outputs` that was ever undefined, and the first sample at which it was.
pub(super) fn first_undefined(tally: &Tally, mut outputs: Range<usize>) -> Option<(usize, u64)> {
    outputs.find_map(|output| Some((output, tally.counts[output].first_undefined?)))
}

/// A vector of `length` elements, or a single value.
fn describe(elements: &[Summary], length: Option<usize>, with_histogram: bool) -> Output {
    let each = |statistic: &dyn Fn(&Moments, &Sketch) -> f64| {
        Values::take(length, &mut elements.iter().map(|summary| statistic(&summary.moments(), &summary.sketch)))
    };
    let mut quantiles = IndexMap::new();
    for probability in PROBABILITIES {
        quantiles.insert(probability.to_string(), each(&|_, sketch| sketch.quantile(probability)));
    }
    let drawn = elements.first().filter(|_| length.is_none() && with_histogram);
    Output {
        mean: Some(each(&|moments, _| if moments.count > 0.0 { moments.mean } else { f64::NAN })),
        std: Some(each(&|moments, _| moments.std())),
        std_error: Some(each(&|moments, _| moments.std() / moments.count.sqrt())),
        quantiles,
        histogram: drawn.and_then(|summary| histogram(&summary.moments(), &summary.sketch)),
        ..Output::default()
    }
}

/// Over all but the outermost thousandths, which would squeeze the rest.
pub fn histogram(moments: &Moments, sketch: &Sketch) -> Option<Histogram> {
    let low = sketch.quantile(0.001);
    let high = sketch.quantile(0.999);
    let mut width = round_significant((high - low) / BARS as f64, WIDTH_DIGITS);
    let mut start = (low / width).floor() * width;
    let is_count = PROBABILITIES.iter().all(|probability| sketch.quantile(*probability).fract() == 0.0);
    if is_count {
        // Each bar holds equally many whole numbers.
        width = width.ceil().max(1.0);
        start = low - 0.5;
    }
    if !(width > 0.0 && width.is_finite() && start.is_finite()) {
        return None;
    }
    let bars = ((high - start) / width) as usize + 1;
    let edges: Vec<f64> = (0..=bars).map(|bar| start + width * bar as f64).collect();
    let mut shares = Vec::new();
    for bar in edges.windows(2) {
        let share = (sketch.count_below(bar[1]) - sketch.count_below(bar[0])) / moments.count;
        shares.push(round_significant(share, SHARE_DIGITS));
    }
    Some(Histogram { shares, edges })
}
