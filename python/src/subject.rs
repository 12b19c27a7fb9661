//! A code of any kind, and runs on it.

use std::path::PathBuf;
use std::sync::Arc;

use mindist::{Message, Role, Update};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::errors::{refusal, spelled};
use crate::keywords::{Reader, Settings};
use crate::matrix::Matrix;
use crate::record::Record;
use crate::waiting::{Stopped, interruptibly, observed};

/// The library's subject.
#[pyclass(frozen, module = "mindist._native")]
pub struct Subject(Arc<mindist::Subject>);

impl Subject {
    fn of(subject: Result<mindist::Subject, Message>) -> PyResult<Self> {
        subject.map(|subject| Self(Arc::new(subject))).map_err(refusal)
    }

    /// For a constructor that may take long.
    fn slowly(
        py: Python,
        make: impl FnOnce() -> Result<mindist::Subject, Message> + Send + 'static,
    ) -> PyResult<Self> {
        Self::of(interruptibly(py, make)?)
    }
}

fn role(is_parity_check: bool) -> Role {
    if is_parity_check { Role::ParityCheck } else { Role::Generator }
}

#[pymethods]
impl Subject {
    #[staticmethod]
    fn linear(matrix: &Matrix, is_parity_check: bool) -> Self {
        Self(Arc::new(mindist::Subject::linear(matrix.0.clone(), role(is_parity_check))))
    }

    #[staticmethod]
    fn css(hx: &Matrix, hz: &Matrix) -> PyResult<Self> {
        Self::of(mindist::Subject::css(hx.0.clone(), hz.0.clone()))
    }

    #[staticmethod]
    fn paulis(py: Python, generators: &Matrix, is_gauge: bool) -> PyResult<Self> {
        let generators = generators.0.clone();
        Self::slowly(py, move || match is_gauge {
            true => mindist::Subject::subsystem(generators),
            false => mindist::Subject::stabilizer(generators),
        })
    }

    #[staticmethod]
    fn additive(py: Python, generators: &Matrix) -> PyResult<Self> {
        let generators = generators.0.clone();
        Self::slowly(py, move || mindist::Subject::additive(generators))
    }

    #[staticmethod]
    fn observed(py: Python, checks: &Matrix, observables: &Matrix) -> PyResult<Self> {
        let (checks, observables) = (checks.0.clone(), observables.0.clone());
        Self::slowly(py, move || mindist::Subject::observed(checks, observables))
    }

    #[staticmethod]
    fn crc(py: Python, polynomial: String, data_bits: usize) -> PyResult<Self> {
        Self::slowly(py, move || mindist::Subject::crc(&polynomial, data_bits))
    }

    #[staticmethod]
    fn polynomials(
        py: Python,
        reader: &Reader,
        length: usize,
        constant: String,
        generators: Vec<String>,
        is_parity_check: bool,
    ) -> PyResult<Self> {
        let (reader, role) = (reader.0.clone(), role(is_parity_check));
        Self::slowly(py, move || {
            mindist::Subject::polynomials(&reader, length, &constant, &generators, role)
        })
    }

    #[staticmethod]
    fn open(py: Python, reader: &Reader, path: PathBuf) -> PyResult<Self> {
        let reader = reader.0.clone();
        Self::slowly(py, move || mindist::Subject::open(&reader, &path))
    }

    #[staticmethod]
    fn open_css(py: Python, reader: &Reader, hx: PathBuf, hz: PathBuf) -> PyResult<Self> {
        let reader = reader.0.clone();
        Self::slowly(py, move || mindist::Subject::open_css(&reader, &hx, &hz))
    }

    /// `name` stands for the text in messages.
    #[staticmethod]
    fn read(py: Python, reader: &Reader, name: PathBuf, text: String) -> PyResult<Self> {
        let reader = reader.0.clone();
        Self::slowly(py, move || mindist::Subject::read(&reader, &name, text.as_bytes()))
    }

    fn account(&self) -> Vec<String> {
        self.0.account().iter().map(spelled).collect()
    }

    /// The matrix of a linear code.
    fn matrix(&self) -> Option<Matrix> {
        self.0.matrix().map(|(matrix, _)| Matrix(matrix.clone()))
    }

    /// The record, and the exception that stopped the run, if one did. Without an exception there
    /// is a record.
    fn run(
        &self,
        py: Python,
        settings: &Settings,
        observer: &Bound<PyAny>,
    ) -> PyResult<(Option<Record>, Option<Py<PyBaseException>>)> {
        let (subject, settings) = (Arc::clone(&self.0), settings.0.clone());
        let show = |update: Update| {
            let warning = update.warning.as_ref().map(spelled);
            observer.call1((update.text, update.fraction, warning)).map(drop)
        };
        match observed(py, move |line| settings.run(&subject, &|update| line.report(update)), show)
        {
            Ok(record) => Ok((Some(Record(record.map_err(refusal)?)), None)),
            Err(Stopped { exception, value }) => {
                Ok((value.and_then(Result::ok).map(Record), Some(exception.into_value(py))))
            }
        }
    }

    /// Whether the record holds, and the finding.
    fn verify(&self, py: Python, record: &Record) -> PyResult<(bool, String)> {
        let (subject, record) = (Arc::clone(&self.0), record.0.clone());
        let verdict = interruptibly(py, move || subject.verify(&record))?.map_err(refusal)?;
        Ok((verdict.is_verified, spelled(&verdict.finding)))
    }
}
