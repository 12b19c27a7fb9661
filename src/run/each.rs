//! Solves the codes of a collection side by side.

use core::ops::ControlFlow;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::collections::BTreeMap;
use std::string::{String, ToString};
use std::sync::mpsc;
use std::vec::Vec;
use std::{format, thread};

use super::settings::Settings;
use super::update::Update;
use crate::message::{Message, setting};
use crate::record::fields::{FORMAT, Record};
use crate::record::text::safe;
use crate::subject::Collection;

/// What became of one code of a [`Collection`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// Its place in the file, from 0.
    pub index: usize,
    /// Its variable, its title or its line, safe to print.
    pub name: String,
    /// The result, or why there is none.
    pub result: Result<Record, Message>,
    /// See [`Subject::warnings`](crate::Subject::warnings).
    pub warnings: Vec<Message>,
}

impl Answer {
    /// One line of JSON: `index` and `name`, with the record's fields or else `error`.
    pub fn to_json(&self, spell: impl Fn(&str, Option<&str>) -> String) -> String {
        let string = |text: &str| serde_json::Value::from(text).to_string();
        let object = match &self.result {
            Ok(record) => record.to_json(),
            Err(error) => {
                format!(r#"{{"format":{FORMAT},"error":{}}}"#, string(&error.spell(spell)))
            }
        };
        let fields = object.strip_suffix('}').unwrap_or(&object);
        format!(r#"{fields},"index":{},"name":{}}}"#, self.index, string(&self.name))
    }
}

impl Settings {
    /// Runs on each code, as many at a time as there are threads, and reports them in their order.
    ///
    /// Every limit, of time and memory too, is that of one code. After the observer's `Break`, the
    /// codes that were begun are reported with their best results so far, and the others are not.
    pub fn run_each(
        &self,
        codes: &Collection,
        observer: &(dyn Fn(&Update) -> ControlFlow<()> + Sync),
        report: &mut dyn FnMut(Answer),
    ) -> Result<(), Message> {
        if self.checkpoint.is_some() || self.shard.is_some() {
            let [each, checkpoint, shard] = ["each", "checkpoint", "shard"].map(setting);
            return Err(Message::new(format!(
                "{each} cannot be used with {checkpoint} or {shard}"
            )));
        }
        // Settings that are wrong for every code are one error.
        self.solver(1)?;
        let count = codes.names.len();
        let threads =
            self.threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
        let workers = threads.clamp(1, count);
        let settings = Self { threads: Some((threads / workers).max(1)), ..self.clone() };
        let (next, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let observe = || observer(&Update::of_codes(finished.load(Relaxed), count));
        let work = |sender: mpsc::Sender<Answer>| {
            while observe().is_continue() {
                let index = next.fetch_add(1, Relaxed);
                if index >= count || sender.send(settings.answer(codes, index, &observe)).is_err() {
                    break;
                }
                finished.fetch_add(1, Relaxed);
            }
        };
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            let spawn =
                |sender| thread::Builder::new().spawn_scoped(scope, move || work(sender)).is_ok();
            // If the system gives no thread, this one does the work.
            if (0..workers).filter(|_| spawn(sender.clone())).count() == 0 {
                work(sender.clone());
            }
            drop(sender);
            report_in_order(receiver, report);
        });
        Ok(())
    }

    fn answer(
        &self,
        codes: &Collection,
        index: usize,
        observe: &(dyn Fn() -> ControlFlow<()> + Sync),
    ) -> Answer {
        let subject = codes.subject(index);
        let warnings = subject.as_ref().map_or(Vec::new(), |subject| subject.warnings().to_vec());
        let result = subject.and_then(|subject| self.run(&subject, &|_| observe()));
        Answer { index, name: safe(&codes.names[index]), result, warnings }
    }
}

fn report_in_order(answers: mpsc::Receiver<Answer>, report: &mut dyn FnMut(Answer)) {
    let (mut waiting, mut due) = (BTreeMap::new(), 0);
    for answer in answers {
        waiting.insert(answer.index, answer);
        while let Some(answer) = waiting.remove(&due) {
            report(answer);
            due += 1;
        }
    }
}
