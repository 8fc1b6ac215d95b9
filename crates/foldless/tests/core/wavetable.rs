//! WavetableOsc against sums of partials.

use crate::wild::{self, Range};
use crate::{RATE, at_most};
use foldless::{Input, Kind, Oscillator, Param, Table, TableView};
use foldless_lab::cases::{Case, MODULATOR, PITCHES, RATES, busy_patch};
use foldless_lab::filter::Response;
use foldless_lab::kinds::{Family, Wave};
use foldless_lab::oracle::additive::Partials;
use foldless_lab::oracle::naive::{Between, Naive};
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::{decibels, distance, peak, rms};
use std::f64::consts::TAU;

const OSC: Kind = Kind::WavetableOsc;

fn play(table: TableView, patch: &Patch, len: usize) -> Vec<f32> {
    let (buffers, mut out) = (patch.buffers(OSC, len), vec![0.0; len]);
    let inputs: Vec<_> = buffers.iter().map(|buffer| Input::Buffer(buffer)).collect();
    Oscillator::new(OSC, patch.rate)
        .unwrap()
        .render(&inputs, Some(table), &mut [&mut out])
        .unwrap();
    out
}

#[test]
fn steady_tones_are_clean_and_exact() {
    for (partials, limit) in [(Partials::saw(), -110.0), (Partials::harsh(), -100.0)] {
        let table = partials.frame(2048);
        for (rate, freq) in RATES.into_iter().flat_map(|rate| {
            PITCHES.into_iter().chain([20.3, 55.1, 311.3, 2793.8]).map(move |freq| (rate, freq))
        }) {
            let case = Case::steady(rate, freq).playing(&table);
            let spectrum = case.spectrum(OSC);
            at_most!(spectrum.alias_ratio(freq), limit, "aliasing at {freq} and {rate}");
            at_most!(partials.error(&case, &spectrum), -55.0, "error at {freq} and {rate}");
        }
    }
}

#[test]
fn modulated_tones_are_clean_and_close() {
    let (saw, harsh) = (Partials::saw(), Partials::harsh().frame(2048));
    let saw_frame = saw.frame(2048);
    for (rate, phase) in RATES.into_iter().flat_map(|rate| [(rate, 0.0), (rate, 0.37)]) {
        for case in
            Case::modulated(rate, MODULATOR).into_iter().filter(|case| case.patch.suits(OSC))
        {
            let case = if case.name == "PM" {
                case.with(Param::Phase, Drive::Sine(phase, 0.5, MODULATOR))
            } else {
                case.with(Param::Phase, phase)
            };
            let (context, spectrum) = (
                format!("{} from {phase} at {rate}", case.name),
                case.clone().playing(&saw_frame).spectrum(OSC),
            );
            let error = if matches!(&*case.name, "PM" | "through-zero") { -20.0 } else { -35.0 };
            at_most!(spectrum.alias_ratio(MODULATOR), -100.0, "saw, {context}");
            at_most!(saw.error(&case, &spectrum), error, "error, {context}");
            at_most!(case.clone().playing(&harsh).alias_ratio(OSC), -90.0, "harsh, {context}");
            at_most!(case.alias_ratio(OSC), -116.0, "sine, {context}");
        }
    }
}

#[test]
fn bright_modulators_do_not_make_the_level_flutter() {
    let tables = [Partials::saw(), Partials::harsh()].map(|partials| partials.frame(2048));
    let limits = [
        (Kind::MinBlepSaw, 0, [-95.0, -77.0]),
        (Kind::MinBlepTri, 1, [-91.0, -72.0]),
        (Kind::MinBlepSaw, 1, [-55.0, -42.0]),
    ];
    for (rate, phase) in
        RATES.into_iter().flat_map(|rate| [0.0, 0.37, 0.8].map(|phase| (rate, phase)))
    {
        for (modulator, input, limits) in limits {
            let case = &Case::bright(rate, MODULATOR, modulator, phase)[input];
            for (table, limit) in tables.iter().zip(limits) {
                let ratio = case.clone().playing(table).alias_ratio(OSC);
                at_most!(ratio, limit, "{} by {modulator:?} from {phase} at {rate}", case.name);
            }
        }
    }
}

