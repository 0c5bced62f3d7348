//! `find`: the value of a parameter at which a limit state just meets its target.

mod trials;

use self::trials::{Crossing, Trials};
use super::assess::Assessor;
use super::grid::Point;
use super::options::unknown_parameter;
use crate::diagnostic::{Checked, fault};
use crate::message::{Message, message};
use crate::methods::reliability::confirm::MOST_COST;
use crate::methods::{Context, Find};
use crate::model::{LimitState, Model, Space};
use crate::numeric::math::brief;
use crate::results::{Assessment, Coordinate, End, Found, Run, Status, Values, Verdict, Warning};
use crate::source::{Numbers, Place, Real};

pub struct Search<'s> {
    assessor: Assessor<'s>,
    parameter: &'s str,
    limit_state: &'s str,
    between: [f64; 2],
    /// Whether a few runs more than needed are of no account.
    is_cheap: bool,
    /// Whether the limit state reads a transient.
    is_rough: bool,
}

fn check_parameter(assessor: Assessor, model: &Model, place: Place, name: &str) -> Checked<()> {
    let analysis = assessor.analysis;
    if let Some(fault) = unknown_parameter(model.blueprint, name) {
        return model.refuse(place, fault);
    }
    if analysis.sweep.contains_key(name) || analysis.cases.iter().any(|case| case.values.contains_key(name)) {
        return model.refuse(place, fault!("find-parameter-is-swept", name = name));
    }
    if model.declared_value(place, name)?.length().is_some() {
        return model.refuse(place, fault!("find-parameter-is-array", name = name));
    }
    Ok(())
}

/// The one that is `named`, or else the only one that the analysis assesses.
fn limit_state<'s, 'm>(
    assessor: Assessor<'s>,
    model: &'m Model,
    place: Place,
    named: Option<&'s String>,
) -> Checked<(&'s str, &'m LimitState)> {
    let method = assessor.analysis.method();
    let assessed: Vec<&String> = match method.subject().and_then(|subject| subject.limit_states.as_ref()) {
        Some(names) => names.iter().collect(),
        None => assessor.blueprint.spec.limit_states.keys().collect(),
    };
    let name = match (named, &assessed[..]) {
        (Some(name), _) | (None, &[name]) => name,
        _ if assessor.blueprint.has_rejected("limit_states") => return Err(model.already_reported(place)),
        _ => return model.refuse(place, fault!("find-which-limit-state")),
    };
    let state = model.limit_state_named(place, name)?;
    if !assessed.contains(&name) {
        return model.refuse(place, fault!("find-limit-state-not-assessed", name = name));
    }
    if state.target.is_none() && !method.is_deterministic() {
        return model.refuse(place, fault!("find-no-target", name = name));
    }
    Ok((name, state))
}

impl<'s> Search<'s> {
    pub fn read(assessor: Assessor<'s>, model: &Model, keys: &'s Find) -> Checked<Self> {
        let place = assessor.place().key("find");
        let accepted = check_parameter(assessor, model, place.key("parameter"), &keys.parameter);
        if model.checks_units() {
            // The ends are in the parameter's unit.
            accepted?;
        }
        let unit = model.unit_of(&keys.parameter);
        let reader = model.reader().wanting(unit.as_ref());
        let first = reader.finite(place.key("between").index(0), &keys.between.0[0]);
        let second = reader.finite(place.key("between").index(1), &keys.between.0[1]);
        accepted?;
        let (limit_state, state) = limit_state(assessor, model, place.key("limit_state"), keys.limit_state.as_ref())?;
        let first = first?;
        let second = second?;
        if first == second {
            return model.refuse(place.key("between"), fault!("find-ends-are-equal"));
        }
        let between = [first.min(second), first.max(second)];
        let function = Space::of(model, &[state.g]).function(&[state.g]);
        let is_cheap = function.cost() <= MOST_COST;
        let is_rough = function.roughness() > 0.0;
        Ok(Self { assessor, parameter: &keys.parameter, limit_state, between, is_cheap, is_rough })
    }

    fn point_at(&self, point: &Point, value: f64) -> Point {
        point.clone().with(self.parameter, Numbers::One(Real(value)))
    }

    /// Both ends and the middle. The search needs the model to be valid at one of them.
    pub fn landmarks(&self, point: &Point) -> [Point; 3] {
        let [low, high] = self.between;
        [low, high, 0.5 * low + 0.5 * high].map(|value| self.point_at(point, value))
    }

    fn run_at(&self, point: &Point, value: f64, only: Option<&str>, context: Context) -> Run {
        let mut found = self.assessor.assess(&self.point_at(point, value), only, context);
        found.runs.pop().unwrap_or_default()
    }

