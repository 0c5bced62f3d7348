//! From linearised modes to a limit state: a single margin, the elements of a vector, or a system.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::multinormal;
use super::multinormal::Logic;
use crate::formula::Term;
use crate::message::listed;
use crate::model::{Event, LimitState};
use crate::results::{Assessment, SystemModes, Warning, finite};

/// One scalar margin, replaced by a plane `P`.
pub struct Linearised<P> {
    pub record: Assessment,
    /// Infinite for a margin that never varies; NaN if the method failed.
    pub beta: f64,
    pub plane: Option<P>,
    /// For a failed search: the signed distance of the nearest crossing seen, infinite if none was.
    pub out_of_reach: Option<f64>,
    /// Their messages go on from the margin's name.
    pub warnings: Vec<Warning>,
}

impl<P> Linearised<P> {
    pub fn new(record: Assessment, beta: f64, plane: P) -> Self {
        Self { plane: Some(plane), ..Self::without_plane(record, beta) }
    }

    fn without_plane(record: Assessment, beta: f64) -> Self {
        Self { record, beta, plane: None, out_of_reach: None, warnings: Vec::new() }
    }

    pub fn failed(message: impl Into<String>, calls: u64) -> Self {
        Self::without_plane(Assessment::failed(message, calls), f64::NAN)
    }

    pub fn certain(fails: bool) -> Self {
        Self::without_plane(Assessment::certain(fails, 1), if fails { f64::NEG_INFINITY } else { f64::INFINITY })
    }
}

/// The modes of a run, each linearised once however many limit states share it.
pub struct Modes<P, F> {
    linearise: F,
    known: FxHashMap<Term, Linearised<P>>,
}

/// A crossing this far out has a probability under 1e-23.
const NEGLIGIBLE_BEYOND: f64 = 10.0;

fn logic_of(event: &Event, modes: &IndexMap<Term, &str>) -> Logic {
    let all = |parts: &[std::rc::Rc<Event>]| parts.iter().map(|part| logic_of(part, modes)).collect();
    match event {
        Event::Mode(_, g) => Logic::Mode(modes.get_index_of(g).unwrap_or(0)),
        Event::Any(parts) => Logic::Any(all(parts)),
        Event::All(parts) => Logic::All(all(parts)),
    }
}

impl<P, F: FnMut(Term) -> Linearised<P>> Modes<P, F> {
    pub fn new(linearise: F) -> Self {
        Self { linearise, known: FxHashMap::default() }
    }

    pub fn get(&mut self, g: Term) -> &mut Linearised<P> {
        self.known.entry(g).or_insert_with(|| (self.linearise)(g))
    }

    pub fn assess(
        &mut self,
        name: &str,
        state: &LimitState,
        warnings: &mut Vec<Warning>,
        correlation: impl Fn(&P, &P) -> f64,
    ) -> Assessment {
        let mut names = IndexMap::new();
        state.event.modes(&mut names);
        names.keys().for_each(|g| _ = self.get(*g));
        let modes: Vec<&Linearised<P>> = names.keys().map(|g| &self.known[g]).collect();
        let mut nearest_first: Vec<usize> = (0..modes.len()).collect();
        nearest_first.sort_by(|a, b| modes[*a].beta.abs().total_cmp(&modes[*b].beta.abs()));
        // One warning of each kind is enough for a vector.
        let first_warning = warnings.len();
        for (index, found) in nearest_first.iter().flat_map(|i| modes[*i].warnings.iter().map(move |w| (*i, w))) {
            let warning = Warning::new(&found.code, format!("`{}` {}", names[index], found.message));
            if !warnings.contains(&warning) && warnings[first_warning..].iter().all(|known| known.code != found.code) {
                warnings.push(warning);
            }
        }
        if state.is_single() {
            return modes[0].record.clone();
        }
        let logic = logic_of(&state.event, &names);
        let names: Vec<&str> = names.values().copied().collect();
        let mut whole = combine(name, &logic, &modes, &names, warnings, correlation);
        whole.calls = modes.iter().map(|mode| mode.record.calls).sum();
        let elements = state.elements.iter().map(|g| self.known[g].record.clone());
        Assessment { elements: (!state.elements.is_empty()).then(|| elements.collect()), ..whole }
    }
}

