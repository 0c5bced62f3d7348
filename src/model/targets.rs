//! Reliability targets, given as a number or by the name of a code's requirement.

use super::Model;
use crate::diagnostic::{Checked, fault};
use crate::message::{message, nearest};
use crate::numeric::normal;
use crate::results::Target;
use crate::scenario::spec;
use crate::source::{Numeric, Place};

/// EN 1990:2002, tables B2 and C2; JCSS Probabilistic Model Code (2001), part 1, tables 1 and 2, where the
/// reference period is one year and the keys are the relative cost of safety, then the consequence of failure.
pub const PRESETS: [(&str, f64); 20] = [
    ("EN1990:RC1:1y", 4.2),
    ("EN1990:RC2:1y", 4.7),
    ("EN1990:RC3:1y", 5.2),
    ("EN1990:RC1:50y", 3.3),
    ("EN1990:RC2:50y", 3.8),
    ("EN1990:RC3:50y", 4.3),
    ("EN1990:RC2:SLS:1y", 2.9),
    ("EN1990:RC2:SLS:50y", 1.5),
    ("JCSS:large:minor", 3.1),
    ("JCSS:large:moderate", 3.3),
    ("JCSS:large:large", 3.7),
    ("JCSS:normal:minor", 3.7),
    ("JCSS:normal:moderate", 4.2),
    ("JCSS:normal:large", 4.4),
    ("JCSS:small:minor", 4.2),
    ("JCSS:small:moderate", 4.4),
    ("JCSS:small:large", 4.7),
    ("JCSS:large:SLS", 1.3),
    ("JCSS:normal:SLS", 1.7),
    ("JCSS:small:SLS", 2.3),
];

/// Not far beyond it, the failure probability is too small for a float.
const LARGEST_BETA: f64 = 37.0;

impl Model<'_> {
    pub(super) fn target(&self, place: Place, target: &spec::Target) -> Checked<Target> {
        match target {
            spec::Target::Preset(name) => self.preset(place, name),
            spec::Target::Level { pf: Some(pf), beta: None } => {
                let pf = self.target_pf(place.key("pf"), pf)?;
                Ok(Target { pf, beta: normal::beta_of(pf), preset: None })
            }
            spec::Target::Level { pf: None, beta: Some(beta) } => {
                let beta = self.reader().between(place.key("beta"), beta, -LARGEST_BETA..=LARGEST_BETA)?;
                Ok(of_beta(beta, None))
            }
            spec::Target::Level { .. } => self.refuse(place, fault!("target-needs-level")),
        }
    }

    fn target_pf(&self, place: Place, field: &Numeric) -> Checked<f64> {
        match self.reader().constants(place, field)?[..] {
            [pf] if pf > 1.0 => {
                let fault = fault!("field-cannot-be", key = place.name(), value = pf);
                self.refuse(place, fault.hint(message!("target-pf-like-beta")))
            }
            _ => self.reader().fraction(place, field),
        }
    }

    fn preset(&self, place: Place, wanted: &str) -> Checked<Target> {
        if let Some((name, beta)) = PRESETS.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted)) {
            return Ok(of_beta(*beta, Some(name.to_string())));
        }
        let remedy = nearest(wanted, PRESETS.map(|(name, _)| name), message!("known-target-presets"));
        self.refuse(place, fault!("target-no-such-preset", name = wanted).hint(remedy))
    }
}

fn of_beta(beta: f64, preset: Option<String>) -> Target {
    Target { pf: normal::cdf(-beta), beta, preset }
}
