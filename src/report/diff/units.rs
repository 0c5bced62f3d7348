//! Checked units that differ between two studies, whose numbers then cannot be compared as they stand.

use indexmap::IndexMap;

use super::figures::{Figure, Figures};
use crate::report::escape::markdown_code;
use crate::report::language::tr;
use crate::report::number::NONE;
use crate::report::sections::{amount, checked_unit, margin_unit};
use crate::results::Study;
use crate::units::{Conversion, Unit};

fn conversion(from: Option<&str>, to: Option<&str>) -> Option<Conversion> {
    let [from, to] = [from, to].map(|text| text.map_or(Some(Unit::ONE), |text| Unit::parse(text).ok()));
    from?.conversion_to(&to?)
}

/// Two spellings of one unit do not.
fn differ(old: Option<&str>, new: Option<&str>) -> bool {
    old != new && conversion(old, new).is_none_or(|found| found.factor != 1.0 || found.offset != 0.0)
}

pub fn are_checked(old: &Study, new: &Study) -> bool {
    old.model.units_checked && new.model.units_checked
}

/// The unit of each parameter, variable, quantity and margin, by its name for the reader.
fn units_of(study: &Study) -> IndexMap<String, Option<&str>> {
    let model = &study.model;
    let mut units = IndexMap::new();
    for name in model.parameters.keys().chain(model.variables.keys()).chain(model.quantities.keys()) {
        units.insert(markdown_code(name), checked_unit(study, name));
    }
    for name in model.limit_states.keys() {
        units.insert(tr!("title-margin-of", name = markdown_code(name)), margin_unit(study, name));
    }
    units
}

/// One line of a list for each name whose unit has changed.
pub fn changes(old: &Study, new: &Study) -> Vec<String> {
    let before = units_of(old);
    let mut lines = Vec::new();
    for (name, unit) in units_of(new) {
        if let Some(&earlier) = before.get(&name)
            && differ(earlier, unit)
        {
            let [from, to] = [earlier, unit].map(|unit| unit.map_or(NONE.into(), markdown_code));
            lines.push(format!("- {}\n", tr!("diff-unit-change", name = name, old = from, new = to)));
        }
    }
    lines
}

/// Puts each old figure's value in the unit of the new one. Their texts then give each in its own.
pub fn align(before: &mut Figures, after: &mut Figures) {
    for (place, old) in before {
        let Some(new) = after.get_mut(place) else { continue };
        if !differ(old.unit.as_deref(), new.unit.as_deref()) {
            continue;
        }
        match conversion(old.unit.as_deref(), new.unit.as_deref()) {
            Some(found) => convert(old, found),
            None => old.value = None,
        }
        for figure in [old, new] {
            figure.text = amount(std::mem::take(&mut figure.text), figure.unit.as_deref());
        }
    }
}

fn convert(figure: &mut Figure, conversion: Conversion) {
    let offset = if figure.is_spread { 0.0 } else { conversion.offset };
    figure.value = figure.value.map(|value| value * conversion.factor + offset);
    figure.errors = figure.errors.map(|errors| errors.map(|error| error * conversion.factor));
}
