//! Constant inputs: the path is a straight line.

use super::Engine;
use super::kernel::Kernel;
use super::shape::{Shape, Tri};
use super::timetable::Timetable;
use crate::chunk::{CHUNK, Chunk, Rate};
use crate::input::sane;
use crate::phase::{FINE_BITS, Glide, TURN, increment, position};
use crate::placement::Ramp;
use crate::simd::*;

/// The bits of a constant phase, width and sync.
pub(super) type Settings = [u32; 3];

/// After this many samples a setting fills its history, and any restart it caused has happened.
const HELD: u8 = 2 * LANES as u8;

/// How long the inputs have been constant, and what follows from them.
#[derive(Clone, Debug, Default)]
pub(super) struct Steady {
    freq: u32,
    settings: Settings,
    rate: Rate,
    increment: i64,
    /// The phase input, in the accumulator's units.
    offset: i64,
    width: i32,
    /// Samples since anything changed but for a step in a constant freq.
    samples: u8,
    /// Samples since the settings changed.
    held: u8,
    ready: bool,
    /// Whether the engine's path history is out of date: this path does not keep it.
    ran: bool,
}

impl Steady {
    /// Whether the last inputs could go on along this path.
    #[inline(always)]
    pub fn is_ready(&self, rate: Rate) -> bool {
        self.ready && rate == self.rate
    }

    /// Whether the settings have lasted long enough to be ignored.
    #[inline(always)]
    pub fn has_held(&self) -> bool {
        self.held >= HELD
    }

    /// Counts a chunk towards that, and says whether it had settings at all.
    #[inline(always)]
    pub fn hold(&mut self, settings: Option<Settings>, len: usize) -> bool {
        if !self.has(settings) {
            self.unsettle();
        }
        if let Some(settings) = settings {
            (self.settings, self.held) = (settings, self.held.saturating_add(len as u8));
        }
        settings.is_some()
    }

    #[inline(always)]
    pub fn has(&self, settings: Option<Settings>) -> bool {
        // Compared one by one: as an array they would go through memory, and stall.
        let [phase, width, sync] = self.settings;
        matches!(settings, Some([a, b, c]) if a == phase && b == width && c == sync)
    }

    pub fn unsettle(&mut self) {
        (self.samples, self.held, self.ready) = (0, 0, false);
    }
}

impl<W: Shape, K: Kernel> Engine<W, K> {
    /// The accumulator's last step and its next, if a held chunk can take the steady path.
    #[inline(always)]
    pub(super) fn steady_increments(
        &mut self,
        freq: f32,
        rate: Rate,
        len: usize,
    ) -> Option<[i64; 2]> {
        let steady = &mut self.steady;
        let old = steady.is_ready(rate).then_some(steady.increment)?;
        if freq.to_bits() == steady.freq {
            return Some([old; 2]);
        }
        // A control-rate freq puts a kink in the path, which matters only if an edge is near it.
        let new = increment(sane(freq), rate);
        let near = (new.abs().max(old.abs()) + (8 << FINE_BITS)) * (Self::LAG as i64 + 1);
        let phase = self.accumulator.next.wrapping_add(steady.offset + near);
        let clear_of = |boundary: i32| {
            phase.wrapping_sub(i64::from(boundary) << FINE_BITS) & (TURN - 1) > 2 * near
        };
        let clear = clear_of(0) && (!W::HAS_WIDTH || clear_of(steady.width));
        (clear && len >= LANES && Self::is_gentle(new, steady.width)).then(|| {
            (steady.freq, steady.increment) = (freq.to_bits(), new);
            [old, new]
        })
    }

    #[inline(always)]
    fn is_gentle(increment: i64, width: i32) -> bool {
        !W::HAS_CORNERS || Tri::is_gentle(position(increment).abs() + 1, width)
    }

    /// Counts a chunk of the moving path towards taking the steady one.
    #[inline(always)]
    pub(super) fn settle(&mut self, freq: Option<f32>, rate: Rate, len: usize) {
        let steady = &mut self.steady;
        let Some(freq) = freq else {
            return (steady.samples, steady.ready) = (0, false);
        };
        if (freq.to_bits() != steady.freq && len < LANES) || rate != steady.rate {
            steady.samples = 0;
        }
        (steady.freq, steady.rate) = (freq.to_bits(), rate);
        steady.samples = steady.samples.saturating_add(len as u8);
        steady.increment = increment(sane(freq), rate);
        steady.offset = i64::from(self.placement.offset[LANES - 1]) << FINE_BITS;
        steady.width = self.placement.width[LANES - 1];
        steady.ready =
            steady.samples >= K::MEMORY && Self::is_gentle(steady.increment, steady.width);
    }

    /// The accumulator's value at the next sample, phase input included.
    #[inline(always)]
    fn steady_phase(&self) -> i64 {
        self.accumulator.next.wrapping_add(self.steady.offset)
    }

    /// Brings the path history up to date after steady chunks.
    #[inline(always)]
    pub(super) fn leave_steady<S: Simd>(&mut self, simd: S) {
        if std::mem::take(&mut self.steady.ran) {
            let start = self.steady_phase().wrapping_sub(self.steady.increment * LANES as i64);
            self.path = Glide::new(simd, start, self.steady.increment).next().to_array();
        }
    }

    #[inline(always)]
    pub(super) fn repeat_steady<S: Simd>(&mut self, simd: S, out: &mut [f32; CHUNK]) {
        self.render_steady(simd, [self.steady.increment; 2], &mut Chunk::<true>::new(&[], 0, out));
    }

    /// `old` is the increment of the last chunk.
    #[inline(always)]
    pub(super) fn render_steady<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        [old, increment]: [i64; 2],
        chunk: &mut Chunk<FULL>,
    ) {
        let (now, width) = (self.steady_phase(), self.steady.width);
        let back = |samples: usize, increment: i64| now.wrapping_sub(increment * samples as i64);
        let mut glide = Glide::new(simd, back(Self::WAVE_LAG, increment), increment);
        let mut first = glide.next();
        if Self::WAVE_LAG > 0 && old != increment {
            // A wave that lags does so by all of its first vector, on the line before the kink.
            const { assert!(Self::WAVE_LAG == 0 || Self::WAVE_LAG == LANES - 1) };
            first = Glide::new(simd, back(Self::WAVE_LAG, old), old).next();
        }
        let edges = Timetable::<W, true>::new(
            back(Self::LAG + 1, increment),
            increment,
            Ramp::level(width),
            0..chunk.len(),
        );
        self.accumulator.advance(increment, chunk.len());
        self.steady.ran = true;
        self.kernel.render(
            simd,
            (self.steady.rate, Self::KERNEL_INPUTS),
            chunk,
            #[inline(always)]
            |at| W::wave(if at == 0 { first } else { glide.next() }, Ints::splat(simd, width)),
            edges,
        );
    }
}
