//! Scores for a server's offline mode.

use anyhow::Result;
use rosc::{OscBundle, OscMessage, OscPacket, OscTime, OscType};

/// An OSC message.
pub fn message(address: &str, args: impl IntoIterator<Item = OscType>) -> OscPacket {
    OscPacket::Message(OscMessage { addr: address.into(), args: args.into_iter().collect() })
}

/// What a server is to do, and when.
#[derive(Clone)]
pub struct Score {
    /// The sample rate.
    pub rate: f64,
    /// How many samples to render.
    pub len: usize,
    /// How many output buses to record.
    pub outputs: usize,
    /// The signals on the input buses.
    pub inputs: Vec<Vec<f32>>,
    /// Messages in order of time, each with the sample that it is due at.
    pub events: Vec<(usize, OscPacket)>,
}

impl Score {
    /// Loads a SynthDef and starts nothing.
    pub fn loading(definition: &[u8], outputs: usize, rate: f64, len: usize) -> Self {
        let load = message("/d_recv", [OscType::Blob(definition.into())]);
        Self { rate, len, outputs, inputs: Vec::new(), events: vec![(0, load)] }
    }

    /// Plays the SynthDef named `test` as node 1000, from the start.
    pub fn playing(definition: &[u8], outputs: usize, rate: f64, len: usize) -> Self {
        let mut score = Self::loading(definition, outputs, rate, len);
        score.start(0, 1000, 0);
        score
    }

    /// Starts the SynthDef named `test` at the tail of a group.
    pub fn start(&mut self, sample: usize, node: i32, group: i32) {
        self.events.push((
            sample,
            message("/s_new", ["test".into(), node.into(), 1.into(), group.into()]),
        ));
    }

    /// The same with these signals on the input buses.
    pub fn with_inputs(self, inputs: Vec<Vec<f32>>) -> Self {
        Self { inputs, ..self }
    }

    /// Allocates a buffer and fills it.
    pub fn fill_buffer(&mut self, sample: usize, buffer: i32, samples: &[f32]) {
        const PIECE: usize = 500;
        self.events
            .push((sample, message("/b_alloc", [buffer, samples.len() as i32].map(OscType::Int))));
        for (start, piece) in (0..).step_by(PIECE).zip(samples.chunks(PIECE)) {
            let place = [buffer, start, piece.len() as i32].map(OscType::Int);
            let values = piece.iter().copied().map(OscType::Float);
            self.events.push((sample, message("/b_setn", place.into_iter().chain(values))));
        }
    }

    /// Makes a buffer a wavetable of these frames.
    pub fn prepare_table(&mut self, sample: usize, buffer: i32, frames: &[f32], frame_size: usize) {
        self.fill_buffer(sample, buffer, frames);
        let command = [
            buffer.into(),
            "foldlessPrepare".into(),
            buffer.into(),
            (frame_size as i32).into(),
            0.into(),
        ];
        self.events.push((sample, message("/b_gen", command)));
    }

    /// The same with input n in buffer n instead.
    pub(super) fn with_inputs_in_buffers(&self) -> Self {
        let mut score = Self { inputs: Vec::new(), events: Vec::new(), ..*self };
        for (buffer, samples) in (0..).zip(&self.inputs) {
            score.fill_buffer(0, buffer, samples);
        }
        score.events.extend(self.events.iter().cloned());
        score
    }

    pub(super) fn encode(&self, block: usize) -> Result<Vec<u8>> {
        // Both servers stop at the last message.
        let end = (self.len + 2 * block, message("/c_set", [0.into(), 0.into()]));
        let mut bytes = Vec::new();
        for (sample, packet) in self.events.iter().chain([&end]) {
            // A quarter of a sample late, so that rounding never moves it to the block before.
            let time = if *sample == 0 { 0.0 } else { (*sample as f64 + 0.25) / self.rate };
            let timetag =
                OscTime { seconds: time as u32, fractional: (time.fract() * 2f64.powi(32)) as u32 };
            let bundle = OscPacket::Bundle(OscBundle { timetag, content: vec![packet.clone()] });
            let encoded = rosc::encoder::encode(&bundle)?;
            bytes.extend(u32::try_from(encoded.len())?.to_be_bytes());
            bytes.extend(encoded);
        }
        Ok(bytes)
    }
}
