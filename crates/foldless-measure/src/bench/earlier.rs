//! Builds an earlier commit, to set this checkout beside it.

use anyhow::{Context, Result};
use foldless_hosts::process;
use std::path::PathBuf;
use std::process::Command;
use xtask::project::{self, built, cargo, source};

/// The commit's own `target/dist`. It is built once and kept.
pub fn dist(commit: &str) -> Result<PathBuf> {
    let mut query = Command::new("git");
    query.current_dir(source("")).args([
        "rev-parse",
        "--verify",
        "--end-of-options",
        &format!("{commit}^{{commit}}"),
    ]);
    let hash = process::run(&mut query)
        .ok()
        .with_context(|| format!("--against: git knows no commit {commit:?}"))?;
    let checkout = built("against").join(hash.trim());
    let finished = checkout.join("target/finished");
    if !finished.exists() {
        eprintln!("Building {commit}");
        project::fresh_folder(checkout.clone())?;
        process::run(
            Command::new("git").args(["clone", "--no-checkout"]).arg(source("")).arg(&checkout),
        )?;
        process::run(Command::new("git").current_dir(&checkout).args(["checkout", hash.trim()]))?;
        project::run(
            cargo("run --package xtask -- dist")
                .current_dir(&checkout)
                .env("CARGO_TARGET_DIR", checkout.join("target")),
        )?;
        std::fs::write(finished, "")?;
    }
    Ok(checkout.join("target/dist"))
}
