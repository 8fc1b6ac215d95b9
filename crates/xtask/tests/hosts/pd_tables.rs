//! WavetableOsc~ with arrays and files.

use crate::support::*;
use foldless::{Input, Kind, Oscillator, Table};
use foldless_hosts::pd::{Canvas, Pd, Recorded};
use foldless_hosts::wav;
use foldless_lab::patch::Patch;
use std::f64::consts::TAU;
use std::fs;

const OSC: Kind = Kind::WavetableOsc;

/// A voice at 220 Hz and pos 1 that takes on each table at its sample, with no restart.
fn expected(tables: &[(usize, Option<Table>)], len: usize) -> Vec<f32> {
    let (mut voice, mut out) = (Oscillator::new(OSC, RATE).unwrap(), vec![0.0; len]);
    for (index, block) in out.chunks_mut(64).enumerate() {
        let (_, table) = tables.iter().rfind(|(from, _)| *from <= 64 * index).unwrap();
        voice
            .render(
                &[220.0, 0.0, 1.0, 0.0].map(Input::Constant),
                table.as_ref().map(Table::view),
                &mut [block],
            )
            .unwrap();
    }
    out
}

/// Sends the object these messages at these samples.
fn record(
    pd: &Pd,
    mut canvas: Canvas,
    table: &str,
    messages: &[(usize, &str)],
    len: usize,
) -> Recorded {
    let object = canvas.object(&format!("WavetableOsc~ {table} 220 0 1"));
    for &(sample, text) in messages {
        let message = canvas.at_sample(sample, RATE, text);
        canvas.connect(message, object, 0);
    }
    pd.record(canvas, &[object], RATE, len).unwrap()
}

#[test]
fn every_pd_plays_a_table_as_the_core_does() {
    let patch = Patch { table: two_frames(), ..busy_patch(RATE) };
    all_pds().for_each(|pd| assert_matches_core(&pd, std::slice::from_ref(&patch), 2000));
}

#[test]
fn open_and_set_change_the_table_while_it_plays_and_a_failure_leaves_it() {
    let frames = two_frames();
    for mut pd in all_pds() {
        pd.wrapper = valgrind();
        fs::create_dir(pd.scratch("mes tables")).unwrap();
        wav::write(&pd.scratch("first.WAV"), &[frames[..600].into()], RATE).unwrap();
        wav::write(&pd.scratch("mes tables/écho.wav"), std::slice::from_ref(&frames), RATE)
            .unwrap();
        fs::write(pd.scratch("text%s.wav"), "not a sound at all").unwrap();
        let mut canvas = pd.canvas();
        pd.array(&mut canvas, "drawn", &frames[..900], RATE).unwrap();
        let messages = [
            (256, r"open mes\ tables/écho.wav 1024"),
            (512, "open text%s.wav"),
            (576, "open missing.wt"),
            (640, "set drawn 1000"),
            (704, "set nothing"),
            (704, "open 3"),
            (768, "set drawn 300"),
            (1024, "set"),
        ];
        let Recorded { channels, log } = record(&pd, canvas, "first.WAV", &messages, 1280);
        let table = |len: usize, size: usize| Table::new(&frames[..len], Some(size)).ok();
        assert_same(
            &channels[0],
            &expected(
                &[
                    (0, table(600, 600)),
                    (256, table(4096, 1024)),
                    (768, table(900, 300)),
                    (1024, None),
                ],
                1280,
            ),
            &pd.program,
        );
        let lines = [
            "WavetableOsc~: first.WAV: guessed 1 frame(s) of 600 samples; to overrule that, give 'open' a frame size",
            "error: WavetableOsc~: text%s.wav: not a WAV or .wt file",
            "error: WavetableOsc~: missing.wt: no such file",
            "error: WavetableOsc~: drawn: its 900 samples are not 1 to 1024 whole frames of 1000; give a frame size that fits",
            "error: WavetableOsc~: nothing: no such array",
            "error: WavetableOsc~: usage: open [-async] file [frame size]",
        ];
        assert_eq!(log.lines().collect::<Vec<_>>(), lines);
    }
}

#[test]
fn an_array_is_followed_when_it_is_filled_resized_edited_or_deleted() {
    let sine = |partial: f64, len: u32, first: u32| {
        let sample = |index: u32| (partial * TAU * f64::from(index) / f64::from(len)).sin() as f32;
        Table::new(&(first..first + len).map(sample).collect::<Vec<_>>(), Some(len as usize)).ok()
    };
    // In Pd 0.55 sinesum starts its cycle at the guard point, and not after it.
    for (mut pd, first) in all_pds().zip([0, 1, 1]) {
        pd.wrapper = valgrind();
        let (mut canvas, mut holder) = (pd.canvas(), Canvas::default());
        holder.object("table wave");
        canvas.subpatch("holder", &holder);
        // These have guard points.
        canvas.on_load("; wave sinesum 64 0 1");
        canvas.at_sample(256, RATE, "; wave sinesum 4096 0 0 1");
        canvas.at_sample(512, RATE, "; wave const 0.5");
        canvas.at_sample(1024, RATE, "; pd-holder clear");
        canvas.at_sample(1152, RATE, "; pd dsp 0; pd dsp 1");
        let Recorded { channels, log } = record(&pd, canvas, "wave", &[(768, "set wave")], 1280);
        let tables = [
            (0, sine(2.0, 64, first)),
            (256, sine(3.0, 4096, first)),
            (768, Table::new(&[0.5; 2], None).ok()),
        ];
        assert_same(&channels[0], &expected(&tables, 1280), &pd.program);
        assert_eq!(log, "error: WavetableOsc~: wave: no such array\n");
    }
}

/// A guess is printed each time that a table is prepared.
#[test]
fn objects_that_name_one_table_share_it() {
    let pd = pd();
    let mut canvas = pd.canvas();
    pd.array(&mut canvas, "frames", &two_frames(), RATE).unwrap();
    let objects: Vec<_> = (0..200)
        .map(|index| canvas.object(["WavetableOsc~ frames", "WavetableOsc~ frames.wav"][index % 2]))
        .collect();
    let log = pd.record(canvas, &objects[..1], RATE, 128).unwrap().log;
    assert_eq!(log.matches("guessed 2 frame(s) of 2048").count(), 2, "{log}");
}
