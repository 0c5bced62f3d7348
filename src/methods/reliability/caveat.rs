//! Doubts about one linearised margin. Limit states share their margins, so a doubt gets its name only when it is told.

use crate::message::{Joint, Message, listed, message};
use crate::results::Warning;

pub enum Caveat {
    /// The design point is where g becomes undefined, and not zero.
    UndefinedAtDesignPoint { cause: Message },
    /// A limit left sides of a `min` or `max` unsearched.
    SidesUnsearched,
    /// FORM counts only the nearest of `count` design points; all would give `factor` times its probability.
    OnlyNearestCounted { count: usize, factor: f64 },
    /// SORM counts the nearest `counted` design points, and leaves out `further` ones.
    SeveralCounted { counted: usize, further: usize },
    /// SORM's formulas are near their singularity, or disagree. `least` is that of 1 + beta x curvature.
    TooCurved { least: f64 },
    /// Beta has no derivative by these parameters.
    NoSensitivity { parameters: Vec<String> },
}

impl Caveat {
    /// That of its warning.
    pub fn code(&self) -> &'static str {
        match self {
            Self::UndefinedAtDesignPoint { .. } => "undefined",
            Self::SidesUnsearched => "search_capped",
            Self::OnlyNearestCounted { .. } | Self::SeveralCounted { .. } => "several_design_points",
            Self::TooCurved { .. } => "curvature",
            Self::NoSensitivity { .. } => "no_sensitivity",
        }
    }

    /// The warning for the margin whose name is `subject`.
    pub fn about(&self, subject: &str) -> Warning {
        let message = match self {
            Self::UndefinedAtDesignPoint { cause } => {
                message!("form-undefined-at-design-point", subject = subject, cause = cause)
            }
            Self::SidesUnsearched => message!("form-sides-unsearched", subject = subject),
            Self::OnlyNearestCounted { count, factor } => {
                let factor = Message::numbers(format!("{factor:.2}"));
                message!("form-only-nearest-counted", subject = subject, count = *count, factor = factor)
            }
            Self::SeveralCounted { counted, further: 0 } => {
                message!("sorm-all-points-counted", subject = subject, count = *counted)
            }
            Self::SeveralCounted { counted, further } => {
                message!("sorm-some-points-counted", subject = subject, total = counted + further, count = *counted)
            }
            Self::TooCurved { least } => {
                message!("sorm-too-curved", subject = subject, least = Message::numbers(format!("{least:.2}")))
            }
            Self::NoSensitivity { parameters } => {
                message!("sensitivity-left-out", subject = subject, parameters = listed(parameters, Joint::And))
            }
        };
        Warning::new(self.code(), message)
    }
}
