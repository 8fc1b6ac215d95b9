//! C programs against the C archive, unpacked outside the checkout.

use crate::packages::unpack;
use crate::support::*;
use foldless_hosts::process;
use std::path::{Path, PathBuf};
use std::process::Command;

fn compile(package: &Path, file: &str, statically: bool) -> PathBuf {
    let mut query = Command::new("pkg-config");
    query
        .env("PKG_CONFIG_PATH", package.join("lib/pkgconfig"))
        .args(["--cflags", "--libs", "foldless"]);
    let flags = run(query.args(statically.then_some("--static")));
    let flags =
        if statically { flags.replace("-lfoldless_ffi", "-l:libfoldless_ffi.a") } else { flags };
    let program = package.join("program");
    let mut compiler = Command::new("cc");
    compiler
        .args(["-std=c11", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O1"])
        .arg(source("crates/foldless-ffi").join(file));
    run(compiler
        .args(flags.split_whitespace())
        // This kind of path goes before the one by which cargo offers its own build of the library.
        .args(["-lm", "-Wl,--disable-new-dtags,-rpath,$ORIGIN/lib", "-o"])
        .arg(&program));
    program
}

#[test]
fn the_whole_abi_works_and_is_clean_under_valgrind() {
    let unpacked = unpack("-c-");
    let strict = [valgrind(), vec!["--leak-check=full".into()]].concat();
    for (statically, wrapper) in [(true, vec![]), (false, strict)] {
        for file in ["tests/abi.c", "tests/additions.c"] {
            let program = compile(&unpacked.path().join("foldless"), file, statically);
            assert!(
                run(process::wrapped(&wrapper, program).current_dir(&unpacked))
                    .ends_with(": 0 failures\n")
            );
        }
    }
}

/// `abi.c` is release 0.1.0's, and walks through every kind that there is now.
#[test]
fn a_program_written_against_the_released_header_still_runs() {
    let unpacked = unpack("-c-");
    let package = unpacked.path().join("foldless");
    copy(&source("crates/foldless-ffi/tests/released/foldless.h"), &package.join("include"));
    assert!(
        run(&mut Command::new(compile(&package, "tests/abi.c", false))).ends_with(": 0 failures\n")
    );
}

#[test]
fn the_example_prints_a_rising_saw() {
    let unpacked = unpack("-c-");
    let printed =
        run(&mut Command::new(compile(&unpacked.path().join("foldless"), "examples/saw.c", false)));
    let samples: Vec<f32> = printed.lines().map(|line| line.parse().unwrap()).collect();
    let falls = samples.windows(2).filter(|pair| pair[0] > 0.0 && pair[1] <= 0.0).count();
    // From 220 Hz to 268 Hz in a second.
    assert!(samples.len() == 48_000 && (243..=244).contains(&falls), "{falls} cycles");
}
