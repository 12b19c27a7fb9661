//! Writing a matrix for another program.

use std::format;
use std::io::{self, BufWriter, Write};
use std::string::{String, ToString};
use std::vec;
use std::vec::Vec;

use super::field::modulus::{modulus_text, spell};
use super::field::subfield::{embed, has_primitive_root, root_in};
use super::format::Format;
use super::span::Span;
use crate::{AnyMatrix, Field, Matrix, Role};

/// Writes a matrix as `Plain`, `Alist`, `MatrixMarket`, `Gap` or `Magma`.
///
/// Comments keep the field and the role, so the text reads back equal with no options. GAP knows
/// only Conway's modulus: a matrix over another is written as its image under an isomorphism.
pub fn write<S: AsRef<[u64]>>(
    matrix: &Matrix<S>,
    role: Role,
    format: Format,
    out: &mut impl Write,
) -> io::Result<()> {
    let (field, rows, columns) = (matrix.field(), matrix.rows(), matrix.columns());
    let support = |row| {
        let entries = (0..columns).map(|column| (column, matrix.0.get(row, column)));
        entries.filter(|&(_, entry)| entry != 0).collect()
    };
    Writer { field, role, span: None, rows, columns, support: &support }.write(format, out)
}

impl AnyMatrix {
    /// Writes it as [`write`](fn@write) does. A sparse matrix may be too long to be made dense.
    pub fn write(&self, role: Role, format: Format, out: &mut impl Write) -> io::Result<()> {
        self.write_as(role, None, format, out)
    }

    pub(crate) fn write_as(
        &self,
        role: Role,
        span: Option<Span>,
        format: Format,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (field, rows, columns) = (self.field(), self.rows(), self.columns());
        let support = &|row| self.row(row);
        Writer { field, role, span, rows, columns, support }.write(format, out)
    }
}

struct Writer<'a> {
    field: Field,
    role: Role,
    span: Option<Span>,
    rows: usize,
    columns: usize,
    /// The column and the value of each nonzero entry of a row.
    support: &'a dyn Fn(usize) -> Vec<(usize, u16)>,
}

/// The logarithm of each nonzero element, to the field's least generator.
fn logarithms(field: Field) -> Vec<u32> {
    let (mut logarithms, mut power) = (vec![0; field.order() as usize], 1);
    let generator = field.primitive_element();
    for exponent in 0..field.order() - 1 {
        logarithms[usize::from(power)] = exponent;
        power = field.mul(power, generator);
    }
    logarithms
}

