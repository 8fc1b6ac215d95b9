//! Checks what each binary of a package exports, and what it needs of its system.

use anyhow::{Context, Result, ensure};
use foldless_hosts::process;
use std::fs;
use std::path::Path;
use xtask::build::cross_tools::llvm;
use xtask::platform::System;
use xtask::project;
use xtask::target::{LOWEST_GLIBC, Target, lowest_macos};

/// Those that every Windows from 10 on has, and Pd's own.
const WINDOWS_LIBRARIES: [&str; 10] = [
    "api-ms-win-core-",
    "bcryptprimitives.dll",
    "dbghelp.dll",
    "kernel32.dll",
    "msvcrt.dll",
    "ntdll.dll",
    "userenv.dll",
    "ws2_32.dll",
    "pd.dll",
    "pd64.dll",
];

fn tool(name: &str, options: &[&str], file: &Path) -> Result<String> {
    process::run(llvm(name).args(options).arg(file))
}

/// What follows `label` on each line that starts with it.
fn fields<'a>(text: &'a str, label: &'a str) -> impl Iterator<Item = &'a str> {
    text.lines().filter_map(move |line| Some(line.trim().strip_prefix(label)?.trim()))
}

/// The three archives of a target, unpacked.
pub fn folder(target: Target, folder: &Path) -> Result<()> {
    for note in
        ["sc/Foldless", "pd/foldless", "c/foldless"].map(|top| folder.join(top).join("INSTALL.txt"))
    {
        ensure!(
            fs::read_to_string(&note)?.lines().count() == 3,
            "{} is not three lines",
            note.display()
        );
    }
    let header = fs::read_to_string(folder.join("c/foldless/include/foldless.h"))?;
    let declared = header.split(['*', ' ', '\n']).filter_map(|word| Some(word.split_once('(')?.0));
    let mut functions: Vec<&str> = declared.filter(|name| name.starts_with("foldless_")).collect();
    functions.sort_unstable();
    let mut seen = 0;
    for file in project::files(folder)? {
        let (name, end) = (
            file.file_name().unwrap_or_default().to_string_lossy(),
            file.extension().unwrap_or_default(),
        );
        if !["so", "scx", "dll", "dylib", &target.pd_extension(false)]
            .iter()
            .any(|known| end == *known)
        {
            continue;
        }
        let exports = match &*name {
            name if name.starts_with("Foldless") => &["api_version", "load", "server_type"][..],
            name if name.starts_with("foldless.") => &["foldless_setup", "foldless_setup_object"],
            name if name.contains("foldless_ffi") => &functions,
            // The other loaders are copies of this one.
            name if name.starts_with("MinBlepSaw~") => &["setup"],
            _ => continue,
        };
        let check = match target.system {
            System::Linux => elf,
            System::Windows => windows,
            System::MacOs => mach_o,
        };
        check(target, &folder.join(&file), exports).with_context(|| file.display().to_string())?;
        seen += 1;
    }
    ensure!(seen == 7, "there are {seen} binaries to inspect, and not 7");
    Ok(())
}

fn same_names<'a>(found: impl Iterator<Item = &'a str>, expected: &[&str]) -> Result<()> {
    let mut found: Vec<&str> = found.collect();
    found.sort_unstable();
    ensure!(found == expected, "it exports {found:?}");
    Ok(())
}

fn elf(_: Target, file: &Path, exports: &[&str]) -> Result<()> {
    same_names(
        tool("nm", &["--dynamic", "--defined-only", "--just-symbol-name"], file)?.lines(),
        exports,
    )?;
    let headers = tool("objdump", &["--private-headers"], file)?;
    for library in fields(&headers, "NEEDED") {
        let of_glibc = ["libc.", "libm.", "libdl.", "libpthread.", "ld-linux"]
            .iter()
            .any(|start| library.starts_with(start));
        ensure!(of_glibc, "it needs {library}");
    }
    let numbers = |version: &str| {
        version.split('.').filter_map(|part| part.parse().ok()).collect::<Vec<u32>>()
    };
    for version in headers.split_whitespace().filter_map(|word| word.strip_prefix("GLIBC_")) {
        ensure!(numbers(version) <= numbers(LOWEST_GLIBC), "it needs glibc {version}");
    }
    Ok(())
}

