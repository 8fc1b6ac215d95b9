//! The classes, and inputs and outputs at each of SuperCollider's rates.

use crate::support::*;
use foldless::{Input, Kind, Oscillator, Param};
use foldless_hosts::sc::Score;
use foldless_lab::{distance, kinds::Family, patch::Patch};

const BLOCK: usize = 64;
const LEN: usize = 12 * BLOCK;

/// Renders a function body for each kind, with the busy patch's signals on the input buses.
fn render_each(
    body: impl Fn(Kind) -> String,
    outputs: impl Fn(Kind) -> usize,
    mut check: impl FnMut(Kind, &[Vec<f32>], &[Vec<f32>]),
) {
    let sc = sc();
    let definitions =
        sc.compile(&Kind::ALL.iter().map(|&kind| body(kind)).collect::<Vec<_>>()).unwrap();
    for (&kind, definition) in Kind::ALL.iter().zip(definitions) {
        let signals = busy_patch(RATE).buffers(kind, LEN);
        let score =
            Score::playing(&definition, outputs(kind), RATE, LEN).with_inputs(signals.clone());
        check(kind, &signals, &sc.render(&score).unwrap().channels);
    }
}

/// What the contract says an audio-rate UGen makes of inputs at scalar (0), control (1) or audio (2) rate.
fn expected(kind: Kind, signals: &[Vec<f32>], rates: &[usize]) -> Vec<f32> {
    let (mut voice, mut out) = (Oscillator::new(kind, RATE).unwrap(), vec![0.0; LEN]);
    for (start, block) in (0..LEN).step_by(BLOCK).zip(out.chunks_mut(BLOCK)) {
        let mut inputs = Vec::new();
        for ((param, signal), rate) in kind.params().iter().zip(signals).zip(rates) {
            let (last, next) = (signal[start.saturating_sub(BLOCK)], signal[start]);
            inputs.push(match (rate, param) {
                (0, _) | (_, Param::Voices | Param::Seed) => Input::Constant(signal[0]),
                (2, _) => Input::Buffer(&signal[start..]),
                (_, Param::Freq | Param::SyncFreq) => Input::Constant(next),
                (_, Param::Sync) => Input::Constant(0.0),
                _ => Input::Ramp { start: last, step: (next - last) / BLOCK as f32 },
            });
            if (rate, param) == (&1, &Param::Sync) && last <= 0.0 && next > 0.0 {
                voice.reset();
            }
        }
        voice.process(&inputs, block).unwrap();
    }
    out
}

#[test]
fn every_mix_of_input_rates() {
    // Of the 6561 that a stack has, a spread.
    let stride = |kind: Kind| if kind.params().len() > 6 { 41 } else { 1 };
    let mixes = |kind: Kind| 3usize.pow(kind.params().len() as u32).div_ceil(stride(kind));
    let body = |kind: Kind| {
        let first: Vec<f32> = kind
            .params()
            .iter()
            .map(|&param| busy_patch(RATE).drive(param).at(0.0, RATE) as f32)
            .collect();
        let forms = format!(
            "{first:?}.collect {{ |first, n| var signal = input.(n); [first, A2K.kr(signal), signal] }}"
        );
        format!(
            "{forms}.allTuples.clump({}).collect {{ |some| {} }}",
            stride(kind),
            ugen(kind, "ar", "some[0]")
        )
    };
    render_each(body, mixes, |kind, signals, channels| {
        for (mix, rendered) in channels.iter().enumerate() {
            let rates: Vec<usize> = (0..signals.len() as u32)
                .rev()
                .map(|place| mix * stride(kind) / 3usize.pow(place) % 3)
                .collect();
            assert_same(rendered, &expected(kind, signals, &rates), (kind, &rates));
        }
    });
}

#[test]
fn kr_runs_at_the_control_rate_and_reads_the_first_sample_of_audio() {
    let body = |kind: Kind| {
        let inputs =
            format!("var inputs = input ! {}; inputs[0] = inputs[0] / 64;", kind.params().len());
        format!(
            "{inputs} K2A.ar([inputs, A2K.kr(inputs)].collect {{ |each| {} }})",
            ugen(kind, "kr", "each")
        )
    };
    render_each(
        body,
        |_| 2,
        |kind, signals, channels| {
            let per_block =
                |samples: &[f32]| samples.iter().copied().step_by(BLOCK).collect::<Vec<f32>>();
            let drives = kind
                .params()
                .iter()
                .zip(signals)
                .map(|(&param, signal)| (param, per_block(signal).into()));
            let first: Vec<f32> = per_block(&signals[0]).iter().map(|first| first / 64.0).collect();
            let patch = Patch::of(RATE / BLOCK as f64, drives).with(kind.params()[0], first);
            for rendered in channels {
                // K2A reaches each value at the start of the next block.
                assert_same(
                    &per_block(rendered)[1..],
                    &patch.render(kind.at_control_rate(), LEN / BLOCK - 1),
                    kind,
                );
            }
        },
    );
}

