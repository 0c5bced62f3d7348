//! The joint law of the variables: all that makes them depend on one another, other than conditional laws.
//!
//! It is made of latent blocks, which are independent of each other. A block alone says how its independent inputs
//! become correlated scores, and what the correlation of two scores is. The graph and the covariances both ask it.

mod correlations;
mod covariance;
mod field;
mod fit_error;
mod group;

use std::collections::BTreeMap;

pub use self::covariance::{Covariance, Weights};
pub use self::field::Field;
pub use self::fit_error::{FitError, FitName};
use self::group::Link;
pub use self::group::{Group, Scores};
use super::Model;
use crate::formula::Graph;
use crate::message::{Joint, listed, message};
use crate::results::Warning;

#[derive(Default)]
pub struct JointLaw<'b> {
    /// In the order of their names, so that the order of the file changes no sum.
    blocks: BTreeMap<BlockName<'b>, Block<'b>>,
}

pub enum Block<'b> {
    Group(Group<'b>),
    FitError(FitError),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum BlockName<'b> {
    /// Its first member.
    Group(&'b str),
    FitError(FitName),
}

impl<'b> Block<'b> {
    fn name(&self) -> BlockName<'b> {
        match self {
            Self::Group(group) => BlockName::Group(group.members[0]),
            Self::FitError(error) => BlockName::FitError(error.name.clone()),
        }
    }

    /// The correlations of the variables' scores. A fit's error moves their parameters instead, and its inputs are
    /// weighed on their own.
    fn links(&self) -> Vec<Link<'_>> {
        match self {
            Self::Group(group) => group.links(),
            Self::FitError(_) => Vec::new(),
        }
    }

    /// Whether it ties the scores of `variable` to those of another.
    fn correlates(&self, variable: &str) -> bool {
        match self {
            Self::Group(group) => group.correlates(variable),
            Self::FitError(_) => false,
        }
    }
}

impl<'b> JointLaw<'b> {
    /// A block that several variables share is held once.
    pub fn add(&mut self, block: Block<'b>) {
        self.blocks.insert(block.name(), block);
    }

    /// The block of a fit's error: the one that an earlier variable has added, or else one with new inputs.
    pub fn fit_error(&self, graph: &Graph, name: FitName) -> FitError {
        match self.blocks.get(&BlockName::FitError(name.clone())) {
            Some(Block::FitError(known)) => known.clone(),
            _ => FitError::new(graph, name),
        }
    }

    fn links(&self) -> Vec<Link<'_>> {
        let mut links = Vec::new();
        for block in self.blocks.values() {
            links.extend(block.links());
        }
        links
    }

    /// Those whose error is sampled, with the laws of one sample next to each other.
    fn fits(&self) -> Vec<&FitName> {
        let mut fits = Vec::new();
        for block in self.blocks.values() {
            if let Block::FitError(error) = block {
                fits.push(&error.name);
            }
        }
        fits
    }
}

impl Model<'_> {
    /// Whether a variable is correlated with another, or has a conditional law.
    pub fn is_dependent(&self, name: &str) -> bool {
        let is_correlated = self.joint.blocks.values().any(|block| block.correlates(name));
        is_correlated || self.variables[name].distributions.iter().any(Option::is_none)
    }

    /// Two laws fitted to one sample err together, in a way that is not modelled.
    pub fn unshared_fit_errors(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for of_sample in self.joint.fits().chunk_by(|a, b| a.has_same_sample(b)) {
            if let [first, _, ..] = of_sample {
                let laws = listed(of_sample.iter().map(|fit| fit.law), Joint::And);
                let message = message!("variable-fit-error-not-shared", fit = &first.analysis, laws = laws);
                warnings.push(Warning::new("fit_error_not_shared", message));
            }
        }
        warnings
    }
}
