//! `cargo xtask test`.

use crate::needs::{self, Host};
use crate::project::{self, cargo, source};
use crate::{build, dist, newer_pd, packages};
use anyhow::Result;
use foldless_hosts::process;
use std::process::Command;

const TOOLS: [&str; 8] =
    ["jackd2", "valgrind", "binutils", "pkg-config", "unzip", "git", "shellcheck", "yamllint"];

pub fn run(filter: Option<&str>) -> Result<()> {
    needs::both_hosts_and_peers()?;
    packages::ensure_installed(&TOOLS)?;
    if filter.is_none() {
        lint()?;
    }
    newer_pd::build()?;
    dist::package(&Host::BOTH)?;
    project::run(cargo("test --workspace --features foldless/scalar --no-fail-fast").args(filter))
}

fn lint() -> Result<()> {
    for (tool, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if process::run(cargo(tool).arg("--version")).is_err() {
            project::run(Command::new("rustup").args(["component", "add", component]))?;
        }
    }
    project::run(&mut cargo("fmt --all --check"))?;
    project::run(&mut cargo("clippy --workspace --all-targets -- --deny warnings"))?;
    project::run(&mut cargo("clippy --package foldless-pd --features double -- --deny warnings"))?;
    project::run(cargo("doc --no-deps").env("RUSTDOCFLAGS", "--deny warnings"))?;
    for module in [build::sc::plugin(false)?, build::sc::plugin(true)?, build::pd::loader(false)?] {
        module.lint()?;
    }
    project::run(Command::new("shellcheck").arg(source(".ci/run")))?;
    project::run(
        Command::new("yamllint").args(["--strict", "-d", "relaxed"]).arg(source(".github")),
    )
}
