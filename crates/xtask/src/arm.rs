//! `cargo xtask test-arm`.

use crate::build::rust::{self, DEBIAN_RUST};
use crate::packages;
use crate::project::{self, built, source};
use anyhow::Result;
use foldless_hosts::process;
use std::path::Path;
use std::process::Command;

const TARGET: &str = "aarch64-unknown-linux-gnu";
const LINKER: &str = "aarch64-linux-gnu-gcc";
const EMULATOR: &str = "qemu-aarch64 -L /usr/aarch64-linux-gnu";

pub fn run() -> Result<()> {
    packages::ensure_installed(&["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross", "qemu-user"])?;
    if !rust::has_standard_library(TARGET) {
        eprintln!(
            "rustup has no {TARGET} here, so Debian's Rust will build the standard library for it"
        );
        packages::ensure_installed(&DEBIAN_RUST)?;
    }
    let cross = |arguments: &str| {
        let mut command = rust::cargo_for(TARGET, arguments, &built("arm"));
        project::run(
            command
                .env(rust::setting(TARGET, "LINKER"), LINKER)
                .env(rust::setting(TARGET, "RUNNER"), EMULATOR),
        )
    };
    cross("build --package foldless-ffi")?;
    c_program(&built("arm").join(TARGET).join("release"))?;
    cross("test --package foldless --tests")
}

/// Runs the C ABI's test program against the library in `folder`.
fn c_program(folder: &Path) -> Result<()> {
    let program = folder.join("abi");
    let mut compile = Command::new(LINKER);
    compile
        .arg("-I")
        .arg(source("crates/foldless-ffi/include"))
        .arg(source("crates/foldless-ffi/tests/abi.c"));
    project::run(compile.arg(folder.join("libfoldless_ffi.a")).args(["-lm", "-o"]).arg(&program))?;
    let emulator: Vec<String> = EMULATOR.split(' ').map(String::from).collect();
    project::run(&mut process::wrapped(&emulator, program))
}
