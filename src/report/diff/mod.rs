//! What moved between two sets of results, and whether by more than sampling error, as a Markdown table.

mod details;
mod figures;
mod judgement;
mod units;

use self::figures::{Figure, Figures, Place, figures};
pub use self::judgement::Finding;
use self::judgement::{Judgement, judge, reach};
use super::changes::Change;
use super::escape::{markdown, markdown_code, markdown_code_cell};
use super::language::tr;
use super::number::{self, NONE};
use crate::message::{Joint, message};
use crate::numeric::sorting::sort_by_key;
use crate::results::{Study, finite};

const MOST_ROWS: usize = 100;
const MOST_DETAILS: usize = 10;
const MOST_INPUT_FILES: usize = 10;

/// A figure that is not the same on both sides.
struct Move<'f> {
    place: &'f Place,
    old: Option<&'f Figure>,
    new: Option<&'f Figure>,
    judgement: Judgement,
}

impl Move<'_> {
    fn sides(&self) -> impl Iterator<Item = &Figure> {
        [self.old, self.new].into_iter().flatten()
    }

    fn is_real(&self) -> bool {
        self.judgement.finding() == Finding::Real
    }

    fn is_probability(&self) -> bool {
        self.sides().any(|figure| figure.is_probability)
    }

    fn deserves_a_row(&self) -> bool {
        if !self.sides().any(|figure| figure.is_minor) {
            return true;
        }
        // A minor figure comes and goes with its headline, which has its own row.
        self.is_real() && self.old.is_some() && self.new.is_some()
    }

    fn relative_change(&self) -> Option<String> {
        let old = self.old?.value?;
        let new = self.new?.value?;
        let ratio = finite((new - old) / old.abs())?;
        let sign = if ratio > 0.0 { "+" } else { "" };
        Some(number::with_percent_sign(format!("{sign}{}", number::significant(100.0 * ratio, 2))))
    }

    fn row(&self) -> String {
        let shown = |figure: Option<&Figure>| figure.map_or(NONE.into(), |figure| markdown(&figure.text));
        let reading = self.judgement.reading();
        table_line(&[
            markdown_code_cell(&self.place.analysis),
            markdown_code_cell(&self.place.point),
            markdown_code_cell(&self.place.name),
            shown(self.old),
            shown(self.new),
            self.relative_change().unwrap_or(NONE.into()),
            if self.is_real() { format!("**{reading}**") } else { reading },
        ])
    }
}

fn table_line(cells: &[String]) -> String {
    format!("| {} |\n", cells.join(" | "))
}

/// Real changes come first, and probabilities first among each kind.
fn moves<'f>(before: &'f Figures, after: &'f Figures) -> Vec<Move<'f>> {
    let reach = reach(before, after);
    let removed = before.keys().filter(|place| !after.contains_key(*place));
    let mut moves = Vec::new();
    for place in after.keys().chain(removed) {
        let old = before.get(place);
        let new = after.get(place);
        if let Some(judgement) = judge(old, new, reach) {
            moves.push(Move { place, old, new, judgement });
        }
    }
    moves.retain(Move::deserves_a_row);
    sort_by_key(&mut moves, |moved| (!moved.is_real(), !moved.is_probability()));
    moves
}

/// What changed among the inputs, in a paragraph; empty if nothing did.
fn causes(old: &Study, new: &Study) -> String {
    let files = new.inputs.iter().filter(|input| !old.inputs.contains(input));
    let mut causes: Vec<String> = files.take(MOST_INPUT_FILES).map(|input| markdown_code(&input.path)).collect();
    if old.seed != new.seed {
        causes.push(tr!("diff-cause-seed", old = old.seed, new = new.seed));
    }
    if old.options != new.options {
        causes.push(tr!("diff-cause-options"));
    }
    if old.engine != new.engine {
        causes.push(markdown(&tr!("diff-cause-engine", old = &old.engine, new = &new.engine)));
    }
    if causes.is_empty() {
        return String::new();
    }
    let causes = causes.join(&tr!("diff-cause-separator"));
    format!("\n{}\n", tr!("diff-causes", causes = causes))
}

