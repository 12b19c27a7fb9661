//! Which field a file means, from the settings, its declarations and a survey of its entries.

use std::format;

use super::declarations::{Declarations, Integers};
use super::modulus::{Modulus, field_of, matlab_modulus, modulus_text, spell};
use super::names::{NamedField, Rank, is_prime};
use super::subfield::contains;
use super::survey::Survey;
use super::value::Value;
use crate::Field;
use crate::io::error::{ReadError, Result, ring};
use crate::message::setting;

/// All that bears on the field.
pub struct Evidence<'e> {
    pub field: Option<Field>,
    pub modulus: Option<&'e Modulus>,
    pub declared: &'e Declarations<'e>,
    /// The last line of the matrix.
    pub last_line: usize,
    pub survey: &'e Survey<'e>,
}

impl Evidence<'_> {
    /// The field that the entries are written in, and that of the matrix, which a setting may make
    /// larger.
    pub fn settle(&self) -> Result<(Field, Field)> {
        self.refuse_rings()?;
        let (named, line) = match (self.named_field()?, self.field) {
            (Some(named), _) => named,
            (None, Some(given)) => (given, 0),
            (None, None) => (self.binary_by_default()?, 0),
        };
        let conway = self.field.unwrap_or(named);
        if !contains(conway, named) {
            let given = setting("field").to(conway.order());
            return Err(ReadError::at(
                line,
                format!("the file is over {named}, which contradicts {given}"),
            ));
        }
        let given = self.modulus.map(|modulus| modulus.apply(conway)).transpose()?;
        let written = self.written_field(named, given.filter(|_| named == conway))?;
        Ok((written, if named == conway { written } else { given.unwrap_or(conway) }))
    }

    /// A setting may overrule a remark about a ring, but cannot make Z4 into GF(4).
    fn refuse_rings(&self) -> Result<()> {
        let given = self.field.map(|field| u64::from(field.order()));
        let is_applied = self.declared.candidates().any(|named| named.rank == Rank::Applied);
        let stands = |named: &&NamedField| {
            !named.is_aside() || (!is_applied && given.is_none_or(|order| order == named.order))
        };
        match self.declared.names.rings.iter().find(stands) {
            Some(named) => Err(ring(named.order).on(named.line)),
            None => Ok(()),
        }
    }

    /// The field that the file names or that its `Z(q)` need, with the line that says so.
    fn named_field(&self) -> Result<Option<(Field, usize)>> {
        let named = self.declared.field(self.last_line);
        let doubt = self.doubt(named);
        let is_settled = self.field.is_some() || self.survey.conway.is_some();
        if let Some((line, cause)) = doubt.filter(|_| !is_settled) {
            return Err(ReadError::at(line, format!("{cause} with {}", setting("field"))));
        }
        let Some(named) =
            named.filter(|named| doubt.is_none() && !(named.is_aside() && is_settled))
        else {
            // A setting that holds every Z(q) also gives meaning to any symbols beside them.
            let larger = |least| {
                self.field.filter(|&given| contains(given, least) && self.survey.symbol.is_some())
            };
            return Ok(self
                .survey
                .conway
                .map(|(least, line)| (larger(least).unwrap_or(least), line)));
        };
        let field = field_of(named.order).map_err(|error| error.on(named.line))?;
        match self.survey.conway {
            Some((least, line)) if !contains(field, least) => Err(ReadError::at(
                line,
                format!("the entries need {least}, but line {} names {field}", named.line),
            )),
            _ => Ok(Some((field, named.line))),
        }
    }

    /// Why the field that was named, or the default, cannot be trusted, and on which line.
    fn doubt(&self, named: Option<NamedField>) -> Option<(usize, &'static str)> {
        let names = &self.declared.names;
        if let Some(named) = named.filter(|&named| self.has_rival(named)) {
            return Some((named.line, "the file mentions several fields; choose one"));
        }
        if let Some(line) = names.unreadable.filter(|_| named.is_none_or(|named| named.is_aside()))
        {
            return Some((line, "the field here cannot be read; give it"));
        }
        let hint = names.hint.filter(|_| named.is_none())?;
        Some((hint, "the prime here may be the order of the field; give the field"))
    }

    /// Whether some other field than this one could as well be meant.
    fn has_rival(&self, chosen: NamedField) -> bool {
        if self.declared.has_magma_header {
            return false;
        }
        // A prime field is named on the way to an extension, but may also be that of a subcode.
        let is_extended = chosen.rank == Rank::Applied
            || !self.survey.is_binary()
            || !self.declared.moduli.is_empty()
            || self.declared.integers.is_some();
        let is_its_base = |order| {
            is_prime(order)
                && chosen.order.is_multiple_of(order)
                && !chosen.is_aside()
                && is_extended
        };
        let is_called_binary =
            self.declared.names.binary.is_some() && chosen.order > 2 && !is_extended;
        is_called_binary
            || self
                .declared
                .candidates()
                .any(|other| other.order != chosen.order && !is_its_base(other.order))
    }

    fn binary_by_default(&self) -> Result<Field> {
        let field = setting("field");
        let symbol = self.survey.symbol.map(|(name, line)| (Value::Text(name), line));
        let first =
            [self.survey.beyond_binary, symbol].into_iter().flatten().min_by_key(|&(_, line)| line);
        match first {
            Some(_) if symbol.is_none() && self.declared.integers == Some(Integers::Residues) => {
                Ok(Field::GF2)
            }
            Some((value, line)) => {
                let mut advice = format!("give it with {field}");
                if symbol.is_none() {
                    advice += &format!(", or {} if these are shifts", setting("circulant"));
                }
                let value = value.quoted();
                Err(ReadError::at(
                    line,
                    format!("{value} is neither 0 nor 1, and no field is named; {advice}"),
                ))
            }
            None if self.modulus.is_some() => {
                let modulus = setting("modulus");
                Err(ReadError::new(format!("{modulus} needs {field}, since no field is named")))
            }
            None => Ok(Field::GF2),
        }
    }

    /// The named field with its modulus. `given` is that field with the modulus of the setting.
    fn written_field(&self, named: Field, given: Option<Field>) -> Result<Field> {
        let by_gap = self.survey.conway.map(|(_, line)| (named, line));
        match (self.stated_modulus(named)?.or(by_gap), given) {
            (Some((stated, line)), Some(given)) if stated != given => {
                let (stated, given) =
                    (modulus_text(stated).unwrap_or_default(), setting("modulus"));
                Err(ReadError::at(
                    line,
                    format!("the file's modulus is {stated}, which contradicts {given}"),
                ))
            }
            (Some((field, _)), _) | (None, Some(field)) => Ok(field),
            (None, None) => self.default_modulus(named),
        }
    }

    /// The field with the modulus that the file states, and the line.
    fn stated_modulus(&self, conway: Field) -> Result<Option<(Field, usize)>> {
        let mut stated: Option<(Field, usize)> = None;
        for (modulus, line) in self.declared.moduli.iter().filter(|_| conway.degree() > 1) {
            let field = match modulus {
                Some(modulus) => modulus.apply(conway).map_err(|error| error.on(*line))?,
                None if self.modulus.is_some() || self.survey.is_binary() => continue,
                None => {
                    let cause = format!(
                        "the modulus here cannot be read; give it with {}",
                        setting("modulus")
                    );
                    return Err(ReadError::at(*line, cause));
                }
            };
            if stated.get_or_insert((field, *line)).0 != field {
                return Err(ReadError::at(*line, "this modulus differs from one named earlier"));
            }
        }
        Ok(stated)
    }

    /// Conway's, unless the text holds another or bare integers could as well be meant with MATLAB's.
    fn default_modulus(&self, conway: Field) -> Result<Field> {
        let choice = |name: &str| setting("modulus").to(name);
        for (polynomial, line) in self.declared.polynomials.iter().filter(|_| conway.degree() > 1) {
            let other = polynomial.apply(conway).ok().filter(|&other| other != conway);
            if let Some(other) = other.and_then(modulus_text) {
                let choices = format!("{} or {}", choice(&other), choice("conway"));
                return Err(ReadError::at(
                    *line,
                    format!("{other} may be meant as the modulus; give {choices}"),
                ));
            }
        }
        let (Some(matlab), Some((_, line))) = (matlab_modulus(conway), self.survey.beyond_binary)
        else {
            return Ok(conway);
        };
        let (ours, theirs) = (modulus_text(conway).unwrap_or_default(), spell(matlab, 2, "x"));
        let choices = format!(
            "{} ({ours}: GAP, Magma, Sage, galois) or {} ({theirs})",
            choice("conway"),
            choice("matlab")
        );
        Err(ReadError::at(
            line,
            format!(
                "integers in {conway} depend on the modulus, and so may the distance; choose {choices}"
            ),
        ))
    }
}
