//! Linear least squares, by Gram-Schmidt. The normal equations would square the range of the
//! weights, which is more than `f64` holds.

/// The mix of `columns` that comes nearest to `target`.
pub fn solve(mut columns: Vec<Vec<f64>>, target: Vec<f64>) -> Vec<f64> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let count = columns.len();
    columns.push(target);
    // How much of each column the later ones held, before it was taken out of them.
    let mut shares = Vec::new();
    for index in 0..count {
        let (done, later) = columns.split_at_mut(index + 1);
        let (column, norm) = (&done[index], dot(&done[index], &done[index]));
        let take_out = |other: &mut Vec<f64>| {
            let share = dot(column, other) / norm;
            other.iter_mut().zip(column).for_each(|(other, own)| *other -= share * own);
            share
        };
        shares.push(later.iter_mut().map(take_out).collect::<Vec<_>>());
    }
    let mut mix = Vec::new();
    for shares in shares.iter().rev() {
        mix.insert(0, shares[mix.len()] - dot(shares, &mix));
    }
    mix
}
