//! Probes far out along each axis. One large term of a heavy-tailed sum, or a jump in one input, makes a region that
//! no slope at the centre points to. Inputs whose probes give the same values are alike, and one is followed for all.

use std::hash::Hash;

use indexmap::IndexMap;

use super::regions::Source;
use super::scout::Scout;
use super::switches::{RARE_BEYOND, Switch};
use crate::methods::reliability::sides::BEYOND;
use crate::numeric::linear::{norm, scaled};
use crate::numeric::math::{ln, round_significant};
use crate::numeric::{normal, sorting};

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
pub fn probe<K: Hash + Eq>(scout: &mut Scout, axes: &[usize], reach: f64, kind_of: impl Fn(usize) -> K) -> Vec<Class> {
    let mut classes: IndexMap<_, Class> = IndexMap::new();
    let dimension = scout.part.dimension();
    for &axis in axes {
        let below = scout.depth(&on_axis(dimension, axis, -reach));
        let above = scout.depth(&on_axis(dimension, axis, reach));
        let (Some(below), Some(above)) = (below, above) else {
            scout.regions.caps.axes = true;
            break;
        };
        let depths = [below, above];
        let rounded = depths.map(|depth| round_significant(depth, ALIKE_DIGITS).to_bits());
        let key = (kind_of(scout.part.positions[axis]), rounded);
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
    /// Where a search ended.
    Found(Vec<f64>),
    /// With a search that failed.
    Lost,
    /// At a jump, just beyond this score.
    Jump(f64),
    /// Without a search.
    Nothing,
}

/// The half-axes whose probes are deeper than `at_origin`, the deepest first.
fn leads_of<'c>(classes: &[&'c Class], reach: f64, at_origin: f64) -> Vec<Lead<'c>> {
    let mut leads = Vec::new();
    for class in classes {
        for (score, depth) in [-reach, reach].into_iter().zip(class.depths) {
            if depth < at_origin {
                leads.push(Lead { class, score, depth });
            }
        }
    }
    sorting::sort_by_number(&mut leads, |lead| lead.depth);
    leads
}

/// Follows the classes' leads, and gives the jumps that it met.
pub fn follow(scout: &mut Scout, classes: &[&Class], reach: f64) -> Vec<Switch> {
    let mut jumps = Vec::new();
    // The searches in a row that have added no centre.
    let mut in_vain = 0;
    let mut has_added_centres = false;
    for lead in &leads_of(classes, reach, scout.at_origin) {
        let is_patient = in_vain < PATIENCE;
        if scout.is_spent() {
            scout.regions.caps.axes |= lead.depth <= 0.0 || (has_added_centres && is_patient);
            break;
        }
        let before = scout.regions.centres.len();
        let end = trace(scout, lead, lead.class.axes[0], is_patient);
        // A search that fails costs as much patience as one that finds nothing new.
        let was_search = matches!(end, End::Found(_) | End::Lost);
        match end {
            End::Known(point) | End::Found(point) => admit_each(scout, lead, &point),
            End::Jump(score) => jumps.push(Switch::on_axes(&lead.class.axes, score)),
            End::Lost | End::Nothing => {}
        }
        if scout.regions.centres.len() > before {
            in_vain = 0;
            has_added_centres = true;
        } else if was_search {
            in_vain += 1;
        }
    }
    jumps
}

