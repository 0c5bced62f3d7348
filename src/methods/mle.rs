//! `mle`: laws fitted by maximum likelihood.

use schemars::JsonSchema;
use serde::Deserialize;

use super::fitting::{Fitter, FittingKeys};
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

impl Method for Mle {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        self.fitter()?.prepare(keys)
    }

    fn fitter(&self) -> Option<Fitter<'_>> {
        Some(Fitter { keys: &self.fitting, regression: None })
    }
}
