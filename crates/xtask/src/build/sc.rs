//! The SuperCollider extension: a plugin for each server, the classes, help and examples.

use super::native::Module;
use super::sc_headers::Headers;
use crate::platform::SYSTEM;
use crate::project::{self, source};
use anyhow::{Context, Result};
use std::path::PathBuf;

fn headers() -> Result<Headers> {
    Headers::find().context("SuperCollider's headers were not found; set SC_PATH")
}

pub fn plugin(supernova: bool) -> Result<Module> {
    let mut libraries = vec![super::c::static_library().into_os_string()];
    libraries.extend(SYSTEM.rust_libraries().iter().map(Into::into));
    Ok(Module {
        source: source("sc-plugin/foldless_ugens.cpp"),
        includes: [&headers()?.folders()[..], &[source("crates/foldless-ffi/include")]].concat(),
        defines: if supernova { vec!["FOLDLESS_SUPERNOVA"] } else { vec![] },
        libraries,
        exports: &["load", "api_version", "server_type"],
    })
}

pub fn folder() -> Result<PathBuf> {
    super::c::compile()?;
    let folder = project::fresh_folder(source("target/dist/sc/Foldless"))?;
    let extension = SYSTEM.sc_plugin_extension(headers()?.api()?);
    for (name, supernova) in [("Foldless", false), ("Foldless_supernova", true)] {
        plugin(supernova)?.link(&folder.join(name).with_extension(extension))?;
    }
    project::copy_folder(&source("sc-classes"), &folder.join("Classes"))?;
    project::copy_folder(&source("help/sc"), &folder)?;
    project::copy_folder(&source("docs/plots"), &folder.join("HelpSource/Guides"))?;
    project::copy(&source("LICENSE-GPL"), &folder.join("LICENSE-GPL"))?;
    super::add_licences(&folder)?;
    Ok(folder)
}