/// Follows a lead along one of its axes. Without `searches`, only a probe that is in the event leads to a search.
fn trace(scout: &mut Scout, lead: &Lead, axis: usize, searches: bool) -> End {
    /// If the slope at the probe explains less than this share of the fall to it, there may be a jump on the way.
    const EXPLAINED_BY_SLOPE: f64 = 0.3;
    let far = on_axis(scout.part.dimension(), axis, lead.score);
    if lead.depth <= 0.0 {
        return trace_from_event(scout, &far, axis);
    }
    // A program's slopes cost a call an input.
    if scout.part.function.is_external() {
        return jump_on(scout, lead, &far, axis).map_or(End::Nothing, End::Jump);
    }
    let probe = scout.probe(&far);
    let by_slope = probe.as_ref().map_or(0.0, |probe| (probe.slope * probe.normal[axis] * lead.score).abs());
    if by_slope < EXPLAINED_BY_SLOPE * (scout.at_origin - lead.depth)
        && let Some(score) = jump_on(scout, lead, &far, axis)
    {
        return End::Jump(score);
    }
    let Some(probe) = probe else { return End::Nothing };
    let towards_event = if scout.regions.margin.seeks_survival.get() { 1.0 } else { -1.0 };
    let downhill = scaled(&probe.normal, towards_event);
    if let Some(centre) = scout.regions.towards(&scout.widened(&downhill)) {
        return End::Known(scout.narrowed(&centre.point));
    }
    if !searches {
        return End::Nothing;
    }
    scout.descend(probe).map_or(End::Lost, End::Found)
}

/// For a probe `far` that is in the event: searches from where its axis enters it.
fn trace_from_event(scout: &mut Scout, far: &[f64], axis: usize) -> End {
    let crossing = scout.bisect(far, 0.0);
    if let Some(centre) = scout.regions.covering(&scout.widened(&crossing)) {
        return End::Known(scout.narrowed(&centre.point));
    }
    let found = scout.probe(&crossing).and_then(|start| scout.descend(start));
    // A search that falls back over a jump ends in another region.
    let is_same_region = |point: &Vec<f64>| point[axis] * crossing[axis] > 0.5 * norm(point) * norm(point);
    End::Found(found.filter(is_same_region).unwrap_or(crossing))
}

/// The rare score, if there is one, at which much of the fall to `far` comes in one short step.
fn jump_on(scout: &mut Scout, lead: &Lead, far: &[f64], axis: usize) -> Option<f64> {
    /// On each side of the score.
    const SHORT_STEP: f64 = 0.25;
    const SHARE_OF_FALL: f64 = 0.4;
    let fall = scout.at_origin - lead.depth;
    let halfway = lead.depth + 0.5 * fall;
    let at = |distance: f64| on_axis(far.len(), axis, distance.copysign(lead.score));
    if scout.depth(&at(RARE_BEYOND))? <= halfway {
        return None;
    }
    let distance = scout.bisect(far, halfway)[axis].abs();
    let before = scout.depth(&at(distance - SHORT_STEP));
    let after = scout.depth(&at(distance + SHORT_STEP));
    let is_jump = before? - after? > SHARE_OF_FALL * fall;
    is_jump.then(|| distance.copysign(lead.score))
}

/// Admits the point that the first axis of a lead gave, and its like on each of the others.
fn admit_each(scout: &mut Scout, lead: &Lead, point: &[f64]) {
    /// An exchange of coordinates that are nearer than this gives the same point.
    const SAME_COORDINATE: f64 = 0.1;
    let axes = &lead.class.axes;
    let ln_all = normal::ln_cdf(-norm(point)) + ln(axes.len() as f64);
    if !scout.regions.matters(ln_all) {
        return;
    }
    let mut candidates = vec![scout.part.placed(point)];
    for &axis in &axes[1..] {
        let mut exchanged = point.to_vec();
        exchanged.swap(axes[0], axis);
        if (point[axis] - point[axes[0]]).abs() < SAME_COORDINATE || scout.regions.has(&scout.widened(&exchanged)) {
            continue;
        }
        match scout.depth(&scaled(&exchanged, BEYOND)) {
            Some(depth) if depth <= 0.0 => candidates.push(scout.part.placed(&exchanged)),
            // The input acts together with others of its own, which the exchange left behind.
            Some(_) => {
                if let End::Found(own) = trace(scout, lead, axis, true) {
                    candidates.push(scout.part.placed(&own));
                }
            }
            None => scout.regions.caps.axes = true,
        }
    }
    scout.regions.admit(candidates, Source::Axis);
}
