//! Searches of sparse codes.

use mindist::*;
use mindist_reference::{Dice, Gf, Rows, weight};

use crate::{field, pack, try_run};

/// The checks of each column.
type Columns = Vec<Vec<usize>>;
type WordMap<'a> = &'a dyn Fn(&[u16]) -> Vec<u16>;
type Sparse = SparseMatrix<Vec<u32>>;

/// Distinct random checks.
fn some_checks(dice: &mut Dice, checks: usize, count: usize) -> Vec<usize> {
    let mut chosen = Vec::new();
    while chosen.len() < count {
        let check = dice.below(checks);
        if !chosen.contains(&check) {
            chosen.push(check);
        }
    }
    chosen
}

fn shuffled(dice: &mut Dice, checks: usize, columns: &Columns) -> Sparse {
    let (rows, places) = (dice.permutation(checks), dice.permutation(columns.len()));
    let entries = columns.iter().zip(places).flat_map(|(column, place)| {
        column.iter().map(|&check| (rows[check], place, 1)).collect::<Vec<_>>()
    });
    SparseMatrix::from_entries(Field::GF2, checks, columns.len(), entries).unwrap()
}

/// Random columns of weight four, among them a word of this weight in which every check joins two.
fn planted_ldpc(dice: &mut Dice, length: usize, weight: usize) -> Sparse {
    let checks = length / 2;
    let mut columns: Columns = (weight..length).map(|_| some_checks(dice, checks, 4)).collect();
    let shared = some_checks(dice, checks, 2 * weight);
    for column in 0..weight {
        let before = |steps: usize| (column + weight - steps) % weight;
        let places = [column, before(1), weight + column, weight + before(3)];
        columns.push(places.map(|place| shared[place]).to_vec());
    }
    shuffled(dice, checks, &columns)
}

/// A repeat-accumulate code with a word of weight 28: four columns that meet in pairs, four links apart.
fn planted_accumulator(dice: &mut Dice, checks: usize) -> Sparse {
    let mut columns: Columns = (1..checks).map(|check| vec![check - 1, check]).collect();
    columns.extend((0..checks / 2).map(|_| some_checks(dice, checks, 7)));
    let mut word = vec![Vec::new(); 4];
    let places = some_checks(dice, checks / 8, 6);
    for ((a, b), place) in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)].into_iter().zip(places)
    {
        word[a].push(8 * place);
        word[b].push(8 * place + 4);
    }
    columns.extend(word);
    shuffled(dice, checks, &columns)
}

fn with_sparse<T>(checks: &Sparse, backend: Backend, work: impl FnOnce(SparseCode) -> T) -> T {
    work(SparseCode::new(checks, backend, &mut vec![u64::MAX; 1 << 20]).unwrap())
}

/// The checked word and the evaluations of a search in so many words beyond the least.
fn stepped(code: &SparseCode, options: SearchOptions, tables: usize) -> (Vec<u16>, u64) {
    let mut workspace = vec![u64::MAX; Search::sparse_words(code, &options) + tables];
    let mut search = Search::sparse(code, &options, &mut workspace).unwrap();
    while search.step() {}
    assert_eq!(search.miss_chance(), 1.0);
    (search.codeword().unwrap().unwrap().to_vec(), search.evaluations())
}

fn run(subject: &Subject, set: impl FnOnce(&mut Settings)) -> Result<serde_json::Value, Message> {
    let mut settings = Settings::default();
    settings.threads = Some(1);
    set(&mut settings);
    try_run(subject, &settings)
}

#[test]
fn words_planted_in_random_sparse_codes_are_found() {
    let dice = &mut Dice(1);
    for (length, strategy) in [
        (600, Strategy::Impulse),
        (600, Strategy::Beam),
        (600, Strategy::Auto),
        (6000, Strategy::Beam),
    ] {
        let options = SearchOptions::new().strategy(strategy).target(10).evaluations(100_000);
        let checks = planted_ldpc(dice, length, 10);
        let (word, _) =
            with_sparse(&checks, Backend::default(), |code| stepped(&code, options, 1 << 18));
        assert_eq!(weight(&word), 10, "{length} {strategy:?}");
    }
}

#[test]
fn a_word_along_an_accumulator_is_found_without_a_dense_form() {
    let subject =
        Subject::linear(planted_accumulator(&mut Dice(2), 12_000).into(), Role::ParityCheck);
    let result = run(&subject, |settings| {
        (settings.method, settings.target) = (Some("beam".into()), Some(28));
        (settings.evaluations, settings.memory) = (Some(20_000), Some(16 << 20));
    })
    .unwrap();
    assert_eq!((&result["upper_bound"], &result["k"]), (&28.into(), &6003.into()));
    assert!(result["input"].to_string().contains("no dense form"), "{}", result["input"]);
}

