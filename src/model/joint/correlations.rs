//! From the correlations that a scenario asks of its variables to those of their scores, by Nataf's model.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::group::{Group, Pair};
use crate::diagnostic::{Checked, Fault, fault};
use crate::laws::nataf::{self, Measure, Series};
use crate::message::{Joint, Message, listed, message};
use crate::model::Model;
use crate::model::draft::Draft;
use crate::numeric::linear::{Matrix, cholesky};
use crate::numeric::sorting;
use crate::scenario::spec;
use crate::source::Place;

/// In one group, with vectors counted by element.
const MOST_CORRELATED: usize = 5_000;
/// Correlations of scores that differ by less than this differ by rounding.
const SAME_CORRELATION: f64 = 1e-10;

/// By variable and by whether the measure is Pearson's: a series for each element, or one for all.
type KnownSeries<'n> = HashMap<(&'n str, bool), Vec<Series>>;

/// By their members.
type Pairs = HashMap<[usize; 2], Pair>;

/// One of the two variables of a correlation.
#[derive(Clone, Copy)]
struct Side<'n, 'd> {
    name: &'n str,
    draft: &'d Draft<'d>,
}

/// A correlation as the scenario asks for it.
struct Request<'n, 'd> {
    sides: [Side<'n, 'd>; 2],
    /// Their names, in the order written.
    both: Message,
    measure: Measure,
    wanted: f64,
}

fn place_of(index: usize) -> Place<'static> {
    Place::ROOT.key("correlations").index(index)
}

impl<'b> Model<'b> {
    /// The block of the variables `names`, given their `drafts` and their `correlations`, by position in the scenario.
    pub(in crate::model) fn group(
        &self,
        names: &[&'b str],
        drafts: &[Draft],
        correlations: &[usize],
    ) -> Checked<Group<'b>> {
        let members = names.to_vec();
        let field = drafts[0].field.clone();
        let Some(last) = correlations.last() else {
            let identity: Matrix = vec![vec![1.0]];
            return Ok(Group { members, field, pairs: Vec::new(), factors: vec![identity] });
        };
        let place = place_of(*last);
        if drafts.iter().map(Draft::elements).sum::<usize>() > MOST_CORRELATED {
            return self.refuse(place, fault!("correlation-too-many"));
        }

        let mut pairs = Pairs::new();
        let read = self.read_pairs(names, drafts, correlations, &mut pairs);
        let factors = self.reader().at(place, cholesky_factors(names, &pairs))?;
        read?;

        let mut pairs: Vec<Pair> = pairs.into_values().collect();
        sorting::sort_by_key(&mut pairs, |pair| pair.members);
        Ok(Group { members, field, pairs, factors })
    }

    /// A pair at fault is added as independent, so that the others can still be checked together.
    fn read_pairs(&self, names: &[&str], drafts: &[Draft], correlations: &[usize], pairs: &mut Pairs) -> Checked<()> {
        let mut series = KnownSeries::new();
        let mut outcome = Ok(());
        for index in correlations {
            let entry = &self.blueprint.spec.correlations[*index];
            let place = place_of(*index);
            let one = names.binary_search(&entry.between[0].as_str()).unwrap_or(0);
            let other = names.binary_search(&entry.between[1].as_str()).unwrap_or(0);
            let members = [one.max(other), one.min(other)];
            let found = if one == other || pairs.contains_key(&members) {
                let fault = fault!("correlation-repeated", both = listed(&entry.between, Joint::And));
                self.refuse(place.key("between"), fault)
            } else {
                let sides = members.map(|member| Side { name: names[member], draft: &drafts[member] });
                self.read_pair(place, entry, sides, &mut series)
            };
            if let Err(reported) = found {
                outcome = Err(reported);
            }
            pairs.insert(members, Pair { members, correlations: found.unwrap_or(vec![0.0]) });
        }
        outcome
    }

    /// The correlation of the two variables' scores: one for each element, or one for all.
    fn read_pair<'n>(
        &self,
        place: Place,
        entry: &spec::Correlation,
        sides: [Side<'n, '_>; 2],
        known: &mut KnownSeries<'n>,
    ) -> Checked<Vec<f64>> {
        let (field, measure) = match (&entry.pearson, &entry.spearman) {
            (Some(field), None) => (field, Measure::Pearson),
            (None, Some(field)) => (field, Measure::Spearman),
            _ => return self.refuse(place, fault!("correlation-needs-measure")),
        };
        let place = place.key(if measure == Measure::Pearson { "pearson" } else { "spearman" });
        let wanted = self.reader().between(place, field, -1.0..=1.0)?;
        let request = Request { sides, both: listed(&entry.between, Joint::And), measure, wanted };
        self.reader().at(place, request.of_scores(known))
    }
}

