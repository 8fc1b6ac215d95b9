//! FeedbackSine against SinOscFB's loop, run at a far higher rate.

use crate::{RATE, at_most};
use foldless::{Control, Kind, Param};
use foldless_lab::cases::{Case, RATES};
use foldless_lab::distance;
use foldless_lab::oracle::curves::{fed_back, filtered};
use foldless_lab::patch::{Drive, Patch};

const OSC: Kind = Kind::FeedbackSine;

#[test]
fn it_is_the_loop_in_continuous_time() {
    let (still, wobbling) = (Drive::Level(0.2), Drive::Sine(0.1, 0.3, 880.0));
    // The last moves the phase by over half a cycle a sample.
    let cases = [
        (still.clone(), Drive::Level(0.0), 1e-5),
        (still, Drive::Level(0.8), 1e-4),
        (wobbling, Drive::Sine(-0.3, 0.5, 300.0), 1e-3),
        (Drive::Sine(0.0, 10.0, 440.0), Drive::Level(0.0), 5e-3),
    ];
    for (index, (phase, feedback, limit)) in cases.into_iter().enumerate() {
        let patch = Patch::new(RATE, 440.0)
            .with(Param::Phase, phase.clone())
            .with(Param::Feedback, feedback.clone());
        let cycles = |time: f64| 440.0 * time / RATE + phase.at(time, RATE);
        let ideal = |time: f64| fed_back(cycles, |time| feedback.at(time, RATE), time - 3.0);
        let expected = filtered(ideal, 200..230);
        at_most!(distance(&patch.render(OSC, 230)[200..], &expected), limit, "case {index}");
    }
}

#[test]
fn feedback_and_phase_modulation_are_clean() {
    let cases = [
        (0.5, 0.0, -120.0),
        (1.0, 0.0, -120.0),
        (-1.5, 0.0, -120.0),
        (2.0, 0.0, -120.0),
        (2.5, 0.0, -90.0),
        (1.0, 2.0, -110.0),
    ];
    for (rate, f0) in
        RATES.into_iter().flat_map(|rate| [110.3, 443.1, 1801.3, 3703.1].map(|f0| (rate, f0)))
    {
        for (feedback, index, limit) in cases {
            let ratio = Case::fed_back(rate, f0, feedback, index).alias_ratio(OSC);
            at_most!(ratio, limit, "feedback {feedback}, index {index}, {f0} Hz at {rate}");
        }
    }
}

#[test]
fn a_phase_that_moves_over_half_a_cycle_a_sample_stays_clean() {
    let deep = Case::steady(RATE, 439.7)
        .with(Param::Phase, Drive::Sine(0.0, 8.0 / std::f64::consts::TAU, 14.0 * 439.7));
    at_most!(deep.alias_ratio(OSC), -100.0, "ratio 14, index 8");
    assert_eq!(
        [OSC, Kind::WavetableOsc].map(|kind| kind.control(1)),
        [Control::Ramp, Control::Cycle].map(Some)
    );
}
