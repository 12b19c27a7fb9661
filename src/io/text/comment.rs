//! Tells a comment from the operators that look like one: Magma's `#`, and Python's `//` and `%`.
//!
//! A file does not name its language, so the line decides. One that could be either is taken for
//! code, since code is followed or refused, whereas a comment would hide it.

use super::scanner::{Scanner, is_listed, is_name_character};

/// The bytes on either side of a mark that are looked at, so that a long line takes linear time.
const REACH: usize = 1000;
/// Words that stand beside an operand.
const MAGMA_WORDS: &str = "and assert by cat div do elif else eq ge gt if in le lt mod ne not or \
    print repeat return select then time to until when where while";
const PYTHON_WORDS: &str = "and assert elif else for if in is not or print return while";
const MODULUS_NAMES: &str = "p q mod modulus prime self";

/// Whether the `#`, `//` or `%` at a place in a text is an operator.
pub fn is_operator(text: &str, at: usize) -> bool {
    let start = (at.saturating_sub(REACH)..at).find(|&start| text.is_char_boundary(start));
    let end = (at..=at + REACH).rfind(|&end| text.is_char_boundary(end));
    let before = text[start.unwrap_or(at)..at].rsplit('\n').next().unwrap_or("").trim();
    let rest = text[at..end.unwrap_or(at)].split('\n').next().unwrap_or("");
    if let Some(rest) = rest.strip_prefix('#') {
        is_cardinality(before, rest)
    } else if let Some(rest) = rest.strip_prefix("//") {
        let rest = rest.strip_prefix('=').unwrap_or(rest);
        is_between_operands(before, rest) && (is_in_expression(before) || leads_to_code(rest))
    } else if let Some(rest) = rest.strip_prefix('%') {
        // MATLAB's comments follow expressions too, so it takes some further sign of Python.
        let operand = rest.strip_prefix('=').unwrap_or(rest);
        let nearby = &text[start.unwrap_or(at)..at];
        let is_python = rest.starts_with('=')
            || is_listed(Scanner(rest).name(), MODULUS_NAMES)
            || ["np.", "import ", "]]"].iter().any(|sign| nearby.contains(sign));
        is_between_operands(before, operand)
            && (leads_to_code(operand) || (is_python && is_in_expression(before)))
    } else {
        false
    }
}

/// The rest of a line that starts with `//` or `%`, if that could go on with an open expression.
pub fn after_leading_operator(line: &str) -> Option<&str> {
    let line = line.trim_start_matches([' ', '\t']);
    let rest = line.strip_prefix("//").or(line.strip_prefix('%'))?;
    starts_with_operand(rest.split('\n').next()?, PYTHON_WORDS).then_some(rest)
}

fn is_cardinality(before: &str, rest: &str) -> bool {
    if !starts_with_operand(rest, MAGMA_WORDS) {
        return false;
    }
    let (is_glued, assigns) = (!rest.starts_with([' ', '\t']), rest.contains(":="));
    if before.is_empty() || before.ends_with([';', '>']) {
        // A statement that starts so only prints. What matters is whether another follows.
        let later = rest.split_once(';').map_or("", |(_, later)| later);
        return later.contains(":=") || (is_glued && later.contains(");") && !later.contains('='));
    }
    let is_code = assigns || rest.contains(';') || is_listed(last_name(rest.trim_end()), "do then");
    if before.ends_with([',', '(', '[', '{']) {
        // GAP and Python may have a comment here too.
        return is_code && (is_glued || assigns || before.contains(":=") && closes_bracket(rest));
    }
    let awaits_operand = before.ends_with(['=', '+', '-', '*', '/', '^', '|', '!', ':', '<'])
        || before.ends_with("..")
        || is_listed(last_name(before), MAGMA_WORDS);
    is_code && awaits_operand
}

/// Whether Python could have an operator between two texts.
fn is_between_operands(before: &str, rest: &str) -> bool {
    let name = last_name(before);
    let earlier = last_name(before[..before.len() - name.len()].trim_end());
    let ends_operand = match name {
        "" => before.ends_with(')') || (before.ends_with(']') && is_last_index(before)),
        // Two side by side are a row or prose.
        _ => earlier.is_empty() || is_listed(earlier, PYTHON_WORDS),
    };
    ends_operand
        && !before.contains(":=")
        && starts_with_operand(rest.trim_start().trim_start_matches('-'), PYTHON_WORDS)
}

/// Whether the start of a line is code, as opposed to entries.
fn is_in_expression(before: &str) -> bool {
    let is_in_list = before.rfind('[') > before.rfind(']') && !is_last_index(before);
    let is_entries = !before.contains(char::is_alphabetic) && !closes_bracket(before);
    let first = Scanner(before).name();
    let is_statement = before.contains('=')
        || is_listed(first, PYTHON_WORDS)
        || (before.contains(['(', '[']) && !first.is_empty())
        || (before == first && first.starts_with(char::is_uppercase))
        || closes_bracket(before);
    is_statement && !is_in_list && !is_entries && before.rfind('{') <= before.rfind('}')
}

/// Whether an operand is followed by the end of a bracket, or by a statement that assigns or calls.
fn leads_to_code(rest: &str) -> bool {
    closes_bracket(rest)
        || rest.split([';', ':']).skip(1).any(|statement| {
            let mut ahead = Scanner(statement);
            !ahead.name().is_empty() && ahead.eat_any(&["=", "(", "[", ".", "*=", "+=", ","])
        })
}

/// Whether a text starts with an operand that neither prose nor an assignment follows.
fn starts_with_operand(text: &str, keywords: &str) -> bool {
    let mut ahead = Scanner(text);
    let mut is_operand = !ahead.name().is_empty();
    while ahead.skip_group('(', ')') || ahead.skip_group('[', ']') || ahead.skip_group('{', '}') {
        is_operand = true;
    }
    let is_assigned = ahead.sees(":=") || (ahead.sees("=") && !ahead.sees("=="));
    let next = ahead.name();
    is_operand && !is_assigned && (next.is_empty() || is_listed(next, keywords))
}

/// The name or number at the very end of a text.
fn last_name(text: &str) -> &str {
    &text[text.trim_end_matches(is_name_character).len()..]
}

/// Whether the last `[` of a text opens an index, not a list.
fn is_last_index(text: &str) -> bool {
    let indexed = &text[..text.rfind('[').unwrap_or(0)];
    indexed.ends_with(|c| is_name_character(c) || c == ')' || c == ']')
}

/// Whether a text closes more brackets than it opens.
fn closes_bracket(text: &str) -> bool {
    text.matches([')', ']']).count() > text.matches(['(', '[']).count()
}
