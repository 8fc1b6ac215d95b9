//! The edge families' samples against the published formulas and an oversampled naive wave.

use crate::{RATE, at_most};
use foldless::{Kind, Param};
use foldless_lab::cases::{Case, MODULATOR};
use foldless_lab::filter::Response;
use foldless_lab::kinds::{Family, Wave, single_waves};
use foldless_lab::oracle::naive::{Between, Naive};
use foldless_lab::oracle::textbook;
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::{distance, peak, rms};

const LEN: usize = 1200;
/// The oracles do not model the start, where the phase sets off at once.
const SETTLED: usize = 64;

fn steady(freq: f64, width: f64) -> Patch {
    Patch::new(RATE, freq).with(Param::Phase, 0.125).with(Param::Width, width)
}

/// Asserts that a steady oscillator gives `formula(phase, step)` at each sample.
fn check_formula(kind: Kind, freq: f64, width: f64, formula: impl Fn(f64, f64) -> f64) {
    let step = freq / RATE;
    let expected: Vec<f64> = (3..LEN).map(|n| formula(0.125 + n as f64 * step, step)).collect();
    let error = distance(&steady(freq, width).render(kind, LEN)[3..], &expected);
    at_most!(error, 1e-5, "{kind:?} at {freq}, width {width}");
}

#[test]
fn polyblep_is_the_two_point_formula() {
    for kind in [Kind::PolyBlepSaw, Kind::PolyBlepSquare] {
        for (freq, width) in [(110.25, 0.5), (1244.5, 0.25), (9001.0, 0.0625)] {
            check_formula(kind, freq, width, |phase, step| {
                textbook::polyblep(Wave::of(kind), width, phase - step, step)
            });
        }
    }
}

#[test]
fn splines_are_integration_and_differencing() {
    for (family, order) in [(Family::PolyBlep, 2), (Family::Ptr, 3)] {
        for kind in family.kinds() {
            for freq in [439.75, -1244.5, 4186.0, 17_001.0, 40_003.0] {
                for width in [1.0 / 1024.0, 1.0 / 64.0, 0.25, 0.5, 0.9375] {
                    check_formula(kind, freq, width, |phase, step| {
                        textbook::integrate_and_difference(
                            Wave::of(kind),
                            width,
                            phase,
                            step,
                            order,
                        )
                    });
                }
            }
        }
    }
}

/// Single modulations, and all of them at once: forwards, backwards and several edges a sample.
pub fn modulations() -> Vec<(String, Patch)> {
    let combined = |freq: f64| {
        Patch::new(RATE, Drive::Sine(freq, 0.8 * freq, 311.3))
            .with(Param::Phase, Drive::Sine(0.1, 0.3, 197.1))
            .with(Param::Width, Drive::Sine(0.5, 0.45, 263.7))
            .with(Param::Sync, Drive::Sine(0.3, 1.0, 523.9))
    };
    let overtaking = Patch::new(RATE, 31.0)
        .with(Param::Phase, 0.3)
        .with(Param::Width, Drive::Sine(0.5, 0.4, 701.3));
    // The phase only just reaches the wrap, so it often crosses and returns between two samples.
    let grazing = Patch::new(RATE, 0.0)
        .with(Param::Phase, Drive::Sine(0.750_2, 0.25, 997.3))
        .with(Param::Width, 0.25);
    let mut all: Vec<_> =
        Case::modulated(RATE, MODULATOR).map(|case| (case.name, case.patch)).into();
    all.extend(
        [1501.0, -1501.0, 21_001.0, -21_001.0]
            .map(|freq| (format!("all at {freq}"), combined(freq))),
    );
    all.extend([("overtaking".into(), overtaking), ("grazing".into(), grazing)]);
    all
}

