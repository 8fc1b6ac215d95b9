//! Pure Data, in batch mode.

mod canvas;

pub use canvas::{Canvas, Id};

use crate::{process, wav};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use tempfile::TempDir;

/// Where Pd is usually installed, newest application first.
fn usual_roots() -> Vec<PathBuf> {
    let applications = fs::read_dir("/Applications").into_iter().flatten().flatten();
    let mut roots: Vec<PathBuf> = applications
        .filter(|entry| entry.file_name().to_string_lossy().starts_with("Pd"))
        .map(|entry| entry.path().join("Contents/Resources"))
        .collect();
    roots.sort_by(|a, b| b.cmp(a));
    let programs = env::var_os("ProgramFiles").map(PathBuf::from);
    roots.extend(programs.iter().flat_map(|folder| ["Pd", "Pd64"].map(|name| folder.join(name))));
    roots
}

/// Finds `pd`, preferring the one under `PDDIR`.
pub fn find() -> Option<PathBuf> {
    // Double-precision Pd is an install of its own, with programs of another name.
    let names = ["pd", "puredata", "pd64"];
    let under = |root: &Path| {
        names.iter().find_map(|name| which::which_in(name, Some(root.join("bin")), ".").ok())
    };
    let chosen = env::var_os("PDDIR").and_then(|root| under(Path::new(&root)));
    chosen
        .or_else(|| names.iter().find_map(|name| process::find(name, [])))
        .or_else(|| usual_roots().iter().find_map(|root| under(root)))
}

/// Pd with Foldless.
pub struct Pd {
    /// The folder that holds ours, if it is not one of the user's own.
    search_path: Option<PathBuf>,
    scratch: TempDir,
    /// The `pd` to run.
    pub program: PathBuf,
    /// A program and its options to run it through.
    pub wrapper: Vec<String>,
    /// The libraries that jobs need.
    pub libraries: Vec<&'static str>,
}

/// What a patch made.
pub struct Recorded {
    /// The recorded signals.
    pub channels: Vec<Vec<f32>>,
    /// What Pd printed, but for our greeting and its notes on saving the recordings.
    pub log: String,
}

impl Pd {
    /// With Foldless from this folder, and nothing from the user's own folders.
    pub fn with_library(folder: &Path) -> Result<Self> {
        Ok(Self { search_path: folder.parent().map(Path::to_path_buf), ..Self::as_installed()? })
    }

    /// With the user's own externals folders.
    pub fn as_installed() -> Result<Self> {
        let (program, scratch) = (find().context("pd is not installed")?, TempDir::new()?);
        Ok(Self {
            search_path: None,
            scratch,
            program,
            wrapper: Vec::new(),
            libraries: vec!["foldless"],
        })
    }

    /// A file beside the patch, in a folder that lasts as long as this value.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// A patch that declares the libraries.
    pub fn canvas(&self) -> Canvas {
        let mut canvas = Canvas::default();
        for library in &self.libraries {
            canvas.record(format!("#X declare -lib {library};\n#X obj 0 0 declare -lib {library}"));
        }
        canvas
    }

    /// The command that runs a patch with DSP on for `len` samples, and then sends `last_words`.
    pub fn command(
        &self,
        mut canvas: Canvas,
        rate: f64,
        len: usize,
        last_words: &str,
    ) -> Result<Command> {
        canvas.on_load("; pd dsp 1");
        canvas.at_sample(len + 128, rate, &format!("{last_words}; pd quit"));
        fs::write(self.scratch("main.pd"), canvas.to_string())?;
        let mut command = process::wrapped(&self.wrapper, &self.program);
        command.args(["-nogui", "-batch", "-nosound", "-nomidi", "-noprefs", "-nrt", "-stderr"]);
        if let Some(folder) = &self.search_path {
            command.env("HOME", self.scratch.path()).arg("-path").arg(folder);
        }
        command.arg("-r").arg(rate.to_string()).arg("-open").arg(self.scratch("main.pd"));
        Ok(command)
    }

    /// Runs a patch and records the first `len` samples from the first outlet of each source.
    pub fn record(
        &self,
        mut canvas: Canvas,
        sources: &[Id],
        rate: f64,
        len: usize,
    ) -> Result<Recorded> {
        let (receiver, filer) = (canvas.object("receive filer"), canvas.object("soundfiler"));
        canvas.connect(receiver, filer, 0);
        let mut saves = String::new();
        for (index, &source) in sources.iter().enumerate() {
            canvas.object(&format!("table out{index} {len}"));
            let recorder = canvas.chain(&["loadbang", &format!("tabwrite~ out{index}")]);
            canvas.connect(source, recorder, 0);
            saves +=
                &format!("; filer write -wave -bytes 4 -rate {rate} out{index}.wav out{index}");
        }
        let log = process::run(&mut self.command(canvas, rate, len, &saves)?)?;
        ensure!(!log.contains("couldn't create"), "pd lacks an object:\n{log}");
        let routine = |line: &str| {
            line.contains("anti-aliased oscillators") || line.contains("biggest amplitude")
        };
        let log = log.split_inclusive('\n').filter(|line| !routine(line)).collect();
        let read =
            |index: usize| Ok(wav::read(&self.scratch(&format!("out{index}.wav")))?.remove(0));
        Ok(Recorded { channels: (0..sources.len()).map(read).collect::<Result<_>>()?, log })
    }

    /// Adds an array that gets these samples when the patch loads, and returns what then fires.
    pub fn array(&self, canvas: &mut Canvas, name: &str, samples: &[f32], rate: f64) -> Result<Id> {
        wav::write(&self.scratch(&format!("{name}.wav")), &[samples.into()], rate)?;
        canvas.object(&format!("table {name}"));
        let (read, filer) = (
            canvas.on_load(&format!("read -resize {name}.wav {name}")),
            canvas.object("soundfiler"),
        );
        canvas.connect(read, filer, 0);
        Ok(filer)
    }

    /// Adds an object that plays these samples from the start.
    pub fn player(
        &self,
        canvas: &mut Canvas,
        name: &str,
        samples: Vec<f32>,
        rate: f64,
    ) -> Result<Id> {
        // Padded, so that the blocks after the last one recorded see no jump.
        let padding = vec![samples[samples.len() - 1]; 8192];
        let filled = self.array(canvas, name, &[samples, padding].concat(), rate)?;
        let (start, player) = (canvas.object("bang"), canvas.object(&format!("tabplay~ {name}")));
        canvas.connect(filled, start, 0);
        canvas.connect(start, player, 0);
        Ok(player)
    }
}
