//! Pauli strings: `+XZ_Y`, `x z i y` or `X0*Z1*Y3`, one on a line or with commas between.

use std::vec::Vec;
use std::{format, vec};

use crate::io::contents::ParsedMatrix;
use crate::io::error::{ReadError, Result, quote};
use crate::io::format::Format;
use crate::limits::MAX_SPARSE_LENGTH;
use crate::{Field, Message, Role, SparseMatrix};

/// The lines by which a file is recognised.
const SAMPLE: usize = 50;
/// What may surround a string in a pasted list.
const WRAPPING: [char; 12] = [' ', '\t', '"', '\'', '[', ']', '(', ')', '{', '}', '<', '>'];

struct Operator {
    /// Each qubit that is named, with its letter in upper case.
    factors: Vec<(usize, u8)>,
    /// The number of qubits, if every one is written.
    length: Option<usize>,
}

/// Each piece of the text that should be an operator, with its line.
fn pieces(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).flat_map(|(line, text)| {
        // A search for one character is many times quicker than one for a string.
        let slashes =
            text.match_indices('/').map(|(at, _)| at).find(|&at| text[at..].starts_with("//"));
        let end = [text.find('#'), slashes, text.find('%')].into_iter().flatten().min();
        let pieces = text[..end.unwrap_or(text.len())].split([',', ';']).map(|piece| {
            let piece = without_label(piece).trim_matches(WRAPPING);
            piece.strip_prefix("stim.PauliString").unwrap_or(piece).trim_matches(WRAPPING)
        });
        pieces.filter(|piece| !piece.is_empty()).map(move |piece| (line, piece))
    })
}

/// Drops a textbook's name for a generator, as in `g1 = XZZXI`. Any other may be that of a logical
/// operator, and stays to be refused.
fn without_label(piece: &str) -> &str {
    let is_label = |label: &str| {
        let number = label.trim().strip_prefix(['g', 'G', 's', 'S', 'M']).unwrap_or("");
        number.trim_start_matches('_').parse::<u32>().is_ok()
    };
    piece
        .split_once(['=', ':'])
        .filter(|(label, _)| is_label(label))
        .map_or(piece, |(_, rest)| rest)
}

/// Whether most of a piece's letters and digits are those of a Pauli string, so that it is meant
/// as one even if it is damaged.
fn resembles_operator(piece: &str) -> bool {
    // A row of numbers is the usual case, and may be long.
    if !piece.bytes().any(|byte| byte.is_ascii_alphabetic() || byte == b'_') {
        return false;
    }
    let count = |wanted: fn(char) -> bool| piece.chars().filter(|&c| wanted(c)).count();
    let paulis = count(|c| "IXYZixyz_".contains(c));
    let is_indexed = piece.starts_with(|c| "+-IXYZixyz".contains(c)) && !piece.contains('^');
    let others = count(|c| c.is_alphanumeric() && !"IXYZixyz".contains(c));
    paulis > others || (paulis > 0 && is_indexed && operator(piece).is_ok())
}

pub fn is_likely(text: &str) -> bool {
    let (mut lines, mut unlike) = (Vec::new(), Vec::new());
    for (line, piece) in pieces(text).take(SAMPLE * SAMPLE) {
        lines.extend((lines.last() != Some(&line)).then_some(line));
        unlike.extend((unlike.last() != Some(&line) && !resembles_operator(piece)).then_some(line));
        if lines.len() == SAMPLE {
            break;
        }
    }
    // Over an extension field, x and z also name a generator: `z z^2 1` is a row of a matrix.
    let has_digit = |piece: &str| {
        piece
            .split_whitespace()
            .any(|word| word.contains('^') || word.starts_with(char::is_numeric))
    };
    2 * unlike.len() < lines.len()
        && !pieces(text)
            .take(SAMPLE)
            .any(|(line, piece)| !unlike.contains(&line) && has_digit(piece))
}

/// Whether the first operators have two different letters between them.
pub fn has_several_letters(text: &str) -> bool {
    let operators = pieces(text).take(SAMPLE).filter_map(|(_, piece)| operator(piece).ok());
    let mut letters = operators.flat_map(|operator| operator.factors).map(|(_, letter)| letter);
    letters.next().is_some_and(|first| letters.any(|letter| letter != first))
}

