//! Finds SuperCollider's plugin headers, and reads what they say of their version.

use anyhow::{Context, Result};
use std::path::PathBuf;
use std::{env, fs};

/// The folder that holds `plugin_interface` and `common`.
pub struct Headers(PathBuf);

impl Headers {
    /// Under `SC_PATH` if that is set, and else in the usual places.
    pub fn find() -> Option<Self> {
        let roots = env::var_os("SC_PATH")
            .map_or(vec!["/usr/local".into(), "/usr".into()], |root| vec![root]);
        let mut all = roots.iter().flat_map(|root| {
            ["include/SuperCollider", "include", ""].map(|folder| PathBuf::from(root).join(folder))
        });
        let found = all.find(|folder| folder.join("plugin_interface/SC_PlugIn.h").is_file())?;
        std::path::absolute(found).ok().map(Self)
    }

    pub fn folders(&self) -> [PathBuf; 2] {
        ["plugin_interface", "common"].map(|folder| self.0.join(folder))
    }

    /// The plugin API's version.
    pub fn api(&self) -> Result<u32> {
        let path = self.0.join("plugin_interface/SC_InterfaceTable.h");
        let text = fs::read_to_string(&path)?;
        let definition = |line: &str| {
            let (_, rest) = line.split_once("sc_api_version")?;
            rest.split(|c: char| !c.is_ascii_digit())
                .find(|digits| !digits.is_empty())?
                .parse()
                .ok()
        };
        let mut code = text.lines().filter(|line| !line.trim_start().starts_with(['/', '*']));
        code.find_map(definition)
            .with_context(|| format!("{} does not define sc_api_version", path.display()))
    }
}
