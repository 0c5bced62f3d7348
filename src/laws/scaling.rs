//! How a law follows a change of its variable's unit.

use super::law::Law;
use crate::formula::Expr;
use crate::numeric::math::{ln, log10};
use crate::units::Conversion;

/// How a key of a law follows the unit of its variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Scaling {
    /// A value that the variable could take.
    Level,
    /// A distance between two such values.
    Spread,
    /// One over a spread.
    Rate,
    /// The natural logarithm of a spread.
    Logarithm,
    DecimalLogarithm,
    Pure,
}

impl Scaling {
    pub fn of(key: &str) -> Self {
        match key {
            "mean" | "location" | "lower" | "mode" | "upper" | "values" => Self::Level,
            "std" | "scale" => Self::Spread,
            "rate" => Self::Rate,
            "log_mean" => Self::Logarithm,
            "log10_mean" => Self::DecimalLogarithm,
            _ => Self::Pure,
        }
    }
}

/// The `parameters` of the same law in another unit; `None` if the family has no such member.
pub fn restated<'g>(law: &dyn Law, parameters: &[Expr<'g>], conversion: Conversion) -> Option<Vec<Expr<'g>>> {
    let scalings: Vec<Scaling> = law.parameters().iter().map(|parameter| Scaling::of(parameter.name)).collect();
    // A law of counts has no scale.
    let can_stretch = scalings.iter().any(|scaling| !matches!(scaling, Scaling::Level | Scaling::Pure))
        || scalings.iter().filter(|scaling| **scaling == Scaling::Level).count() > 1;
    let can_shift = conversion.offset == 0.0 || scalings.contains(&Scaling::Level);
    if !can_stretch || !can_shift || scalings.len() != parameters.len() {
        return None;
    }
    let Conversion { factor, offset } = conversion;
    let restate = |(scaling, &value): (&Scaling, &Expr<'g>)| match scaling {
        Scaling::Level => value * factor + offset,
        Scaling::Spread => value * factor,
        Scaling::Rate => value / factor,
        Scaling::Logarithm => value + ln(factor),
        Scaling::DecimalLogarithm => value + log10(factor),
        Scaling::Pure => value,
    };
    Some(scalings.iter().zip(parameters).map(restate).collect())
}
