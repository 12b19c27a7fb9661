//! The text around a matrix as statements, with one token in the place of the matrix.

use core::ops::Range;
use std::vec::Vec;

use super::surroundings::Surroundings;
use crate::io::error::{ReadError, Result};
use crate::io::text::comment::after_leading_operator;
use crate::io::text::lexer::{Lexer, Mode, Token};
use crate::io::text::scanner::{Scanner, is_listed};

/// The name that stands for the matrix. No file can spell it.
pub const MATRIX: &str = "[matrix]";

/// A file with more tokens than this outside its matrix is no matrix with some code around it.
const MOST_TOKENS: usize = 1 << 18;
const PROMPTS: [&str; 11] =
    ["gap>", "sage:", "julia>", "gp >", "....:", "...", ">>>", ">>", "> ", "? ", "\\["];
/// Words that stand beside a name in code. Any other two words side by side make prose.
const KEYWORDS: &str = "and as assert cat const del diff div do else end for from global if import in \
    is join let local meet mod not or print return then time where while with xor";
/// Magma's constructors, whose arguments are in `<>`.
const ANGLED: &str = "sub quo ext linearcode additivecode quantumcode";

#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub token: Token<'a>,
    pub line: usize,
    start: usize,
    end: usize,
    /// The bracket that it is in.
    pub parent: Option<usize>,
    /// For a bracket, the other one.
    pub partner: Option<usize>,
}

#[derive(Debug, Default)]
pub struct Statement<'a> {
    text: &'a str,
    pub items: Vec<Item<'a>>,
    pub is_prose: bool,
    /// The brackets that are still open.
    open: Vec<usize>,
}

impl<'a> Statement<'a> {
    pub fn token(&self, at: usize) -> Option<Token<'a>> {
        self.items.get(at).map(|item| item.token)
    }

    pub fn before(&self, at: usize) -> Option<Token<'a>> {
        self.token(at.checked_sub(1)?)
    }

    pub fn word(&self, at: usize) -> Option<&'a str> {
        match self.token(at) {
            Some(Token::Word(word)) => Some(word),
            _ => None,
        }
    }

    pub fn has_mark(&self, at: usize, marks: &str) -> bool {
        matches!(self.token(at), Some(Token::Mark(mark)) if marks.as_bytes().contains(&mark))
    }

    /// Whether no space comes before a token.
    pub fn is_glued(&self, at: usize) -> bool {
        at > 0 && at < self.items.len() && self.items[at - 1].end == self.items[at].start
    }

    /// Some tokens as they are written.
    pub fn spelling(&self, tokens: Range<usize>) -> &'a str {
        match &self.items[tokens] {
            [] => "",
            items => &self.text[items[0].start..items[items.len() - 1].end],
        }
    }

    /// The token after the group that a bracket opens.
    pub fn past_group(&self, open: usize) -> usize {
        self.items[open].partner.map_or(self.items.len(), |close| close + 1)
    }

    /// The place of the `=` that assigns.
    pub fn assignment(&self) -> Option<usize> {
        self.items.iter().position(|item| item.token == Token::Mark(b'=') && item.parent.is_none())
    }

    /// The names that are assigned to: those of `a, b =` and `[a, b] =`, and the `F` of `F<w> =`.
    pub fn targets(&self) -> Vec<&'a str> {
        let mut targets = Vec::new();
        for at in (0..self.assignment().unwrap_or(0)).rev() {
            match self.items[at].token {
                Token::Word(_) if self.word(at + 1).is_some() => break,
                Token::Word(_) if self.has_mark(at + 1, ">") => {}
                Token::Word(_) if self.has_mark(at + 1, ".") && !self.has_mark(at + 2, "<") => {
                    break;
                }
                Token::Word(name) => targets.push(name),
                Token::Mark(b':' | b'^') => break,
                _ => {}
            }
        }
        targets
    }

    fn push(&mut self, token: Token<'a>, span: Range<usize>, line: usize) {
        let at = self.items.len();
        let previous = self.before(at);
        let is_plain = |word: &str| !is_listed(word, KEYWORDS) && word != MATRIX;
        if let (Some(Token::Word(first)), Token::Word(second)) = (previous, token) {
            self.is_prose |= is_plain(first) && is_plain(second);
        }
        let is_in_angles = self.open.last().is_some_and(|&open| self.has_mark(open, "<"));
        let mut partner = None;
        if token.is_close() || (token == Token::Mark(b'>') && is_in_angles) {
            partner = self.open.pop();
        }
        if let Some(open) = partner {
            self.items[open].partner = Some(at);
        }
        let parent = self.open.last().copied();
        let is_angled = matches!(previous, Some(Token::Word(name)) if is_listed(name, ANGLED));
        if token.is_open() || (token == Token::Mark(b'<') && is_angled) {
            self.open.push(at);
        }
        self.items.push(Item { token, line, start: span.start, end: span.end, parent, partner });
    }

    /// Whether it goes on past the end of a line.
    fn is_unfinished(&self) -> bool {
        let last = self.items.len().saturating_sub(1);
        self.has_mark(last, "=") || (!self.open.is_empty() && !self.is_prose)
    }
}

