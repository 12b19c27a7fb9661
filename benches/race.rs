//! `cargo bench -p mindist-benches --bench race -- PEER`: row reduction beside M4RI and M4RIE.
//!
//! PEER is the program in `peers/m4ri.c`. The two take turns, and each figure is the best of its
//! turns, so that a noisy machine treats both alike.

mod workloads;

use std::process::Command;
use std::time::Duration;

use mindist::Backend;

const TURNS: usize = 20;
/// Our timings in a turn. The peer has as many chances of a quiet moment, from routines that nearly tie.
const TIMINGS: usize = 3;

/// The microseconds of the peer's fastest routine, and its name. It has no odd fields.
fn peer(program: &str, (q, rows, columns): (u32, usize, usize)) -> Option<(f64, String)> {
    let degree = q.is_power_of_two().then(|| q.ilog2() as usize)?;
    let output = Command::new(program)
        .args([degree, rows, columns].map(|number| number.to_string()))
        .output()
        .expect("the peer runs");
    let text = String::from_utf8_lossy(&output.stdout);
    let (microseconds, routine) =
        text.trim().split_once(' ').expect("the peer prints a time and a name");
    Some((microseconds.parse().expect("a time"), routine.into()))
}

fn race(
    program: &str,
    work: &str,
    size: (u32, usize, usize),
    mut ours: Vec<impl FnMut(u64) -> Duration>,
) {
    let count = (0.03 / (ours[0](16).as_secs_f64() / 16.0)) as u64 + 1;
    let (mut times, mut theirs) = (vec![f64::INFINITY; ours.len()], None::<(f64, String)>);
    for _ in 0..TURNS {
        theirs = theirs.into_iter().chain(peer(program, size)).min_by(|a, b| a.0.total_cmp(&b.0));
        for (run, time) in ours.iter_mut().zip(&mut times) {
            for _ in 0..TIMINGS {
                *time = time.min(run(count).as_secs_f64() * 1e6 / count as f64);
            }
        }
    }
    let ratio = |time: f64| {
        theirs.as_ref().map_or(String::new(), |(peer, _)| format!(", {:.1}x", peer / time))
    };
    let cells: String =
        times.iter().map(|&time| format!(" {time:.2} µs{} |", ratio(time))).collect();
    let peer = theirs
        .as_ref()
        .map_or("none".into(), |(time, routine)| format!("{time:.1} µs ({routine})"));
    println!("| {work} | {peer} |{cells}");
}

fn main() {
    let Some(program) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        return println!("skipped: the race needs the peer's program as its argument");
    };
    let mut backends: Vec<Backend> = Backend::available().collect();
    backends.reverse();
    backends.truncate(2);
    println!(
        "| work | M4RI or M4RIE, best RREF |{}",
        backends.iter().map(|backend| format!(" {backend:?} |")).collect::<String>()
    );
    println!("|---|---|{}", "---|".repeat(backends.len()));
    for size @ (q, rows, columns) in workloads::REDUCTIONS {
        let ours = backends.iter().map(|&backend| workloads::reductions(size, backend)).collect();
        race(&program, &format!("RREF GF({q}) {rows} x {columns}"), size, ours);
    }
    for (size, name) in workloads::CODES {
        let ours =
            backends.iter().map(|&backend| workloads::evaluations(size.0, name, backend)).collect();
        race(&program, &format!("fitness, `{name}`"), size, ours);
    }
}
