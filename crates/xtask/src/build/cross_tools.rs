//! Gets the tools that build for other systems, from Debian and PyPI.

use super::rust;
use crate::packages;
use crate::platform::{SYSTEM, System};
use crate::project::{self, built};
use crate::target::{LOWEST_GLIBC, Target};
use anyhow::{Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ZIG: &str = "ziglang==0.14.1";
pub const MINGW: &str = "x86_64-w64-mingw32";

pub fn provide(targets: &[Target]) -> Result<()> {
    ensure!(
        SYSTEM == System::Linux,
        "--target works on Linux; elsewhere leave it out, to build for the machine itself"
    );
    let any = |system: System| targets.iter().any(|target| target.system == system);
    let mut triples = targets.iter().flat_map(|target| target.processors);
    let mut wanted = vec!["llvm-19"];
    for (needed, more) in [
        (any(System::Windows), &["g++-mingw-w64-x86-64-posix"][..]),
        (any(System::MacOs), &["lld-19"]),
        (!triples.all(|(_, triple)| rust::has_standard_library(triple)), &rust::DEBIAN_RUST),
    ] {
        wanted.extend(more.iter().filter(|_| needed));
    }
    packages::require(&wanted)?;
    if any(System::Linux) || any(System::MacOs) {
        packages::from_pypi(ZIG, &[], &zig_folder())?;
        write_macos_libraries()?;
    }
    for target in targets.iter().filter(|target| target.system == System::Linux) {
        write_linker(target.processors[0].1)?;
    }
    Ok(())
}

/// One of LLVM's tools, such as `lipo`.
pub fn llvm(tool: &str) -> Command {
    Command::new(format!("llvm-{tool}-19"))
}

fn zig_folder() -> PathBuf {
    built("cross/zig")
}

/// Zig's `cc` or `c++`, for a Rust triple. It brings the headers of each system with it.
pub fn zig(driver: &str, triple: &str) -> Command {
    let processor = triple.split('-').next().unwrap_or(triple);
    let (name, more): (_, &[&str]) = match processor {
        _ if triple.contains("apple") => {
            (format!("{processor}-macos.{}", crate::target::lowest_macos(triple)), &[])
        }
        "armv7" => {
            (format!("arm-linux-gnueabihf.{LOWEST_GLIBC}"), &["-mcpu=generic+v7a+vfp3-d32-neon"])
        }
        _ => (format!("{processor}-linux-gnu.{LOWEST_GLIBC}"), &[]),
    };
    let mut command = Command::new(zig_folder().join("ziglang/zig"));
    command
        .args([driver, "-target", &name])
        .args(more)
        .env("ZIG_GLOBAL_CACHE_DIR", built("cross/zig-cache"));
    command
}

/// What rustc is to link with, for a Linux triple.
pub fn linker(triple: &str) -> PathBuf {
    built("cross").join(format!("{triple}-cc"))
}

fn write_linker(triple: &str) -> Result<()> {
    let zig = zig("cc", triple);
    let words = [zig.get_program()].into_iter().chain(zig.get_args());
    let words: Vec<String> =
        words.map(|word| project::shell_word(&word.to_string_lossy())).collect();
    let script = format!(
        "#!/bin/sh\nexport ZIG_GLOBAL_CACHE_DIR={}\n{}\nexec {} \"$@\"\n",
        project::shell_word(&built("cross/zig-cache").to_string_lossy()),
        include_str!("zig_arguments.sh").lines().skip(1).collect::<Vec<_>>().join("\n"),
        words.join(" "),
    );
    project::write_program(&linker(triple), &script)
}

/// A folder with the stubs of macOS's system library, under each name that it is linked by.
pub fn macos_libraries() -> PathBuf {
    built("cross/macos-libraries")
}

fn write_macos_libraries() -> Result<()> {
    let stub: &Path = &zig_folder().join("ziglang/lib/libc/darwin/libSystem.tbd");
    let folder = project::fresh_folder(macos_libraries())?;
    ["System", "c", "m"]
        .iter()
        .try_for_each(|name| Ok(fs::copy(stub, folder.join(format!("lib{name}.tbd"))).map(drop)?))
}
