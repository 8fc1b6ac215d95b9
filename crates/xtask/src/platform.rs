//! The folders and file names that the hosts use on each system.

use anyhow::{Context, Result};
use std::env::{self, consts};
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

fn folder_in(variable: &str) -> Result<PathBuf> {
    let value = env::var_os(variable).filter(|value| !value.is_empty());
    value.map(PathBuf::from).with_context(|| format!("{variable} is not set; use --prefix"))
}

/// The processor, as Pd and deken name it.
pub fn processor() -> &'static str {
    match consts::ARCH {
        "x86_64" => "amd64",
        "x86" => "i386",
        "aarch64" => "arm64",
        "arm" => "armv7",
        other => other,
    }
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
        let support = match self {
            Self::Linux => folder_in("XDG_DATA_HOME")
                .or_else(|_| folder_in("HOME").map(|home| home.join(".local/share")))?,
            Self::MacOs => folder_in("HOME")?.join("Library/Application Support"),
            Self::Windows => folder_in("LOCALAPPDATA")?,
        };
        Ok(support.join("SuperCollider/Extensions"))
    }

    /// The user's folder on Pd's standard search path.
    pub fn pd_externals(self) -> Result<PathBuf> {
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

    /// Single precision has the old names, which every Pd loads.
    pub fn pd_extension(self, double: bool) -> String {
        let (old, suffix) = match self {
            Self::Linux => ("pd_linux", "so"),
            Self::MacOs => ("pd_darwin", "so"),
            Self::Windows => ("dll", "dll"),
        };
        if double {
            format!("{}-{}-64.{suffix}", self.name().to_lowercase(), processor())
        } else {
            old.into()
        }
    }

    /// What a program that links the static library needs besides.
    pub fn rust_libraries(self) -> &'static [&'static str] {
        match self {
            Self::Linux => &["-lpthread", "-ldl", "-lm"],
            Self::MacOs => &["-lSystem"],
            Self::Windows => {
                &["kernel32.lib", "ntdll.lib", "userenv.lib", "ws2_32.lib", "dbghelp.lib"]
            }
        }
    }
}
