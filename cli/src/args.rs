//! The command line.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser, Subcommand, ValueEnum};
use mindist::Backend;
use mindist::io::Format;

use crate::values;

pub const HELP: &str = include_str!("help.txt");

/// Finds the minimum distance of a linear code.
#[derive(Parser)]
#[command(
    name = "mindist",
    version,
    args_conflicts_with_subcommands = true,
    disable_help_subcommand = true
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub run: Run,
    /// Print this page
    #[arg(long, help_heading = "Options")]
    pub help_all: bool,
}

// Their arguments are built only when one is used, which shortens every start.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Check a saved result against its matrix
    Verify(Verify),
    /// Write a matrix in another format
    Convert(Convert),
    /// Combine the results of shards, or of several runs on one code
    Merge(Merge),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// The matrix, Pauli strings or a detector error model, or - for standard input
    #[arg(conflicts_with_all = ["hx", "hz", "polynomial"])]
    pub file: Option<PathBuf>,
    /// The field: 8, 2^3 or GF(8)
    #[arg(long, value_name = "Q")]
    pub field: Option<String>,
    /// Its modulus: x^3+x+1, 11, 0xb, conway or matlab
    #[arg(long, value_name = "POLYNOMIAL")]
    pub modulus: Option<String>,
    /// The code is the row space of the matrix
    #[arg(long, conflicts_with_all = ["parity_check", "hx"])]
    pub generator: bool,
    /// The code is the kernel of the matrix
    #[arg(long)]
    pub parity_check: bool,
    /// Swap the file's rows and columns
    #[arg(long)]
    pub transpose: bool,
    /// plain, csv, numpy, npy, matlab, gap, magma, sage, latex, alist, alist-powers,
    /// alist-integers, mtx, coordinates, qc, npz, mat, xlsx,
    /// challenge, qldpc, pauli or dem [default: by content]
    #[arg(long, value_name = "NAME")]
    pub format: Option<Format>,
    /// The file holds the shifts of circulants of this size, with -1 for a zero block
    #[arg(long, value_name = "SIZE")]
    pub circulant: Option<usize>,
    /// A generator polynomial, or one for each block of a quasi-cyclic code; repeat for more rows
    #[arg(long, value_name = "P[,P...]", requires = "length", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["hx", "hz", "transpose", "format", "circulant"])]
    pub polynomial: Vec<String>,
    /// The n of x^n - a: the length of a cyclic code, or of one block
    #[arg(long, value_name = "N", requires = "polynomial", conflicts_with_all = ["file", "hx"])]
    pub length: Option<usize>,
    /// The a of x^n - a, for a constacyclic code [default: 1]
    #[arg(long, value_name = "A", requires = "polynomial", conflicts_with_all = ["file", "hx"], allow_hyphen_values = true)]
    pub constant: Option<String>,
    /// The rows are the generators [X | Z] of a stabilizer code
    #[arg(long, conflicts_with_all = ["hx", "polynomial"])]
    pub stabilizer: bool,
    /// The rows are such generators, in the order x1 z1 x2 z2 and so on
    #[arg(long, conflicts_with_all = ["hx", "polynomial"])]
    pub interleaved: bool,
    /// The rows generate the gauge group of a subsystem code; the distance is the dressed one
    #[arg(long, conflicts_with_all = ["hx", "polynomial"])]
    pub gauge: bool,
    /// The code is the span of the rows over the prime field
    #[arg(long, conflicts_with_all = ["hx", "polynomial", "stabilizer", "interleaved", "gauge"])]
    pub additive: bool,
    /// With parity checks: count only words on which some row of this matrix is nonzero
    #[arg(long, value_name = "FILE", requires = "file")]
    #[arg(conflicts_with_all = ["generator", "stabilizer", "interleaved", "gauge", "additive"])]
    pub observables: Option<PathBuf>,
    /// The polynomial of a CRC: x^16+x^12+x^5+1, or a number with the highest term, as in 0x11021
    #[arg(long, value_name = "POLYNOMIAL", requires = "data_bits")]
    #[arg(conflicts_with_all = ["file", "hx", "hz", "polynomial", "field", "modulus", "generator"])]
    #[arg(conflicts_with_all = ["parity_check", "transpose", "format", "circulant"])]
    #[arg(conflicts_with_all = ["stabilizer", "interleaved", "gauge", "additive", "observables"])]
    pub crc: Option<String>,
    /// The length of the CRC's messages, without the CRC itself
    #[arg(long, value_name = "M", requires = "crc", conflicts_with_all = ["file", "hx", "polynomial"])]
    pub data_bits: Option<usize>,
    /// The order of a polynomial that is given as a list of coefficients
    #[arg(long, value_name = "ORDER", requires = "polynomial")]
    pub coefficients: Option<Order>,
    /// The X checks of a CSS code
    #[arg(long, value_name = "FILE", requires = "hz")]
    pub hx: Option<PathBuf>,
    /// The Z checks of a CSS code
    #[arg(long, value_name = "FILE", requires = "hx")]
    pub hz: Option<PathBuf>,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub input: Input,
    /// The distances of a CSS code to find [default: both]
    #[arg(long)]
    pub side: Option<Side>,
    /// The file holds several codes: solve each, side by side
    #[arg(long, conflicts_with_all = ["hx", "polynomial", "crc", "observables", "plot", "checkpoint", "shard"])]
    pub each: bool,

    /// How to search [default: auto]
    #[arg(long, help_heading = "Method")]
    pub method: Option<Method>,
    /// Go on until the distance is proven
    #[arg(long, help_heading = "Method")]
    pub prove: bool,
    /// Prove the distance, and count the words of that weight; --words then misses none
    #[arg(long, help_heading = "Method")]
    pub count: bool,
    /// The same for each weight up to W
    #[arg(long, value_name = "W", help_heading = "Method")]
    pub count_to: Option<u32>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = "Method")]
    pub seed: u64,
    /// The most threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = count(values::THREADS), help_heading = "Method")]
    pub threads: Option<usize>,
    /// The most memory for matrices and tables, in bytes or with K, M or G
    #[arg(long, value_name = "SIZE", default_value = "256M", value_parser = values::memory, help_heading = "Method")]
    pub memory: usize,
    /// auto, portable, ssse3, avx2, avx512 or neon
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Method")]
    pub backend: Backend,

    /// Stop after this long: 0.5, 10s, 5m, 2h or 1d [default: 10s, if nothing else ends the run]
    #[arg(long, value_parser = values::time, help_heading = "Stop")]
    pub time: Option<Duration>,
    /// Stop searching after this many information sets
    #[arg(long, value_name = "N", value_parser = values::large_count, help_heading = "Stop")]
    pub evaluations: Option<u64>,
    /// Stop at a word of this weight or less
    #[arg(long, value_name = "WEIGHT", help_heading = "Stop")]
    pub target: Option<u32>,
    /// Stop as soon as d >= D is proven, or a lighter word is found
    #[arg(long, value_name = "D", help_heading = "Stop")]
    pub at_least: Option<u32>,

    #[command(flatten)]
    pub paper: Paper,
    /// Repeat the run on independent random streams, and show the distribution of weights
    #[arg(long, value_name = "N", value_parser = count(values::RUNS), conflicts_with_all = ["checkpoint", "shard", "words"])]
    pub runs: Option<usize>,

    #[command(flatten)]
    pub output: Output,
    /// List up to this many words of the least weight, distinct up to scalars
    #[arg(long, value_name = "N", value_parser = count(values::WORDS))]
    pub words: Option<usize>,
    /// Draw the bounds against time or, with --runs, the distribution of weights
    #[arg(long, value_name = "FILE.svg", value_parser = values::svg)]
    pub plot: Option<PathBuf>,

    /// Save the run here every 5 s, and resume it if the file exists; {shard} stands for I
    #[arg(long, value_name = "FILE", help_heading = "Long runs")]
    pub checkpoint: Option<PathBuf>,
    /// Be job I, from 0, of N; auto asks Slurm or Open MPI
    #[arg(long, value_name = "I/N", value_parser = values::shard, help_heading = "Long runs")]
    pub shard: Option<(u32, u32)>,
}

