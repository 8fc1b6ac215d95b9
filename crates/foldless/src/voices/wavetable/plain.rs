//! One sample of the wave at twice the rate. This is the definition, and it serves blocks of under
//! eight samples.

use super::crossfade::ChunkFades;
use super::level::{self, FIRST_PACE_BEND, PACE_DELAY, Paces, SMOOTHING};
use super::motion::{Bends, ENDS, LATE, MIDDLES, Motion, subdivide};
use super::places::frame_at;
use crate::filters::fir;
use crate::inputs::low_pass::TWICE;
use crate::phase::position::CYCLE_BITS;
use crate::simd::number::Number;
use crate::tables::{interpolator, prepared::Row, prepared::TableView};

/// The wave at the middle and at the end of the interval that is played at sample `at`.
pub fn next_sample(
    motion: &Motion,
    (bends, fades): (&Bends, &ChunkFades),
    paces: &mut Paces,
    at: usize,
) -> [f32; 2] {
    let phase = |delay: usize| motion.traces.point(at, delay).phase;
    let three = |samples: &[f32]| [samples[0], samples[1], samples[2]];

    // See how fast the phase moves.
    let span = phase(PACE_DELAY - 1).wrapping_sub(phase(PACE_DELAY + 1)) as f32;
    paces.raw.push(level::pace(span, three(&bends[FIRST_PACE_BEND + at..])));
    paces.partials.push(level::partials(fir::weigh(&SMOOTHING, &paces.raw.0)));

    [MIDDLES, ENDS].map(|stream| {
        // Find the phase, through the inputs' low-pass.
        let (from, to) = (phase(LATE + 1), phase(LATE));
        let line =
            if stream == MIDDLES { from.wrapping_add(to.wrapping_sub(from) >> 1) } else { to };
        let phase =
            line.wrapping_add(fir::weigh(&TWICE[stream], &bends[at..]).within(-1e9, 1e9) as i32);

        // Read the table there, and once more for each restart that is fading in.
        let partials = subdivide(paces.partials.0, stream).within(2.0, level::most(motion.table));
        let pos = subdivide(motion.positions(at), stream);
        let wave = |origin: i32| read(motion.table, partials, pos, phase.wrapping_sub(origin));
        let mut old = wave(fades.origin_at(at));
        fades.touching(at..at + 1).fold(old, |sum, fade| {
            let new = wave(fade.restart.origin);
            sum + fade.share(stream, at, new - std::mem::replace(&mut old, new), |terms| terms[0])
        })
    })
}

/// Between the two levels under this many partials.
fn read(table: &TableView, partials: f32, pos: f32, phase: i32) -> f32 {
    let level = (partials as u32).ilog2() as usize;
    let [duller, brighter] = [level - 1, level].map(|level| {
        let (samples, time) = around(table, table.row(2 * level), pos, phase);
        interpolator::value(samples, time)
    });
    // Under FM any corner in the fade would alias.
    duller + (brighter - duller) * (partials / (1 << level) as f32 - 1.0).smooth_step()
}

/// The four samples of a row around a phase, mixed from the frames around `pos`, and the time from
/// their middle.
fn around(table: &TableView, row: Row, pos: f32, phase: i32) -> ([f32; 4], f32) {
    let (frame, share) = frame_at(table, pos);
    let place = u64::from((phase as u32) << (32 - CYCLE_BITS)) * row.length as u64;
    let start = frame + row.start + (place >> 32) as usize;
    let [these, next] = table.frames_and_next();
    let four = |samples: &[f32]| {
        samples.get(start..).and_then(<[f32]>::first_chunk).copied().unwrap_or([0.0; 4])
    };
    let (these, next) = (four(these), four(next));
    let mixed = |index: usize| these[index] + (next[index] - these[index]) * share;
    (std::array::from_fn(mixed), place as u32 as f32 / 4_294_967_296.0 - 0.5)
}
