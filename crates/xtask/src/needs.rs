//! Decides which hosts to build for, and gets what that takes.

use crate::build::{sc_headers::Headers, toolchain};
use crate::packages::{self, Need};
use anyhow::{Result, bail};
use foldless_hosts::{pd, process, sc};
use std::env;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Host {
    /// SuperCollider
    Sc,
    /// Pure Data
    Pd,
}

#[derive(clap::Args)]
pub struct HostChoice {
    /// Only this host [default: those that are installed]
    #[arg(long)]
    only: Option<Host>,
}

impl Host {
    pub const BOTH: [Self; 2] = [Self::Sc, Self::Pd];

    pub fn title(self) -> &'static str {
        match self {
            Self::Sc => "SuperCollider",
            Self::Pd => "Pd",
        }
    }

    fn is_installed(self) -> bool {
        match self {
            Self::Sc => sc::find("scsynth").is_some(),
            Self::Pd => pd::find().is_some(),
        }
    }

    fn program(self) -> Need {
        match self {
            Self::Sc => Need {
                advice: "SuperCollider, from https://supercollider.github.io (or use --only pd)",
                packages: &["supercollider-server", "supercollider-language", "supercollider-ide"],
            },
            Self::Pd => Need {
                advice: "Pure Data, from https://puredata.info (or use --only sc)",
                packages: &["puredata-core", "puredata-gui"],
            },
        }
    }

    fn build_needs(self) -> Result<Vec<Need>> {
        let lacks_headers = self == Self::Sc && Headers::find().is_none();
        if let (true, Some(folder)) = (lacks_headers, env::var_os("SC_PATH")) {
            bail!("SC_PATH is {}, which does not hold {}", folder.display(), SC_HEADERS.advice);
        }
        let needs = [
            (lacks_headers && !fetches_headers(), SC_HEADERS),
            (lacks_headers && fetches_headers() && process::find("git", []).is_none(), GIT),
            (toolchain::native_compiler(self == Self::Sc).is_err(), COMPILER),
        ];
        Ok(needs.into_iter().filter(|(lacking, _)| *lacking).map(|(_, need)| need).collect())
    }
}

/// Whether missing headers are to come from SuperCollider's source, and not from a package.
fn fetches_headers() -> bool {
    env::var_os("SC_REPOSITORY").is_some() || !packages::has_apt()
}

const SC_HEADERS: Need = Need {
    advice: "SuperCollider's plugin headers (its development package, or its source with SC_PATH set to it)",
    packages: &["supercollider-dev"],
};
const GIT: Need = Need {
    advice: "git, to get SuperCollider's headers (or its source, with SC_PATH set to it)",
    packages: &["git"],
};
const COMPILER: Need = Need {
    advice: "a C and C++ compiler (g++, Xcode's command line tools, or Visual Studio's build tools)",
    packages: &["g++"],
};

impl HostChoice {
    /// The hosts to install for, each with its program and all that building for it takes.
    pub fn to_install(&self) -> Result<Vec<Host>> {
        let hosts = self.among(Host::is_installed);
        let programs = hosts.iter().filter(|host| !host.is_installed()).map(|host| host.program());
        provide(&hosts, programs.collect())?;
        Ok(hosts)
    }

    /// The hosts to package for, each with all that building for it takes. What is installed here
    /// has no bearing on packages `for_others`.
    pub fn to_build(&self, for_others: bool) -> Result<Vec<Host>> {
        let hosts = self.among(|host| {
            for_others || host == Host::Pd || host.is_installed() || Headers::find().is_some()
        });
        provide(&hosts, Vec::new())?;
        Ok(hosts)
    }

    fn among(&self, present: impl Fn(Host) -> bool) -> Vec<Host> {
        let found: Vec<Host> = Host::BOTH.into_iter().filter(|&host| present(host)).collect();
        match self.only {
            Some(host) => vec![host],
            None if found.is_empty() => Host::BOTH.into(),
            None => found,
        }
    }
}

fn provide(hosts: &[Host], mut needs: Vec<Need>) -> Result<()> {
    for host in hosts {
        needs.extend(host.build_needs()?);
    }
    packages::provide(&needs)?;
    if hosts.contains(&Host::Sc) && Headers::find().is_none() && fetches_headers() {
        Headers::fetch()?;
    }
    Ok(())
}

/// Installs both hosts, the peers, and all that building takes.
pub fn both_hosts_and_peers() -> Result<()> {
    packages::ensure_installed(&[
        "supercollider-server",
        "supercollider-language",
        "supercollider-supernova",
        "supercollider-dev",
        "sc3-plugins",
        "puredata-core",
        "pd-creb",
        "g++",
    ])
}
