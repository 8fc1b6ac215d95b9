//! The C package: both libraries, the header and a pkg-config file.

use super::{cross_tools, rust};
use crate::platform::System;
use crate::project::{self, VERSION, source};
use crate::target::Target;
use anyhow::Result;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

pub fn folder(target: Target) -> Result<PathBuf> {
    let note = [
        "Put the folder foldless anywhere, and add its lib/pkgconfig to PKG_CONFIG_PATH.",
        "Build with: cc program.c $(pkg-config --cflags --libs foldless)",
        "include/foldless.h documents each function.",
    ];
    let folder = super::start_folder(target, "c/foldless", note)?;
    let (lib, archive) = (folder.join("lib"), target.static_library("foldless_ffi"));
    let shared: &[&str] = match target.system {
        System::Linux => &["libfoldless_ffi.so"],
        System::MacOs => &["libfoldless_ffi.dylib"],
        System::Windows if target.is_msvc() => &["foldless_ffi.dll", "foldless_ffi.dll.lib"],
        System::Windows => &["foldless_ffi.dll", "libfoldless_ffi.dll.a"],
    };
    for name in shared.iter().chain([&archive.as_str()]) {
        super::for_each_processor(target, &lib.join(name), |triple, to| {
            project::copy(&rust::build(target, triple, "foldless-ffi")?.join(name), to)?;
            if *name != archive || target.system == System::Windows {
                return Ok(());
            }
            let mut strip =
                if target.native { Command::new("strip") } else { cross_tools::llvm("strip") };
            project::run(strip.arg("-S").arg(to))
        })?;
    }
    project::copy_folder(&source("crates/foldless-ffi/include"), &folder.join("include"))?;
    fs::create_dir_all(lib.join("pkgconfig"))?;
    fs::write(lib.join("pkgconfig/foldless.pc"), pkg_config(target))?;
    Ok(folder)
}

fn pkg_config(target: Target) -> String {
    let private = target.rust_libraries().join(" ");
    format!(
        "prefix=${{pcfiledir}}/../..\n\n\
         Name: foldless\n\
         Description: Anti-aliased audio oscillators\n\
         Version: {VERSION}\n\
         Cflags: -I${{prefix}}/include\n\
         Libs: -L${{prefix}}/lib -lfoldless_ffi\n\
         Libs.private: {private}\n"
    )
}