#[test]
fn minblep_is_the_oversampled_wave_through_its_filter() {
    let response = Response::impulse(40, 3);
    for (name, patch) in modulations() {
        for kind in Family::MinBlep.kinds() {
            let expected = Naive::new(Wave::of(kind), &patch, Between::Smooth, LEN)
                .filtered(40, |time| response.at(time));
            let error = distance(&patch.render(kind, LEN + 4)[SETTLED + 4..], &expected[SETTLED..]);
            // The smooth pieces are delayed and not filtered, which shows where they curve most.
            let limit = if kind == Kind::MinBlepTri { 5e-3 } else { 3e-4 };
            at_most!(error, limit, "{kind:?} {name}");
        }
    }
}

#[test]
fn splines_are_the_oversampled_wave_through_a_b_spline() {
    let triangle = |time: f64| 1.0 - (time - 1.0).abs();
    let quadratic = |time: f64| match (time - 1.5).abs() {
        off @ ..0.5 => 0.75 - off * off,
        off => 0.5 * (1.5 - off).powi(2),
    };
    for (name, patch) in modulations() {
        for kind in Family::PolyBlep.kinds().chain(Family::Ptr.kinds()) {
            let naive = Naive::new(Wave::of(kind), &patch, Between::Straight, LEN);
            let expected = if Family::of(kind) == Family::Ptr {
                naive.filtered(3, quadratic)
            } else {
                naive.filtered(2, triangle)
            };
            let error = distance(&patch.render(kind, LEN)[SETTLED..], &expected[SETTLED..]);
            // The path's own corners, at each sample, are not filtered. Each costs a sixth of its
            // change of slope: the speed changes by up to 0.016 a sample here, and a triangle's
            // slope counts up to 4 and changes by up to a tenth. A square has no slope.
            let limit = match Wave::of(kind) {
                Wave::Square => 1e-3,
                Wave::Saw => 2.0 * 0.016 / 6.0,
                _ => 4.0 * 0.1 / 6.0,
            };
            at_most!(error, limit, "{kind:?} {name}");
        }
    }
}

#[test]
fn a_triangle_morphs_into_both_saws_with_no_jump() {
    for (tri, saw) in [
        (Kind::MinBlepTri, Kind::MinBlepSaw),
        (Kind::PtrTri, Kind::PtrSaw),
        (Kind::AnalogTri, Kind::AnalogSaw),
        (Kind::BlitTri, Kind::BlitSaw),
    ] {
        let render =
            |kind: Kind, width: f64| steady(439.7, width).render(kind, LEN).split_off(SETTLED);
        let mirror: Vec<f32> = render(saw, 0.5).iter().map(|sample| -sample).collect();
        at_most!(distance(&render(tri, 1.0), &render(saw, 0.5)), 1e-5, "{tri:?} at width 1");
        at_most!(distance(&render(tri, 0.0), &mirror), 1e-5, "{tri:?} at width 0");
        // A change of width moves the peak in time, and no sample by more than the steepest slope.
        for width in (0..400).map(|step| 1e-6 * 1.035f64.powi(step)) {
            let bound = 2.0 * 0.035 * width * RATE / 439.7 + 2e-5;
            at_most!(
                distance(&render(tri, width), &render(tri, width * 1.035)),
                bound,
                "{tri:?} at width {width}"
            );
        }
    }
}

#[test]
fn a_narrow_pulse_thins_out_to_a_constant() {
    for kind in single_waves().filter(|&kind| Wave::of(kind) == Wave::Square) {
        let lift = |width: f64, base: f32| -> Vec<f32> {
            steady(439.7, width).render(kind, LEN).iter().map(|x| x - base).collect()
        };
        at_most!(peak(&lift(0.0, -1.0)).max(peak(&lift(1.0, 1.0))), 1e-5, "{kind:?} at the ends");
        for width in [1e-3, 1e-4, 1e-5] {
            at_most!(
                (rms(&lift(width, -1.0)) / rms(&lift(width / 2.0, -1.0)) - 2.0).abs(),
                0.05,
                "{kind:?} at {width}"
            );
        }
    }
}
