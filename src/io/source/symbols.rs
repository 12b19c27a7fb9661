//! Whether the symbol in the entries is the root of the modulus, as it is taken to be.

use std::format;

use super::surroundings::Surroundings;
use crate::Field;
use crate::io::error::{ReadError, Result, quote};
use crate::io::field::declarations::Declarations;
use crate::io::field::subfield::has_primitive_root;
use crate::io::text::lexer::without_comment;
use crate::io::text::scanner::{Scanner, is_listed, is_name_character, names};

/// Calls that give a field together with the root of its modulus, or that root alone.
const ROOT_CALLS: &str =
    "gf finitefield finite_field galoisfield ext extension extensionfield ffgen z";
/// Functions and methods of a field that give the root, and those that give a primitive element.
const ROOT_METHODS: &str = "gen generator _first_ngens";
const PRIMITIVE_METHODS: &str =
    "primitiveelement primitive_element primitiveroot primitive_root multiplicative_generator";

/// Refuses a definition of the symbol, in code or in a remark, that makes it anything else.
pub fn check_symbol(around: &Surroundings, symbol: &str, written: Field) -> Result<()> {
    let first_line = 1 + around.before().matches('\n').count();
    for (line, text) in around.lines() {
        for statement in text.split(';') {
            if definition(statement, symbol).is_some_and(|value| !is_root(around, value, written))
                || is_variable(without_comment(statement), symbol) && line <= first_line
                || is_other_root_of_unity(statement, symbol, written)
            {
                let (symbol, statement) = (quote(symbol), quote(statement.trim()));
                let advice = "print the matrix, and use that";
                return Err(ReadError::at(
                    line,
                    format!(
                        "{statement} does not make {symbol} the generator of {written}, and code is not run; {advice}"
                    ),
                ));
            }
        }
    }
    Ok(())
}

/// Whether a loop, a function's parameters or an update such as `w *= a` gives a name its value.
fn is_variable(code: &str, name: &str) -> bool {
    let mut rest = Scanner(code.trim_start_matches(['>', ' ']));
    match rest.name() {
        "for" => rest.name() == name && rest.eat_any(&["in ", "=", ":="]),
        "def" | "function" => rest.0.split_once('(').is_some_and(|(_, parameters)| {
            names(parameters.split(')').next().unwrap_or("")).any(|parameter| parameter == name)
        }),
        first => {
            first == name
                && rest.eat_any(&["**", "*", "^", "+", "-", "/"])
                && rest.eat_any(&["=", ":="])
        }
    }
}

/// "Let w be a cube root of unity" names the generator only in GF(4).
fn is_other_root_of_unity(statement: &str, name: &str, written: Field) -> bool {
    let order = written.order() - 1;
    statement.contains("root of unity")
        && order != 3
        && !statement.contains(&format!("{order}"))
        && names(statement).any(|word| word == name)
}

/// What a statement assigns to a name, alone or as in `F<w> :=` and `F, w =`.
fn definition<'t>(statement: &'t str, name: &str) -> Option<&'t str> {
    statement.match_indices(name).find_map(|(at, _)| {
        let before = statement[..at].trim_end_matches('\\');
        let mut rest = Scanner(&statement[at + name.len()..]);
        // In `w^2 + w = 1` it is only a term.
        let is_term = before.trim_end().ends_with(['+', '-', '*', '^', '{', '.'])
            || before.trim_end().ends_with("bar");
        if before.ends_with(is_name_character) || rest.0.starts_with(is_name_character) || is_term {
            return None;
        }
        while rest.eat(",") && !rest.name().is_empty() {}
        rest.eat_any(&[">", ")", "]"]);
        (!rest.sees("==") && rest.eat_any(&[":=", "=", "<-"])).then(|| {
            let value = statement.len() - rest.0.len() - at;
            without_comment(&statement[at..]).get(value..).unwrap_or("")
        })
    })
}

/// Whether the value of a definition is the root of this field's modulus.
fn is_root(around: &Surroundings, value: &str, written: Field) -> bool {
    let value = value.trim().trim_end_matches(['$', '.']);
    let first = names(value).next().unwrap_or("");
    if is_listed(first, "root roots a the primitive")
        && !value.contains(")^")
        && names(value).nth(1).is_some()
    {
        let is_phrase = value[first.len().min(value.len())..].starts_with([' ', '(']);
        if is_phrase && names(value).any(|word| is_listed(word, "root roots primitive generator")) {
            return true;
        }
    }
    let Some(call) = Call::parse(value) else {
        // The integer whose digits are those of x.
        return value == "2" && written.characteristic() == 2;
    };
    let is_this_field = |field: &str| {
        order_of(around, field).is_none_or(|order| order == u64::from(written.order()))
    };
    match call.name {
        // MATLAB's `gf(2, m)` is the element x, and its modulus is not Conway's in every field.
        "gf" => {
            call.arguments.replace(' ', "").starts_with("(2,")
                && call.arguments.matches(',').count() == 1
                && written.degree() < 6
        }
        "0" | "1" => is_this_field(call.owner),
        name if is_listed(name, ROOT_CALLS) => is_this_field(value),
        name if is_listed(name, ROOT_METHODS)
            || (is_listed(name, PRIMITIVE_METHODS) && has_primitive_root(written)) =>
        {
            is_this_field(if call.owner.is_empty() { call.arguments } else { call.owner })
        }
        _ => false,
    }
}

/// The whole of `name(arguments)`, `owner.name(arguments)` or `owner.name`.
struct Call<'t> {
    owner: &'t str,
    name: &'t str,
    arguments: &'t str,
}

impl<'t> Call<'t> {
    fn parse(text: &'t str) -> Option<Self> {
        let mut rest = Scanner(text);
        loop {
            let owner = text[..text.len() - rest.0.len()].trim_end_matches('.');
            let (name, after_name) = (rest.name(), rest.0);
            let _ = rest.skip_group('(', ')') || rest.skip_group('<', '>');
            let arguments = &after_name[..after_name.len() - rest.0.len()];
            if !rest.eat(".") {
                let is_call = !owner.is_empty() || !arguments.is_empty();
                return (rest.is_done() && is_call).then_some(Self { owner, name, arguments });
            }
        }
    }
}

/// The order of a field that is spelt out, or that has a name which the file defines.
fn order_of(around: &Surroundings, field: &str) -> Option<u64> {
    let spelt = |text: &str| {
        let mut gap = Scanner(text);
        if gap.eat("Z(") {
            return gap.order_arguments();
        }
        let declared = Declarations::find(text);
        declared
            .field(usize::MAX)
            .filter(|_| declared.names.unreadable.is_none())
            .map(|named| named.order)
    };
    let name = field.trim_matches(['(', ')', ' ']);
    let statements = around.lines_before().flat_map(|(_, line)| line.split(';'));
    let defining = statements.filter(|statement| names(statement).next() == Some(name));
    spelt(field).or_else(|| spelt(defining.last()?.split_once('=')?.1))
}
