//! Text that names settings, which each front spells in its own way.

use core::fmt;
use std::format;
use std::string::{String, ToString};

/// These bracket a setting inside a message. Users' text enters messages with its control
/// characters escaped, so it cannot hold them.
const START: char = '\u{2}';
const END: char = '\u{3}';

/// A setting, for use in the `format!` of a [`Message`].
///
/// Its name is in snake case, as a keyword is: `parity_check`.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    name: &'static str,
    value: Option<String>,
}

pub(crate) fn setting(name: &'static str) -> Setting {
    Setting { name, value: None }
}

impl Setting {
    pub fn to(self, value: impl ToString) -> Self {
        Self { value: Some(value.to_string()), ..self }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(value) => write!(f, "{START}{}={value}{END}", self.name),
            None => write!(f, "{START}{}{END}", self.name),
        }
    }
}

/// An error's or a note's text. It may name settings, which a command line spells as flags and a
/// binding as keywords. `Display` writes them as `field = 8`, in backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message(String);

impl Message {
    pub(crate) fn new(text: impl ToString) -> Self {
        Self(text.to_string())
    }

    /// The same message, about a file or another place.
    pub(crate) fn within(&self, place: impl fmt::Display) -> Self {
        Self(format!("{place}: {}", self.0))
    }

    pub(crate) fn in_brackets(&self) -> Self {
        Self(format!("({})", self.0))
    }

    /// The same message, with another clause.
    pub(crate) fn followed_by(&self, clause: impl fmt::Display) -> Self {
        Self(format!("{}; {clause}", self.0))
    }

    /// The text, with each setting written by `spell(name, value)`. Names are in snake case.
    pub fn spell(&self, spell: impl Fn(&str, Option<&str>) -> String) -> String {
        let mut text = String::new();
        let mut rest = self.0.as_str();
        while let Some((before, after)) = rest.split_once(START) {
            let (setting, after) = after.split_once(END).unwrap_or((after, ""));
            text += before;
            text += &match setting.split_once('=') {
                Some((name, value)) => spell(name, Some(value)),
                None => spell(setting, None),
            };
            rest = after;
        }
        text + rest
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(|name, value| match value {
            Some(value) => format!("`{name} = {value}`"),
            None => format!("`{name}`"),
        }))
    }
}

impl core::error::Error for Message {}

/// Users' text with nothing in it that a terminal would obey.
pub(crate) fn inert(text: &str) -> String {
    let is_plain = |c: char| matches!(c, '\\' | '\'' | '"');
    text.chars()
        .map(|c| if is_plain(c) { c.to_string() } else { c.escape_debug().to_string() })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_front_spells_the_settings_and_users_cannot() {
        let forged = inert("\u{2}seed\u{3}");
        let message = Message::new(format!(
            "{forged}: give {} or {}",
            setting("field").to(8),
            setting("parity_check")
        ));
        let flag = |name: &str, value: Option<&str>| format!("--{name}[{}]", value.unwrap_or(""));
        assert_eq!(message.spell(flag), r"\u{2}seed\u{3}: give --field[8] or --parity_check[]");
        assert_eq!(message.to_string(), r"\u{2}seed\u{3}: give `field = 8` or `parity_check`");
    }
}
