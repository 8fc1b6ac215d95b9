//! `cargo xtask install`, `uninstall` and `dist`, as a user runs them.

use crate::packages::{cargo, exports, repository};
use crate::support::*;
use std::os::unix::fs::{MetadataExt, symlink};
use std::path::Path;
use std::process::Command;
use std::{env, fs};
use xtask::platform::System;
use xtask::target::Target;

/// Gives a command a home of its own, and leaves Rust where it is.
fn at_home<'a>(command: &'a mut Command, home: &Path) -> &'a mut Command {
    for (variable, folder) in [("CARGO_HOME", ".cargo"), ("RUSTUP_HOME", ".rustup")] {
        command.env(
            variable,
            env::var_os(variable).unwrap_or_else(|| env::home_dir().unwrap().join(folder).into()),
        );
    }
    command.env("HOME", home).env_remove("XDG_DATA_HOME").env_remove("XDG_CONFIG_HOME")
}

fn files(folder: &Path) -> Vec<String> {
    run(Command::new("find").arg(folder).args(["-type", "f", "-printf", "%P\n"]))
        .lines()
        .map(String::from)
        .collect()
}

#[test]
fn installs_into_the_user_s_folders_again_by_rename_and_removes_only_its_own() {
    let home = tempfile::tempdir().unwrap();
    let task =
        |name: &str| xtask(|command| at_home(command, home.path()).arg(name), Result::unwrap);
    let [sc, pd] =
        [".local/share/SuperCollider/Extensions/Foldless", ".local/lib/pd/extra/foldless"]
            .map(|folder| home.path().join(folder));
    // Binaries of an older package, which no list names.
    let older =
        [sc.join("Foldless.scx"), pd.join("foldless.pd_linux"), pd.join("PtrSaw~.pd_linux")];
    for file in &older {
        fs::create_dir_all(file.parent().unwrap()).and_then(|()| fs::write(file, "")).unwrap();
    }
    let log = task("install");
    assert!(log.starts_with("Looking for") && !older.iter().any(|file| file.exists()), "{log}");
    for expected in [
        sc.to_str().unwrap(),
        pd.to_str().unwrap(),
        "SuperCollider.wav",
        "Pd.wav",
        "{ MinBlepSaw.ar(",
        "MinBlepSaw~ 220",
    ] {
        assert!(log.contains(expected), "no {expected} in {log}");
    }

    // A running host holds the old files, as these handles do.
    let binaries = [
        sc.join("Foldless.so"),
        pd.join(format!("foldless.{}", Target::NATIVE.pd_extension(false))),
    ];
    let held = binaries.each_ref().map(|file| fs::File::open(file).unwrap());
    fs::write(pd.join("examples/mine.pd"), "").unwrap();
    task("install");
    for (file, old) in binaries.iter().zip(held) {
        let (old, new) = (old.metadata().unwrap(), fs::metadata(file).unwrap());
        assert!(old.ino() != new.ino() && old.len() == new.len());
    }

    task("uninstall");
    assert!(!sc.exists());
    assert_eq!(files(&pd), ["examples/mine.pd"]);
    assert!(task("uninstall").contains("Nothing is installed"));
}

/// A `PATH` with all the usual programs but those whose names start in these ways.
fn path_without(folder: &Path, hidden: &[&str]) -> std::path::PathBuf {
    let bin = folder.join("bin");
    fs::create_dir(&bin).unwrap();
    let programs = env::split_paths(&env::var_os("PATH").unwrap())
        .flat_map(fs::read_dir)
        .flatten()
        .flatten()
        .collect::<Vec<_>>();
    for program in programs.iter().filter(|program| {
        !hidden.iter().any(|start| program.file_name().to_string_lossy().starts_with(start))
    }) {
        // It fails for a name that an earlier folder had, as it should.
        let _ = symlink(program.path(), bin.join(program.file_name()));
    }
    bin
}

