//! Designs every table of the core and writes it to `OUT_DIR` as Rust source.

mod filter;
mod fit;
mod interpolator;
mod least_squares;
mod low_pass;
mod minblep;
mod oversampling;
mod quadrature;
mod short_filters;
mod stencil;
mod wavetable;
mod window;

use low_pass::LowPass;
use std::f64::consts::PI;
use std::fmt::Debug;
use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    println!("cargo::rustc-check-cfg=cfg(unoptimised)");
    if env::var_os("OPT_LEVEL").is_some_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimised");
    }
    let folder = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    let write = |name: &str, table: &dyn Debug| {
        fs::write(Path::new(&folder).join(name), format!("{table:?}"))
    };
    let single = |values: &[f64]| values.iter().map(|&x| x as f32).collect::<Vec<_>>();
    let rows = |rows: &[Vec<f64>]| rows.iter().map(|row| single(row)).collect::<Vec<_>>();
    let rule = |rule: &[[f64; 2]]| rule.iter().map(|node| single(node)).collect::<Vec<_>>();

    let (residuals, jerk_offset) = minblep::residuals();
    write("minblep.rs", &single(&residuals))?;
    write("minblep_jerk_offset.rs", &(jerk_offset as f32))?;
    let low_pass = LowPass::for_modulators();
    write("low_pass.rs", &rows(&low_pass.bend_shapes()))?;
    write("low_pass_twice.rs", &[0.0, 0.5].map(|time| single(&low_pass.bend_shapes_at(time))))?;
    write("low_pass_reach.rs", &(low_pass.reach() as f32))?;
    write("master_low_pass.rs", &rows(&LowPass::for_masters().sample_shapes()))?;
    write("lagrange.rs", &rows(&stencil::lagrange()))?;
    let (nodes, steps) = stencil::staircase();
    write("staircase_nodes.rs", &single(&nodes))?;
    write("staircase_steps.rs", &rows(&steps))?;
    write("crossfade.rs", &wavetable::crossfade())?;
    write("smoothing.rs", &single(&wavetable::smoothing()))?;
    write("direct_filter.rs", &rows(&short_filters::design(1)))?;
    write("decimator.rs", &rows(&short_filters::design(2)))?;
    let interpolator = interpolator::weights();
    let gain = interpolator::gain(&interpolator);
    write("interpolator.rs", &single(&interpolator))?;
    write("interpolator_gain.rs", &single(&gain))?;
    write("sine.rs", &single(&wavetable::sine(&gain)))?;
    let [up, down] = oversampling::for_shapers();
    write("up_by_4.rs", &rows(&up))?;
    write("down_by_4.rs", &rows(&down))?;
    let [up, bends_up, down] = oversampling::for_feedback();
    write("up_by_8.rs", &rows(&up))?;
    write("bends_up_by_8.rs", &rows(&bends_up))?;
    let by_age: Vec<_> = transposed(&bends_up).into_iter().rev().collect();
    write("bends_up_by_age.rs", &rows(&by_age))?;
    write("down_by_8.rs", &rows(&transposed(&down)))?;
    write("legendre_4.rs", &rule(&quadrature::legendre(4)))?;
    write("legendre_even.rs", &rule(&quadrature::legendre_even(5)))?;
    write("legendre_8.rs", &rule(&quadrature::legendre(8)))?;
    write("laguerre_4.rs", &rule(&quadrature::laguerre(4)))?;
    write("laguerre_5.rs", &rule(&quadrature::laguerre(5)))?;

    // Odd and even functions are fitted in the square of their argument.
    let in_square = |f: &dyn Fn(f64) -> f64, reach: f64, terms: usize| {
        single(&fit::chebyshev(|v| f(v.sqrt()), 0.0..reach * reach, terms))
    };
    write("sin_pi.rs", &in_square(&|x| (PI * x).sin() / x, 0.5, 5))?;
    write("cos_pi.rs", &in_square(&|x| (PI * x).cos(), 0.5, 5))?;
    write("atan.rs", &in_square(&|x| x.atan() / x, 1.0, 8))
}

fn transposed(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}
