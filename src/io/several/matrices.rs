//! Where the matrices of a text are. They need not be sound: each is judged when it is read.

use core::ops::Range;
use std::string::String;
use std::vec::Vec;

use crate::io::field::declarations::Declarations;
use crate::io::layouts::brackets::find::{find_start, nesting, next_solid};
use crate::io::layouts::challenge::Challenge;
use crate::io::layouts::gaps::Gaps;
use crate::io::layouts::lines::{Line, Lines};
use crate::io::layouts::{alist, coordinates, latex, market, pauli, stim};
use crate::io::text::lexer::{Lexer, Token};
use crate::io::text::scanner::Scanner;

type Spans = Vec<Range<usize>>;

/// The span of each matrix, or none if the text is not to be cut. The brackets of a list of matrices are blanked out of the text.
pub fn find(text: &mut String) -> Spans {
    if market::banner(text).is_some() {
        return from_each(text, "%%MatrixMarket");
    } else if text.contains("\"checks\"") {
        return objects(text);
    } else if (Challenge { text }).is_likely()
        || coordinates::is_likely(text)
        || stim::recognise(text).is_some()
    {
        return Vec::new();
    } else if latex::beginnings(text).next().is_some() {
        return environments(text);
    }
    let paragraphs = paragraphs(text);
    let is_alist =
        |span: &Range<usize>| matches!(alist::recognise(&text[span.clone()], false), Some(Ok(_)));
    if is_alist(&(0..text.len())) {
        return Vec::new();
    } else if pauli::is_likely(text) {
        return paragraphs
            .into_iter()
            .filter(|span| pauli::is_likely(&text[span.clone()]))
            .collect();
    } else if paragraphs.iter().any(is_alist) {
        return paragraphs;
    }
    unwrap_lists(text);
    let lexer = Lexer::new(text, Declarations::find(text).generator);
    if find_start(lexer).is_some() { bracketed(lexer) } else { on_lines(lexer) }
}

/// From each occurrence of a heading to the next.
fn from_each(text: &str, heading: &str) -> Spans {
    let later = text.match_indices(heading).map(|(start, _)| start).skip(1);
    let starts: Vec<usize> = [0].into_iter().chain(later).chain([text.len()]).collect();
    starts
        .windows(2)
        .map(|pair| pair[0]..pair[0] + text[pair[0]..pair[1]].trim_end().len())
        .collect()
}

/// The outermost JSON objects, on lines of their own or in a list, whose marks are blanked out.
fn objects(text: &mut String) -> Spans {
    let (mut spans, mut end) = (Vec::new(), 0);
    while let Some(length) = text[end..].find('{') {
        let start = end + length;
        let mut rest = Scanner(&text[start..]);
        // An object that is left open ends with its line.
        let is_closed = rest.skip_group('{', '}');
        let next = if is_closed {
            text.len() - rest.0.len()
        } else {
            start + rest.0.find('\n').unwrap_or(rest.0.len())
        };
        blank_marks(text, end..start);
        spans.push(start..next);
        end = next;
    }
    blank_marks(text, end..text.len());
    spans
}

fn blank_marks(text: &mut String, span: Range<usize>) {
    let blanked = text[span.clone()].replace(['[', ']', '{', '}', '(', ')', ','], " ");
    text.replace_range(span, &blanked);
}

fn environments(text: &str) -> Spans {
    let mut spans: Spans = Vec::new();
    for begin in latex::beginnings(text) {
        if spans.last().is_none_or(|last| last.end <= begin.start) {
            let end =
                text[begin.end..].find("\\end{").map_or(text.len(), |length| begin.end + length);
            spans.push(
                begin.start..text[end..].find('}').map_or(text.len(), |length| end + length + 1),
            );
        }
    }
    spans
}

fn paragraphs(text: &str) -> Spans {
    let (mut spans, mut position, mut is_open) = (Spans::new(), 0, false);
    for line in text.split_inclusive('\n') {
        let end = position + line.trim_end().len();
        match spans.last_mut() {
            _ if end == position => {}
            Some(last) if is_open => last.end = end,
            _ => spans.push(position..end),
        }
        is_open = end > position;
        position += line.len();
    }
    spans
}

/// The list that opens next, through its closing bracket, and whether it has a `;` in it. A list
/// that is left open ends at a blank line, so that it does not take the later ones with it.
fn list(lexer: &mut Lexer) -> (Range<usize>, bool) {
    next_solid(lexer);
    let (start, mut depth, mut has_semicolon) = (lexer.start, 1, false);
    let (mut previous, mut first_gap) = (Token::Mark(b'['), None);
    while depth > 0 {
        let Some(token) = lexer.next() else {
            *lexer = first_gap.unwrap_or(*lexer);
            break;
        };
        if (previous, token) == (Token::Newline, Token::Newline) {
            first_gap.get_or_insert(*lexer);
        }
        depth += i32::from(token.is_open()) - i32::from(token.is_close());
        has_semicolon |= token == Token::Mark(b';');
        previous = token;
    }
    (start..lexer.position, has_semicolon)
}

