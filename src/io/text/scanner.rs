//! A cursor for short phrases, such as one entry or one declaration.

/// It skips spaces before everything, and can be copied to look ahead.
#[derive(Clone, Copy)]
pub struct Scanner<'a>(pub &'a str);

pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The text after each occurrence of a keyword that does not end a longer word.
pub fn after<'t>(text: &'t str, keyword: &'t str) -> impl Iterator<Item = Scanner<'t>> {
    let starts = text.match_indices(keyword).map(|(start, _)| start);
    starts
        .filter(|&start| !text[..start].ends_with(char::is_alphabetic))
        .map(|start| Scanner(&text[start + keyword.len()..]))
}

/// The runs of letters, digits and underscores.
pub fn names(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|character| !is_name_character(character)).filter(|name| !name.is_empty())
}

/// Whether a word is in a list of words with spaces between them, in either case.
pub fn is_listed(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

impl<'a> Scanner<'a> {
    pub fn is_done(&self) -> bool {
        self.0.trim_start().is_empty()
    }

    pub fn sees(&self, prefix: &str) -> bool {
        self.0.trim_start().starts_with(prefix)
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.0.trim_start().strip_prefix(prefix) else { return false };
        self.0 = rest;
        true
    }

    /// Eats the first of these that comes next.
    pub fn eat_any(&mut self, prefixes: &[&str]) -> bool {
        prefixes.iter().any(|prefix| self.eat(prefix))
    }

    pub fn sign(&mut self) -> Option<i64> {
        if self.eat("-") { Some(-1) } else { self.eat("+").then_some(1) }
    }

    /// Digits; too many of them give `i64::MAX`.
    pub fn integer(&mut self) -> Option<i64> {
        let digits = self.take(|c| c.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(i64::MAX))
    }

    pub fn name(&mut self) -> &'a str {
        self.take(is_name_character)
    }

    pub fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let text = self.0.trim_start();
        let (taken, rest) = text.split_at(text.find(|c| !wanted(c)).unwrap_or(text.len()));
        if !taken.is_empty() {
            self.0 = rest;
        }
        taken
    }

    /// What follows `^` or `**`, or 1 if neither is there. `None` if it is malformed.
    pub fn exponent(&mut self) -> Option<i64> {
        if !self.eat_any(&["^", "**"]) {
            return Some(1);
        }
        let close = [("{", "}"), ("(", ")")].into_iter().find(|(open, _)| self.eat(open));
        let exponent =
            self.sign().unwrap_or(1) * self.integer().filter(|&value| value < i64::MAX)?;
        close.is_none_or(|(_, close)| self.eat(close)).then_some(exponent)
    }

    /// `8`, `2^3` or `2**3`, saturating.
    pub fn order(&mut self) -> Option<u64> {
        let base = self.integer()? as u64;
        Some(base.saturating_pow(u32::try_from(self.exponent()?).ok()?))
    }

    /// The same, or `2, 3` as in the arguments of `GF` and `Z`.
    pub fn order_arguments(&mut self) -> Option<u64> {
        let order = self.order()?;
        let mut ahead = *self;
        let Some(degree) = ahead.eat(",").then(|| ahead.integer()).flatten() else {
            return Some(order);
        };
        *self = ahead;
        Some(order.saturating_pow(u32::try_from(degree).unwrap_or(u32::MAX)))
    }

    /// Skips a bracketed group, with any inside it. It says whether one was there, and closed.
    pub fn skip_group(&mut self, open: char, close: char) -> bool {
        let text = self.0.trim_start();
        if !text.starts_with(open) {
            return false;
        }
        let mut depth = 0;
        for (at, character) in text.char_indices() {
            depth += i32::from(character == open) - i32::from(character == close);
            if depth == 0 {
                self.0 = &text[at + 1..];
                return true;
            }
        }
        false
    }
}
