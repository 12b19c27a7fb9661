//! A cursor for short phrases, such as one entry or one declaration.

/// A cursor in a short text. It skips spaces before everything.
pub struct Scanner<'a>(pub &'a str);

impl<'a> Scanner<'a> {
    pub fn is_done(&self) -> bool {
        self.0.trim_start().is_empty()
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        self.0.trim_start().strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    pub fn sign(&mut self) -> Option<i64> {
        [("+", 1), ("-", -1)].into_iter().find(|(sign, _)| self.eat(sign)).map(|(_, value)| value)
    }

    /// Digits; too many of them give `i64::MAX`.
    pub fn integer(&mut self) -> Option<i64> {
        let digits = self.take(|c| c.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(i64::MAX))
    }

    pub fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let text = self.0.trim_start();
        let (taken, rest) = text.split_at(text.find(|c| !wanted(c)).unwrap_or(text.len()));
        self.0 = if taken.is_empty() { self.0 } else { rest };
        taken
    }

    /// What follows `^` or `**`, or 1 if neither is there. `None` if it is malformed.
    pub fn exponent(&mut self) -> Option<i64> {
        if !self.eat("^") && !self.eat("**") {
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
}
