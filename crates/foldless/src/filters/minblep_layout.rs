// The layout of the MinBlep tables, included by both the filter and the build script.

/// Samples that one edge touches.
const TAPS: usize = 40;
/// The filter's delay at DC, in samples.
const DELAY: usize = 3;
/// The time between two samples is cut into this many slices...
const SLICES: usize = 16;
/// ...and each has a row of taps for each of these, at its middle: the residuals of a jump in jerk, in
/// curvature, in slope and in value, and three derivatives of the last. Each is the derivative of the
/// one before, so together they are every residual's Taylor series.
const ROWS: usize = 7;
/// The row of a jump in value.
const STEP: usize = 3;
/// Each row of taps has this many zeros either side, so that it can be read at any shift.
const MARGIN: usize = 8;
const ROW: usize = MARGIN + TAPS;
/// The rows of one slice after another.
const TABLE: usize = SLICES * ROWS * ROW + MARGIN;
