//! A curve that is applied in continuous time. The input is brought up to four times the rate, and is
//! taken as a cubic B-spline. The curve of each `cell` of that is integrated against a B-spline too,
//! and the result is brought down. `plain` defines it, and `chunk` does it in vectors.

mod cell;
mod chunk;
pub mod curves;
mod plain;
pub mod voice;
