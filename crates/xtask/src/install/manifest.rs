//! Copies a folder and keeps a list of its files there, so that only those are ever removed.

use crate::project;
use anyhow::{Context, Result};
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

const MANIFEST: &str = "installed-files.txt";

fn listed(folder: &Path) -> Vec<PathBuf> {
    let text = fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default();
    let inside =
        |file: &PathBuf| file.components().all(|part| matches!(part, Component::Normal(_)));
    text.lines().filter(|line| !line.is_empty()).map(PathBuf::from).filter(inside).collect()
}

/// A file that differs from one of ours only in having one of the `rivals` as its extension is an older
/// binary, perhaps from a package, and is removed too.
pub fn install(from: &Path, to: &Path, rivals: Vec<String>) -> Result<()> {
    let files = project::files(from)?;
    let binaries =
        files.iter().filter(|file| file.extension().is_some_and(|end| end != "pd" && end != "txt"));
    let older = binaries
        .filter(|file| file.components().count() == 1)
        .flat_map(|file| rivals.iter().map(|rival| file.with_extension(rival)));
    for stale in listed(to)
        .into_iter()
        .chain(older)
        .filter(|file| !files.contains(file) && to.join(file).exists())
    {
        remove(to, &stale)?;
    }
    // The list goes first, so that an interrupted install can still be removed.
    let list: String = files.iter().map(|file| format!("{}\n", file.display())).collect();
    let written = fs::create_dir_all(to).and_then(|()| fs::write(to.join(MANIFEST), list));
    written.with_context(|| format!("writing to {}", to.display()))?;
    project::copy_folder(from, to)
}

/// Returns how many files were listed.
pub fn uninstall(folder: &Path) -> Result<usize> {
    let files = listed(folder);
    if !files.is_empty() {
        files.iter().try_for_each(|file| remove(folder, file))?;
        remove(folder, Path::new(MANIFEST))?;
    }
    Ok(files.len())
}

/// Removes a file, and the folders that this leaves empty, up to `folder` itself.
fn remove(folder: &Path, file: &Path) -> Result<()> {
    project::remove_set_aside(&folder.join(file));
    match fs::remove_file(folder.join(file)) {
        Err(error) if error.kind() != ErrorKind::NotFound => {
            return Err(error).with_context(|| format!("removing {}", folder.join(file).display()));
        }
        _ => {}
    }
    // This fails, as it should, at the first folder that still holds something.
    let _ = file.ancestors().skip(1).try_for_each(|inner| fs::remove_dir(folder.join(inner)));
    Ok(())
}
