//! The command line.

use crate::needs::HostChoice;
use clap::Parser;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Installs, tests, packages and measures Foldless")]
pub enum Task {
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
    /// Build the packages for every system, and run or inspect each
    TestCross {
        /// Only this one, named as for `dist`
        #[arg(long, default_value = "all")]
        target: String,
    },
    /// Lay out ready-to-copy folders and archives in target/dist
    Dist {
        #[command(flatten)]
        hosts: HostChoice,
        /// On Linux, build for other systems: all, windows, macos, linux-amd64, linux-arm64 or linux-armv7
        #[arg(long)]
        target: Option<String>,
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
        /// Only the rows that contain all these words, such as: sc MinBlepSaw FM. A comma
        /// parts alternatives, and a dot ends a word: 440.,FM.
        filter: Vec<String>,
        /// Take the median of this many pairs of runs
        #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u32).range(1..))]
        runs: u32,
        /// Time this Pd program instead of the installed one, such as target/pd-0.55/pd32
        #[arg(long, value_name = "PROGRAM")]
        pd: Option<PathBuf>,
        /// Set this checkout beside an earlier commit, instead of beside the peers
        #[arg(long, value_name = "COMMIT")]
        against: Option<String>,
    },
}

/// Reports how a task ended.
pub fn exit_code(result: anyhow::Result<()>) -> ExitCode {
    let Err(error) = result else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error:#}");
    ExitCode::FAILURE
}
