//! From a number in one unit to the same amount in another.

/// A result so near a short decimal, in units of the last place, is taken to be that decimal.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The digits of a short decimal, less one.
const SHORT: f64 = 12.0;
/// Greater powers of ten are not exact in a float.
const LAST_EXACT_POWER: f64 = 22.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conversion {
    pub factor: f64,
    /// Added after the factor.
    pub offset: f64,
}

impl Conversion {
    pub fn changes_nothing(self) -> bool {
        self.factor == 1.0 && self.offset == 0.0
    }

    /// 1.1 m gives exactly 1,100 mm, so that comparisons and filters do not turn on the last bit.
    pub fn apply(self, value: f64) -> f64 {
        if self.changes_nothing() {
            return value;
        }
        let converted = value * self.factor + self.offset;
        snapped(converted, converted.abs().max(self.offset.abs()))
    }
}

/// The short decimal that `value` misses by rounding alone, or else `value`.
pub fn tidy(value: f64) -> f64 {
    snapped(value, value.abs())
}

/// `size` is that of the terms whose rounding is in `value`.
fn snapped(value: f64, size: f64) -> f64 {
    let places = SHORT - libm::log10(size).floor();
    if !size.is_normal() || places.abs() > LAST_EXACT_POWER {
        return value;
    }
    let power = (0..places.abs() as u32).fold(1.0, |power, _| power * 10.0);
    let short = if places >= 0.0 { (value * power).round() / power } else { (value / power).round() * power };
    if (short - value).abs() <= ROUNDING * size { short } else { value }
}
