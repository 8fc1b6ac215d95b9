//! `cargo xtask test-arm`.

use crate::packages;
use crate::project::{self, built, cargo, source};
use anyhow::Result;
use foldless_hosts::process;
use std::path::Path;
use std::process::Command;

const TARGET: &str = "aarch64-unknown-linux-gnu";
const LINKER: &str = "aarch64-linux-gnu-gcc";
const EMULATOR: &str = "qemu-aarch64 -L /usr/aarch64-linux-gnu";

pub fn run() -> Result<()> {
    packages::ensure_installed(&["gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross", "qemu-user"])?;
    let from_rustup = process::run(Command::new("rustup").args(["target", "add", TARGET])).is_ok();
    if !from_rustup {
        eprintln!(
            "rustup cannot add {TARGET}, so Debian's Rust will build the standard library for it"
        );
        packages::ensure_installed(&["rustc-web", "cargo-web", "rust-web-src"])?;
    }
    let cross = |arguments: &str| {
        let mut command = cargo(arguments);
        if !from_rustup {
            command = Command::new("/usr/bin/cargo");
            command.current_dir(source("")).args(arguments.split(' ')).arg("-Zbuild-std");
            command.envs([
                ("RUSTC", "/usr/bin/rustc"),
                ("RUSTDOC", "/usr/bin/rustdoc"),
                ("RUSTC_BOOTSTRAP", "1"),
            ]);
            // rustup points this at its own compiler's libraries.
            command.env_remove("LD_LIBRARY_PATH").env_remove("CARGO");
        }
        let setting =
            |name: &str| format!("CARGO_TARGET_{}_{name}", TARGET.replace('-', "_").to_uppercase());
        command
            .env(setting("LINKER"), LINKER)
            .env(setting("RUNNER"), EMULATOR)
            .env("CARGO_TARGET_DIR", built("arm"));
        project::run(command.args(["--release", "--target", TARGET]))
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
