//! `find`: the value of a parameter at which a limit state just meets its target.

mod trials;

use self::trials::{Crossing, Trials};
use super::assess::Assessor;
use super::grid::Point;
use super::overrides::unknown_parameter;
use crate::diagnostic::Fault;
use crate::methods::reliability::confirm::MOST_COST;
use crate::methods::{Analysis, Context, Find, Method};
use crate::model::{Model, Space};
use crate::numeric::math::brief;
use crate::results::{Assessment, Coordinate, End, Found, Run, Status, Values, Verdict, Warning};
use crate::source::{Numbers, Place, Real};

pub struct Search<'s> {
    parameter: &'s str,
    limit_state: &'s str,
    between: [f64; 2],
    /// Whether a few runs more than needed are of no account.
    is_cheap: bool,
}

impl<'s> Search<'s> {
    /// `None` if a key is at fault, which is reported to the model.
    pub fn read(model: &Model<'s>, name: &str, analysis: &'s Analysis, keys: &'s Find) -> Option<Self> {
        let spec = &model.blueprint.spec;
        let place = Place::entry("analyses", name).key("find");
        let refuse =
            |key: &str, message: String, hint: &str| model.refuse(place.key(key), Fault::new(message).hint(hint));
        let parameter = keys.parameter.as_str();
        let ends = [0, 1].map(|end| {
            model.reader().number(place.key("between").index(end), &keys.between.0[end], f64::is_finite, "finite")
        });
        if let Some(fault) = unknown_parameter(model.blueprint, parameter) {
            return model.refuse(place.key("parameter"), fault);
        } else if analysis.sweep.contains_key(parameter)
            || analysis.cases.iter().any(|case| case.values.contains_key(parameter))
        {
            return refuse(
                "parameter",
                format!("`{parameter}` is both sought and swept"),
                "sweep over other parameters",
            );
        } else if model.named(parameter)?.length().is_some() {
            return refuse(
                "parameter",
                format!("`{parameter}` is an array"),
                "seek one number, such as a factor on the array",
            );
        }
        let assessed: Vec<&String> = match analysis.method().subject().and_then(|subject| subject.limit_states.as_ref())
        {
            Some(names) => names.iter().collect(),
            None => spec.limit_states.keys().collect(),
        };
        let limit_state = match (&keys.limit_state, &assessed[..]) {
            (Some(name), _) | (None, &[name]) => name,
            _ => {
                return refuse(
                    "limit_state",
                    "`find` must know which limit state to solve for".into(),
                    "name it in `limit_state`",
                );
            }
        };
        let state = model.limit_state_named(place.key("limit_state"), limit_state)?;
        let has_target = state.target.is_some();
        if !assessed.contains(&limit_state) {
            return refuse(
                "limit_state",
                format!("`{limit_state}` is not among this analysis's `limit_states`"),
                "add it there",
            );
        } else if !has_target && !analysis.method().is_deterministic() {
            return refuse(
                "limit_state",
                format!("`{limit_state}` has no target to meet"),
                "give it one, as in target = { pf = 1e-3 }",
            );
        } else if ends[0]? == ends[1]? {
            return refuse(
                "between",
                "the two ends of `between` are equal".into(),
                "give a range that holds the answer",
            );
        }
        let between = [ends[0]?.min(ends[1]?), ends[0]?.max(ends[1]?)];
        let is_cheap = Space::of(model, &[state.g]).function(&[state.g]).cost() <= MOST_COST;
        Some(Self { parameter, limit_state, between, is_cheap })
    }

    fn point_at(&self, point: &Point, value: f64) -> Point {
        point.clone().with(self.parameter, Numbers::One(Real(value)))
    }

    /// Both ends and the middle. The search needs the model to be valid at one of them.
    pub fn landmarks(&self, point: &Point) -> [Point; 3] {
        let [low, high] = self.between;
        [low, high, 0.5 * low + 0.5 * high].map(|value| self.point_at(point, value))
    }

