//! Runs a bank of voices in a real host and times it.

use super::load::{Feed, Load};
use anyhow::Result;
use foldless_hosts::pd::{Canvas, Pd};
use foldless_hosts::process;
use foldless_hosts::sc::{Sc, Score, message};
use std::path::Path;
use std::process::Command;
use xtask::needs::Host;

pub const RATE: f64 = 48_000.0;

/// Nothing listens to the voices, since mixing them would add the same cost to every row. So
/// sclang must be kept from dropping them.
const KEEP_UNHEARD: &str = "+ UGen { performDeadCodeElimination { ^false } }";

pub enum Rig {
    /// With each load's SynthDefs, for one voice and for all.
    Sc(Sc, Vec<(Load, [Vec<u8>; 2])>),
    Pd(Pd),
}

impl Rig {
    pub fn new(
        host: Host,
        folder: &Path,
        loads: &[&Load],
        other_pd: Option<&Path>,
    ) -> Result<Self> {
        if host == Host::Pd {
            let mut pd = Pd::with_library(folder)?;
            if let Some(program) = other_pd {
                pd.program = std::path::absolute(program)?;
            }
            return Ok(Self::Pd(pd));
        }
        let mut sc = Sc::with_extension(folder)?;
        sc.add_classes(&[crate::PEER_CLASSES, KEEP_UNHEARD].concat())?;
        let mut compiled: Vec<(Load, [Vec<u8>; 2])> = Vec::new();
        let mut distinct: Vec<&Load> = Vec::new();
        for load in loads {
            if !distinct.contains(load) {
                distinct.push(load);
            }
        }
        for batch in distinct.chunks(64) {
            let bodies: Vec<String> = batch
                .iter()
                .flat_map(|load| match &load.synth {
                    Some(graph) => [r"DC.ar(0)", graph]
                        .map(|graph| format!(r"var freq = \freq.kr(440); {graph}")),
                    None => [sc_graph(load, 1), sc_graph(load, per_synth(load))],
                })
                .collect();
            let definitions = sc.compile(&bodies)?;
            compiled.extend(
                batch
                    .iter()
                    .zip(definitions.chunks(2))
                    .map(|(&load, pair)| (load.clone(), [pair[0].clone(), pair[1].clone()])),
            );
        }
        Ok(Self::Sc(sc, compiled))
    }

    /// The CPU seconds that the host takes for `len` samples of one voice, and of the load's more.
    pub fn time(&mut self, load: &Load, len: usize) -> Result<[f64; 2]> {
        Ok([
            process::cpu_time(&mut self.command(load, false, len)?)?,
            process::cpu_time(&mut self.command(load, true, len)?)?,
        ])
    }

    /// Fails if the host cannot make the load, which would otherwise look very cheap.
    pub fn check(&mut self, load: &Load) -> Result<()> {
        let running = process::Running::start(&mut self.command(load, true, 1024)?)?;
        running
            .finish(&[
                "couldn't create",
                "connection failed",
                "not installed",
                "FAILURE",
                "stays silent",
            ])
            .map(drop)
    }

    fn command(&mut self, load: &Load, all: bool, len: usize) -> Result<Command> {
        match self {
            Self::Pd(pd) => {
                let mut canvas = pd.canvas();
                canvas.subpatch("bank", &pd_bank(load, if all { load.voices + 1 } else { 1 }));
                pd.command(canvas, RATE, len, "")
            }
            Self::Sc(sc, compiled) => {
                let definitions =
                    &compiled.iter().find(|(known, _)| known == load).expect("a compiled load").1;
                let mut score = Score::loading(&definitions[usize::from(all)], 1, RATE, len);
                fill_tables(&mut score, load);
                let synths = (load.voices / (per_synth(load) - 1)) as i32;
                for node in 0..synths {
                    score.start(0, 1000 + node, 0);
                    let freq =
                        Feed::Detuned(440.0).number(node as usize).unwrap_or_default() as f32;
                    score.events.push((
                        0,
                        message("/n_set", [(1000 + node).into(), "freq".into(), freq.into()]),
                    ));
                }
                for sample in (load.block..len).step_by(load.block).filter(|_| load.restarting) {
                    score.events.push((sample, message("/g_freeAll", [0.into()])));
                    (0..synths).for_each(|node| score.start(sample, 1000 + node, 0));
                }
                sc.block = load.block;
                sc.offline_command(&score)
            }
        }
    }
}

