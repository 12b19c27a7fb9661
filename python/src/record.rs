//! The result of a run.

use std::path::PathBuf;

use mindist::Milestone;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::{refusal, spelled};

/// For each distance, its symbol, and the seconds and both bounds of each milestone.
type Histories = Vec<(String, Vec<(f64, u32, u32)>)>;

/// The library's record.
#[pyclass(frozen, module = "mindist._native")]
pub struct Record(pub mindist::Record);

#[pymethods]
impl Record {
    #[staticmethod]
    fn from_json(text: &str) -> PyResult<Self> {
        mindist::Record::from_json(text).map(Self).map_err(refusal)
    }

    #[staticmethod]
    fn open(path: PathBuf) -> PyResult<Self> {
        mindist::Record::open(&path).map(Self).map_err(refusal)
    }

    /// The merged record, and warnings.
    #[staticmethod]
    fn merge(named: Vec<(String, PyRef<Self>)>) -> PyResult<(Self, Vec<String>)> {
        let records = named.into_iter().map(|(name, record)| (name, record.0.clone()));
        let (merged, warnings) =
            mindist::Record::merge(&Vec::from_iter(records)).map_err(refusal)?;
        Ok((Self(merged), warnings.iter().map(spelled).collect()))
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn title(&self) -> String {
        self.0.title()
    }

    fn conclusion(&self) -> String {
        self.0.conclusion()
    }

    fn report(&self) -> String {
        spelled(&self.0.report())
    }

    fn histories(&self) -> Histories {
        let numbers = |at: &Milestone| (at.seconds, at.lower_bound, at.upper_bound);
        let histories = self.0.histories().into_iter();
        histories.map(|(symbol, all)| (symbol.into(), all.iter().map(numbers).collect())).collect()
    }

    /// The plot. A record that came from JSON has no histories of its own.
    fn svg(&self, histories: Histories) -> PyResult<String> {
        let milestone = |&(seconds, lower, upper): &_| Milestone::new(seconds, lower, upper);
        let milestones: Vec<Vec<_>> =
            histories.iter().map(|(_, all)| all.iter().map(milestone).collect()).collect();
        let symbols = histories.iter().map(|(symbol, _)| &symbol[..]);
        let histories = Vec::from_iter(symbols.zip(milestones.iter().map(Vec::as_slice)));
        let svg = mindist_cli::plot::svg(&self.0, &histories);
        svg.map_err(|error| PyRuntimeError::new_err(error.to_string()))
    }
}
