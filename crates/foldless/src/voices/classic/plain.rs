//! One sample of a classic voice. This is the definition, and it serves blocks of under eight samples.

use super::controls::Controls;
use crate::edges::finder::EdgeFinder;
use crate::edges::waves::Wave;
use crate::filters::filter::Filter;
use crate::inputs::chunk::Chunk;
use crate::phase::path::Path;
use crate::phase::sync_detector::SyncDetector;
use crate::simd::isa::InstructionSet;
use crate::voices::voice::Context;

/// The wave `W` through the filter `F`, with inputs that are read from tracks of length `N`.
#[derive(Clone, Debug, Default)]
#[repr(C)] // What a steady block touches comes first, to share cache lines.
pub struct State<W, F, const N: usize> {
    pub edges: EdgeFinder<W>,
    pub filter: F,
    pub path: Path<N>,
    pub sync: SyncDetector<N>,
}

impl<W: Wave, F: Filter, const N: usize> State<W, F, N> {
    /// Starts as if the phase had always stood still at these inputs.
    pub fn start(&mut self, controls: &Controls<f32>) {
        self.path.hold(controls.phase, controls.width);
        let [_, now] = self.path.ends();
        self.filter.hold(self.edges.skip_to(now));
    }

    /// The samples of a chunk from `first` on.
    #[inline(never)]
    pub fn plain(&mut self, context: &Context, chunk: &Chunk, first: usize, out: &mut [f32]) {
        for (at, out) in out.iter_mut().enumerate().skip(first) {
            *out = self.next_sample(context, chunk.sample(0, at), &Controls::at::<W, F>(chunk, at));
        }
    }

    #[inline(always)]
    pub fn next_sample(
        &mut self,
        &Context { rate, isa }: &Context,
        freq: f32,
        controls: &Controls<f32>,
    ) -> f32 {
        // Move the phase.
        self.path.phasor.push_freq(freq, rate);
        self.path.phasor.push_phase(controls.phase);
        if W::HAS_WIDTH {
            self.path.push_width(controls.width);
        }
        let restart = self.sync.next(controls.sync);
        self.filter.tune(rate, controls.tuning[0], controls.tuning[1]);

        // List the edges that it met on the way, and hand them to the filter.
        let ends = self.path.ends();
        let naive = if restart.is_some() || self.edges.must_examine(ends, self.path.margins()) {
            self.examine(isa, restart)
        } else {
            self.edges.skip_to(ends[1])
        };
        self.filter.next(naive)
    }

    #[inline(never)]
    fn examine(&mut self, isa: InstructionSet, restart: Option<f32>) -> f32 {
        let interval = self.path.interval(isa);
        self.edges.examine(&interval, restart, &mut |edge| self.filter.add_edge(isa, edge))
    }
}
