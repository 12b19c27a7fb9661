//! The comment by which a written matrix says that its rows span something other than a linear code.

use super::settings::Settings;

/// The comment is looked for in so many lines at the top.
const COMMENT_LINES: usize = 10;

#[derive(Clone, Copy)]
pub enum Span {
    Stabilizer,
    Gauge,
    Additive,
}

impl Span {
    pub fn comment(self) -> &'static str {
        match self {
            Self::Stabilizer => "span: stabilizer group",
            Self::Gauge => "span: gauge group",
            Self::Additive => "span: additive code",
        }
    }

    /// The settings with what a comment adds to them, unless they say what the rows are themselves.
    pub fn settings_for(text: &str, settings: &Settings) -> Option<Settings> {
        if settings.role.is_some() || settings.is_quantum() || settings.additive {
            return None;
        }
        let is_stated = |span: &Self| {
            let mut lines = text.lines().take(COMMENT_LINES);
            lines.any(|line| line.trim_start_matches(['#', '%', '/']).trim() == span.comment())
        };
        let mut settings = settings.clone();
        match [Self::Stabilizer, Self::Gauge, Self::Additive].into_iter().find(is_stated)? {
            Self::Stabilizer => settings.stabilizer = true,
            Self::Gauge => settings.gauge = true,
            Self::Additive => settings.additive = true,
        }
        Some(settings)
    }
}
