//! Every format: no panic, a message that is safe to print, and a matrix that survives writing.

#![no_main]

use mindist::Role;
use mindist::io::{Contents, Format, Reader, write};

const FORMATS: [&str; 15] = [
    "plain",
    "csv",
    "numpy",
    "npy",
    "matlab",
    "gap",
    "magma",
    "sage",
    "latex",
    "alist",
    "alist-powers",
    "alist-integers",
    "mtx",
    "challenge",
    "qldpc",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The options follow from the length, so that sample files are seeds as they stand.
    let choice = data.len();
    let with_field = Reader::new()
        .field(["2", "3", "4", "8", "9", "16", "64"][choice % 7])
        .unwrap()
        .role(Role::Generator);
    let special = match choice % 17 {
        15 => Reader::new().circulant(1 + choice % 5),
        16 => with_field.clone().transpose(true),
        format => with_field.clone().format(FORMATS[format].parse().unwrap()),
    };
    for reader in [Reader::new(), with_field.clone(), special] {
        match reader.read(data) {
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
            Ok(Contents::Matrix(file))
                if file.matrix.rows() > 0
                    && file.matrix.rows() * file.matrix.columns() < 2000
                    && file.matrix.field().order() < 300 =>
            {
                let mut text = Vec::new();
                write(
                    &file.matrix,
                    file.role,
                    [Format::Plain, Format::Alist, Format::MatrixMarket, Format::Magma][choice % 4],
                    &mut text,
                )
                .unwrap();
                let again = Reader::new().read(&text).and_then(Contents::into_matrix).unwrap();
                assert!(again.matrix == file.matrix && again.role == file.role);
            }
            Ok(_) => {}
        }
    }
    if let Ok(text) = str::from_utf8(data) {
        let _ = (with_field.polynomials(1 + choice % 12, "1", &[text]), Reader::new().field(text));
        let _ = with_field.modulus(text).and_then(|reader| reader.read(b"1 0"));
    }
});
