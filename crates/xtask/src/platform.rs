//! The folders and file names that the hosts use on each system.

use anyhow::{Context, Result};
use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    Linux,
    MacOs,
    Windows,
}

/// The system that this runs on.
pub const SYSTEM: System = if cfg!(windows) {
    System::Windows
} else if cfg!(target_os = "macos") {
    System::MacOs
} else {
    System::Linux
};

fn folder_from(name: &str, value: Option<OsString>) -> Result<PathBuf> {
    let value = value.filter(|value| !value.is_empty());
    value.map(PathBuf::from).with_context(|| format!("{name} is not set; use --prefix"))
}

impl System {
    /// As deken names it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Linux => "Linux",
            Self::MacOs => "Darwin",
            Self::Windows => "Windows",
        }
    }

    /// sclang's `Platform.userExtensionDir`.
    pub fn sc_extensions(self) -> Result<PathBuf> {
        self.sc_extensions_given(|name| env::var_os(name))
    }

    /// The same with these environment variables.
    pub fn sc_extensions_given(
        self,
        variable: impl Fn(&str) -> Option<OsString>,
    ) -> Result<PathBuf> {
        let folder_in = |name: &str| folder_from(name, variable(name));
        let own = |usual: &str| {
            folder_in("XDG_DATA_HOME")
                .or_else(|_| Ok::<_, anyhow::Error>(folder_in("HOME")?.join(usual)))
        };
        let support = match self {
            Self::Linux => own(".local/share")?,
            Self::MacOs => own("Library/Application Support")?,
            Self::Windows => folder_in("LOCALAPPDATA")?,
        };
        Ok(support.join("SuperCollider/Extensions"))
    }

    /// The user's folder on Pd's standard search path.
    pub fn pd_externals(self) -> Result<PathBuf> {
        let folder_in = |name: &str| folder_from(name, env::var_os(name));
        Ok(match self {
            Self::Linux => folder_in("HOME")?.join(".local/lib/pd/extra"),
            Self::MacOs => folder_in("HOME")?.join("Library/Pd"),
            Self::Windows => folder_in("APPDATA")?.join("Pd"),
        })
    }

    /// Plugin API 4, of SuperCollider 3.15, brings Linux in line with the others.
    pub fn sc_plugin_extension(self, api: u32) -> &'static str {
        if self == Self::Linux && api < 4 { "so" } else { "scx" }
    }

    /// The extension that Pd externals had before they named their processor.
    pub fn old_pd_extension(self) -> &'static str {
        match self {
            Self::Linux => "pd_linux",
            Self::MacOs => "pd_darwin",
            Self::Windows => "dll",
        }
    }
}
