//! From the input options to a subject.

use anyhow::{Result, bail};
use mindist::io::{Coefficients, Reader};
use mindist::{Collection, Message, Role, Subject};

use crate::args::{Input, Order};

pub fn load(input: &Input) -> Result<Subject> {
    let reader = reader(input)?;
    if let (Some(hx), Some(hz)) = (&input.hx, &input.hz) {
        return Ok(Subject::open_css(&reader, hx, hz)?);
    }
    if let (Some(polynomial), Some(data_bits)) = (&input.crc, input.data_bits) {
        return Ok(Subject::crc(polynomial, data_bits)?);
    }
    if let Some(length) = input.length {
        let constant = input.constant.as_deref().unwrap_or("1");
        let role = role(input).unwrap_or(Role::Generator);
        return Ok(Subject::polynomials(&reader, length, constant, &input.polynomial, role)?);
    }
    let Some(path) = &input.file else {
        bail!(
            "no matrix was given: name a FILE, or use --hx and --hz, or --polynomial (see --help)"
        );
    };
    Ok(match &input.observables {
        Some(observables) => Subject::open_observed(&reader, path, observables)?,
        None => Subject::open(&reader, path)?,
    })
}

pub fn load_each(input: &Input) -> Result<Collection> {
    let Some(path) = &input.file else {
        bail!("--each needs a FILE that holds the codes");
    };
    Ok(Collection::open(&reader(input)?, path)?)
}

fn role(input: &Input) -> Option<Role> {
    match (input.generator, input.parity_check) {
        (true, _) => Some(Role::Generator),
        (_, true) => Some(Role::ParityCheck),
        _ => None,
    }
}

fn reader(input: &Input) -> Result<Reader, Message> {
    let mut reader = Reader::new()
        .transpose(input.transpose)
        .stabilizer(input.stabilizer)
        .interleaved(input.interleaved)
        .gauge(input.gauge)
        .additive(input.additive);
    if let Some(field) = &input.field {
        reader = reader.field(field)?;
    }
    if let Some(modulus) = &input.modulus {
        reader = reader.modulus(modulus)?;
    }
    if let Some(role) = role(input) {
        reader = reader.role(role);
    }
    if let Some(format) = input.format {
        reader = reader.format(format);
    }
    if let Some(size) = input.circulant {
        reader = reader.circulant(size);
    }
    Ok(match input.coefficients {
        Some(Order::Ascending) => reader.coefficients(Coefficients::Ascending),
        Some(Order::Descending) => reader.coefficients(Coefficients::Descending),
        None => reader,
    })
}
