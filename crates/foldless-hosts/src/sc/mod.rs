//! SuperCollider: sclang compiles SynthDefs, and a server renders them offline.

mod score;
pub mod synthdef;

pub use score::{Score, message};

use crate::process::{self, Running};
use crate::wav;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use tempfile::TempDir;

/// Finds `scsynth`, `supernova` or `sclang`.
pub fn find(program: &str) -> Option<PathBuf> {
    let bundle = Path::new("/Applications/SuperCollider.app/Contents");
    let mut folders = vec![bundle.join("MacOS"), bundle.join("Resources")];
    let programs = env::var_os("ProgramFiles").and_then(|folder| fs::read_dir(folder).ok());
    let installed = programs.into_iter().flatten().flatten();
    folders.extend(
        installed
            .filter(|entry| entry.file_name().to_string_lossy().starts_with("SuperCollider"))
            .map(|entry| entry.path()),
    );
    process::find(program, folders)
}

/// A UDP port on loopback that nothing is using.
pub fn free_port() -> Result<u16> {
    Ok(std::net::UdpSocket::bind("127.0.0.1:0")?.local_addr()?.port())
}

/// A path as an sclang string.
pub fn quoted(path: &Path) -> String {
    format!("\"{}\"", path.display().to_string().replace('\\', "\\\\").replace('"', "\\\""))
}

/// SuperCollider with Foldless, and how its server is to run.
pub struct Sc {
    /// Our folder, if it is not in the user's own Extensions.
    extension: Option<PathBuf>,
    scratch: TempDir,
    /// `scsynth` or `supernova`.
    pub server: &'static str,
    /// Samples a block.
    pub block: usize,
    /// Real-time memory in KiB.
    pub memory: usize,
    /// A program and its options to run the server through.
    pub wrapper: Vec<String>,
    /// The server to run, if not the installed one of that name.
    pub program: Option<PathBuf>,
    /// More options for it.
    pub options: Vec<String>,
    class_folders: Vec<PathBuf>,
}

/// What a server made.
pub struct Rendered {
    /// The output buses.
    pub channels: Vec<Vec<f32>>,
    /// What it printed.
    pub log: String,
}

impl Sc {
    /// With Foldless from this folder, and nothing from the user's own folders.
    pub fn with_extension(folder: &Path) -> Result<Self> {
        Ok(Self {
            extension: Some(folder.into()),
            class_folders: vec![folder.into()],
            ..Self::as_installed()?
        })
    }

    /// Just as the user would start it.
    pub fn as_installed() -> Result<Self> {
        let (scratch, wrapper, class_folders) = (TempDir::new()?, Vec::new(), Vec::new());
        Ok(Self {
            extension: None,
            scratch,
            server: "scsynth",
            block: 64,
            memory: 65_536,
            wrapper,
            program: None,
            options: Vec::new(),
            class_folders,
        })
    }

    /// A file in a folder that lasts as long as this value.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Has sclang compile this class code too. It can be given once.
    pub fn add_classes(&mut self, code: &str) -> Result<()> {
        let folder = self.scratch("classes");
        fs::create_dir(&folder)?;
        fs::write(folder.join("added.sc"), code)?;
        self.class_folders.push(folder);
        Ok(())
    }

    fn command(&self, program: &str, wrapper: &[String]) -> Result<Command> {
        let chosen = self.program.clone().filter(|_| program == self.server);
        let path = chosen
            .or_else(|| find(program))
            .with_context(|| format!("{program} is not installed"))?;
        let mut command = process::wrapped(wrapper, path);
        if let Some(extension) = &self.extension {
            for variable in
                ["HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_RUNTIME_DIR"]
            {
                command.env(variable, self.scratch.path());
            }
            command.env("SC_PLUGIN_PATH", extension);
        }
        Ok(command)
    }

