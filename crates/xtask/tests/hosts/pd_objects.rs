//! Every object in Pd 0.53 and in Pd 0.55 at both precisions: loading, arguments and messages.

use crate::support::*;
use foldless::{Kind, Param};
use foldless_hosts::Host;
use foldless_hosts::pd::Canvas;
use foldless_lab::cases::{Case, RATES};
use foldless_lab::kinds::oscillators;
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::spectrum::{MEASURED, Spectrum};

#[test]
fn every_pd_renders_what_the_core_does() {
    let mut patches: Vec<Patch> = Case::all(RATE).into_iter().map(|case| case.patch).collect();
    patches.extend([busy_patch(RATE), odd_patch(RATE), hostile_patch()]);
    patches.extend(Case::ramp_masters(RATE, 220.7).map(|case| case.patch));
    all_pds().for_each(|pd| assert_matches_core(&pd, &patches, 3000));
}

#[test]
fn minblep_is_clean_in_pd() {
    let pd = pd();
    for rate in RATES {
        let cases = Case::all(rate);
        let jobs: Vec<_> = cases.iter().map(|case| pd.job(Kind::MinBlepSaw, &case.patch)).collect();
        for (case, samples) in cases.iter().zip(pd.render_jobs(&jobs, rate, MEASURED).unwrap()) {
            let ratio = Spectrum::settled(&samples, rate).alias_ratio(case.fundamental);
            assert!(ratio <= -120.0, "{} at {rate}: {ratio}", case.name);
        }
    }
}

#[test]
fn every_creation_argument_takes_effect_and_the_rest_default() {
    let given = odd_patch(RATE);
    let each = || {
        Kind::ALL.iter().flat_map(|&kind| {
            (0..=kind.params().len()).map(move |count| (kind, &kind.params()[..count]))
        })
    };
    for pd in all_pds() {
        let mut canvas = pd.canvas();
        let place = |(kind, params): (Kind, &[Param])| {
            let arguments: String = params
                .iter()
                .map(|&param| format!(" {}", given.drive(param).at(0.0, RATE)))
                .collect();
            canvas.object(&format!("{}~{arguments}", kind.name()))
        };
        let objects: Vec<_> = each().map(place).collect();
        let recorded = pd.record(canvas, &objects, RATE, 500).unwrap();
        assert_eq!(recorded.log, "");
        for ((kind, params), samples) in each().zip(recorded.channels) {
            let patch = params
                .iter()
                .fold(pd_patch(kind, &[]), |patch, &param| patch.with(param, given.drive(param)));
            assert_same(&samples, &patch.render_first(kind, 500), (kind, params));
        }
    }
}

#[test]
fn the_library_prefix_needs_no_declare() {
    for pd in all_pds() {
        // Whichever object comes first loads the library, for all of them.
        for kind in Kind::ALL {
            let mut canvas = Canvas::default();
            let objects = [format!("foldless/{}~ 220", kind.name()), "foldless/PtrSaw~".into()]
                .map(|text| canvas.object(&text));
            canvas.record("#X declare -lib foldless;\n#X obj 0 0 BlitSaw~".into());
            let recorded = pd.record(canvas, &objects, RATE, 300).unwrap();
            assert_eq!(recorded.log, "");
            assert_same(
                &recorded.channels[0],
                &pd_patch(*kind, &[220.0]).render_first(*kind, 300),
                kind,
            );
        }
    }
}

#[test]
fn a_bad_argument_is_named_and_the_object_still_plays() {
    for pd in all_pds() {
        let mut canvas = pd.canvas();
        let mut objects = Vec::new();
        for kind in Kind::ALL {
            objects.push(canvas.object(&format!("{}~ 220 fast%s", kind.name())));
            canvas.object(&format!("{}~{}", kind.name(), " 1".repeat(kind.params().len() + 1)));
        }
        let recorded = pd.record(canvas, &objects, RATE, 300).unwrap();
        for (kind, samples) in Kind::ALL.iter().zip(&recorded.channels) {
            let (name, count) = (kind.name(), kind.params().len());
            let inlets: Vec<_> = kind.params().iter().map(|param| param.name()).collect();
            let symbol =
                inlets.get(1).map(|second| format!("{second} must be a number, not 'fast%s'"));
            for fault in symbol
                .into_iter()
                .chain([format!("{} arguments, but it takes at most {count}", count + 1)])
            {
                let table = if kind.takes_table() { " table" } else { "" };
                let line = format!(
                    "error: {name}~: {fault}; usage: [{name}~{table} {}]",
                    inlets.join(" ")
                );
                assert!(recorded.log.contains(&line), "no {line} in {}", recorded.log);
            }
            assert_same(samples, &pd_patch(*kind, &[220.0]).render_first(*kind, 300), kind);
        }
    }
}

#[test]
fn floats_reset_and_bang_take_effect_at_the_next_block() {
    for (pd, restart) in
        ["reset", "bang"].into_iter().flat_map(|text| all_pds().map(move |pd| (pd, text)))
    {
        let mut canvas = pd.canvas();
        let [freq, phase, reset] = [(640, "100"), (1280, "0.25"), (1920, restart)]
            .map(|(sample, text)| canvas.at_sample(sample, RATE, text));
        let objects: Vec<_> =
            oscillators().map(|kind| canvas.object(&format!("{}~ 440", kind.name()))).collect();
        for &object in &objects {
            [(freq, 0), (phase, 1), (reset, 0)]
                .into_iter()
                .for_each(|(message, inlet)| canvas.connect(message, object, inlet));
        }
        let step = |at: usize, from: f64, to: f64| {
            Drive::from_fn(1920, |n| if n < at { from } else { to })
        };
        let before =
            Patch::new(RATE, step(640, 440.0, 100.0)).with(Param::Phase, step(1280, 0.0, 0.25));
        for (kind, samples) in
            oscillators().zip(pd.record(canvas, &objects, RATE, 3000).unwrap().channels)
        {
            assert_same(&samples[..1920], &before.render_first(kind, 1920), kind);
            let after = Patch::new(RATE, 100.0).with(Param::Phase, 0.25).render_first(kind, 1080);
            assert_same(&samples[2120..], &after[200..], (kind, "after reset"));
        }
    }
}

#[test]
fn one_signal_can_feed_every_inlet() {
    let signal = Drive::Sine(0.4, 0.5, 333.0);
    let drives = busy_patch(RATE).drives.into_iter().map(|(param, _)| (param, signal.clone()));
    let patch = Patch::of(RATE, drives);
    all_pds().for_each(|pd| assert_matches_core(&pd, std::slice::from_ref(&patch), 1000));
}

#[test]
fn clean_under_valgrind() {
    for mut pd in all_pds() {
        pd.wrapper = valgrind();
        assert_matches_core(&pd, &[hostile_patch(), odd_patch(RATE)], 500);
    }
}

#[test]
fn phasor_is_a_clean_master() {
    for pd in all_pds() {
        let mut canvas = pd.canvas();
        let (master, slave) = (canvas.object("phasor~ 110.3"), canvas.object("MinBlepSaw~ 523"));
        canvas.connect(master, slave, 2);
        let samples = &pd.record(canvas, &[slave], RATE, MEASURED).unwrap().channels[0];
        let ratio = Spectrum::settled(samples, RATE).alias_ratio(110.3);
        assert!(ratio <= -110.0, "{ratio}");
    }
}