/// The operator, or the first character that does not belong in one.
fn operator(piece: &str) -> core::result::Result<Operator, char> {
    let mut rest = piece.trim_start_matches(['+', '-', '\u{2212}', ' ']);
    // An i before capitals is a phase. Among small letters it is the identity.
    if rest.contains(['I', 'X', 'Y', 'Z']) {
        rest = rest.strip_prefix('i').unwrap_or(rest);
    }
    let is_indexed = rest.contains(|c: char| c.is_ascii_digit());
    let mut symbols = rest.chars().filter(|c| !" \t*\u{2297}".contains(*c)).peekable();
    let mut factors = Vec::new();
    while let Some(symbol) = symbols.next() {
        let letter = match symbol.to_ascii_uppercase() {
            letter @ ('I' | 'X' | 'Y' | 'Z') => letter as u8,
            '_' if !is_indexed => b'I',
            _ => return Err(symbol),
        };
        let mut qubit = (!is_indexed).then_some(factors.len());
        symbols.next_if(|&c| is_indexed && c == '_');
        while let Some(digit) = symbols.next_if(char::is_ascii_digit) {
            let tens = qubit.unwrap_or(0).saturating_mul(10);
            qubit = Some(tens.saturating_add(digit as usize - '0' as usize));
        }
        factors.push((qubit.ok_or(symbol)?, letter));
    }
    match factors.len() {
        0 => Err(piece.chars().next().unwrap_or(' ')),
        length => Ok(Operator { factors, length: (!is_indexed).then_some(length) }),
    }
}

/// The matrix [X | Z]. Signs are dropped, as the distance does not depend on them.
pub fn read(text: &str) -> Result<ParsedMatrix> {
    let (mut entries, mut notes, mut rows) = (Vec::new(), Vec::new(), 0);
    let (mut length, mut named, mut title) = (None, 0, 0);
    for (line, piece) in pieces(text) {
        if rows == 0 && !resembles_operator(piece) {
            title = line;
            continue;
        }
        let operator = operator(piece).map_err(|symbol| {
            let (piece, symbol) = (quote(piece), quote(symbol.encode_utf8(&mut [0; 4])));
            ReadError::at(line, format!("{piece} is not a Pauli string: {symbol} is out of place"))
        })?;
        if let (Some(expected), Some(found)) = (length, operator.length)
            && expected != found
        {
            let fault = format!("this string has {found} qubits, and those before it {expected}");
            return Err(ReadError::at(line, fault));
        }
        length = length.or(operator.length);
        for (qubit, letter) in operator.factors {
            if qubit >= MAX_SPARSE_LENGTH / 2 {
                let fault = format!("a qubit is past the limit of {}", MAX_SPARSE_LENGTH / 2);
                return Err(ReadError::limit(fault).on(line));
            }
            named = named.max(qubit + 1);
            entries.extend(b"XY".contains(&letter).then_some((rows, qubit, 0)));
            entries.extend(b"ZY".contains(&letter).then_some((rows, qubit, 1)));
        }
        rows += 1;
    }
    check_count(text, rows, length, named)?;
    notes.extend((title > 0).then(|| Message::new(format!("up to line {title} it is text"))));
    let idle = length.is_none().then(|| idle_note(&entries, named)).flatten();
    let entries = entries.into_iter().map(|(row, qubit, half)| (row, half * named + qubit, 1));
    let matrix = SparseMatrix::from_entries(Field::GF2, rows, 2 * named, entries)?.into();
    let mut file = ParsedMatrix::new(matrix, Role::Generator, Format::Pauli, notes);
    file.warn(idle.into_iter().collect());
    Ok(file)
}

fn check_count(text: &str, rows: usize, length: Option<usize>, named: usize) -> Result<()> {
    let has_groups = |piece: &str| piece.split_whitespace().filter(|w| w.len() > 1).count() > 1;
    let fault = match (rows, length) {
        (0, _) => "no Pauli string was found".into(),
        (1, Some(_)) if pieces(text).last().is_some_and(|(_, piece)| has_groups(piece)) => {
            "this may be one Pauli string or several; put each on a line of its own".into()
        }
        (_, Some(length)) if named > length => {
            format!("qubit {} is named, but the full strings have {length} qubits", named - 1)
        }
        _ => return Ok(()),
    };
    Err(ReadError::new(fault))
}

/// Numbering from 1 leaves qubit 0 idle, and an idle qubit makes the distance 1.
fn idle_note(entries: &[(usize, usize, usize)], qubits: usize) -> Option<Message> {
    let mut is_used = vec![false; qubits];
    entries.iter().for_each(|&(_, qubit, _)| is_used[qubit] = true);
    let idle = is_used.iter().position(|is_used| !is_used)?;
    Some(Message::new(format!("qubits count from 0, and no generator acts on qubit {idle}")))
}
