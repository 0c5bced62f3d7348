//! What a fit by moments refuses.

use super::family::{Family, LAWS};
use crate::diagnostic::{Checked, fault};
use crate::laws::LawName;
use crate::message::{Joint, listed};
use crate::methods::Keys;
use crate::methods::fitting::rows::Groups;
use crate::methods::fitting::{FittingKeys, law_in_words};

/// Moments need every value to be known, and a logarithm needs each to be positive.
pub fn check(keys: Keys, given: &FittingKeys, groups: &Groups) -> Checked<()> {
    let records = || groups.values().flat_map(|group| &group.records);
    let censoring_keys = [
        ("lower", given.lower.is_some()),
        ("upper", given.upper.is_some()),
        ("entry", given.entry.is_some()),
        ("failed", records().any(|record| record.lower != record.upper)),
    ];
    if let Some((key, _)) = censoring_keys.into_iter().find(|(_, censors)| *censors) {
        return keys.refuse(key, fault!("moments-censored", key = key));
    }
    let not_positive: f64 = records().filter(|record| record.lower <= 0.0).map(|record| record.count).sum();
    for (index, &name) in given.laws.iter().enumerate() {
        let law = law_in_words(name);
        let fault = if !LAWS.contains(&name) {
            fault!("moments-unknown-law", law = law, laws = listed(LAWS.map(LawName::text), Joint::And))
        } else if not_positive > 0.0 && Family(name).logarithm().is_some() {
            fault!("moments-no-logarithm", law = law, count = not_positive as usize)
        } else {
            continue;
        };
        return keys.model.refuse(keys.place.key("laws").index(index), fault);
    }
    Ok(())
}
