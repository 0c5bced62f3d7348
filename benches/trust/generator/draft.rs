//! A problem being written, with the changes that must not matter: names, order, units and monotone functions of g.

use super::chance::Chance;
use super::exact::Law;

pub struct Draft {
    pub chance: Chance,
    lines: Vec<String>,
    names: Vec<String>,
    pub dimension: usize,
    pub has_discrete: bool,
}

/// What a scenario must give.
#[derive(Clone, Copy)]
pub enum Truth {
    Pf(f64),
    /// Of the parameter `x`, sought `between` these ends.
    Value {
        value: f64,
        safe_above: bool,
        between: [f64; 2],
    },
}

impl Draft {
    pub fn new(chance: Chance) -> Self {
        Self { chance, lines: Vec::new(), names: Vec::new(), dimension: 0, has_discrete: false }
    }

    pub fn line(&mut self, line: String) {
        self.lines.push(line);
    }

    fn fresh_name(&mut self) -> String {
        let initial = char::from(self.chance.pick(b"abcdhkmqrsuvwzABDGLQRSTW"));
        let name = format!("{initial}{}", self.names.len());
        self.names.push(name.clone());
        name
    }

    /// Declares a variable of `count` elements, or a single one, and gives its name.
    pub fn variable(&mut self, keys: &str, count: Option<usize>) -> String {
        let name = self.fresh_name();
        let size = count.map_or(String::new(), |count| format!(", size = {count}"));
        self.line(format!("variables.{name} = {{ {keys}{size} }}"));
        self.dimension += count.unwrap_or(1);
        name
    }

    pub fn discrete(&mut self, keys: &str, count: Option<usize>) -> String {
        self.has_discrete = true;
        self.variable(keys, count)
    }

    fn unit(&mut self) -> f64 {
        self.chance.pick(&[1.0, 1.0, 1e-6, 1e-3, 25.4, 1e3, 1e8])
    }

    /// A formula for `size` times the law. The variable itself is in some other unit.
    pub fn one(&mut self, law: Law, size: f64) -> String {
        let unit = self.unit();
        let name = self.variable(&law.keys(&format!("{:e}", size * unit)), None);
        format!("({name} / {unit:e})")
    }

    /// The same for a vector with these sizes; a short one is sometimes written an element at a time.
    pub fn many(&mut self, law: Law, sizes: &[f64]) -> String {
        if sizes.len() <= 60 && self.chance.one_in(4) {
            let elements: Vec<String> = sizes.iter().map(|size| self.one(law, *size)).collect();
            return format!("[{}]", elements.join(", "));
        }
        let unit = self.unit();
        let written: Vec<String> = sizes.iter().map(|size| format!("{:e}", size * unit)).collect();
        let size = if sizes.iter().all(|size| *size == sizes[0]) {
            written[0].clone()
        } else {
            format!("[{}]", written.join(", "))
        };
        let name = self.variable(&law.keys(&size), Some(sizes.len()));
        format!("({name} / {unit:e})")
    }

    /// A standard normal value that is the sum of `count` others.
    pub fn normal_of(&mut self, count: usize) -> String {
        let terms = self.many(Law::Normal { cov: 0.25 }, &vec![4.0; count]);
        format!("(sum({terms} - 4) / sqrt({count}))")
    }

    /// `margin`, whose size is about 1, under some function that keeps its sign.
    pub fn disguised(&mut self, margin: &str) -> String {
        let wrapped = match self.chance.below(9) {
            0 => format!("({margin})^3"),
            1 => format!("expm1(0.3 * ({margin}))"),
            2 => format!("atan({margin})"),
            3 => format!("1 - exp(-0.3 * ({margin}))"),
            _ => margin.into(),
        };
        format!("{:e} * ({wrapped})", self.unit())
    }

    /// Makes a disguise of `margin` the limit state.
    pub fn fails_with(&mut self, margin: &str) {
        let g = self.disguised(margin);
        self.line(format!("limit_states.g.g = '{g}'"));
    }

    /// The limit state fails with any of `margins`, or with `all` of them, written in one of several ways.
    pub fn system(&mut self, margins: &[String], all: bool) {
        let mut margins: Vec<String> = margins.iter().map(|margin| self.disguised(margin)).collect();
        self.chance.shuffle(&mut margins);
        let [pick, opposite, key] = if all { ["max", "min", "all"] } else { ["min", "max", "any"] };
        let list = margins.join(", ");
        match self.chance.below(4) {
            0 => self.line(format!("limit_states.g.g = '-{opposite}(-[{list}])'")),
            1 => {
                for (index, margin) in margins.iter().enumerate() {
                    self.line(format!("limit_states.m{index}.g = '{margin}'"));
                }
                let names: Vec<String> = (0..margins.len()).map(|index| format!("'m{index}'")).collect();
                self.line(format!("limit_states.g.{key} = [{}]", names.join(", ")));
            }
            _ => self.line(format!("limit_states.g.g = '{pick}([{list}])'")),
        }
    }

    /// All but the analyses.
    pub fn text(&mut self) -> String {
        self.chance.shuffle(&mut self.lines);
        format!("format = 1\nseed = {}\n{}\n", self.chance.below(1_000_000), self.lines.join("\n"))
    }
}
