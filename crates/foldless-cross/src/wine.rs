//! Windows programs under wine, in a prefix of their own.

use anyhow::Result;
use foldless_hosts::process;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use xtask::build::cross_tools::MINGW;
use xtask::newer_pd;
use xtask::project::{self, built};

pub fn compiler() -> Command {
    Command::new(format!("{MINGW}-gcc-posix"))
}

/// What runs a Windows program.
pub fn wrapper() -> Result<Vec<String>> {
    let prefix = built("cross/wine");
    let settings = [
        format!("WINEPREFIX={}", prefix.display()),
        "WINEDEBUG=-all".into(),
        "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=".into(),
    ];
    let wrapper: Vec<String> =
        ["env".into()].into_iter().chain(settings).chain(["wine".into()]).collect();
    // Windows has this library, which Rust takes random numbers from, but wine 8 does not.
    let missing = prefix.join("drive_c/windows/system32/bcryptprimitives.dll");
    if !missing.exists() {
        process::run(process::wrapped(&wrapper, "wineboot").arg("--init"))?;
    }
    if !missing.exists() {
        let definition = prefix.join("bcryptprimitives.def");
        fs::write(&definition, "EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")?;
        process::run(compiler().arg("-shared").arg(definition).arg("-o").arg(missing))?;
    }
    Ok(wrapper)
}

/// Pd 0.55 for Windows with numbers of this many bits, built as Pd's own is: a library and a program.
pub fn pd(bits: u32) -> Result<PathBuf> {
    let folder = built("cross").join(format!("windows-pd{bits}/bin"));
    let (program, library) =
        (folder.join("pd.exe"), folder.join(if bits == 32 { "pd.dll" } else { "pd64.dll" }));
    if program.exists() {
        return Ok(program);
    }
    eprintln!("Building Pd 0.55 of {bits} bits for Windows");
    let (source, entry) = (newer_pd::source()?, Path::new("s_entry.c"));
    project::fresh_folder(folder)?;
    let compile = || {
        let mut command = compiler();
        command.current_dir(&source).args([
            "-w",
            "-static",
            "-DPD",
            "-DUSEAPI_DUMMY",
            "-DHAVE_UNISTD_H",
            "-DWISH=\"wish\"",
        ]);
        command.arg(format!("-DPD_FLOATSIZE={bits}"));
        command
    };
    let files = project::files(&source)?
        .into_iter()
        .filter(|file| newer_pd::belongs_in_program(file) && file != entry);
    let options = [
        "-DPD_INTERNAL",
        "-shared",
        "-Wl,--export-all-symbols",
        "-lws2_32",
        "-lwinmm",
        "-lole32",
        "-lpthread",
        "-o",
    ];
    process::run(compile().args(files).args(options).arg(&library))?;
    process::run(compile().arg(entry).arg(&library).arg("-o").arg(&program))?;
    Ok(program)
}
