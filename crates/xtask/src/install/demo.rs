//! Proves an install by having the real host render with it.

use crate::needs::Host;
use crate::project::built;
use anyhow::{Result, ensure};
use foldless_hosts::sc::{self, Sc, Score, synthdef};
use foldless_hosts::{pd::Pd, wav};
use std::fs;
use std::path::{Path, PathBuf};

pub const SC_CODE: &str = "MinBlepSaw.ar(SinOsc.kr(0.5).exprange(110, 880), mul: 0.1)";
pub const PD_OBJECT: &str = "foldless/MinBlepSaw~ 220";

const RATE: f64 = 48_000.0;
const LEN: usize = 96_000;

/// Renders to a WAV file and returns its path. With no `folder` the host must find us by itself.
pub fn render(host: Host, folder: Option<&Path>) -> Result<PathBuf> {
    let channels = match host {
        Host::Sc => {
            let sc = folder.map_or_else(Sc::as_installed, Sc::with_extension)?;
            // People who use another client may have only the server.
            let definition = match sc::find("sclang") {
                Some(_) => sc.compile(&[SC_CODE])?.remove(0),
                None => synthdef::single(
                    "MinBlepSaw",
                    synthdef::Rate::Audio,
                    &[220.0, 0.0, 0.0],
                    1,
                    0.1,
                ),
            };
            sc.render(&Score::playing(&definition, 1, RATE, LEN))?.channels
        }
        Host::Pd => {
            let pd = folder.map_or_else(Pd::as_installed, Pd::with_library)?;
            let mut canvas = pd.canvas();
            let quiet = canvas.chain(&[PD_OBJECT, "*~ 0.1"]);
            pd.record(canvas, &[quiet], RATE, LEN)?.channels
        }
    };
    let level = (channels[0].iter().map(|sample| sample * sample).sum::<f32>() / LEN as f32).sqrt();
    let peak = channels[0].iter().fold(0.0, |peak, sample| sample.abs().max(peak));
    ensure!(
        (0.05..0.065).contains(&level) && peak < 0.15,
        "the demo has RMS {level} and peak {peak}"
    );
    fs::create_dir_all(built("demo"))?;
    let file = built(&format!("demo/{}.wav", host.title()));
    wav::write(&file, &channels, RATE)?;
    Ok(file)
}
