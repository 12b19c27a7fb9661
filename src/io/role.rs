//! Whether a matrix generates its code or checks it, and whether its size is the one stated.

use std::format;
use std::vec;

use super::error::{ReadError, Result};
use super::format::Format;
use super::source::flow::Usage;
use super::source::signs::{Parameters, Signs, role_of_name, role_of_variable};
use crate::matrix::Storage;
use crate::message::{Message, setting};
use crate::{AnyMatrix, Backend, Role, rref_words};

/// The rank of a matrix with more entries than this is not worth finding for a remark.
const MOST_ENTRIES_FOR_RANK: usize = 1 << 22;
/// Checks look sparse if the length is at least this, and at most one entry in so many is nonzero.
const SHORTEST_SPARSE: usize = 16;
const SPARSE_RATIO: usize = 4;

fn question<T>(cause: &str) -> Result<T> {
    let (generator, checks) = (setting("generator"), setting("parity_check"));
    Err(ReadError::new(format!("{cause}; say which it is with {generator} or {checks}")))
}

/// The role that the format or the text gives, or `None` if nothing does.
///
/// Any sign of parity checks makes them the answer or a question.
pub fn implied_role(format: Format, usage: &Usage, signs: &Signs) -> Result<Option<Role>> {
    match format {
        Format::Alist if signs.mentions_generator && !signs.mentions_checks => {
            return question("an alist holds parity checks, but this one mentions a generator");
        }
        Format::Alist | Format::Challenge => return Ok(Some(Role::ParityCheck)),
        Format::MatrixMarket => {
            return question("a Matrix Market file may hold either kind of matrix");
        }
        _ => {}
    }
    let mut named =
        usage.names.iter().filter_map(|name| role_of_variable(name)).chain(signs.variable);
    let by_variable = named.clone().find(|&role| role == Role::ParityCheck).or(named.next());
    let by_symbol = signs.label.filter(|&(_, is_symbol)| is_symbol).map(|(role, _)| role);
    let name = by_variable.or(by_symbol);
    let [generates, checks] =
        [Role::Generator, Role::ParityCheck].map(|role| usage.roles.contains(&role));
    if checks {
        return match generates || by_variable == Some(Role::Generator) {
            true => question("the code takes the matrix both as a generator and as checks"),
            false => Ok(Some(Role::ParityCheck)),
        };
    }
    if by_variable.is_none() && signs.is_label_transposed {
        return question(&format!(
            "the title speaks of a transpose, which may need {}",
            setting("transpose")
        ));
    }
    let is_titled_checks = signs.mentions_checks && !signs.mentions_generator && !generates;
    match name {
        Some(Role::ParityCheck) if is_titled_checks => Ok(name),
        Some(Role::ParityCheck) => question("the matrix has the name of a parity-check matrix"),
        Some(Role::Generator)
            if is_titled_checks && signs.announces_checks && !signs.alludes_to_checks =>
        {
            question("the matrix has the name of a generator, but the title of a check matrix")
        }
        Some(Role::Generator) => Ok(name),
        None if generates && !signs.announces_checks && !is_labelled_checks(signs) => {
            Ok(Some(Role::Generator))
        }
        None => role_by_words(signs, generates),
    }
}

fn is_labelled_checks(signs: &Signs) -> bool {
    signs.label.is_some_and(|(role, _)| role == Role::ParityCheck)
}

fn role_by_words(signs: &Signs, generates: bool) -> Result<Option<Role>> {
    let is_generator = generates
        || signs.mentions_generator
        || signs.label.is_some_and(|(role, _)| role == Role::Generator);
    match (signs.mentions_checks, is_generator) {
        (true, true) => question("the text mentions both a generator and a check matrix"),
        (true, false) if signs.alludes_to_checks => {
            question("the text mentions a check matrix, which may be another than this")
        }
        (true, false) => Ok(Some(Role::ParityCheck)),
        _ if is_labelled_checks(signs) || (signs.checks_follow && !is_generator) => {
            question("the text suggests that these are parity checks")
        }
        _ => Ok(is_generator.then_some(Role::Generator)),
    }
}

/// What the user is told when nothing gave the role.
pub fn assumption(matrix: &AnyMatrix, file_name: Option<&str>) -> Message {
    let assumed = "nothing says what the matrix is, so it was taken as a generator matrix";
    let checks = setting("parity_check");
    Message::new(if looks_like_checks(matrix) {
        format!("{assumed}; it looks like sparse checks, for which give {checks}")
    } else if file_name.and_then(role_of_name) == Some(Role::ParityCheck) {
        format!("{assumed}; the file's name suggests checks, for which give {checks}")
    } else {
        format!("{assumed} ({} says so)", setting("generator"))
    })
}

/// Light rows make a poor generator matrix, and good checks.
fn looks_like_checks(matrix: &AnyMatrix) -> bool {
    const SAMPLE: usize = 64;
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let sample = (0..rows).step_by(rows.div_ceil(SAMPLE).max(1));
    let entries: usize = sample.clone().map(|row| matrix.row(row).len()).sum();
    columns >= SHORTEST_SPARSE && entries > 0 && entries * SPARSE_RATIO <= sample.count() * columns
}

/// A warning if no stated n and k are those of the code. `role` is `None` if it is only assumed.
pub fn compare_size(
    stated: &[Parameters],
    matrix: &AnyMatrix,
    role: Option<Role>,
) -> Result<Option<Message>> {
    let Some(last) = stated.last() else { return Ok(None) };
    let (n, rank) = (matrix.columns() as u64, rank(matrix));
    // Without the rank, only the number of rows bounds it.
    let ranks = rank.map_or(0..=matrix.rows() as u64, |rank| rank..=rank);
    let fits = |role| {
        let needed = |stated: &Parameters| {
            if role == Role::Generator { stated.k } else { n.wrapping_sub(stated.k) }
        };
        stated.iter().any(|stated| stated.n == n && ranks.contains(&needed(stated)))
    };
    if fits(role.unwrap_or(Role::Generator)) {
        return Ok(None);
    }
    let says = format!("line {} says [{}, {}]", last.line, last.n, last.k);
    if role.is_none() && fits(Role::ParityCheck) {
        return question(&format!("{says}, which fits if the rows are parity checks"));
    }
    let found = match (rank, role) {
        (Some(rank), Some(Role::ParityCheck)) => format!("gives a [{n}, {}] code", n - rank),
        (Some(rank), _) => format!("gives a [{n}, {rank}] code"),
        (None, _) => format!("is {} x {n}", matrix.rows()),
    };
    Ok(Some(Message::new(format!("{says}, but the matrix {found}"))))
}

fn rank(matrix: &AnyMatrix) -> Option<u64> {
    let Storage::Dense(dense) = &matrix.0 else { return None };
    if dense.rows().saturating_mul(dense.columns()) > MOST_ENTRIES_FOR_RANK {
        return None;
    }
    let (mut pivots, mut workspace) =
        (vec![0; dense.columns()], vec![0; rref_words(dense.field())]);
    let rank = dense.clone().rref(&mut pivots, Backend::default(), &mut workspace);
    rank.ok().map(|rank| rank as u64)
}
