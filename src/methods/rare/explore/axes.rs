//! Probes far out along each axis. One large term of a heavy-tailed sum, or a jump in one input, makes a region that
//! no slope at the centre points to. Inputs whose probes give the same values are alike, and one is followed for all.

use indexmap::IndexMap;

use super::regions::Source;
use super::scout::Scout;
use super::switches::{RARE_BEYOND, Switch};
use crate::methods::reliability::sides::BEYOND;
use crate::numeric::linear::{norm, scaled};
use crate::numeric::math::round_significant;
use crate::numeric::normal;

/// The weaker leads are left once so many in a row have led to nothing new.
const PATIENCE: usize = 12;
/// Sums in another order agree to more digits than these.
const ALIKE_DIGITS: usize = 10;

/// Inputs of a part that act alike.
pub struct Class {
    pub axes: Vec<usize>,
    /// Far below and far above the centre.
    pub depths: [f64; 2],
}

fn on_axis(dimension: usize, axis: usize, score: f64) -> Vec<f64> {
    let mut point = vec![0.0; dimension];
    point[axis] = score;
    point
}

/// Probes `axes` at `reach` on both sides. `kind_of` tells apart inputs of the whole that are not to be taken as alike.
pub fn probe<K: std::hash::Hash + Eq>(
    scout: &mut Scout,
    axes: &[usize],
    reach: f64,
    kind_of: impl Fn(usize) -> K,
) -> Vec<Class> {
    let mut classes: IndexMap<_, Class> = IndexMap::new();
    for &axis in axes {
        let depths = [-reach, reach].map(|score| scout.depth(&on_axis(scout.part.dimension(), axis, score)));
        let [Some(below), Some(above)] = depths else {
            scout.regions.caps.axes = true;
            break;
        };
        let depths = [below, above];
        let key =
            (kind_of(scout.part.positions[axis]), depths.map(|depth| round_significant(depth, ALIKE_DIGITS).to_bits()));
        classes.entry(key).or_insert(Class { axes: Vec::new(), depths }).axes.push(axis);
    }
    classes.into_values().collect()
}

/// A half-axis along which the event comes nearer.
struct Lead<'c> {
    class: &'c Class,
    score: f64,
    depth: f64,
}

/// Where a lead ends.
enum End {
    /// At a centre that is known.
    Known(Vec<f64>),
    Found(Vec<f64>),
    /// At a jump, just beyond this score.
    Jump(f64),
    Nothing,
}

/// Follows the classes' leads, the deepest first, and gives the jumps that it met.
pub fn follow(scout: &mut Scout, classes: &[&Class], reach: f64) -> Vec<Switch> {
    let mut leads = Vec::new();
    for class in classes {
        let sides = [-reach, reach].into_iter().zip(class.depths).filter(|(_, depth)| *depth < scout.at_origin);
        leads.extend(sides.map(|(score, depth)| Lead { class, score, depth }));
    }
    leads.sort_by(|a, b| a.depth.total_cmp(&b.depth));
    let mut jumps = Vec::new();
    let mut fruitless = 0;
    let mut has_borne_fruit = false;
    for lead in &leads {
        if scout.is_spent() {
            scout.regions.caps.axes |= lead.depth <= 0.0 || has_borne_fruit && fruitless < PATIENCE;
            break;
        }
        let before = scout.regions.centres.len();
        let end = trace(scout, lead, lead.class.axes[0], fruitless < PATIENCE);
        let was_search = matches!(end, End::Found(_));
        match end {
            End::Known(point) | End::Found(point) => spread(scout, lead, point),
            End::Jump(score) => jumps.push(Switch::on_axes(&lead.class.axes, score)),
            End::Nothing => {}
        }
        if scout.regions.centres.len() > before {
            fruitless = 0;
            has_borne_fruit = true;
        } else if was_search {
            fruitless += 1;
        }
    }
    jumps
}

