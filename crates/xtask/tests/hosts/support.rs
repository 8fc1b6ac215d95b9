//! Builds the products once, and compares what hosts render with what the core does.

use foldless::{Kind, Param};
use foldless_hosts::sc::{Sc, Score};
use foldless_hosts::{Host, pd::Pd, process};
pub use foldless_lab::cases::{busy_patch, odd_patch};
use foldless_lab::distance;
use foldless_lab::oracle::additive::Partials;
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
            |log| {
                // It prints what it made. Packages for other systems may lie beside those.
                for made in log.unwrap().lines().filter_map(|line| line.split_once("target/dist/"))
                {
                    let to = folder.join(made.1);
                    fs::create_dir_all(to.parent().unwrap()).unwrap();
                    copy(&source("target/dist").join(made.1), &to);
                }
            },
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

/// Runs a host so that large allocations fail.
pub fn with_scarce_memory(scratch: PathBuf) -> Vec<String> {
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", "-o"]).arg(&scratch);
    run(compiler.arg(source("crates/xtask/tests/hosts/scarce_memory.c")));
    vec!["env".into(), format!("LD_PRELOAD={}", scratch.display())]
}

/// A kind's first inputs at these levels, as far as it has them.
pub fn by_position(kind: Kind, levels: &[f64]) -> Patch {
    Patch::of(RATE, kind.params().iter().zip(levels).map(|(&param, &level)| (param, level.into())))
}

/// The same with Pd's defaults for the others.
pub fn pd_patch(kind: Kind, arguments: &[f64]) -> Patch {
    let defaults = Patch::new(RATE, 0.0).with(Param::Lo, -1.0);
    by_position(kind, arguments)
        .drives
        .into_iter()
        .fold(defaults, |patch, (param, drive)| patch.with(param, drive))
}

/// Values that break other oscillators, one after another at every input.
pub fn hostile_patch() -> Patch {
    let values = [-440.0, 1e5, f64::NAN, 0.0, f64::INFINITY, 1.0, -3e38, 1e-40, 5000.5, 440.0];
    let drives = busy_patch(RATE).drives.into_iter().enumerate();
    let cycled = |(index, (param, _))| {
        (param, Drive::from_fn(2000, |n| values[(n / (37 + 11 * index) + index) % values.len()]))
    };
    Patch::of(RATE, drives.map(cycled))
}

#[track_caller]
pub fn assert_same(rendered: &[f32], expected: &[f32], context: impl std::fmt::Debug) {
    let error = distance(rendered, expected);
    assert!(error <= 1e-4, "{context:?}: off by {error}");
}

/// Asserts that a host renders every kind under every patch as the core does.
pub fn assert_matches_core(host: &impl Host, patches: &[Patch], len: usize) {
    host.check_against_core(patches, len).unwrap();
}

/// A call of a kind's class that gives what the core's `process` does. `inputs` is an sclang array
/// of the catalogue's first inputs.
pub fn ugen(kind: Kind, rate: &str, inputs: &str) -> String {
    let table = if kind.takes_table() { "[-1] ++ " } else { "" };
    let defaults: Vec<f32> = kind.params().iter().map(|param| param.default_value()).collect();
    let call = format!(
        "{{ |given| {}.{rate}(*({table}given ++ {defaults:?}.drop(given.size))) }}.value({inputs})",
        kind.name()
    );
    if kind.outputs() == 2 { format!("({call}.sum * 0.5)") } else { call }
}

/// The channels that an sclang function body gives in scsynth.
pub fn play(body: &str, channels: usize, len: usize) -> Vec<Vec<f32>> {
    let sc = sc();
    sc.render(&Score::playing(&sc.compile(&[body]).unwrap()[0], channels, RATE, len))
        .unwrap()
        .channels
}

/// Two frames of 2048 samples.
pub fn two_frames() -> Vec<f32> {
    [Partials::saw().frame(2048), Partials::harsh().frame(2048)].concat()
}

pub fn server_valgrind(sc: &Sc) -> Vec<String> {
    // The server hands libsndfile a header that it has not filled in.
    fs::write(sc.scratch("known"), "{\nsndfile\nMemcheck:Cond\nobj:*libsndfile*\n}\n").unwrap();
    [valgrind(), vec![format!("--suppressions={}", sc.scratch("known").display())]].concat()
}
