//! From the correlations that a scenario asks of its variables to those of their normals, by Nataf's model.

use std::collections::HashMap;

use super::Model;
use super::variable::Draft;
use crate::diagnostic::Fault;
use crate::laws::nataf::{self, Measure, Series};
use crate::message::listed;
use crate::numeric::linear::{Matrix, cholesky};
use crate::numeric::math::brief;
use crate::resolve::GroupPlan;
use crate::scenario::spec;
use crate::source::Place;

const MOST_CORRELATED: usize = 5_000;
/// Correlations of normals that differ by less than this differ by rounding.
const SAME_CORRELATION: f64 = 1e-10;

pub struct Pair {
    /// Positions among the group's members, the later one first.
    pub members: [usize; 2],
    /// Of their normals: one for each element, or one for all.
    pub correlations: Vec<f64>,
}

impl Pair {
    pub fn correlation(&self, element: usize) -> f64 {
        self.correlations[element.min(self.correlations.len() - 1)]
    }
}

/// By variable and by whether the measure is Pearson's: a series for each element, or one for all.
type KnownSeries<'n> = HashMap<(&'n str, bool), Vec<Series>>;

fn place_of(index: usize) -> Place<'static> {
    Place::ROOT.key("correlations").index(index)
}

impl Model<'_> {
    /// The normals' correlations, and the Cholesky factor of their matrix: one for each element, or one for all.
    pub(super) fn correlations(
        &self,
        plan: &GroupPlan,
        names: &[&str],
        drafts: &[Draft],
    ) -> Option<(Vec<Pair>, Vec<Matrix>)> {
        let Some(last) = plan.correlations.last() else { return Some((Vec::new(), vec![vec![vec![1.0]]])) };
        if drafts.iter().map(|draft| draft.length.unwrap_or(1)).sum::<usize>() > MOST_CORRELATED {
            let fault = Fault::new("variables correlated together are limited to 5,000");
            return self.refuse(place_of(*last), fault.hint("a field, with `positions`, has no such limit"));
        }
        let mut known: HashMap<[usize; 2], Pair> = HashMap::new();
        let mut series = KnownSeries::new();
        let mut is_sound = true;
        for index in &plan.correlations {
            let entry = &self.blueprint.spec.correlations[*index];
            let [a, b] = [0, 1].map(|side| names.binary_search(&entry.between[side].as_str()).unwrap_or(0));
            let members = [a.max(b), a.min(b)];
            let correlations = if a == b || known.contains_key(&members) {
                let message = format!("{} are correlated twice, or are one variable", listed(&entry.between, "and"));
                let fault = Fault::new(message).hint("list each pair of two variables once");
                self.refuse(place_of(*index).key("between"), fault)
            } else {
                let sides = members.map(|member| (names[member], &drafts[member]));
                self.normal_correlations(place_of(*index), entry, sides, &mut series)
            };
            is_sound &= correlations.is_some();
            known.insert(members, Pair { members, correlations: correlations.unwrap_or(vec![0.0]) });
        }
        let mut factors = Vec::new();
        for element in 0..known.values().map(|pair| pair.correlations.len()).max().unwrap_or(1) {
            let between = |i: usize, j: usize| known.get(&[i, j]).map_or(0.0, |pair| pair.correlation(element));
            match cholesky(names.len(), |i, j| if i == j { 1.0 } else { between(i, j) }) {
                Ok(factor) => factors.push(factor),
                Err(row) => return self.refuse(place_of(*last), inconsistent(&names[..=row])),
            }
        }
        let mut pairs: Vec<Pair> = known.into_values().collect();
        pairs.sort_by_key(|pair| pair.members);
        is_sound.then_some((pairs, factors))
    }

    /// One for each element, or one for all.
    fn normal_correlations<'n>(
        &self,
        place: Place,
        entry: &spec::Correlation,
        sides: [(&'n str, &Draft); 2],
        known: &mut KnownSeries<'n>,
    ) -> Option<Vec<f64>> {
        let (place, field, measure) = match (&entry.pearson, &entry.spearman) {
            (Some(field), None) => (place.key("pearson"), field, Measure::Pearson),
            (None, Some(field)) => (place.key("spearman"), field, Measure::Spearman),
            _ => {
                let fault = Fault::new("a correlation needs `pearson` or `spearman`");
                return self.refuse(place, fault.hint("give exactly one"));
            }
        };
        let wanted = self.reader().number(place, field, |r| r.abs() <= 1.0, "from -1 to 1")?;
        let found = nataf_correlations(&listed(&entry.between, "and"), sides, measure, wanted, known);
        found.map_or_else(|fault| self.refuse(place, fault), Some)
    }
}