impl Writer<'_> {
    /// Entries go out one at a time, so they are gathered here: a buffer of the caller's is compiled
    /// in the caller's crate, which may be unoptimised.
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let mut buffer = BufWriter::new(out);
        self.write_unbuffered(format, &mut buffer)?;
        buffer.into_inner()?;
        Ok(())
    }

    fn write_unbuffered(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Plain => self.plain(out),
            Format::Alist => self.alist(out),
            Format::MatrixMarket => self.market(out),
            Format::Gap => self.gap(out),
            Format::Magma => self.magma(out),
            _ => Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "the formats that can be written are plain, alist, mtx, gap and magma",
            )),
        }
    }

    fn role_comment(
        &self,
        mark: &str,
        unless: Option<Role>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if let Some(span) = self.span {
            return writeln!(out, "{mark} {}", span.comment());
        }
        match self.role {
            role if Some(role) == unless => Ok(()),
            Role::Generator => writeln!(out, "{mark} role: generator"),
            Role::ParityCheck => writeln!(out, "{mark} role: parity-check"),
        }
    }

    fn field_comment(&self, out: &mut dyn Write) -> io::Result<()> {
        match modulus_text(self.field) {
            _ if self.field == Field::GF2 => Ok(()),
            Some(modulus) => writeln!(out, "# field: {}, modulus: {modulus}", self.field),
            None => writeln!(out, "# field: {}", self.field),
        }
    }

    /// Writes each row between `open` and `close`, with a comma after all but the last if `listed`.
    /// A matrix without rows gets one of zeros, since dense formats cannot say its length otherwise.
    fn dense_rows(
        &self,
        names: &[String],
        [open, separator, close]: [&str; 3],
        listed: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let rows = self.rows.max(1);
        for row in 0..rows {
            let mut entries = vec![0; self.columns];
            if row < self.rows {
                for (column, entry) in (self.support)(row) {
                    entries[column] = entry;
                }
            }
            for (column, entry) in entries.into_iter().enumerate() {
                out.write_all(if column == 0 { open } else { separator }.as_bytes())?;
                out.write_all(names[usize::from(entry)].as_bytes())?;
            }
            writeln!(out, "{close}{}", if listed && row + 1 < rows { "," } else { "" })?;
        }
        Ok(())
    }

    fn plain(&self, out: &mut dyn Write) -> io::Result<()> {
        self.field_comment(out)?;
        self.role_comment("#", Some(Role::Generator), out)?;
        // A lone `12` could be read as two digits, but a lone `12.0` cannot.
        let suffix = if self.columns == 1 && self.field.order() > 10 { ".0" } else { "" };
        let names: Vec<String> =
            (0..self.field.order()).map(|element| format!("{element}{suffix}")).collect();
        self.dense_rows(&names, ["", " ", ""], false, out)
    }

    /// The nonzero entries of each row, with columns from 1.
    fn supports(&self) -> Vec<Vec<(usize, u16)>> {
        let from_one = |(column, entry)| (column + 1, entry);
        (0..self.rows).map(|row| (self.support)(row).into_iter().map(from_one).collect()).collect()
    }

    fn alist(&self, out: &mut dyn Write) -> io::Result<()> {
        let (rows, is_valued) = (self.supports(), self.field != Field::GF2);
        let mut columns = vec![Vec::new(); self.columns];
        for (row, support) in (1..).zip(&rows) {
            support.iter().for_each(|&(column, entry)| columns[column - 1].push((row, entry)));
        }
        self.field_comment(out)?;
        // A tall or a tiny alist needs the comment to be taken for what it is.
        let is_usual = rows.len() <= columns.len() && columns.len() > 2;
        self.role_comment("#", is_usual.then_some(Role::ParityCheck), out)?;
        if is_valued || !is_usual {
            writeln!(out, "# alist values: integers")?;
        }
        let order = if is_valued { format!(" {}", self.field.order()) } else { String::new() };
        let heaviest = |lists: &[Vec<(usize, u16)>]| lists.iter().map(Vec::len).max().unwrap_or(0);
        writeln!(
            out,
            "{} {}{order}\n{} {}",
            columns.len(),
            rows.len(),
            heaviest(&columns),
            heaviest(&rows)
        )?;
        for lists in [&columns, &rows] {
            writeln!(
                out,
                "{}",
                lists.iter().map(|list| list.len().to_string()).collect::<Vec<_>>().join(" ")
            )?;
        }
        for lists in [&columns, &rows] {
            let width = heaviest(lists);
            for list in lists {
                let padded = list.iter().copied().chain(core::iter::repeat((0, 0))).take(width);
                let spelt = padded.map(|(index, entry)| {
                    if is_valued { format!("{index} {entry}") } else { index.to_string() }
                });
                writeln!(out, "{}", spelt.collect::<Vec<_>>().join(" "))?;
            }
        }
        Ok(())
    }

    fn market(&self, out: &mut dyn Write) -> io::Result<()> {
        let (field, rows) = (self.field, self.supports());
        writeln!(out, "%%MatrixMarket matrix coordinate integer general")?;
        match modulus_text(field) {
            Some(modulus) => {
                let (p, m, format) = (
                    field.characteristic(),
                    field.degree(),
                    if has_primitive_root(field) { "" } else { " Format: VectorInt" },
                );
                writeln!(out, "% Field: GF({p}^{m}) PrimitiveP(x): {modulus}{format}")?;
            }
            None => writeln!(out, "% Field: {field}")?,
        }
        self.role_comment("%", None, out)?;
        writeln!(
            out,
            "{} {} {}",
            rows.len(),
            self.columns,
            rows.iter().map(Vec::len).sum::<usize>()
        )?;
        let values = if has_primitive_root(field) {
            logarithms(field)
        } else {
            (0..field.order()).collect()
        };
        for (row, support) in (1..).zip(&rows) {
            support.iter().try_for_each(|&(column, entry)| {
                writeln!(out, "{row} {column} {}", values[usize::from(entry)])
            })?;
        }
        Ok(())
    }

    fn gap(&self, out: &mut dyn Write) -> io::Result<()> {
        let (field, q) = (self.field, self.field.order());
        let conway = Field::new(q).map_err(io::Error::other)?;
        let (root, logarithms) = (root_in(conway, field), logarithms(conway));
        let name = |element| match element {
            0 => format!("0*Z({})", field.characteristic()),
            _ if field == conway => format!("Z({q})^{}", logarithms[element as usize]),
            _ => format!("Z({q})^{}", logarithms[usize::from(embed(conway, root, element))]),
        };
        let (matrix, constructor) = match self.role {
            Role::Generator => ("G", "GeneratorMatCode"),
            Role::ParityCheck => ("H", "CheckMatCode"),
        };
        self.role_comment("#", None, out)?;
        writeln!(out, "LoadPackage(\"guava\");;\n{matrix} := [")?;
        self.dense_rows(&(0..q).map(name).collect::<Vec<_>>(), ["  [ ", ", ", " ]"], true, out)?;
        writeln!(out, "];;\nC := {constructor}({matrix}, GF({q}));;")
    }

    fn magma(&self, out: &mut dyn Write) -> io::Result<()> {
        let (field, p) = (self.field, self.field.characteristic());
        let logarithms = logarithms(field);
        let name = |element| match element {
            _ if element >= p && has_primitive_root(field) => {
                format!("w^{}", logarithms[element as usize])
            }
            _ if field.degree() > 1 => spell(element, p, "w"),
            _ => format!("{element}"),
        };
        self.role_comment("//", None, out)?;
        match modulus_text(field) {
            Some(modulus) => writeln!(
                out,
                "P<x> := PolynomialRing(GF({p}));\nF<w> := ext<GF({p}) | {modulus}>;"
            )?,
            None => writeln!(out, "F := {field};")?,
        }
        let (matrix, code) = match self.role {
            Role::Generator => ("G", "LinearCode(G)"),
            Role::ParityCheck => ("H", "Dual(LinearCode(H))"),
        };
        writeln!(out, "{matrix} := Matrix(F, {}, {}, [F |", self.rows.max(1), self.columns)?;
        self.dense_rows(
            &(0..field.order()).map(name).collect::<Vec<_>>(),
            ["  ", ", ", ""],
            true,
            out,
        )?;
        writeln!(out, "]);\nC := {code};")
    }
}
