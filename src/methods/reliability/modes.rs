//! From linearised modes to a limit state: a single margin, the elements of a vector, or a system.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::caveat::Caveat;
use super::multinormal::{self, Logic, SystemProbability};
use crate::formula::Term;
use crate::message::{Joint, Message, listed, message};
use crate::model::{Event, LimitState};
use crate::numeric::sorting;
use crate::results::{Assessment, SystemModes, Warning, finite};

/// A crossing this far out has a probability under 1e-23.
const NEGLIGIBLE_BEYOND: f64 = 10.0;
/// To be left out, it must also lie this much beyond the nearest mode.
const BEYOND_NEAREST: f64 = 3.0;
/// A mode whose beta is this near the system's gives nearly all the probability.
const GOVERNING_WITHIN: f64 = 1e-3;
/// The results give the correlations between up to so many modes.
const MOST_CORRELATIONS_SHOWN: usize = 20;
/// A doubt under this share of the probability is not worth telling.
const TELLING_DOUBT: f64 = 0.01;

/// One scalar margin, replaced by a plane `P`.
pub struct Linearised<P> {
    pub record: Assessment,
    /// Infinite for a margin that never varies; NaN if the method failed.
    pub beta: f64,
    pub plane: Option<P>,
    /// For a failed search: the signed distance of the nearest crossing seen, infinite if none was.
    pub out_of_reach: Option<f64>,
    pub caveats: Vec<Caveat>,
}

impl<P> Linearised<P> {
    pub fn new(record: Assessment, beta: f64, plane: P) -> Self {
        Self { plane: Some(plane), ..Self::without_plane(record, beta) }
    }

    fn without_plane(record: Assessment, beta: f64) -> Self {
        Self { record, beta, plane: None, out_of_reach: None, caveats: Vec::new() }
    }

    pub fn failed(message: Message, calls: u64) -> Self {
        Self::without_plane(Assessment::failed(message, calls), f64::NAN)
    }

    /// A margin that fails always or never.
    pub fn certain(fails: bool) -> Self {
        Self::without_plane(Assessment::certain(fails, 1), if fails { f64::NEG_INFINITY } else { f64::INFINITY })
    }
}

/// The modes of a run, each linearised once however many limit states share it.
pub struct Modes<P, F> {
    linearise: F,
    known: FxHashMap<Term, Linearised<P>>,
}

impl<P, F: FnMut(Term) -> Linearised<P>> Modes<P, F> {
    pub fn new(linearise: F) -> Self {
        Self { linearise, known: FxHashMap::default() }
    }

    /// Linearises `g`, unless that has been done.
    pub fn get(&mut self, g: Term) -> &mut Linearised<P> {
        self.known.entry(g).or_insert_with(|| (self.linearise)(g))
    }

    /// The result for the limit state `name`. `correlation` is that between the margins of two planes.
    pub fn assess(
        &mut self,
        name: &str,
        state: &LimitState,
        warnings: &mut Vec<Warning>,
        correlation: impl Fn(&P, &P) -> f64,
    ) -> Assessment {
        let mut names = IndexMap::new();
        state.event.modes(&mut names);
        for g in names.keys() {
            self.get(*g);
        }
        let found: Vec<&Linearised<P>> = names.keys().map(|g| &self.known[g]).collect();
        let modes: Vec<Mode> = names.values().zip(&found).map(|(name, found)| Mode::of(name, found)).collect();
        tell_caveats(&modes, warnings);
        if state.is_single() {
            return modes[0].record.clone();
        }

        let between = |a: usize, b: usize| match (&found[a].plane, &found[b].plane) {
            (Some(a), Some(b)) => correlation(a, b).clamp(-1.0, 1.0),
            _ => 0.0,
        };
        let mut whole = combine(name, &logic_of(&state.event, &names), &modes, &between, warnings);
        whole.calls = modes.iter().map(|mode| mode.record.calls).sum();
        let elements: Vec<Assessment> = state.elements.iter().map(|g| self.known[g].record.clone()).collect();
        Assessment { elements: (!elements.is_empty()).then_some(elements), ..whole }
    }
}

/// A linearised margin under its name in one limit state, whatever its kind of plane.
struct Mode<'m> {
    name: &'m str,
    record: &'m Assessment,
    beta: f64,
    out_of_reach: Option<f64>,
    caveats: &'m [Caveat],
}

impl<'m> Mode<'m> {
    fn of<P>(name: &'m str, found: &'m Linearised<P>) -> Self {
        Self {
            name,
            record: &found.record,
            beta: found.beta,
            out_of_reach: found.out_of_reach,
            caveats: &found.caveats,
        }
    }

    /// The crossing of a failed search, if it is too far out to matter beside a mode at `nearest`.
    fn negligible_crossing(&self, nearest: f64) -> Option<f64> {
        let reach = NEGLIGIBLE_BEYOND.max(nearest + BEYOND_NEAREST);
        self.out_of_reach.filter(|crossing| crossing.abs() > reach && nearest.is_finite())
    }

