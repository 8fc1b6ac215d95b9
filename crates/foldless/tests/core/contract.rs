//! What the inputs mean, for every kind.

use crate::{RATE, at_most, kinds_with};
use foldless::{Control, Error, Input, Kind, Oscillator, Param};
use foldless_lab::kinds::{Family, Wave, oscillators, single_waves};
use foldless_lab::oracle::naive::ideal;
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::{distance, peak};

/// Kinds whose filter, if they have one, is left out by holding still for long enough.
fn waves() -> impl Iterator<Item = Kind> {
    single_waves().filter(|&kind| Wave::of(kind) != Wave::Impulse)
}

#[test]
fn the_released_catalogue_stands() {
    let describe = |kind: &Kind| {
        let params = kind
            .params()
            .iter()
            .map(|param| format!(" {}={}", param.name(), param.default_value()));
        format!("{}{}\n", kind.name(), params.collect::<String>())
    };
    assert!(
        Kind::ALL
            .iter()
            .map(describe)
            .collect::<String>()
            .starts_with(include_str!("catalogue.txt"))
    );
    assert!(Kind::ALL.iter().all(|&kind| Kind::from_name(kind.name()) == Some(kind)));
    assert!(size_of::<Oscillator>() <= 4000);
}

#[test]
fn edge_families_start_on_the_ideal_wave() {
    for kind in single_waves().filter(|kind| kind.params().contains(&Param::Sync)) {
        for (phase, sync) in [(0.0, 0.0), (0.25, 1.0), (-0.125, -1.0), (4000.75, 0.0)] {
            let patch = Patch::new(RATE, 3000.0)
                .with(Param::Phase, phase)
                .with(Param::Width, 0.3)
                .with(Param::Sync, sync);
            let first = f64::from(patch.render(kind, 1)[0]);
            at_most!(
                (first - ideal(Wave::of(kind), phase, 0.3)).abs(),
                1e-6,
                "{kind:?} at phase {phase}"
            );
        }
    }
}

#[test]
fn latency_is_as_documented() {
    for kind in
        waves().filter(|&kind| Wave::of(kind) == Wave::Saw && Family::of(kind) != Family::Analog)
    {
        let out = Patch::new(RATE, 48.0).with(Param::Bright, 1.0).render(kind, 501);
        let latency = 500.0 - (f64::from(out[500]) + 1.0) * 500.0;
        at_most!((latency - Family::of(kind).latency()).abs(), 0.01, "{kind:?}");
    }
}

#[test]
fn zero_frequency_holds_the_value() {
    for kind in oscillators() {
        let out = Patch::new(RATE, Drive::from_fn(2000, |n| if n < 137 { 440.0 } else { 0.0 }))
            .render(kind, 2000);
        at_most!(distance(&out[1000..], &[out[1000]; 1000]), 0.0, "{kind:?}");
        let held = match Family::of(kind) {
            Family::Blit | Family::Dsf => Patch::new(RATE, 440.0).render(kind, 138)[137].into(),
            Family::Wavetable | Family::Feedback => {
                (std::f64::consts::TAU * 137.0 * 440.0 / RATE).sin()
            }
            Family::MinBlepSuper => continue,
            _ => ideal(Wave::of(kind), 137.0 * 440.0 / RATE, 0.5),
        };
        at_most!((f64::from(out[1000]) - held).abs(), 1e-5, "{kind:?}");
    }
}

#[test]
fn negative_frequency_mirrors_the_wave() {
    for kind in waves() {
        let render = |sign: f64| {
            Patch::new(RATE, sign * 439.7).with(Param::Phase, sign * 0.1).render(kind, 2000)
        };
        // At width 0.5 the triangle is even, and the others odd.
        let sign = if Wave::of(kind) == Wave::Tri { 1.0 } else { -1.0 };
        let mirrored: Vec<f32> = render(1.0).iter().map(|sample| sign * sample).collect();
        at_most!(distance(&render(-1.0), &mirrored), 1e-5, "{kind:?}");
    }
}

