//! The archives, and the core as a crate.

use crate::support::*;
use foldless_hosts::{pd::Pd, sc::Sc};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

/// Unpacks the archive whose name holds `part`, outside the checkout.
pub fn unpack(part: &str) -> TempDir {
    let files = fs::read_dir(dist(""))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let name = files
        .into_iter()
        .find(|name| name.contains(part) && name.contains(env!("CARGO_PKG_VERSION")))
        .unwrap();
    let folder = tempfile::tempdir().unwrap();
    // Under a plain name: unzip reads brackets as a pattern.
    fs::copy(dist(&name), folder.path().join("archive.zip")).unwrap();
    run(Command::new("unzip").current_dir(&folder).args(["-q", "archive.zip"]));
    folder
}

#[test]
fn the_supercollider_zip_plays() {
    let unpacked = unpack("SuperCollider-api3-");
    assert_eq!(
        fs::read_to_string(unpacked.path().join("Foldless/INSTALL.txt")).unwrap().lines().count(),
        3
    );
    assert_matches_core(
        &Sc::with_extension(&unpacked.path().join("Foldless")).unwrap(),
        &[odd_patch(RATE)],
        300,
    );
}

#[test]
fn a_release_s_assets_have_names_that_github_keeps() {
    let (from, to) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let packages = [
        "foldless[v0.1.0](Darwin-amd64-32)(Darwin-arm64-32).dek",
        "foldless[v0.1.0](Linux-amd64-32)(Linux-amd64-64).dek",
        "foldless[v0.1.0](Sources).dek",
    ];
    for name in packages.iter().chain(&["foldless-0.1.0-c-Linux-amd64.zip"]) {
        fs::write(from.path().join(name), name).unwrap();
    }
    run(Command::new(source(".ci/release-assets")).args([from.path(), to.path()]));
    let mut names = xtask::project::files(to.path()).unwrap();
    names.sort();
    let ends = [
        "0.1.0-Pd-Linux-amd64.zip",
        "0.1.0-Pd-Sources.zip",
        "0.1.0-Pd-macOS.zip",
        "0.1.0-c-Linux-amd64.zip",
        "deken.tar",
    ];
    assert_eq!(names, ends.map(|end| PathBuf::from(format!("foldless-{end}"))));
    let listed = run(Command::new("tar").arg("-tf").arg(to.path().join("foldless-deken.tar")));
    assert_eq!(listed.lines().collect::<Vec<_>>(), packages);
}

#[test]
fn the_deken_package_plays() {
    let unpacked = unpack("-64).dek");
    assert_matches_core(
        &Pd::with_library(&unpacked.path().join("foldless")).unwrap(),
        &[odd_patch(RATE)],
        300,
    );
}

#[test]
fn the_source_package_holds_the_whole_workspace() {
    let unpacked = unpack("(Sources).dek");
    let members =
        run(&mut cargo(&unpacked.path().join("foldless"), "metadata --no-deps --format-version 1"));
    assert!(
        members.contains("foldless-pd")
            && unpacked.path().join("foldless/.cargo/config.toml").exists()
    );
}

pub fn exports(binary: &Path) -> Vec<String> {
    assert!(
        !run(Command::new("readelf").arg("--sections").arg(binary)).contains(".symtab"),
        "{binary:?} is not stripped"
    );
    let symbols = run(Command::new("nm")
        .args(["--dynamic", "--defined-only", "--format=just-symbols"])
        .arg(binary));
    symbols.lines().map(String::from).collect()
}

#[test]
fn binaries_are_stripped_and_export_only_their_entry_points() {
    let in_folder =
        |folder: &str| fs::read_dir(dist(folder)).unwrap().map(|entry| entry.unwrap().path());
    let is_binary = |file: &Path| {
        file.extension().is_some_and(|extension| {
            ["so", "scx", "l_amd64", "l_arm64"].iter().any(|known| extension == *known)
        })
    };
    let mut seen = 0;
    for binary in
        in_folder("sc/Foldless").chain(in_folder("pd/foldless")).filter(|file| is_binary(file))
    {
        let expected = match binary.file_name().unwrap().to_str().unwrap() {
            name if name.starts_with("Foldless") => &["api_version", "load", "server_type"][..],
            name if name.starts_with("foldless.") => &["foldless_setup", "foldless_setup_object"],
            _ => &["setup"],
        };
        assert_eq!(exports(&binary), expected, "{binary:?}");
        seen += 1;
    }
    assert_eq!(seen, 4 + 4 * foldless::Kind::ALL.len());
    let header = fs::read_to_string(dist("c/foldless/include/foldless.h")).unwrap();
    let functions = exports(&dist("c/foldless/lib/libfoldless_ffi.so"));
    assert!(
        functions.len() > 10 && functions.iter().all(|name| header.contains(&format!("{name}("))),
        "{functions:?}"
    );
}

/// The files of the checkout, as they are now, in a repository of their own.
pub fn repository() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let entries = fs::read_dir(source("")).unwrap().map(|entry| entry.unwrap());
    for entry in
        entries.filter(|entry| entry.file_name() != "target" && entry.file_name() != ".git")
    {
        copy(&entry.path(), &folder.path().join(entry.file_name()));
    }
    for arguments in [
        "init --quiet",
        "add --all",
        "-c user.name=test -c user.email=test@example.invalid commit --quiet --message test",
    ] {
        run(Command::new("git").current_dir(&folder).args(arguments.split(' ')));
    }
    folder
}

/// Cargo, building apart from the checkout's own products.
pub fn cargo(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command
        .current_dir(folder)
        .args(arguments.split(' '))
        .env("CARGO_TARGET_DIR", built("tmp/elsewhere"));
    command
}

#[test]
fn the_core_passes_cargo_package() {
    let repository = repository();
    let log = run(cargo(repository.path(), "package --package foldless")
        .env("CARGO_TARGET_DIR", built("tmp/package")));
    assert!(log.contains("Verifying foldless"), "{log}");
}

#[test]
fn the_core_works_as_a_git_dependency_and_nothing_overflows() {
    let (repository, user) = (repository(), tempfile::tempdir().unwrap());
    let manifest = "[package]\nname = \"user\"\nedition = \"2024\"\n[[bin]]\nname = \"user\"\npath = \"main.rs\"\n[dependencies]\n";
    fs::write(
        user.path().join("Cargo.toml"),
        format!("{manifest}fastrand = \"2\"\nfoldless.git = \"file://{0}\"\nfoldless-lab.git = \"file://{0}\"\n", repository.path().display()),
    )
    .unwrap();
    // A debug build checks for overflow, which the tests' own build of the core does not.
    let program = "use foldless::*;
        mod wild;
        fn main() {
            let (mut out, inputs) = ([0.0], [440.0, 0.25, 0.0].map(Input::Constant));
            Oscillator::new(Kind::MinBlepSaw, 48e3).unwrap().process(&inputs, &mut out).unwrap();
            for (&kind, seed) in Kind::ALL.iter().flat_map(|kind| (0..12).map(move |seed| (kind, seed))) {
                let patch = wild::patch(seed, kind, if seed % 2 == 0 { wild::Range::Anything } else { wild::Range::Musical }, 900);
                patch.render_with(kind, 900, InstructionSet::best(), || 67);
            }
            println!(\"{out:?}\");
        }";
    fs::write(user.path().join("main.rs"), program).unwrap();
    copy(&source("crates/foldless/tests/core/wild.rs"), user.path());
    assert_eq!(
        run(cargo(user.path(), "run --quiet").env("CARGO_TARGET_DIR", built("tmp/package"))),
        "[-0.5]\n"
    );
}
