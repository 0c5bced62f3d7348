//! The rectangle that holds a chart's plot, in pixels.

use super::{GAP, Point};

/// What lies this little outside still counts as inside.
const SLACK: f64 = 0.5;

pub struct Frame {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl Frame {
    pub fn holds(&self, (x, y): Point) -> bool {
        (self.left - SLACK..=self.right + SLACK).contains(&x) && (self.top - SLACK..=self.bottom + SLACK).contains(&y)
    }

    pub fn clamp(&self, (x, y): Point) -> Point {
        (x.clamp(self.left, self.right), y.clamp(self.top, self.bottom))
    }

    /// The parts of a line inside the frame, with a `GAP` between them.
    pub fn clip(&self, points: &[Point]) -> Vec<Point> {
        let mut clipped = Vec::new();
        for pair in points.windows(2) {
            let (x, y) = pair[0];
            let dx = pair[1].0 - x;
            let dy = pair[1].1 - y;
            let (enter, leave) = self.crossings((x, y), (dx, dy));
            let is_visible = enter <= leave && (dx + dy).is_finite();
            if is_visible {
                clipped.push((x + enter * dx, y + enter * dy));
                clipped.push((x + leave * dx, y + leave * dy));
            }
            if !is_visible || leave < 1.0 {
                clipped.push(GAP);
            }
        }
        clipped
    }

    /// The shares of a step at which it enters and leaves the frame (Liang and Barsky).
    fn crossings(&self, (x, y): Point, (dx, dy): Point) -> (f64, f64) {
        let mut enter = 0_f64;
        let mut leave = 1_f64;
        let sides = [(-dx, x - self.left), (dx, self.right - x), (-dy, y - self.top), (dy, self.bottom - y)];
        for (speed, room) in sides {
            if speed == 0.0 {
                if room < -SLACK {
                    enter = 1.0;
                    leave = 0.0;
                }
            } else if speed < 0.0 {
                enter = enter.max((room + 0.01) / speed);
            } else {
                leave = leave.min((room + 0.01) / speed);
            }
        }
        (enter, leave)
    }
}
