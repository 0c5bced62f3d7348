//! Statements on probabilities of failure and their targets.

use super::reach::reach;
use super::{Rank, Statement, words};
use crate::report::language::{add_sentence, tr};
use crate::report::number;
use crate::report::sections::methods::gives_margins;
use crate::report::sections::points::at_text;
use crate::report::sections::{Subject, limit_state_names, subjects};
use crate::results::{Assessment, Run, Status, Study, Verdict};

/// Estimates disagree if their ranges are further apart than this factor.
const DISAGREEMENT: f64 = 2.0;

/// One limit state in one analysis.
#[derive(Clone, Copy)]
struct Risk<'s> {
    subject: Subject<'s>,
    name: &'s str,
}

/// A run with its result.
type Outcome<'s> = (&'s Run, &'s Assessment);

/// Greater for a result that is further from its target, or else likelier to fail.
fn badness(found: &Assessment) -> (Option<Verdict>, f64) {
    (found.verdict, found.pf.unwrap_or(0.0))
}

/// The first of equals.
fn worst<'s>(outcomes: &[Outcome<'s>]) -> Option<Outcome<'s>> {
    outcomes.iter().copied().reduce(|worst, next| if badness(next.1) > badness(worst.1) { next } else { worst })
}

fn is_not_met(found: &Assessment) -> bool {
    found.verdict.is_some_and(|verdict| verdict != Verdict::Met)
}

fn disagree(one: &Assessment, other: &Assessment) -> bool {
    let range = |found: &Assessment| found.interval.or(found.pf.map(|pf| [pf; 2]));
    let (Some([low, high]), Some([other_low, other_high])) = (range(one), range(other)) else { return false };
    one.verdict != other.verdict || low > DISAGREEMENT * other_high || other_low > DISAGREEMENT * high
}

impl<'s> Risk<'s> {
    fn runs(self) -> &'s [Run] {
        &self.subject.analysis.runs
    }

    /// `None` if the run has no result.
    fn outcome(self, run: &'s Run) -> Option<Outcome<'s>> {
        let found = run.limit_states.get(self.name)?;
        (found.status != Status::Failed && found.pf.is_some()).then_some((run, found))
    }

    fn among(self, runs: &[&'s Run]) -> Vec<Outcome<'s>> {
        runs.iter().filter_map(|run| self.outcome(run)).collect()
    }

    fn outcomes(self) -> Vec<Outcome<'s>> {
        self.runs().iter().filter_map(|run| self.outcome(run)).collect()
    }

    fn results(self) -> Vec<&'s Assessment> {
        self.outcomes().into_iter().map(|(_, found)| found).collect()
    }

    fn count(self, verdict: Verdict) -> usize {
        self.results().iter().filter(|found| found.verdict == Some(verdict)).count()
    }

    fn is_trouble(self) -> bool {
        let results = self.results();
        results.len() < self.runs().len() || results.into_iter().any(is_not_met)
    }

    fn asks_the_same(self, other: Self) -> bool {
        self.name == other.name && self.runs().iter().map(|run| &run.at).eq(other.runs().iter().map(|run| &run.at))
    }

    /// Greater for the analysis to quote: the fullest, then one that gives estimates and not bounds, then by method.
    fn weight(self) -> (usize, usize, u8) {
        let results = self.results();
        let is_telling = |found: &Assessment| found.status == Status::Ok && found.doubt.is_none();
        let method = match self.subject.analysis.method.as_str() {
            "fosm" => return (results.len(), 0, 0),
            "form" => 1,
            "sorm" => 2,
            _ => 3,
        };
        (results.len(), 1 + results.iter().filter(|found| is_telling(found)).count(), method)
    }

    fn case(self, run: &Run) -> String {
        words::case(self.subject.study, &run.at)
    }

    fn of_one_run(self, (run, found): Outcome) -> String {
        let chance = words::chance(found);
        let Some(verdict) = found.verdict else { return tr!("answer-pf", at = self.case(run), chance = chance) };
        let target = words::target(&[found]);
        tr!("answer-verdict", target = target, verdict = words::verdict(verdict), at = self.case(run), chance = chance)
    }

    /// Until or from where the target is met, and what comes next.
    fn along_sweep(self, target: &str) -> Option<String> {
        let is_met =
            |run: &Run| run.limit_states.get(self.name).is_some_and(|found| found.verdict == Some(Verdict::Met));
        let reach = reach(self.subject, &is_met)?;
        let (_, last) = worst(&self.among(&reach.last))?;
        let (run, next) = worst(&self.among(&reach.next)).filter(|(_, found)| is_not_met(found))?;
        let chance = words::chance(last);
        let mut text = if reach.last.len() > 1 {
            tr!("answer-met-along-all", target = target, reach = reach.text, chance = chance)
        } else {
            tr!("answer-met-along", target = target, reach = reach.text, chance = chance)
        };
        let verdict = words::verdict(next.verdict?);
        add_sentence(
            &mut text,
            &tr!("answer-next", verdict = verdict, at = self.case(run), chance = words::chance(next)),
        );
        let missed = self.count(Verdict::Missed);
        if next.verdict != Some(Verdict::Missed) && missed > 0 {
            let total = number::count(self.runs().len());
            add_sentence(&mut text, &tr!("answer-missed-further", number = number::count(missed), total = total));
        }
        Some(text)
    }

    /// How many runs have each verdict.
    fn tally(self, target: &str) -> String {
        let total = self.runs().len();
        let mut parts = Vec::new();
        for verdict in [Verdict::Missed, Verdict::Undecided, Verdict::Met] {
            let count = self.count(verdict);
            let verdict = words::verdict(verdict);
            if count == total {
                return tr!("answer-in-all", target = target, verdict = verdict, total = number::count(total));
            }
            if count > 0 {
                parts.push(tr!("answer-in-some", verdict = verdict, number = number::count(count)));
            }
        }
        tr!("answer-tally", total = number::count(total), target = target, parts = words::list(parts))
    }

    fn of_many_runs(self, (run, found): Outcome) -> String {
        let results = self.results();
        let at = self.case(run);
        let chance = words::chance(found);
        if found.verdict.is_none() {
            return tr!("answer-highest-pf", total = number::count(results.len()), at = at, chance = chance);
        }
        let target = words::target(&results);
        self.along_sweep(&target).unwrap_or_else(|| {
            let mut text = self.tally(&target);
            add_sentence(&mut text, &tr!("answer-worst-case", at = at, chance = chance));
            text
        })
    }

    fn text(self) -> String {
        let outcomes = self.outcomes();
        let total = self.runs().len();
        let Some(quoted) = worst(&outcomes) else {
            return words::on_limit_state(self.subject, self.name, tr!("answer-no-result"));
        };
        let mut finding = if total == 1 { self.of_one_run(quoted) } else { self.of_many_runs(quoted) };
        if outcomes.len() < total {
            let number = number::count(total - outcomes.len());
            add_sentence(
                &mut finding,
                &tr!("answer-some-without-result", number = number, total = number::count(total)),
            );
        }
        if quoted.1.verdict.is_none()
            && quoted.1.doubt.is_none()
            && outcomes.iter().any(|(_, found)| found.doubt.is_some())
        {
            add_sentence(&mut finding, &tr!("answer-others-in-doubt"));
        }
        words::on_limit_state(self.subject, self.name, finding)
    }

    /// What a `rival` analysis of the same runs says otherwise, at its worst.
    fn dissent(self, rival: Self) -> Option<String> {
        let mut by_verdict = Vec::new();
        let mut by_size = Vec::new();
        for (run, other) in self.runs().iter().zip(rival.runs()) {
            let Some(theirs) = rival.outcome(other) else { continue };
            match self.outcome(run) {
                Some((_, own)) if !disagree(own, theirs.1) => {}
                Some((_, own)) if own.verdict == theirs.1.verdict => by_size.push(theirs),
                _ => by_verdict.push(theirs),
            }
        }
        let outcome = worst(&by_verdict).or_else(|| worst(&by_size))?;
        Some(tr!("answer-dissent", source = words::source(rival.subject), finding = rival.of_one_run(outcome)))
    }

    fn figures(self, group: &[Self]) -> Vec<String> {
        let stem = |risk: &Self| format!("{} {}", risk.subject.name, risk.name);
        let [run] = self.runs() else {
            return vec![format!("{} map", stem(&self)), stem(&self), self.subject.name.into()];
        };
        let at = at_text(self.subject.study, &run.at);
        let mut names = Vec::new();
        for kind in ["importance", "design point", "convergence"] {
            let trusted = group.iter().filter(|risk| self.dissent(**risk).is_none());
            names.extend(trusted.map(|risk| format!("{}{at} {kind}", stem(risk))));
        }
        names
    }
}

