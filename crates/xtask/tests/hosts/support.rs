//! Builds the products once, and compares what hosts render with what the core does.

use foldless::{Kind, Param};
use foldless_hosts::{Host, pd::Pd, process, sc::Sc};
use foldless_lab::distance;
use foldless_lab::patch::{Drive, Patch};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex};
use std::{env, fs};

pub const RATE: f64 = 48_000.0;

pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

pub fn built(path: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("..").join(path)
}

pub fn run(command: &mut Command) -> String {
    process::run(command).unwrap()
}

pub fn copy(from: &Path, to: &Path) {
    run(Command::new("cp").arg("-rL").arg(from).arg(to));
}

/// Runs xtask, one at a time since each rebuilds `target/dist`, and then looks at what it left.
pub fn xtask<T>(
    set_up: impl FnOnce(&mut Command) -> &mut Command,
    then: impl FnOnce(anyhow::Result<String>) -> T,
) -> T {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    then(process::run(set_up(&mut Command::new(env!("CARGO_BIN_EXE_xtask")))))
}

/// A path in a copy of a fresh `target/dist`.
pub fn dist(path: &str) -> PathBuf {
    static COPY: LazyLock<PathBuf> = LazyLock::new(|| {
        let folder = built("tmp/dist");
        let _ = fs::remove_dir_all(&folder);
        xtask(
            |command| command.arg("dist"),
            |log| log.map(|_| copy(&source("target/dist"), &folder)).unwrap(),
        );
        folder.canonicalize().unwrap()
    });
    COPY.join(path)
}

pub fn sc() -> Sc {
    Sc::with_extension(&dist("sc/Foldless")).unwrap()
}

pub fn both_servers() -> [Sc; 2] {
    ["scsynth", "supernova"].map(|server| {
        let mut sc = sc();
        sc.server = server;
        sc
    })
}

pub fn pd() -> Pd {
    Pd::with_library(&dist("pd/foldless")).unwrap()
}

/// Pd 0.55 in single and in double precision.
pub fn newer_pds() -> [Pd; 2] {
    [32, 64].map(|bits| {
        let mut pd = pd();
        pd.program = built(&format!("pd-0.55/pd{bits}"));
        assert!(pd.program.exists(), "Pd 0.55 is not built: run `cargo xtask test`");
        pd
    })
}

pub fn all_pds() -> impl Iterator<Item = Pd> {
    [pd()].into_iter().chain(newer_pds())
}

pub fn valgrind() -> Vec<String> {
    ["valgrind", "--quiet", "--error-exitcode=9"].map(String::from).into()
}

/// Every input moving, at a pitch that suits the rate.
pub fn busy_patch(rate: f64) -> Patch {
    let pitch = rate / 109.0;
    Patch::new(rate, Drive::Sine(2.0 * pitch, 3.0 * pitch, 0.7 * pitch))
        .with(Param::Phase, Drive::Sine(0.1, 0.3, 0.31 * pitch))
        .with(Param::Width, Drive::Sine(0.5, 0.55, 0.23 * pitch))
        .with(Param::Sync, Drive::Sine(0.0, 1.0, 0.41 * pitch))
        .with(Param::Cutoff, Drive::Sine(8.0 * pitch, 7.0 * pitch, 0.13 * pitch))
        .with(Param::Res, Drive::Sine(0.4, 0.4, 0.17 * pitch))
        .with(Param::Harmonics, Drive::Sine(12.0, 11.0, 0.19 * pitch))
        .with(Param::Bright, Drive::Sine(0.5, 0.45, 0.29 * pitch))
}

/// Every input a constant that is not its default.
pub fn odd_patch(rate: f64) -> Patch {
    let levels = [
        (Param::Phase, 0.125),
        (Param::Width, 0.25),
        (Param::Sync, 1.0),
        (Param::Cutoff, 900.0),
        (Param::Res, 0.5),
        (Param::Harmonics, 7.5),
        (Param::Bright, 0.0625),
    ];
    levels
        .into_iter()
        .fold(Patch::new(rate, 331.5), |patch, (param, level)| patch.with(param, level))
}

/// Values that break other oscillators, one after another at every input.
pub fn hostile_patch() -> Patch {
    let values = [-440.0, 1e5, f64::NAN, 0.0, f64::INFINITY, 1.0, -3e38, 1e-40, 5000.5, 440.0];
    let drives = busy_patch(RATE).drives.into_iter().enumerate();
    let cycled = |(index, (param, _))| {
        (param, Drive::from_fn(2000, |n| values[(n / (37 + 11 * index) + index) % values.len()]))
    };
    Patch { rate: RATE, drives: drives.map(cycled).collect() }
}

#[track_caller]
pub fn assert_same(rendered: &[f32], expected: &[f32], context: impl std::fmt::Debug) {
    let error = distance(rendered, expected);
    assert!(error <= 1e-4, "{context:?}: off by {error}");
}

/// Asserts that a host renders every kind under every patch as the core does.
pub fn assert_matches_core(host: &impl Host, patches: &[Patch], len: usize) {
    let each = || {
        patches
            .iter()
            .enumerate()
            .flat_map(|patch| Kind::ALL.iter().map(move |&kind| (kind, patch)))
    };
    let jobs: Vec<_> = each().map(|(kind, (_, patch))| host.job(kind, patch)).collect();
    let rendered = host.render_jobs(&jobs, patches[0].rate, len).unwrap();
    for ((kind, (index, patch)), samples) in each().zip(rendered) {
        assert_same(&samples, &patch.render(kind, len), (kind, "patch", index, patch.rate));
    }
}
