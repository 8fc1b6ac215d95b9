//! Changing inputs: trace the path, apply the restarts, and search it for edges.

use super::Engine;
use super::kernel::Kernel;
use super::paths::Paths;
use super::search::Search;
use super::shape::Shape;
use crate::chunk::{Chunk, Rate};
use crate::phase::FINE_BITS;
use crate::signal::Signal;
use crate::simd::*;
use crate::track::{Track, Window};

impl<W: Shape, K: Kernel> Engine<W, K> {
    /// Out of line, so that the steady path does not pay for its registers and stack.
    /// `HELD` says that freq is the only input that has changed lately, and `freq` is its value
    /// if it is constant.
    #[inline(always)]
    pub(super) fn render_moving<S: Simd, const FULL: bool, const HELD: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: Option<f32>,
        mut chunk: Chunk<FULL>,
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || self.follow::<S, FULL, HELD>(simd, rate, freq, &mut chunk),
        );
    }

    #[inline(always)]
    fn follow<S: Simd, const FULL: bool, const HELD: bool>(
        &mut self,
        simd: S,
        rate: Rate,
        freq: Option<f32>,
        chunk: &mut Chunk<FULL>,
    ) {
        let len = chunk.len();
        self.leave_steady(simd);
        let (mut offset_room, mut width_room, mut restarts) = (Window::new(), Window::new(), None);
        let mut offset = Track::still(self.placement.offset[0]);
        let mut width = Track::still(self.placement.width[0]);
        if !HELD {
            let phase = chunk.signal(simd, Self::PHASE);
            let width_input =
                if W::HAS_WIDTH { chunk.signal(simd, Self::WIDTH) } else { Signal::default() };
            if self.placement.start(simd, phase, width_input) {
                self.path = self.placement.offset;
                let held =
                    W::wave(Ints::simd_from(simd, self.path), self.placement.width.simd_into(simd));
                self.kernel.hold(held[0]);
            }
            offset = self.placement.follow_offset(simd, phase, len, &mut offset_room);
            if W::HAS_WIDTH {
                width = self.placement.follow_width(simd, width_input, len, &mut width_room);
            }
            let sync = chunk.signal(simd, Self::SYNC);
            self.sync.find::<S, K::Timing>(simd, sync, len, &mut restarts);
        }
        let mut window = Window::new();
        window.set_history(self.path);
        let freq = chunk.signal_given(Self::FREQ, freq);
        let speed = self.accumulator.trace(simd, rate, freq, offset, len, &mut window);
        self.path = window.before(len);

        let path = &window;
        let restarts = if HELD { None } else { restarts.as_ref() };
        let mut paths = Paths { path, synced: path, width, restarts };
        let mut synced;
        if let Some(restarts) = restarts {
            synced = Window::new();
            synced.set_history(window.before(0));
            let target = &mut synced;
            let shift = out_of_line(
                simd,
                #[inline(always)]
                move || {
                    restarts.apply::<S, K::Timing>(simd, Track::moving(path), offset, len, target)
                },
            );
            // The voice counts from the last restart.
            self.path = (Ints::simd_from(simd, self.path) - shift).to_array();
            self.accumulator.advance(-i64::from(shift) << FINE_BITS, 1);
            paths.synced = &synced;
        }
        let mut walked = None;
        self.kernel.render(
            simd,
            (rate, Self::KERNEL_INPUTS),
            chunk,
            #[inline(always)]
            move |at| {
                W::wave(
                    paths.synced.vector(simd, at, Self::WAVE_LAG),
                    width.vector(simd, at, Self::WAVE_LAG),
                )
            },
            Search::<W, K::Timing, _, HELD>::new(simd, paths, len, speed, &mut walked),
        );
    }
}
