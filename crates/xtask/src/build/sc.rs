//! The SuperCollider extension: a plugin for each server, the classes, help and examples.

use super::module::Module;
use super::sc_headers::Headers;
use crate::platform::System;
use crate::project::{self, source};
use crate::target::Target;
use anyhow::{Context, Result};
use std::path::PathBuf;

pub fn headers() -> Result<Headers> {
    Headers::find().context("SuperCollider's headers were not found; set SC_PATH")
}

pub fn plugin(supernova: bool) -> Result<Module> {
    let headers = headers()?;
    Ok(Module {
        source: Some(source("sc-plugin/foldless_ugens.cpp")),
        includes: [&headers.folders()[..], &[source("crates/foldless-ffi/include")]].concat(),
        defines: if supernova { vec!["SUPERNOVA"] } else { vec![] },
        rust: Some(("foldless-ffi", "foldless_ffi")),
        exports: headers.entry_points()?,
    })
}

pub fn folder(target: Target) -> Result<PathBuf> {
    let place = match target.system {
        System::Linux => "Put the folder Foldless in ~/.local/share/SuperCollider/Extensions.",
        System::MacOs => {
            "Put the folder Foldless in ~/Library/Application Support/SuperCollider/Extensions."
        }
        System::Windows => r"Put the folder Foldless in %LOCALAPPDATA%\SuperCollider\Extensions.",
    };
    let last =
        "Restart SuperCollider, boot the server, and run: { MinBlepSaw.ar(220, mul: 0.1) }.play";
    let folder =
        super::start_folder(target, "sc/Foldless", [place, super::upgrade_advice(target), last])?;
    let extension = target.system.sc_plugin_extension(headers()?.api()?);
    for (name, supernova) in [("Foldless", false), ("Foldless_supernova", true)] {
        plugin(supernova)?.link(target, &folder.join(name).with_extension(extension))?;
    }
    project::copy_folder(&source("sc-classes"), &folder.join("Classes"))?;
    project::copy_folder(&source("help/sc"), &folder)?;
    project::copy_folder(&source("docs/plots"), &folder.join("HelpSource/Guides"))?;
    project::copy(&source("LICENSE-GPL"), &folder.join("LICENSE-GPL"))?;
    Ok(folder)
}
