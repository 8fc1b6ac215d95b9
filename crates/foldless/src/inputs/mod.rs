//! Cuts a block into chunks, cleans its samples, and gives an input's value between samples.

pub mod block;
pub mod chunk;
pub mod curve;
pub mod curves;
pub mod error;
pub mod history;
pub mod input;
pub mod low_pass;
pub mod param;
pub mod rate;
pub mod rest;
pub mod ring;
pub mod signal;
pub mod trace;
pub mod track;
