//! The settings and the entry points of reading.

use std::io::Read;
use std::path::Path;
use std::vec::Vec;

use super::contents::{Contents, Parsed};
use super::error::ReadError;
use super::field::modulus::{Modulus, parse_field};
use super::format::Format;
use super::load::{load, read_path, read_stream};
use super::parts::Parts;
use super::polynomials::from_polynomials;
use super::settings::{Coefficients, Settings};
use crate::{AnyMatrix, Matrix, Role};

/// How to read a matrix. Whatever is not set is taken from the file, or is an error if in doubt.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub(super) settings: Settings,
}

impl Reader {
    /// A reader with nothing set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The field: `8`, `2^3` or `GF(8)`. It may be larger than the file's, if it contains that.
    pub fn field(mut self, name: &str) -> Result<Self, ReadError> {
        self.settings.field = Some(parse_field(name)?);
        Ok(self)
    }

    /// The modulus: `x^3+x+1`, `11`, `0xb`, `conway` or `matlab`.
    pub fn modulus(mut self, polynomial: &str) -> Result<Self, ReadError> {
        self.settings.modulus = Some(Modulus::parse(polynomial)?);
        Ok(self)
    }

    /// Whether the matrix generates the code or checks it.
    #[must_use]
    pub fn role(mut self, role: Role) -> Self {
        self.settings.role = Some(role);
        self
    }

    /// The format, in place of recognising it.
    #[must_use]
    pub fn format(mut self, format: Format) -> Self {
        self.settings.format = Some(format);
        self
    }

    /// Whether to swap rows and columns.
    #[must_use]
    pub fn transpose(mut self, transpose: bool) -> Self {
        self.settings.transpose = transpose;
        self
    }

    /// Reads the entries as the shifts of a quasi-cyclic LDPC code's circulants of this size, with
    /// -1 for a zero block.
    #[must_use]
    pub fn circulant(mut self, size: usize) -> Self {
        self.settings.circulant = Some(size);
        self
    }

    /// Whether the rows are the generators [X | Z] of a stabilizer code. This setting and the next
    /// three are for [`Subject::open`](crate::Subject::open).
    #[must_use]
    pub fn stabilizer(mut self, stabilizer: bool) -> Self {
        self.settings.stabilizer = stabilizer;
        self
    }

    /// Whether the rows are Pauli operators in the order x1 z1 x2 z2 and so on.
    #[must_use]
    pub fn interleaved(mut self, interleaved: bool) -> Self {
        self.settings.interleaved = interleaved;
        self
    }

    /// Whether the rows generate the gauge group of a subsystem code.
    #[must_use]
    pub fn gauge(mut self, gauge: bool) -> Self {
        self.settings.gauge = gauge;
        self
    }

    /// Whether the code is the span of the rows over the prime field.
    #[must_use]
    pub fn additive(mut self, additive: bool) -> Self {
        self.settings.additive = additive;
        self
    }

    /// The order of the coefficients, for a polynomial that is given as a list of them.
    #[must_use]
    pub fn coefficients(mut self, order: Coefficients) -> Self {
        self.settings.coefficients = Some(order);
        self
    }

    /// Reads a file.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Contents, ReadError> {
        self.parse_path(path.as_ref())?.into_dense()
    }

    /// Reads a stream to its end.
    pub fn read_from(&self, source: impl Read) -> Result<Contents, ReadError> {
        self.parse_stream(source)?.into_dense()
    }

    /// Reads the contents of a file.
    pub fn read(&self, bytes: &[u8]) -> Result<Contents, ReadError> {
        self.parse(bytes)?.into_dense()
    }

    /// The matrix whose rows are the shifts, modulo `x^length - constant`, of some generators.
    ///
    /// A generator is a polynomial, as `docs/formats.md` spells them, or several with commas between,
    /// one for each block of a quasi-cyclic code.
    ///
    /// A single polynomial must divide `x^length - constant`: it generates a
    /// cyclic code, or a constacyclic one if the constant is not `"1"`.
    pub fn polynomials(
        &self,
        length: usize,
        constant: &str,
        generators: &[impl AsRef<str>],
    ) -> Result<Matrix<Vec<u64>>, ReadError> {
        Ok(self.parse_polynomials(length, constant, generators)?.into_dense()?)
    }
}

