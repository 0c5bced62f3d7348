//! Return periods, and the rate of events that puts them in years.

use super::options::read_list;
use crate::diagnostic::{Checked, fault};
use crate::message::Key;
use crate::methods::Keys;
use crate::source::Numeric;
use crate::units::Unit;

const KEY: &str = "return_periods";

/// The key `per_year`: a rate, or a pure number of events a year.
pub fn read_rate(keys: Keys, field: &Option<Numeric>) -> Checked<Option<f64>> {
    let Some(field) = field else { return Ok(None) };
    let reader = keys.model.reader();
    let place = keys.place.key("per_year");
    let has_dimension = reader.measured(place, field)?.measure.unit().is_some_and(|unit| !unit.is_pure());
    let yearly = Unit::ONE.over(&Unit::known("year"));
    reader.wanting(has_dimension.then_some(&yearly)).positive(place, field).map(Some)
}

/// In years, with a rate. Without one a period counts observations, and a time is refused, since nothing says how often
/// they are made.
pub fn read(keys: Keys, field: &Option<Numeric>, per_year: Option<f64>) -> Checked<Vec<f64>> {
    let Some(given) = field else { return Ok(Vec::new()) };
    let reader = keys.model.reader();
    let place = keys.place.key(KEY);
    let year = Unit::known("year");
    let measured = reader.measured(place, given)?;
    let time = measured.measure.unit().filter(|unit| unit.fits(&year));
    let Some(rate) = per_year else {
        if let Some(unit) = time {
            return keys.refuse(KEY, fault!("fit-period-has-unit", unit = unit.to_string()));
        }
        return read_list(
            keys,
            KEY,
            field,
            |period| period > 1.0 && period.is_finite(),
            Key("fit-rule-return-periods"),
        );
    };
    let periods = reader.wanting(time.map(|_| &year)).constants(place, given)?;
    for &period in &periods {
        let events = period * rate;
        if !events.is_finite() {
            return keys
                .refuse(KEY, fault!("fit-list-cannot-hold", key = KEY, value = period).hint(Key("must-be-finite")));
        }
        if events <= 1.0 {
            return keys.refuse(KEY, fault!("fit-period-too-short", period = period, rate = rate, least = 1.0 / rate));
        }
    }
    Ok(periods)
}