fn as_list(changes: &[Change]) -> String {
    changes.iter().take(MOST_DETAILS).map(|change| format!("- {}\n", markdown_code(&change.text()))).collect()
}

/// For two studies whose figures are all the same.
fn compare_details(old: &Study, new: &Study) -> (String, Finding) {
    let changes = details::all_changes(old, new);
    if changes.is_empty() {
        (tr!("diff-nothing-changed") + "\n", Finding::Same)
    } else if old.seed != new.seed && details::changes_beyond_sampling(old, new).is_empty() {
        (tr!("diff-only-sampled-details") + "\n", Finding::SamplingError)
    } else {
        (tr!("diff-only-details") + "\n\n" + &as_list(&changes), Finding::Real)
    }
}

/// How many results changed, and how many only moved, in a sentence.
fn summary(before: &Figures, after: &Figures, moves: &[Move]) -> String {
    let headlines = |figures: &Figures| figures.values().filter(|figure| !figure.is_minor).count();
    let total = headlines(before).max(headlines(after)).max(moves.len());
    let real = moves.iter().filter(|moved| moved.is_real()).count();
    let mut counts = Vec::new();
    if real > 0 {
        counts.push(message!("diff-count-changed", count = real));
    }
    if real < moves.len() {
        counts.push(message!("diff-count-moved", count = moves.len() - real));
    }
    tr!("diff-summary", total = total, counts = Joint::And.join(counts))
}

fn table(moves: &[Move]) -> String {
    let mut text = table_line(&[
        tr!("title-analysis"),
        tr!("title-at"),
        tr!("title-result"),
        tr!("title-old"),
        tr!("title-new"),
        tr!("title-change"),
        tr!("title-reading"),
    ]);
    text += "|---|---|---|--:|--:|--:|---|\n";
    for moved in moves.iter().take(MOST_ROWS) {
        text += &moved.row();
    }
    if moves.len() > MOST_ROWS {
        text += &format!("\n{}\n", tr!("diff-more-rows", count = moves.len() - MOST_ROWS));
    }
    text
}

/// The text, and the gravest finding in it.
pub fn between(old: &Study, new: &Study) -> (String, Finding) {
    let mut before = figures(old);
    let mut after = figures(new);
    let mut changed_units = Vec::new();
    if units::are_checked(old, new) {
        units::align(&mut before, &mut after);
        changed_units = units::changes(old, new);
    }
    let (text, finding) = compare(old, new, &before, &after);
    if changed_units.is_empty() {
        return (text, finding);
    }
    // The details and the points of sweeps are not converted, so a new unit never passes for no change.
    changed_units.truncate(MOST_ROWS);
    (format!("{text}\n**{}**\n\n{}", tr!("diff-units-changed"), changed_units.concat()), Finding::Real)
}

fn compare(old: &Study, new: &Study, before: &Figures, after: &Figures) -> (String, Finding) {
    let moves = moves(before, after);
    let heading = format!("### {}\n\n", markdown(&new.title));
    let causes = causes(old, new);
    if moves.is_empty() {
        let (details, finding) = compare_details(old, new);
        return (format!("{heading}{details}{causes}"), finding);
    }
    let text = format!("{heading}{}\n{causes}\n{}", summary(before, after, &moves), table(&moves));
    if moves.iter().any(Move::is_real) {
        return (text, Finding::Real);
    }
    let changes = details::changes_beyond_sampling(old, new);
    if changes.is_empty() {
        return (text, Finding::SamplingError);
    }
    let warning = tr!("diff-unexplained-details");
    (format!("{text}\n**{warning}**\n\n{}", as_list(&changes)), Finding::Real)
}
