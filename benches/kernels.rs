//! Criterion benchmarks of row reduction and of the paper's fitness, on every back end.

mod workloads;

use criterion::{Criterion, criterion_group, criterion_main};
use mindist::Backend;

fn kernels(criterion: &mut Criterion) {
    for backend in Backend::available() {
        for size @ (q, rows, columns) in workloads::REDUCTIONS {
            let mut run = workloads::reductions(size, backend);
            criterion
                .bench_function(&format!("rref/{backend:?}/GF({q}) {rows}x{columns}"), |bencher| {
                    bencher.iter_custom(&mut run)
                });
        }
        for ((q, _, _), name) in workloads::CODES {
            let mut run = workloads::evaluations(q, name, backend);
            criterion.bench_function(&format!("fitness/{backend:?}/{name}"), |bencher| {
                bencher.iter_custom(&mut run)
            });
        }
    }
}

criterion_group!(benches, kernels);
criterion_main!(benches);
