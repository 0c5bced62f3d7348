//! The groups of pipes that get a fit each: the classes of `group_by`, with the small ones pooled.

use super::Options;
use crate::methods::Context;
use crate::methods::breaks::compare::Side;
use crate::methods::breaks::design::Design;
use crate::methods::breaks::fit::BreakFit;
use crate::methods::breaks::forecast::Outlook;
use crate::numeric::parallel;
use crate::systems::network::Pipe;

/// A group with fewer breaks is pooled with others like it.
const FEWEST_BREAKS: usize = 20;
/// The pool's label in the results. A class of that name joins it.
const POOL: &str = "other";

pub struct Group<'n> {
    /// Empty without `group_by`.
    pub label: &'n str,
    pub pipes: Vec<&'n Pipe>,
    /// Whether it is a class of length, and has an upper bound.
    pub is_bounded_in_length: bool,
    pub design: Design,
    /// `None` if it has no break, or the work was cancelled.
    pub fit: Option<BreakFit>,
}

impl<'n> Group<'n> {
    fn unfitted(label: &'n str, is_bounded_in_length: bool) -> Self {
        Self { label, pipes: Vec::new(), is_bounded_in_length, design: Design::default(), fit: None }
    }

    pub fn has_few_breaks(&self) -> bool {
        self.design.ln_break.len() < FEWEST_BREAKS
    }

    /// As one side of a test; `None` without a fit.
    pub fn side(&self) -> Option<Side<'_>> {
        Some(Side { label: self.label, design: &self.design, fit: self.fit.as_ref()? })
    }

    /// Whether its forecast takes the fit of the whole network, which has `group_count` groups.
    fn borrows_fit(&self, group_count: usize) -> bool {
        self.fit.is_none() || self.has_few_breaks() && group_count > 1
    }
}

impl Options {
    /// The groups, fitted, as the record up to the day `until` makes them.
    pub(super) fn groups(&self, until: f64, context: Context) -> Vec<Group<'_>> {
        let mut groups = self.unfitted_groups(until);
        let fits = parallel::map(groups.len(), |index| self.fit(&groups[index].pipes, until, context));
        for (group, (design, fit)) in groups.iter_mut().zip(fits) {
            group.design = design;
            group.fit = fit;
        }
        groups
    }

    fn unfitted_groups(&self, until: f64) -> Vec<Group<'_>> {
        let mut classes = Vec::new();
        for class in &self.partition.classes {
            classes.push(Group::unfitted(&class.label, class.is_bounded_in_length));
        }
        let mut pool = Group::unfitted(if classes.is_empty() { "" } else { POOL }, false);
        for pipe in self.network.pipes.iter().filter(|pipe| pipe.laid < until) {
            match self.partition.class_of_row.get(pipe.row) {
                Some(position) => classes[*position].pipes.push(pipe),
                None => pool.pipes.push(pipe),
            }
        }
        let mut groups = Vec::new();
        for class in classes {
            let breaks: usize = class.pipes.iter().map(|pipe| pipe.breaks_before(until).len()).sum();
            if class.label == POOL || breaks < FEWEST_BREAKS {
                pool.pipes.extend(class.pipes);
            } else {
                groups.push(class);
            }
        }
        if !pool.pipes.is_empty() {
            groups.push(pool);
        }
        groups
    }

    fn fit(&self, pipes: &[&Pipe], until: f64, context: Context) -> (Design, Option<BreakFit>) {
        let design = Design::of(pipes, &self.columns, self.network.start, until);
        let fit = if (context.is_cancelled)() { None } else { BreakFit::of(self.law, &design) };
        (design, fit)
    }

    /// The fit of the whole network, if a group has too few breaks for a forecast of its own.
    pub(super) fn fallback_fit(&self, groups: &[Group], until: f64, context: Context) -> Option<BreakFit> {
        if !groups.iter().any(|group| group.borrows_fit(groups.len())) {
            return None;
        }
        let pipes: Vec<&Pipe> = groups.iter().flat_map(|group| group.pipes.iter().copied()).collect();
        let (_, fit) = self.fit(&pipes, until, context);
        fit
    }
}

/// A fit for every pipe; `None` if a group needs the `fallback`, and there is none.
pub fn outlooks<'g>(groups: &'g [Group], fallback: Option<&'g BreakFit>) -> Option<Vec<Outlook<'g>>> {
    let mut outlooks = Vec::new();
    for group in groups {
        let fit = if group.borrows_fit(groups.len()) { fallback } else { group.fit.as_ref() };
        outlooks.push(Outlook { label: group.label, pipes: &group.pipes, fit: fit? });
    }
    Some(outlooks)
}
