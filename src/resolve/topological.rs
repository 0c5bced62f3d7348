//! A topological sort, by a depth-first search. It is iterative, since chains can be tens of thousands long.

/// Further cycles go unlisted.
const MOST_CYCLES: usize = 20;

pub struct Sorted {
    /// Every position once: after those that it needs, unless they form a cycle.
    pub order: Vec<usize>,
    /// Each position needs the next, and the last needs the first.
    pub cycles: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    New,
    /// On the path, at this depth.
    Open(usize),
    Done,
}

/// `needs` lists, for each position, those that must come before it.
pub fn sort(needs: &[Vec<usize>]) -> Sorted {
    let mut sorted = Sorted { order: Vec::new(), cycles: Vec::new() };
    let mut states = vec![State::New; needs.len()];
    let mut unvisited: Vec<_> = needs.iter().map(|needs| needs.iter().copied()).collect();
    for start in 0..needs.len() {
        if states[start] != State::New {
            continue;
        }
        states[start] = State::Open(0);
        let mut path = vec![start];
        while let Some(&position) = path.last() {
            let Some(need) = unvisited[position].next() else {
                path.pop();
                states[position] = State::Done;
                sorted.order.push(position);
                continue;
            };
            match states[need] {
                State::New => {
                    states[need] = State::Open(path.len());
                    path.push(need);
                }
                State::Open(depth) if sorted.cycles.len() < MOST_CYCLES => sorted.cycles.push(path[depth..].to_vec()),
                State::Open(_) | State::Done => {}
            }
        }
    }
    sorted
}

#[cfg(test)]
mod tests {
    #[test]
    fn needs_come_first_and_a_cycle_loses_no_position() {
        let sorted = super::sort(&[vec![2, 1], vec![], vec![1], vec![4], vec![0, 3]]);
        assert_eq!(sorted.order, [1, 2, 0, 4, 3]);
        assert_eq!(sorted.cycles, [[3, 4]]);
    }
}
