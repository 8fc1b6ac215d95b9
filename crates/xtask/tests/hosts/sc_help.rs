//! The help pages, and every example in them.

use crate::support::*;
use foldless::Kind;
use foldless_hosts::sc::{Score, quoted};
use foldless_lab::{peak, rms};
use rosc::OscPacket;
use std::fs;
use std::path::PathBuf;

const LEN: usize = 3 * RATE as usize;

/// In place of playing, writes a score that does, so that examples run just as they are printed.
/// The server seeds itself from the clock, so the score first seeds it again.
const RECORDING_PLAY: &str = "
+ Object { foldlessRecord { |definitions, events|
    var file = topEnvironment[\\folder] +/+ topEnvironment[\\name] ++ \".osc\";
    var seed = SynthDef(\\seed, { RandSeed.ir(1, 1) });
    var loads = (definitions ++ [seed]).collect { |def| [0, [\\d_recv, def.asBytes]] };
    var tables = topEnvironment.removeAt(\\tables).asArray.collect { |message, n| [n * 1e-7, message] };
    Score(loads ++ tables ++ [[0.0005, [\\s_new, \\seed, 999]]] ++ events).writeOSCFile(file)
} }
+ FoldlessTable { prSend { |messages, action, cleanUp|
    topEnvironment[\\tables] = topEnvironment[\\tables] ++ messages;
    action.value(this, true)
} }
+ Function { play { this.foldlessRecord([this.asSynthDef(name: \\test)], [[0.001, [\\s_new, \\test, 1000]]]) } }
+ Ndef { play { this.source.play } }
+ Pdef { play {
    var definitions = SynthDescLib.global.synthDescs.values.select { |desc| desc.name.beginsWith(\"foldless\") };
    var notes = this.source.asScore(3, 0.001).score.select { |event| event[0] < 3 };
    // Events number their commands, and rosc wants names.
    notes.do { |event| event[1][0] = (9: \\s_new, 15: \\n_set)[event[1][0]] ? event[1][0] };
    this.foldlessRecord(definitions.collect(_.def).asArray, notes)
} }";

fn pages() -> Vec<PathBuf> {
    let folders = ["Classes", "Guides"]
        .map(|folder| fs::read_dir(dist("sc/Foldless/HelpSource").join(folder)).unwrap());
    let files = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|extension| extension == "schelp")).collect()
}

#[test]
fn each_class_page_lists_the_catalogue_s_arguments() {
    for kind in Kind::ALL {
        let page = fs::read_to_string(source(&format!(
            "help/sc/HelpSource/Classes/{}.schelp",
            kind.name()
        )))
        .unwrap();
        let listed: Vec<&str> =
            page.lines().filter_map(|line| line.strip_prefix("argument:: ")).collect();
        let expected: Vec<&str> = kind
            .takes_table()
            .then_some("table")
            .into_iter()
            .chain(kind.params().iter().map(|param| param.name()))
            .chain(["mul", "add"])
            .collect();
        assert_eq!(listed, expected, "{kind:?}");
        assert!(
            page.matches("\ncode::\n").count() >= 2 && page.to_lowercase().contains("latency"),
            "{kind:?}"
        );
        let guide =
            fs::read_to_string(source("help/sc/HelpSource/Guides/Foldless.schelp")).unwrap();
        assert!(guide.contains(&format!("link::Classes/{}::", kind.name())), "{kind:?}");
    }
}

#[test]
fn every_public_class_has_a_page() {
    for file in fs::read_dir(source("sc-classes")).unwrap() {
        let code = fs::read_to_string(file.unwrap().path()).unwrap();
        let classes = code
            .lines()
            .filter(|line| !line.starts_with(['/', '\t', '+']))
            .filter_map(|line| Some(line.split_once(" : ")?.0));
        for class in classes.filter(|class| {
            ![
                "FoldlessUGen",
                "FoldlessDropIn",
                "FoldlessLimited",
                "FoldlessUnipolar",
                "FoldlessPulse",
            ]
            .contains(class)
        }) {
            assert!(
                source(&format!("help/sc/HelpSource/Classes/{class}.schelp")).exists(),
                "{class}"
            );
        }
    }
}

