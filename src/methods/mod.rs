//! The methods. Each module holds one method's keys and its work; the engines that several share lie beside them.

mod analysis;
mod keys;
mod task;
mod transients;

// Engines.
mod breaks;
mod fitting;
mod rare;
pub mod reliability;

// Methods.
mod auto;
mod break_clustering;
mod break_model;
mod break_window_study;
mod evaluate;
mod form;
mod fosm;
mod importance_sampling;
mod l_moments;
mod mle;
mod moments;
pub mod monte_carlo;
mod rank_regression;
mod sobol_indices;
mod sorm;
mod subset;

use schemars::JsonSchema;
use serde::Deserialize;

pub use self::analysis::{Analyses, Analysis, Axis};
pub use self::fitting::warnings_on_records;
use self::keys::{EffortKeys, Keys, MOST_SAMPLES};
pub use self::keys::{Find, Subject};
use self::reliability::Problem;
pub use self::task::Task;
use crate::diagnostic::Checked;
use crate::formula::Formula;
use crate::model::View;
use crate::results;
use crate::source::Formulas;

/// A method. The type that implements it holds its keys.
pub trait Method: Formulas {
    /// Reads its keys in one model. This is all that `betaline check` runs, so every refusal belongs here.
    fn prepare(&self, keys: Keys) -> Checked<Solver>;

    /// The keys of a method that works on limit states.
    fn subject(&self) -> Option<&Subject> {
        None
    }

    /// The entries of its key `outputs`, where a name may also stand for a limit state.
    fn outputs(&self) -> &[Formula] {
        &[]
    }

    /// Whether it is a mistake to leave it without any.
    fn needs_limit_state(&self) -> bool {
        self.subject().is_some()
    }

    /// How the model is to represent the variables.
    fn view(&self) -> View {
        View::Laws
    }

    /// Whether it gives the values of everything, and no probability. `find` then seeks g = 0.
    fn is_deterministic(&self) -> bool {
        false
    }

    /// Whether the study holds some of its runs against a short sampling run.
    fn is_checked_by_sampling(&self) -> bool {
        false
    }

    /// If variables can take their law from it.
    fn fitter(&self) -> Option<fitting::Fitter<'_>> {
        None
    }

    /// If shards can share out its samples, and not only its runs.
    fn split_by_samples(&self) -> Option<&monte_carlo::MonteCarlo> {
        None
    }
}

/// A method's work at one point of a sweep.
pub type Solver = Box<dyn Fn(Problem) -> results::Analysis>;

/// `work` gives one run, or an analysis of several.
fn solver<T: Into<results::Analysis>>(work: impl Fn(Problem) -> T + 'static) -> Solver {
    Box::new(move |problem| work(problem).into())
}

/// Declares the choices of `method`. The comment on each is its help in the schema.
macro_rules! registry {
    ($($(#[$help:meta])* $name:literal => $variant:ident($keys:ty),)*) => {
        #[derive(Deserialize, JsonSchema)]
        #[serde(tag = "method")]
        pub enum MethodKind {
            $($(#[$help])* #[serde(rename = $name)] $variant(Box<$keys>),)*
        }

        impl MethodKind {
            #[cfg(test)]
            pub const NAMES: &[&str] = &[$($name),*];

            /// As written in a scenario.
            pub fn name(&self) -> &'static str {
                match self { $(Self::$variant(_) => $name,)* }
            }

            fn method(&self) -> &dyn Method {
                match self { $(Self::$variant(keys) => keys.as_ref(),)* }
            }
        }
    };
}

registry! {
    /// Every quantity, system output and margin, with the variables at their means.
    "evaluate" => Evaluate(evaluate::Evaluate),
    /// Cornell's index, from the means and covariances and a margin linearised at the means.
    "fosm" => Fosm(fosm::Fosm),
    /// First-order reliability: the margin linearised at its most likely point of failure.
    "form" => Form(form::Form),
    /// Counts failures among random samples.
    "monte_carlo" => MonteCarlo(monte_carlo::MonteCarlo),
    /// Looks for every failure region, picks a sampler and runs it to a precision. The first method to try.
    "auto" => Auto(auto::Auto),
    /// Second-order reliability: FORM corrected for the curvature at each design point.
    "sorm" => Sorm(sorm::Sorm),
    /// Samples round the failure regions, and weights the samples back.
    "importance_sampling" => ImportanceSampling(importance_sampling::ImportanceSampling),
    /// Reaches a rare failure through a chain of less rare levels.
    "subset" => Subset(subset::Subset),
    /// Each variable's share of an output's variance.
    "sobol_indices" => SobolIndices(sobol_indices::SobolIndices),
    /// Fits laws to values or lifetimes by maximum likelihood.
    "mle" => Mle(mle::Mle),
    /// Fits laws by a straight line on probability paper.
    "rank_regression" => RankRegression(rank_regression::RankRegression),
    /// Fits laws by the L-moments of a complete sample, with intervals by bootstrap.
    "l_moments" => LMoments(l_moments::ByLMoments),
    /// Fits laws by the mean, standard deviation and skew of a complete sample, with intervals by bootstrap.
    "moments" => Moments(moments::ByMoments),
    /// Fits a model of pipe breaks to a network's records, and ranks the pipes.
    "break_model" => BreakModel(break_model::BreakModel),
    /// Simulates break histories to see how long a record a fit needs.
    "break_window_study" => BreakWindowStudy(break_window_study::WindowStudy),
    /// Simulates clustered breaks to see how risk grows with length.
    "break_clustering" => BreakClustering(break_clustering::Clustering),
}

/// What every solver gets besides its own options.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub seed: u64,
    /// Whether to keep curves and other detail, which a long sweep would drown in.
    pub detailed: bool,
    /// Whether only `pf` and `beta` will be read, as in the trial runs of a search.
    pub headline_only: bool,
    /// Told the share of the run that has just been done.
    pub advance: &'a (dyn Fn(f64) + Sync),
    /// Whether the results are no longer wanted. A long loop then ends early, with whatever it has.
    pub is_cancelled: &'a (dyn Fn() -> bool + Sync),
}

impl Context<'_> {
    /// For work whose progress nobody follows.
    pub const UNWATCHED: Self =
        Self { seed: 0, detailed: false, headline_only: false, advance: &|_| {}, is_cancelled: &|| false };
}

#[cfg(test)]
mod tests {
    use super::MethodKind;
    use crate::message::Message;

    #[test]
    fn every_method_has_a_name_and_an_explanation_for_reports() {
        for id in MethodKind::NAMES {
            assert!(Message::named("method", id).attribute("explanation").is_some(), "name-method-{id}");
        }
    }
}
