//! `l_moments`: laws that have the L-moments of a sample.

use schemars::JsonSchema;
use serde::Deserialize;

use super::fitting::{Fitter, FittingKeys, Technique};
use super::{Keys, Method, Solver};
use crate::diagnostic::Checked;
use crate::source::keys;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct ByLMoments {
        #[serde(flatten)]
        fitting: FittingKeys,
    }
}

impl ByLMoments {
    fn as_fitter(&self) -> Fitter<'_> {
        Fitter { keys: &self.fitting, technique: Technique::LMoments }
    }
}

impl Method for ByLMoments {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        self.as_fitter().prepare_with_units(keys)
    }

    fn fitter(&self) -> Option<Fitter<'_>> {
        Some(self.as_fitter())
    }
}
