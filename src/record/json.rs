//! A record as JSON.

use std::format;
use std::path::Path;
use std::string::String;

use serde::Deserialize;

use super::fields::{Distance, FORMAT, Fields, Record};
use super::kind::Kind;
use super::natural::quoted;
use super::text::safe;
use super::word::support;
use crate::io::decode_text;
use crate::message::Message;

impl Record {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        // The fields have no maps and nothing fallible, so writing them cannot fail.
        serde_json::to_string(&self.0).unwrap_or_default()
    }

    /// Reads the JSON of this or any earlier release.
    // Inline, so that the large parser is compiled only by a caller, who need not optimise it.
    #[inline]
    pub fn from_json(text: &str) -> Result<Self, Message> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let Version { format } = serde_json::from_str(text)
            .map_err(|error| Message::new(safe(error)).within("this is not a result of mindist"))?;
        if format != FORMAT {
            return Err(Message::new(format!(
                "result format {format} needs a later release of mindist"
            )));
        }
        let mut fields: Fields = serde_json::from_str(&quoted(text))
            .map_err(|error| Message::new(safe(error)).within("the result is damaged"))?;
        // Release 0.1.0 wrote no kind and no supports.
        if fields.kind == Kind::Linear && fields.has_sides() {
            fields.kind = Kind::Css;
        }
        for distance in fields.x.iter_mut().chain(&mut fields.z).chain([&mut fields.distance]) {
            add_supports(distance, fields.n);
        }
        Ok(Self(fields))
    }

    /// Reads a file of such JSON.
    #[inline]
    pub fn open(path: &Path) -> Result<Self, Message> {
        let read = || Self::from_json(&decode_text(&std::fs::read(path).map_err(Message::new)?)?);
        read().map_err(|message| message.within(safe(path.display())))
    }
}

fn add_supports(distance: &mut Distance, n: usize) {
    if let (None, Some(entries)) = (&distance.support, &distance.codeword) {
        distance.support = Some(support(entries, n));
    }
    if let (None, Some(words)) = (&distance.supports, &distance.words) {
        distance.supports = Some(words.iter().map(|entries| support(entries, n)).collect());
    }
}
