//! Decides which hosts to build for, and gets what that takes.

use crate::build::{native, sc_headers::Headers};
use crate::packages::{self, Need};
use anyhow::{Result, bail};
use foldless_hosts::{pd, sc};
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

    fn has_headers(self) -> bool {
        match self {
            Self::Sc => Headers::find().is_some(),
            Self::Pd => pd::headers::find().is_some(),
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
        let (variable, headers, tool, has_tool) = match self {
            Self::Sc => ("SC_PATH", SC_HEADERS, CPP_COMPILER, native::compiler(true).is_ok()),
            Self::Pd => ("PDDIR", PD_HEADERS, LIBCLANG, has_libclang()),
        };
        if let (false, Some(folder)) = (self.has_headers(), env::var_os(variable)) {
            bail!("{variable} is {}, which does not hold {}", folder.display(), headers.advice);
        }
        let needs = [(self.has_headers(), headers), (has_tool, tool)];
        Ok(needs.into_iter().filter(|(met, _)| !met).map(|(_, need)| need).collect())
    }
}

const SC_HEADERS: Need = Need {
    advice: "SuperCollider's plugin headers (its development package, or its source with SC_PATH set to it)",
    packages: &["supercollider-dev"],
};
const PD_HEADERS: Need = Need {
    advice: "Pd's m_pd.h (its development package, or PDDIR set to the folder above src/m_pd.h)",
    packages: &["puredata-dev"],
};
const CPP_COMPILER: Need = Need {
    advice: "a C++ compiler (g++, Xcode's command line tools, or Visual Studio's build tools)",
    packages: &["g++"],
};
const LIBCLANG: Need = Need {
    advice: "libclang (the clang or LLVM package, or Xcode's command line tools; LIBCLANG_PATH says where)",
    packages: &["libclang-dev"],
};

/// Looks for it just as bindgen will.
fn has_libclang() -> bool {
    clang_sys::load_manually().is_ok()
}

impl HostChoice {
    /// The hosts to install for, each with its program and all that building for it takes.
    pub fn to_install(&self) -> Result<Vec<Host>> {
        let hosts = self.among(Host::is_installed);
        let programs = hosts.iter().filter(|host| !host.is_installed()).map(|host| host.program());
        provide(&hosts, programs.collect())?;
        Ok(hosts)
    }

    /// The hosts to package for, each with all that building for it takes.
    pub fn to_build(&self) -> Result<Vec<Host>> {
        let hosts = self.among(|host| host.is_installed() || host.has_headers());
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
    packages::provide(&needs)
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
        "puredata-dev",
        "pd-creb",
        "libclang-dev",
        "g++",
    ])
}
