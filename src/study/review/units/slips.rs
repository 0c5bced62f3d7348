//! What is wrong where two values meet, or where an angle is taken.

use std::ops::RangeInclusive;

use super::Walk;
use super::label::{Known, Label, is_about};
use crate::formula::{Binary, Kind, Tree, Value};
use crate::message::message;
use crate::units::Unit;

/// Of a part of a formula that a message quotes.
const MOST_CHARACTERS: usize = 60;
/// Nobody writes a whole number of this size as radians.
const WRITTEN_DEGREES: RangeInclusive<f64> = 10.0..=360.0;
/// A name without a label is taken for degrees only at the usual sizes of a bend, a slope or an angle of friction.
const USUAL_DEGREES: RangeInclusive<f64> = 15.0..=90.0;

impl Walk<'_> {
    /// Two values that must be in one unit, with their `texts`. Gives that unit.
    pub(super) fn meet(&mut self, left: &Label, right: &Label, texts: [&str; 2]) -> Label {
        match (left, right) {
            (ratio, Label::Number(1.0)) => self.look_at_ratio(ratio, texts[0]),
            (Label::Number(1.0), ratio) => self.look_at_ratio(ratio, texts[1]),
            _ => {}
        }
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

    /// For a value that is held against 1, so that the units of a ratio must cancel.
    pub(super) fn look_at_ratio(&mut self, label: &Label, text: &str) {
        let Label::Known(ratio) = label else { return };
        // There, 1 may be a degree or a percent.
        if !ratio.unit.is_pure() || ratio.unit.is_angle() || ratio.unit.is_percentage() {
            return;
        }
        let one = Known::of(Unit::ONE);
        self.look_for_conversion(ratio, &one);
        if !self.is_checked && ratio.clashes_with(&one) {
            let unit = ratio.unit.to_string();
            self.found.insert(message!("review-ratio-scaled", name = self.entry, ratio = shortened(text), unit = unit));
        }
    }

    pub(super) fn look_for_conversion(&mut self, a: &Known, b: &Known) {
        if let Some(factor) = a.converted_by_hand(b).filter(|_| self.is_checked) {
            let [from, to] = [a, b].map(|known| known.unit.to_string());
            let message = message!("review-converted-twice", name = self.entry, factor = factor, from = from, to = to);
            self.found.insert(message);
        }
    }

    pub(super) fn look_for_degrees(&mut self, function: &str, angle: &Tree) {
        let in_degrees = match self.label(angle) {
            Label::Known(known) if known.unit.is_angle() && self.is_checked => None,
            Label::Known(known) if is_labelled_in_degrees(&known) => Some(angle),
            Label::Number(number) if is_written_in_degrees(number) => Some(angle),
            _ => self.part_in_degrees(angle),
        };
        if let Some(part) = in_degrees {
            let angle = shortened(self.text_of(part));
            self.found.insert(if self.is_checked {
                message!("review-degrees-without-unit", name = self.entry, function = function, angle = angle)
            } else {
                message!("review-degrees", name = self.entry, function = function, angle = angle)
            });
        }
    }

    /// Where no label tells: `phi` with a mean of 32, or the 45 of `45 + phi / 2`.
    fn part_in_degrees<'t>(&self, angle: &'t Tree) -> Option<&'t Tree> {
        match &angle.kind {
            Kind::Name(name, None) if self.written_unit(name).is_none() && !self.quantities.contains_key(&**name) => {
                let Some(Value::Scalar(term)) = self.model.named(name) else { return None };
                USUAL_DEGREES.contains(&self.model.graph.at_centre(&[*term])[0]).then_some(angle)
            }
            Kind::Chain(first, rest) => {
                let is_sum = rest.iter().all(|(operation, _)| matches!(operation, Binary::Add | Binary::Subtract));
                (is_sum && matches!(first.kind, Kind::Number(45.0 | 90.0 | 180.0))).then_some(first)
            }
            _ => None,
        }
    }
}

fn is_labelled_in_degrees(angle: &Known) -> bool {
    angle.unit.is_angle() && angle.conversion.is_none() && is_about(angle.unit.scale(), 1f64.to_radians())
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
