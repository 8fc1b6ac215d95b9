//! A library for a host to load: a C or C++ file, a Rust library, or both.

use super::toolchain::Toolchain;
use crate::project;
use crate::target::Target;
use anyhow::Result;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

#[derive(Default)]
pub struct Module {
    pub source: Option<PathBuf>,
    pub includes: Vec<PathBuf>,
    pub defines: Vec<&'static str>,
    /// Cargo's name for the package with any options, and that of its library.
    pub rust: Option<(&'static str, &'static str)>,
    /// All that it exports.
    pub exports: Vec<String>,
}

impl Module {
    fn is_cpp(&self) -> bool {
        self.source
            .as_ref()
            .is_some_and(|source| source.extension().is_some_and(|end| end == "cpp"))
    }

    pub fn compiler(&self, toolchain: Toolchain) -> Result<Command> {
        let (mut command, msvc) = (toolchain.compiler(self.is_cpp())?, toolchain.target.is_msvc());
        for folder in &self.includes {
            // As system headers, since the hosts' own do not pass our warnings.
            command.arg(if msvc { "-I" } else { "-isystem" }).arg(folder);
        }
        command
            .args(msvc.then_some("-EHsc"))
            .args(self.defines.iter().map(|name| format!("-D{name}")))
            .args(&self.source);
        Ok(command)
    }

    /// Compiles it with warnings as errors. A user's build does not, since a new compiler's new
    /// warning must not stop an install.
    pub fn lint(&self, toolchain: Toolchain) -> Result<()> {
        let (scratch, mut command) = (TempDir::new()?, self.compiler(toolchain)?);
        project::run(
            command
                .args(["-Wall", "-Wextra", "-Werror", "-c", "-o"])
                .arg(scratch.path().join("lint.o")),
        )
    }

    /// Compiles, links and strips it.
    pub fn link(&self, target: Target, to: &Path) -> Result<()> {
        super::for_each_processor(target, to, |triple, to| {
            let (toolchain, scratch) = (Toolchain { target, triple }, TempDir::new()?);
            let mut linker = toolchain.linker(self.is_cpp(), &self.exports, scratch.path())?;
            if self.source.is_some() {
                let (output, object) =
                    if target.is_msvc() { ("-Fo:", "module.obj") } else { ("-o", "module.o") };
                project::run(
                    self.compiler(toolchain)?
                        .current_dir(&scratch)
                        .arg("-c")
                        .arg(format!("{output}{object}")),
                )?;
                linker.arg(object);
            }
            if let Some((package, library)) = self.rust {
                linker.arg(
                    super::rust::build(target, triple, package)?
                        .join(target.static_library(library)),
                );
            }
            project::run(linker.args(target.rust_libraries()))?;
            project::copy(&scratch.path().join("module.dll"), to)
        })
    }
}
