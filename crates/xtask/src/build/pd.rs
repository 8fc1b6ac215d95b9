//! The Pd library: its binary in both precisions, a loader under each object's name, and help.

use super::native::Module;
use crate::platform::{SYSTEM, System};
use crate::project::{self, built, cargo, source};
use anyhow::{Context, Result};
use foldless::Kind;
use foldless_hosts::pd::headers;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{self, PathBuf};

fn header_folder() -> Result<PathBuf> {
    Ok(path::absolute(headers::find().context("m_pd.h was not found; set PDDIR")?)?)
}

/// On Windows, the library that an external links to.
fn import_library(double: bool) -> Result<Option<PathBuf>> {
    let path = header_folder()?.join(if double { "../bin/pd64.lib" } else { "../bin/pd.lib" });
    Ok((SYSTEM == System::Windows).then_some(path))
}

/// For each precision that can be built: whether it is double.
pub fn precisions() -> Result<Vec<bool>> {
    let double = import_library(true)?.is_none_or(|library| library.exists());
    Ok(if double { vec![false, true] } else { vec![false] })
}

pub fn loader(double: bool) -> Result<Module> {
    Ok(Module {
        source: source("pd-external/loader.c"),
        includes: vec![header_folder()?],
        defines: Vec::new(),
        libraries: import_library(double)?.into_iter().map(Into::into).collect(),
        exports: &["setup"],
    })
}

pub fn folder() -> Result<PathBuf> {
    let folder = project::fresh_folder(source("target/dist/pd/foldless"))?;
    for double in precisions()? {
        let file = |name: &str| folder.join(format!("{name}.{}", SYSTEM.pd_extension(double)));
        let mut build = cargo("build --release --package foldless-pd");
        if let Some(root) = std::env::var_os("PDDIR") {
            // The build script runs in another folder.
            build.env("PDDIR", path::absolute(root)?);
        }
        project::run(build.args(double.then_some("--features=double")))?;
        project::copy(
            &built(&format!("release/{DLL_PREFIX}foldless_pd{DLL_SUFFIX}")),
            &file("foldless"),
        )?;

        let linked = built("release/foldless-loader");
        loader(double)?.link(&linked)?;
        for kind in Kind::ALL {
            project::copy(&linked, &file(&format!("{}~", kind.name())))?;
        }
    }
    project::copy_folder(&source("help/pd"), &folder)?;
    super::add_licences(&folder)?;
    Ok(folder)
}
