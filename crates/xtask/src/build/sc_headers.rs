//! Finds or fetches SuperCollider's plugin headers, and reads what they ask of a plugin.

use super::module::Module;
use super::toolchain::Toolchain;
use crate::project::{self, built};
use anyhow::{Context, Result, ensure};
use foldless_hosts::{process, sc};
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

const REPOSITORY: &str = "https://github.com/supercollider/supercollider.git";

/// The folder that holds `plugin_interface` and `common`.
pub struct Headers(PathBuf);

/// Such as `3.13.0`, from `scsynth 3.13.0 (Built from …)`.
fn installed_version() -> Option<String> {
    let greeting = process::run(Command::new(sc::find("scsynth")?).arg("-v")).ok()?;
    let is_version = |word: &&str| {
        word.starts_with(|first: char| first.is_ascii_digit())
            && word.chars().all(|letter| letter.is_ascii_alphanumeric() || ".-".contains(letter))
    };
    greeting.split_whitespace().find(is_version).map(String::from)
}

fn fetched_folder(version: &str) -> PathBuf {
    built(&format!("supercollider-{version}"))
}

impl Headers {
    /// Under `SC_PATH` if that is set. Else in the usual places, unless `SC_REPOSITORY` is set, and
    /// then in the source that `fetch` got.
    pub fn find() -> Option<Self> {
        let under = |root: PathBuf| {
            let mut folders = ["include/SuperCollider", "include", ""]
                .map(|folder| root.join(folder))
                .into_iter();
            let found =
                folders.find(|folder| folder.join("plugin_interface/SC_PlugIn.h").is_file())?;
            std::path::absolute(found).ok().map(Self)
        };
        if let Some(root) = env::var_os("SC_PATH") {
            return under(root.into());
        }
        let mut usual =
            ["/usr/local", "/usr"].into_iter().filter(|_| env::var_os("SC_REPOSITORY").is_none());
        usual
            .find_map(|root| under(root.into()))
            .or_else(|| under(fetched_folder(&installed_version()?)))
    }

    /// Gets the source of the installed version: only Linux packages install the headers.
    pub fn fetch() -> Result<()> {
        let fix = "set SC_PATH to a copy of SuperCollider's source";
        let version = installed_version()
            .with_context(|| format!("scsynth is not there to tell its version; {fix}"))?;
        let (repository, folder) =
            (env::var_os("SC_REPOSITORY").unwrap_or(REPOSITORY.into()), fetched_folder(&version));
        eprintln!(
            "SuperCollider {version} came without its plugin headers, so git will get its source\n  from {}\n  into {}",
            repository.display(),
            folder.display()
        );
        // An interrupted clone must not be taken for the headers.
        let partial = project::fresh_folder(built("supercollider-partial"))?;
        let mut git = Command::new("git");
        git.args([
            "-c",
            "advice.detachedHead=false",
            "clone",
            "--depth=1",
            &format!("--branch=Version-{version}"),
            "--",
        ]);
        project::run(git.arg(repository).arg(&partial))
            .with_context(|| format!("could not get it; {fix}"))?;
        fs::remove_dir(project::fresh_folder(folder.clone())?)?;
        Ok(fs::rename(partial, folder)?)
    }

    pub fn folders(&self) -> [PathBuf; 2] {
        ["plugin_interface", "common"].map(|folder| self.0.join(folder))
    }

    /// The plugin API's version. In 3.15 it moves to a file of its own.
    pub fn api(&self) -> Result<u32> {
        let places = [
            ("SC_APIVersion.h", "define SC_API_VERSION_MAJOR"),
            ("SC_InterfaceTable.h", "sc_api_version"),
        ];
        let version = places.into_iter().find_map(|(file, name)| {
            let text = fs::read_to_string(self.0.join("plugin_interface").join(file)).ok()?;
            let mut code = text.lines().filter(|line| !line.trim_start().starts_with(['/', '*']));
            code.find_map(|line| {
                line.split_once(name)?
                    .1
                    .split(|letter: char| !letter.is_ascii_digit())
                    .find(|digits| !digits.is_empty())?
                    .parse()
                    .ok()
            })
        });
        version.with_context(|| format!("the headers in {} state no API version", self.0.display()))
    }

    /// The functions that the macro `PluginLoad` defines, all of which the server may look for.
    pub fn entry_points(&self) -> Result<Vec<String>> {
        const MARK: &str = "FOLDLESS_ENTRY_POINT";
        let scratch = tempfile::tempdir()?;
        let source = scratch.path().join("entry_points.cpp");
        fs::write(
            &source,
            format!(
                "#include \"SC_PlugIn.h\"\n#undef SC_API_EXPORT\n#define SC_API_EXPORT {MARK}\nPluginLoad(Foldless)\n"
            ),
        )?;
        let probe =
            Module { source: Some(source), includes: self.folders().into(), ..Module::default() };
        let expanded = process::run(
            probe.compiler(Toolchain::NATIVE)?.arg(if Toolchain::NATIVE.target.is_msvc() {
                "-EP"
            } else {
                "-E"
            }),
        )?;
        let name = |definition: &str| {
            let before_arguments = definition.split('(').next()?.trim_end();
            before_arguments
                .rsplit(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
                .next()
                .map(String::from)
        };
        let names: Vec<String> = expanded.split(MARK).skip(1).filter_map(name).collect();
        ensure!(!names.is_empty(), "the headers in {} define no entry point", self.0.display());
        Ok(names)
    }
}
