//! What the chunks of a WAV file say of its frame size.

use super::encoding::number;
use super::framing::{GUARD_POINTS, Hint, SHORT};

pub const NAMES: [&[u8; 4]; 6] = [b"clm ", b"uhWT", b"cue ", b"srge", b"srgo", b"smpl"];

/// For a file of this many samples. `chunk` finds one by its name.
pub fn hint<'a>(chunk: impl Fn(&[u8; 4]) -> Option<&'a [u8]>, samples: usize) -> Hint {
    let looped = chunk(b"smpl").and_then(|bytes| loop_length(bytes, samples));
    // An editor puts a loop around any sound, or a cue at each end.
    let is_part = |size: &usize| size.saturating_add(GUARD_POINTS) < samples;
    let stated = [
        chunk(b"clm ").and_then(serum_size),
        chunk(b"uhWT").and_then(|bytes| number(bytes, 8, 4)),
        chunk(b"cue ").and_then(|bytes| cue_spacing(bytes, samples)).filter(is_part),
        chunk(b"srge").or(chunk(b"srgo")).and_then(|bytes| number(bytes, 4, 4)),
        looped.filter(is_part),
    ];
    match (stated.into_iter().flatten().find(|&size| size > 0), looped) {
        (Some(size), _) => Hint::Stated(size),
        (None, Some(length)) => Hint::WholeLoop(length),
        (None, None) => Hint::None,
    }
}

/// From text such as `<!>2048 01000000 wavetable`.
fn serum_size(text: &[u8]) -> Option<usize> {
    let digits = text.get(3..)?.trim_ascii_start().split(|byte| !byte.is_ascii_digit()).next()?;
    str::from_utf8(digits).ok()?.parse().ok()
}

/// Cues count only if they tile the file.
fn cue_spacing(cues: &[u8], samples: usize) -> Option<usize> {
    let points = cues.get(4..)?.chunks_exact(24).take(number(cues, 0, 4)?);
    let places: Vec<usize> = points.filter_map(|point| number(point, 20, 4)).collect();
    let mut gaps = places.windows(2).map(|pair| pair[1].checked_sub(pair[0]));
    let (gap, last) = (gaps.next()??, *places.last()?);
    let tiles = (places[0] <= 1 || places[0] == gap)
        && last <= samples + SHORT
        && last.saturating_add(gap) >= samples.saturating_sub(GUARD_POINTS);
    (tiles && gaps.all(|other| other == Some(gap))).then_some(gap)
}

/// A loop's end is its last sample, but some programs write the one after.
fn loop_length(sampler: &[u8], samples: usize) -> Option<usize> {
    number(sampler, 28, 4).filter(|&loops| loops > 0)?;
    let short = number(sampler, 48, 4)?
        .checked_sub(number(sampler, 44, 4)?)
        .filter(|&gap| gap > 0)?
        .min(samples);
    let exclusive = samples.is_multiple_of(short) && !samples.is_multiple_of(short + 1);
    Some(samples.min(short + usize::from(!exclusive)))
}
