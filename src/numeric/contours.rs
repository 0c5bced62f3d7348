//! Contours of values on a grid.

/// Closed outlines, in grid steps, of where `values` (in rows of `columns`) are at least `level`. Holes are
/// outlines too, to be filled by the even-odd rule. A NaN counts as far below every level.
pub fn rings_above(values: &[f64], columns: usize, level: f64) -> Vec<Vec<[f64; 2]>> {
    let rows = values.len() / columns;
    let finite: Vec<f64> = values.iter().map(|x| if x.is_nan() { -1e150 } else { x.clamp(-1e150, 1e150) }).collect();
    let lines = contour::ContourBuilder::new(columns, rows, true).lines(&finite, &[level]).unwrap_or_default();
    // The crate puts a value at the centre of its cell.
    let place = |at: f64, count: usize| (at - 0.5).max(0.0).min(count as f64 - 1.0);
    let rings = lines.iter().flat_map(|line| &line.geometry().0);
    rings.map(|ring| simplified(ring.0.iter().map(|at| [place(at.x, columns), place(at.y, rows)]).collect())).collect()
}

/// Without the points that lie within a twentieth of a step of a straight line between those kept.
fn simplified(points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let mut kept = points.first().copied().into_iter().collect::<Vec<_>>();
    let mut anchor = 0;
    for end in 2..points.len() {
        let [x, y] = points[anchor];
        let [to_x, to_y] = points[end];
        let length = libm::hypot(to_x - x, to_y - y);
        let strays = |[a, b]: &[f64; 2]| ((a - x) * (to_y - y) - (b - y) * (to_x - x)).abs() > 0.05 * length;
        if points[anchor + 1..end].iter().any(strays) {
            anchor = end - 1;
            kept.push(points[anchor]);
        }
    }
    kept.extend(points.last());
    kept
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
