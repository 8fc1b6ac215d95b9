//! Renders oscillators, ours or peers, under the lab's patches.

use crate::pd::{Canvas, Id, Pd};
use crate::sc::{Sc, Score};
use anyhow::{Result, ensure};
use foldless::Kind;
use foldless_lab::distance;
use foldless_lab::patch::{Drive, Patch};

/// The buffers before this one may hold a score's inputs.
const FIRST_TABLE: usize = 512;

/// One oscillator to render: ours or a peer.
#[derive(Clone, Debug)]
pub struct Job {
    /// The SuperCollider class, or the text of the Pd box.
    pub name: String,
    /// Its inputs in order. A level is given as a number, and anything else as an audio signal.
    pub inputs: Vec<Drive>,
    /// Whether it has two outputs, of which the mean is taken.
    pub stereo: bool,
    /// For a wavetable oscillator, the frames to play.
    pub table: Option<Vec<f32>>,
}

/// A host that renders oscillators offline.
pub trait Host {
    /// What the host calls one of our oscillators.
    fn name_of(&self, kind: Kind) -> String;

    /// The first `len` samples of each job.
    fn render_jobs(&self, jobs: &[Job], rate: f64, len: usize) -> Result<Vec<Vec<f32>>>;

    /// Fails unless it renders every kind under every patch as the core does, to 1e-4.
    fn check_against_core(&self, patches: &[Patch], len: usize) -> Result<()> {
        let each = || {
            patches
                .iter()
                .enumerate()
                .flat_map(|patch| Kind::ALL.iter().map(move |&kind| (kind, patch)))
        };
        let jobs: Vec<_> = each().map(|(kind, (_, patch))| self.job(kind, patch)).collect();
        let rendered = self.render_jobs(&jobs, patches[0].rate, len)?;
        ensure!(rendered.len() == jobs.len(), "{} of {} were rendered", rendered.len(), jobs.len());
        for ((kind, (index, patch)), samples) in each().zip(rendered) {
            let error = distance(&samples, &patch.render(kind, len));
            ensure!(error <= 1e-4, "{kind:?}, patch {index} at {} Hz: off by {error}", patch.rate);
        }
        Ok(())
    }

    /// The job for one of our oscillators under a patch.
    fn job(&self, kind: Kind, patch: &Patch) -> Job {
        let inputs = kind.params().iter().map(|&param| patch.drive(param)).collect();
        // An empty table is none, and yet takes up an argument in SuperCollider.
        let table = kind.takes_table().then(|| patch.table.clone());
        Job { name: self.name_of(kind), inputs, stereo: kind.outputs() == 2, table }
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

impl Pd {
    /// Adds these jobs to a patch, and returns their objects.
    pub fn place(
        &self,
        canvas: &mut Canvas,
        jobs: &[Job],
        rate: f64,
        len: usize,
    ) -> Result<Vec<Id>> {
        let (mut signals, mut cords, mut objects) = (Signals::default(), Vec::new(), Vec::new());
        for job in jobs {
            let mut text = job.name.clone();
            if let Some(frames) = job.table.as_ref().filter(|frames| !frames.is_empty()) {
                let name = format!("table{}", objects.len());
                self.array(canvas, &name, frames, rate)?;
                text += &format!(" {name}");
            }
            let object = canvas.object(&text);
            objects.push(if job.stereo { canvas.mean(object) } else { object });
            for (inlet, drive) in job.inputs.iter().enumerate() {
                if let Drive::Level(level) = drive {
                    let float = canvas.on_load(&level.to_string());
                    canvas.connect(float, object, inlet);
                } else {
                    cords.push((signals.index(drive), object, inlet));
                }
            }
        }
        for (index, samples) in signals.sampled(rate, len).into_iter().enumerate() {
            let player = self.player(canvas, &format!("in{index}"), samples, rate)?;
            for &(_, object, inlet) in cords.iter().filter(|cord| cord.0 == index) {
                canvas.connect(player, object, inlet);
            }
        }
        Ok(objects)
    }
}

impl Host for Pd {
    fn name_of(&self, kind: Kind) -> String {
        format!("{}~", kind.name())
    }

    fn render_jobs(&self, jobs: &[Job], rate: f64, len: usize) -> Result<Vec<Vec<f32>>> {
        let mut canvas = self.canvas();
        let objects = self.place(&mut canvas, jobs, rate, len)?;
        Ok(self.record(canvas, &objects, rate, len)?.channels)
    }
}

impl Sc {
    /// A score that plays each job on a bus of its own.
    pub fn score(&self, jobs: &[Job], rate: f64, len: usize) -> Result<Score> {
        let mut signals = Signals::default();
        let (mut channels, mut tables) = (Vec::new(), Vec::new());
        for job in jobs {
            let inputs = job.inputs.iter().map(|drive| match drive {
                Drive::Level(level) => format!("{level:?}"),
                _ => format!("input.({})", signals.index(drive)),
            });
            let table = job.table.as_ref().map(|frames| {
                if frames.is_empty() {
                    return "-1".into();
                }
                tables.push(frames);
                (FIRST_TABLE + tables.len() - 1).to_string()
            });
            let arguments = table.into_iter().chain(inputs).collect::<Vec<_>>().join(", ");
            let mean = if job.stereo { ".sum * 0.5" } else { "" };
            channels.push(format!("{{ {}.ar({arguments}){mean} }}", job.name));
        }
        // sclang allows only so many functions in each.
        let groups = channels
            .chunks(100)
            .map(|group| format!("{{ [{}].collect(_.value) }}", group.join(", ")));
        let body = format!("[{}].collect(_.value).flat", groups.collect::<Vec<_>>().join(", "));
        let mut score = Score::loading(&self.compile(&[body])?[0], jobs.len(), rate, len);
        for (buffer, frames) in (FIRST_TABLE as i32..).zip(tables) {
            score.prepare_table(0, buffer, frames, 2048);
        }
        score.start(0, 1000, 0);
        Ok(score.with_inputs(signals.sampled(rate, len)))
    }
}

impl Host for Sc {
    fn name_of(&self, kind: Kind) -> String {
        kind.name().into()
    }

    fn render_jobs(&self, jobs: &[Job], rate: f64, len: usize) -> Result<Vec<Vec<f32>>> {
        Ok(self.render(&self.score(jobs, rate, len)?)?.channels)
    }
}
