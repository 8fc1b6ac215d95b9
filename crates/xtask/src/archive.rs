//! Zip archives.

use crate::project;
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use zip::{ZipWriter, write::SimpleFileOptions};

/// Packs a folder, under its own name.
pub fn zip(folder: &Path, to: &Path) -> Result<()> {
    let top = Path::new(folder.file_name().context("a folder with no name")?);
    let mut writer = ZipWriter::new(File::create(to)?);
    for file in project::files(folder)? {
        writer.start_file_from_path(top.join(&file), SimpleFileOptions::default())?;
        writer.write_all(&fs::read(folder.join(file))?)?;
    }
    writer.finish()?;
    Ok(())
}
