//! The ways in which a patch can name an object, and which copy of the library it gets.

use crate::support::*;
use foldless::Kind;
use foldless_hosts::pd::{Canvas, Pd};
use std::fs;

/// Records each text's object, with no `declare`, and checks that it plays its kind at 220 Hz.
fn assert_play(pd: &Pd, boxes: &[(Kind, String)]) {
    let mut canvas = Canvas::default();
    let objects: Vec<_> =
        boxes.iter().map(|(_, text)| canvas.object(&format!("{text} 220"))).collect();
    let recorded = pd.record(canvas, &objects, RATE, 300).unwrap();
    assert_eq!(recorded.log, "");
    for ((kind, text), samples) in boxes.iter().zip(&recorded.channels) {
        assert_same(samples, &pd_patch(*kind, &[220.0]).render_first(*kind, 300), text);
    }
}

fn every_kind(folder: &str, spell: fn(&str) -> String) -> Vec<(Kind, String)> {
    Kind::ALL.iter().map(|&kind| (kind, format!("{folder}{}~", spell(kind.name())))).collect()
}

#[test]
fn lower_case_works_for_every_object() {
    for pd in all_pds() {
        // Whichever comes first loads the library, after which the bare names work too.
        for first in every_kind("foldless/", str::to_lowercase) {
            assert_play(&pd, &[vec![first], every_kind("", str::to_lowercase)].concat());
        }
    }
}

#[test]
fn a_library_beside_the_patch_is_the_one_that_loads() {
    for program in all_pds().map(|pd| pd.program) {
        // The copy on the search path is broken.
        let other = tempfile::tempdir().unwrap();
        fs::create_dir(other.path().join("foldless")).unwrap();
        fs::write(other.path().join("foldless/foldless.l_amd64"), "").unwrap();
        let mut pd = Pd::with_library(&other.path().join("foldless")).unwrap();
        pd.program = program;
        fs::create_dir(pd.scratch("libs")).unwrap();
        copy(&dist("pd/foldless"), &pd.scratch("libs/foldless"));
        assert_play(
            &pd,
            &[
                every_kind("libs/foldless/", str::to_owned),
                every_kind("./libs/foldless/", str::to_lowercase),
            ]
            .concat(),
        );
    }
}

/// Where the file system ignores case, Pd opens the file of the other spelling.
#[test]
fn either_loader_serves_either_spelling() {
    let pd = pd();
    copy(&dist("pd/foldless"), &pd.scratch("libs"));
    fs::remove_file(pd.scratch("libs/ptrsaw~.l_amd64")).unwrap();
    std::os::unix::fs::symlink("PtrSaw~.l_amd64", pd.scratch("libs/ptrsaw~.l_amd64")).unwrap();
    assert_play(
        &pd,
        &[(Kind::PtrSaw, "libs/PtrSaw~".into()), (Kind::PtrSaw, "libs/ptrsaw~".into())],
    );
}

#[test]
fn a_patch_named_foldless_is_not_taken_for_the_library() {
    for pd in all_pds() {
        fs::write(pd.scratch("foldless.pd"), Canvas::default().to_string()).unwrap();
        assert_play(&pd, &every_kind("foldless/", str::to_owned));
    }
}

#[test]
fn a_loader_without_its_library_says_so_once() {
    let pd = pd();
    fs::create_dir(pd.scratch("libs")).unwrap();
    copy(&dist("pd/foldless/PtrSaw~.l_amd64"), &pd.scratch("libs"));
    let mut canvas = Canvas::default();
    canvas.object("libs/PtrSaw~");
    let log = pd.record(canvas, &[], RATE, 64).err().unwrap().to_string();
    assert_eq!(
        log.matches("PtrSaw~: the foldless library must lie in the same folder").count(),
        1,
        "{log}"
    );
}
