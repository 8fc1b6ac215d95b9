//! The systems and processors that there are packages for.

use crate::platform::{SYSTEM, System};
use anyhow::{Result, bail};
use std::env::consts;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    pub system: System,
    /// Each one's name in Pd and deken, and Rust's triple. A universal binary has two.
    pub processors: &'static [(&'static str, &'static str)],
    /// Whether it is built with the machine's own compilers, for the machine itself.
    pub native: bool,
}

const fn cross(system: System, processors: &'static [(&'static str, &'static str)]) -> Target {
    Target { system, processors, native: false }
}

const OWN_PROCESSOR: &str = match consts::ARCH.as_bytes() {
    b"x86_64" => "amd64",
    b"x86" => "i386",
    b"aarch64" => "arm64",
    b"arm" => "armv7",
    _ => consts::ARCH,
};

impl Target {
    pub const NATIVE: Self = Self {
        system: SYSTEM,
        processors: &[(OWN_PROCESSOR, env!("FOLDLESS_TARGET"))],
        native: true,
    };

    pub const ALL: [Self; 5] = [
        cross(
            System::MacOs,
            &[("amd64", "x86_64-apple-darwin"), ("arm64", "aarch64-apple-darwin")],
        ),
        cross(System::Windows, &[("amd64", "x86_64-pc-windows-gnu")]),
        cross(System::Linux, &[("armv7", "armv7-unknown-linux-gnueabihf")]),
        cross(System::Linux, &[("arm64", "aarch64-unknown-linux-gnu")]),
        cross(System::Linux, &[("amd64", "x86_64-unknown-linux-gnu")]),
    ];

    /// Those that the option `--target` stands for: a name, a Rust triple, or `all`.
    pub fn named(name: &str) -> Result<Vec<Self>> {
        let fits = |target: &Self| {
            name == "all"
                || name == target.name()
                || target.processors.iter().any(|(_, triple)| name == *triple)
        };
        let targets: Vec<Self> = Self::ALL.into_iter().filter(fits).collect();
        if targets.is_empty() {
            bail!(
                "there is no target {name:?}; use all, or one of: {}",
                Self::ALL.map(Self::name).join(", ")
            );
        }
        Ok(targets)
    }

    pub fn name(self) -> String {
        match self.system {
            System::Linux => format!("linux-{}", self.processor()),
            System::MacOs => "macos".into(),
            System::Windows => "windows".into(),
        }
    }

    pub fn processor(self) -> &'static str {
        match self.processors {
            [(name, _)] => name,
            _ => "universal",
        }
    }

    /// Such as `Linux-amd64`.
    pub fn machine(self) -> String {
        format!("{}-{}", self.system.name(), self.processor())
    }

    pub fn is_msvc(self) -> bool {
        self.processors[0].1.ends_with("msvc")
    }

    /// These name the system and the processor, so that all systems can share a folder. Single
    /// precision has the short names, which every Pd loads. On macOS it is always `fat`: Pd would
    /// load an older binary for one processor before a newer universal one.
    pub fn pd_extension(self, double: bool) -> String {
        match (self.system, double, self.processor()) {
            (System::Linux, false, "armv7") => "l_arm".into(),
            (System::Linux, false, processor) => format!("l_{processor}"),
            (System::Linux, true, processor) => format!("linux-{processor}-64.so"),
            (System::MacOs, false, _) => "d_fat".into(),
            (System::MacOs, true, _) => "darwin-fat-64.so".into(),
            (System::Windows, false, processor) => format!("m_{processor}"),
            (System::Windows, true, processor) => format!("windows-{processor}-64.dll"),
        }
    }

    /// The file that Cargo makes of a static library.
    pub fn static_library(self, name: &str) -> String {
        if self.is_msvc() { format!("{name}.lib") } else { format!("lib{name}.a") }
    }

    /// What a program that links one needs besides.
    pub fn rust_libraries(self) -> Vec<String> {
        let names: &[&str] = match self.system {
            System::Linux => &["pthread", "dl", "m"],
            System::MacOs => &["System"],
            System::Windows => &["kernel32", "ntdll", "userenv", "ws2_32", "dbghelp"],
        };
        names
            .iter()
            .map(|name| if self.is_msvc() { format!("{name}.lib") } else { format!("-l{name}") })
            .collect()
    }
}

/// The oldest macOS that a triple is built for.
pub fn lowest_macos(triple: &str) -> &'static str {
    if triple.starts_with("aarch64") { "11.0" } else { "10.15" }
}

/// The oldest glibc that the Linux packages load on.
pub const LOWEST_GLIBC: &str = "2.28";
