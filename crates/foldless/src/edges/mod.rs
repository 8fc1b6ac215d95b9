//! The classic waves, and when and how large their steps and corners are.

pub mod edge;
pub mod finder;
pub mod pieces;
pub mod prediction;
pub mod scan;
pub mod triangle;
pub mod waves;
