//! Every UGen in scsynth and supernova, and what they do when things go wrong.

use crate::support::*;
use foldless::{Input, Kind, Oscillator};
use foldless_hosts::Host;
use foldless_hosts::sc::synthdef::{self, Rate};
use foldless_hosts::sc::{Rendered, Sc, Score, message};
use foldless_lab::cases::{Case, RATES};
use foldless_lab::kinds::oscillators;
use foldless_lab::patch::Patch;
use foldless_lab::peak;
use foldless_lab::spectrum::{MEASURED, Spectrum};

fn all_kinds(sc: &Sc, patch: &Patch, len: usize) -> Score {
    let jobs: Vec<_> = Kind::ALL.iter().map(|&kind| sc.job(kind, patch)).collect();
    sc.score(&jobs, patch.rate, len).unwrap()
}

#[test]
fn both_servers_render_what_the_core_does() {
    let mut patches: Vec<Patch> = Case::all(RATE).into_iter().map(|case| case.patch).collect();
    patches.extend([busy_patch(RATE), odd_patch(RATE), hostile_patch()]);
    patches.push(Patch { table: two_frames(), ..busy_patch(RATE) });
    both_servers().iter().for_each(|sc| assert_matches_core(sc, &patches, 3000));
}

#[test]
fn minblep_is_clean_in_the_server() {
    let sc = sc();
    for rate in RATES {
        let cases = Case::all(rate);
        let jobs: Vec<_> =
            cases.iter().map(|case| sc.job(Kind::MinBlepSquare, &case.patch)).collect();
        for (case, samples) in cases.iter().zip(sc.render_jobs(&jobs, rate, MEASURED).unwrap()) {
            let ratio = Spectrum::settled(&samples, rate).alias_ratio(case.fundamental);
            assert!(ratio <= -120.0, "{} at {rate}: {ratio}", case.name);
        }
    }
}

#[test]
fn any_block_size_and_sample_rate() {
    for mut sc in both_servers() {
        for (block, rate) in
            [(1, 8000.0), (2, 22_050.0), (16, 44_100.0), (128, 96_000.0), (1024, 192_000.0)]
        {
            sc.block = block;
            assert_matches_core(&sc, &[busy_patch(rate), odd_patch(rate)], 3000);
        }
    }
}

#[test]
fn voices_in_a_parallel_group_do_not_disturb_each_other() {
    let [_, supernova] = both_servers();
    let patch = busy_patch(RATE);
    let mut score = all_kinds(&supernova, &patch, 3000);
    score.events.truncate(1);
    score.events.push((0, message("/p_new", [5.into(), 0.into(), 0.into()])));
    (0..16).for_each(|voice| score.start(0, 1000 + voice, 5));
    for (kind, sum) in Kind::ALL.iter().zip(supernova.render(&score).unwrap().channels) {
        assert_same(
            &sum.iter().map(|sample| sample / 16.0).collect::<Vec<_>>(),
            &patch.render(*kind, 3000),
            kind,
        );
    }
}

#[test]
fn feedback_through_local_in() {
    let calls: Vec<_> = oscillators()
        .enumerate()
        .map(|(index, kind)| ugen(kind, "ar", &format!("[220, back[{index}] * 0.125]")))
        .collect();
    let body = format!(
        "var back = LocalIn.ar({}), out = [{}]; LocalOut.ar(out); out",
        calls.len(),
        calls.join(", ")
    );
    for sc in both_servers() {
        let score = Score::playing(&sc.compile(&[&body]).unwrap()[0], calls.len(), RATE, 6400);
        for (kind, rendered) in oscillators().zip(sc.render(&score).unwrap().channels) {
            let (mut voice, mut block) = (Oscillator::new(kind, RATE).unwrap(), [0.0; 64]);
            let mut inputs = Patch::new(RATE, 440.0).constants(kind);
            (inputs[0], inputs[1]) = (Input::Constant(220.0), Input::InPlace);
            for samples in rendered.chunks(64) {
                block = block.map(|sample| sample * 0.125);
                voice.process(&inputs, &mut block).unwrap();
                assert_same(samples, &block, kind);
            }
        }
    }
}

