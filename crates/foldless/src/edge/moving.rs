//! Changing inputs: trace the path, flag with SIMD the intervals that may hold an edge, walk those.

use super::interval::{EdgeList, Interval};
use super::kernel::Kernel;
use super::motion::Motion;
use super::shape::Shape;
use super::sync::Restarts;
use super::{Edge, Engine};
use crate::chunk::{CHUNK, Chunk, Rate};
use crate::phase::{CYCLE_BITS, FINE_BITS};
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{Track, Window};

impl<W: Shape, K: Kernel> Engine<W, K> {
    /// Out of line, so that the steady path does not pay for its registers and stack.
    #[inline(never)]
    pub(super) fn render_moving<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        chunk: Chunk<FULL>,
    ) {
        simd.vectorize(
            #[inline(always)]
            move || self.search(simd, rate, &mut { chunk }),
        );
    }

    #[inline(always)]
    fn search<S: Simd, const FULL: bool>(&mut self, simd: S, rate: Rate, chunk: &mut Chunk<FULL>) {
        let len = chunk.len();
        let phase = chunk.signal(simd, Self::PHASE);
        let width_input =
            if W::HAS_WIDTH { chunk.signal(simd, Self::WIDTH) } else { Signal::default() };
        if self.placement.start(simd, phase, width_input) {
            self.path = self.placement.offset;
            let held =
                W::wave(Ints::simd_from(simd, self.path), self.placement.width.simd_into(simd));
            self.kernel.hold(held[0]);
        }
        self.leave_steady(simd);

        let (mut offset, mut width) = (Track::new(), Track::new());
        self.placement.follow_offset(simd, phase, len, &mut offset);
        if W::HAS_WIDTH {
            self.placement.follow_width(simd, width_input, len, &mut width);
        }
        let mut path = Window::new();
        path.set_history(self.path);
        let freq = chunk.signal(simd, Self::FREQ);
        self.accumulator.trace(simd, rate, freq, &offset, len, &mut path);
        self.path = path.before(len);

        let mut restarts = None;
        let sync = chunk.signal(simd, Self::SYNC);
        self.sync.find::<S, K::Motion>(simd, sync, len, &mut restarts);
        let mut restarted = None;
        let synced = match &restarts {
            Some(restarts) => {
                let (voice, path, offset, slot) = (&mut *self, &path, &offset, &mut restarted);
                out_of_line(
                    simd,
                    #[inline(always)]
                    move || {
                        let synced = slot.insert(path.clone());
                        voice.restart(simd, restarts, path, offset, len, synced);
                        &*synced
                    },
                )
            }
            None => &path,
        };

        let paths = Paths { path: &path, synced, width: &width, restarts: restarts.as_ref() };
        let mut flags = paths.flags::<S, W, K::Motion>(simd, len);
        let mut found = EdgeList::new();
        self.kernel.render(
            simd,
            (rate, Self::KERNEL_INPUTS),
            chunk,
            #[inline(always)]
            |at| W::wave(synced.vector(simd, at, Self::LAG), width.vector(simd, at, Self::LAG)),
            #[inline(always)]
            || paths.next_edge::<S, W, K>(simd, &mut flags, &mut found),
        );
        chunk.limit(simd, K::PEAK);
    }

    /// Shifts `synced` from each restart on, so that the phase is back at its offset just then.
    /// The voice then counts from the last restart.
    #[inline(always)]
    fn restart<S: Simd>(
        &mut self,
        simd: S,
        restarts: &Restarts,
        path: &Window<i32>,
        offset: &Track,
        len: usize,
        synced: &mut Window<i32>,
    ) {
        let mut shift = 0;
        let mut each = restarts.iter().peekable();
        while let Some((sample, time)) = each.next() {
            let newest = sample + 1 - K::Motion::SPARE;
            let phase = K::Motion::through(simd, &path.before(newest)).position(simd, time);
            shift = phase.wrapping_sub(K::Motion::along(simd, offset, newest).position(simd, time));
            let end = each.peek().map_or(len, |next| next.0);
            for position in synced.range_mut(sample, end, Self::LAG) {
                *position = position.wrapping_sub(shift);
            }
        }
        self.path = self.path.map(|position| position.wrapping_sub(shift));
        let next = self.accumulator.next;
        self.accumulator.next = next.wrapping_sub(i64::from(shift) << FINE_BITS);
    }
}