    pub fn run(&self, assessor: Assessor, point: &Point, context: Context) -> Run {
        /// A search takes some fifteen runs.
        const SHARE_A_RUN: f64 = 0.05;
        let advance = |share: f64| (context.advance)(share * SHARE_A_RUN);
        let context = Context { advance: &advance, ..context };
        let run_at = |value: f64, only: Option<&str>, context: Context| {
            let mut found = assessor.assess(&self.point_at(point, value), only, context);
            found.runs.pop().unwrap_or_default()
        };
        let assess = |value: f64| {
            let mut run =
                run_at(value, Some(self.limit_state), Context { detailed: false, headline_only: true, ..context });
            let found = run.limit_states.swap_remove(self.limit_state);
            found.unwrap_or_else(|| Assessment::failed(run.error.unwrap_or_default(), 0))
        };
        let mut trials = Trials::new(&assess, self.between, self.is_cheap);
        let ends = self.between.map(|at| {
            let Assessment { pf, beta, g, message, .. } = trials.at(at).clone();
            End { at, pf, beta, g: g.flatten(), message }
        });
        let answer = self.solve(&mut trials);
        let interval = answer.as_ref().ok().and_then(|crossing| trials.interval(crossing));
        let calls = trials.calls();
        let mut run = match &answer {
            Ok(crossing) => {
                let mut run = run_at(crossing.safe, None, context);
                run.warnings.extend(self.warnings(crossing, &mut trials));
                run
            }
            Err(message) => {
                let mut point = point.clone();
                point.show(self.parameter, Coordinate::Value(Values::One(None)));
                let limit_states = [(self.limit_state.into(), Assessment::failed(message, calls))].into();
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
    fn describe(&self, trials: &mut Trials, value: f64) -> String {
        format!("{} at {} = {}", figure(trials.at(value)), self.parameter, brief(value))
    }

    fn solve(&self, trials: &mut Trials) -> Result<Crossing, String> {
        let parameter = self.parameter;
        trials.look_for_crossing();
        let Some(pair) = trials.tightest(0.0) else { return Err(self.without_crossing(trials)) };
        let crossing = trials.close_in(pair, 0.0).map_err(|value| {
            let reason = trials.at(value).message.as_deref().unwrap_or("g is infinite.");
            format!("the search stopped at {parameter} = {}: {reason}", brief(value))
        })?;
        let found = trials.at(crossing.safe);
        if found.status == Status::Bound && found.verdict == Some(Verdict::Undecided) {
            return Err(format!(
                "the samples are too few to see the target probability near {parameter} = {}. Raise them, or use `auto`.",
                brief(crossing.safe)
            ));
        }
        Ok(crossing)
    }

    fn without_crossing(&self, trials: &mut Trials) -> String {
        let [low, high] = self.between.map(|end| self.describe(trials, end));
        match trials.other_side_within() {
            Some(value) => format!(
                "there are several crossings in the range: {low}, {}, and {high}. Narrow `between` to one of them.",
                self.describe(trials, value)
            ),
            None => format!("there is no crossing in the range: {low}, and {high}. Change `between`."),
        }
    }

    fn warnings(&self, crossing: &Crossing, trials: &mut Trials) -> Vec<Warning> {
        let limit_state = self.limit_state;
        let mut warnings = Vec::new();
        if crossing.is_jump {
            let message = format!(
                "`{limit_state}` never just meets its criterion: it jumps across it at {} = {}, from {} to {}. The value given is on the safe side of the jump.",
                self.parameter,
                brief(crossing.safe),
                figure(trials.at(crossing.safe)),
                figure(trials.at(crossing.other)),
            );
            warnings.push(Warning::new("jump", message));
        }
        if let Some(value) = trials.on_the_wrong_side(crossing) {
            let message = format!(
                "`{limit_state}` crosses its criterion more than once in the range: {}. The value given is one crossing; sweep the parameter to see the others.",
                self.describe(trials, value)
            );
            warnings.push(Warning::new("several_crossings", message));
        }
        warnings
    }
}

fn figure(found: &Assessment) -> String {
    match (found.g.flatten(), found.pf, found.interval) {
        (Some(g), ..) => format!("g = {}", brief(g)),
        (_, Some(0.0), Some([_, bound])) if bound > 0.0 => format!("Pf < {}", brief(bound)),
        (_, Some(pf), _) => format!("Pf = {}", brief(pf)),
        _ => format!("no result ({})", found.message.as_deref().unwrap_or("")),
    }
}
