//! All that the text around a matrix says about it, once the matrix has been found.

use super::error::Result;
use super::field::declarations::Declarations;
use super::format::Format;
use super::layouts::layout::Extent;
use super::recognise::Recognised;
use super::settings::Settings;
use super::source::flow::{Given, Usage, follow};
use super::source::signs::{Signs, role_of_name};
use super::source::surroundings::Surroundings;

/// The comments of a format of numbers are within so many lines of its top.
const HEADING_LINES: usize = 20;

pub struct Context<'a> {
    pub around: Surroundings<'a>,
    /// Whether the format is one that source code may surround.
    pub is_source: bool,
    /// With the fields that the code applies to the matrix.
    pub declared: Declarations<'a>,
    pub usage: Usage<'a>,
    pub signs: Signs,
}

impl<'a> Context<'a> {
    /// Refuses a text that makes another matrix the one meant. Any warning is added to the extent.
    pub fn read(
        settings: &Settings,
        recognised: &Recognised<'a>,
        extent: &mut Extent,
    ) -> Result<Self> {
        let (text, is_source) = (recognised.text, !extent.body.is_empty());
        let mut declared = recognised.declared.clone();
        let mut usage = Usage::default();
        let mut around = Surroundings { text, body: extent.body.clone() };
        if !is_source {
            let end = text.split_inclusive('\n').take(HEADING_LINES).map(str::len).sum();
            around = Surroundings { text: &text[..end], body: end..end };
        } else if recognised.format != Format::Latex {
            let role = settings.role.or(declared.role);
            let given = Given { role, is_transposed: settings.transpose, is_flat: extent.is_flat };
            usage = follow(&around, &given, &mut declared)?;
            extent.warnings.extend(usage.warning.take());
        }
        if let Some(own) = usage.names.first().copied().or(around.last_capital()) {
            around.refuse_block(own)?;
        }
        let mut signs = Signs::find(&around);
        signs.variable = settings.member_name.as_deref().and_then(role_of_name);
        // The n and k in a sparse file are often those of a quantum code.
        if !is_source || settings.additive || settings.is_quantum() {
            signs.parameters.clear();
        }
        signs.parameters.extend(extent.stated);
        let size = (extent.columns as u64, extent.rows as u64);
        if !signs.parameters.iter().any(|stated| (stated.n, stated.k) == size) {
            extent.division.take().map_or(Ok(()), Err)?;
        }
        declared.names.hint = declared.names.hint.or(extent.field_hint);
        Ok(Self { around, is_source, declared, usage, signs })
    }
}