#[test]
fn a_window_finds_a_local_word_over_any_field() {
    // Each check joins a column to the next few, so only a local word can be light.
    let dice = &mut Dice(3);
    for q in [2, 3, 8] {
        let (length, band) = (3000, 12);
        let mut entries = Vec::new();
        for column in 0..length {
            // Column 1501 repeats column 1500.
            let source = if column == 1501 { 1500 } else { column };
            let dice = &mut Dice(dice.0 + source as u64);
            for offset in some_checks(dice, band, 6).into_iter().chain([band]) {
                entries.push((source * 9 / 10 + offset, column, dice.nonzero(q)));
            }
        }
        let checks = SparseMatrix::from_entries(field(q).0, length, length, entries).unwrap();
        let options = SearchOptions::new().strategy(Strategy::Walk).target(2).evaluations(200_000);
        let (word, _) =
            with_sparse(&checks, Backend::default(), |code| stepped(&code, options, 1 << 14));
        assert_eq!(weight(&word), 2, "{q}");
    }
}

#[test]
fn every_strategy_reaches_the_distance_of_small_codes_in_the_least_memory() {
    let dice = &mut Dice(4);
    for case in 0..60 {
        let q = dice.pick(&[2, 2, 2, 3, 4]);
        let ((field, gf), n) = (field(q), 6 + dice.below(if q == 2 { 12 } else { 4 }));
        let (count, density) = (n / 2, 1 + dice.below(3));
        let rows = dice.sparse_matrix(q, count, n, density);
        let kernel = gf.kernel(&rows, n);
        let subcode = kernel[..case % 2].to_vec();
        let expected = gf.distance(&kernel, &subcode).unwrap();
        let [checks, stabilizers] = [&rows, &subcode].map(|rows| from_rows(field, rows, n));
        let workspace = &mut vec![u64::MAX; 1 << 14];
        let code = match case % 2 {
            0 => SparseCode::new(&checks, Backend::default(), workspace),
            _ => SparseCode::outside(&checks, &stabilizers, Backend::default(), workspace),
        };
        let strategies = [Strategy::Auto, Strategy::Walk, Strategy::Beam, Strategy::Impulse];
        for &strategy in &strategies[..if q == 2 { 4 } else { 2 }] {
            let options =
                SearchOptions::new().strategy(strategy).target(expected).evaluations(20_000);
            let (word, _) = stepped(code.as_ref().unwrap(), options, 0);
            assert_eq!(weight(&word), expected, "case {case} {strategy:?}");
        }
    }
}

fn from_rows(field: Field, rows: &Rows, columns: usize) -> Sparse {
    let entries = (0..rows.len())
        .flat_map(|row| (0..columns).map(move |column| (row, column, rows[row][column])));
    SparseMatrix::from_entries(field, rows.len(), columns, entries).unwrap()
}

#[test]
fn every_back_end_and_thread_count_gives_the_same_sparse_word() {
    let dice = &mut Dice(5);
    let columns = (0..400).map(|_| some_checks(dice, 200, 5)).collect();
    let subject = Subject::linear(shuffled(dice, 200, &columns).into(), Role::ParityCheck);
    for (method, evaluations) in [("auto", 3000), ("beam", 40), ("impulse", 500)] {
        let backends = Backend::available().map(|backend| (backend, 1));
        let setups = backends.chain([2, 5].map(|threads| (Backend::default(), threads)));
        let results: Vec<_> = setups
            .map(|(backend, threads)| {
                let result = run(&subject, |settings| {
                    (settings.method, settings.evaluations) =
                        (Some(method.into()), Some(evaluations));
                    (settings.backend, settings.threads) = (backend, Some(threads));
                })
                .unwrap();
                assert_eq!(result["evaluations"], evaluations);
                result["support"].clone()
            })
            .collect();
        assert!(results.iter().all(|result| *result == results[0]), "{method}");
    }
}

#[test]
fn the_chance_of_a_miss_is_not_estimated_for_sparse_checks() {
    let rows = Dice(6).sparse_matrix(2, 60, 120, 4);
    let solve = |matrix, role| {
        let solver = Solver::new().method(Method::Collision).evaluations(2000);
        solver.solve(Problem::new(&pack(Field::GF2, matrix, 120), role)).unwrap().miss_chance
    };
    assert_eq!(solve(&rows, Role::ParityCheck), None);
    assert!(solve(&Dice(6).matrix(2, 60, 120), Role::ParityCheck).is_some());
}

#[test]
fn beam_and_impulse_are_refused_without_binary_checks() {
    for (q, role) in [(2, Role::Generator), (3, Role::ParityCheck)] {
        let matrix = pack(field(q).0, &Dice(7).matrix(q, 20, 40), 40);
        for method in [Method::Beam, Method::Impulse] {
            let refusal =
                Solver::new().method(method).solve(Problem::new(&matrix, role)).unwrap_err();
            assert!(refusal.to_string().contains("parity checks of a binary code"), "{refusal}");
        }
    }
}

