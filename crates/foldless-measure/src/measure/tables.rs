//! The tables of alias ratios, in Markdown.

use super::peers::PEERS;
use super::studio::Studio;
use anyhow::Result;
use foldless::{Kind, Param};
use foldless_lab::cases::{Case, MODULATOR, PITCHES};
use foldless_lab::kinds::{Family, single_waves};
use foldless_lab::oracle::additive::Partials;
use foldless_lab::patch::{Drive, Patch};
use foldless_lab::peak;
use foldless_lab::spectrum::{MEASURED, Spectrum};
use xtask::needs::Host;

pub fn usual_cases(studio: &Studio, rate: f64) -> Result<()> {
    let cases = Case::all(rate);
    for host in Host::BOTH {
        heading(&format!("Alias ratio in dB at {rate} Hz, in {}", host.title()), &cases);
        let peers =
            PEERS.iter().filter(|peer| peer.host == host && !peer.is_stack()).map(|peer| peer.name);
        for name in single_waves().map(Kind::name).chain(peers) {
            row(studio, host, name, name, &cases)?;
        }
    }
    Ok(())
}

/// Where MinBlep's edge timing meets its limits.
pub fn faster_modulators(studio: &Studio, rate: f64) -> Result<()> {
    heading("With faster modulators", &Case::modulated(rate, MODULATOR));
    for kind in Family::MinBlep.kinds() {
        for f0 in [1244.5, 2500.3, 4186.01] {
            let label = format!("{}, {f0:.0} Hz", kind.name());
            row(studio, Host::Sc, &label, kind.name(), &Case::modulated(rate, f0))?;
        }
    }
    for f0 in [MODULATOR, 1244.5] {
        let narrow = Case::modulated(rate, f0).map(|case| match case.name.as_str() {
            "PWM" => case.with(Param::Width, Drive::Sine(0.02, 0.016, f0)),
            _ => case.with(Param::Width, 0.02),
        });
        row(
            studio,
            Host::Sc,
            &format!("MinBlepTri, {f0:.0} Hz, width 0.02"),
            "MinBlepTri",
            &narrow,
        )?;
    }
    Ok(())
}

pub fn masters(studio: &Studio, rate: f64) -> Result<()> {
    let steady = PITCHES.map(|freq| Case::steady(rate, freq));
    heading("MinBlepSaw at 2.37 times the pitch of a master oscillator", &steady);
    for master in ["MinBlepSaw", "MinBlepSquare", "MinBlepTri", "PtrSaw", "BlitSaw"] {
        let waves = studio.render(master, Host::Sc, &steady, MEASURED)?.into_iter().flatten();
        let slave = |(case, wave): (&Case, Vec<f32>)| Case {
            patch: Patch::new(rate, 2.37 * case.fundamental).with(Param::Sync, wave),
            ..case.clone()
        };
        row(
            studio,
            Host::Sc,
            master,
            "MinBlepSaw",
            &steady.iter().zip(waves).map(slave).collect::<Vec<_>>(),
        )?;
    }
    for index in 0..3 {
        let ramps = PITCHES.map(|f0| Case::ramp_masters(rate, f0)[index].clone());
        row(studio, Host::Sc, &format!("a ramp from {}", ramps[0].name), "MinBlepSaw", &ramps)?;
    }
    let pulses = steady.map(|case| {
        let cycles = |n: usize| (n as f64 * case.fundamental / rate).floor();
        let pulse = Drive::from_fn(MEASURED, |n| cycles(n + 1) - cycles(n));
        case.clone().with(Param::Freq, 2.37 * case.fundamental).with(Param::Sync, pulse)
    });
    row(studio, Host::Sc, "naive impulses", "MinBlepSaw", &pulses)
}

/// The worst of several starting phases and of MinBlep's three waves as the modulator.
pub fn bright_modulators(studio: &Studio, rate: f64) -> Result<()> {
    let starts = Family::MinBlep
        .kinds()
        .flat_map(|modulator| [0.0, 0.1, 0.2, 0.37, 0.8].map(|phase| (modulator, phase)));
    let cases: Vec<Case> = starts
        .flat_map(|(modulator, phase)| Case::bright(rate, MODULATOR, modulator, phase))
        .collect();
    heading("Modulated by another MinBlep oscillator, at worst", &cases[..3]);
    for name in ["MinBlepSaw", "MinBlepSquare", "MinBlepTri", "PolyBlepSaw", "LFSaw"] {
        let rendered = studio.render(name, Host::Sc, &cases, MEASURED)?;
        let worst = |column: usize| {
            let ratios = rendered
                .iter()
                .skip(column)
                .step_by(3)
                .flatten()
                .map(|samples| Spectrum::settled(samples, rate).alias_ratio(MODULATOR));
            ratios.reduce(f64::max).map_or(String::new(), |ratio| format!("{ratio:.1}"))
        };
        println!("| {name} | {} |", [0, 1, 2].map(worst).join(" | "));
    }
    Ok(())
}

pub fn extreme_widths(studio: &Studio, rate: f64) -> Result<()> {
    let deep = [MODULATOR, 1046.9, 2093.7].map(|f0| Case::deep_fm(rate, f0));
    heading("freq = f0 (1 + 4.5 s)", &deep);
    row(studio, Host::Sc, "MinBlepSaw", "MinBlepSaw", &deep)?;
    for width in [0.001, 0.005, 0.05, 0.5] {
        let cases = deep.clone().map(|case| case.with(Param::Width, width));
        row(studio, Host::Sc, &format!("MinBlepTri, width {width}"), "MinBlepTri", &cases)?;
    }
    let clipped = [110.3, MODULATOR, 1046.9, 1244.5].map(|f0| Case::clipped_width(rate, f0));
    heading("freq = 2 f0, width = 0.5 + 0.7 s", &clipped);
    ["MinBlepSquare", "MinBlepTri"]
        .iter()
        .try_for_each(|name| row(studio, Host::Sc, name, name, &clipped))
}

