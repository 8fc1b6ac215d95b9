//! The C package: both libraries, the header and a pkg-config file.

use crate::platform::{SYSTEM, System};
use crate::project::{self, VERSION, built, cargo, source};
use anyhow::Result;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

const STATIC: &str = if cfg!(windows) { "foldless_ffi.lib" } else { "libfoldless_ffi.a" };

pub fn compile() -> Result<()> {
    project::run(&mut cargo("build --release --package foldless-ffi"))
}

pub fn static_library() -> PathBuf {
    built("release").join(STATIC)
}

pub fn folder() -> Result<PathBuf> {
    compile()?;
    let folder = project::fresh_folder(source("target/dist/c/foldless"))?;
    let (lib, shared) = (folder.join("lib"), format!("{DLL_PREFIX}foldless_ffi{DLL_SUFFIX}"));
    let add = |name: &str| project::copy(&built("release").join(name), &lib.join(name));
    add(STATIC)?;
    add(&shared)?;
    if SYSTEM == System::Windows {
        add("foldless_ffi.dll.lib")?;
    } else {
        project::run(Command::new("strip").arg("-S").arg(lib.join(STATIC)))?;
    }
    if SYSTEM == System::MacOs {
        project::run(
            Command::new("install_name_tool")
                .arg("-id")
                .arg(format!("@rpath/{shared}"))
                .arg(lib.join(&shared)),
        )?;
    }
    project::copy_folder(&source("crates/foldless-ffi/include"), &folder.join("include"))?;
    fs::create_dir_all(lib.join("pkgconfig"))?;
    fs::write(lib.join("pkgconfig/foldless.pc"), pkg_config())?;
    super::add_licences(&folder)?;
    Ok(folder)
}

fn pkg_config() -> String {
    let private = SYSTEM.rust_libraries().join(" ");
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
