//! A whole number of any size, as a JSON number.

use std::string::{String, ToString};

use num_bigint::BigUint;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;

/// The key under which a record holds such numbers.
const KEY: &str = "\"words\"";

#[derive(Clone, Debug)]
pub(crate) struct Natural(pub BigUint);

impl Serialize for Natural {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

/// It reads what [`quoted`] has made of a number.
impl<'de> Deserialize<'de> for Natural {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(de::Error::custom)
    }
}

/// A record's JSON with each such number as a string. The parser would round it past 64 bits.
pub(super) fn quoted(json: &str) -> String {
    let mut text = String::with_capacity(json.len());
    for (index, piece) in json.split_inclusive(KEY).enumerate() {
        let value = piece.trim_start().strip_prefix(':').map_or("", str::trim_start);
        let rest = value.trim_start_matches(|c: char| c.is_ascii_digit());
        match &value[..value.len() - rest.len()] {
            digits if index > 0 && !digits.is_empty() => {
                text.extend([&piece[..piece.len() - value.len()], "\"", digits, "\"", rest]);
            }
            _ => text += piece,
        }
    }
    text
}