/// One for each element, or one for all.
fn cholesky_factors(names: &[&str], pairs: &Pairs) -> Result<Vec<Matrix>, Fault> {
    let elements = pairs.values().map(|pair| pair.correlations.len()).max().unwrap_or(1);
    let mut factors = Vec::new();
    for element in 0..elements {
        let between = |i: usize, j: usize| pairs.get(&[i, j]).map_or(0.0, |pair| pair.correlation(element));
        match cholesky(names.len(), |i, j| if i == j { 1.0 } else { between(i, j) }) {
            Ok(factor) => factors.push(factor),
            Err(row) => return Err(fault!("correlation-inconsistent", names = listed(&names[..=row], Joint::And))),
        }
    }
    Ok(factors)
}

impl Side<'_, '_> {
    /// One for each element, or one for all.
    fn series(self, measure: Measure) -> Result<Vec<Series>, Fault> {
        let series = self.draft.marginals.iter().map(|marginal| Series::of(marginal.distribution()?, measure));
        series.collect::<Option<_>>().ok_or_else(|| fault!("correlation-no-variance", name = self.name))
    }
}

impl<'n> Request<'n, '_> {
    /// The correlation of the scores that gives the one wanted: one for each element, or one for all.
    fn of_scores(&self, known: &mut KnownSeries<'n>) -> Result<Vec<f64>, Fault> {
        self.check_sides()?;
        let has_discrete_law = self.sides.iter().any(|side| side.draft.marginal(0).law().is_discrete());
        if self.measure == Measure::Spearman && !has_discrete_law {
            return Ok(vec![nataf::from_spearman(self.wanted)]);
        }

        let is_pearson = self.measure == Measure::Pearson;
        for side in self.sides {
            if let Entry::Vacant(slot) = known.entry((side.name, is_pearson)) {
                slot.insert(side.series(self.measure)?);
            }
        }
        let [left, right] = self.sides.map(|side| &known[&(side.name, is_pearson)]);
        let mut correlations = self.by_element(left, right)?;

        if correlations.iter().all(|correlation| (correlation - correlations[0]).abs() < SAME_CORRELATION) {
            correlations.truncate(1);
        } else if self.sides[0].draft.field.is_some() {
            // Mixing two fields in proportions that vary along the line would bend their own correlation.
            return Err(fault!("correlation-fields-vary", both = &self.both));
        }
        Ok(correlations)
    }

    /// Whether the two variables can be correlated at all.
    fn check_sides(&self) -> Result<(), Fault> {
        let [first, second] = self.sides;
        if first.draft.length != second.draft.length || first.draft.field != second.draft.field {
            return Err(fault!("correlation-shapes-differ", both = &self.both));
        }
        for Side { name, draft } in self.sides {
            if !draft.fit_inputs().is_empty() {
                return Err(fault!("correlation-with-fit-error", name = name));
            }
            if draft.marginals.iter().any(|marginal| marginal.distribution().is_none()) {
                return Err(fault!("correlation-with-conditional-law", name = name));
            }
        }
        Ok(())
    }

    /// A single series serves for every element.
    fn by_element(&self, left: &[Series], right: &[Series]) -> Result<Vec<f64>, Fault> {
        let elements = left.len().max(right.len());
        let mut correlations = Vec::new();
        for (element, (left, right)) in left.iter().cycle().zip(right.iter().cycle()).take(elements).enumerate() {
            match left.normal_correlation(right, self.wanted) {
                Ok(correlation) => correlations.push(correlation),
                Err(reach) => return Err(self.out_of_reach(reach, (elements > 1).then_some(element))),
            }
        }
        Ok(correlations)
    }

    fn out_of_reach(&self, [least, greatest]: [f64; 2], element: Option<usize>) -> Fault {
        let fault = fault!(
            "correlation-out-of-reach",
            both = &self.both,
            wanted = self.wanted,
            least = Message::numbers(format!("{least:.3}")),
            greatest = Message::numbers(format!("{greatest:.3}")),
        );
        match element {
            Some(element) => {
                fault.within(|cause| message!("variable-at-element", cause = cause, element = element + 1))
            }
            None => fault,
        }
    }
}
