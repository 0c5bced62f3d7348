//! The units of a formula's parts. A value stays in its own unit, and is converted where it meets another.

mod calls;
mod meeting;
mod operators;

use std::ops::Range;
use std::sync::Arc;

pub(super) use self::calls::prepare_call;
pub(super) use self::meeting::unify;
pub(super) use self::operators::{prepare_binary, prepare_unary};
use super::graph::Graph;
use super::tree::FormulaError;
use super::value::Value;
use crate::diagnostic::{Fault, fault};
use crate::message::{Message, message};
use crate::units::{Conversion, Unit};

static ONE: Unit = Unit::ONE;

/// What is known of a value's unit.
#[derive(Clone, Debug, Default)]
pub enum Measure {
    /// Numbers written without a unit, and arithmetic on them alone.
    Literal,
    /// It reads names, of which none has a unit. So is everything where units are not checked.
    #[default]
    Bare,
    Stated(Arc<Unit>),
}

impl From<Unit> for Measure {
    fn from(unit: Unit) -> Self {
        Self::Stated(Arc::new(unit))
    }
}

impl Measure {
    pub fn unit(&self) -> Option<&Unit> {
        if let Self::Stated(unit) = self { Some(unit) } else { None }
    }

    /// A bare number is a pure one.
    pub fn unit_or_one(&self) -> &Unit {
        self.unit().unwrap_or(&ONE)
    }

    /// As in "a force in kN".
    pub fn described(&self) -> Message {
        self.unit().map_or_else(|| message!("dimension-bare"), Unit::described)
    }

    /// That of a pure number computed from these.
    fn pure_from<'m>(measures: impl IntoIterator<Item = &'m Self>) -> Self {
        let mut result = Self::Literal;
        for measure in measures {
            match measure {
                Self::Stated(_) => return Unit::ONE.into(),
                Self::Bare => result = Self::Bare,
                Self::Literal => {}
            }
        }
        result
    }
}

#[derive(Clone)]
pub struct Measured {
    pub value: Value,
    pub measure: Measure,
}

impl Measured {
    pub fn bare(value: Value) -> Self {
        Self { value, measure: Measure::Bare }
    }

    pub fn literal(number: f64) -> Self {
        Self { value: number.into(), measure: Measure::Literal }
    }

    /// This value as a scalar or a vector.
    pub fn numeric(self) -> Result<Self, Fault> {
        Ok(Self { value: self.value.numeric()?, ..self })
    }

    /// Whether it is a written zero or infinity, which is the same in every unit.
    pub fn fits_any(&self, unit: &Unit) -> bool {
        let is_neutral = |number: f64| !number.is_finite() || number == 0.0 && !unit.has_offset();
        let mut constants = self.value.terms().iter().map(|term| term.constant());
        matches!(self.measure, Measure::Literal) && constants.all(|number| number.is_some_and(is_neutral))
    }

    /// The number, if it is a single one written without a unit.
    fn literal_number(&self) -> Option<f64> {
        match (&self.measure, &self.value) {
            (Measure::Literal, Value::Scalar(term)) => term.constant(),
            _ => None,
        }
    }

    fn convert(&mut self, graph: &Graph, conversion: Conversion, unit: Unit) -> Result<(), Fault> {
        if !conversion.changes_nothing() {
            self.value = self.value.clone().numeric()?.map(|term| graph.converted(term, conversion));
        }
        self.measure = unit.into();
        Ok(())
    }

    /// The same amount in `unit`, in which a bare number is already. The fault says that `name` needs that unit.
    pub fn into_unit(mut self, graph: &Graph, unit: &Unit, name: &str) -> Result<Self, Fault> {
        let Measure::Stated(own) = self.measure.clone() else {
            return Ok(Self { measure: unit.clone().into(), ..self });
        };
        // A slope of 30% is not 0.3 radians.
        let is_ratio_for_angle = unit.is_angle() && unit.scale() != 1.0 && own.is_pure() && !own.is_angle();
        match own.conversion_to(unit).filter(|_| !is_ratio_for_angle) {
            Some(conversion) => self.convert(graph, conversion, unit.receiving(&own))?,
            None => return Err(self.unfit_for(unit, name)),
        }
        Ok(self)
    }

    /// The same amount in SI units.
    pub fn into_si(self, graph: &Graph, name: &str) -> Result<Self, Fault> {
        match self.measure.unit().map(Unit::si) {
            Some(unit) => self.into_unit(graph, &unit, name),
            None => Ok(self),
        }
    }

    /// Says that `name` needs `unit`, and what would give it.
    pub fn unfit_for(&self, unit: &Unit, name: &str) -> Fault {
        let own = self.measure.unit_or_one();
        let found = self.measure.described();
        let remedy = if own.is_temperature() && unit.is_temperature() {
            message!("units-remedy-temperature")
        } else if own.confuses_cycles_with(unit) {
            message!("units-remedy-cycles")
        } else if unit.is_angle() && own.is_pure() {
            message!("units-remedy-ratio-for-angle")
        } else if unit.is_pure() {
            message!("units-remedy-make-pure", unit = own.presentable().to_string())
        } else if own.is_one() {
            message!("units-remedy-state-it", unit = unit.to_string())
        } else {
            message!("units-remedy-for-value", change = meeting::what_would_fit(own, unit))
        };
        let fault = fault!("units-unfit", name = name, wanted = unit.described(), found = &found);
        fault.hint(remedy).marked(None, found)
    }
}

/// A part of a formula that an operation is about to take.
pub(super) struct Operand {
    pub measured: Measured,
    pub span: Range<usize>,
}

impl Operand {
    fn unit(&self) -> &Unit {
        self.measured.measure.unit_or_one()
    }

    fn error(&self, fault: Fault) -> FormulaError {
        FormulaError { span: self.span.clone(), fault }
    }

    /// A fault in this part, with its unit shown under it.
    fn marked_error(&self, fault: Fault) -> FormulaError {
        self.error(fault.marked(None, self.measured.measure.described()))
    }

    /// A fault in the meeting of two parts, with the unit of each shown under it.
    fn error_with(&self, other: &Self, mut fault: Fault) -> FormulaError {
        let span = self.span.start.min(other.span.start)..self.span.end.max(other.span.end);
        for operand in [self, other] {
            let part = operand.span.start - span.start..operand.span.end - span.start;
            fault = fault.marked(Some(part), operand.measured.measure.described());
        }
        FormulaError { span, fault }
    }

    /// Converts it, unless it is bare; `name` is what needs `unit`.
    fn put_in(&mut self, graph: &Graph, unit: &Unit, name: &str) -> Result<(), FormulaError> {
        if self.measured.measure.unit().is_some() {
            let converted = self.measured.clone().into_unit(graph, unit, name);
            self.measured = converted.map_err(|fault| self.error(fault))?;
        }
        Ok(())
    }

    pub fn make_pure(&mut self, graph: &Graph, name: &str) -> Result<(), FormulaError> {
        self.put_in(graph, &ONE, name)
    }

    /// Refuses degrees Celsius, for an operation whose result would depend on where zero is.
    fn require_true_zero(&self) -> Result<(), FormulaError> {
        if self.unit().has_offset() { Err(self.marked_error(depends_on_zero(self.unit()))) } else { Ok(()) }
    }
}

fn depends_on_zero(unit: &Unit) -> Fault {
    fault!("units-depends-on-zero", unit = unit.to_string())
}

/// For a unit that must be converted, in a scenario whose units are labels.
pub fn needs_checked_units() -> Fault {
    fault!("units-not-checked")
}