/// Blanks the brackets and commas of `[[[1, 0]], [[0, 1]]]` that are outside its matrices.
fn unwrap_lists(text: &mut String) {
    let (mut lexer, mut marks) = (Lexer::new(text, None), Vec::new());
    while let Some(start) = find_start(lexer) {
        lexer = start;
        let (span, _) = list(&mut lexer);
        if nesting(start) < 3 {
            continue;
        }
        let (mut inside, mut depth) = (start.until(span.end), 0);
        while let Some(token) = inside.next() {
            depth -= i32::from(token.is_close());
            if (depth == 0 && (token.is_open() || token.is_close()))
                || (depth == 1 && token == Token::Mark(b','))
            {
                marks.push(inside.start);
            }
            depth += i32::from(token.is_open());
        }
    }
    for at in marks {
        text.replace_range(at..=at, " ");
    }
}

/// Joins rows into matrices, which text or a gap divides.
#[derive(Default)]
struct Runs {
    matrices: Spans,
    rows: Spans,
    gaps: Gaps,
}

impl Runs {
    fn add_row(&mut self, text: &str, span: Range<usize>) {
        self.gaps.add_row(text, span.clone(), 0);
        self.rows.push(span);
    }

    fn end_run(&mut self) {
        let (rows, gaps) = (core::mem::take(&mut self.rows), core::mem::take(&mut self.gaps));
        let mut first = 0;
        for end in gaps.divisions().map(|(row, _)| row).chain([rows.len()]).filter(|&end| end > 0) {
            self.matrices.push(rows[first].start..rows[end - 1].end);
            first = end;
        }
    }

    fn finish(mut self) -> Spans {
        self.end_run();
        self.matrices
    }
}

fn bracketed(mut lexer: Lexer) -> Spans {
    let (text, mut runs) = (lexer.text, Runs::default());
    while let Some(start) = find_start(lexer) {
        // The blank row of SymPy and the rule of Sage are brackets with nothing in them.
        let is_between_rows = |token: Token| {
            token.is_space() || token.is_open() || token.is_close() || token == Token::Mark(b',')
        };
        let follows_row = lexer.until(start.position).all(is_between_rows);
        lexer = start;
        let (span, has_semicolon) = list(&mut lexer);
        let is_whole = has_semicolon || nesting(start) > 1;
        if is_whole || !follows_row {
            runs.end_run();
        }
        runs.add_row(text, span);
        if is_whole {
            runs.end_run();
        }
    }
    runs.finish()
}

fn on_lines(mut lexer: Lexer) -> Spans {
    let mut lines = Lines::new(lexer, Some(2));
    // A line with several rows on it is a matrix.
    let has_rows_on_line = core::mem::replace(&mut lines.semicolon_ends_row, false);
    let (text, mut runs, mut line) = (lexer.text, Runs::default(), Line::default());
    let (mut width, mut is_in_blocks) = (None, false);
    lexer = lines.lexer;
    loop {
        let start = lexer.position;
        match lines.read(&mut lexer, &mut line) {
            Ok(false) => return runs.finish(),
            Ok(true) if line.is_blank() => continue,
            Ok(true) => {}
            // Reading its matrix will meet the fault again.
            Err(_) => {
                runs.add_row(text, start..lexer.position);
                continue;
            }
        }
        let block = line.announced_columns();
        let is_sizes = line.cells.len() <= 3
            && lines.peek(lexer).is_ok_and(|next| lines.sizes(&line, &next).is_some());
        let is_damaged =
            width.is_some_and(|(cells, unspaced)| line.makeup.might_be_row(cells, unspaced));
        let is_row = block.is_some() || (!is_sizes && (line.is_row(false) || is_damaged));
        if !is_row || block.as_ref().is_some_and(|columns| columns.start == 0) {
            runs.end_run();
            is_in_blocks = block.is_some();
        }
        if !is_row {
            continue;
        }
        match runs.rows.last_mut() {
            Some(blocks) if is_in_blocks => blocks.end = line.span.end,
            _ => runs.add_row(text, line.span.clone()),
        }
        if line.is_row(false) {
            width = Some((line.cells.len(), if line.cells.len() == 1 { line.width() } else { 0 }));
        }
        if has_rows_on_line && line.text.trim_end_matches(';').contains(';') {
            runs.end_run();
        }
    }
}
