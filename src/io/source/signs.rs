//! What names, titles and comments suggest about the role and the size of a matrix.

use std::string::String;
use std::vec::Vec;

use super::surroundings::Surroundings;
use crate::Role;
use crate::io::text::scanner::{Scanner, after, is_listed, names};

const GENERATOR_NAMES: &str = "g gen gens genmat gmat gmatrix gsys gstd generator generators";
const CHECK_NAMES: &str = "h hh hx hz hb hsys hstd hmat hmatrix hbase pcm par parmat chk check checks checkmat parity paritycheck";
const GENERATOR_WORDS: &str = "generator generators generating generatormatrix erzeugermatrix génératrice generadora generatrice geradora";
/// The words for a check matrix, also in German, French, Spanish, Italian and Portuguese.
const CHECK_WORDS: &str = "parity paritycheck checks pcm parmat ldpc syndrome tanner nullspace kontrollmatrix \
    prüfmatrix pruefmatrix contrôle controle parité paridad parità paridade";
const CHECK_PHRASES: [&str; 4] = ["check matrix", "check_matrix", "check-matrix", "checkmat"];
/// Other phrases for checks, also in Russian, Chinese and Japanese.
const CHECK_HINTS: [&str; 9] = [
    "parität",
    "control matri",
    "check equation",
    "kernel of",
    "null space",
    "проверочн",
    "校验",
    "校驗",
    "検査",
];
/// After one of these, a check matrix is only where the matrix came from.
const LINKS: &str = "from of for with by using to not see dual";
const REPORT_WORDS: &str = "dist distance dmin mindist weight weights rank print show display";
const PLAIN_WORDS: &str = "brute force bruteforce calc calculate code compute distribution exact find \
    get gf hamming linear matrix min minimal minimum my of";

/// The words of a name such as `parityCheck_2`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for character in name.chars() {
        if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphabetic() { character } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// The role that the name of a variable suggests. Any sign of checks outweighs others.
pub fn role_of_name(name: &str) -> Option<Role> {
    let words = words(name);
    let has = |list| words.iter().any(|word| is_listed(word, list));
    let lower = name.to_lowercase();
    if has(CHECK_NAMES) || lower.contains("parity") || lower.ends_with("check") {
        Some(Role::ParityCheck)
    } else {
        has(GENERATOR_NAMES).then_some(Role::Generator)
    }
}

/// The same for a variable of source code, where `Hm` is no word but `Hamming` is.
pub fn role_of_variable(name: &str) -> Option<Role> {
    let is_code_name = name.get(..3).is_some_and(|start| is_listed(start, "ham had hex her"));
    role_of_name(name).or((name.starts_with('H') && !is_code_name).then_some(Role::ParityCheck))
}

/// Whether a function's name says that it only weighs or prints, as `compute_min_dist` does.
pub fn is_report(name: &str) -> bool {
    let words = words(name);
    words.iter().any(|word| is_listed(word, REPORT_WORDS))
        && words.iter().all(|word| is_listed(word, REPORT_WORDS) || is_listed(word, PLAIN_WORDS))
}

/// The role that a word in a text suggests. Short words count only with a capital, as symbols.
fn role_of_word(word: &str) -> Option<Role> {
    let parts = words(word);
    let has = |list| parts.iter().any(|part| is_listed(part, list));
    if has(CHECK_WORDS) || (parts.len() > 1 && has("check")) {
        Some(Role::ParityCheck)
    } else if has(GENERATOR_WORDS) && !word.ends_with("_generator") {
        Some(Role::Generator)
    } else if word.starts_with(['G', 'H']) || parts.len() > 1 || is_listed(word, "hx hz") {
        role_of_name(word)
    } else {
        None
    }
}

/// The role that a line suggests, and whether by a symbol such as `H` and not by a word.
fn role_of_line(line: &str) -> Option<(Role, bool)> {
    // `H. Janwa` is an author, and a generator polynomial is no matrix.
    let is_initial =
        |symbol: &str| after(line, symbol).any(|rest| rest.0.starts_with(". ") && !rest.is_done());
    let lower = line.to_lowercase();
    let is_sign = |word: &&str| match *word {
        "G" | "H" => !is_initial(word),
        _ => !(word.eq_ignore_ascii_case("generator") && lower.contains("generator poly")),
    };
    let is_label = names(line).count() <= 3;
    let role = |word: &str| {
        role_of_word(word).or(role_of_name(word).filter(|_| is_label && !line.contains('=')))
    };
    let hints = CHECK_HINTS
        .into_iter()
        .filter(|hint| lower.contains(hint))
        .map(|hint| (Role::ParityCheck, hint));
    let signs: Vec<(Role, &str)> = names(line)
        .filter(is_sign)
        .filter_map(|word| Some((role(word)?, word)))
        .chain(hints)
        .collect();
    let is_symbol = |word: &str| word.len() == 1 || word.starts_with(['G', 'H']) && word.len() <= 3;
    // In "generator matrix of a parity check code" the first word decides, and in "G = [I | P] has
    // H =" the last symbol.
    let first_word = signs.iter().find(|(_, word)| !is_symbol(word));
    match (first_word, signs.iter().rfind(|(_, word)| is_symbol(word))) {
        (_, Some((Role::ParityCheck, _))) => Some((Role::ParityCheck, true)),
        (Some((role, _)), _) => Some((*role, false)),
        (None, symbol) => symbol.map(|(role, _)| (*role, true)),
    }
}

