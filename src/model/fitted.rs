//! Variables that take their law from a fit.

use super::Model;
use super::draft::Draft;
use super::extent::Extent;
use super::joint::{FitError, FitName};
use crate::diagnostic::{Checked, fault};
use crate::formula::Expr;
use crate::laws::{Coordinates, Distribution, LawName, Marginal, restated};
use crate::message::Message;
use crate::numeric::newton::Maximum;
use crate::scenario::spec;
use crate::source::Place;
use crate::units::Unit;

/// The law that a fit lends to a variable.
pub struct FittedLaw {
    pub distribution: Distribution,
    /// If the fit's own uncertainty is to be sampled.
    pub uncertainty: Option<(Coordinates, Maximum)>,
}

/// What a fit gives a variable.
pub struct Loan {
    /// The error is why the fit has no result.
    pub law: Result<FittedLaw, Message>,
    /// That of the values, if units are checked and they have one.
    pub unit: Option<Unit>,
}

impl FittedLaw {
    /// For a fit that failed. The other analyses can still run; those that read it get the reason instead of a result.
    fn stand_in() -> Self {
        Self { distribution: Distribution::new(LawName::Normal.law(), vec![0.0, 1.0]), uncertainty: None }
    }
}

/// The fitting analyses of a scenario. The methods provide them, since the model knows no solver.
pub trait Fits: Send + Sync {
    /// Fits a variable's law in the model as built so far.
    fn law_of(&self, model: &Model, variable: &str, entry: &spec::Variable) -> Checked<Loan>;
}

impl Model<'_> {
    pub(super) fn fitted_draft<'s>(&'s self, name: &str, entry: &spec::Variable) -> Checked<Draft<'s>> {
        let place = Place::entry("variables", name);
        if let Some(&key) = entry.parameter_keys().first() {
            return self.refuse(place.key(key), fault!("variable-key-beside-fit", key = key));
        }
        let loan = self.blueprint.fits.law_of(self, name, entry)?;
        let (fitted, unavailable) = match loan.law {
            Ok(fitted) => (fitted, None),
            Err(reason) => (FittedLaw::stand_in(), Some(reason)),
        };

        let conversion = self.adopt_unit_of_fit(place, entry, loan.unit.as_ref())?;
        let extent = self.extent(place, entry)?;
        let length = self.fitted_length(place, &extent)?;

        let law = fitted.distribution.law;
        let (mut parameters, fit_error) = self.fitted_parameters(entry, &fitted);
        let mut estimate = fitted.distribution;
        if let Some(conversion) = conversion {
            let restate = |parameters: &[Expr<'s>]| match restated(law, parameters, conversion) {
                Some(parameters) => Ok(parameters),
                None => self.refuse(place.key("unit"), fault!("units-fit-cannot-be-restated")),
            };
            parameters = restate(&parameters)?;
            let fixed = restate(&self.fixed(&estimate.parameters))?;
            estimate = Distribution::new(law, fixed.iter().filter_map(|parameter| parameter.constant()).collect());
        }
        // The bounds were not meant for a stand-in, and could leave it no probability.
        let bounds = extent.bounds.filter(|_| unavailable.is_none());
        let bounds = bounds.map(|bounds| bounds.map(|bound| self.graph.expr(bound.element(0))));
        let mut pending = law.rules(&parameters);
        pending.retain(|rule| rule.holds.constant().is_none());
        let Some(marginal) = Marginal::new(law, parameters, bounds, pending) else {
            return self.refuse(place.key("truncate"), fault!("variable-fitted-bounds-empty"));
        };
        Ok(Draft {
            length,
            field: extent.field,
            marginals: vec![marginal],
            fixed_keys: Vec::new(),
            fit_error,
            estimate: Some(estimate),
            unavailable,
        })
    }

    /// The number of elements; `None` for a scalar.
    fn fitted_length(&self, place: Place, extent: &Extent) -> Checked<Option<usize>> {
        let lengths = extent.lengths();
        let has_vector_bound = extent.bounds.iter().flatten().any(|bound| bound.length().is_some());
        if has_vector_bound || lengths.first() != lengths.last() {
            return self.refuse(place, fault!("variable-fitted-elements-differ"));
        }
        let length = lengths.first().copied();
        self.check_length(place, length)?;
        Ok(length)
    }

    /// The estimates and, if the fit's own error is sampled, the block that makes them random.
    fn fitted_parameters(&self, entry: &spec::Variable, fitted: &FittedLaw) -> (Vec<Expr<'_>>, Option<FitError>) {
        let mut parameters = self.fixed(&fitted.distribution.parameters);
        let Some((coordinates, maximum)) = &fitted.uncertainty else { return (parameters, None) };
        let name = FitName {
            analysis: entry.fit.clone().unwrap_or_default(),
            group: entry.group.clone(),
            law: fitted.distribution.law.name(),
            parameters: maximum.axes.len(),
        };
        let error = self.joint.fit_error(&self.graph, name);
        for (position, index) in coordinates.adjustable.iter().enumerate() {
            parameters[*index] = coordinates.value_of(position, error.coordinate(&self.graph, maximum, position));
        }
        (parameters, Some(error))
    }
}