#[test]
fn sync_is_close_where_it_cuts_the_table_s_own_step() {
    let saw = Partials::saw();
    for rate in RATES {
        // The cycle restarts on the step or beside it, or has just reached it; and backwards.
        for (ratio, phase) in [(2.37, 0.99), (1.6, 0.4), (-2.37, 0.0), (1.99, 0.0), (6.963, 0.037)]
        {
            let case = Case::steady(rate, MODULATOR)
                .with(Param::Freq, ratio * MODULATOR)
                .with(Param::Phase, phase)
                .with(Param::Sync, Drive::Sine(0.0, 1.0, MODULATOR));
            let spectrum = case.clone().playing(&saw.frame(2048)).spectrum(OSC);
            let context = format!("{ratio} times from {phase} at {rate}");
            at_most!(saw.error(&case, &spectrum), -35.0, "error, {context}");
            at_most!(spectrum.alias_ratio(MODULATOR), -100.0, "aliasing, {context}");
        }
    }
}

#[test]
fn morphing_is_clean_alone_and_with_all_else_at_once() {
    let [saw, harsh] = [Partials::saw(), Partials::harsh()].map(|partials| partials.frame(2048));
    let turned = |frame: &[f32]| [frame, &frame[700..], &frame[..700]].concat();
    for (table, limit) in [(turned(&saw), -108.0), (turned(&harsh), -97.0)] {
        for rate in RATES {
            let sine = |mean: f64, depth: f64| Drive::Sine(mean, depth, MODULATOR);
            let morph =
                Case::steady(rate, MODULATOR).with(Param::Pos, sine(0.5, 0.5)).playing(&table);
            at_most!(morph.alias_ratio(OSC), limit, "pos at {rate}");
            let all = morph
                .with(Param::Freq, sine(700.0, 1500.0))
                .with(Param::Phase, sine(0.1, 0.2))
                .with(Param::Sync, sine(0.3, 1.0));
            at_most!(all.alias_ratio(OSC), limit + 8.0, "all at {rate}");
        }
    }
}

#[test]
fn with_no_table_it_is_the_oversampled_sine_through_minblep_s_filter() {
    let (response, patch) = (Response::impulse(40, 3), busy_patch(RATE).with(Param::Sync, 0.0));
    let path = Naive::new(Wave::Saw, &patch, Between::Smooth, 600);
    let sine = |time: f64| (0.5 * TAU * (path.at(time) + 1.0)).sin();
    let late = Family::Wavetable.latency() - 3.0;
    let filtered = |n: usize| {
        (0..320)
            .map(|step| f64::from(step) / 8.0)
            .map(|time| response.at(time) * sine(n as f64 - late - time) / 8.0)
            .sum::<f64>()
    };
    at_most!(
        distance(&patch.render(OSC, 600)[100..], &(100..600).map(filtered).collect::<Vec<_>>()),
        1e-4,
        "sine"
    );
}

#[test]
fn a_frame_of_any_length_keeps_its_level_dc_and_phase() {
    for size in [2, 3, 8, 337, 600, 601, 2048, 4099, 16_384] {
        let wave = |phase: f64| {
            0.3 + 2.0 * (TAU * phase).cos()
                + if size > 6 { 0.5 * (3.0 * TAU * phase).sin() } else { 0.0 }
        };
        let frame: Vec<f32> =
            (0..size).map(|index| wave(index as f64 / size as f64) as f32).collect();
        let table = Table::new(&frame, Some(size)).unwrap();
        let out = play(table.view(), &Patch::new(RATE, 100.0).with(Param::Phase, 0.1), 700);
        let expected: Vec<f64> = (100..700)
            .map(|n| wave(0.1 + (f64::from(n) - Family::Wavetable.latency()) * 100.0 / RATE))
            .collect();
        at_most!(distance(&out[100..], &expected), 1e-4, "size {size}");
        at_most!((f64::from(out[0]) - wave(0.1)).abs(), 1e-4, "the first sample, size {size}");
    }
}

