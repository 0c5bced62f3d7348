//! The block of variables whose scores are jointly normal: correlated along a field, and from one to another.

use super::field::Field;
use crate::formula::{Expr, Graph};
use crate::numeric::linear::{Matrix, dot};

/// Variables that correlations tie together, element by element. Most groups hold one variable.
pub struct Group<'b> {
    /// In the order of their names.
    pub(super) members: Vec<&'b str>,
    /// The same for every member.
    pub(super) field: Option<Field>,
    /// In the order of their members. Those not listed are independent.
    pub(super) pairs: Vec<Pair>,
    /// The Cholesky factor of the pairs' matrix: one for each element, or one for all.
    pub(super) factors: Vec<Matrix>,
}

/// Two members that the scenario correlates.
pub(super) struct Pair {
    /// Positions among the group's members, the later one first.
    pub members: [usize; 2],
    /// Of their scores: one for each element, or one for all.
    pub correlations: Vec<f64>,
}

impl Pair {
    pub fn correlation(&self, element: usize) -> f64 {
        self.correlations[element.min(self.correlations.len() - 1)]
    }
}

impl Group<'_> {
    /// From independent `inputs`: for each member, one an element.
    pub fn scores<'g>(&self, graph: &'g Graph, inputs: &[Vec<Expr<'g>>]) -> Scores<'_, 'g> {
        let mut normals = inputs.to_vec();
        if let Some(field) = &self.field {
            for of_member in &mut normals {
                field.correlate(of_member);
            }
        }
        Scores { graph, factors: &self.factors, normals }
    }

    /// Each member with itself, then each pair both ways round.
    pub(super) fn links(&self) -> Vec<Link<'_>> {
        let field = self.field.as_ref();
        let mut links = Vec::new();
        for member in &self.members {
            links.push(Link { first: member, second: member, field, pair: None });
        }
        for pair in &self.pairs {
            let [later, earlier] = pair.members.map(|member| self.members[member]);
            links.push(Link { first: later, second: earlier, field, pair: Some(pair) });
            links.push(Link { first: earlier, second: later, field, pair: Some(pair) });
        }
        links
    }

    /// Whether `variable` is a member, with a correlation other than zero with another.
    pub(super) fn correlates(&self, variable: &str) -> bool {
        self.pairs.iter().any(|pair| {
            let is_in_pair = pair.members.iter().any(|member| self.members[*member] == variable);
            is_in_pair && pair.correlations.iter().any(|correlation| *correlation != 0.0)
        })
    }
}

/// The correlated scores of a group. Each is put on the graph when it is asked for.
pub struct Scores<'s, 'g> {
    graph: &'g Graph,
    factors: &'s [Matrix],
    /// For each member: correlated along the field, but not yet with the other members.
    normals: Vec<Vec<Expr<'g>>>,
}

impl<'g> Scores<'_, 'g> {
    /// The member's row of the Cholesky factor, applied to that element of all the members.
    pub fn of(&self, member: usize, element: usize) -> Expr<'g> {
        let factor = &self.factors[element.min(self.factors.len() - 1)];
        let mut score = self.graph.expr(0.0);
        for (weight, normals) in factor[member].iter().zip(&self.normals) {
            if *weight != 0.0 {
                score = score + *weight * normals[element];
            }
        }
        score
    }
}

/// The correlation of the scores of two variables, or of one with itself. Between element i of the first and element j
/// of the second it is `at_element(i)` times r_ij, the field's own correlation; without a field, r is the identity.
pub(super) struct Link<'s> {
    pub first: &'s str,
    pub second: &'s str,
    field: Option<&'s Field>,
    /// `None` if the two are one variable.
    pair: Option<&'s Pair>,
}

impl Link<'_> {
    /// Whether it ties each element to itself and to nothing else.
    pub fn is_identity(&self) -> bool {
        self.pair.is_none() && self.field.is_none()
    }

    /// Between the same element of both.
    pub fn at_element(&self, element: usize) -> f64 {
        self.pair.map_or(1.0, |pair| pair.correlation(element))
    }

    /// The sum over i and j of x_i y_j r_ij^power.
    pub fn across_elements(&self, power: usize, x: &[f64], y: &[f64]) -> f64 {
        match self.field {
            Some(field) => field.weighted_sum(power, x, y),
            None => dot(x, y),
        }
    }
}