fn combine<P>(
    name: &str,
    logic: &Logic,
    modes: &[&Linearised<P>],
    names: &[&str],
    warnings: &mut Vec<Warning>,
    correlation: impl Fn(&P, &P) -> f64,
) -> Assessment {
    let nearest = modes.iter().map(|mode| mode.beta).fold(f64::NAN, f64::min);
    let negligible = |mode: &Linearised<P>| {
        mode.out_of_reach
            .filter(|crossing| crossing.abs() > NEGLIGIBLE_BEYOND.max(nearest + 3.0) && nearest.is_finite())
    };
    let betas: Vec<f64> =
        modes.iter().map(|mode| negligible(mode).map_or(mode.beta, |side| side * f64::INFINITY)).collect();
    if let Some(index) = betas.iter().position(|beta| beta.is_nan()) {
        return Assessment::failed(
            format!("for `{}`, {}", names[index], modes[index].record.message.as_deref().unwrap_or("")),
            0,
        );
    }
    let skipped: Vec<&str> = (0..modes.len()).filter(|i| negligible(modes[*i]).is_some()).map(|i| names[i]).collect();
    if !skipped.is_empty() {
        let message = format!(
            "In `{name}`, no design point was found within reach for {}, taken to stay as they are at the centre. Sampling can confirm it.",
            listed(&skipped, "and")
        );
        warnings.push(Warning::new("mode_without_design_point", message));
    }
    let between = |a: usize, b: usize| match (&modes[a].plane, &modes[b].plane) {
        (Some(a), Some(b)) => correlation(a, b).clamp(-1.0, 1.0),
        _ => 0.0,
    };
    let found = match multinormal::probability(logic, &betas, between) {
        Ok(found) => found,
        Err(reason) => return Assessment::failed(format!("{reason}. Use `auto`."), 0),
    };
    if found.beta.is_infinite() && skipped.is_empty() {
        return Assessment::certain(found.beta < 0.0, 0);
    } else if found.beta.is_infinite() {
        return Assessment::failed(
            format!("it hangs on {}, with no design point. Use `auto`.", listed(&skipped, "and")),
            0,
        );
    }
    let system = SystemModes {
        modes: found.modes.iter().map(|mode| (names[*mode].to_string(), finite(betas[*mode]))).collect(),
        correlations: (found.modes.len() <= 20).then_some(found.correlations),
        ditlevsen: found.ditlevsen,
    };
    // Where one mode gives nearly all the probability, its design point and factors are the system's.
    let governing = found.modes.iter().find(|mode| (betas[**mode] - found.beta).abs() < 1e-3);
    let mut base = governing.map_or_else(Assessment::default, |mode| modes[*mode].record.clone());
    // Of a union, the nearest mode's design point is the system's in any case.
    if let Some(first) = found.modes.first().filter(|_| governing.is_none() && found.ditlevsen.is_some()) {
        let Assessment { design_point, design_points, importance, .. } = modes[*first].record.clone();
        base = Assessment { design_point, design_points, importance, ..base };
    }
    let Assessment { pf, beta, .. } = Assessment::of_beta(found.beta, 0);
    let mut whole = Assessment { pf, beta, system: Some(system), doubt: None, ..base };
    // Whatever a mode may lack, the system may lack too.
    let lacking = |mode: &&Linearised<P>| Some(mode.record.doubt?[1] - mode.record.pf?);
    let lacking: f64 = modes.iter().filter_map(lacking).sum();
    if let Some(pf) = pf.filter(|pf| lacking > 0.01 * pf) {
        whole.doubt_up_to(pf + lacking);
    }
    whole
}
