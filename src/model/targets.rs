//! Reliability targets, given as a number or by the name of a code's requirement.

use super::Model;
use crate::diagnostic::Fault;
use crate::message::nearest;
use crate::numeric::normal;
use crate::results::Target;
use crate::scenario::spec;
use crate::source::Place;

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

impl Model<'_> {
    pub(super) fn target(&self, place: Place, target: &spec::Target) -> Option<Target> {
        let of_beta = |beta: f64, preset| Target { pf: normal::cdf(-beta), beta, preset };
        match target {
            spec::Target::Preset(name) => match PRESETS.iter().find(|preset| preset.0.eq_ignore_ascii_case(name)) {
                Some((name, beta)) => Some(of_beta(*beta, Some(name.to_string()))),
                None => {
                    let hint = nearest(name, PRESETS.map(|preset| preset.0), "presets");
                    self.refuse(place, Fault::new(format!("there is no target preset `{name}`")).hint(hint))
                }
            },
            spec::Target::Level { pf: Some(pf), beta: None } => self
                .reader()
                .fraction(place.key("pf"), pf)
                .map(|pf| Target { pf, beta: normal::beta_of(pf), preset: None }),
            spec::Target::Level { pf: None, beta: Some(beta) } => self
                .reader()
                .number(place.key("beta"), beta, |beta| beta.abs() <= 37.0, "from -37 to 37")
                .map(|b| of_beta(b, None)),
            _ => self.refuse(place, Fault::new("a target needs `pf` or `beta`").hint("give exactly one")),
        }
    }
}