#[test]
fn the_constructor_sample_is_the_first_sample() {
    // DC keeps whatever its input gave when it was constructed.
    let body = |kind: Kind| {
        let all = format!("input ! {}", kind.params().len());
        let [fast, slow] =
            [3000, 30].map(|first| format!("[{first}, 0.125].keep({})", kind.params().len()));
        let each = [("ar", &fast), ("ar", &all), ("kr", &slow)];
        let each = format!("[{}]", each.map(|(rate, inputs)| ugen(kind, rate, inputs)).join(", "));
        format!(
            "{each}.collect {{ |ugen| [DC.ar(ugen), if(ugen.rate == \\audio, ugen, {{ K2A.ar(ugen) }})] }}.flat"
        )
    };
    render_each(
        body,
        |_| 6,
        |kind, _, channels| {
            let firsts = [channels[1][0], channels[3][0], channels[5][BLOCK]];
            // One sample takes the plain path, and these add up their filters in another order there.
            let summed =
                matches!(Family::of(kind), Family::Wavetable | Family::Shaper | Family::Feedback);
            let error = distance(&[channels[0][0], channels[2][0], channels[4][0]], &firsts);
            assert!(error <= if summed { 2e-6 } else { 0.0 }, "{kind:?}: {error}");
            assert_same(&channels[1], &by_position(kind, &[3000.0, 0.125]).render(kind, LEN), kind);
        },
    );
}

#[test]
fn defaults_expansion_mul_and_add() {
    let body = |kind: Kind| {
        let (name, seed) =
            (kind.name(), if kind.params().contains(&Param::Seed) { "seed: 1" } else { "" });
        let first = kind.params()[0].name();
        let all = format!(
            "[{name}.ar({seed})] ++ {name}.ar({first}: [220, 330], mul: 0.5, add: [1, 2], {seed})"
        );
        format!("({all}).collect {{ |each| each.asArray.sum / each.asArray.size }}")
    };
    render_each(
        body,
        |_| 3,
        |kind, _, channels| {
            for (rendered, (given, mul, add)) in channels.iter().zip([
                (&[][..], 1.0, 0.0),
                (&[220.0], 0.5, 1.0),
                (&[330.0], 0.5, 2.0),
            ]) {
                let expected: Vec<f32> = by_position(kind, given)
                    .render(kind, LEN)
                    .iter()
                    .map(|sample| sample * mul + add)
                    .collect();
                assert_same(rendered, &expected, (kind, given));
            }
        },
    );
}

#[test]
fn a_control_rate_phasor_wraps_smoothly() {
    let sc = sc();
    let body = "PolyBlepSaw.ar(0, Phasor.kr(0, 0.25))";
    let score = Score::playing(&sc.compile(&[body]).unwrap()[0], 1, RATE, 1024);
    let rendered = &sc.render(&score).unwrap().channels[0];
    // A quarter of a cycle in each block, from the second on.
    assert_same(
        &rendered[BLOCK + 2..],
        &Patch::new(RATE, RATE / 256.0).render(Kind::PolyBlepSaw, 1024 - BLOCK)[2..],
        body,
    );
}

#[test]
fn the_classes_have_the_catalogue_s_arguments() {
    let names: Vec<_> = Kind::ALL.iter().map(|kind| kind.name()).collect();
    let describe = "{ |class| [\\ar, \\kr].do { |rate| var method = class.class.findMethod(rate); \
        (\"%.%\".format(class, rate) + method.argNames.as(Array).drop(1).collect({ |name, n| \"%=%\".format(name, method.prototypeFrame[n + 1]) }).join(\" \")).postln } }";
    let log = sc().sclang(&format!("[{}].do {describe}", names.join(", "))).unwrap();
    for (kind, rate) in Kind::ALL.iter().flat_map(|kind| [(kind, "ar"), (kind, "kr")]) {
        let params: String = kind
            .params()
            .iter()
            .map(|param| format!("{}={} ", param.name(), param.default_value()))
            .collect();
        let (table, params) = (
            if kind.takes_table() { "table=-1 " } else { "" },
            params.replace("seed=1", "seed=nil"),
        );
        let line = format!("{}.{rate} {table}{params}mul=1 add=0\n", kind.name());
        assert!(log.contains(&line), "no {line} in {log}");
    }
}

#[test]
fn a_stack_expands_as_pan2_does_and_each_gets_a_seed_of_its_own() {
    let channels = play(
        "(MinBlepSuperSaw.ar([220, 330], seed: 5) ++ MinBlepSuperSaw.ar([220, 220])).flat",
        8,
        LEN,
    );
    for (freq, pair) in [220.0, 330.0].into_iter().zip(channels.chunks(2)) {
        let expected =
            Patch::new(RATE, freq).with(Param::Seed, 5.0).render_stereo(Kind::MinBlepSuperSaw, LEN);
        pair.iter().zip(&expected).for_each(|(ours, core)| assert_same(ours, core, freq));
    }
    assert!(foldless_lab::distance(&channels[4], &channels[6]) > 0.1);
}
