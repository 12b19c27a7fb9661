//! The lines and fields of formats that hold nothing but numbers.

use std::format;

use crate::io::error::{ReadError, Result, quote};
use crate::io::field::value::Value;
use crate::io::text::element;
use crate::io::text::lexer::{Lexer, Mode, Token};

/// A title has a word among so many fields at its start.
const TITLE_FIELDS: usize = 32;

/// The lines that have a field, numbered from 1.
pub fn data_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.lines()).filter(|(_, line)| fields(line).next().is_some())
}

/// The same, past any title.
pub fn lines_after_title(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let is_word =
        |field: &str| field.contains(char::is_alphabetic) && element::number(field).is_none();
    data_lines(text).skip_while(move |(_, line)| fields(line).take(TITLE_FIELDS).any(is_word))
}

/// Whatever a line holds besides separators and a comment.
pub fn fields(line: &str) -> impl Iterator<Item = &str> + Clone {
    // Nearly every line of a large file is this plain, and splitting it is far quicker.
    let is_plain = line.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ');
    let mut numbers = line.split_ascii_whitespace();
    let mut lexer = Lexer::new(line, None).in_mode(Mode::Fields);
    core::iter::from_fn(move || {
        if is_plain {
            return numbers.next();
        }
        match lexer.find(|token| !matches!(token, Token::Mark(b',' | b';' | b'\t')))? {
            Token::Entry(field) => Some(field),
            _ => Some(lexer.spelling()),
        }
    })
}

/// A count or an index. A spreadsheet may have turned it into `7.0`.
pub fn natural(text: &str, line: usize) -> Result<u64> {
    if let Ok(value) = text.parse() {
        return Ok(value);
    }
    match Value::Text(text).integer() {
        Ok(Some(value @ 0..)) => Ok(value as u64),
        _ => Err(ReadError::at(line, format!("{} is not a count or an index", quote(text)))),
    }
}

/// The numbers of a line that has exactly so many.
pub fn naturals<const N: usize>(line: &str) -> Option<[u64; N]> {
    let (mut fields, mut numbers) = (fields(line), [0; N]);
    for number in &mut numbers {
        *number = natural(fields.next()?, 0).ok()?;
    }
    fields.next().is_none().then_some(numbers)
}
