//! The shapers and FeedbackSine beside the built-ins.

use super::plots;
use super::studio::Studio;
use super::tables::{heading, row};
use anyhow::Result;
use foldless::{Kind, Param};
use foldless_lab::cases::Case;
use foldless_lab::kinds::Family;
use foldless_lab::patch::Patch;
use std::path::Path;
use xtask::needs::Host;

pub fn shapers(studio: &Studio, rate: f64) -> Result<()> {
    let saw = Some(Kind::MinBlepSaw);
    let cases = [(443.1, saw, 2.0), (1801.3, saw, 4.0), (1801.3, None, 4.0), (3703.1, saw, 10.0)]
        .map(|(f0, source, gain)| Case::driven(rate, f0, source, gain));
    heading("Shapers", &cases);
    for kind in Family::Shaper.kinds() {
        let mut cases = cases.clone();
        for case in &mut cases {
            case.patch.drives.retain(|(param, _)| kind.params().contains(param));
        }
        row(studio, Host::Sc, kind.name(), kind.name(), &cases)?;
        row(studio, Host::Sc, "its built-in", &crate::plain_curve(kind), &cases)?;
    }
    Ok(())
}

pub fn feedback(studio: &Studio, rate: f64) -> Result<()> {
    let cases = |f0: f64| {
        [(1.0, 0.0), (2.0, 0.0), (2.5, 0.0), (3.0, 0.0), (1.0, 2.0)].map(|(feedback, index)| {
            let name = format!("{feedback}{}", if index > 0.0 { ", with PM" } else { "" });
            Case { name, ..Case::fed_back(rate, f0, feedback, index) }
        })
    };
    heading("Feedback", &cases(443.1));
    for (name, f0) in
        ["FeedbackSine", "SinOscFB"].into_iter().flat_map(|name| [(name, 443.1), (name, 3703.1)])
    {
        row(studio, Host::Sc, &format!("{name}, {f0:.0} Hz"), name, &cases(f0))?;
    }
    Ok(())
}

/// A sweeping saw times 4 through tanh.
pub fn draw_whole_synth(studio: &Studio, sweep: &Case, len: usize, file: &Path) -> Result<()> {
    let synths = [
        ("LFSaw, tanh", "LFSaw", "PlainTanh"),
        ("MinBlepSaw, tanh", "MinBlepSaw", "PlainTanh"),
        ("MinBlepSaw, tanhAA", "MinBlepSaw", "TanhAA"),
    ];
    let panel = |&(title, saw, curve): &(&'static str, &str, &str)| {
        let driven: Vec<f32> =
            studio.render_one(saw, sweep, len)?.iter().map(|sample| 4.0 * sample).collect();
        let patch = Patch::of(sweep.patch.rate, [(Param::In, driven.into())]);
        Ok((title, studio.render_one(curve, &Case { patch, ..sweep.clone() }, len)?))
    };
    plots::spectrograms(
        file,
        sweep.patch.rate,
        &synths.iter().map(panel).collect::<Result<Vec<_>>>()?,
    )
}
