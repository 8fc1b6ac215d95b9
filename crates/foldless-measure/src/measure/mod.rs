//! `cargo xtask measure`: alias ratios in the real hosts, and the plots for the docs.

mod peers;
mod plots;

use crate::needs::{self, Host};
use crate::project::built;
use crate::{build, packages};
use anyhow::{Context, Result};
use foldless::{Kind, Param};
use foldless_hosts::{Job, pd::Pd, sc::Sc};
use foldless_lab::cases::{Case, MODULATOR, PITCHES};
use foldless_lab::kinds::Family;
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::peak;
use foldless_lab::spectrum::{MEASURED, Spectrum};
use peers::PEERS;
use std::fs;
use std::path::{Path, PathBuf};

/// Renders an oscillator by name, ours or a peer, in the host that has it.
struct Studio {
    sc: Sc,
    pd: Pd,
}

impl Studio {
    fn host(&self, host: Host) -> &dyn foldless_hosts::Host {
        if host == Host::Sc { &self.sc } else { &self.pd }
    }

    /// For each case, the samples if the oscillator has the inputs. Ours play in `preferred`.
    fn render(
        &self,
        name: &str,
        preferred: Host,
        cases: &[Case],
        len: usize,
    ) -> Result<Vec<Option<Vec<f32>>>> {
        let peer = PEERS.iter().find(|peer| peer.name == name);
        let host = self.host(peer.map_or(preferred, |peer| peer.host));
        let job = |case: &Case| match Kind::from_name(name) {
            Some(kind) => case.patch.suits(kind).then(|| host.job(kind, &case.patch)),
            None => peer?.job(case),
        };
        let jobs: Vec<Option<Job>> = cases.iter().map(job).collect();
        let wanted: Vec<Job> = jobs.iter().flatten().cloned().collect();
        let mut rendered = host.render_jobs(&wanted, cases[0].patch.rate, len)?.into_iter();
        Ok(jobs.iter().map(|job| job.as_ref().and_then(|_| rendered.next())).collect())
    }

    fn render_one(&self, name: &str, case: &Case, len: usize) -> Result<Vec<f32>> {
        self.render(name, Host::Sc, std::slice::from_ref(case), len)?
            .remove(0)
            .context("the case does not suit it")
    }
}

pub fn run(rate: f64, plots: Option<PathBuf>) -> Result<()> {
    needs::both_hosts_and_peers()?;
    packages::ensure_installed(&["fonts-dejavu-core"])?;
    let sc = Sc::with_extension(&build::folder(Host::Sc)?)?;
    let mut studio = Studio { sc, pd: Pd::with_library(&build::folder(Host::Pd)?)? };
    studio.pd.libraries.push("creb");

    let cases = Case::all(rate);
    for host in Host::BOTH {
        heading(&format!("Alias ratio in dB at {rate} Hz, in {}", host.title()), &cases);
        let peers = PEERS.iter().filter(|peer| peer.host == host).map(|peer| peer.name);
        for name in Kind::ALL.iter().map(|kind| kind.name()).chain(peers) {
            row(&studio, host, name, name, &cases)?;
        }
    }
    hard_cases(&studio, rate)?;
    let folder = plots.unwrap_or_else(|| built("plots"));
    fs::create_dir_all(&folder)?;
    draw(&studio, &cases, &folder)?;
    println!("\nThe plots are in {}", folder.display());
    Ok(())
}

fn heading(title: &str, cases: &[Case]) {
    let columns: Vec<&str> = cases.iter().map(|case| case.name.as_str()).collect();
    println!("\n{title}:\n\n| | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(cases.len()));
}

fn row(studio: &Studio, host: Host, label: &str, name: &str, cases: &[Case]) -> Result<()> {
    let rendered = studio.render(name, host, cases, MEASURED)?;
    let cells = rendered.iter().zip(cases).map(|(samples, case)| {
        samples.as_ref().map_or(String::new(), |samples| cell(samples, case))
    });
    println!("| {label} | {} |", cells.collect::<Vec<_>>().join(" | "));
    Ok(())
}

/// Where MinBlep's edge timing meets its limits.
fn hard_cases(studio: &Studio, rate: f64) -> Result<()> {
    heading("With faster modulators", &Case::modulated(rate, MODULATOR));
    for kind in Family::MinBlep.kinds() {
        for f0 in [1244.5, 2500.3, 4186.01] {
            let label = format!("{}, {f0:.0} Hz", kind.name());
            row(studio, Host::Sc, &label, kind.name(), &Case::modulated(rate, f0))?;
        }
    }
    for f0 in [MODULATOR, 1244.5] {
        let narrow = Case::modulated(rate, f0).map(|case| match case.name.as_str() {
            "PWM" => case.with(Param::Width, Drive::Sine(0.02, 0.016, f0)),
            _ => case.with(Param::Width, 0.02),
        });
        row(
            studio,
            Host::Sc,
            &format!("MinBlepTri, {f0:.0} Hz, width 0.02"),
            "MinBlepTri",
            &narrow,
        )?;
    }
    let steady = PITCHES.map(|freq| Case::steady(rate, freq));
    heading("MinBlepSaw at 2.37 times the pitch of a master oscillator", &steady);
    for master in ["MinBlepSaw", "MinBlepSquare", "MinBlepTri", "PtrSaw", "BlitSaw"] {
        let waves = studio.render(master, Host::Sc, &steady, MEASURED)?.into_iter().flatten();
        let slave = |(case, wave): (&Case, Vec<f32>)| Case {
            patch: Patch::new(rate, 2.37 * case.fundamental).with(Param::Sync, wave),
            ..case.clone()
        };
        row(
            studio,
            Host::Sc,
            master,
            "MinBlepSaw",
            &steady.iter().zip(waves).map(slave).collect::<Vec<_>>(),
        )?;
    }
    Ok(())
}

fn cell(samples: &[f32], case: &Case) -> String {
    let ratio = Spectrum::settled(samples, case.patch.rate).alias_ratio(case.fundamental);
    match peak(samples) {
        ..4.0 if ratio.is_finite() => format!("{ratio:.1}"),
        peak @ 4.0..1e4 => format!("peaks at {peak:.0}"),
        _ => "fails".into(),
    }
}

fn draw(studio: &Studio, cases: &[Case], folder: &Path) -> Result<()> {
    plots::load_font()?;
    let spectra = |file: &str, panels: &[(&str, &str)]| {
        let mut drawn = Vec::new();
        for &(name, case) in panels {
            let case = cases.iter().find(|known| known.name == case).context("no such case")?;
            let spectrum =
                Spectrum::settled(&studio.render_one(name, case, MEASURED)?, case.patch.rate);
            drawn.push((
                format!("{name}, {}: {:.0} dB", case.name, spectrum.alias_ratio(case.fundamental)),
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

    let rate = cases[0].patch.rate;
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
    spectrograms("before-after.png", &["LFSaw", "Saw", "MinBlepSaw"])?;
    spectrograms(
        "sweeps.png",
        &["PolyBlepSaw", "PtrSaw", "AnalogSaw", "BlitSaw", "DsfSaw", "MinBlepTri"],
    )
}
