// The layout of the crossfade's table, included by both the voice and the build script.

/// How many samples before a restart its crossfade starts.
pub const WAIT: usize = 6;
/// How many samples a crossfade touches.
const SPAN: usize = 2 * WAIT + 1;
/// At each of them the fade is a polynomial of the restart's time, with this many terms.
const TERMS: usize = 10;
/// A row has a vector of samples before the fade and one after, so that it can be read at any shift.
const ROW: usize = 8 + SPAN + 8;