pub fn open_filter(studio: &Studio, rate: f64) -> Result<()> {
    let cases = [2000.0, 6000.0, 12_000.0, 20_000.0].map(|cutoff| Case {
        name: format!("cutoff {cutoff}"),
        ..Case::steady(rate, 524.3).with(Param::Cutoff, cutoff)
    });
    heading("At 524 Hz", &cases);
    row(studio, Host::Sc, "AnalogSaw", "AnalogSaw", &cases)
}

pub fn wavetables(studio: &Studio, rate: f64) -> Result<()> {
    let mut cases: Vec<Case> = Case::all(rate)
        .into_iter()
        .filter(|case| case.patch.suits(Kind::WavetableOsc) && case.name != "sync ramp")
        .collect();
    cases.insert(0, Case::steady(rate, 20.3));
    cases.push(Case {
        name: "pos".into(),
        ..Case::steady(rate, MODULATOR).with(Param::Pos, Drive::Sine(0.5, 0.5, MODULATOR))
    });
    heading("WavetableOsc", &cases);
    for (name, partials) in [("saw", Partials::saw()), ("harsh", Partials::harsh())] {
        // The second frame is the first, a third of a cycle on.
        let frame = partials.frame(2048);
        let table = [&frame[..], &frame[700..], &frame[..700]].concat();
        let cases: Vec<Case> = cases.iter().map(|case| case.clone().playing(&table)).collect();
        row(studio, Host::Sc, &format!("{name} table"), "WavetableOsc", &cases)?;
        let rendered =
            studio.render("WavetableOsc", Host::Sc, &cases[..cases.len() - 1], MEASURED)?;
        let error = |(samples, case): (&Vec<f32>, &Case)| {
            format!("{:.1}", partials.error(case, &Spectrum::settled(samples, rate)))
        };
        println!(
            "| its error | {} | |",
            rendered.iter().flatten().zip(&cases).map(error).collect::<Vec<_>>().join(" | ")
        );
    }
    row(studio, Host::Sc, "no table", "WavetableOsc", &cases)?;
    row(studio, Host::Sc, "Osc, saw table", "OscSaw", &cases)?;

    let bright = [(Kind::MinBlepSaw, 0), (Kind::MinBlepTri, 1), (Kind::MinBlepSaw, 1)].map(
        |(modulator, input)| {
            let case = Case::bright(rate, MODULATOR, modulator, 0.0)[input].clone();
            Case { name: format!("{} by {}", case.name, modulator.name()), ..case }
        },
    );
    heading("WavetableOsc under another oscillator", &bright);
    [("saw table", Partials::saw()), ("harsh table", Partials::harsh())].iter().try_for_each(
        |(name, partials)| {
            row(
                studio,
                Host::Sc,
                name,
                "WavetableOsc",
                &bright.clone().map(|case| case.playing(&partials.frame(2048))),
            )
        },
    )
}

pub fn stacks(studio: &Studio, rate: f64) -> Result<()> {
    let cases = PITCHES.map(|freq| Case::steady(rate, freq));
    heading("Power between the clusters of harmonics", &cases);
    for name in ["MinBlepSuperSaw", "SevenLFSaws"] {
        let rendered = studio.render(name, Host::Sc, &cases, MEASURED)?;
        let ratio = |(samples, freq): (&Vec<f32>, f64)| {
            format!("{:.1}", Spectrum::settled(samples, rate).ratio_between_clusters(freq, 25.0))
        };
        println!(
            "| {name} | {} |",
            rendered.iter().flatten().zip(PITCHES).map(ratio).collect::<Vec<_>>().join(" | ")
        );
    }
    let synced = Case::modulated(rate, MODULATOR)
        .map(|case| case.with(Param::Sync, Drive::Sine(0.1, 1.0, MODULATOR)));
    heading("Synced, so that the stack repeats at f0", &synced[..3]);
    row(studio, Host::Sc, "MinBlepSuperSaw", "MinBlepSuperSaw", &synced[..3])
}

pub fn heading(title: &str, cases: &[Case]) {
    let columns: Vec<&str> = cases.iter().map(|case| case.name.as_str()).collect();
    println!("\n{title}:\n\n| | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(cases.len()));
}

pub fn row(studio: &Studio, host: Host, label: &str, name: &str, cases: &[Case]) -> Result<()> {
    let rendered = studio.render(name, host, cases, MEASURED)?;
    let cells = rendered.iter().zip(cases).map(|(samples, case)| {
        samples.as_ref().map_or(String::new(), |samples| cell(samples, case))
    });
    println!("| {label} | {} |", cells.collect::<Vec<_>>().join(" | "));
    Ok(())
}

fn cell(samples: &[f32], case: &Case) -> String {
    let ratio = Spectrum::settled(samples, case.patch.rate).alias_ratio(case.fundamental);
    match peak(samples) {
        ..4.0 if ratio.is_finite() => format!("{ratio:.1}"),
        peak @ 4.0..1e4 => format!("peaks at {peak:.0}"),
        _ => "fails".into(),
    }
}
