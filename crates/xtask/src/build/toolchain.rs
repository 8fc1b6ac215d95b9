//! The C and C++ compilers and the linker, for one of a target's triples.

use super::cross_tools::{self, MINGW};
use crate::platform::System;
use crate::target::{Target, lowest_macos};
use anyhow::Result;
use foldless_hosts::process;
use std::fs;
use std::path::Path;
use std::process::Command;

/// The machine's own C or C++ compiler, set to optimise, if there is one that runs.
pub fn native_compiler(cpp: bool) -> Result<Command> {
    let triple = env!("FOLDLESS_TARGET");
    let mut build = cc::Build::new();
    build
        .target(triple)
        .host(triple)
        .opt_level(2)
        .debug(false)
        .warnings(false)
        .static_crt(true)
        .cargo_metadata(false)
        .cargo_warnings(false);
    let tool = build.cpp(cpp).std(if cpp { "c++17" } else { "c11" }).try_get_compiler()?;
    if !tool.is_like_msvc() {
        process::run(tool.to_command().arg("--version"))?;
    }
    let mut command = tool.to_command();
    if Target::NATIVE.system == System::MacOs {
        command.arg(format!("-mmacosx-version-min={}", lowest_macos(triple)));
    }
    Ok(command)
}

#[derive(Clone, Copy)]
pub struct Toolchain {
    pub target: Target,
    pub triple: &'static str,
}

impl Toolchain {
    pub const NATIVE: Self =
        Self { target: Target::NATIVE, triple: Target::NATIVE.processors[0].1 };

    pub fn compiler(self, cpp: bool) -> Result<Command> {
        if self.target.native {
            return native_compiler(cpp);
        }
        let mut command = match (self.target.system, cpp) {
            (System::Windows, _) => {
                Command::new(format!("{MINGW}-{}-posix", if cpp { "g++" } else { "gcc" }))
            }
            _ => cross_tools::zig(if cpp { "c++" } else { "cc" }, self.triple),
        };
        command
            .args(["-O2", "-g0"])
            .args((self.target.system != System::Windows).then_some("-fPIC"));
        // So a plugin needs no C++ library.
        command.args(if cpp {
            &["-std=c++17", "-fno-exceptions", "-fno-rtti", "-fno-threadsafe-statics"][..]
        } else {
            &["-std=c11"]
        });
        Ok(command)
    }

    /// The command that links a stripped library for a host, as `module.dll` in `folder`, with just
    /// these exports. Its inputs are still to be added.
    pub fn linker(self, cpp: bool, exports: &[String], folder: &Path) -> Result<Command> {
        let (Target { system, native, .. }, each) = (self.target, |form: &str| -> Vec<String> {
            exports.iter().map(|name| form.replace("{}", name)).collect()
        });
        let mut command = match system {
            System::MacOs if !native => Command::new("ld64.lld-19"),
            _ => self.compiler(cpp && native)?,
        };
        match system {
            System::Linux => {
                fs::write(
                    folder.join("exports"),
                    format!("{{ global: {} local: *; }};", each("{}; ").concat()),
                )?;
                command.args([
                    "-shared",
                    "-s",
                    "-Wl,--gc-sections,--as-needed,--version-script=exports",
                ]);
                // When scsynth 3.14 quits, it unloads its plugins before it frees their synths.
                command.arg("-Wl,-z,nodelete");
                command.args(each("-Wl,-u,{}")).args((!native).then_some("-lunwind"))
            }
            System::MacOs if native => command
                .args(["-bundle", "-Wl,-undefined,dynamic_lookup,-dead_strip,-x,-S"])
                .args(each("-Wl,-exported_symbol,_{}"))
                .args(each("-Wl,-u,_{}")),
            System::MacOs => {
                let (processor, lowest) = (
                    if self.triple.starts_with("aarch64") { "arm64" } else { "x86_64" },
                    lowest_macos(self.triple),
                );
                command.args([
                    "-bundle",
                    "-undefined",
                    "dynamic_lookup",
                    "-dead_strip",
                    "-x",
                    "-S",
                    "-adhoc_codesign",
                ]);
                command.args(["-arch", processor, "-platform_version", "macos", lowest, lowest]);
                command.args(
                    each("_{}").iter().flat_map(|name| ["-exported_symbol", name, "-u", name]),
                );
                command.arg("-L").arg(cross_tools::macos_libraries())
            }
            System::Windows => {
                fs::write(
                    folder.join("exports.def"),
                    format!("EXPORTS\n{}", each("{}\n").concat()),
                )?;
                let options: &[&str] = if self.target.is_msvc() {
                    &["-LD"]
                } else {
                    &["-shared", "-static", "-s", "-Wl,--gc-sections"]
                };
                command.args(options).arg("exports.def")
            }
        };
        command.current_dir(folder).args(if self.target.is_msvc() {
            &["-Fe:module.dll"][..]
        } else {
            &["-o", "module.dll"]
        });
        Ok(command)
    }
}
