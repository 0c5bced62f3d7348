//! Numerical building blocks that give the same bits on every machine.

pub mod banded;
mod chacha;
pub mod contours;
pub mod critical;
pub mod incomplete;
pub mod interval;
pub mod kernels;
pub mod least_squares;
pub mod linear;
pub mod math;
pub mod newton;
pub mod normal;
pub mod optimise;
pub mod parallel;
pub mod profile;
pub mod quadrature;
pub mod random;
pub mod recent;
pub mod region;
pub mod roots;
pub mod simd;
pub mod sketch;
pub mod sorting;
pub mod sparse;
pub mod summary;
pub mod symmetric;
