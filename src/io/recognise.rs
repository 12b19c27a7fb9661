//! Chooses the layout of a text by its content.

use std::boxed::Box;

use super::error::{ReadError, Result};
use super::field::declarations::{Declarations, NamedField};
use super::field::modulus::{Modulus, field_of};
use super::format::Format;
use super::layouts::alist::Alist;
use super::layouts::brackets::Brackets;
use super::layouts::challenge::Challenge;
use super::layouts::expression::{assigned_name, shown_name};
use super::layouts::layout::Layout;
use super::layouts::lines::Lines;
use super::layouts::market::{self, Market};
use super::settings::Settings;
use super::text::lexer::Lexer;
use super::text::scanner::Scanner;
use crate::Role;

pub struct Recognised<'a> {
    pub layout: Box<dyn Layout<'a> + 'a>,
    pub format: Format,
    pub declared: Declarations<'a>,
    /// Whether the text spells out every entry, row by row.
    pub is_dense_text: bool,
    /// What the name of the matrix suggests: `G`, or `H`, `Hx` and the like.
    pub named: Option<Role>,
}

pub fn recognise<'a>(text: &'a str, settings: &Settings) -> Result<Recognised<'a>> {
    let mut declared = Declarations::find(text);
    let is = |formats: &[Format], is_likely: &dyn Fn() -> bool| {
        settings.format.map_or_else(is_likely, |format| formats.contains(&format))
    };
    let exponents = match settings.format {
        Some(Format::AlistPowers) => Some(true),
        Some(Format::AlistIntegers) => Some(false),
        _ => declared.exponents,
    };
    let (alist, challenge) = (Alist::new(text, exponents), Challenge { text });
    let (layout, format): (Box<dyn Layout>, _) =
        if is(&[Format::MatrixMarket], &|| market::banner(text).is_some()) {
            // QDistRnd writes the elements of an extension field as exponents.
            let named = declared.fields.iter().find(|named| !named.is_aside);
            let is_extension = named
                .is_some_and(|named| field_of(named.order).is_ok_and(|field| field.degree() > 1));
            (Box::new(Market::new(text, exponents.unwrap_or(is_extension))?), Format::MatrixMarket)
        } else if is(&[Format::Challenge], &|| challenge.is_likely()) {
            (Box::new(challenge), Format::Challenge)
        } else if is(&[Format::Alist, Format::AlistPowers, Format::AlistIntegers], &|| {
            declared.exponents.is_some()
                || alist.is_likely(settings.field.is_some() || !declared.fields.is_empty())
        }) {
            declared.fields.extend(alist.order().map(|(order, line)| NamedField {
                order,
                line,
                is_aside: false,
            }));
            (Box::new(alist), Format::Alist)
        } else {
            return dense_text(text, settings, declared);
        };
    Ok(Recognised { layout, format, declared, is_dense_text: false, named: None })
}

fn dense_text<'a>(
    text: &'a str,
    settings: &Settings,
    mut declared: Declarations<'a>,
) -> Result<Recognised<'a>> {
    let lexer = Lexer::new(text, declared.generator);
    let may_be = |format| settings.format.is_none_or(|given| given == format);
    let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    if has(&["GF2 vector of length", "matrix over GF2>"]) {
        return Err(ReadError::new("GAP did not print the entries; use its Display or Print"));
    }
    let newline_ends_row = match settings.format {
        Some(format) => Some(format == Format::Matlab),
        None => declared.is_magma.then_some(false),
    };
    let is_flat = matches!(settings.format, Some(Format::Plain | Format::Csv));
    let (layout, guess): (Box<dyn Layout>, _) = if let Some(latex) =
        if may_be(Format::Latex) { Lines::latex(lexer, settings.transpose)? } else { None }
    {
        (Box::new(latex), Format::Latex)
    } else if let Some(brackets) =
        (!is_flat).then(|| Brackets::find(lexer, newline_ends_row, settings.transpose)).flatten()
    {
        let lead = brackets.lead();
        if lead.ends_with("gf(") {
            declare_matlab_field(brackets.after_first_list(), lead.lines().count(), &mut declared)?;
        }
        let guess = match () {
            _ if declared.is_magma || has(&["$.1"]) => Format::Magma,
            _ if lead.ends_with("gf(")
                || (lead.ends_with('=') && !lead.ends_with(":=") && !has(&["[[", "],"])) =>
            {
                Format::Matlab
            }
            _ if has(&["array(", "[[", "],"]) && !lead.contains("atrix(") => Format::Numpy,
            _ => Format::Sage,
        };
        (Box::new(brackets), guess)
    } else {
        let order = declared.likely_order(settings.field);
        let guess = match () {
            _ if has(&["Columns ", "Array elements"]) => Format::Matlab,
            _ if has(&["z = Z(", " . "]) => Format::Gap,
            _ if text
                .lines()
                .rfind(|line| !line.trim().is_empty())
                .is_some_and(|line| line.contains([',', ';'])) =>
            {
                Format::Csv
            }
            _ => Format::Plain,
        };
        (
            Box::new(Lines::new(lexer, (settings.format != Some(Format::Plain)).then_some(order))),
            guess,
        )
    };
    let lines = text.lines().take(100);
    let names = lines.clone().filter_map(assigned_name).chain(lines.filter_map(shown_name));
    let named = names.filter(|name| name.len() < 10).find_map(|name| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        match stem.to_ascii_lowercase().as_str() {
            "g" => Some(Role::Generator),
            "h" | "hx" | "hz" | "h_x" | "h_z" | "pcm" => Some(Role::ParityCheck),
            _ => None,
        }
    });
    Ok(Recognised {
        layout,
        format: settings.format.unwrap_or(guess),
        declared,
        is_dense_text: true,
        named,
    })
}

/// Reads the `, m` or `, m, modulus` that follows the list in MATLAB's `gf([...], m)`.
fn declare_matlab_field(arguments: &str, line: usize, declared: &mut Declarations) -> Result<()> {
    let mut scanner = Scanner(arguments);
    let unreadable = || ReadError::at(line, "the arguments of gf() must be numbers here");
    let degree = if scanner.eat(",") { scanner.integer().ok_or_else(unreadable)? } else { 1 };
    let modulus = if scanner.eat(",") {
        Modulus::scan(&mut scanner).ok_or_else(unreadable)?
    } else {
        Modulus::Matlab
    };
    declared.fields.push(NamedField {
        order: 2u64.saturating_pow(degree.min(64) as u32),
        line,
        is_aside: false,
    });
    declared.moduli.push((Some(modulus), line));
    Ok(())
}
