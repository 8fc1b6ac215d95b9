//! The classic waves, and when and how large their steps and corners are.

mod batch;
pub mod edge;
pub mod finder;
pub mod lone;
mod pieces;
pub mod prediction;
pub mod search;
mod side;
mod staircase;
mod survey;
pub mod triangle;
pub mod waves;