/// Everything that decides a chunk's edges.
struct Paths<'a> {
    /// The phase as if no restart came in this chunk: smooth, so that it can be interpolated.
    path: &'a Window<i32>,
    /// The phase with the restarts.
    synced: &'a Window<i32>,
    width: &'a Track,
    restarts: Option<&'a Restarts>,
}

impl Paths<'_> {
    /// A bit for each sample that may have an edge just before it.
    #[inline(always)]
    fn flags<S: Simd, W: Shape, M: Motion>(&self, simd: S, len: usize) -> u64 {
        let mut clear = 0;
        for at in vectors(len) {
            let from: Ints<S> = self.synced.vector(simd, at, M::LAG + 1);
            let to: Ints<S> = self.synced.vector(simd, at, M::LAG);
            let margin = if M::CURVED { Some(self.swing::<S, W, M>(simd, at)) } else { None };
            let mut changed = changed_bits(from, to, margin);
            if W::HAS_WIDTH {
                let from = from - self.width.vector(simd, at, M::LAG + 1);
                changed |= changed_bits(from, to - self.width.vector(simd, at, M::LAG), margin);
            }
            clear |= (changed >> CYCLE_BITS).simd_eq(0).to_bitmask() << at;
        }
        let restarts = self.restarts.map_or(0, Restarts::samples);
        (!clear | restarts) & (u64::MAX >> (CHUNK - len))
    }

    /// How far past the ends of an interval a curve might reach, if it turns round inside it.
    #[inline(always)]
    fn swing<S: Simd, W: Shape, M: Motion>(&self, simd: S, at: usize) -> Ints<S> {
        let mut path = Ints::splat(simd, 0);
        let mut width = path;
        // The step after the interval less the step before: twice the curvature.
        for (delay, sign) in [(M::LAG - 1, 1), (M::LAG, -1), (M::LAG + 1, -1), (M::LAG + 2, 1)] {
            path += self.path.vector::<S, Ints<S>>(simd, at, delay) * sign;
            if W::HAS_WIDTH {
                width += self.width.vector(simd, at, delay) * sign;
            }
        }
        (path >> 2).abs() + (width >> 2).abs()
    }

    #[inline(always)]
    fn next_edge<S: Simd, W: Shape, K: Kernel>(
        &self,
        simd: S,
        flags: &mut u64,
        found: &mut EdgeList,
    ) -> Option<Edge> {
        while found.is_empty() && *flags != 0 {
            let (sample, list) = (flags.trailing_zeros() as usize, &mut *found);
            out_of_line(
                simd,
                #[inline(always)]
                move || self.walk::<S, W, K>(simd, sample, list),
            );
            *flags &= *flags - 1;
        }
        found.pop()
    }

    #[inline(always)]
    fn walk<S: Simd, W: Shape, K: Kernel>(&self, simd: S, sample: usize, found: &mut EdgeList) {
        let (lag, newest) = (K::Motion::LAG, sample + 1 - K::Motion::SPARE);
        let interval = Interval {
            simd,
            sample,
            phase: K::Motion::through(simd, &self.path.before(newest)),
            width: if W::HAS_WIDTH {
                K::Motion::along(simd, self.width, newest)
            } else {
                K::Motion::still(0)
            },
            ends: [self.synced.sample(sample, lag + 1), self.synced.sample(sample, lag)],
            restart: self.restarts.and_then(|restarts| restarts.time(sample)),
        };
        interval.edges::<W>(K::SHORTEST_RAMP, found);
    }
}

/// Has a bit set above the cycle's own if the move, widened by `margin`, leaves its cycle.
#[inline(always)]
fn changed_bits<S: Simd>(from: Ints<S>, to: Ints<S>, margin: Option<Ints<S>>) -> Ints<S> {
    match margin {
        Some(margin) => {
            // Positions wrap, so only their difference tells which is ahead.
            let outwards = margin ^ ((to - from) >> 31);
            (from - outwards) ^ (to + outwards)
        }
        None => from ^ to,
    }
}
