//! Builds each product into a folder that is ready to copy.

pub mod c;
pub mod cross_tools;
pub mod module;
pub mod pd;
pub mod rust;
pub mod sc;
pub mod sc_headers;
pub mod toolchain;

use crate::needs::Host;
use crate::platform::System;
use crate::project::{self, built, source};
use crate::target::Target;
use anyhow::Result;
use std::fs;
use std::path::{Path, PathBuf};

/// Builds for a host, and returns its folder.
pub fn folder(host: Host, target: Target) -> Result<PathBuf> {
    eprintln!("Building for {} on {}", host.title(), target.machine());
    match host {
        Host::Sc => sc::folder(target),
        Host::Pd => pd::folder(target),
    }
}

/// An empty folder for a product, but for the licences and a note on where to put it.
fn start_folder(target: Target, path: &str, note: [&str; 3]) -> Result<PathBuf> {
    let root =
        if target.native { source("target/dist") } else { built("cross").join(target.name()) };
    let folder = project::fresh_folder(root.join(path))?;
    fs::write(folder.join("INSTALL.txt"), note.map(|line| format!("{line}\n")).concat())?;
    for name in ["LICENSE-MIT", "LICENSE-APACHE"] {
        project::copy(&source(name), &folder.join(name))?;
    }
    Ok(folder)
}

/// The second line of such a note.
fn upgrade_advice(target: Target) -> &'static str {
    match target.system {
        System::MacOs => {
            "Replace any older one. Then lift the quarantine, in Terminal: xattr -dr com.apple.quarantine (and drag the folder in)."
        }
        _ => "Replace any older one whole, with the program closed.",
    }
}

/// Has `make` write a binary for each of a target's processors, and joins them into one file.
fn for_each_processor(
    target: Target,
    to: &Path,
    make: impl Fn(&'static str, &Path) -> Result<()>,
) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let parts: Vec<PathBuf> =
        target.processors.iter().map(|(name, _)| scratch.path().join(name)).collect();
    target.processors.iter().zip(&parts).try_for_each(|((_, triple), part)| make(triple, part))?;
    if let [only] = &parts[..] {
        return project::copy(only, to);
    }
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    project::run(cross_tools::llvm("lipo").arg("-create").args(parts).arg("-output").arg(to))
}
