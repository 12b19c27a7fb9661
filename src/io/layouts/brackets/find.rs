//! Tells the bracket that opens a matrix from those of headers, indices and calls.

use crate::io::text::element;
use crate::io::text::lexer::{Lexer, Token};
use crate::io::text::scanner::Scanner;

/// The most bytes in the `GF(4)` of `[GF(4) |`.
const LONGEST_UNIVERSE: usize = 24;
/// A list with more entries than this is no header such as `[7, 4, 3]`.
const LONGEST_HEADER: usize = 4;

/// The next token that is not a line end or a tab.
pub fn next_solid<'a>(lexer: &mut Lexer<'a>) -> Option<Token<'a>> {
    lexer.find(|token| !token.is_space())
}

/// The same, past commas too.
pub fn next_item<'a>(lexer: &mut Lexer<'a>) -> Option<Token<'a>> {
    lexer.find(|&token| !token.is_space() && token != Token::Mark(b','))
}

/// Skips Magma's `F |` or `GF(4) |` just inside a bracket.
pub fn skip_universe(lexer: &mut Lexer) {
    let end = lexer.rest().bytes().take(LONGEST_UNIVERSE).position(|byte| b"|,]\n".contains(&byte));
    let Some(length) = end.filter(|&length| lexer.rest().as_bytes()[length] == b'|') else {
        return;
    };
    let name = lexer.rest()[..length].trim();
    if name.starts_with(|c: char| c.is_ascii_uppercase())
        && !name.contains(' ')
        && !name.starts_with("Z(")
        && !name.starts_with('I')
    {
        lexer.skip_to(lexer.position + length + 1);
    }
}

/// How many brackets open in a row, from just before the first, up to three.
pub fn nesting(mut lexer: Lexer) -> usize {
    let mut opens = || {
        let is_open = next_solid(&mut lexer).is_some_and(Token::is_open);
        skip_universe(&mut lexer);
        is_open
    };
    (0..3).take_while(|_| opens()).count()
}

/// A lexer just before the next bracket that opens a matrix.
pub fn find_start<'a>(mut lexer: Lexer<'a>) -> Option<Lexer<'a>> {
    let mut previous = Token::Newline;
    let (mut line_has_text, mut line_has_code) = (false, false);
    loop {
        let before = lexer;
        let token = lexer.next()?;
        let follows_name = matches!(previous, Token::Word(_) | Token::Entry(_));
        let is_glued = before.position == lexer.start;
        let is_placed = match (token, previous) {
            (Token::Mark(b'('), Token::Mark(b'=')) => has_several_rows(lexer),
            (Token::Mark(b'('), _) => !line_has_text,
            (Token::Mark(b'[' | b'{'), Token::Word(word)) if word.ends_with('*') => true,
            (Token::Mark(b'['), _)
                if is_glued && (follows_name || previous == Token::Mark(b')')) =>
            {
                is_typed_literal(lexer, before.spelling())
            }
            (Token::Mark(b'['), Token::Word(_)) => has_several_rows(lexer),
            (Token::Mark(b'[' | b'{'), _) => !follows_name && !previous.is_close(),
            _ => false,
        };
        let follows_text = line_has_text && !line_has_code && !follows_name;
        if is_placed && opens_matrix(lexer, follows_text) && !lists_names(lexer, line_has_text) {
            return Some(before);
        }
        match token {
            Token::Newline => (line_has_text, line_has_code) = (false, false),
            Token::Mark(b'\t') => continue,
            Token::Mark(b'=' | b'(') => (line_has_text, line_has_code) = (true, true),
            _ => line_has_text = true,
        }
        previous = token;
    }
}

/// Whether a list after a word, such as `return`, holds several. `[[5, 1, 3]]` names a quantum code.
fn has_several_rows(mut inside: Lexer) -> bool {
    next_solid(&mut inside).is_some_and(Token::is_open)
        && inside.find(|token| token.is_open() || token.is_close()).is_some_and(Token::is_close)
        && next_item(&mut inside).is_some_and(Token::is_open)
}

