//! `cargo xtask dist`.

use crate::build::{cross_tools, rust};
use crate::needs::{Host, HostChoice};
use crate::project::{self, VERSION, source};
use crate::target::Target;
use crate::{archive, build};
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

pub fn run(choice: &HostChoice, target: Option<&str>) -> Result<()> {
    match target.map(Target::named).transpose()? {
        None => package(&choice.to_build(false)?, Target::NATIVE),
        Some(targets) => package_for_others(&choice.to_build(true)?, &targets),
    }
}

pub fn package_for_others(hosts: &[Host], targets: &[Target]) -> Result<()> {
    cross_tools::provide(targets)?;
    // Much of a build is one long compilation, so two go side by side.
    let triples: Vec<_> = targets
        .iter()
        .flat_map(|&target| target.processors.iter().map(move |&(_, triple)| (target, triple)))
        .collect();
    project::in_pairs(&triples, |&(target, triple)| {
        rust::build(target, triple, "foldless-ffi").map(drop)
    })?;
    targets.iter().try_for_each(|&target| package(hosts, target))
}

pub fn package(hosts: &[Host], target: Target) -> Result<()> {
    for &host in hosts {
        pack(&build::folder(host, target)?, &host_archive(host, target)?)?;
    }
    if hosts.contains(&Host::Pd) {
        pack_sources()?;
    }
    pack(&build::c::folder(target)?, &c_archive(target))
}

pub fn host_archive(host: Host, target: Target) -> Result<PathBuf> {
    let name = match host {
        Host::Sc => format!(
            "Foldless-{VERSION}-SuperCollider-api{}-{}.zip",
            build::sc::headers()?.api()?,
            target.machine()
        ),
        Host::Pd => {
            let tags = target.processors.iter().flat_map(|(processor, _)| {
                [32, 64].map(|bits| format!("({}-{processor}-{bits})", target.system.name()))
            });
            format!("foldless[v{VERSION}]{}.dek", tags.collect::<String>())
        }
    };
    Ok(source("target/dist").join(name))
}

pub fn c_archive(target: Target) -> PathBuf {
    source("target/dist").join(format!("foldless-{VERSION}-c-{}.zip", target.machine()))
}

fn pack(folder: &Path, to: &Path) -> Result<()> {
    let top = folder.file_name().context("a folder with no name")?;
    archive::zip(folder, &project::files(folder)?, Path::new(top), to)?;
    println!("{}\n{}", folder.display(), to.display());
    Ok(())
}

/// deken wants the source beside the binaries.
fn pack_sources() -> Result<()> {
    let (root, mut files) = (source(""), Vec::new());
    for folder in [".cargo", "crates", "docs", "help", "pd-external", "sc-classes", "sc-plugin"] {
        files.extend(
            project::files(&root.join(folder))?.iter().map(|file| Path::new(folder).join(file)),
        );
    }
    for name in fs::read_dir(&root)?.flatten().map(|entry| entry.file_name()) {
        let wanted = ["Cargo.", "LICENSE", "README", "rustfmt"]
            .iter()
            .any(|start| name.to_string_lossy().starts_with(start));
        files.extend(wanted.then(|| name.into()));
    }
    let to = source("target/dist").join(format!("foldless[v{VERSION}](Sources).dek"));
    archive::zip(&root, &files, Path::new("foldless"), &to)?;
    println!("{}", to.display());
    Ok(())
}
