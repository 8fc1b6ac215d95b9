//! `cargo xtask`: installs, tests, packages and measures Foldless.

mod archive;
mod arm;
mod bench;
mod build;
mod check;
mod dist;
mod install;
mod measure;
mod needs;
mod newer_pd;
mod packages;
mod platform;
mod project;

use clap::Parser;
use needs::HostChoice;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Installs, tests, packages and measures Foldless")]
enum Task {
    /// Build for the hosts on this machine, install, and have each render a demo
    Install {
        #[command(flatten)]
        hosts: HostChoice,
        /// Install under this folder instead of the hosts' user folders
        #[arg(long)]
        prefix: Option<PathBuf>,
    },
    /// Remove what `install` installed, and nothing else
    Uninstall {
        /// The prefix that `install` was given
        #[arg(long)]
        prefix: Option<PathBuf>,
    },
    /// Install what the tests need, then run the lints and all tests
    Test {
        /// Skip the lints and run only the tests whose names contain this
        filter: Option<String>,
    },
    /// Build the core and the C ABI for aarch64, and run the core's tests under qemu
    TestArm,
    /// Lay out ready-to-copy folders and archives in target/dist
    Dist {
        #[command(flatten)]
        hosts: HostChoice,
    },
    /// Print the alias ratios of every object and its peers in the real hosts, and draw the plots
    Measure {
        /// The sample rate
        #[arg(long, default_value_t = 48_000, value_parser = clap::value_parser!(u32).range(44_100..=192_000))]
        rate: u32,
        /// Where the plots go [default: target/plots]
        #[arg(long)]
        plots: Option<PathBuf>,
    },
    /// Print the cost of every object beside its peer in the real hosts
    Bench {
        /// Only the rows that contain all these words, such as: sc MinBlepSaw FM
        filter: Vec<String>,
        /// Take the best of this many runs
        #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
        runs: u32,
        /// Time this Pd program instead of the installed one, such as target/pd-0.55/pd32
        #[arg(long, value_name = "PROGRAM")]
        pd: Option<PathBuf>,
    },
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Install { hosts, prefix } => install::install(&hosts, prefix.as_deref()),
        Task::Uninstall { prefix } => install::uninstall(prefix.as_deref()),
        Task::Test { filter } => check::run(filter.as_deref()),
        Task::TestArm => arm::run(),
        Task::Dist { hosts } => dist::run(&hosts),
        Task::Measure { rate, plots } => measure::run(rate.into(), plots),
        Task::Bench { filter, runs, pd } => bench::run(&filter, runs, pd.as_deref()),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