fn windows(_: Target, file: &Path, exports: &[&str]) -> Result<()> {
    same_names(
        fields(&tool("readobj", &["--coff-exports"], file)?, "Name:")
            .filter(|name| !name.is_empty()),
        exports,
    )?;
    for library in fields(&tool("readobj", &["--coff-imports"], file)?, "Name:") {
        ensure!(
            WINDOWS_LIBRARIES.iter().any(|start| library.to_lowercase().starts_with(start)),
            "it needs {library}"
        );
    }
    Ok(())
}

fn declared_by_pd() -> Result<String> {
    let read = |name: &str| fs::read_to_string(project::source("pd-external/src").join(name));
    Ok(read("sys.rs")? + &read("m_pd.rs")?)
}

fn mach_o(target: Target, file: &Path, exports: &[&str]) -> Result<()> {
    let processors = tool("lipo", &["-archs"], file)?;
    ensure!(processors.trim() == "x86_64 arm64", "it is for {processors}");
    let (scratch, from_pd) = (tempfile::tempdir()?, declared_by_pd()?);
    for (processor, (_, triple)) in processors.split_whitespace().zip(target.processors) {
        let thin = &scratch.path().join(processor);
        process::run(llvm("lipo").arg(file).args(["-thin", processor, "-output"]).arg(thin))?;
        let trie = tool("objdump", &["--macho", "--exports-trie"], thin)?;
        same_names(
            fields(&trie, "0x")
                .filter_map(|line| line.split_whitespace().nth(1)?.strip_prefix('_')),
            exports,
        )?;
        for line in tool("nm", &["-m", "--undefined-only"], thin)?
            .lines()
            .filter(|line| !line.ends_with("(from libSystem)"))
        {
            let name =
                line.split_whitespace().find_map(|word| word.strip_prefix('_')).unwrap_or(line);
            ensure!(
                exports.contains(&"foldless_setup")
                    && from_pd.contains(&format!("fn {}(", name.trim_end_matches("64"))),
                "it needs {line}"
            );
        }
        let commands = tool("objdump", &["--macho", "--private-headers"], thin)?;
        for library in
            fields(&commands, "name ").filter(|name| !name.starts_with("@rpath/libfoldless"))
        {
            ensure!(library.starts_with("/usr/lib/libSystem.B.dylib"), "it needs {library}");
        }
        ensure!(
            fields(&commands, "minos").eq([lowest_macos(triple)]),
            "{processor} is not for macOS {}",
            lowest_macos(triple)
        );
        let (_, signature) = commands
            .split_once("LC_CODE_SIGNATURE")
            .with_context(|| format!("{processor} is not signed"))?;
        let start = fields(signature, "dataoff").next().unwrap_or_default().parse()?;
        ensure!(
            is_signed_ad_hoc(&fs::read(thin)?, start) == Some(true),
            "the signature for {processor} does not hold"
        );
    }
    Ok(())
}

/// Whether the signature at this place is ad hoc, and has the hash of every page before it.
fn is_signed_ad_hoc(binary: &[u8], start: usize) -> Option<bool> {
    use sha2::{Digest, Sha256};
    const AD_HOC: usize = 2;
    let word = |at: usize| Some(u32::from_be_bytes(*binary.get(at..)?.first_chunk()?) as usize);
    let directory = start + word(start + 16)?;
    let (flags, hashes, limit) =
        (word(directory + 12)?, directory + word(directory + 16)?, word(directory + 32)?);
    let mut pages = binary
        .get(..limit)?
        .chunks(1 << binary.get(directory + 39)?)
        .zip(binary.get(hashes..)?.chunks(32));
    Some(
        flags & AD_HOC != 0
            && limit == start
            && pages.all(|(page, hash)| Sha256::digest(page)[..] == *hash),
    )
}
