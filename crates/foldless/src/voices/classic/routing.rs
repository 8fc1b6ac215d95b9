//! Sends each chunk down the cheapest path that gives the plain one's samples.

use super::controls::Controls;
use super::line::{Pace, Straight, can_restart};
use super::plain::State;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::inputs::input::sane;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::CURVED;
use crate::phase::accumulator::{increment, position};
use crate::phase::path::{ALL, FREQ, FREQ_AND_WIDTH, Reads};
use crate::simd::isa::{vectorize, vectorize_sized};
use crate::simd::vectors::*;
use crate::voices::voice::{Context, Voice};

#[derive(Clone, Debug, Default)]
#[repr(C)] // What a steady block touches comes first, to share cache lines.
pub struct Classic<W, F, const N: usize> {
    route: Route,
    state: State<W, F, N>,
}

#[derive(Clone, Debug, Default)]
enum Route {
    #[default]
    Unstarted,
    /// The state follows the inputs.
    Moving,
    /// A line stands in for the state's path.
    Straight(Straight),
}

impl<W: Wave, F: Filter, const N: usize> Voice for Classic<W, F, N> {
    const INPUTS: usize = Controls::<f32>::count::<W, F>();

    #[inline(always)]
    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        let len = out.len();
        // A line takes on a new pace only for a vector or more.
        if let Route::Straight(straight) = &mut self.route
            && let (vectors, []) = out.as_chunks_mut()
            && let Some(pace) = straight.take_in::<W, F>(context.rate, chunk, len)
        {
            let state = &mut self.state;
            if W::HAS_CORNERS || chunk.0[Self::INPUTS - 1].level == straight.held[2] {
                state.steady(context, &mut straight.line, pace, chunk.0, vectors);
            } else {
                vectorize!(context.isa, |simd| state.synced(
                    simd,
                    context,
                    (straight, pace),
                    chunk,
                    vectors
                ));
            }
        } else if !self.try_modulated(context, chunk, out) {
            self.follow(context, chunk, out);
        }
    }

    fn held_inputs(&self) -> Option<[f32; 3]> {
        let Controls { phase, width, sync, .. } = Controls::held::<F>(match &self.route {
            Route::Unstarted => return None,
            Route::Moving => self.state.held(),
            Route::Straight(straight) => straight.held,
        })?;
        Some([phase, if W::HAS_WIDTH { width } else { sync }, sync])
    }

    #[inline(never)]
    fn try_repeat(&mut self, context: &Context, freq: Option<f32>, out: &mut [f32]) -> bool {
        let Route::Straight(straight) = &mut self.route else {
            return self.try_sample(context, freq, out);
        };
        if straight.rate != context.rate || Controls::held::<F>(straight.held).is_none() {
            return false;
        }
        match (out.as_chunks_mut(), freq) {
            (([], [sample]), None) => *sample = self.state.steady_sample(context, straight),
            ((vectors, []), _) if (1..=CHUNK / LANES).contains(&vectors.len()) => {
                let line = &mut straight.line;
                let phase =
                    freq.map_or(line.pace.phase, |freq| increment(sane(freq), context.rate));
                if freq.is_some() && !W::is_predictable(position(phase), line.width) {
                    return false;
                }
                self.state.steady(context, line, Pace { phase, width: 0 }, &[], vectors)
            }
            (_, None) => self.state.steady_block(context, straight, out),
            (_, Some(_)) => return false,
        }
        true
    }

    #[inline(never)]
    fn try_follow(&mut self, context: &Context, freq: &Signal, out: &mut [f32]) -> bool {
        !freq.is_constant()
            && Controls::held::<F>(self.state.held()).is_some()
            && self.try_reading::<FREQ>(context, &Chunk(std::slice::from_ref(freq)), out)
    }

    fn restart(&mut self) {
        self.leave_line();
        self.state.sync.restart();
    }
}

impl<W: Wave, F: Filter, const N: usize> Classic<W, F, N> {
    /// Restarts the cycle at a time before a sample of the next chunk.
    #[inline(always)]
    pub fn restart_at(&mut self, sample: usize, time: f32) {
        match &mut self.route {
            Route::Straight(straight) if can_restart::<W>(straight.held) => {
                straight.held[2] = f32::NAN
            }
            _ => self.leave_line(),
        }
        self.state.sync.restart_at(sample, time);
    }

    /// A block of one sample in which only freq moves, as in a feedback loop.
    #[inline(never)]
    fn try_sample(&mut self, context: &Context, freq: Option<f32>, out: &mut [f32]) -> bool {
        let (Some(freq), [sample], Some(controls)) =
            (freq, out, Controls::held::<F>(self.state.held()))
        else {
            return false;
        };
        *sample = self.state.next_sample(context, sane(freq), &controls);
        true
    }

    /// FM, and PWM of the default square, are each worth a copy of the moving path.
    #[inline(always)]
    fn try_modulated(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) -> bool {
        let reads = self.state.reads(chunk);
        if const { N == CURVED && W::HAS_WIDTH && !W::HAS_CORNERS }
            && reads == FREQ_AND_WIDTH
            && !chunk.0[2].samples.is_empty()
        {
            return self.try_reading::<FREQ_AND_WIDTH>(context, chunk, out);
        }
        reads == FREQ && self.try_follow(context, &chunk.0[0], out)
    }

    /// Such a copy serves whole chunks on the usual instruction set.
    #[inline(always)]
    fn try_reading<const READS: Reads>(
        &mut self,
        context: &Context,
        chunk: &Chunk,
        out: &mut [f32],
    ) -> bool {
        if const { !F::TUNABLE }
            && let (Route::Moving, Some(simd)) = (&self.route, context.isa.as_usual())
            && let Ok(out) = <&mut [f32; CHUNK]>::try_from(out)
        {
            let state = &mut self.state;
            out_of_line(
                simd,
                #[cfg_attr(not(unoptimised), inline(always))]
                move || state.moving::<_, READS>(simd, context, chunk, out.as_chunks_mut().0),
            );
            return true;
        }
        false
    }

    fn leave_line(&mut self) {
        if let Route::Straight(straight) = &self.route {
            self.state.leave_line(straight);
            self.route = Route::Moving;
        }
    }

    /// Follows the inputs wherever they go: whole vectors together, and the rest on the plain path.
    #[inline(always)]
    fn follow(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        let (state, len) = (&mut self.state, out.len());
        match &self.route {
            Route::Moving => {}
            Route::Straight(straight) => state.leave_line(straight),
            Route::Unstarted => state.start(&Controls::at::<W, F>(chunk, 0)),
        }
        let vectors = out.as_chunks_mut().0;
        if !vectors.is_empty() {
            let state = &mut *state;
            // Only the default family is worth a second copy of this much code.
            if const { N == CURVED } {
                vectorize_sized!(context.isa, vectors in [CHUNK / LANES], |simd| state
                    .moving::<_, ALL>(simd, context, chunk, vectors));
            } else {
                vectorize!(context.isa, |simd| state
                    .moving::<_, ALL>(simd, context, chunk, vectors));
            }
        }
        if !len.is_multiple_of(LANES) {
            state.plain(context, chunk, len / LANES * LANES, out);
        }
        self.route = Route::Moving;
        if let Some(straight) = state.to_line(context.rate, len) {
            self.route = Route::Straight(straight);
        }
    }
}
