//! From bytes to clean text: one encoding, one kind of line end, plain spaces and signs.

use std::borrow::Cow;
use std::format;
use std::string::String;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::io::error::{ReadError, Result};

/// How files that are not text begin, and what to do with them.
const NOT_TEXT: [(&[u8], &str); 10] = [
    (b"PK\x03\x04", "a zip archive, such as .xlsx or .npz, which needs the `containers` feature"),
    (b"\x1f\x8b", "compressed with gzip, which needs the `containers` feature"),
    (b"MATLAB 5.0 MAT", "a MAT-file, which needs the `containers` feature"),
    (b"MATLAB 7.3 MAT", "a MAT-file of version 7.3; save it again with the option '-v7'"),
    (b"\x89HDF", "in HDF5; save the matrix as CSV, .npy or a MAT-file of version 7"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Office file; save the sheet as .xlsx or CSV"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"BZh9", "compressed with bzip2; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"%PDF", "a PDF; paste the matrix into a text file"),
];
const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];
const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
/// From a full-width character to its ASCII twin.
const FULL_WIDTH_OFFSET: u32 = 0xfee0;
/// So many bytes of a line are searched for the start of a comment.
const LONGEST_COMMENT: usize = 4096;

/// The text of a file in any encoding that the reader knows, with plain line ends and spaces.
pub fn decode_text(bytes: &[u8]) -> core::result::Result<String, ReadError> {
    decode(bytes).map(String::from)
}

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if let Some((_, kind)) = NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)) {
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
        && !text.contains("\\\n")
        && !text.contains("```");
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
    let mut clean = String::with_capacity(text.len());
    let mut characters = text.trim_end_matches(['\u{1a}', '\0']).chars().peekable();
    // The line ends that GAP's backslashes hid.
    let mut hidden = 0;
    let mut previous = ' ';
    while let Some(character) = characters.next() {
        match character {
            '\r' if characters.peek() == Some(&'\n') => continue,
            '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => {
                if previous == '\\'
                    && clean.ends_with('\\')
                    && !clean.ends_with("\\\\")
                    && !is_comment(&clean)
                {
                    clean.pop();
                    hidden += 1;
                } else {
                    // They follow the row, so that later lines keep their numbers. They are not
                    // blank, since a blank line may divide two matrices.
                    clean.push('\n');
                    clean.push_str(&"~\n".repeat(core::mem::take(&mut hidden)));
                }
            }
            '\0' => {
                let line = 1 + hidden + clean.matches('\n').count();
                return Err(ReadError::at(line, "a zero byte: this is not a text file"));
            }
            // The colours in a terminal's log.
            '\u{1b}'
                if characters.clone().skip(1).find(|c| !c.is_ascii_digit() && *c != ';')
                    == Some('m') =>
            {
                characters.find(|&c| c == 'm');
            }
            // A Markdown fence, with the name of its language.
            '`' if clean.ends_with("``") => {
                clean.truncate(clean.len() - 2);
                while characters.next_if(|c| c.is_ascii_alphabetic() || *c == '`').is_some() {}
            }
            _ => push_plain(&mut clean, character, previous),
        }
        previous = character;
    }
    Ok(clean)
}

/// Adds a character as a programmer would have typed it.
fn push_plain(text: &mut String, character: char, previous: char) {
    for (script, mark) in [(&SUPERSCRIPTS[..], '^'), (&SUBSCRIPTS[..], '_')] {
        if let Some(index) = script.iter().position(|&raised| raised == character) {
            text.extend((!script.contains(&previous)).then_some(mark));
            return text.push(char::from(b"0123456789-"[index]));
        }
    }
    text.push(match character {
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => return,
        '…' | '⋮' | '⋯' | '⋱' => return text.push_str("..."),
        '\u{2212}' | '\u{2010}'..='\u{2013}' | '─' => '-',
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        '⎡' | '⎢' | '⎣' | '⎛' | '⎜' | '⎝' => '[',
        '⎤' | '⎥' | '⎦' | '⎞' | '⎟' | '⎠' => ']',
        '│' => '|',
        '┼' => '+',
        // Julia's zero in a sparse matrix.
        '⋅' => '.',
        '𝔽' => 'F',
        'ℤ' => 'Z',
        '\u{ff01}'..='\u{ff5e}' => char::from((character as u32 - FULL_WIDTH_OFFSET) as u8),
        _ if character.is_whitespace() && character != '\t' => ' ',
        _ => character,
    });
}

/// Whether the end of the text is in a comment, which must not swallow the next line.
fn is_comment(text: &str) -> bool {
    let line = text.bytes().rev().take(LONGEST_COMMENT).take_while(|&byte| byte != b'\n');
    line.into_iter().any(|byte| matches!(byte, b'#' | b'%' | b'/'))
}