#[test]
fn passing_through_zero_frequency_does_not_click() {
    for kind in waves() {
        let patch = Patch::new(RATE, Drive::from_fn(2000, |n| 10.0 - n as f64 / 100.0))
            .with(Param::Phase, 0.1);
        let out = patch.render(kind, 2000);
        at_most!(distance(&out[1..], &out[..1999]), 3e-3, "{kind:?}");
    }
}

#[test]
fn inputs_are_clipped_or_read_as_zero() {
    let cases = [
        (Param::Freq, 1e9, RATE),
        (Param::Freq, -1e30, -RATE),
        (Param::Phase, 8000.25, 0.25),
        (Param::Width, 7.0, 1.0),
        (Param::Width, -7.0, 0.0),
        (Param::Cutoff, 1e6, 0.45 * RATE),
        (Param::Cutoff, -5.0, 1.0),
        (Param::Res, 2.0, 1.0),
        (Param::Bright, 2.0, 1.0),
        (Param::Bright, -2.0, 0.0),
        (Param::Detune, 5000.0, 1200.0),
        (Param::Detune, -5.0, 0.0),
        (Param::Blend, 2.0, 1.0),
        (Param::Spread, -2.0, 0.0),
        (Param::Voices, 99.0, 16.0),
        (Param::Voices, -3.0, 1.0),
        (Param::In, 1e9, 1e6),
        (Param::Feedback, -1e9, -100.0),
    ];
    for &kind in Kind::ALL {
        let odd = kind.params().iter().flat_map(|&param| {
            [f64::NAN, f64::INFINITY, f64::NEG_INFINITY].map(|odd| (param, odd, 0.0))
        });
        let wraps = |case: &(Param, f64, f64)| case.0 != Param::Phase || kind != Kind::FeedbackSine;
        for (param, given, read) in cases.into_iter().filter(wraps).chain(odd) {
            // Both as a constant and as one sample among others.
            let spike = |value: f64| {
                Drive::from_fn(500, |n| if n == 99 { value } else { param.default_value().into() })
            };
            for [given, read] in [[given, read].map(Drive::Level), [given, read].map(spike)] {
                let render =
                    |drive: Drive| Patch::new(RATE, 439.7).with(param, drive).render(kind, 500);
                at_most!(distance(&render(given), &render(read)), 1e-5, "{kind:?} {param:?}");
            }
        }
    }
}

#[test]
fn a_ramp_on_thousands_of_cycles_does_not_stair_step() {
    for kind in waves() {
        let render = |start: f32| {
            let mut inputs = Patch::new(RATE, 0.0).constants(kind);
            inputs[1] = Input::Ramp { start, step: 1e-5 };
            let mut out = [0.0; 500];
            Oscillator::new(kind, RATE).unwrap().process(&inputs, &mut out).unwrap();
            out
        };
        at_most!(distance(&render(8000.25), &render(0.25)), 1e-6, "{kind:?}");
    }
}

#[test]
fn a_trigger_restarts_the_cycle_where_it_leaves_zero() {
    for kind in kinds_with(Param::Sync) {
        let patch = Patch::new(RATE, 50.0).with(Param::Phase, 0.125);
        for trigger in [0, 1, 2, 63, 64, 65, 700] {
            let synced = patch
                .clone()
                .with(Param::Sync, Drive::from_fn(2000, |n| f64::from(n == trigger)))
                .render(kind, 2000);
            let restart = trigger.saturating_sub(1);
            at_most!(
                distance(&synced[restart + 200..][..800], &patch.render(kind, 1000)[200..]),
                1e-5,
                "{kind:?} at {trigger}"
            );
        }
    }
}

#[test]
fn reset_restarts_the_cycle_at_the_next_sample() {
    for &kind in Kind::ALL {
        let patch = Patch::new(RATE, 50.0).with(Param::Phase, 0.125);
        let (mut voice, mut out) = (Oscillator::new(kind, RATE).unwrap(), [0.0; 1000]);
        voice.process(&patch.constants(kind), &mut out[..333]).unwrap();
        voice.reset();
        voice.process(&patch.constants(kind), &mut out).unwrap();
        at_most!(distance(&out[200..], &patch.render(kind, 1000)[200..]), 1e-5, "{kind:?}");
    }
}

