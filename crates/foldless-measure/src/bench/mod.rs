//! `cargo xtask bench`: the host's CPU time for 513 voices less that for 1, beside a built-in peer or
//! an earlier commit. The two run in turn, and the figure is the median of their ratios.

mod earlier;
mod load;
mod rig;
mod synths;

use anyhow::{Result, ensure};
use foldless::{InstructionSet, Kind, Param};
use load::{Load, SCENARIOS, STEADY};
use rig::{RATE, Rig};
use std::path::Path;
use xtask::build;
use xtask::needs::{self, Host};
use xtask::target::Target;

struct Row {
    /// The class whose help an earlier commit must have, to be set beside this.
    class: String,
    label: String,
    ours: Load,
    peer: Option<Load>,
}

fn rows(host: Host, kind: Kind) -> Vec<Row> {
    let row = |case: &str, ours: Load, peer: Option<Load>| {
        let label =
            format!("{} {} {case}", if host == Host::Sc { "sc" } else { "pd" }, kind.name());
        Row { class: kind.name().into(), label, ours, peer }
    };
    let mut rows = Vec::new();
    for scenario in SCENARIOS.iter().filter(|scenario| kind.params().contains(&scenario.needs)) {
        let (ours, peer) = (Load::ours(host, kind, scenario), Load::peer(host, kind, scenario));
        let sizes: &[_] = match scenario.name {
            "440" => &[
                ("block-1", 1, 512),
                ("block-16", 16, 512),
                ("block-32", 32, 512),
                ("block-1024", 1024, 512),
                ("voices-4096", 64, 4096),
            ],
            "FM" => &[("FM-block-1", 1, 512)],
            _ => &[],
        };
        rows.push(row(scenario.name, ours.clone(), (!scenario.is_worst()).then(|| peer.clone())));
        for &(case, block, voices) in sizes {
            let resized = |load: &Load| Load { block, voices, ..load.clone() };
            rows.push(row(case, resized(&ours), Some(resized(&peer))));
        }
    }
    let steady = Load::ours(host, kind, &STEADY);
    if host == Host::Sc && kind == Kind::MinBlepSuperSaw {
        let seven =
            Load { voices: 64, ..Load::new("SevenLFSaws".into(), vec![STEADY.feed(Param::Freq)]) };
        rows.push(row("440-splay", steady.clone(), Some(seven)));
    }
    if host == Host::Sc {
        rows.push(row("start", Load { restarting: true, ..steady }, None));
    }
    rows
}

/// Each word of the filter must be in the label, or one of the alternatives that commas part in it.
fn is_wanted(label: &str, filter: &[String]) -> bool {
    let label = format!("{} ", label.to_lowercase());
    // `sc` names the host, though WavetableOsc has those letters too.
    let has = |choice: &str| {
        if choice == "sc" { label.starts_with(choice) } else { label.contains(choice) }
    };
    filter.iter().all(|word| word.to_lowercase().replace('.', " ").split(',').any(has))
}

pub fn run(filter: &[String], runs: u32, pd: Option<&Path>, against: Option<&str>) -> Result<()> {
    let chosen = Host::BOTH.map(|host| {
        let all = Kind::ALL.iter().flat_map(|&kind| rows(host, kind));
        let whole =
            synths::all().into_iter().filter(|_| host == Host::Sc).map(|(case, ours, peer)| Row {
                class: ours.name.clone(),
                label: format!("sc synth {case}"),
                ours,
                peer: Some(peer),
            });
        all.chain(whole).filter(|row| is_wanted(&row.label, filter)).collect::<Vec<_>>()
    });
    ensure!(
        chosen.iter().any(|rows| !rows.is_empty()),
        "no row has all of: {}. Rows are named like: sc MinBlepSaw FM",
        filter.join(" ")
    );
    if let Some(pd) = pd {
        ensure!(pd.is_file(), "--pd: there is no program at {}", pd.display());
    }
    needs::both_hosts_and_peers()?;
    let earlier = against.map(earlier::dist).transpose()?;

    println!("Instruction set {}; medians of {runs} pairs of runs.", InstructionSet::best().name());
    println!(
        "Costs are ns a sample, but for `start`: ns to make a voice, run one block and free it."
    );
    for (host, mut rows) in Host::BOTH.into_iter().zip(chosen).filter(|(_, rows)| !rows.is_empty())
    {
        let folder = build::folder(host, Target::NATIVE)?;
        let mut other = folder.clone();
        if let Some(dist) = &earlier {
            other = dist.join(if host == Host::Sc { "sc/Foldless" } else { "pd/foldless" });
            rows.retain(|row| {
                dist.join(format!("sc/Foldless/HelpSource/Classes/{}.schelp", row.class)).exists()
            });
            rows.iter_mut().for_each(|row| row.peer = Some(row.ours.clone()));
        }
        let (ours, peers): (Vec<&Load>, Vec<&Load>) = (
            rows.iter().map(|row| &row.ours).collect(),
            rows.iter().flat_map(|row| &row.peer).collect(),
        );
        let mut rigs = [Rig::new(host, &folder, &ours, pd)?, Rig::new(host, &other, &peers, pd)?];
        let timers = time(&mut rigs, &rows, runs)?;
        println!("\n{:36}{:>8}  {:12}{:>8}{:>7}{:>13}", "", "ns", "beside", "ns", "ratio", "range");
        for (row, timers) in rows.iter().zip(&timers) {
            println!("{:36}{}", row.label, figures(timers, against));
        }
    }
    Ok(())
}

