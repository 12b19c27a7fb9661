//! The library's messages, in Python's terms.

use mindist::Message;
use pyo3::PyErr;
use pyo3::exceptions::PyValueError;

/// A setting of the library as a keyword: `field=`, `field=8` or `method="ga"`.
pub fn keyword(name: &str, value: Option<&str>) -> String {
    match value {
        None => format!("{name}="),
        Some(value) if value.parse::<u64>().is_ok() => format!("{name}={value}"),
        Some(value) => format!("{name}=\"{value}\""),
    }
}

pub fn spelled(message: &Message) -> String {
    message.spell(keyword)
}

pub fn refusal(message: impl Into<Message>) -> PyErr {
    PyValueError::new_err(spelled(&message.into()))
}
