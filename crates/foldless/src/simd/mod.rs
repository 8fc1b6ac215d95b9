//! Vector types, the choice of instruction set, and fast maths.

pub mod isa;
pub mod math;
pub mod number;
pub mod vectors;
