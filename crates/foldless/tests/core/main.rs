//! The core against its oracles and its contract.

mod aliasing;
mod analog;
mod contract;
mod control_rate;
mod feedback;
mod masters;
mod modulators;
mod released;
mod robustness;
mod sameness;
mod series;
mod shapers;
mod supersaw;
mod table_files;
mod waveforms;
mod wavetable;
mod wavetable_paths;
mod wild;

use foldless::{Kind, Param};

const RATE: f64 = 48_000.0;

fn kinds_with(param: Param) -> impl Iterator<Item = Kind> {
    Kind::ALL.iter().copied().filter(move |kind| kind.params().contains(&param))
}

/// Asserts that a figure is at most a limit, which NaN never is. `--nocapture` shows them all.
macro_rules! at_most {
    ($figure:expr, $limit:expr, $($context:tt)+) => {{
        let (figure, limit): (f64, f64) = ($figure, $limit);
        let context = format!($($context)+);
        println!("{}:{}: {context}: {figure} of {limit}", file!(), line!());
        assert!(figure <= limit, "{context}: {figure} exceeds {limit}");
    }};
}
use at_most;
