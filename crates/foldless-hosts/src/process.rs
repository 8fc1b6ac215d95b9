//! Runs programs that might hang, and collects what they print.

use anyhow::{Context, Result, bail, ensure};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};
use tempfile::NamedTempFile;
use wait4::Wait4;

const PATIENCE: Duration = Duration::from_secs(1500);

/// A program on the `PATH`, or else in one of these folders.
pub fn find(name: &str, folders: impl IntoIterator<Item = PathBuf>) -> Option<PathBuf> {
    let in_folder = |folder: PathBuf| which::which_in(name, Some(folder), ".").ok();
    which::which(name).ok().or_else(|| folders.into_iter().find_map(in_folder))
}

/// A running program, which is killed if it is dropped.
pub struct Running {
    child: Child,
    log: NamedTempFile,
    name: String,
}

impl Running {
    /// Starts it with both its outputs going to one log.
    pub fn start(command: &mut Command) -> Result<Self> {
        let name = command.get_program().to_string_lossy().into_owned();
        let log = NamedTempFile::new()?;
        command
            .stdin(Stdio::null())
            .stdout(log.as_file().try_clone()?)
            .stderr(log.as_file().try_clone()?);
        let child = command.spawn().with_context(|| format!("starting {name}"))?;
        Ok(Self { child, log, name })
    }

    /// All that it has printed so far.
    pub fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(self.log.path()).unwrap_or_default()).into_owned()
    }

    /// Waits for it to succeed, and returns its log. Printing any of `fatal` is failure at once.
    pub fn finish(mut self, fatal: &[&str]) -> Result<String> {
        let started = Instant::now();
        loop {
            let (status, log) = (self.child.try_wait()?, self.log());
            match status {
                _ if fatal.iter().any(|text| log.contains(text)) => {
                    bail!("{} failed:\n{log}", self.name)
                }
                Some(status) if status.success() => return Ok(log),
                Some(status) => bail!("{} ended with {status}:\n{log}", self.name),
                None => ensure!(started.elapsed() < PATIENCE, "{} hangs:\n{log}", self.name),
            }
            thread::sleep(Duration::from_millis(10));
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // It is asked first: a jackd that is killed keeps one of the machine's eight server slots.
        if cfg!(unix) && matches!(self.child.try_wait(), Ok(None)) {
            let _ = Command::new("sh").args(["-c", &format!("kill {}", self.child.id())]).status();
            for _ in 0..100 {
                if !matches!(self.child.try_wait(), Ok(None)) {
                    break;
                }
                thread::sleep(Duration::from_millis(100));
            }
        }
        // Both fail only if it has already ended.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Runs a program to its successful end, and returns all that it printed.
pub fn run(command: &mut Command) -> Result<String> {
    Running::start(command)?.finish(&[])
}

/// Runs a program to its successful end, and returns the seconds of CPU time that it took.
pub fn cpu_time(command: &mut Command) -> Result<f64> {
    let usage = command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?
        .wait4()?;
    ensure!(usage.status.success(), "{command:?} ended with {}", usage.status);
    Ok((usage.rusage.utime + usage.rusage.stime).as_secs_f64())
}

/// A command for `program`, run through `wrapper` (such as valgrind and its options) if there is one.
pub fn wrapped(wrapper: &[String], program: impl AsRef<std::ffi::OsStr>) -> Command {
    let Some((first, rest)) = wrapper.split_first() else {
        return Command::new(program);
    };
    let mut command = Command::new(first);
    command.args(rest).arg(program);
    command
}
