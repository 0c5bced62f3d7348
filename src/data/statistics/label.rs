//! The words that name a statistic, in English and French, and the statistics that can be checked.

use crate::data::table::folded;
use crate::numeric::sorting;

/// In bytes. A longer cell is no label.
const LONGEST_LABEL: usize = 60;
/// Words that may stand beside a statistic's name.
const FILLERS: &str = "of the de des du d la l value values valeur valeurs annual annuel annuelle grand general generale \
                       overall sample all sub sous arithmetic arithmetique dev deviation type coefficient coeff coef \
                       obs observations years annees observed global globale";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Statistic {
    Sum,
    Mean,
    Deviation,
    Variance,
    Median,
    Least,
    Greatest,
    Count,
    Range,
    /// One that is not worked out here, such as the skew.
    Other,
}

#[derive(Clone, Copy)]
pub struct Label {
    pub statistic: Statistic,
    /// Whether the cell says nothing else, unlike "Mean Creek".
    pub is_exact: bool,
}

fn statistic_named(word: &str) -> Option<Statistic> {
    Some(match word {
        "total" | "totals" | "totaux" | "totale" | "subtotal" | "sum" | "somme" => Statistic::Sum,
        "mean" | "average" | "avg" | "moyenne" | "moyen" | "moy" => Statistic::Mean,
        "std" | "stdev" | "stddev" | "sd" | "standard" | "ecart" | "ecartype" | "sigma" => Statistic::Deviation,
        "variance" | "var" => Statistic::Variance,
        "median" | "mediane" => Statistic::Median,
        "min" | "minimum" | "mini" | "minimal" | "minimale" | "lowest" => Statistic::Least,
        "max" | "maximum" | "maxi" | "maximal" | "maximale" | "highest" => Statistic::Greatest,
        "count" | "n" | "number" | "nombre" | "nb" | "effectif" => Statistic::Count,
        "range" | "etendue" => Statistic::Range,
        "skew" | "skewness" | "asymetrie" | "kurtosis" | "kurt" | "aplatissement" | "cv" | "cov" | "variation"
        | "quartile" | "percentile" | "centile" | "quantile" | "iqr" | "geomean" | "stderr" => Statistic::Other,
        _ => return None,
    })
}

impl Label {
    /// `headers` holds the folded words of the table's header, which a label may repeat, as in "Mean flow".
    pub fn of(cell: &str, headers: &[String]) -> Option<Self> {
        if cell.len() > LONGEST_LABEL {
            return None;
        }
        let plain = if cell.is_ascii() { cell.to_ascii_lowercase() } else { folded(cell) };
        let before_unit = plain.split(['(', '[', ':', '=']).next().unwrap_or("");
        let words = || before_unit.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let is_deviation = matches!(before_unit.trim_end_matches(['.', ' ']), "st dev" | "st. dev" | "st.dev" | "s.d");
        if is_deviation {
            return Some(Self { statistic: Statistic::Deviation, is_exact: true });
        }
        // Alone, "standard" is a class.
        let statistic = words().find_map(statistic_named).filter(|_| before_unit.trim() != "standard")?;
        let is_known = |word: &str| {
            statistic_named(word).is_some()
                || FILLERS.split(' ').any(|filler| filler == word)
                || headers.iter().any(|header| header == word)
        };
        let is_exact = words().all(is_known);
        // Among other words, these are mostly something else: "N 12", "Blue Range".
        let is_telling = !matches!(statistic, Statistic::Count | Statistic::Range);
        (is_exact || is_telling).then_some(Self { statistic, is_exact })
    }
}

impl Statistic {
    /// Whether a row of data may well equal it by chance.
    pub fn is_easily_met(self) -> bool {
        matches!(self, Self::Median | Self::Least | Self::Greatest | Self::Count | Self::Range)
    }

    /// Whether its name is hardly ever that of a place, a person or a class.
    pub fn is_jargon(self) -> bool {
        matches!(self, Self::Sum | Self::Deviation | Self::Variance | Self::Other)
    }

    /// What it could be for a sample of two or more; a spread has two definitions.
    pub fn of(self, sample: &[f64]) -> Vec<f64> {
        if sample.len() < 2 {
            return Vec::new();
        }
        let count = sample.len() as f64;
        let sum: f64 = sample.iter().sum();
        let mean = sum / count;
        let squares: f64 = sample.iter().map(|x| (x - mean) * (x - mean)).sum();
        let variances = [squares / (count - 1.0), squares / count];
        let least = sample.iter().copied().fold(f64::INFINITY, f64::min);
        let greatest = sample.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        match self {
            Self::Sum => vec![sum],
            Self::Mean => vec![mean],
            Self::Deviation => variances.map(f64::sqrt).to_vec(),
            Self::Variance => variances.to_vec(),
            Self::Median => vec![median(sample)],
            Self::Least => vec![least],
            Self::Greatest => vec![greatest],
            Self::Count => vec![count],
            Self::Range => vec![greatest - least],
            Self::Other => Vec::new(),
        }
    }
}

fn median(sample: &[f64]) -> f64 {
    let mut sorted = sample.to_vec();
    sorting::sort_by(&mut sorted, f64::total_cmp);
    0.5 * (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2])
}
