//! Whether groups differ: the likelihood-ratio test.

use indexmap::IndexMap;

use super::options::Options;
use super::sample::Sample;
use crate::laws::LawName;
use crate::methods::Context;
use crate::numeric::critical::chi_square_p_value;
use crate::results::GroupTest;

/// How well a model fits, and with how many fitted parameters.
#[derive(Clone, Copy)]
pub struct Score {
    pub log_likelihood: f64,
    pub parameters: usize,
}

/// The test that groups differ, from their fits together and apart.
pub fn group_test(model: String, groups: Vec<String>, together: Score, apart: Score) -> GroupTest {
    let statistic = (2.0 * (apart.log_likelihood - together.log_likelihood)).max(0.0);
    let degrees = apart.parameters.saturating_sub(together.parameters).max(1);
    let p_value = chi_square_p_value(degrees as f64, statistic);
    GroupTest { at: IndexMap::new(), model, groups, statistic, degrees, p_value, regions_overlap: None }
}

/// `None` if the law has no maximum in some group, or in the `whole`, or if the work is cancelled.
pub fn test_with_law(
    name: LawName,
    whole: &Sample,
    groups: &[(String, Sample)],
    options: &Options,
    context: Context,
) -> Option<GroupTest> {
    let mut apart = Score { log_likelihood: 0.0, parameters: 0 };
    for (_, sample) in groups {
        if (context.is_cancelled)() {
            return None;
        }
        let own = score(name, sample, options)?;
        apart.log_likelihood += own.log_likelihood;
        apart.parameters += own.parameters;
    }
    let together = score(name, whole, options)?;
    let labels = groups.iter().map(|(label, _)| label.clone()).collect();
    Some(group_test(name.text(), labels, together, apart))
}

fn score(name: LawName, sample: &Sample, options: &Options) -> Option<Score> {
    let fit = options.fit(name, sample).ok()?;
    Some(Score { log_likelihood: fit.log_likelihood, parameters: fit.adjusted.len() })
}