#[test]
fn someone_with_only_pd_gets_only_pd() {
    let folder = tempfile::tempdir().unwrap();
    let (path, prefix) = (
        path_without(folder.path(), &["scsynth", "sclang", "supernova", "apt"]),
        folder.path().join("prefix"),
    );
    let log = xtask(
        |command| command.env("PATH", path).arg("install").arg("--prefix").arg(&prefix),
        Result::unwrap,
    );
    assert!(
        !log.contains("SuperCollider")
            && files(&prefix).iter().all(|file| file.starts_with("lib/pd-externals/foldless/")),
        "{log}"
    );
    xtask(|command| command.arg("uninstall").arg("--prefix").arg(&prefix), Result::unwrap);
    assert_eq!(files(&prefix), [""; 0]);
}

#[test]
fn a_missing_host_is_named_or_installed() {
    let install = |path: &Path| {
        let arguments = ["install", "--only", "sc", "--prefix", "/nonexistent"];
        xtask(
            |command| command.env("PATH", path).args(arguments),
            |log| log.unwrap_err().to_string(),
        )
    };
    let folder = tempfile::tempdir().unwrap();
    let path = path_without(folder.path(), &["scsynth", "apt", "dpkg", "sudo"]);
    assert!(
        install(&path).contains("please install these, then run this again:\n  - SuperCollider")
    );

    // Stand-ins for a Debian that has no packages, and whose apt says what it was asked and fails.
    for (name, script) in [
        ("apt-get", "echo asked: \"$@\"; exit 1"),
        ("dpkg-query", "exit 1"),
        ("sudo", "exec \"$@\""),
    ] {
        run(Command::new("sh")
            .arg("-c")
            .arg("printf '#!/bin/sh\\n%s\\n' \"$1\" > \"$0\"; chmod +x \"$0\"")
            .arg(path.join(name))
            .arg(script));
    }
    let log = install(&path);
    assert!(log.contains("asked: -qq install --yes --no-install-recommends supercollider-server supercollider-language"), "{log}");
    assert!(!log.contains("puredata") && log.contains("try: sudo apt-get install"), "{log}");
}

