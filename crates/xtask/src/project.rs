//! Where things are in the checkout, and running tools on it.

use anyhow::{Context, Result, ensure};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{env, fs, io, thread};
use walkdir::WalkDir;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A path in the checkout.
pub fn source(path: &str) -> PathBuf {
    let mut root = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
    root.pop();
    root.pop();
    root.join(path)
}

/// A path in Cargo's build folder.
pub fn built(path: &str) -> PathBuf {
    let folder = env::var("CARGO_TARGET_DIR").unwrap_or_else(|_| "target".into());
    source(&folder).join(path)
}

/// Cargo in the checkout, with these space-separated arguments.
pub fn cargo(arguments: &str) -> Command {
    cargo_at(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()), arguments)
}

/// The same with this program.
pub fn cargo_at(program: OsString, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(source("")).env("CARGO_TARGET_DIR", built("")).args(arguments.split(' '));
    // What Cargo set for this program would make build scripts that watch it run again.
    let own = |name: &str| {
        ["CARGO_PKG_", "CARGO_MANIFEST_", "OUT_DIR"].iter().any(|start| name.starts_with(start))
    };
    for (name, _) in env::vars_os().filter(|(name, _)| own(&name.to_string_lossy())) {
        command.env_remove(name);
    }
    command
}

/// Runs a command where the user can see it.
pub fn run(command: &mut Command) -> Result<()> {
    let name = command.get_program().to_string_lossy().into_owned();
    let status = command
        .status()
        .with_context(|| format!("starting {name}; if it is missing, install it"))?;
    let arguments: Vec<_> = command.get_args().map(|argument| argument.to_string_lossy()).collect();
    ensure!(status.success(), "`{name} {}` ended with {status}", arguments.join(" "));
    Ok(())
}

/// The files under a folder, relative to it, in order.
pub fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_file() {
            found.push(entry.path().strip_prefix(folder)?.into());
        }
    }
    Ok(found)
}

/// Copies a file, making its folder. The copy replaces any old one by rename, so a program that
/// has the old one loaded keeps it intact.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    let mut fresh = to.as_os_str().to_owned();
    fresh.push(".new");
    let copied = fs::create_dir_all(to.parent().unwrap_or(to))
        .and_then(|()| fs::copy(from, &fresh))
        .and_then(|_| replace(fresh.as_ref(), to, |from, to| fs::rename(from, to)));
    copied.with_context(|| format!("copying {} to {}", from.display(), to.display()))
}

/// Windows does not let a loaded library be replaced or removed, but it may be renamed aside.
fn replace(
    fresh: &Path,
    to: &Path,
    rename: impl Fn(&Path, &Path) -> io::Result<()>,
) -> io::Result<()> {
    remove_set_aside(to);
    rename(fresh, to).or_else(|error| {
        let aside = set_aside_names(to)
            .find(|name| !name.exists())
            .filter(|_| to.is_file())
            .ok_or(error)?;
        rename(to, &aside).and_then(|()| rename(fresh, to))
    })
}

fn set_aside_names(file: &Path) -> impl Iterator<Item = PathBuf> {
    (1..=8).map(move |number| {
        let mut name = file.as_os_str().to_owned();
        name.push(format!(".old{number}"));
        name.into()
    })
}

/// Removes a file's older versions, but for those that are still loaded.
pub fn remove_set_aside(file: &Path) {
    set_aside_names(file).for_each(|name| drop(fs::remove_file(name)));
}

/// Writes a script that can be run.
pub fn write_program(path: &Path, text: &str) -> Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    fs::write(path, text)?;
    #[cfg(unix)]
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    Ok(())
}

/// Text as one word of a POSIX shell.
pub fn shell_word(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// Does the work on every item, two at a time.
pub fn in_pairs<T: Sync>(items: &[T], work: impl Fn(&T) -> Result<()> + Sync) -> Result<()> {
    let queue = Mutex::new(items.iter());
    let worker = || std::iter::from_fn(|| queue.lock().ok()?.next()).try_for_each(&work);
    thread::scope(|scope| {
        let other = scope.spawn(worker);
        worker().and(other.join().expect("the work does not panic"))
    })
}

pub fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    files(from)?.iter().try_for_each(|file| copy(&from.join(file), &to.join(file)))
}

/// Makes a folder exist and be empty.
pub fn fresh_folder(folder: PathBuf) -> Result<PathBuf> {
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_be_replaced_is_set_aside_and_removed_later() {
        let folder = tempfile::tempdir().unwrap();
        let [fresh, loaded, aside] =
            ["a.new", "a.dll", "a.dll.old1"].map(|name| folder.path().join(name));
        fs::write(&fresh, "new").and_then(|()| fs::write(&loaded, "old")).unwrap();
        let like_windows = |from: &Path, to: &Path| match to.exists() {
            true => Err(io::ErrorKind::PermissionDenied.into()),
            false => fs::rename(from, to),
        };
        replace(&fresh, &loaded, like_windows).unwrap();
        assert_eq!([&loaded, &aside].map(|file| fs::read_to_string(file).unwrap()), ["new", "old"]);
        remove_set_aside(&loaded);
        assert!(!aside.exists());
    }
}