    /// By how much its probability may be too low.
    fn lacking(&self) -> Option<f64> {
        let [_, highest] = self.record.doubt?;
        Some(highest - self.record.pf?)
    }
}

/// One warning of each kind is enough for a vector: that of the nearest mode.
fn tell_caveats(modes: &[Mode], warnings: &mut Vec<Warning>) {
    let nearest_first = sorting::order(modes.len(), &|a, b| modes[a].beta.abs().total_cmp(&modes[b].beta.abs()));
    let mut told = Vec::new();
    for index in nearest_first {
        for caveat in modes[index].caveats {
            if told.contains(&caveat.code()) {
                continue;
            }
            // Another limit state may share the mode, and have told of it.
            let warning = caveat.about(modes[index].name);
            if !warnings.contains(&warning) {
                warnings.push(warning);
                told.push(caveat.code());
            }
        }
    }
}

fn logic_of(event: &Event, modes: &IndexMap<Term, &str>) -> Logic {
    let of_each = |parts: &[Rc<Event>]| parts.iter().map(|part| logic_of(part, modes)).collect();
    match event {
        Event::Mode(_, g) => Logic::Mode(modes.get_index_of(g).unwrap_or(0)),
        Event::Any(parts) => Logic::Any(of_each(parts)),
        Event::All(parts) => Logic::All(of_each(parts)),
    }
}

/// The result for a system of modes, but for its calls.
fn combine(
    name: &str,
    logic: &Logic,
    modes: &[Mode],
    between: &dyn Fn(usize, usize) -> f64,
    warnings: &mut Vec<Warning>,
) -> Assessment {
    let nearest = modes.iter().map(|mode| mode.beta).fold(f64::NAN, f64::min);
    let mut betas = Vec::new();
    let mut skipped = Vec::new();
    for mode in modes {
        if let Some(crossing) = mode.negligible_crossing(nearest) {
            betas.push(crossing * f64::INFINITY);
            skipped.push(mode.name);
        } else if mode.beta.is_nan() {
            let cause = mode.record.message.clone().unwrap_or_default();
            return Assessment::failed(message!("modes-one-failed", name = mode.name, cause = cause), 0);
        } else {
            betas.push(mode.beta);
        }
    }
    if !skipped.is_empty() {
        let message = message!("modes-out-of-reach", name = name, modes = listed(&skipped, Joint::And));
        warnings.push(Warning::new("mode_without_design_point", message));
    }
    match multinormal::probability(logic, &betas, between) {
        Err(reason) => Assessment::failed(reason, 0),
        Ok(system) if !system.beta.is_infinite() => system_record(system, modes, &betas),
        Ok(system) if skipped.is_empty() => Assessment::certain(system.beta < 0.0, 0),
        Ok(_) => Assessment::failed(message!("modes-hang-on-skipped", modes = listed(&skipped, Joint::And)), 0),
    }
}

fn system_record(system: SystemProbability, modes: &[Mode], betas: &[f64]) -> Assessment {
    let inherited = inherited_from_modes(&system, modes, betas);
    let Assessment { pf, beta, .. } = Assessment::of_beta(system.beta, 0);
    let described = SystemModes {
        modes: system.modes.iter().map(|index| (modes[*index].name.to_string(), finite(betas[*index]))).collect(),
        correlations: (system.modes.len() <= MOST_CORRELATIONS_SHOWN).then_some(system.correlations),
        ditlevsen: system.ditlevsen,
    };
    let mut whole = Assessment { pf, beta, system: Some(described), doubt: None, ..inherited };
    // Whatever a mode may lack, the system may lack too.
    let lacking: f64 = modes.iter().filter_map(Mode::lacking).sum();
    if let Some(pf) = pf
        && lacking > TELLING_DOUBT * pf
    {
        whole.doubt_up_to(pf + lacking);
    }
    whole
}

/// What a system takes from the record of one of its modes.
fn inherited_from_modes(system: &SystemProbability, modes: &[Mode], betas: &[f64]) -> Assessment {
    // Where one mode gives nearly all the probability, its design point and factors are the system's.
    let governing = system.modes.iter().find(|index| (betas[**index] - system.beta).abs() < GOVERNING_WITHIN);
    if let Some(index) = governing {
        return modes[*index].record.clone();
    }
    // Of a union, the nearest mode's design point is the system's in any case.
    let is_union = system.ditlevsen.is_some();
    if is_union && let Some(nearest) = system.modes.first() {
        let Assessment { design_point, design_points, importance, alpha, .. } = modes[*nearest].record.clone();
        return Assessment { design_point, design_points, importance, alpha, ..Assessment::default() };
    }
    Assessment::default()
}
