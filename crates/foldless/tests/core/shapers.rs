//! The shapers against their curves, applied at a far higher rate.

use crate::{RATE, at_most};
use foldless::{Kind, Param};
use foldless_lab::cases::{Case, RATES};
use foldless_lab::kinds::Family;
use foldless_lab::oracle::curves::{curve, filtered};
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::{decibels, distance, peak};

const SAW: Option<Kind> = Some(Kind::MinBlepSaw);

#[test]
fn each_is_its_curve_in_continuous_time() {
    for (kind, gain) in
        Family::Shaper.kinds().flat_map(|kind| [0.3, 2.0, 9.0].map(|gain| (kind, gain)))
    {
        let drives = [
            Drive::Sine(0.1, gain, 701.3),
            Drive::Sine(-0.6, 0.3, 31.0),
            Drive::Sine(0.9, 0.2, 47.0),
        ];
        let out =
            Patch::of(RATE, [Param::In, Param::Lo, Param::Hi].into_iter().zip(drives.clone()))
                .render(kind, 300);
        let shaped = |time: f64| {
            let [x, lo, hi] = drives.each_ref().map(|drive| drive.at(time - 3.0, RATE));
            curve(kind, x, [lo, hi])
        };
        at_most!(distance(&out[100..], &filtered(shaped, 100..300)), 1.5e-3, "{kind:?} × {gain}");
    }
}

#[test]
fn a_constant_gives_the_curve_s_value_from_the_first_sample() {
    let limits = [[0.0, 1.0], [-0.25, 2.0], [0.5, 0.5], [1.0, -1.0]];
    for (kind, [lo, hi]) in
        Family::Shaper.kinds().flat_map(|kind| limits.map(|limits| (kind, limits)))
    {
        for x in (-40..=40).map(|step| f64::from(step) * 0.21875) {
            let patch = Patch::of(
                RATE,
                [(Param::In, x.into()), (Param::Lo, lo.into()), (Param::Hi, hi.into())],
            );
            at_most!(
                distance(&patch.render(kind, 70), &[curve(kind, x, [lo, hi]); 70]),
                5e-6,
                "{kind:?} at {x} in {lo}..{hi}"
            );
        }
    }
}

#[test]
fn a_far_limit_costs_no_precision() {
    let sine = Drive::Sine(0.0, 0.01, 100.0);
    let rectified = |hi: f64| {
        Patch::of(RATE, [(Param::In, sine.clone())]).with(Param::Hi, hi).render(Kind::ClipAA, 1000)
    };
    at_most!(distance(&rectified(1e30), &rectified(1.0)), 1e-8, "a half wave");
}

#[test]
fn driven_waves_are_clean() {
    let cases = [
        (Kind::TanhAA, SAW, 2.0, 443.1, -125.0),
        (Kind::DistortAA, SAW, 4.0, 1801.3, -116.0),
        (Kind::SoftclipAA, SAW, 4.0, 1801.3, -116.0),
        (Kind::FoldAA, None, 4.0, 1801.3, -110.0),
        (Kind::TanhAA, SAW, 10.0, 3703.1, -110.0),
        (Kind::ClipAA, SAW, 10.0, 3703.1, -100.0),
        (Kind::FoldAA, SAW, 10.0, 3703.1, -80.0),
    ];
    for (rate, (kind, source, gain, f0, limit)) in
        RATES.into_iter().flat_map(|rate| cases.map(|case| (rate, case)))
    {
        for f0 in [f0, 0.83 * f0] {
            let case = Case::driven(rate, f0, source, gain);
            at_most!(case.alias_ratio(kind), limit, "{kind:?}, {} at {rate}", case.name);
        }
    }
}

#[test]
fn limits_that_move_slowly_stay_clean() {
    for kind in [Kind::ClipAA, Kind::FoldAA] {
        let case =
            Case::driven(RATE, 1801.3, None, 4.0).with(Param::Hi, Drive::Sine(1.0, 0.3, 2.0));
        at_most!(case.spectrum(kind).ratio_between_clusters(1801.3, 40.0), -113.0, "{kind:?}");
    }
}

#[test]
fn the_band_is_flat_and_a_step_rings_as_documented() {
    for freq in [100.0, 5000.0, 12_000.0, 18_000.0] {
        let level = Case::driven(RATE, freq, None, 0.25).spectrum(Kind::ClipAA).amplitude(freq);
        at_most!(decibels(level / 0.25).abs(), 0.25, "at {freq} Hz");
    }
    for kind in Family::Shaper.kinds().filter(|&kind| kind != Kind::FoldAA) {
        at_most!(
            peak(&Case::driven(RATE, 110.3, None, 1000.0).patch.render(kind, 9600)),
            1.46,
            "{kind:?}"
        );
    }
}