    /// Runs sclang code, which may wait as in a Routine, and returns what it printed.
    pub fn sclang(&self, code: &str) -> Result<String> {
        let (body, script) = (self.scratch("body.scd"), self.scratch("script.scd"));
        fs::write(&body, code)?;
        // Left to itself, sclang reports an error and then waits for ever.
        let run = format!("thisProcess.interpreter.compileFile({}).value", quoted(&body));
        fs::write(
            &script,
            format!(
                "fork({{ try {{ {run}; 0.exit }} {{ |error| error.reportError; 1.exit }} }}, AppClock)"
            ),
        )?;
        let mut command = self.command("sclang", &[])?;
        if cfg!(target_os = "linux") {
            command.env("QT_QPA_PLATFORM", "offscreen").env("QTWEBENGINE_DISABLE_SANDBOX", "1");
        }
        if !self.class_folders.is_empty() {
            let folders: Vec<String> =
                self.class_folders.iter().map(|folder| quoted(folder)).collect();
            fs::write(
                self.scratch("sclang.yaml"),
                format!("includePaths: [{}]", folders.join(", ")),
            )?;
            command.arg("-l").arg(self.scratch("sclang.yaml"));
        }
        // sclang tries only ten ports from this one, too few for several copies at once.
        command.arg("-u").arg(free_port()?.to_string()).arg(script);
        Running::start(&mut command)?.finish(&["ERROR:", "has not been compiled successfully"])
    }

    /// Has sclang compile each function body into a SynthDef named `test`, which sends the body's
    /// channels to the first buses. `input.(n)` is channel n of the score's input.
    pub fn compile(&self, bodies: &[impl AsRef<str>]) -> Result<Vec<Vec<u8>>> {
        let file = |index: usize| self.scratch(&format!("{index}.scsyndef"));
        let input = match self.reads_input_file() {
            true => "In.ar(NumOutputBuses.ir + n)",
            false => "BufRd.ar(1, n, Phasor.ar(0, 1, 0, 1e7), 0, 1)",
        };
        let mut code = format!("var input = {{ |n| {input} }};\n");
        for (index, body) in bodies.iter().enumerate() {
            let definition =
                format!("SynthDef(\\test, {{ Out.ar(0, {{ {} }}.value) }})", body.as_ref());
            // In a function of its own: sclang allows only so many names in each.
            code += &format!(
                "{{ File.use({}, \"wb\", _.write({definition}.asBytes)) }}.value;\n",
                quoted(&file(index))
            );
        }
        self.sclang(&code)?;
        (0..bodies.len()).map(|index| Ok(fs::read(file(index))?)).collect()
    }

    /// supernova 3.13 garbles an offline input file, so it gets its input through buffers.
    fn reads_input_file(&self) -> bool {
        self.server == "scsynth"
    }

    /// The command that renders a score to the scratch file `out.wav`.
    pub fn offline_command(&self, score: &Score) -> Result<Command> {
        let (commands, input) = (self.scratch("score.osc"), self.scratch("in.wav"));
        let score = if self.reads_input_file() { score } else { &score.with_inputs_in_buffers() };
        fs::write(&commands, score.encode(self.block)?)?;
        let mut command = self.command(self.server, &self.wrapper)?;
        let options = [
            ("-i", score.inputs.len()),
            ("-o", score.outputs),
            ("-z", self.block),
            ("-m", self.memory),
        ];
        for (flag, value) in options.into_iter().chain([("-a", 2048), ("-w", 1024), ("-D", 0)]) {
            command.arg(flag).arg(value.to_string());
        }
        if self.server == "supernova" {
            // Even offline it names its shared memory after its port, so copies would collide.
            command.args(["-B", "127.0.0.1", "-u", &free_port()?.to_string()]);
        }
        command.args(&self.options).arg("-N").arg(commands);
        if score.inputs.is_empty() {
            command.arg("_");
        } else {
            wav::write(&input, &score.inputs, score.rate)?;
            command.arg(input);
        }
        command.arg(self.scratch("out.wav")).arg(score.rate.to_string()).args(["WAV", "float"]);
        Ok(command)
    }

    /// Renders a score.
    pub fn render(&self, score: &Score) -> Result<Rendered> {
        let run = || {
            Running::start(&mut self.offline_command(score)?)?
                .finish(&["not installed", "SynthDef not found"])
        };
        // Rarely scsynth fails to open a sound input file, before any UGen has run.
        let log = match run() {
            Err(error) if error.to_string().contains("non real time input file") => run()?,
            result => result?,
        };
        let mut channels = wav::read(&self.scratch("out.wav"))?;
        ensure!(channels[0].len() >= score.len, "{} stopped early:\n{log}", self.server);
        channels.iter_mut().for_each(|channel| channel.truncate(score.len));
        Ok(Rendered { channels, log })
    }
}