/// Without `searches`, only a probe that is in the event is followed by a search.
fn trace(scout: &mut Scout, lead: &Lead, axis: usize, searches: bool) -> End {
    let far = on_axis(scout.part.dimension(), axis, lead.score);
    if lead.depth <= 0.0 {
        let crossing = scout.bisect(&far, 0.0);
        if let Some(centre) = scout.regions.covering(&scout.widened(&crossing)) {
            return End::Known(scout.narrowed(&centre.point));
        }
        let found = scout.probe(&crossing).and_then(|start| scout.descend(start));
        // A search that falls back over a jump ends in another region.
        let is_same_region = |point: &Vec<f64>| point[axis] * crossing[axis] > 0.5 * norm(point) * norm(point);
        return End::Found(found.filter(is_same_region).unwrap_or(crossing));
    }
    // A program's slopes cost a call an input.
    if scout.part.function.is_external() {
        return jump(scout, lead, &far, axis);
    }
    let probe = scout.probe(&far);
    let by_slope = probe.as_ref().map_or(0.0, |probe| (probe.slope * probe.normal[axis] * lead.score).abs());
    if by_slope < 0.3 * (scout.at_origin - lead.depth)
        && let end @ End::Jump(_) = jump(scout, lead, &far, axis)
    {
        return end;
    }
    let Some(probe) = probe else { return End::Nothing };
    let downhill = scaled(&probe.normal, if scout.regions.margin.seeks_survival.get() { 1.0 } else { -1.0 });
    if let Some(centre) = scout.regions.towards(&scout.widened(&downhill)) {
        return End::Known(scout.narrowed(&centre.point));
    }
    if !searches {
        return End::Nothing;
    }
    // A search that fails costs as much patience as one that finds nothing new.
    End::Found(scout.descend(probe).unwrap_or_default())
}

/// Whether most of the fall to `far` comes in one short step, at a rare score.
fn jump(scout: &mut Scout, lead: &Lead, far: &[f64], axis: usize) -> End {
    const SHORT_STEP: f64 = 0.25;
    let fall = scout.at_origin - lead.depth;
    let halfway = lead.depth + 0.5 * fall;
    let at = |score: f64| on_axis(far.len(), axis, score.copysign(lead.score));
    if scout.depth(&at(RARE_BEYOND)).is_none_or(|depth| depth <= halfway) {
        return End::Nothing;
    }
    let score = scout.bisect(far, halfway)[axis].abs();
    let [before, after] = [-SHORT_STEP, SHORT_STEP].map(|offset| scout.depth(&at(score + offset)));
    match before.zip(after) {
        Some((before, after)) if before - after > 0.4 * fall => End::Jump(score.copysign(lead.score)),
        _ => End::Nothing,
    }
}

/// Admits the point that the first axis of a lead gave, and its like on each of the others.
fn spread(scout: &mut Scout, lead: &Lead, point: Vec<f64>) {
    let axes = &lead.class.axes;
    let ln_all = normal::ln_cdf(-norm(&point)) + crate::numeric::math::ln(axes.len() as f64);
    if point.is_empty() || !scout.regions.matters(ln_all) {
        return;
    }
    let mut candidates = vec![scout.part.placed(&point)];
    for &axis in &axes[1..] {
        let mut exchanged = point.clone();
        exchanged.swap(axes[0], axis);
        if (point[axis] - point[axes[0]]).abs() < 0.1 || scout.regions.has(&scout.widened(&exchanged)) {
            continue;
        }
        match scout.depth(&scaled(&exchanged, BEYOND)) {
            Some(depth) if depth <= 0.0 => candidates.push(scout.part.placed(&exchanged)),
            // The input acts together with others of its own, which the exchange left behind.
            Some(_) => {
                if let End::Found(own) = trace(scout, lead, axis, true) {
                    candidates.extend((!own.is_empty()).then(|| scout.part.placed(&own)));
                }
            }
            None => scout.regions.caps.axes = true,
        }
    }
    scout.regions.admit(candidates, Source::Axis);
}
