//! `cargo run --release --example distance -- FILE [FIELD]`: the library on a host.

use mindist::io::Reader;
use mindist::{Problem, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("name a file, and its field unless the file does")?;
    let reader = arguments.next().map_or(Ok(Reader::new()), |field| Reader::new().field(&field))?;
    let file = reader.open(path)?.into_matrix()?;
    let outcome = Solver::new().solve(Problem::new(&file.matrix, file.role))?;
    match (outcome.lower_bound, outcome.upper_bound, outcome.codeword()) {
        (Some(lower), Some(upper), Some(word)) => println!("{lower} <= d <= {upper}: {word:?}"),
        _ => println!("the code has no nonzero word"),
    }
    Ok(())
}