/// The same ways of reading, which keep a sparse matrix sparse.
impl Reader {
    pub(crate) fn parse_path(&self, path: &Path) -> Result<Parsed, ReadError> {
        load(&self.for_path(path), &read_path(&self.settings, path)?)
    }

    pub(crate) fn parse_stream(&self, source: impl Read) -> Result<Parsed, ReadError> {
        self.parse(&read_stream(&self.settings, source)?)
    }

    pub(crate) fn parse(&self, bytes: &[u8]) -> Result<Parsed, ReadError> {
        load(&self.settings, bytes)
    }

    pub(crate) fn parse_polynomials(
        &self,
        length: usize,
        constant: &str,
        generators: &[impl AsRef<str>],
    ) -> Result<AnyMatrix, ReadError> {
        let generators: Vec<&str> = generators.iter().map(AsRef::as_ref).collect();
        from_polynomials(&self.settings, length, constant, &generators)
    }

    pub(crate) fn parts(&self, bytes: &[u8]) -> Result<Parts, ReadError> {
        Parts::new(self.settings.clone(), bytes)
    }

    /// The codes of a file, or of standard input.
    pub(crate) fn open_parts(&self, path: Option<&Path>) -> Result<Parts, ReadError> {
        match path {
            Some(path) => Parts::new(self.for_path(path), &read_path(&self.settings, path)?),
            None => self.parts(&read_stream(&self.settings, std::io::stdin().lock())?),
        }
    }

    fn for_path(&self, path: &Path) -> Settings {
        let file_name = path.file_name().map(|name| name.to_string_lossy().into());
        Settings { file_name, ..self.settings.clone() }
    }
}

#[cfg(test)]
mod tests {
    use std::format;

    use super::*;
    use crate::matrix::Storage;

    fn sparse_size(matrix: &AnyMatrix) -> (usize, usize, usize) {
        let Storage::Sparse(matrix) = &matrix.0 else { panic!("it is dense") };
        (matrix.rows(), matrix.columns(), matrix.entries())
    }

    fn matrix(reader: Reader, text: &[u8]) -> AnyMatrix {
        let Parsed::Matrix(file) = reader.parse(text).unwrap() else { panic!("not one matrix") };
        file.matrix
    }

    #[test]
    fn sparse_formats_stay_sparse_past_the_dense_limit() {
        const N: usize = 1_100_000;
        let reader = || Reader::new().role(Role::ParityCheck);
        let text = format!("%%MatrixMarket matrix coordinate pattern general\n2 {N} 2\n1 1\n2 {N}");
        let long = matrix(reader(), text.as_bytes());
        assert_eq!(sparse_size(&long), (2, N, 2));
        assert!(reader().read(text.as_bytes()).is_err());

        let mut alist = Vec::new();
        long.write(Role::ParityCheck, Format::Alist, &mut alist).unwrap();
        assert_eq!(matrix(reader(), &alist).row(1), [(N - 1, 1)]);

        assert_eq!(sparse_size(&matrix(reader().circulant(N), b"5 -1")), (N, 2 * N, N));
        let bicycle = reader().parse_polynomials(N, "1", &["1+x,x^7"]).unwrap();
        assert_eq!(sparse_size(&bicycle), (N, 2 * N, 3 * N));

        let json = format!(r#"{{"n": {N}, "checks": {{"X": [[5, 1]], "Z": []}}}}"#);
        let Ok(Parsed::Css(file)) = Reader::new().parse(json.as_bytes()) else { panic!() };
        assert_eq!((sparse_size(&file.hx), sparse_size(&file.hz)), ((1, N, 2), (0, N, 0)));
    }
}