#[derive(Args)]
#[command(next_help_heading = "The paper's algorithm")]
pub struct Paper {
    /// The number of chromosomes [default: 20]
    #[arg(long, value_name = "P")]
    pub population: Option<u32>,
    /// The number of generations [default: 1000, or no limit with --time or --evaluations]
    #[arg(long, value_name = "C")]
    pub generations: Option<u64>,
    /// The r of the crossover AX_r, from 2 to 8 [default: 2]
    #[arg(long, value_name = "R")]
    pub parents: Option<u32>,
    /// The crossover probability [default: 0.7]
    #[arg(long, value_name = "PC", allow_negative_numbers = true)]
    pub crossover: Option<f64>,
    /// The mutation probability [default: 1]
    #[arg(long, value_name = "PM", allow_negative_numbers = true)]
    pub mutation: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Show no progress, and print only the conclusion
    #[arg(long)]
    pub quiet: bool,
}

#[derive(Args)]
pub struct Verify {
    /// What --json printed
    #[arg(long, value_name = "R.json")]
    pub result: PathBuf,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Convert {
    /// plain, alist, mtx, gap or magma
    #[arg(long, value_name = "FORMAT")]
    pub to: Format,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Merge {
    /// What --json printed for each
    #[arg(required = true, value_name = "R.json")]
    pub results: Vec<PathBuf>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Order {
    /// The constant first, as in GAP, Magma and Sage
    Ascending,
    /// The highest power first, as in NumPy and galois
    Descending,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Side {
    X,
    Z,
    Both,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Method {
    /// Whatever is paying on this code, and a proof if one is quick
    Auto,
    /// The guided walk
    Walk,
    /// Collision search
    Collision,
    /// Beam search on the syndromes of sparse binary checks
    Beam,
    /// Belief propagation on sparse binary checks proposes the information sets
    Impulse,
    /// The paper's genetic algorithm
    Ga,
    /// The paper's baseline of random permutations
    Random,
}

fn count(range: RangeInclusive<u64>) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(range)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_summary_fits_a_screen_and_names_every_option() {
        Cli::command().debug_assert();
        assert!(HELP.lines().count() <= 23 && HELP.lines().all(|line| line.len() <= 80));
        for option in Cli::command().get_arguments().filter_map(|argument| argument.get_long()) {
            assert!(HELP.contains(&format!("--{option}")), "{option}");
        }
    }
}
