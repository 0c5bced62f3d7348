//! The backtest: how many of the later breaks fell on the pipes that a ranking put first.

use super::forecast::{Forecaster, Outlook, Removals};
use crate::cells::When;
use crate::results::{Backtest, Catch, finite};
use crate::systems::network::{Pipe, YEAR};

/// The shares of the length that the table gives, in hundredths.
const TABLED_PERCENTS: [usize; 4] = [1, 5, 10, 20];

/// A pipe in service at the start of the test.
struct Tested<'p> {
    pipe: &'p Pipe,
    /// The breaks that the model expects during the test.
    expected: f64,
    past_breaks: usize,
}

impl Tested<'_> {
    fn observed(&self) -> usize {
        self.pipe.breaks.len() - self.past_breaks
    }
}

/// All the pipes of a test, with their totals.
struct Trial<'p> {
    pipes: Vec<Tested<'p>>,
    observed: usize,
    length: f64,
}

impl<'p> Trial<'p> {
    fn new(pipes: Vec<Tested<'p>>) -> Self {
        let observed = pipes.iter().map(Tested::observed).sum();
        let length = pipes.iter().map(|tested| tested.pipe.length).sum();
        Self { pipes, observed, length }
    }

    /// The share of the breaks found at each hundredth of the length, by falling `score`; ties go to the older pipe.
    fn shares_found(&mut self, score: fn(&Tested) -> f64) -> [f64; 101] {
        self.pipes.sort_by(|a, b| {
            score(b).total_cmp(&score(a)).then(a.pipe.laid.total_cmp(&b.pipe.laid)).then(a.pipe.row.cmp(&b.pipe.row))
        });
        let mut found = [0.0; 101];
        let mut ranked_length = 0.0;
        for tested in &self.pipes {
            ranked_length += tested.pipe.length;
            let percent = (100.0 * ranked_length / self.length).ceil() as usize;
            found[percent.min(100)] += tested.observed() as f64;
        }
        for percent in 1..=100 {
            found[percent] += found[percent - 1];
        }
        found.map(|count| count / self.observed.max(1) as f64)
    }

    /// One point for each hundredth of the length.
    fn curve(&mut self) -> Vec<Catch> {
        let model = self.shares_found(|tested| tested.expected / tested.pipe.length);
        let by_age = self.shares_found(|_| 0.0);
        let by_past_breaks = self.shares_found(|tested| tested.past_breaks as f64 / tested.pipe.length);
        let mut curve = Vec::new();
        for percent in 0..=100 {
            curve.push(Catch {
                length_share: percent as f64 / 100.0,
                model: model[percent],
                by_age: by_age[percent],
                by_past_breaks: by_past_breaks[percent],
            });
        }
        curve
    }
}

impl Forecaster<'_> {
    /// The outlooks must have been fitted before `today`.
    pub fn backtest(&self, outlooks: &[Outlook]) -> Backtest {
        let years = (self.network.end - self.today) / YEAR;
        let periods = vec![years / years.ceil(); years.ceil() as usize];
        let mut expected = 0.0;
        let mut pipes = Vec::new();
        for outlook in outlooks {
            let members = self.in_service(outlook.pipes);
            let rates = outlook.fit.rates();
            expected += self.expected(&members, &rates, &periods, Removals::Known).means.iter().sum::<f64>();
            // The ranking must not know which pipes are removed during the test.
            let by_pipe = self.expected(&members, &rates, &periods, Removals::Ignored).by_pipe;
            for (pipe, expected) in members.into_iter().zip(by_pipe) {
                pipes.push(Tested { pipe, expected, past_breaks: pipe.breaks_before(self.today).len() });
            }
        }
        let mut trial = Trial::new(pipes);
        let curve = trial.curve();
        Backtest {
            at: Default::default(),
            from: When::text_of(self.today),
            observed: trial.observed,
            expected: finite(expected),
            found: TABLED_PERCENTS.map(|percent| curve[percent].clone()).into(),
            curve,
        }
    }
}
