//! What is wrong where two values meet, or where an angle is taken.

use std::ops::RangeInclusive;

use super::Walk;
use super::label::{Known, Label, is_about};
use crate::formula::{Binary, Kind, Tree, Value};
use crate::message::message;

/// Of a part of a formula that a message quotes.
const MOST_CHARACTERS: usize = 60;
/// Nobody writes a whole number of this size as radians.
const WRITTEN_DEGREES: RangeInclusive<f64> = 10.0..=360.0;
/// A name without a label is taken for degrees only at the usual sizes of a bend, a slope or an angle of friction.
const USUAL_DEGREES: RangeInclusive<f64> = 15.0..=90.0;

impl Walk<'_> {
    /// Two values that must be in one unit, with their `texts`. Gives that unit.
    pub(super) fn meet(&mut self, left: &Label, right: &Label, texts: [&str; 2]) -> Label {
        let (a, b) = match (left, right) {
            (Label::Known(a), Label::Known(b)) => (a, b),
            (Label::Number(_), known @ Label::Known(_)) | (known @ Label::Known(_), Label::Number(_)) => {
                return known.clone();
            }
            _ => return Label::Unknown,
        };
        self.look_for_conversion(a, b);
        if !self.is_checked && a.clashes_with(b) {
            self.found.insert(message!(
                "review-labels-clash",
                name = self.entry,
                left = shortened(texts[0]),
                left_unit = a.unit.to_string(),
                right = shortened(texts[1]),
                right_unit = b.unit.to_string(),
            ));
        }
        a.shared_with(b)
    }

    pub(super) fn look_for_conversion(&mut self, a: &Known, b: &Known) {
        if let Some(factor) = a.converted_by_hand(b).filter(|_| self.is_checked) {
            let [from, to] = [a, b].map(|known| known.unit.to_string());
            let message = message!("review-converted-twice", name = self.entry, factor = factor, from = from, to = to);
            self.found.insert(message);
        }
    }

    pub(super) fn look_for_degrees(&mut self, function: &str, angle: &Tree) {
        let is_in_degrees = match self.label(angle) {
            Label::Known(known) if known.unit.is_angle() => {
                !self.is_checked && known.conversion.is_none() && is_about(known.unit.scale(), 1f64.to_radians())
            }
            Label::Number(number) if is_written_in_degrees(number) => true,
            _ => self.seems_in_degrees(angle),
        };
        if is_in_degrees {
            let angle = shortened(self.text_of(angle));
            self.found.insert(if self.is_checked {
                message!("review-degrees-without-unit", name = self.entry, function = function, angle = angle)
            } else {
                message!("review-degrees", name = self.entry, function = function, angle = angle)
            });
        }
    }

    /// For an angle without a label: `phi` with a mean of 32, or `45 + phi / 2`.
    fn seems_in_degrees(&self, angle: &Tree) -> bool {
        match &angle.kind {
            Kind::Name(name, None) if self.written_unit(name).is_none() && !self.quantities.contains_key(&**name) => {
                let Some(Value::Scalar(term)) = self.model.named(name) else { return false };
                USUAL_DEGREES.contains(&self.model.graph.at_centre(&[*term])[0])
            }
            Kind::Chain(first, rest) => {
                let is_sum = rest.iter().all(|(operation, _)| matches!(operation, Binary::Add | Binary::Subtract));
                is_sum && matches!(first.kind, Kind::Number(45.0 | 90.0 | 180.0))
            }
            _ => false,
        }
    }
}

/// In steps of a quarter, as for a bend of 11.25°; no multiple of pi is.
fn is_written_in_degrees(number: f64) -> bool {
    WRITTEN_DEGREES.contains(&number.abs()) && (4.0 * number).fract() == 0.0
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