/// One statement for all the analyses of a limit state at the same points.
fn statement(group: &[Risk]) -> Option<Statement> {
    let lead = group.iter().copied().reduce(|best, next| if next.weight() > best.weight() { next } else { best })?;
    let study = lead.subject.study;
    let is_trouble = group.iter().any(|risk| risk.is_trouble());
    if lead.subject.analysis.is_search() && !lead.results().into_iter().any(is_not_met) {
        return None;
    }
    let mut text = lead.text();
    let mut driver = words::driver(study, &lead.results());
    for rival in group {
        match lead.dissent(*rival) {
            Some(dissent) => add_sentence(&mut text, &dissent),
            None => driver = driver.or_else(|| words::driver(study, &rival.results())),
        }
    }
    let has_target = lead.results().iter().any(|found| found.verdict.is_some());
    let rank = if has_target || is_trouble { Rank::Verdict } else { Rank::Probability };
    let trouble = is_trouble.then(|| words::limit_state(study, lead.name));
    Some(Statement { trouble, driver, ..Statement::new(lead.subject, rank, text, lead.figures(group)) })
}

/// Those that miss a target come first, and then the likeliest failures.
pub fn statements(study: &Study) -> Vec<Statement> {
    let mut groups: Vec<Vec<Risk>> = Vec::new();
    for subject in subjects(study).filter(|subject| !gives_margins(subject.analysis)) {
        let sought = subject.analysis.runs.iter().find_map(|run| Some(run.find.as_ref()?.limit_state.as_str()));
        for name in limit_state_names(subject.analysis).into_iter().filter(|name| sought != Some(*name)) {
            let risk = Risk { subject, name };
            match groups.iter_mut().find(|group| group[0].asks_the_same(risk)) {
                Some(group) => group.push(risk),
                None => groups.push(vec![risk]),
            }
        }
    }
    groups.sort_by_cached_key(|group| {
        let outcomes: Vec<Outcome> = group.iter().flat_map(|risk| risk.outcomes()).collect();
        let (verdict, pf) = worst(&outcomes).map_or((None, 0.0), |(_, found)| badness(found));
        // The bits of numbers that are not negative are in their order.
        std::cmp::Reverse((verdict, pf.to_bits()))
    });
    groups.iter().filter_map(|group| statement(group)).collect()
}
