//! Imports run one way.

use crate::support::source;
use std::collections::BTreeMap;
use std::fs;
use xtask::project::files;

/// Each file of a crate as `folder::name`, with the files that it uses.
fn imports(root: &str) -> BTreeMap<String, Vec<String>> {
    let module =
        |file: &std::path::Path| file.with_extension("").to_str().unwrap().replace('/', "::");
    let paths: Vec<_> = files(&source(root))
        .unwrap()
        .into_iter()
        .filter(|file| !file.ends_with("lib.rs") && !file.ends_with("mod.rs"))
        .collect();
    let used = |file: &std::path::Path| {
        let own = module(file);
        let folder =
            own.rsplit_once("::").map_or(String::new(), |(folder, _)| format!("{folder}::"));
        let text = fs::read_to_string(source(root).join(file))
            .unwrap()
            .replace("use super::", &format!("use crate::{folder}"));
        // `a::{b, c::D}` stands for `a::b` and `a::c::D`.
        let statements = text
            .split("use crate::")
            .skip(1)
            .map(|rest| rest.split(';').next().unwrap().replace([' ', '\n', '}'], ""));
        let items: Vec<String> = statements
            .flat_map(|statement| {
                let (start, list) = statement.split_once('{').unwrap_or((&statement, ""));
                list.split(',').map(|item| format!("{start}{item}::")).collect::<Vec<_>>()
            })
            .collect();
        let is_used = |other: &String| {
            *other != own && items.iter().any(|item| item.starts_with(&format!("{other}::")))
        };
        paths.iter().map(|path| module(path)).filter(is_used).collect()
    };
    paths.iter().map(|file| (module(file), used(file))).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for root in ["crates/foldless/src", "crates/foldless-ffi/src", "pd-external/src"] {
        let mut left = imports(root);
        assert!(left.values().flatten().count() >= left.len(), "{root}");
        while let Some(leaf) = left
            .iter()
            .find(|(_, used)| used.iter().all(|other| !left.contains_key(other)))
            .map(|(file, _)| file.clone())
        {
            left.remove(&leaf);
        }
        assert!(left.is_empty(), "{left:#?}");
    }
}

#[test]
fn each_folder_of_the_core_uses_only_those_before_it() {
    let stages = ["simd", "inputs", "phase", "edges", "filters", "tables", "voices"];
    let stage = |file: &str| {
        stages.iter().position(|stage| file.starts_with(stage)).unwrap_or(stages.len())
    };
    for (file, used) in imports("crates/foldless/src") {
        assert!(used.iter().all(|other| stage(other) <= stage(&file)), "{file} uses {used:?}");
    }
}

#[test]
fn xtask_links_neither_the_core_nor_a_plotting_crate() {
    let tree = crate::support::run(&mut xtask::project::cargo(
        "tree --package xtask --edges normal --prefix none",
    ));
    assert!(
        tree.contains("clap")
            && !tree
                .lines()
                .any(|line| line.starts_with("foldless v") || line.starts_with("plotters")),
        "{tree}"
    );
}
