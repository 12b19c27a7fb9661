//! Reading and writing matrices.
//!
//! ```
//! use mindist::io::Reader;
//!
//! let file = Reader::new().field("8")?.read(b"a^5 0 a^5 a^6 a 0\na^4 a 1 0 a a^2")?.into_matrix()?;
//! assert_eq!((file.matrix.rows(), file.matrix.get(0, 0)), (2, Some(7)));
//! # Ok::<(), mindist::io::ReadError>(())
//! ```

mod assemble;
mod circulant;
mod declarations;
mod decode;
mod element;
mod entries;
mod error;
mod format;
mod layouts;
mod lexer;
mod polynomial;
mod recognise;
mod shifts;
mod survey;
mod write;

use std::boxed::Box;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::string::String;
use std::vec::Vec;

use crate::{Field, Matrix, Role};
pub use error::ReadError;
pub use format::Format;
use layouts::{npy, qldpc};
use polynomial::Modulus;
pub use polynomial::modulus_text;
use recognise::{Recognised, recognise};
pub use write::write;

const MAX_FILE_BYTES: u64 = 1 << 30;
/// A longer file is first read this far, so that one past the limits is refused cheaply. It holds
/// a row of the greatest length in NumPy's longest spelling.
const PREVIEW_BYTES: u64 = 27 << 20;

/// How to read a matrix. Whatever is not set is taken from the file, or is an error if in doubt.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    field: Option<Field>,
    modulus: Option<Modulus>,
    role: Option<Role>,
    format: Option<Format>,
    transpose: bool,
    circulant: Option<usize>,
}

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Contents {
    /// One matrix.
    Matrix(MatrixFile),
    /// A quantum CSS code.
    Css(CssFile),
}

/// A matrix, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MatrixFile {
    /// The matrix.
    pub matrix: Matrix<Vec<u64>>,
    /// Its role, as given, stated or implied by the format.
    pub role: Role,
    /// The format. Among those that share a layout it is a best guess, which changes nothing.
    pub format: Format,
    /// What the user should be told, such as which lines were taken for text.
    pub notes: Vec<String>,
}

/// A CSS code from one file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CssFile {
    /// The X checks.
    pub hx: Matrix<Vec<u64>>,
    /// The Z checks.
    pub hz: Matrix<Vec<u64>>,
    /// What the file claims about dX.
    pub x_claim: Option<Claim>,
    /// What the file claims about dZ.
    pub z_claim: Option<Claim>,
}

/// A file's claim about a distance. Nothing about it has been checked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The weight claimed.
    pub weight: Option<u32>,
    /// The qubits, from 0, of the logical operator offered as witness.
    pub support: Option<Vec<u64>>,
}

impl Contents {
    /// The matrix, or an error if the file holds something else.
    pub fn into_matrix(self) -> Result<MatrixFile, ReadError> {
        match self {
            Self::Matrix(file) => Ok(file),
            Self::Css(_) => {
                Err(ReadError::new("the file holds a CSS code, where one matrix is needed"))
            }
        }
    }
}

impl Reader {
    /// A reader with nothing set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The field: `8`, `2^3` or `GF(8)`. It may be larger than the file's, if it contains that.
    pub fn field(self, name: &str) -> Result<Self, ReadError> {
        Ok(Self { field: Some(polynomial::parse_field(name)?), ..self })
    }

    /// The modulus: `x^3+x+1`, `11`, `0xb`, `conway` or `matlab`.
    pub fn modulus(self, polynomial: &str) -> Result<Self, ReadError> {
        Ok(Self { modulus: Some(Modulus::parse(polynomial)?), ..self })
    }

    /// Whether the matrix generates the code or checks it.
    #[must_use]
    pub fn role(self, role: Role) -> Self {
        Self { role: Some(role), ..self }
    }

    /// The format, in place of recognising it.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Whether to swap rows and columns.
    #[must_use]
    pub fn transpose(self, transpose: bool) -> Self {
        Self { transpose, ..self }
    }

    /// Reads the entries as the shifts of a quasi-cyclic LDPC code's circulants of this size, with
    /// -1 for a zero block.
    #[must_use]
    pub fn circulant(self, size: usize) -> Self {
        Self { circulant: Some(size), ..self }
    }

