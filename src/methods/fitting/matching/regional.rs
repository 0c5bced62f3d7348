//! A station's skew weighted with its region's, as in Bulletin 17B (1982).

use crate::diagnostic::{Checked, fault};
use crate::laws::LawName;
use crate::message::Key;
use crate::methods::Keys;
use crate::numeric::math::{log10, pow};
use crate::results::WeightedSkew;
use crate::source::Numeric;

/// No region has a skew of this size; a greater one is a slip of the pen.
const GREATEST_SKEW: f64 = 9.0;

#[derive(Clone, Copy)]
pub struct RegionalSkew {
    /// The law whose skew it is.
    pub law: LawName,
    pub skew: f64,
    /// Its mean square error.
    pub mse: f64,
}

impl RegionalSkew {
    /// From the keys `regional_skew` and `regional_skew_mse`.
    pub fn read(keys: Keys, skew: &Option<Numeric>, mse: &Option<Numeric>, laws: &[LawName]) -> Checked<Option<Self>> {
        let (skew, mse) = match (skew, mse) {
            (None, None) => return Ok(None),
            (Some(skew), Some(mse)) => (skew, mse),
            (Some(_), None) => return keys.refuse("regional_skew", fault!("regional-skew-alone")),
            (None, Some(_)) => return keys.refuse("regional_skew_mse", fault!("regional-skew-alone")),
        };
        let law = match (laws.contains(&LawName::Pearson3), laws.contains(&LawName::LogPearson3)) {
            (true, false) => LawName::Pearson3,
            (false, true) => LawName::LogPearson3,
            _ => return keys.refuse("regional_skew", fault!("regional-skew-needs-one-law")),
        };
        let reader = keys.model.reader();
        let skew = reader.between(keys.place.key("regional_skew"), skew, -GREATEST_SKEW..=GREATEST_SKEW);
        let mse = reader.number(
            keys.place.key("regional_skew_mse"),
            mse,
            |mse| mse >= 0.0 && mse.is_finite(),
            Key("regional-rule-mse"),
        );
        Ok(Some(Self { law, skew: skew?, mse: mse? }))
    }

    /// Each skew counts in inverse proportion to its mean square error.
    pub fn weigh(self, station: f64, years: f64) -> WeightedSkew {
        let station_mse = station_mse(station, years);
        WeightedSkew {
            station,
            station_mse,
            regional: self.skew,
            regional_mse: self.mse,
            station_weight: self.mse / (self.mse + station_mse),
        }
    }
}

/// The bulletin's equation 6.
fn station_mse(skew: f64, years: f64) -> f64 {
    let size = skew.abs();
    let a = if size <= 0.9 { -0.33 + 0.08 * size } else { -0.52 + 0.30 * size };
    let b = if size <= 1.5 { 0.94 - 0.26 * size } else { 0.55 };
    pow(10.0, a - b * log10(years / 10.0))
}

/// The mean of a `station` skew and a `regional` one, with these weights.
pub fn blend(weights: &WeightedSkew, station: f64, regional: f64) -> f64 {
    weights.station_weight * station + (1.0 - weights.station_weight) * regional
}
