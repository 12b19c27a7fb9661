//! Keywords as the library's settings. Each is an arm here and a line in `mindist/_options.py`.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use mindist::{Role, Side, io};
use mindist_cli::values;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyString};

use crate::errors::{keyword, refusal};

/// How to read a file or an array.
#[pyclass(frozen, module = "mindist._native")]
pub struct Reader(pub io::Reader);

#[pymethods]
impl Reader {
    #[new]
    fn new(keywords: &Bound<PyDict>) -> PyResult<Self> {
        let mut reader = io::Reader::new();
        for argument in arguments(keywords)? {
            reader = match &argument.name[..] {
                "field" => reader.field(&argument.number_or_text()?).map_err(refusal)?,
                "modulus" => reader.modulus(&argument.number_or_text()?).map_err(refusal)?,
                "generator" => reader.role(Role::Generator),
                "parity_check" => reader.role(Role::ParityCheck),
                "transpose" => reader.transpose(argument.flag()?),
                "format" => reader.format(argument.name_of()?),
                "circulant" => reader.circulant(argument.whole()?),
                "coefficients" => reader.coefficients(argument.order()?),
                "stabilizer" => reader.stabilizer(argument.flag()?),
                "interleaved" => reader.interleaved(argument.flag()?),
                "gauge" => reader.gauge(argument.flag()?),
                "additive" => reader.additive(argument.flag()?),
                _ => return Err(argument.unknown()),
            };
        }
        Ok(Self(reader))
    }
}

/// How to run.
#[pyclass(frozen, module = "mindist._native")]
pub struct Settings(pub mindist::Settings);

#[pymethods]
impl Settings {
    #[new]
    fn new(keywords: &Bound<PyDict>) -> PyResult<Self> {
        let mut settings = mindist::Settings::default();
        settings.spelling = Some(keyword);
        for argument in arguments(keywords)? {
            match &argument.name[..] {
                "side" => settings.side = Some(argument.side()?),
                "method" => settings.method = Some(argument.text()?),
                "prove" => settings.prove = argument.flag()?,
                "count" => settings.count = argument.flag()?,
                "count_to" => settings.count_to = Some(argument.whole()?),
                "seed" => settings.seed = Some(argument.whole()?),
                "threads" => settings.threads = Some(argument.within(values::THREADS)?),
                "memory" => settings.memory = Some(argument.with_unit(values::memory)?),
                "backend" => settings.backend = argument.name_of()?,
                "time" => settings.time = Some(argument.with_unit(values::time)?),
                "evaluations" => settings.evaluations = Some(argument.whole()?),
                "target" => settings.target = Some(argument.whole()?),
                "at_least" => settings.at_least = Some(argument.whole()?),
                "population" => settings.population = Some(argument.whole()?),
                "generations" => settings.generations = Some(argument.whole()?),
                "parents" => settings.parents = Some(argument.whole()?),
                "crossover" => settings.crossover = Some(argument.real()?),
                "mutation" => settings.mutation = Some(argument.real()?),
                "runs" => settings.runs = Some(argument.within(values::RUNS)?),
                "words" => settings.words = Some(argument.within(values::WORDS)?),
                "checkpoint" => settings.checkpoint = Some(argument.of_type("a path")?),
                "shard" => settings.shard = Some(argument.shard()?),
                _ => return Err(argument.unknown()),
            }
        }
        Ok(Self(settings))
    }
}

struct Argument<'py> {
    name: String,
    value: Bound<'py, PyAny>,
}

/// `None` stands for a keyword that was not given.
fn arguments<'py>(keywords: &Bound<'py, PyDict>) -> PyResult<Vec<Argument<'py>>> {
    let given = keywords.iter().filter(|(_, value)| !value.is_none());
    given.map(|(name, value)| Ok(Argument { name: name.extract()?, value })).collect()
}

impl<'py> Argument<'py> {
    fn unknown(&self) -> PyErr {
        PyTypeError::new_err(format!("there is no keyword {}=", self.name))
    }

    fn wrong_type(&self, wanted: &str) -> PyErr {
        let given = self.value.get_type().name().map_or("that".into(), |name| name.to_string());
        PyTypeError::new_err(format!("{}= takes {wanted}, not {given}", self.name))
    }

    fn wrong_value(&self, cause: impl Display) -> PyErr {
        PyValueError::new_err(format!("{}={:?}: {cause}", self.name, self.value))
    }

    fn of_type<T: FromPyObjectOwned<'py>>(&self, wanted: &str) -> PyResult<T> {
        self.value.extract().map_err(|_| self.wrong_type(wanted))
    }

    /// The 0 and 1 of other languages will do.
    fn flag(&self) -> PyResult<bool> {
        match self.value.extract::<u8>() {
            Ok(number @ (0 | 1)) => Ok(number == 1),
            _ => self.of_type("True or False"),
        }
    }

    fn text(&self) -> PyResult<String> {
        self.of_type("a string")
    }

    fn name_of<T: FromStr<Err: Display>>(&self) -> PyResult<T> {
        self.text()?.parse().map_err(|cause| self.wrong_value(cause))
    }

    fn real(&self) -> PyResult<f64> {
        match self.value.is_instance_of::<PyBool>() {
            true => Err(self.wrong_type("a number")),
            false => self.of_type("a number"),
        }
    }

    fn whole<T: TryFrom<u64>>(&self) -> PyResult<T> {
        self.within(0..=u64::MAX >> (64 - 8 * size_of::<T>()))
    }

    /// Also takes `1e9`.
    fn within<T: TryFrom<u64>>(&self, range: RangeInclusive<u64>) -> PyResult<T> {
        let real = self.real()?;
        let is_whole = real.fract() == 0.0 && (0.0..u64::MAX as f64).contains(&real);
        let number = self.value.extract().ok().or(is_whole.then_some(real as u64));
        let fitted = number.filter(|number| range.contains(number)).map(T::try_from);
        fitted.and_then(Result::ok).ok_or_else(|| {
            let (least, most) = range.into_inner();
            self.wrong_value(format!("it must be a whole number from {least} to {most}"))
        })
    }

    fn number_or_text(&self) -> PyResult<String> {
        if self.value.is_instance_of::<PyString>() {
            return self.text();
        }
        let number = self.real().map_err(|_| self.wrong_type("a number or a string"))?;
        Ok(number.to_string())
    }

    fn with_unit<T>(&self, parse: fn(&str) -> Result<T, String>) -> PyResult<T> {
        parse(&self.number_or_text()?).map_err(|cause| self.wrong_value(cause))
    }

    fn side(&self) -> PyResult<Side> {
        match &self.text()?.to_lowercase()[..] {
            "x" => Ok(Side::X),
            "z" => Ok(Side::Z),
            "both" => Ok(Side::Both),
            _ => Err(self.wrong_value("it must be \"x\", \"z\" or \"both\"")),
        }
    }

    fn order(&self) -> PyResult<io::Coefficients> {
        match &self.text()?[..] {
            "ascending" => Ok(io::Coefficients::Ascending),
            "descending" => Ok(io::Coefficients::Descending),
            _ => Err(self.wrong_value("it must be \"ascending\" or \"descending\"")),
        }
    }

    fn shard(&self) -> PyResult<(u32, u32)> {
        let text = match self.value.extract::<[i64; 2]>() {
            Ok([index, count]) => format!("{index}/{count}"),
            Err(_) => self.of_type("(index, count) or a string")?,
        };
        values::shard(&text).map_err(|cause| self.wrong_value(cause))
    }
}
