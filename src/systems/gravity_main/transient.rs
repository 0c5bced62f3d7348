//! What a study must know of a transient besides its outputs: its grid, and where it cannot be trusted.

use std::sync::Arc;

use super::hammer::{DOUBTFUL, Mesh};
use crate::formula::Term;
use crate::message::{Message, message};
use crate::numeric::math::round_significant;
use crate::results::Warning;

/// The nodes that a warning names.
const MOST_LISTED: usize = 6;

#[derive(Clone)]
pub struct Transient {
    pub system: String,
    /// A model for a sensitivity keeps it, since another grid would move the heads by more than the parameter does.
    pub mesh: Arc<Mesh>,
    /// The greatest head at each node, then the least.
    pub envelopes: [Vec<Term>; 2],
    /// The cavitation margin at each node.
    pub margins: Vec<Term>,
}

impl Transient {
    /// Column separation is not modelled, so the maxima hold only if none of these values of the `margins` is negative.
    /// `state` says where they were taken.
    pub fn separation(&self, margins: &[f64], state: Message) -> Option<Warning> {
        let nodes: Vec<usize> = (0..margins.len()).filter(|node| margins[*node] < 0.0).collect();
        let deepest = nodes.iter().map(|node| -margins[*node]).reduce(f64::max)?;
        let mut listed: Vec<String> = nodes.iter().take(MOST_LISTED).map(|node| (node + 1).to_string()).collect();
        if nodes.len() > MOST_LISTED {
            listed.push("...".into());
        }
        let message = message!(
            "hammer-column-separates",
            system = &self.system,
            state = state,
            count = nodes.len(),
            nodes = listed.join(", "),
            depth = round_significant(deepest, 3),
        );
        Some(Warning::new("column_separation", message))
    }

    pub fn unsettled(&self) -> Option<Warning> {
        let percent = round_significant(100.0 * self.mesh.unsettled, 2);
        let cells = self.mesh.grid.cells;
        let message = message!("hammer-unsettled", system = &self.system, cells = cells, percent = percent);
        (self.mesh.unsettled > DOUBTFUL).then(|| Warning::new("surge_unsettled", message))
    }
}
