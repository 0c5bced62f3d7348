//! The dimensions that have a name, and the SI unit in which each is shown.

use super::powers::Powers;
use crate::message::Key;

/// The SI base units, in the order of a `Dimension`.
const BASES: [&str; 6] = ["m", "kg", "s", "K", "mol", "A"];

/// The powers of the base units.
#[derive(Clone, Copy)]
pub struct Dimension(pub [i8; 6]);

const fn mechanical(length: i8, mass: i8, time: i8) -> Dimension {
    Dimension([length, mass, time, 0, 0, 0])
}

pub const PURE: Dimension = mechanical(0, 0, 0);
pub const LENGTH: Dimension = mechanical(1, 0, 0);
pub const AREA: Dimension = mechanical(2, 0, 0);
pub const VOLUME: Dimension = mechanical(3, 0, 0);
pub const MASS: Dimension = mechanical(0, 1, 0);
pub const TIME: Dimension = mechanical(0, 0, 1);
pub const RATE: Dimension = mechanical(0, 0, -1);
pub const SPEED: Dimension = mechanical(1, 0, -1);
pub const ACCELERATION: Dimension = mechanical(1, 0, -2);
pub const FLOW: Dimension = mechanical(3, 0, -1);
pub const DENSITY: Dimension = mechanical(-3, 1, 0);
pub const FORCE: Dimension = mechanical(1, 1, -2);
pub const PRESSURE: Dimension = mechanical(-1, 1, -2);
pub const MOMENT: Dimension = mechanical(2, 1, -2);
pub const LINE_LOAD: Dimension = mechanical(0, 1, -2);
pub const UNIT_WEIGHT: Dimension = mechanical(-2, 1, -2);
pub const POWER: Dimension = mechanical(2, 1, -3);
pub const VISCOSITY: Dimension = mechanical(-1, 1, -1);
pub const DIFFUSIVITY: Dimension = mechanical(2, 0, -1);
pub const TEMPERATURE: Dimension = Dimension([0, 0, 0, 1, 0, 0]);
pub const AMOUNT: Dimension = Dimension([0, 0, 0, 0, 1, 0]);
pub const CURRENT: Dimension = Dimension([0, 0, 0, 0, 0, 1]);
pub const VOLTAGE: Dimension = Dimension([2, 1, -3, 0, 0, -1]);
pub const RESISTANCE: Dimension = Dimension([2, 1, -3, 0, 0, -2]);
pub const CONDUCTANCE: Dimension = Dimension([-2, -1, 3, 0, 0, 2]);

const NAMED: [(Dimension, Key); 20] = [
    (PURE, Key("dimension-pure")),
    (LENGTH, Key("dimension-length")),
    (AREA, Key("dimension-area")),
    (VOLUME, Key("dimension-volume")),
    (MASS, Key("dimension-mass")),
    (TIME, Key("dimension-time")),
    (RATE, Key("dimension-rate")),
    (SPEED, Key("dimension-speed")),
    (ACCELERATION, Key("dimension-acceleration")),
    (FLOW, Key("dimension-flow")),
    (DENSITY, Key("dimension-density")),
    (FORCE, Key("dimension-force")),
    (PRESSURE, Key("dimension-pressure")),
    (MOMENT, Key("dimension-moment")),
    (LINE_LOAD, Key("dimension-line-load")),
    (UNIT_WEIGHT, Key("dimension-unit-weight")),
    (POWER, Key("dimension-power")),
    (VISCOSITY, Key("dimension-viscosity")),
    (DIFFUSIVITY, Key("dimension-diffusivity")),
    (TEMPERATURE, Key("dimension-temperature")),
];

impl Dimension {
    pub fn powers(self) -> Powers {
        let pairs: [_; 6] = std::array::from_fn(|index| (BASES[index], f64::from(self.0[index])));
        Powers::from_pairs(&pairs)
    }
}

pub fn name(dimension: &Powers) -> Option<Key> {
    let (_, name) = NAMED.iter().find(|(named, _)| named.powers().matches(dimension))?;
    Some(*name)
}

pub fn is_pressure(dimension: &Powers) -> bool {
    PRESSURE.powers().matches(dimension)
}

pub fn is_rate(dimension: &Powers) -> bool {
    RATE.powers().matches(dimension)
}

/// Pascals, watts and newtons where engineers would use them, and base units otherwise.
pub fn si_symbols(dimension: &Powers) -> Powers {
    for (symbol, named) in [("Pa", PRESSURE), ("W", POWER)] {
        if named.powers().matches(dimension) {
            return Powers::of(symbol);
        }
    }
    let mass = dimension.power_of("kg");
    if dimension.power_of("s") != -2.0 * mass {
        return dimension.clone();
    }
    let without_force = dimension.times(&FORCE.powers().raised(-mass));
    Powers::of("N").raised(mass).times(&without_force)
}
