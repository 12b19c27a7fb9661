//! From bytes to clean text: one encoding, one kind of line end, plain spaces and signs.

use std::borrow::Cow;
use std::format;
use std::string::String;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::io::error::{ReadError, Result};

const ARCHIVES: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a zip archive, such as .xlsx or .npz; save the matrix as CSV or .npy"),
    (b"\x1f\x8b", "compressed with gzip; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"MATLAB 5", "a binary MAT-file; save the matrix with writematrix"),
    (b"MATLAB 7", "a binary MAT-file; save the matrix with writematrix"),
    (b"%PDF", "a PDF; paste the matrix into a text file"),
];

/// The text of a file in any encoding that the reader knows, with plain line ends and spaces.
pub fn decode_text(bytes: &[u8]) -> core::result::Result<String, ReadError> {
    decode(bytes).map(String::from)
}

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if let Some((_, kind)) = ARCHIVES.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(ReadError::new(format!("the file is {kind}")));
    }
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        _ => {
            match Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(unmarked_utf16(bytes)) {
                Some(encoding) => encoding.decode(bytes).0,
                // Matrices are ASCII in every legacy code page; only titles and comments differ.
                None => str::from_utf8(bytes)
                    .map_or_else(|_| WINDOWS_1252.decode(bytes).0, Cow::Borrowed),
            }
        }
    };
    let is_clean = text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t'))
        && !text.contains("\\\n");
    if is_clean { Ok(text) } else { clean(&text).map(Cow::Owned) }
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Cow<'_, str> {
    let character = |&unit| char::from_u32(number(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

/// UTF-16 without a mark shows itself by a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(256)].as_chunks::<2>().0;
    let mostly_zero = |side: usize| {
        2 * units.iter().filter(|unit| unit[side] == 0 && unit[1 - side] != 0).count() > units.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| mostly_zero(side))
        .map(|(_, encoding)| encoding)
}

fn clean(text: &str) -> Result<String> {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let mut clean = String::with_capacity(text.len());
    let mut characters = text.trim_end_matches(['\u{1a}', '\0']).chars().peekable();
    // The line ends that GAP's backslashes hid. They follow the row, so later lines keep their numbers.
    let mut joined = 0;
    let mut previous = ' ';
    while let Some(character) = characters.next() {
        match character {
            '\r' if characters.peek() == Some(&'\n') => continue,
            '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => {
                if clean.ends_with('\\')
                    && !clean.ends_with("\\\\")
                    && previous == '\\'
                    && !is_comment(&clean)
                {
                    clean.pop();
                    joined += 1;
                } else {
                    clean.extend(core::iter::repeat_n('\n', 1 + core::mem::take(&mut joined)));
                }
            }
            '\0' => {
                let line = 1 + joined + clean.matches('\n').count();
                return Err(ReadError::at(line, "a zero byte: this is not a text file"));
            }
            '\t' => clean.push('\t'),
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => {}
            '\u{2212}' | '\u{2010}'..='\u{2013}' => clean.push('-'),
            '…' | '⋮' | '⋯' | '⋱' => clean.push_str("..."),
            '“' | '”' => clean.push('"'),
            '\u{ff01}'..='\u{ff5e}' => clean.push((character as u32 - 0xfee0) as u8 as char),
            _ if character.is_whitespace() => clean.push(' '),
            _ => match SUPERSCRIPTS.iter().position(|&digit| digit == character) {
                Some(digit) if SUPERSCRIPTS.contains(&previous) => {
                    clean.push((b'0' + digit as u8) as char)
                }
                Some(digit) => clean.extend(['^', (b'0' + digit as u8) as char]),
                None => clean.push(character),
            },
        }
        previous = character;
    }
    Ok(clean)
}

/// Whether the end of the text is in a comment, which must not swallow the next line.
fn is_comment(text: &str) -> bool {
    let line = text.bytes().rev().take(4096).take_while(|&byte| byte != b'\n');
    line.into_iter().any(|byte| matches!(byte, b'#' | b'%' | b'/'))
}
