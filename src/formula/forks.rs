//! Splits a margin at its `min`, `max` and `abs`, whose slopes show only the side that is active.
//!
//! A side is the margin with one such fork replaced by one of its operands. At any point the margin equals one of its
//! sides, whatever is wrapped round the fork, so its design points are among theirs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, MOST_NODES};
use super::node::Node;
use super::operations::{Binary, Unary};
use super::term::Term;

/// Past this many, a split is cut short.
const MOST_SIDES: usize = 5000;
/// Up to this many, the sides of several forks are taken in every combination; beyond, a fork at a time.
const MOST_COMBINED: usize = 64;
/// Forks within forks are followed this deep.
const DEEPEST: usize = 12;
/// Nodes visited or built in one split: about a tenth of a second.
const MOST_WORK: usize = 3_000_000;

/// The outcome of a split.
pub struct Sides {
    /// Empty if there is no fork.
    pub terms: Vec<Term>,
    /// Whether a limit left some out.
    pub is_cut_short: bool,
}

/// The changes of a node that may bring the event nearer.
#[derive(Clone, Copy, Default)]
struct Harm {
    rise: bool,
    fall: bool,
}

impl Harm {
    const EITHER: Self = Self { rise: true, fall: true };

    fn reversed(self) -> Self {
        Self { rise: self.fall, fall: self.rise }
    }

    /// For an operand that is multiplied or divided by `factor`.
    fn scaled_by(self, factor: Term) -> Self {
        match factor.constant() {
            Some(factor) if factor < 0.0 => self.reversed(),
            Some(_) => self,
            None => Self::EITHER,
        }
    }

    /// For each of the first two operands of `node`; any other may do harm either way.
    fn passed_on(self, node: Node) -> [Self; 2] {
        use Unary::{Atan, Cbrt, Erf, Exp, Expm1, Ln, Log1p, Log10, NormalCdf, NormalLnCdf, Sinh, Sqrt, Tanh};
        match node {
            Node::Mark(..) | Node::Binary(Binary::Add | Binary::Min | Binary::Max | Binary::OrElse, ..) => [self; 2],
            Node::Unary(Sqrt | Cbrt | Exp | Expm1 | Ln | Log1p | Log10, _) => [self; 2],
            Node::Unary(Atan | Sinh | Tanh | Erf | NormalCdf | NormalLnCdf | Unary::QuickLnCdf, _) => [self; 2],
            Node::Unary(Unary::Negate, _) => [self.reversed(); 2],
            Node::Binary(Binary::Subtract, ..) => [self, self.reversed()],
            Node::Binary(Binary::Multiply, a, b) => [self.scaled_by(b), self.scaled_by(a)],
            Node::Binary(Binary::Divide, _, b) => [self.scaled_by(b), Self::EITHER],
            Node::Require(..) => [Self::default(), self],
            _ => [Self::EITHER; 2],
        }
    }

    /// Whether one operand of `node` is enough to do this harm. The other kind of fork needs them all, as members in
    /// parallel do, and has no region to hide.
    fn is_fork(self, node: Node) -> bool {
        match node {
            Node::Binary(Binary::Max, ..) | Node::Unary(Unary::Abs, _) => self.rise,
            Node::Binary(Binary::Min, ..) => self.fall,
            _ => false,
        }
    }
}

/// A fork, and the terms that can take its place.
struct Choice {
    fork: Term,
    options: Vec<Term>,
}

struct Splitter<'g> {
    graph: &'g Graph,
    /// The nodes visited or built so far.
    work: usize,
    is_cut_short: bool,
}

impl Graph {
    /// The sides through which `margin` can fall to zero or, if it `rises`, climb to it.
    pub fn sides(&self, margin: Term, rises: bool) -> Sides {
        let mut splitter = Splitter { graph: self, work: 0, is_cut_short: false };
        let mut terms = splitter.sides(margin, Harm { rise: rises, fall: !rises }, 0);
        let mut seen = FxHashSet::default();
        terms.retain(|term| *term != margin && term.node().is_some() && seen.insert(*term));
        Sides { terms, is_cut_short: splitter.is_cut_short }
    }
}

