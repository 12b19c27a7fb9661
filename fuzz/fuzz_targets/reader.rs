//! Every format: no panic, a message that is safe to print, and a matrix that survives writing.

#![no_main]

use std::io::Write;
use std::path::Path;

use mindist::io::{Coefficients, Contents, Format, MatrixFile, Reader, write};
use mindist::{Collection, Role};

const FORMATS: &str = "plain csv numpy npy matlab gap magma sage latex alist alist-powers \
    alist-integers mtx challenge qldpc qc coordinates npz mat xlsx pauli dem";
const NPY_MAGIC: &[u8] = b"\x93NUMPY";

/// A stored zip archive. Its checksums would keep mutations of a real one from reaching the readers.
fn zip<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, contents) in files {
        let (mut entry, config) = archive.new_file(name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(contents).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// XML as the sheet of a workbook, and arrays one after another as those of an `.npz`.
fn archives(data: &[u8]) -> Vec<Vec<u8>> {
    if data.starts_with(b"<") {
        return vec![zip([
            ("xl/workbook.xml", &br#"<sheet name="G" id="1"/>"#[..]),
            ("xl/_rels/workbook.xml.rels", br#"<Relationship Id="1" Target="sheet.xml"/>"#),
            ("xl/sharedStrings.xml", b"<sst><si><t>w^2</t></si></sst>"),
            ("xl/sheet.xml", data),
        ])];
    } else if !data.starts_with(NPY_MAGIC) {
        return Vec::new();
    }
    let starts = (0..data.len()).filter(|&at| data[at..].starts_with(NPY_MAGIC));
    let starts: Vec<usize> = starts.chain([data.len()]).collect();
    let arrays = starts.windows(2).map(|pair| &data[pair[0]..pair[1]]);
    let names: [&[&str]; 3] = [
        &["format.npy", "shape.npy", "data.npy", "indices.npy", "indptr.npy"],
        &["format.npy", "shape.npy", "data.npy", "row.npy", "col.npy"],
        &["hx.npy", "hz.npy", "q.npy"],
    ];
    names.map(|names| zip(names.iter().copied().zip(arrays.clone()))).into()
}

fn assert_safe(message: impl ToString) {
    let message = message.to_string();
    assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
}

fn assert_reads_back(file: &MatrixFile, choice: usize) {
    let (rows, columns) = (file.matrix.rows(), file.matrix.columns());
    if rows == 0 || rows * columns >= 2000 || file.matrix.field().order() >= 300 {
        return;
    }
    let format = [Format::Plain, Format::Alist, Format::MatrixMarket, Format::Magma][choice % 4];
    let mut text = Vec::new();
    write(&file.matrix, file.role, format, &mut text).unwrap();
    let again = Reader::new().read(&text).and_then(Contents::into_matrix).unwrap();
    assert!(again.matrix == file.matrix && again.role == file.role);
}

fn read(reader: &Reader, data: &[u8], choice: usize) {
    match reader.read(data) {
        Err(error) => assert_safe(error),
        Ok(Contents::Matrix(file)) => {
            file.notes.iter().for_each(assert_safe);
            assert_reads_back(&file, choice);
        }
        Ok(_) => {}
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The options follow from the length, so that sample files are seeds as they stand.
    let choice = data.len();
    let field = ["2", "3", "4", "8", "9", "16", "64"][choice % 7];
    let with_field = Reader::new().field(field).unwrap().role(Role::Generator);
    let special = match FORMATS.split(' ').nth(choice % 25) {
        Some(format) => with_field.clone().format(format.parse().unwrap()),
        None if choice.is_multiple_of(2) => Reader::new().circulant(1 + choice % 5),
        None => with_field.clone().transpose(true),
    };
    for reader in [&Reader::new(), &with_field, &special] {
        read(reader, data, choice);
    }
    for archive in archives(data) {
        read(&Reader::new(), &archive, choice);
    }
    if let Ok(codes) = Collection::read(&Reader::new(), Path::new("codes"), data) {
        codes.subjects().filter_map(Result::err).for_each(assert_safe);
    }
    if let Ok(text) = str::from_utf8(data) {
        for reader in [&with_field, &with_field.clone().coefficients(Coefficients::Descending)] {
            let _ = reader.polynomials(1 + choice % 12, "1", &[text]);
        }
        let _ = Reader::new().field(text);
        let _ = with_field.modulus(text).and_then(|reader| reader.read(b"1 0"));
    }
});
