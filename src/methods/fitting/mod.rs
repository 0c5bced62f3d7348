//! From observed values or lifetimes to laws.

mod arms;
mod chart;
mod compare;
mod curves;
mod dropped;
mod empirical;
mod goodness;
mod intervals;
mod keys;
pub mod lending;
mod likelihood;
mod matching;
mod mle;
mod modes;
mod options;
mod periods;
mod record;
mod regression;
mod rows;
mod runs;
mod sample;
mod starts;

pub use self::compare::{Score, group_test};
pub use self::keys::FittingKeys;
use self::matching::Match;
use self::options::{Estimation, Options};
pub use self::record::warnings_on_records;
pub use self::regression::Regression;
use self::rows::Groups;
use super::{Keys, Solver, solver};
use crate::diagnostic::Checked;
use crate::laws::{Coordinates, Distribution, LawName, Role};
use crate::message::Message;
use crate::numeric::newton::Maximum;
use crate::source::Numeric;

/// A fitting analysis, as its keys give it.
#[derive(Clone, Copy)]
pub struct Fitter<'k> {
    pub keys: &'k FittingKeys,
    pub technique: Technique<'k>,
}

/// A way to fit, with the keys that are its own.
#[derive(Clone, Copy)]
pub enum Technique<'k> {
    Likelihood,
    Regression(Regression),
    LMoments,
    /// With the regional skew, and its mean square error.
    Moments {
        skew: &'k Option<Numeric>,
        mse: &'k Option<Numeric>,
    },
}

impl Fitter<'_> {
    fn read(self, keys: Keys) -> Checked<Fitting> {
        let options = Options::read(keys, self.keys, self.technique);
        let groups = rows::read_groups(keys, self.keys, matches!(self.technique, Technique::Regression(_)));
        if let (Ok(Options { estimation: Estimation::Matching(_), .. }), Ok(groups)) = (&options, &groups) {
            matching::admission::check(keys, self.keys, groups)?;
        }
        Ok(Fitting { options: options?, groups: groups?, is_grouped: self.keys.group_by.is_some() })
    }

    /// As `Method::prepare`.
    pub fn prepare(self, keys: Keys) -> Checked<Solver> {
        let fitting = self.read(keys)?;
        Ok(solver(move |problem| fitting.run(problem.context)))
    }
}

/// A fitting analysis, read in one model.
struct Fitting {
    options: Options,
    groups: Groups,
    is_grouped: bool,
}

/// A law fitted to a sample.
pub struct Fitted {
    pub name: LawName,
    pub distribution: Distribution,
    pub log_likelihood: f64,
    /// The positions of the parameters that were fitted.
    pub adjusted: Vec<usize>,
    /// From maximum likelihood.
    pub peak: Option<(Coordinates, Maximum)>,
    /// From moments.
    pub matched: Option<Match>,
}

impl Fitted {
    /// Infinite for a law that rules out one of the values.
    pub fn aic(&self) -> f64 {
        2.0 * (self.adjusted.len() as f64 - self.log_likelihood)
    }

    /// Of the law's parameter at `index`.
    fn role(&self, index: usize) -> Role {
        self.distribution.law.parameters()[index].role
    }
}

/// A law, with its fit or the reason why it has none.
pub struct Attempt {
    pub name: LawName,
    pub fit: Result<Fitted, Message>,
}

/// A law's name within a sentence.
fn law_in_words(name: LawName) -> Message {
    Message::named("law", &name.text())
}
