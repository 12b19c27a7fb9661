//! Reading and writing matrices.
//!
//! ```
//! use mindist::io::Reader;
//!
//! let file = Reader::new().field("8")?.read(b"a^5 0 a^5 a^6 a 0\na^4 a 1 0 a a^2")?.into_matrix()?;
//! assert_eq!((file.matrix.rows(), file.matrix.get(0, 0)), (2, Some(7)));
//! # Ok::<(), mindist::io::ReadError>(())
//! ```

// Imports run one way: `text`, `field`, `source`, `layouts`, then the files that join them.
mod arrays;
mod assemble;
mod builder;
#[cfg(feature = "containers")]
mod containers;
mod contents;
mod context;
pub(crate) mod crc;
mod error;
mod error_model;
mod field;
mod format;
mod layouts;
mod load;
mod parse;
mod parts;
mod polynomials;
mod quantum;
mod reader;
mod recognise;
mod role;
mod settings;
mod several;
mod shifts;
mod source;
mod span;
mod text;
mod write;

pub use contents::{Claim, Contents, CssFile, MatrixFile};
pub(crate) use contents::{Parsed, ParsedMatrix};
pub use error::ReadError;
pub(crate) use error_model::{ErrorModel, Target};
pub use field::modulus::modulus_text;
pub use format::Format;
pub(crate) use parts::Parts;
pub use reader::Reader;
pub use settings::Coefficients;
pub(crate) use span::Span;
pub use text::decode::decode_text;
pub use write::write;
