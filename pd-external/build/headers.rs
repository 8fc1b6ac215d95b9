//! Finds Pd's header on this machine.

use std::env;
use std::path::PathBuf;

/// The folder that holds `m_pd.h`: under `PDDIR` if that is set, and else in the usual places.
pub fn find() -> Option<PathBuf> {
    let roots = match env::var_os("PDDIR") {
        Some(root) => vec![root.into()],
        None => usual_roots(),
    };
    let folders = ["src", "include/pd", "include", ""];
    let mut all = roots.iter().flat_map(|root| folders.map(|folder| root.join(folder)));
    all.find(|folder| folder.join("m_pd.h").is_file())
}

/// Where Pd is usually installed, newest application first.
pub fn usual_roots() -> Vec<PathBuf> {
    let applications = std::fs::read_dir("/Applications").into_iter().flatten().flatten();
    let mut roots: Vec<PathBuf> = applications
        .filter(|entry| entry.file_name().to_string_lossy().starts_with("Pd"))
        .map(|entry| entry.path().join("Contents/Resources"))
        .collect();
    roots.sort_by(|a, b| b.cmp(a));
    roots.extend(env::var_os("ProgramFiles").map(|folder| PathBuf::from(folder).join("Pd")));
    roots.extend(["/usr/local".into(), "/usr".into()]);
    roots
}
