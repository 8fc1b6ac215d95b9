//! `cargo xtask dist`.

use crate::needs::{Host, HostChoice};
use crate::platform::{SYSTEM, processor};
use crate::project::{VERSION, source};
use crate::{archive, build};
use anyhow::Result;
use std::path::Path;

pub fn run(choice: &HostChoice) -> Result<()> {
    package(&choice.to_build()?)
}

pub fn package(hosts: &[Host]) -> Result<()> {
    let machine = format!("{}-{}", SYSTEM.name(), processor());
    for &host in hosts {
        let name = match host {
            Host::Sc => format!("Foldless-{VERSION}-SuperCollider-{machine}.zip"),
            Host::Pd => {
                let tag = |double: bool| format!("({machine}-{})", if double { 64 } else { 32 });
                let tags: String = build::pd::precisions()?.into_iter().map(tag).collect();
                format!("foldless[v{VERSION}]{tags}.dek")
            }
        };
        pack(&build::folder(host)?, &name)?;
    }
    pack(&build::c::folder()?, &format!("foldless-{VERSION}-c-{machine}.zip"))
}

fn pack(folder: &Path, name: &str) -> Result<()> {
    let file = source("target/dist").join(name);
    archive::zip(folder, &file)?;
    println!("{}\n{}", folder.display(), file.display());
    Ok(())
}
