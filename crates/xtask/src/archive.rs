//! Zip archives.

use anyhow::{Context, Result};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

/// Packs these files of a folder, under the name `top`.
pub fn zip(folder: &Path, files: &[PathBuf], top: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    let mut writer = ZipWriter::new(File::create(to)?);
    for file in files {
        writer.start_file_from_path(top.join(file), SimpleFileOptions::default())?;
        writer.write_all(&fs::read(folder.join(file))?)?;
    }
    writer.finish()?;
    Ok(())
}

pub fn unzip(archive: &Path, to: &Path) -> Result<()> {
    let unpack = || Ok::<_, anyhow::Error>(ZipArchive::new(File::open(archive)?)?.extract(to)?);
    unpack().with_context(|| format!("unpacking {}", archive.display()))
}