#[test]
fn a_malformed_synthdef_gives_silence_and_a_message() {
    for sc in both_servers() {
        for kind in Kind::ALL {
            let enough = vec![440.0; kind.params().len() + usize::from(kind.takes_table())];
            let outputs = if kind.outputs() == 1 { "one output" } else { "two outputs" };
            let faults = [
                (&enough[1..], 1, "too few inputs"),
                (&[], 1, "too few inputs"),
                (&enough, 0, outputs),
                (&enough, 3 - kind.outputs(), outputs),
            ];
            // Each kind gets one of the faults.
            let (inputs, outputs, complaint) = faults[*kind as usize % faults.len()];
            let definition = synthdef::single(kind.name(), Rate::Audio, inputs, outputs, 1.0);
            let rendered = sc.render(&Score::playing(&definition, 1, RATE, 256)).unwrap();
            assert_eq!(peak(&rendered.channels[0]), 0.0);
            let named = rendered
                .log
                .lines()
                .any(|line| line.starts_with(kind.name()) && line.contains(complaint));
            assert!(named, "{kind:?} in {}: {}", sc.server, rendered.log);
        }
    }
}

#[test]
fn another_client_can_play_by_position_and_at_any_rate() {
    let (sc, patch) = (sc(), odd_patch(RATE));
    let inputs: Vec<f32> = Kind::AnalogTri
        .params()
        .iter()
        .map(|&param| patch.drive(param).at(0.0, RATE) as f32)
        .collect();
    let play = |rate| {
        sc.render(&Score::playing(
            &synthdef::single("AnalogTri", rate, &inputs, 1, 1.0),
            1,
            RATE,
            500,
        ))
        .unwrap()
    };
    let expected = patch.render(Kind::AnalogTri, 500);
    assert_same(&play(Rate::Audio).channels[0], &expected, "audio rate");
    assert_same(&play(Rate::Scalar).channels[0][..1], &expected[..1], "scalar rate");
}

/// Offline, supernova's pool never runs out, so only scsynth can show this.
#[test]
fn exhausted_memory_gives_silence_and_a_message() {
    let mut sc = sc();
    let mut score =
        Score::loading(&sc.compile(&["MinBlepSaw.ar(440 ! 100).sum"]).unwrap()[0], 1, RATE, 2560);
    (0..30).for_each(|synth| score.start(64 * synth, 1000 + synth as i32, 0));
    // With the memory back, a new synth is whole.
    score.events.push((2048, message("/g_freeAll", [0.into()])));
    score.start(2048, 2000, 0);
    let whole: Vec<f32> = Patch::new(RATE, 440.0).render(Kind::MinBlepSaw, 512);
    let mut voices_refused = 0;
    for memory in (512..768).step_by(32) {
        sc.memory = memory;
        let Rendered { channels, log } = sc.render(&score).unwrap();
        // It depends on the size whether a voice or a whole synth is the first not to fit.
        voices_refused += log.matches("MinBlepSaw: out of real-time memory").count();
        assert!(log.contains("/s_new out of real time memory"), "{log}");
        assert!(peak(&channels[0]) < 30.0 * 100.0 * 1.45);
        assert_same(
            &channels[0][2048..].iter().map(|sum| sum / 100.0).collect::<Vec<_>>(),
            &whole,
            memory,
        );
    }
    assert!(voices_refused > 100);
}

#[test]
fn clean_under_valgrind() {
    let mut sc = sc();
    let mut score = all_kinds(&sc, &hostile_patch(), 1000);
    score.events.push((900, message("/n_free", [1000.into()])));
    sc.wrapper = server_valgrind(&sc);
    assert!(peak(&sc.render(&score).unwrap().channels[0]) > 0.5);
}

#[test]
fn phasor_and_a_falling_saw_are_clean_masters() {
    let masters =
        "[Phasor.ar(0, 220.7 * SampleDur.ir), LFSaw.ar(220.7).neg, LFSaw.ar(220.7).unipolar]";
    for (index, samples) in
        play(&format!("MinBlepSaw.ar(523, sync: {masters})"), 3, MEASURED).iter().enumerate()
    {
        let ratio = Spectrum::settled(samples, RATE).alias_ratio(220.7);
        assert!(ratio <= -110.0, "master {index}: {ratio}");
    }
}

/// sclang compiled the file with the classes of release 0.1.0, commit 4f1dfe6. Each of its kinds
/// plays on a bus of its own, with every input given.
#[test]
fn a_released_synthdef_plays() {
    for sc in both_servers() {
        let rendered =
            sc.render(&Score::playing(include_bytes!("released.scsyndef"), 18, RATE, 500)).unwrap();
        for (kind, samples) in Kind::ALL.iter().zip(&rendered.channels) {
            assert_same(samples, &odd_patch(RATE).render(*kind, 500), kind);
        }
    }
}
