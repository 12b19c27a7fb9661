//! A code of any kind, and runs on it.

use std::path::PathBuf;
use std::sync::Arc;

use mindist::{Collection, Message, Role, Update};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::errors::{refusal, spelled};
use crate::keywords::{Reader, Settings};
use crate::matrix::Matrix;
use crate::record::Record;
use crate::waiting::{Observer, Stopped, interruptibly, observed, observed_here};

/// A code of this length, with no more rows, is set up within milliseconds over any field.
const SMALL: usize = 256;

/// The library's subject.
#[pyclass(frozen, module = "mindist._native")]
pub struct Subject {
    subject: Arc<mindist::Subject>,
    is_small: bool,
}

impl Subject {
    /// `matrices` are those that it was made of, if they are known.
    fn new(subject: mindist::Subject, matrices: &[&Matrix]) -> Self {
        let sides = matrices.iter().flat_map(|matrix| [matrix.0.rows(), matrix.0.columns()]);
        Self { subject: Arc::new(subject), is_small: sides.max().is_some_and(|side| side <= SMALL) }
    }

    /// For a constructor that may take long.
    fn slowly(
        py: Python,
        make: impl FnOnce() -> Result<mindist::Subject, Message> + Send + 'static,
    ) -> PyResult<Self> {
        Ok(Self::new(interruptibly(py, make)?.map_err(refusal)?, &[]))
    }
}

fn role(is_parity_check: bool) -> Role {
    if is_parity_check { Role::ParityCheck } else { Role::Generator }
}

#[pymethods]
impl Subject {
    #[staticmethod]
    fn linear(matrix: &Matrix, is_parity_check: bool) -> Self {
        Self::new(mindist::Subject::linear(matrix.0.clone(), role(is_parity_check)), &[matrix])
    }

    #[staticmethod]
    fn css(hx: &Matrix, hz: &Matrix) -> PyResult<Self> {
        let subject = mindist::Subject::css(hx.0.clone(), hz.0.clone()).map_err(refusal)?;
        Ok(Self::new(subject, &[hx, hz]))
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

    /// The codes of a file, or of its text.
    #[staticmethod]
    fn each(
        py: Python,
        reader: &Reader,
        path: PathBuf,
        text: Option<String>,
    ) -> PyResult<Vec<Self>> {
        let reader = reader.0.clone();
        let read = move || {
            let codes = match text {
                Some(text) => Collection::read(&reader, &path, text.as_bytes())?,
                None => Collection::open(&reader, &path)?,
            };
            codes.subjects().map(|subject| Ok(Self::new(subject?, &[]))).collect()
        };
        interruptibly::<Result<_, Message>>(py, read)?.map_err(refusal)
    }

    fn warnings(&self) -> Vec<String> {
        self.subject.warnings().iter().map(spelled).collect()
    }

    fn account(&self) -> Vec<String> {
        self.subject.account().iter().map(spelled).collect()
    }

    /// The matrix of a linear code.
    fn matrix(&self) -> Option<Matrix> {
        self.subject.matrix().map(|(matrix, _)| Matrix(matrix.clone()))
    }

    /// The record, and the exception that stopped the run, if one did. Without an exception there
    /// is a record.
    fn run(
        &self,
        py: Python,
        settings: &Settings,
        observer: Py<PyAny>,
    ) -> PyResult<(Option<Record>, Option<Py<PyBaseException>>)> {
        // Repeated runs report from several threads.
        let is_quick_to_begin = self.is_small && settings.0.runs.is_none();
        let (subject, settings) = (Arc::clone(&self.subject), settings.0.clone());
        let work = move |observer: Observer| settings.run(&subject, observer);
        let show = |py: Python, update: &Update| {
            let warning = update.warning.as_ref().map(spelled);
            let Update { text, fraction, lower_bound, upper_bound, .. } = update;
            observer.call1(py, (warning, text, lower_bound, upper_bound, fraction)).map(drop)
        };
        let outcome = match is_quick_to_begin {
            true => observed_here(py, work, show),
            false => observed(py, work, show),
        };
        match outcome {
            Ok(record) => Ok((Some(Record(record.map_err(refusal)?)), None)),
            Err(Stopped { exception, value }) => {
                Ok((value.and_then(Result::ok).map(Record), Some(exception.into_value(py))))
            }
        }
    }

    /// Whether the record holds, and the finding.
    fn verify(&self, py: Python, record: &Record) -> PyResult<(bool, String)> {
        let (subject, record) = (Arc::clone(&self.subject), record.0.clone());
        let verdict = interruptibly(py, move || subject.verify(&record))?.map_err(refusal)?;
        Ok((verdict.is_verified, spelled(&verdict.finding)))
    }
}
