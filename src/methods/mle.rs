//! `mle`: laws fitted by maximum likelihood.

use schemars::JsonSchema;
use serde::Deserialize;

use super::fitting::{Fitter, FittingKeys, Technique};
use super::{Keys, Method, Solver};
use crate::diagnostic::Checked;
use crate::source::keys;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Mle {
        #[serde(flatten)]
        fitting: FittingKeys,
    }
}

impl Mle {
    fn as_fitter(&self) -> Fitter<'_> {
        Fitter { keys: &self.fitting, technique: Technique::Likelihood }
    }
}

impl Method for Mle {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        self.as_fitter().prepare_with_units(keys)
    }

    fn fitter(&self) -> Option<Fitter<'_>> {
        Some(self.as_fitter())
    }
}