#[test]
fn a_new_sample_rate_keeps_phase_and_pitch() {
    for &kind in Kind::ALL {
        let inputs = Patch::new(RATE, 100.0).with(Param::Detune, 0.0).constants(kind);
        let (mut voice, mut out) = (Oscillator::new(kind, RATE).unwrap(), [0.0; 2000]);
        voice.process(&inputs, &mut out[..600]).unwrap();
        voice.set_sample_rate(96_000.0).unwrap();
        voice.process(&inputs, &mut out).unwrap();
        let expected = Patch::new(96_000.0, 100.0)
            .with(Param::Detune, 0.0)
            .with(Param::Phase, 0.25)
            .with(Param::Start, 0.25)
            .render(kind, 2000);
        at_most!(distance(&out[500..], &expected[500..]), 1e-4, "{kind:?}");
    }
}

#[test]
fn steady_peaks_are_as_documented() {
    for freq in [55.0, 439.7, 4186.0, 9000.0, 15_000.0] {
        for width in [0.02, 0.1, 0.2, 0.5] {
            let peak = |kind: Kind| {
                peak(&Patch::new(RATE, freq).with(Param::Width, width).render(kind, 9600))
            };
            for kind in Family::PolyBlep.kinds().chain(Family::Ptr.kinds()) {
                at_most!(peak(kind), 1.000_001, "{kind:?} at {freq}");
            }
            at_most!(peak(Kind::MinBlepSaw).max(peak(Kind::MinBlepTri)), 1.45, "at {freq}");
            for kind in Family::Blit.kinds().chain(Family::Dsf.kinds()) {
                at_most!(peak(kind), 1.5, "{kind:?} at {freq}, width {width}");
            }
            at_most!(peak(Kind::MinBlepSquare), 1.9, "at {freq}, width {width}");
        }
    }
}

#[test]
fn misuse_is_an_error_and_silence() {
    for rate in [0.0, -48_000.0, f64::NAN, f64::INFINITY] {
        assert_eq!(Oscillator::new(Kind::BlitSaw, rate).err(), Some(Error::SampleRate));
    }
    let mut voice = Oscillator::new(Kind::BlitSaw, RATE).unwrap();
    let short = [Input::Buffer(&[440.0; 3]), Input::Constant(0.0)];
    for (inputs, error) in [(&short[1..], Error::InputCount), (&short[..], Error::ShortBuffer)] {
        let mut out = [1.0; 4];
        assert_eq!((voice.process(inputs, &mut out), out), (Err(error), [0.0; 4]));
    }
    let ([mut left, mut right], inputs) = ([[1.0; 3]; 2], short);
    assert_eq!(voice.render(&inputs, None, &mut [&mut left, &mut right]), Err(Error::Outputs));
    assert_eq!([left, right], [[0.0; 3]; 2]);
}

#[test]
fn control_signals_hold_ramp_wrap_or_fire() {
    assert_eq!(Control::Hold.input(1.0, 2.0, 4), Input::Constant(2.0));
    assert_eq!(Control::Ramp.input(f32::NAN, 2.0, 4), Input::Ramp { start: 0.0, step: 0.5 });
    assert_eq!(Control::Cycle.input(0.875, 0.125, 4), Input::Ramp { start: 0.875, step: 0.0625 });
    assert!(
        Control::Trigger.fires(0.0, 1.0)
            && !Control::Trigger.fires(0.5, 1.0)
            && !Control::Ramp.fires(0.0, 1.0)
    );
}

#[test]
fn a_stand_in_for_control_rate_has_the_same_first_inputs() {
    for kind in Kind::ALL {
        assert!(kind.at_control_rate().params().starts_with(kind.params()), "{kind:?}");
        assert_eq!(kind.at_control_rate().outputs(), kind.outputs());
    }
}