    /// The limit state alone, without the detail that only the answer needs.
    fn trial(&self, point: &Point, value: f64, context: Context) -> Assessment {
        if (context.is_cancelled)() {
            return Assessment::failed(Message::default(), 0);
        }
        let context = Context { detailed: false, headline_only: true, ..context };
        let mut run = self.run_at(point, value, Some(self.limit_state), context);
        let found = run.limit_states.swap_remove(self.limit_state);
        found.unwrap_or_else(|| Assessment::failed(run.error.unwrap_or_default(), 0))
    }

    pub fn run(&self, point: &Point, context: Context) -> Run {
        /// A search takes some fifteen runs.
        const SHARE_A_RUN: f64 = 0.05;
        let advance = |share: f64| (context.advance)(share * SHARE_A_RUN);
        let context = Context { advance: &advance, ..context };
        let assess = |value: f64| self.trial(point, value, context);
        let mut trials = Trials::new(&assess, self.between, self.is_cheap, self.is_rough);
        let ends = self.between.map(|at| {
            let Assessment { pf, beta, g, message, .. } = trials.at(at).clone();
            End { at, pf, beta, g: g.flatten(), message }
        });
        let answer = self.solve(&mut trials);
        let interval = answer.as_ref().ok().and_then(|crossing| trials.interval(crossing));
        let calls = trials.calls();
        let mut run = match &answer {
            Ok(crossing) => {
                let mut run = self.run_at(point, crossing.safe, None, context);
                run.warnings.extend(self.warnings(crossing, &mut trials));
                run
            }
            Err(message) => {
                let mut point = point.clone();
                point.show(self.parameter, Coordinate::Value(Values::One(None)));
                let limit_states = [(self.limit_state.into(), Assessment::failed(message.clone(), calls))].into();
                Run { at: point.at, limit_states, ..Run::default() }
            }
        };
        let crossing = answer.ok();
        run.find = Some(Found {
            parameter: self.parameter.into(),
            limit_state: self.limit_state.into(),
            value: crossing.as_ref().map(|crossing| crossing.safe),
            safe_above: crossing.as_ref().map(|crossing| crossing.safe > crossing.other),
            interval,
            ends,
            calls,
        });
        run
    }

    /// As in "Pf = 0.001 at age = 12".
    fn describe(&self, trials: &mut Trials, value: f64) -> Message {
        message!("find-figure-at", figure = figure(trials.at(value)), name = self.parameter, value = value)
    }

    fn solve(&self, trials: &mut Trials) -> Result<Crossing, Message> {
        trials.look_for_crossing();
        let Some(pair) = trials.tightest(0.0) else { return Err(self.without_crossing(trials)) };
        let crossing = trials.close_in(pair, 0.0).map_err(|value| {
            let reason = trials.at(value).message.clone().unwrap_or_else(|| message!("find-infinite-margin"));
            message!("find-stopped", name = self.parameter, value = value, reason = reason)
        })?;
        let found = trials.at(crossing.safe);
        if found.status == Status::Bound && found.verdict == Some(Verdict::Undecided) {
            return Err(message!("find-too-few-samples", name = self.parameter, value = crossing.safe));
        }
        Ok(crossing)
    }

    fn without_crossing(&self, trials: &mut Trials) -> Message {
        let [low, high] = self.between.map(|end| self.describe(trials, end));
        match trials.other_side_within() {
            Some(value) => {
                message!("find-several-crossings", low = low, within = self.describe(trials, value), high = high)
            }
            None => message!("find-no-crossing", low = low, high = high),
        }
    }

    fn warnings(&self, crossing: &Crossing, trials: &mut Trials) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if crossing.is_jump {
            let message = message!(
                "find-jump",
                limit_state = self.limit_state,
                name = self.parameter,
                value = crossing.safe,
                safe = figure(trials.at(crossing.safe)),
                other = figure(trials.at(crossing.other)),
            );
            warnings.push(Warning::new("jump", message));
        }
        if let Some(value) = trials.on_the_wrong_side(crossing) {
            let witness = self.describe(trials, value);
            let message = message!("find-crosses-again", limit_state = self.limit_state, witness = witness);
            warnings.push(Warning::new("several_crossings", message));
        }
        warnings
    }
}

fn figure(found: &Assessment) -> Message {
    match (found.g.flatten(), found.pf, found.interval) {
        (Some(g), ..) => Message::numbers(format!("g = {}", brief(g))),
        (_, Some(0.0), Some([_, bound])) if bound > 0.0 => Message::numbers(format!("Pf < {}", brief(bound))),
        (_, Some(pf), _) => Message::numbers(format!("Pf = {}", brief(pf))),
        _ => message!("find-no-figure", reason = found.message.clone().unwrap_or_default()),
    }
}
