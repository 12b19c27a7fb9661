//! The library through its public interface, against brute force and known codes.

mod algebraic;
mod at_least;
mod circuits;
mod codes;
mod counting;
mod formats;
mod proofs;
mod quantum;
mod reading;
mod searches;
mod solver;
mod sparse;
mod sparse_proofs;
mod stabilizers;

use mindist::io::Reader;
use mindist::{
    Field, Matrix, Message, Method, Outcome, Problem, Prover, Role, Settings, Solver, Subject,
};
use mindist_reference::{Dice, Gf, Rows};

type Owned = Matrix<Vec<u64>>;

fn field(q: u32) -> (Field, Gf) {
    let field = Field::new(q).unwrap();
    (field, Gf::new(q, field.modulus()))
}

fn pack(field: Field, rows: &Rows, columns: usize) -> Owned {
    if rows.is_empty() { Matrix::zeros(field, 0, columns) } else { Matrix::from_rows(field, rows) }
        .unwrap()
}

fn unpack(matrix: &Owned) -> Rows {
    (0..matrix.rows())
        .map(|row| (0..matrix.columns()).map(|column| matrix.get(row, column).unwrap()).collect())
        .collect()
}

fn example(name: &str, q: u32) -> Owned {
    let reader = Reader::new().field(&q.to_string()).unwrap().role(Role::Generator);
    reader
        .open(format!("{}/examples/codes/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
        .into_matrix()
        .unwrap()
        .matrix
}

fn cyclic(q: u32, length: usize, polynomial: &str) -> Owned {
    Reader::new().field(&q.to_string()).unwrap().polynomials(length, "1", &[polynomial]).unwrap()
}

/// Rows of odd weight that span the binary quadratic-residue code of a prime length.
fn residue_rows(p: usize) -> Rows {
    let mut rows = vec![vec![0; p]; p];
    for (shift, row) in rows.iter_mut().enumerate() {
        (1..p).for_each(|root| row[(shift + root * root) % p] = 1);
        row[shift] = u16::from(p % 4 == 1);
    }
    rows
}

fn residues(p: usize) -> mindist::Subject {
    mindist::Subject::linear(pack(Field::GF2, &residue_rows(p), p).into(), Role::Generator)
}

fn methods() -> [Method; 5] {
    let genetic = mindist::GeneticOptions::new().generations(u64::MAX);
    [
        Method::Auto,
        Method::Walk,
        Method::Collision,
        Method::Genetic(genetic),
        Method::Genetic(genetic.random_baseline(true)),
    ]
}

/// Searches until it meets a weight, or gives up after far more work than that should take.
fn search(problem: Problem, method: Method, weight: Option<u32>) -> Outcome {
    Solver::new()
        .method(method)
        .threads(1)
        .target(weight.unwrap_or(1))
        .evaluations(300_000)
        .solve(problem)
        .unwrap()
}

/// The distance by the prover alone, with no search, and so many words for its tables.
fn prove(problem: Problem, tables: usize) -> Option<u32> {
    let proof = problem.with_code(|code| {
        let mut workspace = vec![u64::MAX; Prover::workspace_words(code.size()) + tables];
        let mut prover = Prover::new(code, &mut workspace).unwrap();
        let mut highest = prover.lower_bound();
        while prover.step() {
            highest = highest.max(prover.lower_bound());
        }
        assert_eq!(prover.lower_bound(), prover.upper_bound());
        assert!(highest <= prover.upper_bound(), "a lower bound on the way was false");
        prover.codeword().unwrap().map(mindist_reference::weight)
    });
    proof.unwrap()
}

/// The settings of a proof with the search turned off.
fn proof_alone() -> Settings {
    let mut settings = Settings::default();
    (settings.prove, settings.threads) = (true, Some(1));
    (settings.method, settings.evaluations) = (Some("walk".into()), Some(0));
    settings
}

/// The JSON of a run, which `verify` must accept.
fn run(subject: &Subject, settings: &Settings) -> serde_json::Value {
    try_run(subject, settings).unwrap()
}

fn try_run(subject: &Subject, settings: &Settings) -> Result<serde_json::Value, Message> {
    let record = settings.run(subject, &|_| std::ops::ControlFlow::Continue(()))?;
    let verdict = subject.verify(&record).unwrap();
    assert!(verdict.is_verified, "{}", verdict.finding);
    Ok(serde_json::from_str(&record.to_json()).unwrap())
}

/// A field, and a dimension that brute force can manage in it.
fn small_field(dice: &mut Dice) -> (Field, Gf, usize) {
    let choices = [
        (2, 11),
        (2, 11),
        (2, 11),
        (3, 7),
        (4, 5),
        (5, 4),
        (7, 4),
        (8, 4),
        (9, 3),
        (16, 3),
        (25, 2),
        (27, 2),
        (32, 2),
        (131, 1),
        (512, 1),
    ];
    let (q, most) = dice.pick(&choices);
    let (field, gf) = field(q);
    (field, gf, 1 + dice.below(most))
}

/// A random code of dimension `k` that holds a word of this weight, and hides it.
fn planted(gf: &Gf, n: usize, k: usize, weight: usize, dice: &mut Dice) -> Rows {
    let mut rows = dice.matrix(gf.q, k, n);
    let mut word = vec![0; n];
    dice.permutation(n)[..weight].iter().for_each(|&column| word[column] = dice.nonzero(gf.q));
    rows[0] = rows[1..]
        .iter()
        .fold(word, |sum, row| gf.add_multiple(&sum, dice.below(gf.q as usize) as u16, row));
    rows
}