fn inconsistent(names: &[&str]) -> Fault {
    Fault::new(format!("the correlations among {} cannot all hold at once", listed(names, "and")))
        .hint("their matrix is not positive definite (pairs not listed count as 0): weaken one, or add a pair")
}

fn series_of(name: &str, draft: &Draft, measure: Measure) -> Result<Vec<Series>, Fault> {
    let series = draft.marginals.iter().map(|marginal| Series::of(marginal.distribution()?, measure));
    series.collect::<Option<_>>().ok_or_else(|| {
        Fault::new(format!("`{name}` has no finite variance"))
            .hint("give a rank correlation, `spearman`, between continuous laws")
    })
}

/// `both` names the two variables, for messages.
fn nataf_correlations<'n>(
    both: &str,
    sides: [(&'n str, &Draft); 2],
    measure: Measure,
    wanted: f64,
    known: &mut KnownSeries<'n>,
) -> Result<Vec<f64>, Fault> {
    let [(_, first), (_, second)] = sides;
    if first.length != second.length || first.field != second.field {
        return Err(Fault::new(format!("{both} differ in length, in `positions` or in `correlation_length`"))
            .hint("vectors are correlated element by element; or use a conditional law"));
    }
    for (name, draft) in sides {
        if !draft.fit_error.is_empty() {
            return Err(Fault::new(format!(
                "`{name}` has `parameter_uncertainty`, so it cannot be correlated as well"
            ))
            .hint("remove one of the two; variables that take one fit already share its error"));
        }
        if draft.marginals.iter().any(|marginal| marginal.distribution().is_none()) {
            return Err(Fault::new(format!("`{name}` has a conditional law, so it cannot be correlated as well"))
                .hint("put the dependence in its parameters"));
        }
    }
    if measure == Measure::Spearman && !sides.iter().any(|(_, draft)| draft.marginal(0).law().is_discrete()) {
        return Ok(vec![nataf::from_spearman(wanted)]);
    }
    let key = |name| (name, measure == Measure::Pearson);
    for (name, draft) in sides {
        if let std::collections::hash_map::Entry::Vacant(place) = known.entry(key(name)) {
            place.insert(series_of(name, draft, measure)?);
        }
    }
    let [left, right] = sides.map(|(name, _)| &known[&key(name)]);
    let elements = left.len().max(right.len());
    let mut correlations = Vec::new();
    for (element, (left, right)) in left.iter().cycle().zip(right.iter().cycle()).take(elements).enumerate() {
        correlations.push(left.normal_correlation(right, wanted).map_err(|[least, greatest]| {
            let which = if elements > 1 { format!(" (element {})", element + 1) } else { String::new() };
            Fault::new(format!("the laws of {both} cannot have a correlation of {}{which}", brief(wanted))).hint(
                format!("with these laws it must lie between {least:.3} and {greatest:.3}; `spearman` reaches further"),
            )
        })?);
    }
    if correlations.iter().all(|correlation| (correlation - correlations[0]).abs() < SAME_CORRELATION) {
        correlations.truncate(1);
    } else if first.field.is_some() {
        // Mixing two fields in proportions that vary along the line would bend their own correlation.
        return Err(Fault::new(format!("the fields {both} have laws whose shape varies by element"))
            .hint("give a rank correlation, `spearman`, between continuous laws"));
    }
    Ok(correlations)
}
