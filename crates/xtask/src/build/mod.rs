//! Builds each product into a folder under `target/dist` that is ready to copy.

pub mod c;
pub mod native;
pub mod pd;
pub mod sc;
pub mod sc_headers;

use crate::needs::Host;
use crate::project::{self, source};
use anyhow::Result;
use std::path::{Path, PathBuf};

/// Builds for a host, and returns its folder.
pub fn folder(host: Host) -> Result<PathBuf> {
    eprintln!("Building for {}", host.title());
    match host {
        Host::Sc => sc::folder(),
        Host::Pd => pd::folder(),
    }
}

fn add_licences(folder: &Path) -> Result<()> {
    let licences = ["LICENSE-MIT", "LICENSE-APACHE"];
    licences.iter().try_for_each(|name| project::copy(&source(name), &folder.join(name)))
}