/// Debian's headers, with the changes of shape that SuperCollider 3.15 makes to them.
fn write_headers_of_3_15(folder: &Path) {
    copy(Path::new("/usr/include/SuperCollider"), &folder.join("include"));
    let [table, version] = ["SC_InterfaceTable.h", "SC_APIVersion.h"]
        .map(|name| folder.join("include/plugin_interface").join(name));
    fs::write(version, "// SC_API_VERSION_MAJOR was once 3.\n#define SC_API_VERSION_MAJOR 8\n")
        .unwrap();
    let text = fs::read_to_string(&table)
        .unwrap()
        .replace("static const int sc_api_version = 3;", "#include \"SC_APIVersion.h\"")
        .replace("typedef bool (*AsyncStageFn)", "typedef unsigned char (*AsyncStageFn)");
    let entry_points = "#undef PluginLoad
        #define PluginLoad(name) \\
            C_LINKAGE SC_API_EXPORT const char* plugin_info(void) { return #name; } \\
            C_LINKAGE SC_API_EXPORT int api_version(void) { return SC_API_VERSION_MAJOR; } \\
            C_LINKAGE SC_API_EXPORT int server_type(void) { return 0; } \\
            C_LINKAGE SC_API_EXPORT void load(InterfaceTable* inTable, const struct Context*)";
    assert!(text.contains("SC_APIVersion.h") && text.contains("unsigned char (*Async"));
    fs::write(table, format!("{text}\n{entry_points}\n")).unwrap();
}

#[test]
fn the_plugin_takes_its_api_version_extension_and_exports_from_the_headers() {
    let folder = tempfile::tempdir().unwrap();
    let dist = |check: &dyn Fn(anyhow::Result<String>)| {
        xtask(|command| command.env("SC_PATH", folder.path()).args(["dist", "--only", "sc"]), check)
    };
    dist(&|log| assert!(log.unwrap_err().to_string().contains("SC_PATH is")));

    write_headers_of_3_15(folder.path());
    dist(&|log| {
        let log = log.unwrap();
        fs::remove_file(log.lines().find(|line| line.contains("SuperCollider-api8-")).unwrap())
            .unwrap();
        let plugin = source("target/dist/sc/Foldless/Foldless.scx");
        assert_eq!(exports(&plugin), ["api_version", "load", "plugin_info", "server_type"]);
        let probe = "#include <dlfcn.h>\nint main(int n, char **v) { return ((int (*)(void))dlsym(dlopen(v[n - 1], RTLD_NOW), \"api_version\"))() - 8; }";
        fs::write(folder.path().join("probe.c"), probe).unwrap();
        run(Command::new("cc").current_dir(&folder).args(["probe.c", "-ldl", "-o", "probe"]));
        run(Command::new(folder.path().join("probe")).arg(plugin));
    });
    xtask(|command| command.args(["dist", "--only", "sc"]), Result::unwrap);
}

#[test]
fn missing_headers_come_from_the_source_of_the_installed_version() {
    let (remote, prefix) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let version = run(Command::new("scsynth").arg("-v")).split(' ').nth(1).unwrap().to_owned();
    let fetched = built(&format!("supercollider-{version}"));
    let _ = fs::remove_dir_all(&fetched);
    let git = |arguments: &str| {
        run(Command::new("git")
            .current_dir(&remote)
            .args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"])
            .args(arguments.split(' ')))
    };
    let install = || {
        let arguments = ["install", "--only", "sc", "--prefix", prefix.path().to_str().unwrap()];
        xtask(
            |command| {
                command
                    .env("SC_REPOSITORY", format!("file://{}", remote.path().display()))
                    .args(arguments)
            },
            |log| log,
        )
    };
    copy(Path::new("/usr/include/SuperCollider"), &remote.path().join("include"));
    for arguments in ["init", "add --all", "commit --message headers"] {
        git(arguments);
    }
    assert!(install().unwrap_err().to_string().contains("could not get it; set SC_PATH"));

    git(&format!("tag Version-{version}"));
    let log = install().unwrap();
    assert!(
        log.find("so git will get its source").unwrap() < log.find("Cloning").unwrap()
            && log.contains("it rendered"),
        "{log}"
    );
    assert!(!install().unwrap().contains("git will"));
    fs::remove_dir_all(fetched).unwrap();
}

#[test]
fn an_unknown_target_or_a_missing_tool_names_the_fix() {
    let folder = tempfile::tempdir().unwrap();
    let path = path_without(folder.path(), &["apt"]);
    for (arguments, fix) in [
        ("dist --target amiga", "use all, or one of: macos, windows, linux-armv7"),
        ("test-cross --target amiga", "use all, or one of"),
        (
            "dist --target windows",
            "this needs Debian 12's packages llvm-19 g++-mingw-w64-x86-64-posix",
        ),
    ] {
        let log = xtask(
            |command| command.env("PATH", &path).args(arguments.split(' ')),
            |log| log.unwrap_err().to_string(),
        );
        assert!(log.contains(fix), "{log}");
    }
}

#[test]
fn macos_and_linux_put_extensions_under_xdg_data_home() {
    for (system, usual) in
        [(System::MacOs, "Library/Application Support"), (System::Linux, ".local/share")]
    {
        let folder = |data: Option<&str>| {
            let variable = |name: &str| {
                if name == "HOME" { Some("/home/user".into()) } else { data.map(Into::into) }
            };
            system.sc_extensions_given(variable).unwrap()
        };
        assert_eq!(folder(Some("/data")), Path::new("/data/SuperCollider/Extensions"));
        assert_eq!(
            folder(None),
            Path::new("/home/user").join(usual).join("SuperCollider/Extensions")
        );
    }
}

#[test]
fn installs_from_a_fresh_clone() {
    let (repository, folder) = (repository(), tempfile::tempdir().unwrap());
    run(Command::new("git")
        .current_dir(&folder)
        .arg("clone")
        .arg(format!("file://{}", repository.path().display()))
        .arg("clone"));
    let mut install = cargo(&folder.path().join("clone"), "xtask install");
    let log = run(at_home(&mut install, folder.path()));
    assert_eq!(log.matches("it rendered").count(), 2, "{log}");
}
