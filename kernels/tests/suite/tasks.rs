use mindist_kernels::{Backend, Task};

/// Appends the weight of each word to a list, and gives the sum of the list.
struct Weigh<'a> {
    words: &'a [u64],
    weights: &'a mut Vec<u32>,
}

impl Task for Weigh<'_> {
    type Output = u32;

    #[inline(always)]
    fn run(self) -> u32 {
        self.weights.extend(self.words.iter().map(|word| word.count_ones()));
        self.weights.iter().sum()
    }
}

#[test]
fn a_task_runs_once_and_gives_the_same_result_on_every_back_end() {
    let words: Vec<u64> = (0..64).map(|weight| (1 << weight) - 1).collect();
    for backend in Backend::available() {
        for run in [
            |on: Backend, task: Weigh| on.run(task),
            |on: Backend, task: Weigh| on.run_widest(task),
        ] {
            let mut weights = Vec::new();
            assert_eq!(run(backend, Weigh { words: &words, weights: &mut weights }), 63 * 64 / 2);
            assert!(weights.into_iter().eq(0..64), "{backend:?}");
        }
    }
}
