//! `moments`: laws that have the mean, the standard deviation and the skew of a sample.

use schemars::JsonSchema;
use serde::Deserialize;

use super::fitting::{Fitter, FittingKeys, Technique};
use super::{Keys, Method, Solver};
use crate::diagnostic::Checked;
use crate::source::{Numeric, keys};

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct ByMoments {
        #[serde(flatten)]
        fitting: FittingKeys,
        /// The skew of the region, with which that of `log_pearson3` or `pearson3` is weighted as in Bulletin 17B.
        regional_skew: Option<Numeric>,
        /// Its mean square error; 0 takes the regional skew alone.
        regional_skew_mse: Option<Numeric>,
    }
}

impl ByMoments {
    fn as_fitter(&self) -> Fitter<'_> {
        let technique = Technique::Moments { skew: &self.regional_skew, mse: &self.regional_skew_mse };
        Fitter { keys: &self.fitting, technique }
    }
}

impl Method for ByMoments {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        self.as_fitter().prepare_with_units(keys)
    }

    fn fitter(&self) -> Option<Fitter<'_>> {
        Some(self.as_fitter())
    }
}
