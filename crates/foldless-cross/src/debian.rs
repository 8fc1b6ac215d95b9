//! Debian's own hosts for ARM, unpacked apart from the system and run with qemu.

use anyhow::Result;
use foldless_hosts::process;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use xtask::project::{self, built};

/// A root folder with scsynth, Pd and their libraries.
pub fn hosts(processor: &str) -> Result<PathBuf> {
    let architecture = if processor == "armv7" { "armhf" } else { processor };
    let (root, work) =
        (built("cross").join(format!("debian-{architecture}")), built("cross/debian-partial"));
    if root.exists() {
        return Ok(root);
    }
    eprintln!("Getting Debian's scsynth and Pd for {architecture}");
    project::fresh_folder(work.clone())?;
    ["lists/partial", "archives/partial", "root"]
        .iter()
        .try_for_each(|folder| fs::create_dir_all(work.join(folder)))?;
    fs::write(work.join("status"), "")?;
    let apt = |arguments: &str| {
        let mut command = Command::new("apt-get");
        let place = |name: &str| work.join(name).display().to_string();
        for (option, value) in [
            ("APT::Architecture", architecture.into()),
            ("APT::Architectures", architecture.into()),
            ("Dir::State::Lists", place("lists")),
            ("Dir::State::status", place("status")),
            ("Dir::Cache", place("")),
            ("Debug::NoLocking", "true".into()),
        ] {
            command.arg("-o").arg(format!("{option}={value}"));
        }
        process::run(command.args(arguments.split(' ')))
    };
    apt("update")?;
    apt(
        "install --yes --download-only --no-install-recommends supercollider-server puredata-core",
    )?;
    for package in project::files(&work.join("archives"))?
        .iter()
        .filter(|file| file.extension().is_some_and(|end| end == "deb"))
    {
        process::run(
            Command::new("dpkg-deb")
                .arg("--extract")
                .arg(work.join("archives").join(package))
                .arg(work.join("root")),
        )?;
    }
    fs::rename(work.join("root"), &root)?;
    fs::remove_dir_all(work)?;
    Ok(root)
}

pub fn emulator(processor: &str, root: &Path) -> Vec<String> {
    let (program, triple) = if processor == "armv7" {
        ("qemu-arm", "arm-linux-gnueabihf")
    } else {
        ("qemu-aarch64", "aarch64-linux-gnu")
    };
    let libraries =
        format!("LD_LIBRARY_PATH={0}/lib/{triple}:{0}/usr/lib/{triple}", root.display());
    vec![program.into(), "-L".into(), root.display().to_string(), "-E".into(), libraries]
}
