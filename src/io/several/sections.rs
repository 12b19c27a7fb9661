//! Gives each matrix of a text the titles, definitions and statements that belong to it.

use core::ops::Range;
use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;

use super::matrices;
use crate::io::text::lexer::without_comment;
use crate::io::text::scanner::names;

/// The parts of the text that bear on one matrix.
#[derive(Default)]
pub struct Section {
    /// The first line of its matrix.
    pub line: usize,
    /// Its variable, or else its title.
    pub name: String,
    spans: Vec<Range<usize>>,
    /// The lines before it, as far as they are not blank and are its own.
    title: Vec<Range<usize>>,
    is_source: bool,
}

pub struct Sections {
    text: String,
    pub sections: Vec<Section>,
}

/// A line without its comment.
fn code(line: &str) -> &str {
    without_comment(line).trim()
}

/// The name that a line assigns to.
fn target(line: &str) -> Option<&str> {
    let (left, _) = code(line).split_once('=')?;
    names(left.split('<').next()?).next_back()
}

#[derive(Default)]
struct Divider<'t> {
    sections: Vec<Section>,
    /// The section whose matrix each variable comes from.
    owners: HashMap<&'t str, usize>,
    /// The latest line that defines each other variable, such as a field.
    definitions: HashMap<&'t str, Range<usize>>,
}

impl<'t> Divider<'t> {
    /// Shares out the lines between two matrices, and returns those that are left for the next.
    fn divide(&mut self, text: &'t str, between: Range<usize>, is_last: bool) -> Vec<Range<usize>> {
        let mut lines = Vec::new();
        for line in text[between.clone()].split_inclusive('\n') {
            let start = lines.last().map_or(between.start, |last: &Range<usize>| last.end);
            lines.push(start..start + line.len());
        }
        let is_blank = |span: &Range<usize>| text[span.clone()].trim().is_empty();
        // Text that runs on from a matrix is its own, if a gap sets the next title apart.
        let gap = lines.iter().position(is_blank).filter(|&gap| !lines[gap..].iter().all(is_blank));
        let runs_on = self.sections.last().is_some_and(|previous| !previous.is_source);
        let trailer = if is_last { lines.len() } else { gap.filter(|_| runs_on).unwrap_or(0) };
        let mut title = Vec::new();
        for (index, span) in lines.into_iter().enumerate().filter(|(_, span)| !is_blank(span)) {
            let line = &text[span.clone()];
            // `G =` on a line of its own announces the next matrix, and uses no earlier one.
            let used = if code(line).ends_with('=') { "" } else { code(line) };
            let mut owners: Vec<usize> =
                names(used).filter_map(|name| self.owners.get(name).copied()).collect();
            if let (Some(&owner), Some(name)) = (owners.last(), target(line)) {
                self.owners.insert(name, owner);
            }
            if owners.is_empty() && (index < trailer || line.trim_start().starts_with([')', '>'])) {
                owners.extend(self.sections.len().checked_sub(1));
            }
            if owners.is_empty() {
                title.push(span.clone());
            }
            owners.into_iter().for_each(|owner| self.sections[owner].spans.push(span.clone()));
        }
        title
    }

    /// `own` is the matrix with the rest of its lines, and `lead` what is before it on the first.
    fn add(&mut self, text: &'t str, title: Vec<Range<usize>>, own: Range<usize>, lead: &'t str) {
        let mut section = Section { is_source: lead.contains(['=', '(']), ..Section::default() };
        for span in &title {
            let line = &text[span.clone()];
            if let Some(name) = target(line).filter(|_| !code(line).ends_with(['=', ',', '('])) {
                self.definitions.insert(name, span.clone());
            }
        }
        let heading = title
            .iter()
            .map(|span| text[span.clone()].trim_matches(['#', '%', '/', ':', '=', ' ', '\n']))
            .rfind(|line| !line.ends_with("enerator matrix"));
        section.name = target(lead).or(heading).unwrap_or("").into();
        if section.is_source {
            section.spans.extend(self.definitions.values().cloned());
            self.owners.extend(target(lead).map(|name| (name, self.sections.len())));
        }
        section.spans.push(own);
        section.title = title;
        self.sections.push(section);
    }
}

impl Sections {
    pub fn new(mut text: String) -> Self {
        let mut matrices = matrices::find(&mut text);
        if matrices.is_empty() {
            matrices.push(0..text.len());
        }
        let (mut divider, mut end, mut line) = (Divider::default(), 0, 1);
        for (index, matrix) in matrices.iter().enumerate() {
            let start = text[end..matrix.start].rfind('\n').map_or(end, |at| end + at + 1);
            let title = divider.divide(&text, end..start, false);
            line += text[end..start].matches('\n').count();
            // The rest of its line is its own, up to any next matrix on that line.
            let next = matrices.get(index + 1).map(|next| next.start);
            let rest = &text[matrix.end..next.unwrap_or(text.len())];
            let length =
                rest.find('\n').or(rest.find(';').filter(|_| next.is_some())).map(|at| at + 1);
            end = matrix.end + length.unwrap_or(if next.is_some() { 0 } else { rest.len() });
            divider.add(&text, title, start..end, &text[start..matrix.start]);
            divider.sections[index].line = line;
            line += text[start..end].matches('\n').count();
        }
        divider.divide(&text, end..text.len(), true);
        let mut sections = divider.sections;
        // What the first title has beyond the length of the second is a heading for all.
        if let [first, rest @ ..] = &mut sections[..] {
            let common = first
                .title
                .len()
                .saturating_sub(rest.first().map_or(0, |second| second.title.len()));
            for section in rest {
                let is_shared = |span: &&Range<usize>| {
                    !section.is_source || code(&text[(*span).clone()]).is_empty()
                };
                let shared: Vec<_> =
                    first.title[..common].iter().filter(is_shared).cloned().collect();
                section.spans.extend(shared);
            }
        }
        Self { text, sections }
    }

    /// The text of one section. Of the rest only the line ends are left, so lines keep their numbers.
    pub fn text(&self, section: &Section) -> String {
        let mut spans: Vec<&Range<usize>> = section.spans.iter().chain(&section.title).collect();
        spans.sort_by_key(|span| span.start);
        spans.dedup();
        let (mut text, mut end) = (String::new(), 0);
        for span in spans {
            text += &"\n"
                .repeat(self.text[end..span.start].bytes().filter(|&byte| byte == b'\n').count());
            text += &self.text[span.clone()];
            end = span.end;
        }
        text
    }

    /// The text before the first matrix.
    pub fn heading(&self) -> &str {
        &self.text[..self.sections[0].title.last().map_or(0, |span| span.end)]
    }
}
