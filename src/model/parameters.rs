//! The parameters' units, and the values given to them from the file, a sweep, a case or `--set`.

use super::Blueprint;
use crate::diagnostic::{Checked, Fault, fault};
use crate::formula::{Graph, Measure, Measured, needs_checked_units};
use crate::message::message;
use crate::scenario::spec;
use crate::source::{Amount, Amounts, Numbers, Place, Problems, Real};
use crate::units::Unit;

pub(super) struct Parameter {
    pub measure: Measure,
    /// In its own unit.
    pub numbers: Numbers,
}

/// Puts amounts in the unit of one parameter.
#[derive(Clone, Copy)]
pub struct AmountReader<'a> {
    name: &'a str,
    measure: &'a Measure,
    checks_units: bool,
}

impl AmountReader<'_> {
    pub fn number(self, amount: &Amount) -> Result<f64, Fault> {
        self.convert(amount, Unit::clone)
    }

    /// For the distance between two values.
    fn step(self, amount: &Amount) -> Result<f64, Fault> {
        self.convert(amount, Unit::difference)
    }

    /// The `from`, `to` and `step` of a range. Beside one in another unit, a bare number could be in either.
    pub fn range(self, [from, to, step]: [&Amount; 3]) -> Result<[f64; 3], Fault> {
        let range = [self.number(from)?, self.number(to)?, self.step(step)?];
        let amounts = [from, to, step];
        let has_bare = amounts.iter().any(|amount| matches!(amount, Amount::Number(number) if *number != 0.0));
        for amount in amounts {
            if let Amount::InUnit(_, unit) = amount
                && has_bare
                && Unit::parse(unit)? != *self.measure.unit_or_one()
            {
                return Err(fault!("units-bare-in-range", unit = unit, name = self.name));
            }
        }
        Ok(range)
    }

    pub fn numbers(self, amounts: &Amounts) -> Result<Numbers, Fault> {
        let real = |amount| self.number(amount).map(Real);
        Ok(match amounts {
            Amounts::One(amount) => Numbers::One(real(amount)?),
            Amounts::Many(amounts) => Numbers::Many(amounts.iter().map(real).collect::<Result<_, _>>()?),
        })
    }

    fn convert(self, amount: &Amount, read_as: fn(&Unit) -> Unit) -> Result<f64, Fault> {
        let (number, unit) = match amount {
            Amount::Number(number) => return Ok(*number),
            Amount::Unreadable(text) => return Err(fault!("units-not-an-amount", text = text)),
            Amount::InUnit(..) if !self.checks_units => return Err(needs_checked_units()),
            Amount::InUnit(number, unit) => (*number, Unit::parse(unit)?),
        };
        // A parameter without a unit may well hold degrees.
        if unit.is_angle() && self.measure.unit().is_none() {
            return Err(fault!("units-angle-for-bare-parameter", name = self.name));
        }
        let measured = Measured { value: number.into(), measure: read_as(&unit).into() };
        let converted = measured.into_unit(&Graph::for_constants(), self.measure.unit_or_one(), self.name);
        let remedy = || message!("units-remedy-parameter", name = self.name);
        Ok(converted.map_err(|fault| fault.hint(remedy()))?.value.element(0).constant().unwrap_or(f64::NAN))
    }
}

/// One for each entry.
pub(super) fn read_parameters(spec: &spec::Scenario, problems: &Problems) -> Vec<Checked<Parameter>> {
    let entries = spec.parameters.iter();
    entries.map(|(name, entry)| read_parameter(name, entry, spec.checks_units(), problems)).collect()
}

fn read_parameter(name: &str, entry: &spec::Parameter, checks_units: bool, problems: &Problems) -> Checked<Parameter> {
    let place = Place::entry("parameters", name);
    let measure = match entry.labels().unit.filter(|_| checks_units) {
        Some(text) => Unit::parse(&text).or_else(|fault| problems.refuse(place.key("unit"), fault))?.into(),
        None => Measure::Bare,
    };
    let numbers = AmountReader { name, measure: &measure, checks_units }.numbers(entry.value());
    let numbers = numbers.or_else(|fault| problems.refuse(place.key("value"), fault))?;
    Ok(Parameter { measure, numbers })
}

impl Blueprint {
    /// `None` unless `name` is a sound parameter.
    pub fn amounts_for<'a>(&'a self, name: &'a str) -> Option<AmountReader<'a>> {
        let parameter = self.parameters[self.spec.parameters.get_index_of(name)?].as_ref().ok()?;
        Some(AmountReader { name, measure: &parameter.measure, checks_units: self.spec.checks_units() })
    }
}
