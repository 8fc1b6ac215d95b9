//! Where things are in the checkout, and running tools on it.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use walkdir::WalkDir;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A path in the checkout.
pub fn source(path: &str) -> PathBuf {
    let mut root = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
    root.pop();
    root.pop();
    root.join(path)
}

/// A path in Cargo's build folder.
pub fn built(path: &str) -> PathBuf {
    let folder = env::var("CARGO_TARGET_DIR").unwrap_or_else(|_| "target".into());
    source(&folder).join(path)
}

/// Cargo in the checkout, with these space-separated arguments.
pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(source("")).env("CARGO_TARGET_DIR", built("")).args(arguments.split(' '));
    // What Cargo set for this program would make build scripts that watch it run again.
    let own = |name: &str| {
        ["CARGO_PKG_", "CARGO_MANIFEST_", "OUT_DIR"].iter().any(|start| name.starts_with(start))
    };
    for (name, _) in env::vars_os().filter(|(name, _)| own(&name.to_string_lossy())) {
        command.env_remove(name);
    }
    command
}

/// Runs a command where the user can see it.
pub fn run(command: &mut Command) -> Result<()> {
    let name = command.get_program().to_string_lossy().into_owned();
    let status = command.status().with_context(|| format!("starting {name}"))?;
    let arguments: Vec<_> = command.get_args().map(|argument| argument.to_string_lossy()).collect();
    ensure!(status.success(), "`{name} {}` ended with {status}", arguments.join(" "));
    Ok(())
}

/// The files under a folder, relative to it, in order.
pub fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_file() {
            found.push(entry.path().strip_prefix(folder)?.into());
        }
    }
    Ok(found)
}

/// Copies a file, making its folder. The copy replaces any old one by rename, so a program that
/// has the old one loaded keeps it intact.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    let mut fresh = to.as_os_str().to_owned();
    fresh.push(".new");
    let copied = fs::create_dir_all(to.parent().unwrap_or(to))
        .and_then(|()| fs::copy(from, &fresh))
        .and_then(|_| fs::rename(&fresh, to));
    copied.with_context(|| format!("copying {} to {}", from.display(), to.display()))
}

pub fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    files(from)?.iter().try_for_each(|file| copy(&from.join(file), &to.join(file)))
}

/// Makes a folder exist and be empty.
pub fn fresh_folder(folder: PathBuf) -> Result<PathBuf> {
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    Ok(folder)
}