/// The rows and all their images under a map of words, until nothing new comes.
fn closure(mut rows: Rows, maps: &[WordMap]) -> Rows {
    let mut next = 0;
    while next < rows.len() {
        for map in maps {
            let image = map(&rows[next]);
            if !rows.contains(&image) {
                rows.push(image);
            }
        }
        next += 1;
    }
    rows
}

/// Asserts that `auto` reaches a weight, and returns the weight that a walk has after as many
/// evaluations.
fn against_the_walk(problem: Problem, weight: u32) -> u32 {
    let solver = Solver::new().threads(1).target(weight);
    let found = solver.clone().evaluations(300_000).solve(problem).unwrap();
    assert_eq!(found.upper_bound, Some(weight));
    let walk = solver.method(Method::Walk).evaluations(found.evaluations.min(20_000));
    walk.solve(problem).unwrap().upper_bound.unwrap()
}

#[test]
fn a_word_that_a_group_fixes_is_found_in_shuffled_columns() {
    // The group is Z2 x Z2 x Z2 x Z2, in which no element has an order above two.
    let (dice, orbits, planted) = (&mut Dice(8), 50, 4);
    let n = 16 * orbits;
    let bases = (0..orbits / 2).map(|_| {
        let mut row = vec![0; n];
        for orbit in some_checks(dice, planted, 2)
            .into_iter()
            .chain(some_checks(dice, orbits - planted, 18).into_iter().map(|orbit| planted + orbit))
        {
            row[16 * orbit + dice.below(16)] = 1;
        }
        // More entries in the planted orbits keep the word from splitting into lighter ones.
        for _ in 0..6 {
            let orbit = dice.below(planted);
            some_checks(dice, 16, 2).into_iter().for_each(|place| row[16 * orbit + place] ^= 1);
        }
        row
    });
    let flip = |bit: usize| move |row: &[u16]| (0..n).map(|column| row[column ^ bit]).collect();
    let rows = closure(bases.collect(), &[&flip(1), &flip(2), &flip(4), &flip(8)]);
    let places = dice.permutation(n);
    let rows = rows.iter().map(|row| places.iter().map(|&place| row[place]).collect()).collect();
    let matrix = pack(Field::GF2, &rows, n);
    assert!(against_the_walk(Problem::new(&matrix, Role::ParityCheck), 64) > 64);
}

#[test]
fn a_word_that_a_twisted_shift_keeps_is_found() {
    // Over GF(5), in blocks of 21, and with 2 for the twist. The ratio 2 fits it, as 2^7 * 2 = 1.
    let (dice, gf, blocks) = (&mut Dice(9), Gf::new(5, None), 10);
    let n = 21 * blocks;
    let shift = |row: &[u16]| {
        let entry =
            |c: usize| if c.is_multiple_of(21) { gf.mul(2, row[c + 20]) } else { row[c - 1] };
        (0..n).map(entry).collect()
    };
    let mut word = vec![0; n];
    for class in some_checks(dice, 3 * blocks, 8) {
        let first = dice.nonzero(5);
        for repeat in 0..7 {
            word[class / 3 * 21 + class % 3 + 3 * repeat] = gf.mul(first, gf.pow(2, repeat as u32));
        }
    }
    let rows = closure([dice.matrix(5, 4, n), vec![word]].concat(), &[&shift]);
    let matrix = pack(field(5).0, &gf.basis(&rows), n);
    assert!(against_the_walk(Problem::new(&matrix, Role::Generator), 56) > 56);
}

#[test]
fn a_sparse_matrix_is_validated() {
    let ternary = field(3).0;
    let new = |starts: &[u32], indices: &[u32], values: &[u32]| {
        SparseMatrix::new(ternary, 3, starts, indices, values).err()
    };
    assert_eq!(new(&[0, 1, 3], &[2, 0, 1], &[1, 2, 1]), None);
    assert_eq!(new(&[], &[], &[]), Some(Error::Unordered { row: 0 }));
    assert_eq!(new(&[0, 9, 2], &[0, 1], &[]), Some(Error::Unordered { row: 0 }));
    assert_eq!(new(&[0, 0, 2], &[1, 1], &[]), Some(Error::Unordered { row: 1 }));
    assert_eq!(new(&[0, 1], &[3], &[]), Some(Error::Position { row: 0, column: 3 }));
    assert_eq!(new(&[0, 1], &[1], &[0]), Some(Error::StoredZero { row: 0, column: 1 }));
    assert_eq!(new(&[0, 2], &[1], &[]), Some(Error::Length { expected: 2, found: 1 }));
    assert!(matches!(new(&[0, 1], &[1], &[3]), Some(Error::Entry { value: 3, .. })));
    let summed =
        SparseMatrix::from_entries(ternary, 1, 3, [(0, 2, 1), (0, 0, 1), (0, 2, 1), (0, 0, 2)]);
    assert!(summed.unwrap().row(0).eq([(2, 2)]));
    let long = SparseMatrix::from_entries(ternary, 1, (1 << 24) + 1, []);
    assert!(matches!(long, Err(Error::SparseTooLarge { .. })));
}