    /// Reads a file.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Contents, ReadError> {
        let file = File::open(path).map_err(ReadError::new)?;
        if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_FILE_BYTES) {
            return Err(too_large());
        }
        self.read_from(file)
    }

    /// Reads a stream to its end.
    pub fn read_from(&self, mut source: impl Read) -> Result<Contents, ReadError> {
        let mut bytes = Vec::new();
        source.by_ref().take(PREVIEW_BYTES).read_to_end(&mut bytes).map_err(ReadError::new)?;
        if bytes.len() as u64 == PREVIEW_BYTES {
            match self.read_preview(&bytes) {
                Err(error) if error.is_limit => return Err(error),
                _ => source
                    .take(MAX_FILE_BYTES + 1 - PREVIEW_BYTES)
                    .read_to_end(&mut bytes)
                    .map_err(ReadError::new)?,
            };
        }
        self.read(&bytes)
    }

    /// Walks as far as the second row, which is far enough to meet a header or a row that is too large.
    fn read_preview(&self, bytes: &[u8]) -> Result<(), ReadError> {
        if bytes.starts_with(npy::MAGIC) {
            return npy::Npy::new(bytes).map(drop);
        }
        assemble::preview(&recognise(&decode::decode(bytes)?, self)?)
    }

    /// Reads the contents of a file.
    pub fn read(&self, bytes: &[u8]) -> Result<Contents, ReadError> {
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(too_large());
        }
        if self.format.map_or(bytes.starts_with(npy::MAGIC), |format| format == Format::Npy) {
            let (layout, declared) = (Box::new(npy::Npy::new(bytes)?), Default::default());
            return self.build(&Recognised {
                layout,
                format: Format::Npy,
                declared,
                is_dense_text: false,
                named: None,
            });
        }
        let text = decode::decode(bytes)?;
        if self.format.map_or(qldpc::is_likely(&text), |format| format == Format::Qldpc) {
            if self.field.is_some_and(|field| field != Field::GF2)
                || self.role.is_some()
                || self.transpose
                || self.circulant.is_some()
            {
                return Err(ReadError::new(
                    "this JSON holds a binary CSS code, to which no other input option applies",
                ));
            }
            return qldpc::read(&text).map(Contents::Css);
        }
        // Two columns of shifts must not be taken for an alist.
        let reader =
            Self { field: self.field.or(self.circulant.map(|_| Field::GF2)), ..self.clone() };
        let reader = Self {
            format: self
                .format
                .or(self.circulant.filter(|_| !text.contains('[')).map(|_| Format::Plain)),
            ..reader
        };
        self.build(&recognise(&text, &reader)?)
    }

    fn build(&self, recognised: &Recognised) -> Result<Contents, ReadError> {
        let Some(size) = self.circulant else {
            return assemble::assemble(self, recognised).map(Contents::Matrix);
        };
        if !recognised.is_dense_text && recognised.format != Format::Npy {
            return Err(ReadError::new("--circulant needs a dense matrix of shifts"));
        }
        let conway = self.field.unwrap_or(Field::GF2);
        let field = self.modulus.as_ref().map_or(Ok(conway), |modulus| modulus.apply(conway))?;
        let matrix = shifts::from_shifts(&*recognised.layout, field, size, self.transpose)?;
        let notes =
            std::vec![std::format!("its entries are the shifts of {size} x {size} circulants")];
        Ok(Contents::Matrix(MatrixFile {
            matrix,
            role: self.role.unwrap_or(Role::ParityCheck),
            format: recognised.format,
            notes,
        }))
    }

    /// The matrix whose rows are the shifts, modulo `x^length - constant`, of some generators.
    ///
    /// A generator is a polynomial in x, or several with commas between, one for each block of a
    /// quasi-cyclic code. A single polynomial must divide `x^length - constant`: it generates a
    /// cyclic code, or a constacyclic one if the constant is not `"1"`.
    pub fn polynomials(
        &self,
        length: usize,
        constant: &str,
        generators: &[impl AsRef<str>],
    ) -> Result<Matrix<Vec<u64>>, ReadError> {
        circulant::from_polynomials(self, length, constant, generators)
    }
}

/// The text of a file in any encoding that the reader knows, with plain line ends and spaces.
pub fn decode_text(bytes: &[u8]) -> Result<String, ReadError> {
    decode::decode(bytes).map(String::from)
}

fn too_large() -> ReadError {
    ReadError::limit("the file is past the limit of 1 GiB")
}
