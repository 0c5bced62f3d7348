//! A law's adjustable parameters as unbounded numbers of order one, for searches that must work at any scale.

use super::law::{Law, Outline, Role};
use super::parameters::are_valid;
use crate::formula::{Expr, Graph};

/// Zero is the starting law; one is a change by about the spread of the values, or by a factor of e.
#[derive(Clone)]
pub struct Coordinates {
    pub law: &'static dyn Law,
    start: Vec<f64>,
    /// The positions of the adjustable parameters.
    pub adjustable: Vec<usize>,
    spread: f64,
}

impl Coordinates {
    /// Adjusts the parameters that are NaN in `fixed`. `None` if the law cannot take such values.
    pub fn new(law: &'static dyn Law, fixed: &[f64], outline: Outline) -> Option<Self> {
        let mut start = fixed.to_vec();
        law.start(outline, &mut start);
        Self::around(law, start, fixed, outline.std)
    }

    /// The same from given parameters; `spread` is that of the values.
    pub fn around(law: &'static dyn Law, start: Vec<f64>, fixed: &[f64], spread: f64) -> Option<Self> {
        let adjustable = (0..fixed.len()).filter(|index| fixed[*index].is_nan()).collect();
        are_valid(law, &start).then_some(Self { law, start, adjustable, spread })
    }

    /// The adjustable parameter number `position`, at that coordinate.
    pub fn value_of<'g>(&self, position: usize, coordinate: Expr<'g>) -> Expr<'g> {
        let index = self.adjustable[position];
        match self.law.parameters()[index].role {
            Role::Location => self.start[index] + self.spread * coordinate,
            Role::Positive => self.start[index] * coordinate.exp(),
            Role::Free => self.start[index] + coordinate,
        }
    }

    /// As `value_of`, on numbers.
    pub fn value(&self, position: usize, coordinate: f64) -> f64 {
        self.value_of(position, Graph::for_constants().expr(coordinate)).constant().unwrap_or(f64::NAN)
    }

    /// The parameters at `point`, if the law exists there.
    pub fn parameters(&self, point: &[f64]) -> Option<Vec<f64>> {
        let mut parameters = self.start.clone();
        for (position, (index, coordinate)) in self.adjustable.iter().zip(point).enumerate() {
            parameters[*index] = self.value(position, *coordinate);
        }
        are_valid(self.law, &parameters).then_some(parameters)
    }
}
