// The layout of the MinBlep tables, included by both the kernel and the build script.

/// Samples that one edge touches.
const TAPS: usize = 40;
/// The filter's delay at DC, in samples.
const DELAY: usize = 3;
/// The time between two samples is cut into this many slices...
const SLICES: usize = 16;
/// ...and within each, a tap is a polynomial of time with this many terms.
const TERMS: usize = 4;
/// Each row of taps comes after its own last few, so that it can be read rotated to match aligned
/// output.
const MARGIN: usize = 8;
const ROW: usize = MARGIN + TAPS;
const SLICED_TABLE: usize = SLICES * TERMS * ROW;
/// Over the whole time between two samples, a tap takes this many terms.
const POWERS: usize = 9;
/// A row for each term, and then for a jump in each of three derivatives.
const WHOLE_ROWS: usize = POWERS + 3;
