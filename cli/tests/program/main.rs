//! The real program, run as a user would.

mod inputs;
mod long_runs;
mod quantum;
mod reports;
mod saved;
mod several;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use mindist_reference::Dice;
use serde_json::Value;
use tempfile::TempDir;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// An empty folder to run in. In a command line, `@` stands for the sample codes.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder with copies of the files that a release wrote, and of the code that they are for.
    fn with_fixtures(format: &str) -> Self {
        let (folder, fixtures) = (Self::new(), root().join("cli/tests/fixtures"));
        std::fs::copy(fixtures.join("format-1/code.txt"), folder.path("code.txt")).unwrap();
        for entry in std::fs::read_dir(fixtures.join(format)).unwrap() {
            let entry = entry.unwrap();
            std::fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Writes a random binary code whose last two rows add up to a word of this weight.
    fn plant(&self, name: &str, n: usize, k: usize, weight: usize) {
        let mut dice = Dice(1);
        let mut rows = dice.matrix(2, k, n);
        rows[k - 1] = rows[k - 2].clone();
        dice.permutation(n)[..weight].iter().for_each(|&column| rows[k - 1][column] ^= 1);
        self.write(
            name,
            rows.iter()
                .map(|row| row.iter().map(u16::to_string).collect::<String>() + "\n")
                .collect::<String>(),
        );
    }

    fn command(&self, line: &str) -> Command {
        let codes = root().join("examples/codes/");
        let mut command = Command::new(env!("CARGO_BIN_EXE_mindist"));
        command
            .current_dir(self.0.path())
            .args(line.split(' ').map(|word| word.replace('@', codes.to_str().unwrap())));
        command
    }

    /// Standard output and standard error, from a run that must end with this status.
    fn run(&self, status: i32, line: &str) -> (String, String) {
        texts(status, self.command(line).output().unwrap())
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(0, &format!("{line} --json")).0).unwrap()
    }

    fn save(&self, name: &str, line: &str) -> Value {
        let result = self.json(line);
        self.write(name, result.to_string());
        result
    }
}

#[track_caller]
fn texts(status: i32, output: Output) -> (String, String) {
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{out}{err}");
    (out, err)
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    assert!(phrases.iter().all(|phrase| text.contains(phrase)), "{phrases:?} in\n{text}");
}
