//! Writes a SynthDef without sclang, as another client would.

/// A server calculation rate.
#[derive(Clone, Copy)]
pub enum Rate {
    /// Once.
    Scalar = 0,
    /// Every sample.
    Audio = 2,
}

/// A SynthDef named `test` of one UGen with constant inputs. Its first output, if it has any,
/// goes to bus 0, scaled by `gain`. The format is version 2 of "Synth Definition File Format".
pub fn single(name: &str, rate: Rate, inputs: &[f32], outputs: usize, gain: f32) -> Vec<u8> {
    const CONSTANT: i32 = -1;
    const MULTIPLY: i16 = 2;
    let count = inputs.len() as i32;
    let given: Vec<[i32; 2]> = (0..count).map(|index| [CONSTANT, index]).collect();
    let mut ugens = vec![ugen(name, rate, 0, &given, outputs)];
    if outputs > 0 {
        ugens.push(ugen("BinaryOpUGen", Rate::Audio, MULTIPLY, &[[0, 0], [CONSTANT, count]], 1));
        ugens.push(ugen("Out", Rate::Audio, 0, &[[CONSTANT, count + 1], [1, 0]], 0));
    }
    let constants = inputs.iter().chain([&gain, &0.0]).flat_map(|constant| constant.to_be_bytes());
    [
        &b"SCgf\0\0\0\x02\0\x01\x04test"[..],
        &(count + 2).to_be_bytes(),
        &constants.collect::<Vec<u8>>(),
        &[0; 8], // No parameters and no parameter names.
        &(ugens.len() as i32).to_be_bytes(),
        &ugens.concat(),
        &[0; 2], // No variants.
    ]
    .concat()
}

fn ugen(name: &str, rate: Rate, special: i16, inputs: &[[i32; 2]], outputs: usize) -> Vec<u8> {
    let wires = inputs.as_flattened().iter().flat_map(|number| number.to_be_bytes());
    [
        &[name.len() as u8][..],
        name.as_bytes(),
        &[rate as u8],
        &(inputs.len() as i32).to_be_bytes(),
        &(outputs as i32).to_be_bytes(),
        &special.to_be_bytes(),
        &wires.collect::<Vec<u8>>(),
        &vec![rate as u8; outputs],
    ]
    .concat()
}
