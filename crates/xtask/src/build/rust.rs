//! Compiles the Rust libraries. They share one build of the core.

use super::cross_tools::{self, MINGW};
use crate::platform::System;
use crate::project::{self, built, cargo};
use crate::target::{Target, lowest_macos};
use anyhow::Result;
use foldless_hosts::process;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Debian's Rust comes with the source of the standard library, and so can build it for any target.
pub const DEBIAN_RUST: [&str; 3] = ["rustc-web", "cargo-web", "rust-web-src"];

pub fn has_standard_library(triple: &str) -> bool {
    let folder =
        process::run(Command::new("rustc").args(["--print", "target-libdir", "--target", triple]));
    folder.is_ok_and(|folder| Path::new(folder.trim()).is_dir())
}

/// Cargo's variable for a setting of one triple.
pub fn setting(triple: &str, name: &str) -> String {
    format!("CARGO_TARGET_{}_{name}", triple.replace('-', "_").to_uppercase())
}

/// Cargo with these arguments, for another triple and in a build folder of its own.
pub fn cargo_for(triple: &str, arguments: &str, folder: &Path) -> Command {
    let mut command = cargo(arguments);
    if !has_standard_library(triple) {
        command = project::cargo_at("/usr/bin/cargo".into(), arguments);
        command.arg("-Zbuild-std");
        command.envs([
            ("RUSTC", "/usr/bin/rustc"),
            ("RUSTDOC", "/usr/bin/rustdoc"),
            ("RUSTC_BOOTSTRAP", "1"),
        ]);
        // rustup points this at its own compiler's libraries.
        command.env_remove("LD_LIBRARY_PATH").env_remove("CARGO");
    }
    command.env("CARGO_TARGET_DIR", folder).args(["--release", "--target", triple]);
    command
}

/// Builds a package for one of a target's triples, and returns the folder that it is in.
pub fn build(target: Target, triple: &str, package: &str) -> Result<PathBuf> {
    let (arguments, apart) = (format!("build --package {package}"), built("cross").join(triple));
    let (mut command, folder) = match target.native {
        true => (cargo(&format!("{arguments} --release")), built("release")),
        false => (cargo_for(triple, &arguments, &apart), apart.join(triple).join("release")),
    };
    let mut flags: Vec<String> = Vec::new();
    if target.is_msvc() {
        // Pd ships no vcruntime140.dll.
        flags.push("-Ctarget-feature=+crt-static".into());
    }
    if target.system == System::MacOs {
        command.env("MACOSX_DEPLOYMENT_TARGET", lowest_macos(triple));
        flags.push("-Clink-arg=-Wl,-install_name,@rpath/libfoldless_ffi.dylib".into());
    }
    if !target.native {
        let linker = match target.system {
            System::Linux => cross_tools::linker(triple),
            System::MacOs => "ld64.lld-19".into(),
            System::Windows => format!("{MINGW}-gcc-posix").into(),
        };
        command.env(setting(triple, "LINKER"), linker);
    }
    if !target.native && target.system == System::MacOs {
        // The linker strips, since it must sign afterwards.
        command.env("CARGO_PROFILE_RELEASE_STRIP", "false");
        let libraries = format!("-L{}", cross_tools::macos_libraries().display());
        let arguments = [
            &libraries,
            "-adhoc_codesign",
            "-x",
            "-S",
            "-install_name",
            "@rpath/libfoldless_ffi.dylib",
        ];
        flags = arguments.map(|argument| format!("-Clink-arg={argument}")).into();
        flags.push("-Clinker-flavor=ld64.lld".into());
    }
    if !flags.is_empty() {
        command.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
    }
    project::run(&mut command)?;
    Ok(folder)
}
