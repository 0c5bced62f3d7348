//! A seeded generator of synthetic problems with exact answers.

pub mod chance;
mod draft;
pub mod exact;
mod families;
mod unseen;

use self::chance::Chance;
use self::draft::Draft;
pub use self::draft::Truth;

pub type Family = (&'static str, fn(&mut Draft) -> Truth);

pub const FAMILIES: [Family; 8] = [
    ("worst of n loads", families::worst_load),
    ("weakest link", families::weakest_link),
    ("heavy-tailed sums", families::heavy_sum),
    ("rare switches", families::rare_switch),
    ("modes of unlike scales", families::unlike_modes),
    ("members in parallel", families::parallel_members),
    ("slabs, paraboloids and shells", families::curved),
    ("`find` over many decades", families::find_over_decades),
];

pub const UNSEEN: [Family; 7] = [
    ("bundles of wires", unseen::bundle),
    ("k of n", unseen::k_of_n),
    ("a random number of storms", unseen::storms),
    ("reservoirs", unseen::reservoir),
    ("differential settlement", unseen::settlement),
    ("ratios of squares", unseen::ratio),
    ("chains of efficiencies", unseen::efficiencies),
];

pub struct Problem {
    pub family: &'static str,
    pub truth: Truth,
    pub dimension: usize,
    pub has_discrete: bool,
    /// All but the analyses. Its limit state is `g`.
    text: String,
}

impl Problem {
    /// The families take turns.
    pub fn new(families: &[Family], seed: u64, number: usize) -> Self {
        let (family, write) = families[number % families.len()];
        let mut draft = Draft::new(Chance::new(seed, number as u64));
        let truth = write(&mut draft);
        Self { family, truth, text: draft.text(), dimension: draft.dimension, has_discrete: draft.has_discrete }
    }

    /// With the analysis `a`, which has these keys.
    pub fn scenario(&self, keys: &str) -> String {
        let find = match self.truth {
            Truth::Pf(_) => String::new(),
            Truth::Value { between: [low, high], .. } => {
                format!(", find = {{ parameter = 'x', between = [{low:e}, {high:e}] }}")
            }
        };
        format!("{}analyses.a = {{ {keys}, limit_states = ['g']{find} }}\n", self.text)
    }
}
