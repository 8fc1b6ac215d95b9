//! Drives real scsynth, supernova, sclang and pd, with no sound card.

pub mod pd;
pub mod process;
pub mod sc;
pub mod wav;

use anyhow::Result;
use foldless::Kind;
use foldless_lab::patch::{Drive, Patch};

/// One oscillator to render: ours or a peer.
#[derive(Clone, Debug)]
pub struct Job {
    /// The SuperCollider class, or the text of the Pd box.
    pub name: String,
    /// Its inputs in order. A level is given as a number, and anything else as an audio signal.
    pub inputs: Vec<Drive>,
}

/// A host that renders oscillators offline.
pub trait Host {
    /// What the host calls one of our oscillators.
    fn name_of(&self, kind: Kind) -> String;

    /// The first `len` samples of each job.
    fn render_jobs(&self, jobs: &[Job], rate: f64, len: usize) -> Result<Vec<Vec<f32>>>;

    /// The job for one of our oscillators under a patch.
    fn job(&self, kind: Kind, patch: &Patch) -> Job {
        let inputs = kind.params().iter().map(|&param| patch.drive(param)).collect();
        Job { name: self.name_of(kind), inputs }
    }
}

/// The signals that a set of jobs needs, each once.
#[derive(Default)]
struct Signals<'a>(Vec<&'a Drive>);

impl<'a> Signals<'a> {
    fn index(&mut self, drive: &'a Drive) -> usize {
        self.0.iter().position(|known| *known == drive).unwrap_or_else(|| {
            self.0.push(drive);
            self.0.len() - 1
        })
    }

    fn sampled(&self, rate: f64, len: usize) -> Vec<Vec<f32>> {
        self.0.iter().map(|drive| drive.samples(rate, len)).collect()
    }
}
