//! The source code around a literal. If it computes anything, the literal is not the matrix meant.

use std::format;
use std::vec::Vec;

use crate::io::error::{ReadError, Result, quote};

/// Calls that leave the entries of their argument as they are, in lower case.
const HARMLESS: &str = "array asarray matrix mat tensor dataframe csr_matrix csc_matrix sparse full \
    logical double uint8 uint16 int8 immutablemat immutablematrix linearcode generatormatcode \
    checkmatcode minimumdistance minimumweight print display transpose transposedmat";

fn computed(part: &str) -> ReadError {
    let advice = "print the finished matrix, and use that";
    ReadError::new(format!(
        "the list is only part of an expression with {}; {advice}",
        quote(part.trim())
    ))
}

fn require_transpose(is_transposed: bool) -> Result<()> {
    if is_transposed {
        Ok(())
    } else {
        Err(ReadError::new("the matrix is transposed here; give --transpose to read it so"))
    }
}

/// The calls that are open at the end of a line: each with its name, and the commas in it so far.
fn open_calls(line: &str) -> Vec<(&str, usize)> {
    let mut calls = Vec::new();
    for (at, character) in line.char_indices() {
        let before = line[..at].trim_end();
        match character {
            '(' | '<' => calls.push((
                &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()..],
                0,
            )),
            '[' | '{' => calls.push((&line[at..=at], 0)),
            ')' | '>' | ']' | '}' => drop(calls.pop()),
            ',' => calls.last_mut().into_iter().for_each(|(_, commas)| *commas += 1),
            _ => {}
        }
    }
    calls
}

/// The last line of a text without its comment, or the end of that line if it is long.
fn last_line(text: &str) -> &str {
    let line = text.rsplit('\n').next().unwrap_or("");
    let start = line.char_indices().rev().nth(500).map_or(0, |(at, _)| at);
    line[start..].split(['#', '%']).next().unwrap_or("")
}

/// The name that a line assigns to or announces, after any prompt.
pub(in crate::io) fn assigned_name(line: &str) -> Option<&str> {
    let line = ["gap>", "sage:", "\\["]
        .iter()
        .fold(line.trim_start(), |line, prompt| line.strip_prefix(prompt).unwrap_or(line));
    let line = line
        .strip_prefix("In [")
        .and_then(|rest| rest.split_once("]: "))
        .map_or(line, |(_, rest)| rest);
    let line = line.trim_start_matches(['>', '$', ' ', '\t']);
    let line = line.strip_prefix("\\mathbf{").unwrap_or(line);
    let name = line
        .split(|c: char| !c.is_alphabetic() && c != '_')
        .next()
        .filter(|name| !name.is_empty())?;
    line[name.len()..].trim_start_matches([' ', '}']).starts_with(['=', ':']).then_some(name)
}

/// Checks the text before and after a bracketed literal. `is_flat` says that it is one unsized list.
pub(super) fn check_literal(
    before: &str,
    after: &str,
    is_flat: bool,
    is_transposed: bool,
) -> Result<()> {
    let lead = last_line(before);
    let calls = open_calls(lead);
    for &(name, _) in calls.iter().filter(|(name, _)| !name.is_empty()) {
        let lower = name.to_ascii_lowercase();
        if !HARMLESS.split(' ').any(|harmless| harmless == lower) && !lower.starts_with("gf") {
            return Err(computed(name));
        } else if lower.starts_with("transpose") {
            require_transpose(is_transposed)?;
        }
    }
    let is_sized = lead.ends_with(")(") || calls.last().is_some_and(|&(_, commas)| commas > 1);
    if is_flat && (lead.ends_with('!') || (lead.contains("atrix") && is_sized)) {
        return Err(ReadError::new(
            "the size of this flat list cannot be read; write Matrix(F, rows, columns, [...]) with numbers",
        ));
    }

    let (line, later) = after.split_once('\n').unwrap_or((after, ""));
    let mut depth = calls.len();
    let closed = line.find(|c: char| {
        let was_closed =
            depth == 0 || (depth == calls.len() && "'*+".contains(c) && !line.starts_with(','));
        depth =
            (depth + usize::from("(<".contains(c))).saturating_sub(usize::from(")>".contains(c)));
        was_closed
    });
    let mut tail = closed.map_or("", |end| line[end..].trim_start());
    if let Some(rest) =
        ["'", ".'", ".T", ".transpose()"].iter().find_map(|mark| tail.strip_prefix(mark))
    {
        require_transpose(is_transposed)?;
        tail = rest.trim_start();
    }
    let is_over =
        tail.is_empty() || tail.starts_with([';', ',', '#', '%', ')', '"']) || tail == ".";
    if !is_over && !["//", "where", ".astype("].iter().any(|harmless| tail.starts_with(harmless)) {
        return Err(computed(tail));
    }

    // In `P = [...]; G = [eye(4) P]`, the code is that of G.
    let is_the_code = |name: &str| matches!(name, "G" | "H");
    let mut statements = tail.split(';').chain(later.lines().take(100));
    let built = statements.find(|statement| {
        statement.contains('=') && assigned_name(statement).is_some_and(is_the_code)
    });
    match (assigned_name(lead), built) {
        (Some(own), Some(statement)) if !is_the_code(own) => Err(computed(statement)),
        _ => Ok(()),
    }
}

/// Checks the text before and after a LaTeX environment.
pub(super) fn check_latex(before: &str, after: &str, is_transposed: bool) -> Result<()> {
    let lead = last_line(before.trim_end()).rsplit(['=', '$']).next().unwrap_or("");
    if lead.contains("I_") || lead.contains("\\mid") {
        return Err(computed(lead));
    }
    let tail = after.split_once('}').map_or("", |(_, tail)| tail).trim_start();
    let tail = tail
        .strip_prefix("\\right")
        .map_or(tail, |rest| rest.trim_start().trim_start_matches([')', ']', '|', '.']));
    match tail.trim_start() {
        tail if tail.starts_with('^') => require_transpose(is_transposed),
        tail if tail.starts_with("\\mid") || tail.starts_with("I_") => Err(computed(tail)),
        _ => Ok(()),
    }
}
