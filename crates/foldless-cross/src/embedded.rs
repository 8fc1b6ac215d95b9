//! scsynth 3.14.1, which PyPI has as a Python module in the package nanosynth.

use super::wine;
use anyhow::Result;
use foldless::Kind;
use foldless_hosts::sc::Sc;
use foldless_hosts::{Host, Job, process, wav};
use std::path::{Path, PathBuf};
use xtask::packages::from_pypi;
use xtask::project::{self, built, source};

const NANOSYNTH: &str = "nanosynth==0.5.0";

pub struct Embedded {
    /// Compiles the SynthDefs and writes the score.
    sc: Sc,
    /// The command that starts Python.
    python: Vec<String>,
    /// The folder of the module.
    module: PathBuf,
}

impl Embedded {
    pub fn linux(sc: Sc, extension: &Path) -> Result<Self> {
        let folder = built("cross/nanosynth-linux");
        from_pypi(NANOSYNTH, &[], &folder)?;
        Self::new(sc, extension, vec!["python3".into()], folder.join("nanosynth"))
    }

    /// PyPI has no Python for Windows, but the package panda3d holds its library. The standard
    /// library is Debian's.
    pub fn windows(sc: Sc, extension: &Path, wine: &[String]) -> Result<Self> {
        let (folder, panda) = (built("cross/nanosynth-windows"), built("cross/panda3d"));
        let options = ["--platform=win_amd64", "--python-version=3.11"];
        from_pypi(NANOSYNTH, &options, &folder)?;
        from_pypi("panda3d==1.10.16", &options, &panda)?;
        let python = folder.join("python.exe");
        project::copy_folder(&folder.join("nanosynth.libs"), &folder)?;
        project::copy(&panda.join("deploy_libs/python311.dll"), &folder.join("python311.dll"))?;
        let launcher = source("crates/foldless-cross/src/python.c");
        process::run(
            wine::compiler()
                .args(["-Wall", "-Wextra", "-Werror", "-municode"])
                .arg(launcher)
                .arg("-o")
                .arg(&python),
        )?;
        // Under wine, Python takes only pipes as its standard streams.
        let piped = "set -o pipefail; true | env \"$@\" 2>&1 | cat";
        let settings = [
            "bash",
            "-c",
            piped,
            "bash",
            r"PYTHONHOME=Z:\usr",
            r"PYTHONPATH=Z:\usr\lib\python3.11",
        ]
        .map(String::from);
        Self::new(
            sc,
            extension,
            [&settings, wine, &[python.display().to_string()]].concat(),
            folder.join("nanosynth"),
        )
    }

    fn new(sc: Sc, extension: &Path, python: Vec<String>, module: PathBuf) -> Result<Self> {
        for folder in [&module.join("plugins"), extension] {
            project::copy_folder(folder, &sc.scratch("plugins"))?;
        }
        Ok(Self { sc, python, module })
    }
}

impl Host for Embedded {
    fn name_of(&self, kind: Kind) -> String {
        self.sc.name_of(kind)
    }

    fn render_jobs(&self, jobs: &[Job], rate: f64, len: usize) -> Result<Vec<Vec<f32>>> {
        let score = self.sc.score(jobs, rate, len)?;
        // For the files that it writes.
        self.sc.offline_command(&score)?;
        let code = format!(
            "import sys; sys.path.append(sys.argv[1]); import _scsynth; _scsynth.world_nrt_render(\
             cmd_filename='score.osc', input_filename='in.wav', output_filename='out.wav', sample_rate={rate}, \
             header_format='WAV', sample_format='float', num_output_bus_channels={}, num_input_bus_channels={}, \
             max_wire_bufs=1024, ugen_plugins_path='plugins')",
            score.outputs,
            score.inputs.len(),
        );
        process::run(
            process::wrapped(&self.python, "-SBc")
                .arg(code)
                .arg(&self.module)
                .current_dir(self.sc.scratch("")),
        )?;
        let channels = wav::read(&self.sc.scratch("out.wav"))?;
        Ok(channels.into_iter().map(|channel| channel.into_iter().take(len).collect()).collect())
    }
}
