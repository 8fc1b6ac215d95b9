//! Draws spectra and spectrograms, three panels to a row.

use anyhow::{Context, Result, anyhow};
use foldless_lab::spectrum::{Analyser, Spectrum};
use plotters::coord::{Shift, types::RangedCoordf64};
use plotters::prelude::*;
use std::fs;
use std::ops::Range;
use std::path::Path;

pub const SWEEP_SECONDS: f64 = 8.0;

const PANEL: (u32, u32) = (320, 260);
const FONT: &str = "sans-serif";
const TOP_KHZ: f64 = 20.0;

type Area<'a> = DrawingArea<BitMapBackend<'a>, Shift>;
type Chart<'a, 'b> =
    ChartContext<'a, BitMapBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub fn load_font() -> Result<()> {
    let places = ["truetype/dejavu", "dejavu-sans-fonts", "TTF"];
    let font = places
        .iter()
        .find_map(|place| fs::read(format!("/usr/share/fonts/{place}/DejaVuSans.ttf")).ok());
    let font = font.context("the plots need the DejaVu Sans font")?.leak();
    plotters::style::register_font(FONT, FontStyle::Normal, font)
        .map_err(|_| anyhow!("DejaVu Sans is unreadable"))
}

fn sheet<T>(file: &Path, panels: &[T], draw: impl Fn(&Area, &T) -> Result<()>) -> Result<()> {
    let rows = panels.len().div_ceil(3);
    let mut picture = image::RgbImage::new(PANEL.0 * 3, PANEL.1 * rows as u32);
    let size = picture.dimensions();
    {
        let root = BitMapBackend::with_buffer(&mut picture, size).into_drawing_area();
        root.fill(&WHITE)?;
        root.split_evenly((rows, 3))
            .iter()
            .zip(panels)
            .try_for_each(|(area, panel)| draw(area, panel))?;
    }
    Ok(picture.save(file)?)
}

fn chart<'a, 'b>(
    area: &'a Area<'b>,
    title: &str,
    x: (&str, Range<f64>),
    y: (&str, Range<f64>),
) -> Result<Chart<'a, 'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.caption(title, (FONT, 16)).margin(8).x_label_area_size(34).y_label_area_size(50);
    let mut chart = builder.build_cartesian_2d(x.1, y.1)?;
    let whole = |value: &f64| format!("{value:.0}");
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x.0).y_desc(y.0).x_labels(6).y_labels(9).max_light_lines(0).label_style((FONT, 13));
    mesh.x_label_formatter(&whole).y_label_formatter(&whole).draw()?;
    Ok(chart)
}

fn level(powers: &[f64]) -> f64 {
    10.0 * powers.iter().copied().fold(1e-30, f64::max).log10()
}

pub fn spectra(file: &Path, panels: &[(String, Spectrum)]) -> Result<()> {
    sheet(file, panels, |area, (title, spectrum)| {
        const FLOOR: f64 = -160.0;
        const BINS: usize = 32;
        let mut chart = chart(area, title, ("kHz", 0.0..TOP_KHZ), ("dB", FLOOR..0.0))?;
        let bars = spectrum.power.chunks(BINS).enumerate().map(|(index, powers)| {
            ((index * BINS) as f64 * spectrum.bin_width / 1e3, level(powers))
        });
        let visible = bars.filter(|&(khz, level)| khz < TOP_KHZ && level > FLOOR);
        chart.draw_series(visible.map(|(khz, level)| {
            PathElement::new([(khz, FLOOR), (khz, level)], RGBColor(30, 80, 160))
        }))?;
        Ok(())
    })
}

/// From -120 dB, which is dark, to 0 dB.
pub fn spectrograms(file: &Path, rate: f64, panels: &[(&str, Vec<f32>)]) -> Result<()> {
    const FRAME: usize = 2048;
    let analyser = Analyser::new(FRAME);
    sheet(file, panels, |area, (title, samples)| {
        let chart = chart(area, title, ("seconds", 0.0..SWEEP_SECONDS), ("kHz", 0.0..TOP_KHZ))?;
        let pixels = chart.plotting_area().strip_coord_spec();
        let (width, height) = pixels.dim_in_pixel();
        for x in 0..width {
            let spectrum = analyser
                .spectrum(&samples[(samples.len() - FRAME) * x as usize / width as usize..], rate);
            let bin = |y: u32| {
                (f64::from(y) / f64::from(height) * TOP_KHZ * 1e3 / spectrum.bin_width) as usize
            };
            for y in 0..height {
                let brightness =
                    (1.0 + level(&spectrum.power[bin(y)..=bin(y + 1)]) / 120.0).clamp(0.0, 1.0);
                pixels.draw_pixel(
                    (x as i32, (height - 1 - y) as i32),
                    &ViridisRGB::get_color(brightness),
                )?;
            }
        }
        Ok(())
    })
}
