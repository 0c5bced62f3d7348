//! What the labels and the written numbers of a formula say of its unit, if nothing were converted.

use std::f64::consts::PI;

use crate::numeric::math::pow;
use crate::units::Unit;

/// Factors of geometry and statics, as in pi d² / 4 and w L² / 8. They convert nothing and carry no dimension.
const SHAPE_FACTORS: [f64; 4] = [1.0, 2.0, 4.0, PI];
const SHAPE_DIVISORS: [f64; 7] = [1.0, 2.0, 3.0, 4.0, 6.0, 8.0, PI];
/// Up to this, either way, a number may be a coefficient or a size. From 9.81 on it may as well be a conversion.
const LARGEST_COEFFICIENT: f64 = 9.0;
/// Scales must differ by this much more than the coefficients could explain.
const SAFE_GAP: f64 = 20.0;
/// Conversions are written to about three digits, as in 0.278 or 1.49.
const ROUNDING: f64 = 3e-3;

#[derive(Clone)]
pub enum Label {
    Unknown,
    /// Written numbers alone. In a sum it takes the unit of the other side.
    Number(f64),
    Known(Known),
}

/// Labelled values, times some written numbers.
#[derive(Clone)]
pub struct Known {
    pub unit: Unit,
    /// If coefficients are written, which may carry any dimension: the greatest factor that they could stand for.
    leeway: Option<f64>,
    /// The product of the coefficients that are written out, and not under a name.
    coefficient: f64,
    /// The product of the numbers that may be conversions, if any is written.
    pub conversion: Option<f64>,
}

pub fn is_about(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < ROUNDING
}

/// A factor, or its inverse if that is greater.
fn either_way(factor: f64) -> f64 {
    factor.max(1.0 / factor)
}

fn product(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    a.into_iter().chain(b).reduce(|a, b| a * b)
}

impl Known {
    pub fn of(unit: Unit) -> Self {
        Self { unit, leeway: None, coefficient: 1.0, conversion: None }
    }

    /// A pure number under a name, which may be a conversion where labels convert nothing.
    pub fn of_named(number: f64) -> Self {
        Self { coefficient: 1.0, ..Self::of_number(number, &SHAPE_FACTORS) }
    }

    /// A written number; the `shapes` among them change nothing.
    fn of_number(number: f64, shapes: &[f64]) -> Self {
        let size = number.abs();
        let plain = Self::of(Unit::ONE);
        // Numbers that stand together have been multiplied already, as in 2 pi and pi / 4.
        let is_shape = |size: f64| shapes.contains(&size);
        if is_shape(size) || is_shape(size / PI) || SHAPE_DIVISORS.contains(&(PI / size)) {
            plain
        } else if either_way(size) <= LARGEST_COEFFICIENT {
            Self { leeway: Some(either_way(size)), coefficient: size, ..plain }
        } else {
            Self { conversion: Some(size), ..plain }
        }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            unit: self.unit.times(&other.unit),
            leeway: product(self.leeway, other.leeway),
            coefficient: self.coefficient * other.coefficient,
            conversion: product(self.conversion, other.conversion),
        }
    }

    fn power(&self, exponent: f64) -> Self {
        let leeway = self.leeway.map(|leeway| pow(leeway, exponent.abs()));
        // Roots are the mark of empirical formulas, whose constants have units.
        let of_root = (exponent.fract() != 0.0).then_some(1.0);
        Self {
            unit: self.unit.pow(exponent),
            leeway: product(leeway, of_root),
            coefficient: pow(self.coefficient, exponent),
            conversion: self.conversion.map(|conversion| pow(conversion, exponent)),
        }
    }

    /// Whether the two are in different units, and nothing that is written could make up for it.
    pub fn clashes_with(&self, other: &Self) -> bool {
        if self.conversion.is_some() || other.conversion.is_some() {
            return false;
        }
        // A pressure in metres of water is added to levels as it is.
        let has = |symbol: &str| [&self.unit, &other.unit].contains(&&Unit::known(symbol));
        if !self.unit.fits(&other.unit) && has("m") && has("mH2O") {
            return false;
        }
        let gap = either_way(self.unit.scale() / other.unit.scale());
        match product(self.leeway, other.leeway) {
            None => !self.unit.fits(&other.unit) || !is_about(gap, 1.0),
            Some(leeway) => self.unit.fits(&other.unit) && gap > SAFE_GAP * leeway,
        }
    }

    /// The written factor, if it is just the one that takes one of the two units to the other.
    pub fn converted_by_hand(&self, other: &Self) -> Option<f64> {
        if !self.unit.fits(&other.unit) {
            return None;
        }
        let large = self.conversion.unwrap_or(1.0) / other.conversion.unwrap_or(1.0);
        // The 100 of a percentage, whatever the units of the ratio.
        if other.unit.is_percentage() && self.unit != other.unit && is_about(large, 1.0 / other.unit.scale()) {
            return Some(large);
        }
        let needed = self.unit.scale() / other.unit.scale();
        if is_about(needed, 1.0) {
            return None;
        }
        if is_about(large, needed) {
            return Some(either_way(large));
        }
        let written = if self.coefficient == 1.0 { other.coefficient } else { self.coefficient };
        is_about(large * self.coefficient / other.coefficient, needed).then_some(written)
    }

    /// That of a sum of the two, if they are plainly in one unit.
    pub fn shared_with(&self, other: &Self) -> Label {
        let is_same = self.unit.fits(&other.unit) && is_about(self.unit.scale(), other.unit.scale());
        if !is_same || self.conversion != other.conversion {
            return Label::Unknown;
        }
        let leeway = self.leeway.into_iter().chain(other.leeway).reduce(f64::max);
        Label::Known(Self { leeway, ..self.clone() })
    }
}

impl Label {
    pub fn of(unit: Unit) -> Self {
        Self::Known(Known::of(unit))
    }

    fn as_factor(&self, shapes: &[f64]) -> Option<Known> {
        match self {
            Self::Unknown => None,
            Self::Number(number) => Some(Known::of_number(*number, shapes)),
            Self::Known(known) => Some(known.clone()),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        // Beside a pure number, as in 4 cos(a), even a small one is the size itself.
        let is_pure = |label: &Self| matches!(label, Self::Known(known) if known.unit.is_one());
        let shapes: &[f64] = if is_pure(self) || is_pure(other) { &[] } else { &SHAPE_FACTORS };
        let factors = self.as_factor(shapes).zip(other.as_factor(shapes));
        factors.map_or(Self::Unknown, |(a, b)| Self::Known(a.times(&b)))
    }

    pub fn over(&self, divisor: &Self) -> Self {
        let factors = self.as_factor(&SHAPE_FACTORS).zip(divisor.as_factor(&SHAPE_DIVISORS));
        factors.map_or(Self::Unknown, |(a, b)| Self::Known(a.times(&b.power(-1.0))))
    }

    pub fn power(&self, exponent: &Self) -> Self {
        match (self, exponent) {
            (Self::Number(base), Self::Number(exponent)) => Self::Number(pow(*base, *exponent)),
            (Self::Known(base), Self::Number(exponent)) if exponent.is_finite() => Self::Known(base.power(*exponent)),
            _ => Self::Unknown,
        }
    }
}