/// Whether a short list holds only variables, as `[k, n] = size(G)`, `[P' eye(3)]` and `f"{n}"` do.
fn lists_names(mut inside: Lexer, follows_text: bool) -> bool {
    let mut ahead = inside;
    if follows_text
        && matches!(ahead.next(), Some(Token::Entry(name)) if matches!(name.as_bytes(), [b'A'..=b'Z']))
    {
        let next = ahead.find(|&token| token != Token::Mark(b','));
        if matches!(next, Some(Token::Mark(b'\'' | b'(' | b'[') | Token::Word("eye"))) {
            return true;
        }
    }
    for _ in 0..2 * LONGEST_HEADER {
        match inside.next() {
            Some(Token::Entry(name))
                if name.len() == 1 && name.starts_with(char::is_alphabetic) => {}
            Some(Token::Mark(b',')) => {}
            Some(Token::Mark(b'}')) => {
                return follows_text && inside.peek() != Some(Token::Mark(b'}'));
            }
            Some(Token::Mark(b']')) => return inside.peek() == Some(Token::Mark(b'=')),
            _ => break,
        }
    }
    false
}

/// Julia's `Bool[1 0` or Oscar's `F[1 0`. An index would have a comma.
fn is_typed_literal(mut inside: Lexer, name: &str) -> bool {
    !name.starts_with(|c: char| c.is_ascii_digit())
        && matches!([inside.next(), inside.next()], [Some(Token::Entry(_)), Some(Token::Entry(_))])
}

/// `inside` is just past a bracket.
pub fn opens_matrix(mut inside: Lexer, follows_text: bool) -> bool {
    skip_universe(&mut inside);
    let is_parameters = starts_with_parameters(inside);
    match { inside }.find(|&token| !token.is_space() && token != Token::Mark(b'\'')) {
        Some(token) if token.is_open() => return true,
        Some(Token::Entry(_)) => {}
        Some(Token::Word(word)) if element::is_unspaced(word) => {}
        _ => return false,
    }
    // A header is a short list on one line, in the midst of text.
    let mut entries = 0;
    let string = inside.rest().strip_prefix(['\'', '"']).unwrap_or("");
    let is_string = string.starts_with(char::is_alphabetic)
        && string.get(1..2).is_some_and(|next| " =".contains(next));
    for token in inside.by_ref() {
        match token {
            Token::Entry(_) if entries < LONGEST_HEADER => entries += 1,
            Token::Mark(b',' | b'\'') => {}
            // The key of a JSON object.
            Token::Mark(b':') if entries == 1 => return false,
            // MATLAB joins strings so: `['d = ' num2str(d)]`.
            Token::Mark(b'=') | Token::Word(_) if is_string && entries == 1 => return false,
            // Pandas ends with `[2 rows x 3 columns]`.
            Token::Word(word) if follows_text || word == "rows" => return false,
            _ if token.is_close() => break,
            _ => return true,
        }
    }
    let precedes_text = match inside.peek() {
        Some(Token::Word(word)) => {
            !word.eq_ignore_ascii_case("where") && !word.starts_with(['*', '.'])
        }
        next => matches!(next, Some(Token::Mark(b':') | Token::Entry(_))),
    };
    !(follows_text || precedes_text || is_parameters)
}

/// Whether a list is `[n, k]` or `[n, k, d]` on a line of its own, and the next row has n entries.
fn starts_with_parameters(mut inside: Lexer) -> bool {
    let mut rest = Scanner(inside.rest());
    let Some(n @ 4..) = rest.integer().filter(|_| rest.eat(",")) else { return false };
    let is_listed =
        rest.integer().is_some_and(|k| k <= n) && (!rest.eat(",") || rest.integer().is_some());
    if !is_listed || !rest.eat_any(&["]", ")"]) {
        return false;
    }
    inside.catch_up(rest);
    if inside.next() != Some(Token::Newline) {
        return false;
    }
    let row = inside
        .skip_while(|token| token.is_space())
        .take_while(|&token| token != Token::Newline && !token.is_close());
    let (mut entries, mut characters) = (0, 0);
    for token in row {
        if let Token::Entry(entry) = token {
            (entries, characters) = (entries + 1, characters + entry.len());
        }
    }
    entries == n as usize || (entries == 1 && characters == n as usize)
}
