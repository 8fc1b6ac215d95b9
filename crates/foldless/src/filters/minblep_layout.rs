// The layout of the MinBlep tables, included by both the filter and the build script.

/// Samples that one edge touches.
const TAPS: usize = 40;
/// The filter's delay at DC, in samples.
const DELAY: usize = 3;
/// The time between two samples is cut into this many slices...
const SLICES: usize = 16;
/// ...and within each, a tap is a polynomial of time with this many terms.
const TERMS: usize = 4;
/// Each row of taps has this many zeros either side, so that it can be read at any shift.
const MARGIN: usize = 8;
const ROW: usize = MARGIN + TAPS;
/// The rows of one slice after another, for a jump in the value or in one derivative.
const TABLE: usize = SLICES * TERMS * ROW + MARGIN;
