//! `--plot`: the bounds against time, or the distribution of weights.

use std::path::Path;

use anyhow::Result;
use mindist::{Milestone, Record};
use plotters::coord::Shift;
use plotters::prelude::*;

const SIZE: (u32, u32) = (800, 480);
const FONT: &str = "sans-serif";
/// Upper and lower bound of the first part, then of the second, from the palette of Okabe and Ito.
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(86, 180, 233), RGBColor(230, 159, 0)];

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub(crate) fn draw(path: &Path, record: &Record) -> Result<()> {
    Ok(std::fs::write(path, svg(record, &record.histories())?)?)
}

/// The histories come apart from the record, because its JSON does not hold them.
pub fn svg(record: &Record, histories: &[(&str, &[Milestone])]) -> Result<String> {
    let (title, mut svg) = (record.title(), String::new());
    let canvas = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
    canvas.fill(&WHITE)?;
    match record.distribution() {
        Some(tallies) => {
            let runs: usize = tallies.iter().map(|&(_, runs)| runs).sum();
            let sides = if histories.len() > 1 { " on either side" } else { "" };
            let axis = format!("least weight found{sides}");
            distribution(&canvas, &format!("{title}, {runs} runs"), &axis, &tallies)?
        }
        None => bounds(&canvas, &title, histories)?,
    }
    canvas.present()?;
    drop(canvas);
    Ok(svg)
}

fn frame<'a, 'b>(canvas: &'a Canvas<'b>, title: &str) -> ChartBuilder<'a, 'static, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(canvas);
    builder
        .caption(title, (FONT, 24))
        .margin(16)
        .margin_right(32)
        .x_label_area_size(48)
        .y_label_area_size(56);
    builder
}

/// Round times that are far enough apart, on a logarithmic scale, for their labels.
fn ticks(start: f64, end: f64) -> Vec<f64> {
    let digits: &[f64] = if end / start < 300.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let times =
        (-6..10).flat_map(|power| digits.iter().map(move |digit| digit * 10f64.powi(power)));
    let times: Vec<f64> = times.filter(|time| (start..end).contains(time)).collect();
    times.iter().copied().step_by(times.len().div_ceil(8).max(1)).collect()
}

fn tick_label(seconds: f64) -> String {
    match seconds {
        ..0.99e-3 => format!("{:.0} µs", seconds * 1e6),
        ..0.99 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.0} s"),
    }
}

fn bounds(canvas: &Canvas, title: &str, histories: &[(&str, &[Milestone])]) -> Result<()> {
    let milestones = histories.iter().flat_map(|&(_, history)| history);
    let end = milestones.clone().map(|milestone| milestone.seconds).fold(1e-5, f64::max);
    let start =
        milestones.clone().map(|milestone| milestone.seconds).fold(end / 3.0, f64::min).max(1e-6);
    let top = milestones.map(|milestone| milestone.upper_bound).max().unwrap_or(1);
    // Most gains come in the first moments, so time is on a logarithmic scale.
    let times = (start..end * 1.2).log_scale().with_key_points(ticks(start, end * 1.2));
    // The legend goes above the highest line.
    let weights = 0..top + top * histories.len() as u32 / 4 + 1;
    let mut chart = frame(canvas, title).build_cartesian_2d(times, weights)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("time").y_desc("weight").x_label_formatter(&|seconds| tick_label(*seconds));
    mesh.label_style((FONT, 16)).max_light_lines(1).light_line_style(TRANSPARENT).draw()?;
    type Bound = fn(&Milestone) -> u32;
    let kinds: [(&str, Bound); 2] =
        [("lightest word", |at| at.upper_bound), ("proven lower bound", |at| at.lower_bound)];
    let series = histories.iter().flat_map(|history| kinds.map(|kind| (history, kind)));
    // The first side's lines are wider, so that they show where the second's lie on them.
    let widths = if histories.len() > 1 { [5, 5, 2, 2] } else { [2; 4] };
    let styles = COLOURS.iter().zip(widths).map(|(colour, width)| colour.stroke_width(width));
    for (((symbol, history), (name, bound)), style) in series.zip(styles) {
        let ends = history.iter().skip(1).map(|next| next.seconds).chain([end * 1.2]);
        let steps = history
            .iter()
            .zip(ends)
            .flat_map(|(at, until)| [at.seconds, until].map(|time| (time.max(start), bound(at))));
        chart
            .draw_series(LineSeries::new(steps, style))?
            .label(format!("{symbol}: {name}"))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    Ok(legend
        .position(SeriesLabelPosition::UpperRight)
        .label_font((FONT, 16))
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?)
}

fn distribution(canvas: &Canvas, title: &str, axis: &str, tallies: &[(u32, usize)]) -> Result<()> {
    let weights = tallies.iter().map(|&(weight, _)| f64::from(weight));
    let (least, most) =
        (weights.clone().next().unwrap_or(1.0), weights.clone().next_back().unwrap_or(1.0));
    let top = tallies.iter().map(|&(_, runs)| runs).max().unwrap_or(1);
    let mut chart =
        frame(canvas, title).build_cartesian_2d(least - 1.0..most + 1.0, 0..top + top / 10 + 1)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(axis)
        .y_desc("runs")
        .disable_x_mesh()
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .label_style((FONT, 16));
    mesh.x_labels(((most - least) as usize + 3).min(20))
        .x_label_formatter(&|weight| format!("{weight:.0}"))
        .draw()?;
    chart.draw_series(tallies.iter().map(|&(weight, runs)| {
        let weight = f64::from(weight);
        Rectangle::new([(weight - 0.4, 0), (weight + 0.4, runs)], COLOURS[0].filled())
    }))?;
    Ok(())
}
