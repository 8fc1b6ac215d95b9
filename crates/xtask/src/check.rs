//! `cargo xtask test`.

use crate::build::toolchain::Toolchain;
use crate::needs::{self, Host};
use crate::project::{self, cargo, source};
use crate::target::Target;
use crate::{build, dist, newer_pd, packages};
use anyhow::Result;
use foldless_hosts::process;
use std::process::Command;

const TOOLS: [&str; 9] = [
    "jackd2",
    "valgrind",
    "binutils",
    "pkg-config",
    "unzip",
    "git",
    "shellcheck",
    "yamllint",
    "libclang-dev",
];

pub fn run(filter: Option<&str>) -> Result<()> {
    needs::both_hosts_and_peers()?;
    packages::ensure_installed(&TOOLS)?;
    if filter.is_none() {
        lint()?;
    }
    newer_pd::build()?;
    dist::package(&Host::BOTH, Target::NATIVE)?;
    project::run(cargo("test --workspace --no-fail-fast").args(filter))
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
    for module in [build::sc::plugin(false)?, build::sc::plugin(true)?, build::pd::loader()] {
        module.lint(Toolchain::NATIVE)?;
    }
    project::run(Command::new("shellcheck").args(
        [".ci/run", ".ci/release-assets", "crates/xtask/src/build/zig_arguments.sh"].map(source),
    ))?;
    project::run(
        Command::new("yamllint").args(["--strict", "-d", "relaxed"]).arg(source(".github")),
    )
}
