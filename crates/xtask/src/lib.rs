//! Builds, installs and packages Foldless. `foldless-measure` and `foldless-cross` use this too.

pub mod archive;
pub mod arm;
pub mod build;
pub mod check;
pub mod dist;
pub mod install;
pub mod needs;
pub mod newer_pd;
pub mod packages;
pub mod platform;
pub mod project;
pub mod target;
pub mod task;
