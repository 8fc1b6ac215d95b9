//! A saw with a master of its own. The restarts are computed, so no signal is searched for them.

use super::classic::routing::Classic;
use super::voice::{Context, Voice};
use crate::edges::prediction::predict;
use crate::edges::waves::Saw;
use crate::filters::minblep::MinBlep;
use crate::inputs::chunk::Chunk;
use crate::inputs::curve::END;
use crate::inputs::signal::{CHUNK, Signal};
use crate::inputs::trace::CURVED;
use crate::phase::accumulator::{advanced, fine, increment};

#[derive(Clone, Debug, Default)]
#[repr(C)] // What a steady block touches comes first, to share cache lines.
pub struct SyncSaw {
    /// The master's accumulator, from the first sample on.
    master: Option<i64>,
    /// The saw's phase input, which the first restart clears.
    start: f32,
    saw: Classic<Saw, MinBlep, CURVED>,
}

impl Voice for SyncSaw {
    const INPUTS: usize = 4;

    fn render(&mut self, context: &Context, chunk: &Chunk, out: &mut [f32]) {
        let (len, sync_freq) = (out.len().min(CHUNK), chunk.signal(1, out.len()));
        let mut master = self.master.unwrap_or_else(|| {
            self.start = chunk.sample(2, 0);
            fine(chunk.sample(3, 0).fract().into())
        });
        let (span, mut first_restart) = (if sync_freq.is_constant() { len } else { 1 }, len);
        let mut at = 0;
        while at < len {
            let step = increment(sync_freq.sample(at), context.rate);
            predict::<Saw>([master, step], [0; 2], span, |sample, wrap| {
                self.saw.restart_at(at + sample, END - wrap.age);
                first_restart = first_restart.min(at + sample);
            });
            (master, at) = (advanced(master, step, span as i64), at + span);
        }
        self.master = Some(master);

        let (mut phase, mut phases) = (Signal::level(self.start), None);
        if first_restart < len && self.start != 0.0 {
            let phases = phases.insert([0.0; CHUNK]);
            phases[..first_restart].fill(std::mem::take(&mut self.start));
            phase = Signal::of(&phases[..len]);
        }
        self.saw.render(context, &Chunk(&[chunk.0[0], phase, Signal::level(0.0)]), out);
    }

    fn restart(&mut self) {
        (self.master, self.start) = (Some(0), 0.0);
        self.saw.restart();
    }
}
