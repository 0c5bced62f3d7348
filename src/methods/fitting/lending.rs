//! The law that a fitting analysis lends to a variable.

use std::sync::Arc;

use super::rows::Fitting;
use super::{Fitted, Sample};
use crate::diagnostic::Fault;
use crate::laws::LawName;
use crate::message::{listed, nearest};
use crate::methods::{Analyses, Analysis, Keys, Method};
use crate::model::{FittedLaw, Model};
use crate::numeric::recent::Recent;
use crate::scenario::spec;
use crate::source::Place;

/// A fit is too costly to repeat at every point of a sweep.
pub(super) type Remembered = Recent<Arc<Vec<(LawName, Result<Fitted, String>)>>, 8>;

/// The law that a variable takes from its `fit`, or why that fit has none. `None` once a mistake has been reported.
pub fn fitted_law(
    analyses: &Analyses,
    model: &Model,
    variable: &str,
    entry: &spec::Variable,
) -> Option<Result<FittedLaw, String>> {
    let place = Place::entry("variables", variable);
    let name = entry.fit.as_ref()?;
    let refuse = |key: &str, message: String, hint: &str| model.refuse(place.key(key), Fault::new(message).hint(hint));
    let is_fit = |analysis: &Analysis| analysis.method().fitter().is_some();
    let analysis = match analyses.0.get(name) {
        None if model.blueprint.is_rejected("analyses", name) => return None,
        Some(analysis) if is_fit(analysis) => analysis,
        _ => {
            let fits = analyses.0.iter().filter(|(_, analysis)| is_fit(analysis)).map(|(name, _)| name);
            return refuse(
                "fit",
                format!("there is no fitting analysis `{name}`"),
                &nearest(name, fits, "fitting analyses"),
            );
        }
    };
    let fitter = analysis.method().fitter()?;
    let Fitting { options, groups, is_grouped } = fitter.read(Keys { model, place: Place::entry("analyses", name) })?;
    let wanted = entry.group.as_deref().unwrap_or("");
    let is_uncertain = entry.parameter_uncertainty == Some(true);
    let Some(group) = groups.get(wanted).filter(|_| is_grouped == entry.group.is_some()) else {
        let hint = if is_grouped {
            format!("set `group` to {}", listed(groups.keys(), "or"))
        } else {
            "remove `group`".into()
        };
        return refuse("group", format!("the fit `{name}` has no single law for this variable"), &hint);
    };
    if !(analysis.sweep.is_empty() && analysis.cases.is_empty()) {
        return refuse(
            "fit",
            format!("the fit `{name}` has several runs"),
            "sweep the analysis that uses the variable; the fit follows its parameters",
        );
    } else if let Some(law) = entry.law.filter(|law| !options.laws.contains(law)) {
        return refuse(
            "law",
            format!("`{name}` does not fit the {} law", law.text()),
            "add it to that analysis's `laws`, or leave `law` out",
        );
    } else if is_uncertain && options.regression.is_some() {
        return refuse(
            "parameter_uncertainty",
            "rank regression does not measure its own uncertainty".into(),
            "fit with method = \"mle\"",
        );
    }
    let numbers: Vec<f64> = group
        .records
        .iter()
        .flat_map(|r| [r.lower, r.upper, r.entry, r.count])
        .chain(options.fixed.values().copied())
        .collect();
    let fits = fitter
        .keys
        .remembered
        .0
        .get_by_digest(&[&numbers], || Arc::new(options.fit_all(&Sample::new(group.records.iter().copied()))));
    let (law, fit) = fits.iter().find(|(law, _)| entry.law.is_none_or(|wanted| wanted == *law))?;
    let failure = |reason: &str| format!("`{variable}` has no law: in the fit `{name}`, for {}, {reason}", law.text());
    Some(match fit {
        Err(reason) => Err(failure(reason)),
        Ok(_) if is_uncertain && matches!(law, LawName::Uniform | LawName::Triangular | LawName::Pert) => {
            Err(failure("the parameters have no standard errors to sample"))
        }
        Ok(fit) => Ok(FittedLaw {
            distribution: fit.distribution.clone(),
            uncertainty: fit.peak.clone().filter(|_| is_uncertain),
        }),
    })
}