/// Saws: in buffer 0 for ours, and in buffers 1 and 2 for VOsc.
fn fill_tables(score: &mut Score, load: &Load) {
    let saw = |index: usize| (index % 2048) as f32 / 1024.0 - 1.0;
    let frames: Vec<f32> = (0..4096).map(saw).collect();
    if load.frames > 0 {
        score.prepare_table(0, 0, &frames.repeat(load.frames / 2), 2048);
    } else if load.name == "VOsc" {
        (1..3).for_each(|buffer| score.fill_buffer(0, buffer, &frames));
    }
}

/// Large banks are several synths, each timed against a synth of one voice. A whole synth is timed
/// against an empty one.
fn per_synth(load: &Load) -> usize {
    if load.synth.is_some() { 2 } else { load.voices.min(256) + 1 }
}

fn sc_graph(load: &Load, voices: usize) -> String {
    let input = |&feed: &Feed| match feed {
        Feed::Sine(mean, depth, freq) => {
            format!("SinOsc.ar({freq:?}, 0, {depth:?}, {mean:?}) ! {voices}")
        }
        Feed::ControlSine(mean, depth, freq) => {
            format!("SinOsc.kr({freq:?}, 0, {depth:?}, {mean:?}) ! {voices}")
        }
        Feed::Noise(mean, depth) => format!("WhiteNoise.ar({depth:?}, {mean:?}) ! {voices}"),
        _ => {
            format!("#{:?}", (0..voices).filter_map(|voice| feed.number(voice)).collect::<Vec<_>>())
        }
    };
    format!(
        "{}.ar({}{}).asArray.flat.last",
        load.name,
        if load.frames > 0 { "0, " } else { "" },
        load.feeds.iter().map(input).collect::<Vec<_>>().join(", ")
    )
}

fn pd_bank(load: &Load, voices: usize) -> Canvas {
    let mut canvas = Canvas::default();
    canvas.object(&format!("block~ {}", load.block));
    if load.frames > 0 {
        canvas.object(&format!("table frames {}", 2048 * load.frames));
        canvas.on_load("; frames 0 1 -1 0.5");
    }
    let source = |&feed: &Feed| {
        let (generator, mean, depth) = match feed {
            Feed::Sine(mean, depth, freq) | Feed::ControlSine(mean, depth, freq) => {
                (format!("osc~ {freq}"), mean, depth)
            }
            Feed::Noise(mean, depth) => ("noise~".into(), mean, depth),
            _ => return None,
        };
        let signal = canvas.chain(&[&generator, &format!("*~ {depth:e}"), &format!("+~ {mean}")]);
        if !matches!(feed, Feed::ControlSine(..)) {
            return Some(signal);
        }
        // Held through sig~, so that sending a float to each voice is not counted as its cost.
        let (sampler, held) = (canvas.chain(&["bang~", "snapshot~"]), canvas.object("sig~"));
        canvas.connect(signal, sampler, 0);
        canvas.connect(sampler, held, 0);
        Some(held)
    };
    let sources: Vec<_> = load.feeds.iter().map(source).collect();
    for voice in 0..voices {
        let arguments: String = load
            .feeds
            .iter()
            .map(|feed| format!(" {}", feed.number(voice).unwrap_or(0.0)))
            .collect();
        let object = canvas.object(&format!(
            "{}{}{arguments}",
            load.name,
            if load.frames > 0 { " frames" } else { "" }
        ));
        for (inlet, source) in sources.iter().enumerate() {
            source.iter().for_each(|&source| canvas.connect(source, object, inlet));
        }
    }
    canvas
}
