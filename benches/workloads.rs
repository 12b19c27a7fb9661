//! The row reductions and fitness evaluations that `kernels` times and `race` compares.

use std::time::{Duration, Instant};

use mindist::io::Reader;
use mindist::{Backend, Field, Genetic, GeneticOptions, Matrix, Problem, Role};
use mindist_kernels::{self as kernels, Arena, Kernels};
use mindist_reference::Dice;

/// Order, rows and columns.
pub const REDUCTIONS: [(u32, usize, usize); 10] = [
    (2, 112, 223),
    (2, 512, 1024),
    (2, 2048, 4096),
    (8, 75, 130),
    (256, 64, 128),
    (65536, 32, 64),
    (8, 64, 128),
    (3, 64, 128),
    (7, 64, 128),
    (9, 64, 128),
];

/// The same, and the sample code that has that size.
pub const CODES: [((u32, usize, usize), &str); 2] =
    [((2, 112, 223), "qr_223_112"), ((8, 75, 130), "gf8_130_75")];

/// Cycling through several matrices keeps the branch predictor from learning one.
const MATRICES: usize = 16;

/// Times `count` reductions of random matrices, each with the copy that it works on.
pub fn reductions(
    (q, rows, columns): (u32, usize, usize),
    backend: Backend,
) -> impl FnMut(u64) -> Duration {
    let (field, mut dice) = (Field::new(q).unwrap(), Dice(1));
    let words = kernels::Matrix::words(field, rows, columns);
    let memory = vec![0; Arena::OVERHEAD + Kernels::words(field) + (MATRICES + 1) * words].leak();
    let mut arena = Arena::new(memory);
    let kernels = Kernels::new(field, backend, &mut arena);
    let mut random = || {
        let mut matrix = kernels::Matrix::zeros(field, rows, columns, arena.take::<u64>(words));
        (0..rows * columns)
            .for_each(|at| matrix.set(at / columns, at % columns, dice.below(q as usize) as u16));
        matrix
    };
    let (sources, mut copy, mut pivots) =
        ([(); MATRICES].map(|()| random()), random(), vec![0; rows]);
    move |count| {
        let start = Instant::now();
        for source in sources.iter().cycle().take(count as usize) {
            copy.copy_from(source);
            assert_eq!(kernels.rref(&mut copy, &mut pivots), rows);
        }
        start.elapsed()
    }
}

/// Times `count` whole evaluations: drawing a permutation, reducing, and weighing the rows.
pub fn evaluations(q: u32, name: &str, backend: Backend) -> impl FnMut(u64) -> Duration {
    let path = format!("{}/../examples/codes/table1/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    let matrix: Matrix<_> = Reader::new()
        .field(&q.to_string())
        .unwrap()
        .open(path)
        .unwrap()
        .into_matrix()
        .unwrap()
        .matrix;
    let size = Problem::new(&matrix, Role::Generator).with_code(|code| code.size()).unwrap();
    let options = GeneticOptions::new().random_baseline(true).generations(u64::MAX);
    let mut own = vec![
        0;
        mindist::Code::workspace_words(
            matrix.field(),
            Role::Generator,
            matrix.rows(),
            matrix.columns()
        )
    ];
    let mut workspace = vec![0; Genetic::workspace_words(size, &options)];
    move |count| {
        let code = mindist::Code::new(&matrix, Role::Generator, backend, &mut own).unwrap();
        let mut search = Genetic::new(&code, &options, count, &mut workspace).unwrap();
        let start = Instant::now();
        while search.evaluations() < count {
            search.step();
        }
        let elapsed = start.elapsed();
        assert!(search.codeword().unwrap().is_some());
        elapsed
    }
}
