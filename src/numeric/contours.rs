//! Contours of values on a grid.

/// Stands for infinity, so that the interpolation between two values stays finite.
const HUGE: f64 = 1e150;
/// A point within this share of a grid step of the line between those kept is dropped.
const STRAIGHTNESS: f64 = 0.05;

/// Closed outlines, in grid steps, of where `values` (in rows of `columns`) are at least `level`. Holes are
/// outlines too, to be filled by the even-odd rule. A NaN counts as far below every level.
pub fn rings_above(values: &[f64], columns: usize, level: f64) -> Vec<Vec<[f64; 2]>> {
    let rows = values.len() / columns;
    let finite: Vec<f64> = values.iter().map(|x| if x.is_nan() { -HUGE } else { x.clamp(-HUGE, HUGE) }).collect();
    let lines = contour::ContourBuilder::new(columns, rows, true).lines(&finite, &[level]).unwrap_or_default();
    let mut rings = Vec::new();
    for ring in lines.iter().flat_map(|line| &line.geometry().0) {
        let points: Vec<[f64; 2]> = ring.0.iter().map(|at| [on_grid(at.x, columns), on_grid(at.y, rows)]).collect();
        rings.push(simplified(&points));
    }
    rings
}

/// The crate puts a value at the centre of its cell.
fn on_grid(coordinate: f64, count: usize) -> f64 {
    (coordinate - 0.5).max(0.0).min(count as f64 - 1.0)
}

/// Without the points that add nothing to a straight line.
fn simplified(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let (Some(first), Some(last)) = (points.first(), points.last()) else { return Vec::new() };
    let mut kept = vec![*first];
    let mut anchor = 0;
    for end in 2..points.len() {
        if bends(points[anchor], &points[anchor + 1..end], points[end]) {
            anchor = end - 1;
            kept.push(points[anchor]);
        }
    }
    kept.push(*last);
    kept
}

/// Whether any of the points `between` two others strays from the line through them.
fn bends([x, y]: [f64; 2], between: &[[f64; 2]], [to_x, to_y]: [f64; 2]) -> bool {
    let length = libm::hypot(to_x - x, to_y - y);
    between.iter().any(|[a, b]| ((a - x) * (to_y - y) - (b - y) * (to_x - x)).abs() > STRAIGHTNESS * length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_contour_of_a_cone_is_a_circle() {
        let radius = |x: f64, y: f64| libm::hypot(x - 12.0, y - 9.0);
        let values: Vec<f64> = (0..30 * 20).map(|i| -radius(f64::from(i % 30), f64::from(i / 30))).collect();
        let rings = rings_above(&values, 30, -6.3);
        assert!(rings.len() == 1 && rings[0].len() > 12);
        assert!(rings[0].iter().all(|[x, y]| (radius(*x, *y) - 6.3).abs() < 0.03));
    }
}
