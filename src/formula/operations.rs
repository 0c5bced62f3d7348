//! The elementary operations: their values, derivatives and names. Every evaluator uses these definitions.

use std::f64::consts::{FRAC_2_SQRT_PI, LN_10};

use crate::numeric::kernels::{exp, ln, pow};
use crate::numeric::math::{digamma, square};
use crate::numeric::normal;

/// An operand over many samples.
#[derive(Clone, Copy)]
pub enum Lanes<'a> {
    Same(f64),
    Each(&'a [f64]),
}

#[inline(always)]
fn map(out: &mut [f64], a: &[f64], f: impl Fn(f64) -> f64) {
    for (y, &x) in out.iter_mut().zip(a) {
        *y = f(x);
    }
}

#[inline(always)]
#[rustfmt::skip]
pub fn zip(out: &mut [f64], a: Lanes, b: Lanes, f: impl Fn(f64, f64) -> f64) {
    match (a, b) {
        (Lanes::Each(a), Lanes::Each(b)) => {
            for ((value, &x), &y) in out.iter_mut().zip(a).zip(b) {
                *value = f(x, y);
            }
        }
        (Lanes::Each(a), Lanes::Same(y)) => map(out, a, #[inline(always)] |x| f(x, y)),
        (Lanes::Same(x), Lanes::Each(b)) => map(out, b, #[inline(always)] |y| f(x, y)),
        (Lanes::Same(x), Lanes::Same(y)) => out.fill(f(x, y)),
    }
}

/// 0 or 1; a NaN operand is passed on, so that it cannot hide in a condition.
#[inline(always)]
fn truth(holds: bool, a: f64, b: f64) -> f64 {
    if a.is_nan() | b.is_nan() { f64::NAN } else { f64::from(holds) }
}

#[inline(always)]
pub fn select(condition: f64, a: f64, b: f64) -> f64 {
    let chosen = if condition != 0.0 { a } else { b };
    if condition.is_nan() { f64::NAN } else { chosen }
}

#[inline(always)]
#[rustfmt::skip]
pub fn select_columns(out: &mut [f64], conditions: Lanes, a: Lanes, b: Lanes) {
    match (conditions, a, b) {
        (Lanes::Same(condition), ..) => zip(out, a, b, #[inline(always)] |a, b| select(condition, a, b)),
        (_, Lanes::Same(a), _) => zip(out, conditions, b, #[inline(always)] |condition, b| select(condition, a, b)),
        (_, _, Lanes::Same(b)) => zip(out, conditions, a, #[inline(always)] |condition, a| select(condition, a, b)),
        (Lanes::Each(conditions), Lanes::Each(a), Lanes::Each(b)) => {
            for (((value, condition), a), b) in out.iter_mut().zip(conditions).zip(a).zip(b) {
                *value = select(*condition, *a, *b);
            }
        }
    }
}

/// `value` where the condition holds, and NaN elsewhere.
#[inline(always)]
pub fn require(condition: f64, value: f64) -> f64 {
    select(condition, value, f64::NAN)
}

/// Each row is: variant, name, value at `x`, derivative given `x` and the value `y`.
macro_rules! unary_operations {
    ($x:ident, $y:ident; $($variant:ident $name:literal $value:expr, $slope:expr;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        pub enum Unary { $($variant),* }

        impl Unary {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            #[inline(always)]
            pub fn apply(self, $x: f64) -> f64 {
                match self { $(Self::$variant => $value),* }
            }

            #[inline(always)]
            pub fn slope(self, $x: f64, $y: f64) -> f64 {
                match self { $(Self::$variant => $slope),* }
            }

            #[inline(always)]
            pub fn apply_to_column(self, out: &mut [f64], a: &[f64]) {
                if self == Self::NormalQuantile {
                    return normal::quantiles(out, a);
                }
                if self == Self::QuickLnCdf {
                    return normal::quick_ln_cdfs(out, a);
                }
                match self { $(Self::$variant => map(out, a, #[inline(always)] |$x| $value)),* }
            }
        }
    };
}

// Formulas can call those whose name is a plain word.
unary_operations! { x, y;
    Negate "-" -x, -1.0;
    Not "(not)" truth(x == 0.0, x, x), 0.0;
    NormalLnCdf "(ln normal_cdf)" normal::ln_cdf(x), exp(normal::ln_pdf(x) - y);
    QuickLnCdf "(quick ln normal_cdf)" normal::ln_cdf(x), exp(normal::ln_pdf(x) - y);
    Sqrt "sqrt" x.sqrt(), 0.5 / y;
    Cbrt "cbrt" libm::cbrt(x), 1.0 / (3.0 * y * y);
    Exp "exp" exp(x), y;
    Expm1 "expm1" libm::expm1(x), exp(x);
    Ln "ln" ln(x), 1.0 / x;
    Log1p "log1p" libm::log1p(x), 1.0 / (1.0 + x);
    Log10 "log10" libm::log10(x), 1.0 / (x * LN_10);
    Abs "abs" x.abs(), if x < 0.0 { -1.0 } else { 1.0 };
    Sign "sign" if x == 0.0 { 0.0 } else { x.signum() }, 0.0;
    Floor "floor" x.floor(), 0.0;
    Ceil "ceil" x.ceil(), 0.0;
    Round "round" x.round(), 0.0;
    Sin "sin" libm::sin(x), libm::cos(x);
    Cos "cos" libm::cos(x), -libm::sin(x);
    Tan "tan" libm::tan(x), 1.0 + y * y;
    Asin "asin" libm::asin(x), 1.0 / (1.0 - x * x).sqrt();
    Acos "acos" libm::acos(x), -1.0 / (1.0 - x * x).sqrt();
    Atan "atan" libm::atan(x), 1.0 / (1.0 + x * x);
    Sinh "sinh" libm::sinh(x), libm::cosh(x);
    Cosh "cosh" libm::cosh(x), libm::sinh(x);
    Tanh "tanh" libm::tanh(x), 1.0 / square(libm::cosh(x));
    Radians "radians" x.to_radians(), 1f64.to_radians();
    Degrees "degrees" x.to_degrees(), 1f64.to_degrees();
    Erf "erf" libm::erf(x), FRAC_2_SQRT_PI * exp(-x * x);
    Gamma "gamma_fn" libm::tgamma(x), y * digamma(x);
    NormalCdf "normal_cdf" normal::cdf(x), normal::pdf(x);
    NormalQuantile "normal_quantile" normal::quantile(x), 1.0 / normal::pdf(y);
}

/// Each row is: variant, name, value at `a` and `b`, both partial derivatives given the value `y` too.
macro_rules! binary_operations {
    ($a:ident, $b:ident, $y:ident; $($variant:ident $name:literal $value:expr, $slopes:expr;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        pub enum Binary { $($variant),* }

        impl Binary {
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            #[inline(always)]
            pub fn apply(self, $a: f64, $b: f64) -> f64 {
                match self { $(Self::$variant => $value),* }
            }

            #[inline(always)]
            pub fn slopes(self, $a: f64, $b: f64, $y: f64) -> (f64, f64) {
                match self { $(Self::$variant => $slopes),* }
            }

            #[inline(always)]
            pub fn apply_to_columns(self, out: &mut [f64], a: Lanes, b: Lanes) {
                match self { $(Self::$variant => zip(out, a, b, #[inline(always)] |$a, $b| $value)),* }
            }
        }
    };
}

impl Binary {
    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual | Self::Equal | Self::NotEqual
        )
    }
}

/// The slopes of an operation that only jumps.
const FLAT: (f64, f64) = (0.0, 0.0);

/// The slopes of an operation that passes on one of its operands.
fn first_if(first: bool) -> (f64, f64) {
    if first { (1.0, 0.0) } else { (0.0, 1.0) }
}

binary_operations! { a, b, y;
    Add "+" a + b, (1.0, 1.0);
    Subtract "-" a - b, (1.0, -1.0);
    Multiply "*" a * b, (b, a);
    Divide "/" a / b, (1.0 / b, -y / b);
    Power "^" pow(a, b), (if b == 0.0 { 0.0 } else { b * pow(a, b - 1.0) }, if y == 0.0 { 0.0 } else { y * ln(a) });
    Min "min" if (a <= b) | a.is_nan() { a } else { b }, first_if(a <= b);
    Max "max" if (a >= b) | a.is_nan() { a } else { b }, first_if(a >= b);
    OrElse "or_else" if a.is_nan() { b } else { a }, first_if(!a.is_nan());
    Hypot "hypot" if a.is_nan() | b.is_nan() { f64::NAN } else { libm::hypot(a, b) },
        if y == 0.0 { FLAT } else { (a / y, b / y) };
    Atan2 "atan2" libm::atan2(a, b), (b / (a * a + b * b), -a / (a * a + b * b));
    Less "<" truth(a < b, a, b), FLAT;
    LessOrEqual "<=" truth(a <= b, a, b), FLAT;
    Greater ">" truth(a > b, a, b), FLAT;
    GreaterOrEqual ">=" truth(a >= b, a, b), FLAT;
    Equal "==" truth(a == b, a, b), FLAT;
    NotEqual "!=" truth(a != b, a, b), FLAT;
    And "and" if (a == 0.0) | (b == 0.0) { 0.0 } else { truth(true, a, b) }, FLAT;
    Or "or" if (a.abs() > 0.0) | (b.abs() > 0.0) { 1.0 } else { truth(false, a, b) }, FLAT;
}
