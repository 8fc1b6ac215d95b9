//! WAV files of 32-bit floats, as one vector for each channel.

use anyhow::{Context, Result};
use hound::{SampleFormat, WavReader, WavSpec, WavWriter};
use std::path::Path;

/// Reads every channel.
pub fn read(path: &Path) -> Result<Vec<Vec<f32>>> {
    let reader = WavReader::open(path).with_context(|| format!("reading {}", path.display()))?;
    let count = usize::from(reader.spec().channels);
    let samples: Vec<f32> = reader.into_samples().collect::<Result<_, _>>()?;
    Ok((0..count)
        .map(|channel| samples.iter().copied().skip(channel).step_by(count).collect())
        .collect())
}

/// Writes channels of one length.
pub fn write(path: &Path, channels: &[Vec<f32>], rate: f64) -> Result<()> {
    let spec = WavSpec {
        channels: channels.len().try_into()?,
        sample_rate: rate as u32,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let mut writer = WavWriter::create(path, spec)?;
    for frame in 0..channels[0].len() {
        for channel in channels {
            writer.write_sample(channel[frame])?;
        }
    }
    Ok(writer.finalize()?)
}
