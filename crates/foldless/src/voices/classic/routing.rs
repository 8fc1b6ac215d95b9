//! Sends each chunk down the cheapest path that gives the plain one's samples.

use super::controls::Controls;
use super::plain::State;
use super::steady::Line;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::inputs::rate::Rate;
use crate::inputs::signal::CHUNK;
use crate::inputs::trace::CURVED;
use crate::phase::accumulator::{increment, position};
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
    /// Freq is constant at this rate, and phase, width and sync have long been `held`. The line
    /// stands in for the state's path.
    Steady { line: Line, rate: Rate, held: [f32; 3] },
}

impl<W: Wave, F: Filter, const N: usize> Voice for Classic<W, F, N> {
    const INPUTS: usize = Controls::<f32>::count::<W, F>();

    #[inline(always)]
    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        let len = out.len();
        // A line takes on a new freq only for a vector or more.
        if let Route::Steady { line, rate, held } = &mut self.route
            && let (vectors, []) = out.as_chunks_mut()
            && let Some(increment) =
                chunk.signal(0, len).constant().map(|freq| increment(freq, context.rate))
            && Controls::are::<W, F>(chunk, len, *held)
            && W::is_predictable(position(increment), line.width)
        {
            *rate = context.rate;
            self.state.steady(
                context,
                line,
                increment,
                &Controls::tuning::<W, F>(chunk, len),
                vectors,
            );
        } else {
            self.follow(context, chunk, out);
        }
    }

    fn held_inputs(&self) -> Option<[f32; 3]> {
        let held @ [phase, width, sync] = self.state.held();
        let known = !F::TUNABLE
            && !matches!(self.route, Route::Unstarted)
            && held.iter().all(|value| !value.is_nan());
        known.then_some([phase, if W::HAS_WIDTH { width } else { sync }, sync])
    }

    #[inline(never)]
    fn try_repeat(&mut self, context: &Context, out: &mut [f32]) -> bool {
        let Route::Steady { line, rate, .. } = &mut self.route else {
            return false;
        };
        if F::TUNABLE || *rate != context.rate {
            return false;
        }
        match out.as_chunks_mut() {
            ([], [sample]) => *sample = self.state.steady_sample(context, line),
            (vectors, []) if (1..=CHUNK / LANES).contains(&vectors.len()) => {
                self.state.steady(context, line, line.increment, &Default::default(), vectors)
            }
            _ => self.state.steady_block(context, line, out),
        }
        true
    }

    fn restart(&mut self) {
        if let Route::Steady { line, .. } = self.route {
            self.state.leave_line(&line);
            self.route = Route::Moving;
        }
        self.state.sync.restart();
    }
}

impl<W: Wave, F: Filter, const N: usize> Classic<W, F, N> {
    /// Follows the inputs wherever they go: whole vectors together, and the rest on the plain path.
    #[inline(always)]
    fn follow(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        let (state, len) = (&mut self.state, out.len());
        match &self.route {
            Route::Moving => {}
            Route::Steady { line, .. } => state.leave_line(line),
            Route::Unstarted => state.start(&Controls::at::<W, F>(chunk, 0)),
        }
        let vectors = out.as_chunks_mut().0;
        if !vectors.is_empty() {
            let state = &mut *state;
            // Only the default family is worth a second copy of this much code.
            if const { N == CURVED } {
                vectorize_sized!(context.isa, vectors == CHUNK / LANES, |simd| state
                    .moving(simd, context, chunk, vectors));
            } else {
                vectorize!(context.isa, |simd| state.moving(simd, context, chunk, vectors));
            }
        }
        if !len.is_multiple_of(LANES) {
            state.plain(context, chunk, len / LANES * LANES, out);
        }
        self.route = match state.to_line() {
            Some(line) => Route::Steady { line, rate: context.rate, held: state.held() },
            None => Route::Moving,
        };
    }
}
