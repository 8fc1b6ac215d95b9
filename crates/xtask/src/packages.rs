//! Installs system packages on Debian and Ubuntu, and says what to install elsewhere.

use crate::project;
use anyhow::{Result, bail, ensure};
use foldless_hosts::process;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::Command;

/// Something that is missing.
pub struct Need {
    /// What to get, on any system.
    pub advice: &'static str,
    /// The Debian packages that have it.
    pub packages: &'static [&'static str],
}

pub fn has_apt() -> bool {
    process::find("apt-get", []).is_some() && process::find("dpkg-query", []).is_some()
}

fn is_installed(package: &str) -> bool {
    let query = process::run(Command::new("dpkg-query").args(["-W", "-f", "${Status}", package]));
    query.is_ok_and(|status| status.contains("install ok installed"))
}

pub fn provide(needs: &[Need]) -> Result<()> {
    if needs.is_empty() {
        return Ok(());
    }
    let advice: String = needs.iter().map(|need| format!("\n  - {}", need.advice)).collect();
    let packages = needs.iter().flat_map(|need| need.packages.iter().copied());
    let missing: Vec<&str> =
        packages.filter(|package| has_apt() && !is_installed(package)).collect();
    if missing.is_empty() {
        bail!("please install these, then run this again:{advice}");
    }
    install(&missing)
}

/// Installs those of these Debian packages that are missing. Without apt it only names them.
pub fn ensure_installed(packages: &[&str]) -> Result<()> {
    if !has_apt() {
        eprintln!(
            "This needs your system's equivalents of these Debian packages: {}",
            packages.join(" ")
        );
        return Ok(());
    }
    let missing: Vec<&str> =
        packages.iter().copied().filter(|package| !is_installed(package)).collect();
    if missing.is_empty() { Ok(()) } else { install(&missing) }
}

/// The same for tools that only Debian's packages are known to serve as.
pub fn require(packages: &[&str]) -> Result<()> {
    ensure!(
        has_apt(),
        "this needs Debian 12's packages {}; run it there, or in a container of it",
        packages.join(" ")
    );
    ensure_installed(packages)
}

/// Unpacks a wheel from PyPI into a folder of its own, unless that is there.
pub fn from_pypi(requirement: &str, options: &[&str], folder: &Path) -> Result<()> {
    if folder.exists() {
        return Ok(());
    }
    if process::run(Command::new("python3").args(["-m", "pip", "--version"])).is_err() {
        require(&["python3-pip"])?;
    }
    eprintln!("Getting {requirement} from PyPI");
    let partial = project::fresh_folder(folder.with_extension("partial"))?;
    let mut pip = Command::new("python3");
    pip.args([
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-compile",
        "--only-binary=:all:",
        requirement,
    ]);
    process::run(pip.args(options).arg("--target").arg(&partial))?;
    Ok(std::fs::rename(partial, folder)?)
}

fn install(packages: &[&str]) -> Result<()> {
    let by_hand = format!("sudo apt-get install --no-install-recommends {}", packages.join(" "));
    eprintln!("These packages are needed: {}", packages.join(" "));
    if io::stdin().is_terminal() {
        eprint!("Install them with apt-get? [Y/n] ");
        let mut answer = String::new();
        let answered = io::stdin().read_line(&mut answer)? > 0;
        let agreed = answered && ["", "y", "yes"].contains(&answer.trim().to_lowercase().as_str());
        ensure!(agreed, "nothing was installed; to do it yourself: {by_hand}");
    }
    let root = process::run(Command::new("id").arg("-u"))?.trim() == "0";
    let apt = || {
        let mut command = process::wrapped(&if root { vec![] } else { vec!["sudo".into()] }, "env");
        command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]);
        command
    };
    // One broken package source fails the update, yet the install may well work.
    if let Err(error) = project::run(apt().arg("update")) {
        eprintln!("warning: {error}");
    }
    let installed =
        project::run(apt().args(["install", "--yes", "--no-install-recommends"]).args(packages));
    installed.map_err(|error| error.context(format!("could not install them; try: {by_hand}")))
}
