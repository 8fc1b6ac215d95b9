//! `cargo xtask install` and `uninstall`.

mod demo;
mod manifest;

use crate::build;
use crate::needs::{Host, HostChoice};
use crate::platform::SYSTEM;
use crate::project;
use crate::target::Target;
use anyhow::{Context, Result};
use std::path::{self, Path, PathBuf};

fn destination(host: Host, prefix: Option<&Path>) -> Result<PathBuf> {
    let prefix = prefix.map(path::absolute).transpose()?;
    Ok(match (host, prefix) {
        (Host::Sc, Some(prefix)) => prefix.join("share/SuperCollider/Extensions/Foldless"),
        (Host::Sc, None) => SYSTEM.sc_extensions()?.join("Foldless"),
        (Host::Pd, Some(prefix)) => prefix.join("lib/pd-externals/foldless"),
        (Host::Pd, None) => SYSTEM.pd_externals()?.join("foldless"),
    })
}

pub fn install(choice: &HostChoice, prefix: Option<&Path>) -> Result<()> {
    eprintln!("Looking for the hosts and a compiler");
    let (hosts, mut report) = (choice.to_install()?, String::new());
    let titles: Vec<&str> = hosts.iter().map(|host| host.title()).collect();
    eprintln!("Installing for {}. The first build takes a minute or two.", titles.join(" and "));
    for host in hosts {
        let folder = destination(host, prefix)?;
        manifest::install(&build::folder(host, Target::NATIVE)?, &folder, rival_extensions(host))?;
        eprintln!("Having {} render a demo", host.title());
        let demo = demo::render(host, prefix.map(|_| folder.as_path())).with_context(|| {
            format!("installed in {}, but {} could not play it", folder.display(), host.title())
        })?;
        report += &format!(
            "\n{}\n  installed in  {}\n  it rendered   {}\n",
            host.title(),
            folder.display(),
            demo.display()
        );
        if prefix.is_some() {
            report += &format!("  to find it    {}\n", how_to_find(host, &folder));
        }
        report += &format!("  to try it     {}\n", line_to_try(host));
    }
    print!("{report}");
    Ok(())
}

/// The extensions under which the host would load an older binary of ours too.
fn rival_extensions(host: Host) -> Vec<String> {
    match host {
        Host::Sc => {
            vec![SYSTEM.sc_plugin_extension(3).into(), SYSTEM.sc_plugin_extension(4).into()]
        }
        Host::Pd => vec![SYSTEM.old_pd_extension().into()],
    }
}

fn how_to_find(host: Host, folder: &Path) -> String {
    match host {
        Host::Sc => format!(
            "once: LanguageConfig.addIncludePath({0}).store\n                \
             before each boot: \"SC_PLUGIN_PATH\".setenv({0})",
            foldless_hosts::sc::quoted(folder)
        ),
        Host::Pd => format!(
            "pd -path {}",
            project::shell_word(&folder.parent().unwrap_or(folder).to_string_lossy())
        ),
    }
}

fn line_to_try(host: Host) -> String {
    match host {
        Host::Sc => format!(
            "recompile the class library, reboot the server, and run\n                {{ {} }}.play",
            demo::SC_CODE
        ),
        Host::Pd => format!("restart Pd, and connect [{}] to [*~ 0.1] to [dac~]", demo::PD_OBJECT),
    }
}

pub fn uninstall(prefix: Option<&Path>) -> Result<()> {
    for host in Host::BOTH {
        let folder = destination(host, prefix)?;
        match manifest::uninstall(&folder)? {
            0 => println!("Nothing is installed in {}", folder.display()),
            count => println!("Removed {count} files from {}", folder.display()),
        }
    }
    Ok(())
}
