//! A sweep over two parameters, as a contour map for each case.

use indexmap::IndexMap;

use super::lattice::{Lattice, MARKED_CLASS, Relief};
use super::points::at_text;
use super::{Subject, titled};
use crate::report::language::{add_sentence, tr};
use crate::report::view::Page;
use crate::results::{Analysis, Run, Study};

const MOST_MAPS: usize = 4;

/// The runs of each map, under the words that end its caption.
fn cases<'a>(study: &Study, analysis: &'a Analysis, axes: &[String; 2]) -> IndexMap<String, Vec<&'a Run>> {
    let mut cases: IndexMap<String, Vec<&Run>> = IndexMap::new();
    for run in &analysis.runs {
        let sought = run.find.as_ref().map(|found| &found.parameter);
        let mut others = run.at.clone();
        others.retain(|key, _| !axes.contains(key) && sought != Some(key));
        cases.entry(at_text(study, &others)).or_default().push(run);
    }
    cases
}

/// Nothing for an analysis that asks for no map.
pub fn add(page: &mut Page, Subject { study, name, analysis }: Subject, relief: &Relief) {
    let Some(axes @ [x, y]) = &analysis.map else { return };
    for (at, runs) in cases(study, analysis, axes).into_iter().take(MOST_MAPS) {
        let has_blanks = runs.iter().any(|run| (relief.of)(run).is_none());
        let Some(lattice) = Lattice::new(runs, axes) else { continue };
        let Some(chart) = lattice.chart(study, titled(study, x), titled(study, y), relief) else { continue };
        let mut caption = tr!("caption-contours", relief = &relief.title, x = x, y = y, at = &at);
        if has_blanks {
            add_sentence(&mut caption, &tr!("caption-map-has-blanks"));
        }
        if let Some((_, label)) = &relief.marked
            && chart.series.iter().all(|series| series.class != MARKED_CLASS)
        {
            add_sentence(&mut caption, &tr!("caption-contour-outside", label = label));
        }
        page.figure(&format!("{name} {} map{at}", relief.stem), caption, chart.draw());
    }
}
