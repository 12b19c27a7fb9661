//! From bytes to tokens. Nothing here knows a field or a layout.

pub mod comment;
pub mod decode;
pub mod element;
pub mod formula;
pub mod lexer;
pub mod scanner;
