//! MinBlep under modulators that are not gentle sines: bright ones, jumps, and extreme widths.

use crate::{RATE, at_most};
use foldless::{Kind, Param};
use foldless_lab::cases::{Case, MODULATOR, RATES};
use foldless_lab::filter::Response;
use foldless_lab::kinds::{Family, Wave};
use foldless_lab::oracle::naive::{Between, Naive};
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::{distance, peak};

#[test]
fn another_oscillator_is_a_clean_modulator() {
    for (rate, modulator) in
        RATES.into_iter().flat_map(|rate| Family::MinBlep.kinds().map(move |kind| (rate, kind)))
    {
        // An edge suffers only where it falls near the modulator's.
        for phase in [0.0, 0.1, 0.2, 0.37, 0.8] {
            for case in Case::bright(rate, MODULATOR, modulator, phase) {
                for kind in Family::MinBlep.kinds().filter(|&kind| case.patch.suits(kind)) {
                    let limit = match (kind, &*case.name, modulator) {
                        (Kind::MinBlepTri, "PWM", Kind::MinBlepSquare) => -74.0,
                        (Kind::MinBlepTri, "PWM", _) => -90.0,
                        (_, "PWM", _) => -106.0,
                        _ => -112.0,
                    };
                    at_most!(
                        case.alias_ratio(kind),
                        limit,
                        "{kind:?}, {} by {modulator:?} from {phase} at {rate}",
                        case.name
                    );
                }
            }
        }
    }
}

#[test]
fn no_triangle_is_much_worse_than_the_saw_that_it_tends_to() {
    for (rate, f0) in [(RATE, 2093.7), (44_100.0, 2093.7), (RATE, 1046.9), (96_000.0, MODULATOR)] {
        let case = Case::deep_fm(rate, f0);
        let limit = (case.alias_ratio(Kind::MinBlepSaw) + 10.0).clamp(-117.0, -94.0);
        for width in [0.0, 1e-4, 0.001, 0.005, 0.02, 0.035, 0.1, 0.5, 0.95, 0.995] {
            at_most!(
                case.clone().with(Param::Width, width).alias_ratio(Kind::MinBlepTri),
                limit,
                "width {width}, {f0} at {rate}"
            );
        }
    }
}

#[test]
fn a_width_past_its_limits_is_clean() {
    for (rate, f0) in
        RATES.into_iter().flat_map(|rate| [110.3, MODULATOR, 1046.9, 1244.5].map(|f0| (rate, f0)))
    {
        for phase in [0.0, 0.37] {
            let case = Case::clipped_width(rate, f0).with(Param::Phase, phase);
            at_most!(
                case.alias_ratio(Kind::MinBlepSquare),
                -126.0,
                "square, {f0} from {phase} at {rate}"
            );
            at_most!(
                case.alias_ratio(Kind::MinBlepTri),
                -107.0,
                "triangle, {f0} from {phase} at {rate}"
            );
        }
    }
}

/// The oracle clips the sine itself, and not its samples.
#[test]
fn a_width_is_clipped_between_samples_where_it_reaches_the_limit() {
    let (response, patch) = (
        Response::impulse(40, 3),
        Case::clipped_width(RATE, 1046.9).with(Param::Phase, 0.37).patch,
    );
    let expected = Naive::new(Wave::Square, &patch, Between::Smooth, 1200)
        .filtered(40, |time| response.at(time));
    at_most!(
        distance(&patch.render(Kind::MinBlepSquare, 1204)[68..], &expected[64..]),
        3e-4,
        "square"
    );
}

/// Each jump stops just short of an edge, so any ringing around it would pass one.
#[test]
fn a_jump_makes_no_stray_click() {
    for at in [100, 127, 128, 131] {
        let step = |from: f64, to: f64| Drive::from_fn(400, |n| if n < at { from } else { to });
        let still = Patch::new(RATE, 0.0);
        let patches = [
            still.clone().with(Param::Phase, step(0.1, 0.499)),
            still.clone().with(Param::Phase, step(0.001, 0.4)),
            still.with(Param::Phase, 0.2).with(Param::Width, step(0.9, 0.201)),
            Patch::new(RATE, step(0.0, 80.0)).with(Param::Phase, 1e-6),
            Patch::new(RATE, step(0.399_99 * RATE / at as f64, 0.0)).with(Param::Phase, 0.1),
        ];
        for (index, patch) in patches.iter().enumerate() {
            let fall: Vec<f32> =
                patch.render(Kind::MinBlepSquare, 390).iter().map(|sample| sample - 1.0).collect();
            at_most!(peak(&fall), 1e-6, "patch {index}, at {at}");
        }
    }
}