#[derive(Default)]
struct Splitter<'a> {
    finished: Vec<Statement<'a>>,
    current: Statement<'a>,
    /// The fields of the f-strings in the current statement.
    fields: Vec<Lexer<'a>>,
    tokens: usize,
}

pub fn statements<'a>(around: &Surroundings<'a>) -> Result<Vec<Statement<'a>>> {
    let mut splitter = Splitter::default();
    let mut lexer = Lexer::new(around.text, None).in_mode(Mode::Source);
    splitter.read(lexer.until(around.body.start))?;
    lexer.skip_to(around.body.start);
    splitter.current.push(Token::Word(MATRIX), around.body.clone(), lexer.line);
    lexer.skip_to(around.body.end);
    splitter.read(lexer)?;
    splitter.finish()?;
    for statement in &mut splitter.finished {
        statement.text = around.text;
    }
    Ok(splitter.finished)
}

impl<'a> Splitter<'a> {
    fn read(&mut self, mut lexer: Lexer<'a>) -> Result<()> {
        if lexer.position == 0 {
            skip_prompt(&mut lexer);
        }
        while let Some(token) = lexer.next() {
            self.tokens += 1;
            if self.tokens > MOST_TOKENS {
                return Err(ReadError::at(lexer.line, "there is too much text around the matrix"));
            }
            match token {
                Token::Newline => {
                    if !self.current.is_unfinished() {
                        self.finish()?;
                    }
                    skip_prompt(&mut lexer);
                    self.read_leading_operator(&mut lexer);
                }
                Token::Mark(b';') if self.current.open.is_empty() => self.finish()?,
                Token::Ellipsis if lexer.peek() == Some(Token::Newline) => _ = lexer.next(),
                Token::Mark(b'$') => {}
                _ => {
                    if matches!(token, Token::Quoted(_)) && lexer.text[..lexer.start].ends_with('f')
                    {
                        self.keep_fields(lexer);
                        // The prefix is no name.
                        self.current.items.pop_if(|item| item.token == Token::Word("f"));
                    }
                    self.current.push(token, lexer.start..lexer.position, lexer.line);
                }
            }
        }
        Ok(())
    }

    /// Within brackets, Python goes on over the end of a line, so `//` and `%` may start the next.
    fn read_leading_operator(&mut self, lexer: &mut Lexer<'a>) {
        let current = &mut self.current;
        let is_in_round = current.open.last().is_some_and(|&open| current.has_mark(open, "("));
        let ends_operand = current.before(current.items.len()).is_some_and(|token| {
            token.is_close() || matches!(token, Token::Word(name) if name != MATRIX)
        });
        if let Some(rest) =
            after_leading_operator(lexer.rest()).filter(|_| is_in_round && ends_operand)
        {
            let start = lexer.text.len() - lexer.rest().trim_start().len();
            lexer.catch_up(Scanner(rest));
            current.push(
                Token::Mark(lexer.text.as_bytes()[start]),
                start..lexer.position,
                lexer.line + 1,
            );
        }
    }

    /// The lexer is just past an f-string, whose braces hold code.
    fn keep_fields(&mut self, lexer: Lexer<'a>) {
        let mut start = lexer.start;
        for part in lexer.spelling().split_inclusive(['{', '}']) {
            if part.ends_with('}') {
                let mut field = lexer.until(start + part.len() - 1);
                field.position = start;
                self.fields.push(field);
            }
            start += part.len();
        }
    }

    fn finish(&mut self) -> Result<()> {
        if !self.current.items.is_empty() {
            self.finished.push(core::mem::take(&mut self.current));
        }
        for field in core::mem::take(&mut self.fields) {
            self.read(field)?;
            self.finish()?;
        }
        Ok(())
    }
}

fn skip_prompt(lexer: &mut Lexer) {
    let rest = lexer.rest().trim_start_matches(' ');
    if rest.starts_with(char::is_whitespace) {
        return;
    }
    let (mut prompt, mut numbered) = (Scanner(rest), Scanner(rest));
    if prompt.eat_any(&PROMPTS) {
        lexer.catch_up(prompt);
    } else if numbered.eat_any(&["In [", "In[", "Out["])
        && numbered.integer().is_some()
        && numbered.eat_any(&["]:=", "]:", "]="])
    {
        lexer.catch_up(numbered);
    }
}
