//! `cargo xtask bench`: the host's CPU time for 257 voices less that for 1, beside a built-in peer.

mod load;
mod rig;

use crate::needs::{self, Host};
use anyhow::{Result, ensure};
use foldless::{InstructionSet, Kind};
use load::{Load, SCENARIOS, STEADY};
use rig::{RATE, Rig};
use std::path::Path;

/// The most that the worst input should cost a sample, and starting a voice, in ns.
const WORST_TARGET: f64 = 50.0;
const START_TARGET: f64 = 2000.0;

struct Row {
    label: String,
    ours: Load,
    /// Without one, the target is in ns.
    peer: Option<Load>,
    target: Option<f64>,
}

fn rows(host: Host, kind: Kind) -> Vec<Row> {
    let label = |case: &str| {
        format!("{} {} {case}", if host == Host::Sc { "sc" } else { "pd" }, kind.name())
    };
    let mut rows = Vec::new();
    for scenario in SCENARIOS.iter().filter(|scenario| kind.params().contains(&scenario.needs)) {
        let (peer, target) = match scenario.is_worst() {
            true => (None, Some(WORST_TARGET)),
            false => (Some(Load::peer(host, kind, scenario)), load::target(host, kind, scenario)),
        };
        rows.push(Row {
            label: label(scenario.name),
            ours: Load::ours(host, kind, scenario),
            peer,
            target,
        });
    }
    let (ours, peer) = (Load::ours(host, kind, &STEADY), Load::peer(host, kind, &STEADY));
    for (case, block, voices) in
        [("block-1", 1, 256), ("block-1024", 1024, 256), ("voices-4096", 64, 4096)]
    {
        let resized = |load: &Load| Load { block, voices, ..load.clone() };
        rows.push(Row {
            label: label(case),
            ours: resized(&ours),
            peer: Some(resized(&peer)),
            target: None,
        });
    }
    if host == Host::Sc {
        rows.push(Row {
            label: label("start"),
            ours: Load { restarting: true, ..ours },
            peer: None,
            target: Some(START_TARGET),
        });
    }
    rows
}

pub fn run(filter: &[String], runs: u32, pd: Option<&Path>) -> Result<()> {
    let wanted = |row: &Row| {
        filter.iter().all(|word| row.label.to_lowercase().contains(&word.to_lowercase()))
    };
    let chosen = Host::BOTH.map(|host| {
        Kind::ALL.iter().flat_map(|&kind| rows(host, kind)).filter(wanted).collect::<Vec<_>>()
    });
    let total: usize = chosen.iter().map(Vec::len).sum();
    ensure!(
        total > 0,
        "no row has all of: {}. Rows are named like: sc MinBlepSaw FM",
        filter.join(" ")
    );
    if let Some(pd) = pd {
        ensure!(pd.is_file(), "--pd: there is no program at {}", pd.display());
    }
    needs::both_hosts_and_peers()?;

    let bytes = foldless_ffi::foldless_voice_size(0);
    println!(
        "Instruction set {}; {bytes} bytes a voice (target 1024); best of {runs}.",
        InstructionSet::best().name()
    );
    println!(
        "Costs are ns a sample, but for `start`: ns to make a voice, run one block and free it."
    );
    for (host, rows) in Host::BOTH.into_iter().zip(chosen).filter(|(_, rows)| !rows.is_empty()) {
        let loads: Vec<&Load> =
            rows.iter().flat_map(|row| row.peer.iter().chain([&row.ours])).collect();
        let mut rig = Rig::new(host, &loads, pd)?;
        let timers = time(&mut rig, &rows, runs)?;
        println!(
            "\n{:33}{:>8}  {:8}{:>8}{:>7}{:>8}{:>13}",
            "", "ns", "peer", "ns", "ratio", "target", "voices/core"
        );
        for (row, timers) in rows.iter().zip(&timers) {
            println!("{:33}{}", row.label, figures(row, timers));
        }
    }
    Ok(())
}

/// For each row, our timer and then any peer's. Each run goes through all the rows, so that a slow
/// spell of the machine does not take all of one row's runs.
fn time<'a>(rig: &mut Rig, rows: &'a [Row], runs: u32) -> Result<Vec<Vec<Timer<'a>>>> {
    let mut timers: Vec<Vec<Timer>> = Vec::new();
    for run in 1..=runs {
        for (index, row) in rows.iter().enumerate() {
            eprint!("\rRun {run}/{runs}, row {}/{}: {:33}", index + 1, rows.len(), row.label);
            if run == 1 {
                let loads = [&row.ours].into_iter().chain(&row.peer);
                timers.push(loads.map(|load| Timer::new(rig, load)).collect::<Result<_>>()?);
            }
            timers[index].iter_mut().try_for_each(|timer| timer.run(rig))?;
        }
    }
    eprintln!();
    Ok(timers)
}

fn figures(row: &Row, timers: &[Timer]) -> String {
    let ours = timers[0].nanoseconds();
    let (judged, peer) = match timers.get(1) {
        Some(peer) => {
            let ratio = ours / peer.nanoseconds();
            (ratio, format!("{:8}{:8.2}{ratio:7.2}", peer.load.name, peer.nanoseconds()))
        }
        None => (ours, String::new()),
    };
    let target = row.target.map_or(String::new(), |target| target.to_string());
    let voices =
        if row.ours.restarting { String::new() } else { format!("{:.0}", 1e9 / RATE / ours) };
    let missed = if row.target.is_some_and(|target| judged > target) { "  MISSED" } else { "" };
    format!("{ours:8.2}  {peer:23}{target:>8}{voices:>13}{missed}")
}

struct Timer<'a> {
    load: &'a Load,
    len: usize,
    /// The least CPU seconds so far, with one voice and with all.
    best: [f64; 2],
}

impl<'a> Timer<'a> {
    /// Picks a length at which the voices take about a fifth of a second.
    fn new(rig: &mut Rig, load: &'a Load) -> Result<Self> {
        rig.check(load)?;
        let trial = (1 << 24) / load.voices / if load.block == 1 { 16 } else { 1 };
        let [one, all] = rig.time(load, trial)?;
        let len = trial as f64 * (0.2 / (all - one).max(0.004));
        Ok(Self { load, len: (len as usize).next_multiple_of(1024), best: [f64::MAX; 2] })
    }

    fn run(&mut self, rig: &mut Rig) -> Result<()> {
        let [one, all] = rig.time(self.load, self.len)?;
        self.best = [self.best[0].min(one), self.best[1].min(all)];
        Ok(())
    }

    fn nanoseconds(&self) -> f64 {
        let units = if self.load.restarting { self.len / self.load.block } else { self.len };
        (self.best[1] - self.best[0]) * 1e9 / (self.load.voices * units) as f64
    }
}
