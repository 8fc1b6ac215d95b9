//! Compiles C and C++ with the compiler that the cc crate finds.

use crate::platform::{SYSTEM, System};
use crate::project;
use anyhow::Result;
use foldless_hosts::process;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

/// The C or C++ compiler, set to optimise, if there is one that runs.
pub fn compiler(cpp: bool) -> Result<Command> {
    let target = env!("FOLDLESS_TARGET");
    let mut build = cc::Build::new();
    build
        .target(target)
        .host(target)
        .opt_level(2)
        .debug(false)
        .warnings(false)
        .cargo_metadata(false)
        .cargo_warnings(false);
    let tool = build.cpp(cpp).std(if cpp { "c++17" } else { "c11" }).try_get_compiler()?;
    if !tool.is_like_msvc() {
        process::run(tool.to_command().arg("--version"))?;
    }
    Ok(tool.to_command())
}

/// A library for a host to load, from one source file.
pub struct Module {
    pub source: PathBuf,
    pub includes: Vec<PathBuf>,
    pub defines: Vec<&'static str>,
    pub libraries: Vec<OsString>,
    /// All that it exports. On Windows the source marks them.
    pub exports: &'static [&'static str],
}

impl Module {
    fn compiler(&self) -> Result<Command> {
        let mut command =
            compiler(self.source.extension().is_some_and(|extension| extension == "cpp"))?;
        for folder in &self.includes {
            // As system headers, since the hosts' own do not pass our warnings.
            command.arg(if SYSTEM == System::Windows { "-I" } else { "-isystem" }).arg(folder);
        }
        command.args(self.defines.iter().map(|name| format!("-D{name}"))).arg(&self.source);
        Ok(command)
    }

    /// Compiles it with warnings as errors. A user's build does not, since a new compiler's new
    /// warning must not stop an install.
    pub fn lint(&self) -> Result<()> {
        let scratch = TempDir::new()?;
        let mut command = self.compiler()?;
        project::run(
            command
                .args(["-Wall", "-Wextra", "-Werror", "-c", "-o"])
                .arg(scratch.path().join("lint.o")),
        )
    }

    /// Compiles, links and strips it.
    pub fn link(&self, to: &Path) -> Result<()> {
        let scratch = TempDir::new()?;
        let mut command = self.compiler()?;
        command.current_dir(&scratch).args(&self.libraries);
        match SYSTEM {
            System::Linux => {
                let script = format!("{{ global: {}; local: *; }};", self.exports.join("; "));
                fs::write(scratch.path().join("exports"), script)?;
                command.args([
                    "-shared",
                    "-s",
                    "-Wl,--gc-sections,--as-needed,--version-script=exports",
                    "-o",
                    "module",
                ])
            }
            System::MacOs => command
                .args(self.exports.iter().map(|name| format!("-Wl,-exported_symbol,_{name}")))
                .args([
                    "-bundle",
                    "-Wl,-undefined,dynamic_lookup,-dead_strip,-x,-S",
                    "-o",
                    "module",
                ]),
            System::Windows => command.args(["-EHsc", "-LD", "-Fe:module.dll"]),
        };
        project::run(&mut command)?;
        project::copy(
            &scratch.path().join(if SYSTEM == System::Windows { "module.dll" } else { "module" }),
            to,
        )
    }
}
