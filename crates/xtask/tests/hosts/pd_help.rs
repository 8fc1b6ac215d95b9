//! The help patches and the example instruments.

use crate::support::*;
use foldless::{Kind, Param};
use foldless_hosts::pd::{Canvas, Pd};
use foldless_lab::{peak, rms};
use std::fs;

#[test]
fn each_help_patch_lists_the_catalogue_s_inlets_and_defaults() {
    let overview = fs::read_to_string(source("help/pd/foldless-help.pd")).unwrap();
    for kind in Kind::ALL {
        let patch =
            fs::read_to_string(source(&format!("help/pd/{}~-help.pd", kind.name()))).unwrap();
        for (index, param) in kind.params().iter().enumerate() {
            assert!(
                patch.contains(&format!(" {}) {} - ", index + 1, param.name())),
                "{kind:?} {param:?}"
            );
        }
        let default = |param: &Param| {
            format!(" {}={}", param.name(), pd_patch(*kind, &[]).drive(*param).at(0.0, RATE))
        };
        assert!(
            patch.contains(&format!(
                "defaults:{},",
                kind.params().iter().map(default).collect::<String>()
            )),
            "{kind:?}"
        );
        assert!(overview.contains(&format!(" {}~;", kind.name())), "{kind:?}");
    }
    let meta = fs::read_to_string(source("help/pd/foldless-meta.pd")).unwrap();
    assert!(meta.contains(&format!("VERSION {},", env!("CARGO_PKG_VERSION"))));
}

#[test]
fn every_patch_loads_cleanly_starts_silent_and_plays_at_a_click() {
    // A copy whose play button can be pressed from outside, and whose output can be recorded.
    let scratch = tempfile::tempdir().unwrap();
    let library = scratch.path().join("foldless");
    copy(&dist("pd/foldless"), &library);
    let output = library.join("foldless-out~.pd");
    let tapped =
        fs::read_to_string(&output).unwrap().replace("\\$0-play", "play").replace("dac~", "+~");
    let sum = tapped.lines().filter(|line| {
        ["#X obj", "#X msg", "#X text", "#X restore"].iter().any(|start| line.starts_with(start))
    });
    let (count, sum) =
        (sum.clone().count(), sum.clone().position(|line| line.ends_with(" +~;")).unwrap());
    fs::write(
        &output,
        format!("{tapped}#X obj 0 0 throw~ heard;\n#X connect {sum} 0 {count} 0;\n"),
    )
    .unwrap();

    let instruments = fs::read_dir(library.join("examples"))
        .unwrap()
        .map(|entry| (library.join("examples"), entry.unwrap().file_name().into_string().unwrap()))
        .filter(|(_, name)| name != "notes.pd");
    let help = Kind::ALL
        .iter()
        .map(|kind| format!("{}~-help.pd", kind.name()))
        .chain(["foldless-help.pd".into()]);
    let patches: Vec<_> = help.map(|name| (library.clone(), name)).chain(instruments).collect();
    for program in all_pds().map(|pd| pd.program) {
        let mut pd = Pd::with_library(&library).unwrap();
        pd.program = program;
        for (folder, name) in &patches {
            let mut canvas = Canvas::default();
            let heard = canvas.chain(&["catch~ heard", "*~ 0.5"]);
            canvas.on_load(&format!("; pd open {name} {}", folder.display()));
            canvas.at_sample(4800, RATE, "; play 1");
            let recorded = pd.record(canvas, &[heard], RATE, 48_000).unwrap();
            assert_eq!(recorded.log, "", "{name}");
            let (before, after) = recorded.channels[0].split_at(4800);
            assert!(
                peak(before) == 0.0 && rms(after) > 0.002 && peak(after) < 0.25,
                "{name}: RMS {}, peak {}",
                rms(after),
                peak(after)
            );
        }
    }
}
