//! How the failures of modes combine into that of a system.

#[derive(Clone)]
pub enum Logic {
    /// Whether it fails, whatever the modes do.
    Known(bool),
    Mode(usize),
    Any(Vec<Logic>),
    All(Vec<Logic>),
}

/// One side of a box: the state of the mode at a position of the expansion's order.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub position: usize,
    pub fails: bool,
}

impl Logic {
    /// Simplified, once `state` has told which modes fail.
    pub(super) fn given(&self, state: &dyn Fn(usize) -> Option<bool>) -> Self {
        // One part that fails decides a union, and one that holds decides an intersection.
        let (parts, decisive) = match self {
            Self::Known(_) => return self.clone(),
            Self::Mode(mode) => return state(*mode).map_or(Self::Mode(*mode), Self::Known),
            Self::Any(parts) => (parts, true),
            Self::All(parts) => (parts, false),
        };
        let mut open = Vec::new();
        for part in parts {
            match (part.given(state), decisive) {
                (Self::Known(fails), _) if fails == decisive => return Self::Known(fails),
                (Self::Known(_), _) => {}
                (Self::Any(inner), true) | (Self::All(inner), false) => open.extend(inner),
                (other, _) => open.push(other),
            }
        }
        match open.len() {
            0 => Self::Known(!decisive),
            1 => open.remove(0),
            _ if decisive => Self::Any(open),
            _ => Self::All(open),
        }
    }

    /// Each as often as it appears.
    pub(super) fn modes(&self) -> Vec<usize> {
        match self {
            Self::Known(_) => Vec::new(),
            Self::Mode(mode) => vec![*mode],
            Self::Any(parts) | Self::All(parts) => parts.iter().flat_map(Self::modes).collect(),
        }
    }

    /// Whether it is a union of single modes.
    pub(super) fn is_series(&self) -> bool {
        matches!(self, Self::Any(parts) if parts.iter().all(|part| matches!(part, Self::Mode(_))))
    }

    /// The disjoint sets of mode states that give `outcome`, by Shannon's expansion in the given order. `None` if there
    /// are more than `most`.
    pub(super) fn boxes(&self, outcome: bool, order: &[usize], most: usize) -> Option<Vec<Vec<State>>> {
        let mut expansion = Expansion { outcome, order, most, path: Vec::new(), boxes: Vec::new() };
        expansion.expand(self);
        (expansion.boxes.len() <= most).then_some(expansion.boxes)
    }
}

struct Expansion<'o> {
    outcome: bool,
    order: &'o [usize],
    most: usize,
    /// The states assumed so far.
    path: Vec<State>,
    boxes: Vec<Vec<State>>,
}

impl Expansion<'_> {
    /// `logic` is what the path leaves open.
    fn expand(&mut self, logic: &Logic) {
        if let Logic::Known(fails) = logic {
            if *fails == self.outcome {
                self.boxes.push(self.path.clone());
            }
            return;
        }
        if self.boxes.len() > self.most {
            return;
        }
        let open = logic.modes();
        let Some(position) = self.order.iter().position(|mode| open.contains(mode)) else { return };
        let next = self.order[position];
        for fails in [true, false] {
            self.path.push(State { position, fails });
            self.expand(&logic.given(&|mode| (mode == next).then_some(fails)));
            self.path.pop();
        }
    }
}