/// A length and a dimension that the text states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameters {
    pub n: u64,
    pub k: u64,
    pub line: usize,
}

#[derive(Debug, Default)]
pub struct Signs {
    /// What the name of an array or a sheet suggests.
    pub variable: Option<Role>,
    /// What the last line with a sign before the matrix suggests, and whether by a symbol.
    pub label: Option<(Role, bool)>,
    /// Whether that line speaks of a transpose.
    pub is_label_transposed: bool,
    /// Whether anything after the matrix suggests checks.
    pub checks_follow: bool,
    pub mentions_generator: bool,
    /// Whether the text says "check matrix", and whether it does so before or beside the matrix.
    pub mentions_checks: bool,
    pub announces_checks: bool,
    /// Whether a check matrix comes up in passing, as in "derived from the check matrix".
    pub alludes_to_checks: bool,
    pub parameters: Vec<Parameters>,
}

impl Signs {
    pub fn find(around: &Surroundings) -> Self {
        let mut signs = Self::default();
        let mut stated = [None; 2];
        let is_numbers =
            |line: &str| line.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ');
        for (number, line) in around.lines_before().filter(|(_, line)| !is_numbers(line)) {
            if let Some(label) = role_of_line(line) {
                let marks = ["^T", "^{T}", "^t", "^{t}", "\\top", ".T", "ranspos"];
                signs.label = Some(label);
                signs.is_label_transposed =
                    marks.iter().any(|mark| line.split('=').next().unwrap_or("").contains(mark))
                        && !line.contains('(');
            }
            signs.read_line(line, number, &mut stated);
        }
        let remark = around.after().lines().next().unwrap_or("").to_ascii_lowercase();
        signs.announces_checks = signs.mentions_checks || remark.contains("check matrix");
        for (number, line) in around.lines_after() {
            signs.checks_follow |=
                role_of_line(line).is_some_and(|(role, _)| role == Role::ParityCheck);
            signs.read_line(line, number, &mut stated);
        }
        if let [Some((n, line)), Some((k, _))] = stated {
            signs.parameters.push(Parameters { n, k, line });
        }
        signs
    }

    /// `stated` holds the values of `n =` and `k =` so far, with their lines.
    fn read_line(&mut self, line: &str, number: usize, stated: &mut [Option<(u64, usize)>; 2]) {
        let text = line.to_ascii_lowercase();
        self.mentions_generator |=
            text.replace("generator poly", "").replace("_generator(", "").contains("generator")
                || text.contains("generating matrix");
        if let Some(at) = CHECK_PHRASES.iter().filter_map(|phrase| text.find(phrase)).min() {
            self.mentions_checks = true;
            self.alludes_to_checks |= text[..at].split(' ').any(|word| is_listed(word, LINKS));
        }
        self.parameters.extend(bracketed_parameters(&text).map(|(n, k)| Parameters {
            n,
            k,
            line: number,
        }));
        for (name, slot) in ["n", "k"].into_iter().zip(stated) {
            for mut rest in after(&text, name) {
                let value = rest.eat_any(&[":=", "=", ":"]).then(|| rest.integer()).flatten();
                let is_difference = text[..text.len() - rest.0.len()].contains(&['-', '_'][..]);
                if let Some(value) =
                    value.filter(|_| !is_difference && !rest.eat_any(&["*", "^", "+", "-"]))
                {
                    *slot = Some((value as u64, number));
                }
            }
        }
    }
}

/// The n and k of each `[7, 4, 3]` or `(7, 4)` in a line about a code.
fn bracketed_parameters(line: &str) -> impl Iterator<Item = (u64, u64)> {
    let is_about_code = line.contains("code")
        || line.contains("]_")
        || line.trim_matches(['#', '%', '/', ' ']).starts_with('[');
    line.match_indices(['[', '(']).filter(move |_| is_about_code).filter_map(|(open, bracket)| {
        // An index, a call and a quantum code's `[[n, k]]` are something else.
        if line[..open].ends_with(|c: char| c.is_alphanumeric() || "[])".contains(c)) {
            return None;
        }
        let mut rest = Scanner(&line[open + 1..]);
        let n = rest.integer().filter(|_| rest.eat(","))?;
        let k = rest.integer()?;
        // In round brackets, the middle one of three numbers counts the words.
        let is_closed = rest.eat_any(&["]", ")"]) || (bracket == "[" && rest.eat(","));
        (is_closed && k <= n).then_some((n as u64, k as u64))
    })
}