/// For each row, our timer and then any peer's. Each run goes through all the rows, so that a slow
/// spell of the machine does not take all of one row's runs.
fn time<'a>(rigs: &mut [Rig; 2], rows: &'a [Row], runs: u32) -> Result<Vec<Vec<Timer<'a>>>> {
    let mut timers: Vec<Vec<Timer>> = Vec::new();
    for run in 1..=runs {
        for (index, row) in rows.iter().enumerate() {
            eprint!("\rRun {run}/{runs}, row {}/{}: {:36}", index + 1, rows.len(), row.label);
            if run == 1 {
                let loads = [&row.ours].into_iter().chain(&row.peer).zip(&mut *rigs);
                timers.push(loads.map(|(load, rig)| Timer::new(rig, load)).collect::<Result<_>>()?);
            }
            timers[index].iter_mut().zip(&mut *rigs).try_for_each(|(timer, rig)| timer.run(rig))?;
        }
    }
    eprintln!();
    Ok(timers)
}

/// The least, the median and the greatest.
fn spread(mut values: Vec<f64>) -> [f64; 3] {
    values.sort_by(f64::total_cmp);
    let last = values.len() - 1;
    [values[0], 0.5 * (values[last / 2] + values[last.div_ceil(2)]), values[last]]
}

fn figures(timers: &[Timer], against: Option<&str>) -> String {
    let median = |timer: &Timer| spread(timer.costs.clone())[1];
    let beside = timers.get(1).map_or(String::new(), |peer| {
        let ratios = timers[0].costs.iter().zip(&peer.costs).map(|(ours, theirs)| ours / theirs);
        let [least, ratio, most] = spread(ratios.collect());
        let (name, range) = (against.unwrap_or(&peer.load.name), format!("{least:.2}-{most:.2}"));
        format!("  {name:12}{:8.2}{ratio:7.2}{range:>13}", median(peer))
    });
    format!("{:8.2}{beside}", median(&timers[0]))
}

struct Timer<'a> {
    load: &'a Load,
    len: usize,
    /// In ns, for each run so far.
    costs: Vec<f64>,
}

impl<'a> Timer<'a> {
    /// Picks ten seconds of sound, or less if that would take over half a second to render.
    fn new(rig: &mut Rig, load: &'a Load) -> Result<Self> {
        rig.check(load)?;
        let trial =
            (1 << 23) / load.voices / if load.block == 1 || load.restarting { 8 } else { 1 };
        let [one, all] = rig.time(load, trial)?;
        let len = (trial as f64 * 0.5 / (all - one).max(1e-3)).min(10.0 * RATE);
        Ok(Self { load, len: (len as usize).next_multiple_of(1024), costs: Vec::new() })
    }

    fn run(&mut self, rig: &mut Rig) -> Result<()> {
        let [one, all] = rig.time(self.load, self.len)?;
        let units = if self.load.restarting { self.len / self.load.block } else { self.len };
        self.costs.push((all - one) * 1e9 / (self.load.voices * units) as f64);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn sc_picks_only_that_host_s_rows() {
        let filter = ["sc", "table,saw"].map(String::from);
        assert!(super::is_wanted("sc WavetableOsc FM", &filter));
        assert!(!super::is_wanted("pd WavetableOsc FM", &filter));
    }
}
