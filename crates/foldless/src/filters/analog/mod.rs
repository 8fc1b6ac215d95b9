//! Analog (Jonsson's method): the ideal wave through a continuous-time four-pole low-pass.
//! It is round at low cutoffs and whistles at high res; the filter removes what would alias.

mod complex;
pub mod four_pole;
mod poles;
mod recursion;
mod sweep;