impl Splitter<'_> {
    /// Whether the work may go on; notes it if not.
    fn has_room(&mut self, sides: usize) -> bool {
        let has_room = sides < MOST_SIDES && self.work < MOST_WORK && self.graph.len() + MOST_WORK < MOST_NODES;
        self.is_cut_short |= !has_room;
        has_room
    }

    fn sides(&mut self, root: Term, harm: Harm, depth: usize) -> Vec<Term> {
        if !self.has_room(0) {
            return vec![root];
        }
        let order = self.graph.needed_by(&[root], |_| false);
        self.work += order.len();
        let forks = self.outermost_forks(&order, harm);
        if forks.is_empty() {
            return vec![root];
        }
        if depth == DEEPEST {
            self.is_cut_short = true;
            return vec![root];
        }
        let mut choices = Vec::new();
        let mut combinations: usize = 1;
        for (fork, harm) in forks {
            let options = self.options(fork, harm, depth);
            combinations = combinations.saturating_mul(options.len());
            choices.push(Choice { fork, options });
        }
        if combinations <= MOST_COMBINED {
            self.in_combination(root, &order, &choices)
        } else {
            self.one_at_a_time(root, &order, &choices)
        }
    }

    /// The sides of each operand of a fork.
    fn options(&mut self, fork: Term, harm: Harm, depth: usize) -> Vec<Term> {
        let mut options = Vec::new();
        for operand in self.operands(fork) {
            if self.has_room(options.len()) {
                options.extend(self.sides(operand, harm, depth + 1));
            }
        }
        options
    }

    /// The forks that no other fork hides; `order` ends with the root.
    fn outermost_forks(&self, order: &[usize], harm: Harm) -> Vec<(Term, Harm)> {
        let store = self.graph.store();
        let may_fork = |index: &usize| Harm::EITHER.is_fork(store.nodes[*index]);
        if !order.iter().any(may_fork) {
            return Vec::new();
        }
        let mut harms = FxHashMap::default();
        if let Some(root) = order.last() {
            harms.insert(*root, harm);
        }
        let mut forks = Vec::new();
        for &index in order.iter().rev() {
            let node = store.nodes[index];
            let Some(harm) = harms.get(&index).copied().filter(|harm| harm.rise || harm.fall) else { continue };
            if harm.is_fork(node) {
                forks.push((Term::Node(index as u32), harm));
                continue;
            }
            let mut passed = harm.passed_on(node).into_iter();
            node.for_operands(index, &store.calls, |operand| {
                let own = passed.next().unwrap_or(Harm::EITHER);
                if let Some(operand) = operand.node() {
                    let known = harms.entry(operand).or_default();
                    known.rise |= own.rise;
                    known.fall |= own.fall;
                }
            });
        }
        forks
    }

    /// All that a fork chooses among: `max(v)` is a chain of forks of two.
    fn operands(&self, fork: Term) -> Vec<Term> {
        let operation = match self.graph.node(fork) {
            Some(Node::Binary(operation, ..)) => operation,
            Some(Node::Unary(_, inner)) => return vec![inner, self.graph.unary(Unary::Negate, inner)],
            _ => return vec![fork],
        };
        let mut operands = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![fork];
        while let Some(term) = pending.pop() {
            if !seen.insert(term) {
                continue;
            }
            match self.graph.operands_of(term, operation) {
                Some([first, second]) => pending.extend([second, first]),
                None => operands.push(term),
            }
        }
        operands
    }

    /// The nodes of `order` that read one of the `forks`, directly or not.
    fn readers(&mut self, order: &[usize], forks: &[Term]) -> Vec<usize> {
        let store = self.graph.store();
        let mut touched: FxHashSet<Term> = forks.iter().copied().collect();
        let mut readers = Vec::new();
        for &index in order {
            let mut reads = false;
            store.nodes[index].for_operands(index, &store.calls, |operand| reads |= touched.contains(&operand));
            if reads && touched.insert(Term::Node(index as u32)) {
                readers.push(index);
            }
        }
        self.work += order.len();
        readers
    }

    fn rebuilt(&mut self, root: Term, readers: &[usize], replacements: FxHashMap<Term, Term>) -> Term {
        self.work += readers.len();
        self.graph.rebuild(&[root], readers, replacements)[0]
    }

    fn in_combination(&mut self, root: Term, order: &[usize], choices: &[Choice]) -> Vec<Term> {
        let forks: Vec<Term> = choices.iter().map(|choice| choice.fork).collect();
        let readers = self.readers(order, &forks);
        let mut sides = Vec::new();
        let combinations: usize = choices.iter().map(|choice| choice.options.len()).product();
        for combination in 0..combinations {
            // Its digits, in a mixed radix, pick an option for each fork.
            let mut rest = combination;
            let mut replacements = FxHashMap::default();
            for Choice { fork, options } in choices {
                replacements.insert(*fork, options[rest % options.len()]);
                rest /= options.len();
            }
            if self.has_room(sides.len()) {
                sides.push(self.rebuilt(root, &readers, replacements));
            }
        }
        sides
    }

    fn one_at_a_time(&mut self, root: Term, order: &[usize], choices: &[Choice]) -> Vec<Term> {
        let mut sides = Vec::new();
        for Choice { fork, options } in choices {
            if !self.has_room(sides.len()) {
                break;
            }
            let readers = self.readers(order, &[*fork]);
            // A constant side of one fork among many hides no slope.
            for option in options.iter().filter(|option| choices.len() == 1 || option.node().is_some()) {
                if self.has_room(sides.len()) {
                    let replacement = FxHashMap::from_iter([(*fork, *option)]);
                    sides.push(self.rebuilt(root, &readers, replacement));
                }
            }
        }
        sides
    }
}
