//! The edges of all the saws, in one list. Drawn together, none has to wait for the search that
//! found it.

use crate::edges::edge::Edge;
use crate::filters::minblep::{Canvas, draw_in_stereo};
use crate::simd::vectors::*;

const ROOM: usize = 16;

#[derive(Clone, Copy, Default)]
struct Step {
    sample: u32,
    age: f32,
    /// In each channel.
    sizes: [f32; 2],
}

#[derive(Default)]
pub struct Steps {
    count: usize,
    all: [Step; ROOM],
}

impl Steps {
    /// Adds a saw's edge that comes just before a sample, at these gains.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        simd: S,
        canvases: &mut [Canvas; 2],
        sample: usize,
        edge: Edge,
        [left, right]: [f32; 2],
    ) {
        if self.count == ROOM {
            self.draw(simd, canvases);
        }
        self.all[self.count % ROOM] = Step {
            sample: sample as u32,
            age: edge.age,
            sizes: [edge.step * left, edge.step * right],
        };
        self.count += 1;
    }

    #[inline(always)]
    pub fn draw<S: Simd>(&mut self, simd: S, canvases: &mut [Canvas; 2]) {
        let steps = &self.all[..std::mem::take(&mut self.count).min(ROOM)];
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                for step in steps {
                    draw_in_stereo(simd, canvases, step.sample as usize, step.age, step.sizes);
                }
            },
        );
    }
}
