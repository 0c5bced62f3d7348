//! Where the search for design points starts, after the origin.

use crate::formula::Term;
use crate::model::Space;
use crate::numeric::random::Stream;

/// The directions of the starts after the first. The seed has no part in them: a design point is not a random result.
pub enum Directions {
    /// The inputs take their draws in this order, which is that of the formula, so that their names do not matter.
    InOrder(Stream, Vec<usize>),
    /// In a plane the starts surround the centre whatever their draws, so each input keeps its own stream.
    ByName(Vec<Stream>),
}

impl Directions {
    /// For inputs that are numbered in the order of the formula.
    pub fn in_order(dimension: usize) -> Self {
        Self::InOrder(Stream::new(0, "#starts"), (0..dimension).collect())
    }

    /// For the margin `g`, over the inputs of `space`.
    pub fn of(space: &Space, g: Term) -> Self {
        if space.dimension() <= 2 {
            return Self::ByName(space.streams(0, "#starts"));
        }
        let positions = space.positions();
        let inputs = space.model.graph.inputs_of(&[g]);
        let order = inputs.iter().filter_map(|input| positions.get(input).copied());
        Self::InOrder(Stream::new(0, "#starts"), order.collect())
    }

    /// The position of the input that has this turn. After the last they begin again.
    pub(super) fn axis(&self, turn: usize) -> usize {
        match self {
            Self::InOrder(_, order) => order[turn % order.len()],
            Self::ByName(streams) => turn % streams.len(),
        }
    }

    /// A standard normal vector.
    pub(super) fn draw(&mut self) -> Vec<f64> {
        match self {
            Self::ByName(streams) => streams.iter_mut().map(Stream::normal).collect(),
            Self::InOrder(stream, order) => {
                let mut direction = vec![0.0; order.len()];
                for position in order {
                    direction[*position] = stream.normal();
                }
                direction
            }
        }
    }
}
