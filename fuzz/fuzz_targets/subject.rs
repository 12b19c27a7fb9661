//! Error models and Pauli operators: no panic, and a result that `verify` accepts.

#![no_main]

use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use mindist::io::Reader;
use mindist::{Settings, Subject};

/// Whether a number in the text could claim a size that is within the limits but slow to build.
fn may_be_large(data: &[u8]) -> bool {
    let numbers = data.split(|byte| !byte.is_ascii_digit());
    let mut repeats = data.windows(6).filter(|word| word.eq_ignore_ascii_case(b"repeat"));
    let longest = if repeats.nth(1).is_some() { 1 } else { 3 };
    numbers.into_iter().any(|digits| (longest + 1..9).contains(&digits.len()))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The options follow from the length, so that sample files are seeds as they stand.
    let with_field = Reader::new().field(["2", "3", "4"][data.len() % 3]).unwrap();
    let special = match data.len() % 4 {
        0 => with_field.stabilizer(true),
        1 => with_field.interleaved(true),
        2 => with_field.gauge(true),
        _ => with_field.additive(true),
    };
    let mut settings = Settings::default();
    (settings.time, settings.threads) = (Some(Duration::from_millis(5)), Some(1));
    settings.memory = Some(16 << 20);
    for reader in [Reader::new(), special] {
        // Parsing alone never unrolls a model.
        let _ = reader.read(data);
        if !may_be_large(data)
            && let Ok(subject) = Subject::read(&reader, Path::new("input"), data)
        {
            match settings.run(&subject, &|_| ControlFlow::Continue(())) {
                Ok(record) => assert!(subject.verify(&record).unwrap().is_verified),
                Err(error) => assert!(!error.to_string().contains("bug"), "{error}"),
            }
        }
    }
});