#[test]
fn pos_runs_from_the_first_frame_to_exactly_the_last() {
    for frames in [1, 2, 3, 64, 1024] {
        let samples: Vec<f32> =
            (0..frames).flat_map(|frame| [(frame as f32).sqrt() / 32.0; 4]).collect();
        let table = Table::new(&samples, Some(4)).unwrap();
        for pos in [-1.0, 0.0, 0.3, 0.5, 1.0, 7.0f64] {
            let place = pos.clamp(0.0, 1.0) * f64::from(frames - 1);
            let expected = (place.floor().sqrt() * (1.0 - place.fract())
                + place.ceil().sqrt() * place.fract())
                / 32.0;
            let out = play(table.view(), &Patch::new(RATE, 440.0).with(Param::Pos, pos), 100);
            at_most!(distance(&out, &[expected; 100]), 2e-6, "{frames} frames at {pos}");
        }
    }
}

#[test]
fn a_sweep_has_no_step_and_fades_out_past_nyquist() {
    let table = Table::new(&Partials::saw().frame(2048), None).unwrap();
    // MinBlepSaw has no levels to change between.
    for step in 0..120 {
        let patch = Patch::new(RATE, 20.0 * 1000f64.powf(f64::from(step) / 119.0));
        let [ours, theirs] = [
            play(table.view(), &patch, 5006).split_off(206),
            patch.render(Kind::MinBlepSaw, 5000).split_off(200),
        ];
        let slope = |samples: &[f32]| {
            rms(&samples.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>())
        };
        if step < 117 {
            at_most!(decibels(rms(&ours) / rms(&theirs)).abs(), 0.1, "level at step {step}");
        }
        at_most!(decibels(slope(&ours) / slope(&theirs)).abs(), 1.0, "brightness at step {step}");
    }
    let sweep =
        play(table.view(), &Patch::new(RATE, Drive::sweep(12_000.0, 48_000.0, 96_000)), 96_000);
    at_most!(peak(&sweep[55_000..]), 1e-4, "above Nyquist");
}

#[test]
fn a_new_note_makes_no_click() {
    let table = Table::new(&Partials::saw().frame(2048), None).unwrap();
    let patch = Patch::new(RATE, Drive::from_fn(200, |n| if n < 64 { 110.0 } else { 220.0 }))
        .with(Param::Phase, 0.1);
    at_most!(
        distance(
            &play(table.view(), &patch, 200)[56..],
            &patch.render(Kind::MinBlepSaw, 194)[50..]
        ),
        0.01,
        "an octave up"
    );
}

#[test]
fn a_reset_at_every_sample_holds_it_near_the_start_of_its_cycle() {
    let mut voice = Oscillator::new(OSC, RATE).unwrap();
    let inputs = [100.0, 0.25, 0.0, 0.0].map(Input::Constant);
    let mut out = [0.0; 300];
    for sample in out.chunks_mut(1) {
        voice.reset();
        voice.process(&inputs, sample).unwrap();
    }
    at_most!(distance(&out, &[1.0; 300]), 0.01, "the top of the sine");
}

#[test]
fn overwritten_floats_are_refused_or_play_finite_without_allocating() {
    let table = Table::new(&[f32::NAN, 1e38, -1.0, f32::INFINITY, 0.5, 1e-40], Some(3)).unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    for seed in 0..200 {
        let mut floats = table.as_floats().to_vec();
        for _ in 0..seed {
            let index = rng.usize(..floats.len());
            floats[index] = f32::from_bits(rng.u32(..));
        }
        let buffers = wild::patch(seed, OSC, Range::Anything, 500).buffers(OSC, 500);
        let inputs: Vec<_> = buffers.iter().map(|buffer| Input::Buffer(buffer)).collect();
        let (mut voice, mut out) = (Oscillator::new(OSC, RATE).unwrap(), [0.0; 500]);
        let allocations = allocation_counter::measure(|| {
            voice.render(&inputs, TableView::new(&floats), &mut [&mut out]).unwrap()
        });
        assert!(
            allocations.count_total == 0 && out.iter().all(|sample| sample.is_finite()),
            "seed {seed}"
        );
        assert!(
            TableView::new(&floats[..floats.len() - 1]).is_none()
                && TableView::new(&floats[1..]).is_none()
        );
    }
    assert!(
        TableView::new(&[]).is_none()
            && TableView::new(&vec![0.0; table.as_floats().len()]).is_none()
    );
}
