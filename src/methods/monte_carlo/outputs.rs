//! Statistics of sampled quantities.

use crate::methods::reliability::tally::Tally;
use crate::numeric::math::round_significant;
use crate::numeric::sketch::Sketch;
use crate::numeric::summary::Moments;
use crate::results::{Histogram, Output, Values};

const PROBABILITIES: [f64; 11] = [0.0, 0.001, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 0.999, 1.0];
const BARS: usize = 40;

/// The quantity whose `length` elements, or single value, start at `first` among the described outputs.
pub fn describe(tally: &Tally, first: usize, length: Option<usize>, with_histogram: bool) -> Output {
    let elements = &tally.described[first..first + length.unwrap_or(1)];
    let each = |statistic: &dyn Fn(&Moments, &Sketch) -> f64| {
        Values::take(length, &mut elements.iter().map(|summary| statistic(&summary.moments(), &summary.sketch)))
    };
    Output {
        mean: Some(each(&|moments, _| if moments.count > 0.0 { moments.mean } else { f64::NAN })),
        std: Some(each(&|moments, _| moments.std())),
        std_error: Some(each(&|moments, _| moments.std() / moments.count.sqrt())),
        quantiles: PROBABILITIES.iter().map(|p| (p.to_string(), each(&|_, sketch| sketch.quantile(*p)))).collect(),
        histogram: elements
            .first()
            .filter(|_| length.is_none() && with_histogram)
            .and_then(|summary| histogram(&summary.moments(), &summary.sketch)),
        calls: Some(tally.samples),
        ..Output::default()
    }
}

/// Over all but the outermost thousandths, which would squeeze the rest.
pub fn histogram(moments: &Moments, sketch: &Sketch) -> Option<Histogram> {
    let low = sketch.quantile(0.001);
    let high = sketch.quantile(0.999);
    let mut width = round_significant((high - low) / BARS as f64, 2);
    let mut start = (low / width).floor() * width;
    if PROBABILITIES.iter().all(|p| sketch.quantile(*p).fract() == 0.0) {
        // A count gets bars of equally many whole numbers.
        (width, start) = (width.ceil().max(1.0), low - 0.5);
    }
    if !(width > 0.0 && width.is_finite() && start.is_finite()) {
        return None;
    }
    let bars = ((high - start) / width) as usize + 1;
    let edges: Vec<f64> = (0..=bars).map(|bar| start + width * bar as f64).collect();
    let shares = edges.windows(2).map(|bar| (sketch.count_below(bar[1]) - sketch.count_below(bar[0])) / moments.count);
    Some(Histogram { shares: shares.map(|share| round_significant(share, 5)).collect(), edges })
}
