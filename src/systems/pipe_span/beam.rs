//! A simply supported beam on Winkler springs, with joints: EI d⁴w/dx⁴ + k w = q.

/// More elements than this mean a soil stiffer than any rock.
pub const MOST_ELEMENTS: f64 = 100_000.0;
/// A last pipe shorter than this share of the others is taken as part of the one before.
const SHORTEST_PIPE: f64 = 0.01;
/// Soil under less than this share of the span holds nothing up.
const SHORTEST_SUPPORT: f64 = 1e-6;
/// Of each power series, which converge fast because an element is no longer than the distance of decay.
const SERIES_TERMS: usize = 7;

/// In SI units; deflections and loads are positive downward.
pub struct Beam {
    /// EI.
    pub rigidity: f64,
    pub span: f64,
    /// Infinite without joints.
    pub pipe_length: f64,
    pub joint_stiffness: f64,
    pub line_load: f64,
    /// N/m², one a zone.
    pub springs: Vec<f64>,
    /// The positions at which one zone gives way to the next.
    pub changes: Vec<f64>,
    pub loads: Vec<f64>,
    pub load_positions: Vec<f64>,
}

/// What happens at a point of the span, with its index among those of its kind.
#[derive(Clone, Copy, PartialEq)]
pub enum Event {
    Start,
    Change(usize),
    Joint(usize),
    Load(usize),
    End,
}

/// Deflection, slope, and the moment and shear over EI, with lengths in the mesh's unit.
pub type State = [f64; 4];
pub const DEFLECTION: usize = 0;
pub const SLOPE: usize = 1;
pub const MOMENT: usize = 2;
pub const SHEAR: usize = 3;

impl Beam {
    /// Their positions.
    pub fn joints(&self) -> impl Iterator<Item = f64> {
        let count = (self.span / self.pipe_length - SHORTEST_PIPE).clamp(0.0, MOST_ELEMENTS) as usize;
        (1..=count).map(|joint| joint as f64 * self.pipe_length)
    }

    pub fn position(&self, event: Event) -> f64 {
        match event {
            Event::Start => 0.0,
            Event::Change(index) => self.changes[index].clamp(0.0, self.span),
            Event::Joint(index) => (index + 1) as f64 * self.pipe_length,
            Event::Load(index) => self.load_positions[index],
            Event::End => self.span,
        }
    }

    /// From one support to the other.
    pub fn events(&self) -> Vec<Event> {
        let changes = (0..self.changes.len()).map(Event::Change);
        let joints = (0..self.joints().count()).map(Event::Joint);
        let loads = (0..self.loads.len()).map(Event::Load);
        let mut events: Vec<Event> = [Event::Start].into_iter().chain(changes).chain(joints).chain(loads).collect();
        // Adding zero turns -0 into 0, which keeps the start first.
        events.sort_by(|a, b| (self.position(*a) + 0.0).total_cmp(&(self.position(*b) + 0.0)));
        events.push(Event::End);
        events
    }

    pub fn first_off_the_span(&self, positions: &[f64]) -> Option<f64> {
        positions.iter().copied().find(|position| !(0.0..=self.span).contains(position))
    }

    /// The first hinge between two pipes that both lie wholly over a void: nothing then holds it up.
    pub fn loose_hinge(&self) -> Option<f64> {
        if self.joint_stiffness != 0.0 {
            return None;
        }
        let ends: Vec<f64> = [0.0].into_iter().chain(self.joints()).chain([self.span]).collect();
        let bounds: Vec<f64> = [0.0].iter().chain(&self.changes).chain([&self.span]).copied().collect();
        let two_pipes = ends.windows(3).find(|ends| self.is_over_a_void(&bounds, ends[0], ends[2]))?;
        Some(two_pipes[1])
    }

    /// Whether no soil bears on the beam between two positions. The `bounds` are those of the zones.
    fn is_over_a_void(&self, bounds: &[f64], from: f64, to: f64) -> bool {
        let first = bounds[1..].partition_point(|end| *end <= from);
        let zones = bounds.windows(2).zip(&self.springs);
        let mut under = zones.skip(first).take_while(|(zone, _)| zone[0] < to);
        under.all(|(zone, spring)| *spring == 0.0 || zone[1].min(to) - zone[0].max(from) < SHORTEST_SUPPORT * self.span)
    }

    /// The state after `length` metres of a zone, by the power series of the solution; without the load if not `loaded`.
    pub fn carried(&self, state: State, zone: usize, length: f64, unit: f64, loaded: bool) -> State {
        let x = length / unit;
        let scale = unit * unit * unit * unit / self.rigidity;
        let spring = self.springs[zone] * scale;
        // The series that start with 1, x, x²/2, x³/6 and x⁴/24, each the integral of the one before.
        let mut series = [0.0; 5];
        let mut first = 1.0;
        for (order, sum) in series.iter_mut().enumerate() {
            let mut term = first;
            for power in (order..order + 4 * SERIES_TERMS).step_by(4) {
                *sum += term;
                term *= -spring * x * x * x * x / ((power + 1) * (power + 2) * (power + 3) * (power + 4)) as f64;
            }
            first *= x / (order + 1) as f64;
        }
        let [a, b, c, d, e] = series;
        let [w, slope, moment, shear] = state;
        let load = if loaded { self.line_load * scale } else { 0.0 };
        let net = load - spring * w;
        [
            a * w + b * slope - c * moment - d * shear + e * load,
            a * slope - b * moment - c * shear + d * net,
            a * moment + b * shear - c * net + d * spring * slope,
            a * shear - b * net + c * spring * slope - d * spring * moment,
        ]
    }
}
