//! The Pd library: its binary in both precisions, a loader under each object's name, and help.

use super::module::Module;
use crate::platform::System;
use crate::project::{self, source};
use crate::target::Target;
use anyhow::Result;
use std::path::PathBuf;

pub fn loader() -> Module {
    Module {
        source: Some(source("pd-external/loader.c")),
        exports: vec!["setup".into()],
        ..Module::default()
    }
}

/// Every object has a help patch, which tells its name without compiling the core.
fn object_names() -> Result<Vec<String>> {
    let name = |file: PathBuf| Some(format!("{}~", file.to_str()?.strip_suffix("~-help.pd")?));
    Ok(project::files(&source("help/pd"))?.into_iter().filter_map(name).collect())
}

pub fn folder(target: Target) -> Result<PathBuf> {
    let place = match target.system {
        System::Linux => {
            "Put the folder foldless in ~/.local/lib/pd/extra, or in another folder on Pd's search path."
        }
        System::MacOs => {
            "Put the folder foldless in ~/Library/Pd, or in another folder on Pd's search path."
        }
        System::Windows => {
            r"Put the folder foldless in %APPDATA%\Pd, or in another folder on Pd's search path."
        }
    };
    let note =
        [place, super::upgrade_advice(target), "Restart Pd, and make [foldless/MinBlepSaw~ 220]."];
    let (folder, mut names) = (super::start_folder(target, "pd/foldless", note)?, object_names()?);
    // The other systems ignore case, so there one file serves for both spellings.
    if target.system == System::Linux {
        names.extend(names.clone().iter().map(|name| name.to_lowercase()));
    }
    let file =
        |name: &str, double: bool| folder.join(format!("{name}.{}", target.pd_extension(double)));
    let scratch = tempfile::tempdir()?;
    let linked = scratch.path().join("loader");
    loader().link(target, &linked)?;
    for (double, package) in [(false, "foldless-pd"), (true, "foldless-pd --features double")] {
        let exports = ["foldless_setup", "foldless_setup_object"].map(String::from).into();
        Module { rust: Some((package, "foldless_pd")), exports, ..Module::default() }
            .link(target, &file("foldless", double))?;
        names.iter().try_for_each(|name| project::copy(&linked, &file(name, double)))?;
    }
    project::copy_folder(&source("help/pd"), &folder)?;
    Ok(folder)
}
