//! `cargo xtask measure`: alias ratios in the real hosts, and the plots for the docs.

mod nonlinear;
mod peers;
mod plots;
mod studio;
mod tables;

use anyhow::{Context, Result};
use foldless::Kind;
use foldless_lab::cases::{Case, MODULATOR};
use foldless_lab::oracle::additive::Partials;
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::spectrum::{MEASURED, Spectrum};
use std::fs;
use std::path::{Path, PathBuf};
use studio::Studio;
use xtask::project::built;
use xtask::{needs, packages};

pub fn run(rate: f64, plots: Option<PathBuf>) -> Result<()> {
    needs::both_hosts_and_peers()?;
    packages::ensure_installed(&["fonts-dejavu-core"])?;
    let studio = Studio::new()?;
    let folder = plots.unwrap_or_else(|| built("plots"));
    fs::create_dir_all(&folder)?;
    draw(&studio, rate, &folder)?;
    println!("The plots are in {}", folder.display());
    let all = [
        tables::usual_cases,
        tables::faster_modulators,
        tables::bright_modulators,
        tables::extreme_widths,
        tables::masters,
        tables::open_filter,
        tables::wavetables,
        tables::stacks,
        nonlinear::shapers,
        nonlinear::feedback,
    ];
    all.iter().try_for_each(|table| table(&studio, rate))
}

fn draw(studio: &Studio, rate: f64, folder: &Path) -> Result<()> {
    plots::load_font()?;
    let saw = Partials::saw().frame(2048);
    let mut cases: Vec<Case> = Case::all(rate).into_iter().map(|case| case.playing(&saw)).collect();
    let [by_saw, ..] = Case::bright(rate, MODULATOR, Kind::MinBlepSaw, 0.0);
    cases.push(Case { name: "FM by a saw".into(), ..by_saw });
    let spectra = |file: &str, panels: &[(&str, &str)]| {
        let mut drawn = Vec::new();
        for &(name, case) in panels {
            let case = cases.iter().find(|known| known.name == case).context("no such case")?;
            let spectrum =
                Spectrum::settled(&studio.render_one(name, case, MEASURED)?, case.patch.rate);
            drawn.push((
                format!(
                    "{}, {}: {:.0} dB",
                    name.replace("OscSaw", "Osc"),
                    case.name,
                    spectrum.alias_ratio(case.fundamental)
                ),
                spectrum,
            ));
        }
        plots::spectra(&folder.join(file), &drawn)
    };
    let saws = ["LFSaw", "Saw", "PolyBlepSaw", "AnalogSaw", "BlitSaw", "MinBlepSaw"];
    spectra("steady.png", &saws.map(|name| (name, "1244 Hz")))?;
    let modulated = [("LFSaw", "through-zero"), ("Pulse", "PWM"), ("SyncSaw", "sync ramp")];
    let ours =
        [("MinBlepSaw", "through-zero"), ("MinBlepSquare", "PWM"), ("MinBlepSaw", "sync ramp")];
    spectra("modulated.png", &[modulated, ours].concat())?;

    spectra(
        "bright.png",
        &["LFSaw", "PolyBlepSaw", "MinBlepSaw"].map(|name| (name, "FM by a saw")),
    )?;
    let columns = |name: &'static str| ["1244 Hz", "FM", "PM"].map(|case| (name, case));
    spectra("wavetable.png", &[columns("OscSaw"), columns("WavetableOsc")].concat())?;

    let len = (plots::SWEEP_SECONDS * rate) as usize;
    let sweep =
        Case { patch: Patch::new(rate, Drive::sweep(200.0, 20_000.0, len)), ..cases[0].clone() };
    let spectrograms = |file: &str, names: &[&'static str]| {
        let panel = |&name: &&'static str| Ok((name, studio.render_one(name, &sweep, len)?));
        plots::spectrograms(
            &folder.join(file),
            rate,
            &names.iter().map(panel).collect::<Result<Vec<_>>>()?,
        )
    };
    let notes = Case { patch: Patch::new(rate, Drive::sweep(200.0, 4000.0, len)), ..sweep.clone() };
    nonlinear::draw_whole_synth(studio, &notes, len, &folder.join("whole-synth.png"))?;
    spectrograms("before-after.png", &["LFSaw", "Saw", "MinBlepSaw"])?;
    spectrograms(
        "sweeps.png",
        &["PolyBlepSaw", "PtrSaw", "AnalogSaw", "BlitSaw", "DsfSaw", "MinBlepTri"],
    )
}
