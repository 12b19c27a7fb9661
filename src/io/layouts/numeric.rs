//! The lines and fields of formats that hold nothing but numbers.

use std::format;

use crate::io::error::{ReadError, Result, quote};
use crate::io::field::value::Value;

/// The lines without blank ones and comments, numbered from 1.
pub fn data_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let data = text.lines().map(|line| {
        let comment = line.bytes().position(|byte| byte == b'#' || byte == b'%');
        line[..comment.unwrap_or(line.len())].trim_matches(is_separator)
    });
    (1..).zip(data).filter(|(_, line)| !line.is_empty())
}

fn is_separator(character: char) -> bool {
    matches!(character, ' ' | '\t' | ',' | ';' | '"')
}

pub fn fields(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(is_separator).filter(|field| !field.is_empty())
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