#[test]
fn scdoc_renders_every_page_with_no_warning() {
    let sc = sc();
    let mut code = String::from("SCDoc.indexAllDocuments; \"indexed\".postln;\n");
    let root = dist("sc/Foldless/HelpSource");
    for (index, page) in pages().iter().enumerate() {
        let key = quoted(&page.strip_prefix(&root).unwrap().with_extension(""));
        let html = quoted(&sc.scratch(&format!("{index}.html")));
        code += &format!(
            "SCDocHTMLRenderer.renderToFile({html}, SCDoc.documents[{key}], SCDoc.parseDoc(SCDoc.documents[{key}]));\n"
        );
    }
    let log = sc.sclang(&code).unwrap();
    let (indexing, rendering) =
        log.split_once("Welcome").unwrap().1.split_once("indexed\n").unwrap();
    assert!(!rendering.contains("WARNING") && !indexing.contains("Foldless"), "{log}");
    for (index, page) in pages().iter().enumerate() {
        let html = fs::read_to_string(sc.scratch(&format!("{index}.html"))).unwrap();
        assert!(html.contains(".play") && !html.contains("undocumented"), "{page:?}");
        for image in html.split("<img src='").skip(1) {
            assert!(
                page.with_file_name(image.split('\'').next().unwrap()).exists(),
                "{page:?} lacks an image"
            );
        }
    }
}

pub fn events(mut file: &[u8]) -> Vec<(usize, OscPacket)> {
    let mut events = Vec::new();
    while let Some((size, rest)) = file.split_first_chunk() {
        let (packet, rest) = rest.split_at(u32::from_be_bytes(*size) as usize);
        let OscPacket::Bundle(bundle) = rosc::decoder::decode_udp(packet).unwrap().1 else {
            panic!("not a bundle")
        };
        let time = f64::from(bundle.timetag.seconds)
            + f64::from(bundle.timetag.fractional) / 2f64.powi(32);
        events.extend(bundle.content.into_iter().map(|message| ((time * RATE) as usize, message)));
        file = rest;
    }
    events
}

#[test]
fn every_example_sounds_at_a_safe_level() {
    let mut sc = sc();
    sc.add_classes(RECORDING_PLAY).unwrap();

    let (mut code, mut playing) =
        (format!("topEnvironment[\\folder] = {};\n", quoted(&sc.scratch(""))), Vec::new());
    for page in pages() {
        for (index, block) in
            fs::read_to_string(&page).unwrap().split("\ncode::\n").skip(1).enumerate()
        {
            let name = format!("{}-{index}", page.file_stem().unwrap().display());
            let (example, file) =
                (block.split("\n::").next().unwrap(), sc.scratch(&format!("{name}.scd")));
            fs::write(&file, example).unwrap();
            code += &format!("topEnvironment[\\name] = \"{name}\"; thisThread.randSeed = 1;\n");
            code += &format!("{}.load;\n", quoted(&file));
            playing.extend(example.contains(".play").then_some(name));
        }
    }
    sc.sclang(&code).unwrap();
    assert!(playing.len() >= 2 * Kind::ALL.len() + 7);
    for name in playing {
        let events = events(&fs::read(sc.scratch(&format!("{name}.osc"))).unwrap());
        let score = Score { rate: RATE, len: LEN, outputs: 2, inputs: Vec::new(), events };
        let rendered = sc.render(&score).unwrap();
        if name.starts_with("Foldless-Live-Coding") || name.starts_with("MinBlepSaw") {
            assert!(sc.render(&score).unwrap().channels == rendered.channels, "{name} is unseeded");
        }
        for channel in &rendered.channels {
            let (level, peak) = (rms(channel), peak(channel));
            assert!(
                level > 0.01 && peak < 0.7,
                "{name}: RMS {level}, peak {peak}\n{}",
                rendered.log
            );
        }
    }
}
