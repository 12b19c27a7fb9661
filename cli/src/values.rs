//! Option values with units.

use std::env;
use std::ops::RangeInclusive;
use std::time::Duration;

/// The numbers of threads that may be asked for.
pub const THREADS: RangeInclusive<u64> = 1..=4096;
/// The same for repeated runs.
pub const RUNS: RangeInclusive<u64> = 1..=1_000_000;
/// The same for listed words.
pub const WORDS: RangeInclusive<u64> = 1..=1_000_000;

struct Shard {
    index: u32,
    count: u32,
}

/// A number times the factor of the unit that follows it.
fn with_unit(text: &str, units: &[(&[&str], f64)]) -> Option<f64> {
    let text = text.trim().to_ascii_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let (_, factor) = units.iter().find(|(names, _)| names.contains(&&text[number.len()..]))?;
    Some(number.trim().parse::<f64>().ok()? * factor)
        .filter(|value| *value >= 0.0 && value.is_finite())
}

/// Seconds, unless a unit follows.
pub fn time(text: &str) -> Result<Duration, String> {
    let units: [(&[&str], f64); 5] = [
        (&["ms"], 1e-3),
        (&["", "s"], 1.0),
        (&["m", "min"], 60.0),
        (&["h"], 3600.0),
        (&["d"], 86400.0),
    ];
    let time =
        with_unit(text, &units).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("write a time like 0.5, 200ms, 10s, 5m, 2h or 1d".into())
}

/// Bytes, unless a unit follows.
pub fn memory(text: &str) -> Result<usize, String> {
    let power = |exponent| 1024f64.powi(exponent);
    let units: [(&[&str], f64); 5] = [
        (&["", "b"], 1.0),
        (&["k", "kb", "kib"], power(1)),
        (&["m", "mb", "mib"], power(2)),
        (&["g", "gb", "gib"], power(3)),
        (&["t", "tb", "tib"], power(4)),
    ];
    with_unit(text, &units)
        .map(|bytes| bytes as usize)
        .ok_or("write a size like 64K, 256M or 2G".into())
}

/// Also takes `1e9`.
pub fn large_count(text: &str) -> Result<u64, String> {
    let real = with_unit(text, &[(&[""], 1.0)]).filter(|value| value.fract() == 0.0);
    text.parse()
        .ok()
        .or(real.map(|value| value as u64))
        .ok_or("write a whole number like 5000 or 1e9".into())
}

/// The index and the count.
pub fn shard(text: &str) -> Result<(u32, u32), String> {
    let shard = match text.split_once('/') {
        None if text == "auto" => scheduled_shard(|name| env::var(name).ok()?.parse().ok())?,
        parts => parts
            .and_then(|(index, count)| {
                Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? })
            })
            .ok_or("write I/N, such as 0/16, or auto")?,
    };
    if shard.index < shard.count {
        Ok((shard.index, shard.count))
    } else {
        Err("I counts from 0, so it must be below N".into())
    }
}

/// The place of this process among the tasks of a Slurm job array and the ranks within each.
fn scheduled_shard(variable: impl Fn(&str) -> Option<u32>) -> Result<Shard, String> {
    let pair = |index, count| Some(Shard { index: variable(index)?, count: variable(count)? });
    let rank = pair("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE")
        .or(pair("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"));
    let mut task = pair("SLURM_ARRAY_TASK_ID", "SLURM_ARRAY_TASK_COUNT");
    if let Some(task) = &mut task {
        let first = variable("SLURM_ARRAY_TASK_MIN").unwrap_or(0);
        let step = variable("SLURM_ARRAY_TASK_STEP").unwrap_or(1).max(1);
        let span = variable("SLURM_ARRAY_TASK_MAX").map(|last| last.saturating_sub(first) / step);
        if span.is_some_and(|span| u64::from(span) + 1 != u64::from(task.count)) {
            return Err("the job array has gaps, so its tasks cannot be numbered; give I/N".into());
        }
        task.index = task.index.saturating_sub(first) / step;
    }
    match (task, rank) {
        (Some(task), Some(rank)) => Ok(Shard {
            index: task.index.saturating_mul(rank.count).saturating_add(rank.index),
            count: task.count.saturating_mul(rank.count),
        }),
        (task, rank) => task
            .or(rank)
            .ok_or("this is no task of a Slurm job array, srun or mpirun; give I/N".into()),
    }
}

/// A path that ends in `.svg`, so that a slip cannot overwrite a matrix.
pub fn svg(text: &str) -> Result<std::path::PathBuf, String> {
    let is_svg = text.to_ascii_lowercase().ends_with(".svg");
    is_svg.then(|| text.into()).ok_or("a plot is SVG, so its name must end in .svg".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_understood() {
        assert_eq!(
            ["0.5", "200ms", "5m", "1e1s"].map(|text| time(text).unwrap().as_millis()),
            [500, 200, 300_000, 10_000]
        );
        assert_eq!(
            ["100", "64K", "1.5MiB"].map(|text| memory(text).unwrap()),
            [100, 1 << 16, 3 << 19]
        );
        assert_eq!(large_count("1e3"), Ok(1000));
        assert!(
            ["", "-1", "nan", "inf", "5x", "1e400"]
                .iter()
                .all(|text| time(text).is_err() && large_count(text).is_err())
        );
    }

    #[test]
    fn schedulers_number_the_shards_from_zero() {
        let shard = |variables: &[(&str, u32)]| {
            let variable = |name: &str| {
                variables.iter().find(|(suffix, _)| name.ends_with(suffix)).map(|&(_, value)| value)
            };
            scheduled_shard(variable).ok().map(|shard| (shard.index, shard.count))
        };
        let array =
            [("TASK_ID", 5), ("TASK_COUNT", 4), ("TASK_MIN", 1), ("TASK_MAX", 7), ("TASK_STEP", 2)];
        let ranks = [("WORLD_RANK", 1), ("WORLD_SIZE", 3)];
        assert_eq!(shard(&array), Some((2, 4)));
        assert_eq!(shard(&ranks), Some((1, 3)));
        assert_eq!(shard(&[&array[..], &ranks].concat()), Some((7, 12)));
        assert_eq!(shard(&[("PROCID", 3), ("NUM_TASKS", 8)]), Some((3, 8)));
        assert_eq!(shard(&array[..4]), None);
        assert_eq!(shard(&[]), None);
    }
}
