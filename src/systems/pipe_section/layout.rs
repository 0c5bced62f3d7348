//! The arguments that shape a section, and the proportions that its mesh can take.

use std::ops::{Range, RangeInclusive};

use super::mesh::{Dimensions, REACH};
use super::{LOAD_WIDTH, PIPE_POISSON, SOIL_POISSON};
use crate::diagnostic::fault;
use crate::systems::inputs::Refusal;
use crate::systems::pipe::{TRENCH_WIDTH, WALL, check_trench};

/// The arguments that fix the mesh and its condensed zones; the six moduli follow them.
pub const SHAPING: usize = 9;

/// In outer diameters; some native soil must remain between the trench and the rollers.
const WIDEST_TRENCH: f64 = 1.9 * REACH;
/// In outer diameters: the whole model.
const WIDEST_LOAD: f64 = 2.0 * REACH;
/// The wall's thickness over the outer diameter.
const WALL_SHARES: Range<f64> = 1e-4..0.49;
/// At 0.5, Lamé's first constant is infinite.
const POISSON_RATIOS: RangeInclusive<f64> = 0.0..=0.499;

/// All that the condensed zones depend on.
pub struct Layout {
    pub dimensions: Dimensions,
    pub load_width: f64,
    pub pipe_poisson: f64,
    pub soil_poisson: f64,
    pub refinement: usize,
}

impl Layout {
    /// `None` if there are too few arguments.
    pub fn new(arguments: &[f64], refinement: usize) -> Option<Self> {
        let [
            inner_diameter,
            wall,
            cover,
            trench_width,
            bedding_depth,
            surround_cover,
            load_width,
            pipe_poisson,
            soil_poisson,
        ] = *arguments.first_chunk::<SHAPING>()?;
        let dimensions = Dimensions { inner_diameter, wall, cover, trench_width, bedding_depth, surround_cover };
        Some(Self { dimensions, load_width, pipe_poisson, soil_poisson, refinement })
    }

    /// Refuses shaping arguments that no mesh fits.
    pub fn check(arguments: &[f64]) -> Result<(), Refusal> {
        let Some(layout) = Self::new(arguments, 1) else { return Ok(()) };
        let Dimensions { wall, trench_width, .. } = layout.dimensions;
        let diameter = 2.0 * layout.dimensions.outer_radius();
        check_trench(trench_width, diameter)?;
        if trench_width > WIDEST_TRENCH * diameter {
            let fault = fault!("ring-trench-too-wide", width = trench_width, diameter = diameter);
            return Err(Refusal::new(TRENCH_WIDTH.key, fault));
        }
        if layout.load_width > WIDEST_LOAD * diameter {
            return Err(Refusal::new(LOAD_WIDTH.key, fault!("ring-load-too-wide", width = layout.load_width)));
        }
        if !WALL_SHARES.contains(&(wall / diameter)) {
            return Err(Refusal::new(
                WALL.key,
                fault!("ring-wall-out-of-proportion", wall = wall, diameter = diameter),
            ));
        }
        for (key, ratio) in [(PIPE_POISSON.key, layout.pipe_poisson), (SOIL_POISSON.key, layout.soil_poisson)] {
            if !POISSON_RATIOS.contains(&ratio) {
                return Err(Refusal::new(key, fault!("ring-poisson-out-of-range", key = key, ratio = ratio)));
            }
        }
        Ok(())
    }
}
