//! Excel workbooks. Each sheet becomes CSV with a line for each row, and is then read as that.

use std::string::String;
use std::vec::Vec;

use roxmltree::{Document, Node, ParsingOptions};

use super::budget::{Budget, damaged};
use super::members::{Body, Member, Members};
use super::zip::Archive;
use crate::io::error::{ReadError, Result};
use crate::io::format::Format;
use crate::io::text::element::is_element;

pub const WORKBOOK: &str = "xl/workbook.xml";
const RELATIONS: &str = "xl/_rels/workbook.xml.rels";
const STRINGS: &str = "xl/sharedStrings.xml";
/// A cell is three nodes, and a node takes about 80 bytes.
const MOST_NODES: u32 = 1 << 24;
/// Excel's own limits.
const MOST_ROWS: usize = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;

pub fn read(archive: &mut Archive) -> Result<Members> {
    let mut strings = Vec::new();
    if archive.has(STRINGS) {
        let bytes = archive.read(STRINGS)?;
        strings.extend(named(parse(&bytes)?.root(), "si").map(rich_text));
    }
    let (workbook, relations) = (archive.read(WORKBOOK)?, archive.read(RELATIONS)?);
    let (workbook, relations) = (parse(&workbook)?, parse(&relations)?);
    let mut members = Members::new(Format::Xlsx);
    for sheet in named(workbook.root(), "sheet") {
        let id = sheet.attributes().find(|attribute| attribute.name() == "id").map(|id| id.value());
        let relation =
            named(relations.root(), "Relationship").find(|relation| relation.attribute("Id") == id);
        let target = relation
            .and_then(|relation| relation.attribute("Target"))
            .ok_or_else(|| damaged("a sheet is missing"))?;
        let bytes = archive.read(
            &target.strip_prefix('/').map_or_else(|| ["xl/", target].concat(), String::from),
        )?;
        let cells = cells(parse(&bytes)?.root(), &strings, &mut archive.budget)?;
        let name = sheet.attribute("name").unwrap_or("").into();
        if !cells.chunk_by(|a, b| a.row == b.row).all(|row| row.iter().any(Cell::is_prose)) {
            let text = csv(&cells, &mut archive.budget)?;
            members.matrices.push(Member { name, body: Body::File(text.into_bytes()) });
        } else if !cells.is_empty() {
            members.others.push(name);
        }
    }
    Ok(members)
}

fn parse(bytes: &[u8]) -> Result<Document<'_>> {
    let options = ParsingOptions { nodes_limit: MOST_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(str::from_utf8(bytes).map_err(damaged)?, options).map_err(
        |error| match error {
            roxmltree::Error::NodesLimitReached => {
                ReadError::limit("a sheet is past the limit of 5 million cells; save it as CSV")
            }
            error => damaged(error),
        },
    )
}

fn named<'d>(parent: Node<'d, 'd>, name: &'static str) -> impl Iterator<Item = Node<'d, 'd>> {
    parent.descendants().filter(move |node| node.tag_name().name() == name)
}

fn rich_text<'d>(parent: Node<'d, 'd>) -> String {
    named(parent, "t").filter_map(|part| part.text()).collect()
}

/// A cell that is not empty. Rows and columns count from 1.
struct Cell {
    row: usize,
    column: usize,
    text: String,
}

impl Cell {
    /// Whether it has a word. A sheet with one in every row holds only notes.
    fn is_prose(&self) -> bool {
        let is_word = |word: &str| {
            word.contains(char::is_lowercase)
                && word.len() > 2
                && word.chars().all(char::is_alphabetic)
                && !is_element(word, None)
        };
        self.text.split([' ', ':', '.', ',']).any(is_word)
    }
}

fn cells<'d>(sheet: Node<'d, 'd>, strings: &[String], budget: &mut Budget) -> Result<Vec<Cell>> {
    let (mut cells, mut row) = (Vec::new(), 0);
    for line in named(sheet, "row") {
        let previous = row;
        row = line.attribute("r").and_then(|number| number.parse().ok()).unwrap_or(row + 1);
        let mut column = 0;
        for cell in named(line, "c") {
            let before = column;
            column = cell.attribute("r").map_or(column + 1, column_number);
            if row <= previous || column <= before || row > MOST_ROWS || column > MOST_COLUMNS {
                return Err(damaged("the cells of a sheet are out of order"));
            }
            let text = cell_text(cell, strings)?.replace(['\n', '\r'], " ");
            budget.spend(text.len())?;
            if !text.trim().is_empty() {
                cells.push(Cell { row, column, text });
            }
        }
    }
    Ok(cells)
}

/// The 28 of `AB3`.
fn column_number(reference: &str) -> usize {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase);
    letters.fold(0, |number: usize, letter| {
        number.saturating_mul(26).saturating_add(usize::from(letter - b'A') + 1)
    })
}

fn cell_text<'d>(cell: Node<'d, 'd>, strings: &[String]) -> Result<String> {
    let value = named(cell, "v").next().and_then(|value| value.text());
    match (cell.attribute("t"), value) {
        (Some("s"), Some(index)) => {
            let string = index.parse().ok().and_then(|index: usize| strings.get(index));
            string.cloned().ok_or_else(|| damaged("a string is missing"))
        }
        (Some("inlineStr"), _) => Ok(rich_text(cell)),
        (_, Some(value)) => Ok(value.into()),
        (kind, None) if kind != Some("str") && named(cell, "f").next().is_some() => Err(
            ReadError::new("a formula has no stored value; open the workbook, and save it again"),
        ),
        (_, None) => Ok(String::new()),
    }
}

/// Columns that are empty on the left of every cell are left out.
fn csv(cells: &[Cell], budget: &mut Budget) -> Result<String> {
    let first_column = cells.iter().map(|cell| cell.column).min().unwrap_or(1);
    let (mut text, mut row, mut column) = (String::new(), 1, first_column);
    for cell in cells {
        if cell.row > row {
            text += &"\n".repeat(cell.row - row);
            (row, column) = (cell.row, first_column);
        }
        budget.spend(cell.column - column)?;
        text += &",".repeat(cell.column - column);
        text += &cell.text;
        column = cell.column;
    }
    Ok(text)
}
