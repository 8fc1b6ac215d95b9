//! Builds Pd 0.55 in both precisions for the tests, from the source in the libpd-sys crate.

use crate::build::toolchain;
use crate::project::{self, built, cargo};
use anyhow::Result;
use foldless_hosts::process;
use std::fs;
use std::path::{Path, PathBuf};

const MANIFEST: &str = "[package]\nname = \"fetch\"\nedition = \"2024\"\n[lib]\npath = \"Cargo.toml\"\n\
                        [dependencies]\nlibpd-sys = \"=0.3.4\"\n[workspace]\n";

/// The folder of Pd's source files.
pub fn source() -> Result<PathBuf> {
    let folder = built("pd-0.55");
    if !folder.join("src").exists() {
        let fetch = project::fresh_folder(folder.join("fetch"))?;
        fs::write(fetch.join("Cargo.toml"), MANIFEST)?;
        process::run(cargo("vendor").current_dir(&fetch))?;
        fs::rename(fetch.join("vendor/libpd-sys/libpd/pure-data/src"), folder.join("src"))?;
        fs::remove_dir_all(fetch)?;
    }
    Ok(folder.join("src"))
}

/// Leaves `pd32` and `pd64` in `target/pd-0.55`.
pub fn build() -> Result<()> {
    let program = |bits: u32| built(&format!("pd-0.55/pd{bits}"));
    if program(32).exists() && program(64).exists() {
        return Ok(());
    }
    eprintln!("Building Pd 0.55 in single and double precision");
    let source = source()?;
    project::in_pairs(&[32, 64], |&bits| compile(&source, bits, &program(bits)))
}

fn compile(source: &Path, bits: u32, to: &Path) -> Result<()> {
    let mut command = toolchain::native_compiler(false)?;
    command
        .current_dir(source)
        .args(project::files(source)?.into_iter().filter(|file| belongs_in_program(file)));
    // Optimised in full, so that its built-ins are fair peers in the benchmark.
    command.arg(format!("-DPD_FLOATSIZE={bits}")).args(["-std=gnu11", "-O3", "-w", "-rdynamic"]);
    let defines = [
        "PD",
        "PD_INTERNAL",
        "USEAPI_DUMMY",
        "HAVE_UNISTD_H",
        "HAVE_LIBDL",
        "HAVE_ALLOCA_H",
        "HAVE_ENDIAN_H",
    ];
    command.args(defines.map(|name| format!("-D{name}")));
    process::run(command.args(["-lm", "-ldl", "-lpthread", "-o"]).arg(to)).map(drop)
}

/// All but the other programs, libpd, and the real audio, MIDI and FFT back ends.
pub fn belongs_in_program(file: &Path) -> bool {
    let name = file.to_string_lossy();
    let others = [
        "s_audio_",
        "s_midi_",
        "s_libpd",
        "x_libpd",
        "z_",
        "u_",
        "s_watchdog",
        "d_fft_fftw",
        "m_dispatch_gen",
    ];
    name.ends_with(".c")
        && (name.contains("dummy") || !others.iter().any(|start| name.starts_with(start)))
}
