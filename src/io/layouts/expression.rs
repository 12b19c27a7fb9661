//! The source code around a literal. If it computes anything, the literal is not the matrix meant.

use std::format;
use std::vec::Vec;

use crate::io::error::{ReadError, Result, quote};
use crate::message::setting;

/// Calls that leave the entries of their argument as they are, in lower case.
const HARMLESS: &str = "array asarray matrix mat tensor dataframe csr_matrix csc_matrix sparse full \
    logical double uint8 uint16 int8 immutablemat immutablematrix linearcode generatormatcode \
    checkmatcode from_parity_check_matrix ldpccode minimumdistance minimumweight print display \
    transpose transposedmat";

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
        let transpose = setting("transpose");
        Err(ReadError::new(format!(
            "the matrix is transposed here; give {transpose} to read it so"
        )))
    }
}

fn name_before(text: &str) -> &str {
    let text = text.trim_end();
    &text[text.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()..]
}

/// The calls that are open at the end of a line: each with its name, and the commas in it so far.
fn open_calls(line: &str) -> Vec<(&str, usize)> {
    let mut calls = Vec::new();
    for (at, character) in line.char_indices() {
        match character {
            '(' | '<' => calls.push((name_before(&line[..at]), 0)),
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

fn is_harmless(call: &str) -> bool {
    let lower = call.to_ascii_lowercase();
    HARMLESS.split(' ').any(|harmless| harmless == lower) || lower.starts_with("gf")
}

/// The name that a line starts with, after any prompt, and the rest of the line.
fn leading_name(line: &str) -> Option<(&str, &str)> {
    let line = ["gap>", "sage:", "\\["]
        .iter()
        .fold(line.trim_start(), |line, prompt| line.strip_prefix(prompt).unwrap_or(line));
    let line = line
        .strip_prefix("In [")
        .and_then(|rest| rest.split_once("]: "))
        .map_or(line, |(_, rest)| rest);
    let line = line.trim_start_matches(['>', '$', ' ', '\t']);
    let line = line.strip_prefix("\\mathbf{").unwrap_or(line);
    let name = line.split(|c: char| !c.is_alphanumeric() && c != '_').next()?;
    let rest = line[name.len()..].trim_start_matches([' ', '}']);
    name.starts_with(char::is_alphabetic).then_some((name, rest))
}

/// The name that a line assigns to or announces.
pub fn assigned_name(line: &str) -> Option<&str> {
    leading_name(line).filter(|(_, rest)| rest.starts_with(['=', ':'])).map(|(name, _)| name)
}

/// The name in a line such as `>>> print(H)`, `H;` or `# H`.
pub fn shown_name(line: &str) -> Option<&str> {
    let (name, rest) = leading_name(line.trim_start_matches(['#', '%', '/', ' ']))?;
    let is_printing = ["print", "disp", "display", "show"].contains(&&*name.to_ascii_lowercase());
    let (name, rest) =
        if is_printing { leading_name(rest.trim_start_matches('('))? } else { (name, rest) };
    rest.trim_matches([' ', ')', ';']).is_empty().then_some(name)
}

/// Whether a statement alters the matrix called `own`, or makes the code `C` from more than it.
fn alters(statement: &str, own: &str) -> bool {
    let Some((name, rest)) = leading_name(statement) else {
        return false;
    };
    let Some((target, value)) = rest.split_once('=').filter(|(_, value)| !value.starts_with('='))
    else {
        return false;
    };
    if !matches!(target.trim(), "" | ":") {
        return name == own && !target.starts_with('.');
    }
    let mut calls = value.match_indices('(').map(|(at, _)| name_before(&value[..at]));
    let is_kept =
        |call: &str| is_harmless(call) && !call.to_ascii_lowercase().starts_with("transpose");
    // The dual of what H generates is the code that it checks.
    let is_checking =
        |call: &str| own == "H" && name != own && call.to_ascii_lowercase().starts_with("dual");
    let computes = value.contains(['[', '\'', '*', '+', '-'])
        || value.contains(".T")
        || !calls.all(|call| call == "mod" || is_kept(call) || is_checking(call));
    computes && (name == own || ["C", "code"].contains(&name))
}

/// Checks the text before and after a bracketed literal. `is_flat` says that it is one unsized list.
pub fn check_literal(before: &str, after: &str, is_flat: bool, is_transposed: bool) -> Result<()> {
    let lead = last_line(before);
    let calls = open_calls(lead);
    for &(name, _) in calls.iter().filter(|(name, _)| !name.is_empty()) {
        if !is_harmless(name) {
            return Err(computed(name));
        } else if name.to_ascii_lowercase().starts_with("transpose") {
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
    if tail.starts_with([';', ','])
        && tail[1..].trim_start().starts_with(|c: char| c.is_ascii_digit())
    {
        return Err(ReadError::new(
            "entries follow the matrix's closing bracket; put them in a row",
        ));
    }

    // In `P = [...]; G = [eye(4) P]`, the code is that of G.
    let is_the_code = |name: &str| matches!(name, "G" | "H");
    let own = assigned_name(lead).unwrap_or("");
    let builds = |statement: &str| {
        !own.is_empty()
            && !is_the_code(own)
            && statement.contains('=')
            && assigned_name(statement).is_some_and(is_the_code)
    };
    let mut statements = [tail]
        .into_iter()
        .chain(later.lines().take(100))
        .flat_map(|line| last_line(line).split(';'));
    statements
        .find(|statement| builds(statement) || alters(statement, own))
        .map_or(Ok(()), |statement| Err(computed(statement)))
}

/// Checks the text before and after a LaTeX environment.
pub fn check_latex(before: &str, after: &str, is_transposed: bool) -> Result<()> {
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
