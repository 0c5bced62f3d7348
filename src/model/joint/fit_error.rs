//! The block of a fit's own error. A fit errs once, so all the variables that take their law from it share the block.

use crate::formula::{Expr, Graph, Term};
use crate::numeric::newton::Maximum;

/// One law, fitted to one sample.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct FitName {
    pub analysis: String,
    /// For a fit by groups.
    pub group: Option<String>,
    pub law: &'static str,
    /// How many were fitted.
    pub parameters: usize,
}

impl FitName {
    pub(super) fn has_same_sample(&self, other: &Self) -> bool {
        self.analysis == other.analysis && self.group == other.group
    }
}

/// The estimates are taken as jointly normal in the fit's coordinates, where a positive parameter is its logarithm.
#[derive(Clone)]
pub struct FitError {
    pub(super) name: FitName,
    /// Standard normals, independent of each other and of all else: one along each axis of the likelihood's maximum.
    inputs: Vec<Term>,
}

impl FitError {
    pub(super) fn new(graph: &Graph, name: FitName) -> Self {
        let inputs = (0..name.parameters).map(|_| graph.input()).collect();
        Self { name, inputs }
    }

    pub fn inputs(&self) -> &[Term] {
        &self.inputs
    }

    /// One coordinate of the estimates, with its error.
    pub fn coordinate<'g>(&self, graph: &'g Graph, maximum: &Maximum, position: usize) -> Expr<'g> {
        let mut coordinate = graph.expr(maximum.point[position]);
        for (axis, input) in maximum.axes.iter().zip(&self.inputs) {
            coordinate = coordinate + axis[position] * graph.expr(*input);
        }
        coordinate
    }
}
