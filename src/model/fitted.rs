//! Variables that take their law from a fit.

use std::collections::BTreeMap;

use super::Model;
use super::variable::Draft;
use crate::diagnostic::Fault;
use crate::formula::{Expr, Term};
use crate::laws::{Coordinates, Distribution, LawName, Marginal};
use crate::message::listed;
use crate::numeric::newton::Maximum;
use crate::results::Warning;
use crate::scenario::spec;
use crate::source::Place;

pub struct FittedLaw {
    pub distribution: Distribution,
    /// If the fit's own uncertainty is to be sampled.
    pub uncertainty: Option<(Coordinates, Maximum)>,
}

/// The fitting analyses of a scenario. The methods provide them, since the model knows no solver.
pub trait Fits: Send + Sync {
    /// Fits a variable's law in the model as built so far. The inner error is why the fit has no result.
    fn law_of(&self, model: &Model, variable: &str, entry: &spec::Variable) -> Option<Result<FittedLaw, String>>;
}

/// A fitting analysis, and its group if it has any.
type Population = (String, Option<String>);

/// The inputs that carry the error of each fit, by its law and its number of fitted parameters. A fit errs once, so
/// all the variables that take their law from it share them.
pub(super) type FitErrors = BTreeMap<Population, BTreeMap<(&'static str, usize), Vec<Term>>>;

impl Model<'_> {
    fn fit_error(&self, entry: &spec::Variable, law: &'static str, parameters: usize) -> Vec<Term> {
        let population = (entry.fit.clone().unwrap_or_default(), entry.group.clone());
        let mut errors = self.fit_errors.borrow_mut();
        let inputs = errors.entry(population).or_default().entry((law, parameters));
        inputs.or_insert_with(|| (0..parameters).map(|_| self.graph.input()).collect()).clone()
    }

    /// Two laws fitted to one sample err together, in a way that is not modelled.
    pub fn unshared_fit_errors(&self) -> Vec<Warning> {
        let warning = |fit: &str, laws: Vec<&str>| {
            let message = format!(
                "The fit `{fit}` lends {} to variables, and the errors of these laws are drawn independently although they come from one sample. Take one law for all.",
                listed(laws, "and")
            );
            Warning::new("fit_error_not_shared", message)
        };
        let errors = self.fit_errors.borrow();
        let mixed = errors.iter().filter(|(_, laws)| laws.len() > 1);
        mixed.map(|((fit, _), laws)| warning(fit, laws.keys().map(|law| law.0).collect())).collect()
    }

    pub(super) fn fitted_draft(&self, name: &str, entry: &spec::Variable) -> Option<Draft<'_>> {
        let place = Place::entry("variables", name);
        let graph = &self.graph;
        let points =
            entry.quantiles.iter().map(|_| "quantiles").chain(entry.return_levels.iter().map(|_| "return_levels"));
        if let Some(key) = entry.keys.written().iter().map(|(key, _)| *key).chain(points).next() {
            return self.refuse(
                place.key(key),
                Fault::new(format!("`{key}` and `fit` both set the law's parameters")).hint("keep one of the two"),
            );
        }
        let (bounds, field, size) = self.extent(place, entry)?;
        if bounds.iter().flatten().any(|bound| bound.length().is_some())
            || size.zip(field.as_ref()).is_some_and(|(size, field)| size != field.len())
        {
            let fault = Fault::new("the elements of a fitted variable share one law");
            return self.refuse(place, fault.hint("give single bounds, and as many `positions` as `size`"));
        }
        let length = self.check_length(place, size.or(field.as_ref().map(|field| field.len())))?;
        let (fitted, unavailable) = match self.blueprint.fits.law_of(self, name, entry)? {
            Ok(fitted) => (fitted, None),
            // The other analyses can still run; those that read this stand-in get the reason instead of a result.
            Err(reason) => (
                FittedLaw { distribution: Distribution::new(LawName::Normal.law(), vec![0.0, 1.0]), uncertainty: None },
                Some(reason),
            ),
        };
        let mut parameters: Vec<Expr> = fitted.distribution.parameters.iter().map(|value| graph.expr(*value)).collect();
        let mut fit_error = Vec::new();
        // The estimates are taken as normal in the fit's coordinates, where a positive parameter is its logarithm.
        if let Some((coordinates, maximum)) = &fitted.uncertainty {
            fit_error = self.fit_error(entry, fitted.distribution.law.name(), maximum.axes.len());
            for (position, index) in coordinates.adjustable.iter().enumerate() {
                let parts =
                    maximum.axes.iter().zip(&fit_error).map(|(axis, input)| axis[position] * graph.expr(*input));
                parameters[*index] = coordinates
                    .value_of(position, parts.fold(graph.expr(maximum.point[position]), |sum, part| sum + part));
            }
        }
        let bounds =
            bounds.filter(|_| unavailable.is_none()).map(|bounds| bounds.map(|bound| graph.expr(bound.element(0))));
        let law = fitted.distribution.law;
        let rules = law.rules(&parameters).into_iter().filter(|rule| rule.0.constant().is_none()).collect();
        let Some(marginal) = Marginal::new(law, parameters, bounds, rules) else {
            return self.refuse(
                place.key("truncate"),
                Fault::new("the fitted law has no probability between these bounds").hint("widen them"),
            );
        };
        Some(Draft {
            length,
            field,
            marginals: vec![marginal],
            fixed_keys: Vec::new(),
            fit_error,
            unavailable,
            estimate: Some(fitted.distribution),
        })
    }
}
