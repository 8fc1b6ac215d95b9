//! The samples of release 0.1.0, commit 4f1dfe6.

use crate::{RATE, at_most};
use foldless::{Kind, Param};
use foldless_lab::cases::{busy_patch, odd_patch};
use foldless_lab::distance;
use foldless_lab::patch::Drive;

/// `released.f32` holds samples 200 to 439 of each of its kinds under these two patches.
#[test]
fn steady_and_sine_modulated_output_is_as_released() {
    let modulated = busy_patch(RATE)
        .with(Param::Freq, Drive::Sine(880.0, 660.0, 439.7))
        .with(Param::Width, Drive::Sine(0.5, 0.4, 101.1));
    let all: Vec<f32> = include_bytes!("released.f32")
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| f32::from_le_bytes(bytes))
        .collect();
    assert_eq!(all.len(), 18 * 2 * 240);
    for (&kind, both) in Kind::ALL.iter().zip(all.chunks(2 * 240)) {
        for (patch, released) in [odd_patch(RATE), modulated.clone()].iter().zip(both.chunks(240)) {
            at_most!(distance(&patch.render(kind, 440)[200..], released), 1e-4, "{kind:?}");
        }
    }
}
