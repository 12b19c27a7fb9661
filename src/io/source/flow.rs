//! Follows the matrix through the statements around it.
//!
//! From the literal, and from each later use of a name that holds it, the value is followed outward
//! through the calls that enclose it. Whatever is not known to leave it alone makes it `Derived`.

use core::ops::Range;
use std::collections::HashMap;
use std::format;
use std::vec::Vec;

use super::calls::{Effect, effect};
use super::fields::Fields;
use super::place::{
    Change, Derived, Place, Value, callee, callee_start, check_neighbours, is_argument,
};
use super::signs::{is_report, role_of_name};
use super::statements::{MATRIX, Statement, statements};
use super::surroundings::{Surroundings, computed, require_transpose};
use crate::Role;
use crate::io::error::{ReadError, Result, quote};
use crate::io::field::declarations::Declarations;
use crate::io::text::lexer::Token;
use crate::io::text::scanner::is_listed;
use crate::message::{Message, setting};

/// A statement that uses the matrix and has more tokens than this is not understood.
const LONGEST_STATEMENT: usize = 1000;
/// The names under which a session keeps its last result.
const LAST_RESULT: [&str; 3] = ["_", "ans", "last"];

/// What is known before the statements are read.
pub struct Given {
    pub role: Option<Role>,
    pub is_transposed: bool,
    /// Whether the literal is one list, which a call could cut into rows.
    pub is_flat: bool,
}

/// What the statements do with the matrix.
#[derive(Default)]
pub struct Usage<'a> {
    /// The names that it goes by, its own first.
    pub names: Vec<&'a str>,
    /// The roles in which calls take it.
    pub roles: Vec<Role>,
    /// About a statement that was passed over because the role was given.
    pub warning: Option<Message>,
}

struct Flow<'f, 'a> {
    given: &'f Given,
    fields: Fields<'f, 'a>,
    values: HashMap<&'a str, Value<'a>>,
    /// The function that was last defined.
    function: Option<&'a str>,
    transposes: usize,
    usage: Usage<'a>,
}

/// Refuses code that is not understood, and adds the fields that it applies to the declarations.
pub fn follow<'a>(
    around: &Surroundings<'a>,
    given: &Given,
    declared: &mut Declarations<'a>,
) -> Result<Usage<'a>> {
    let mut flow = Flow {
        given,
        fields: Fields::new(declared, around),
        values: HashMap::from([(MATRIX, Value::Matrix)]),
        function: None,
        transposes: 0,
        usage: Usage::default(),
    };
    for statement in statements(around)? {
        flow.read(&statement)?;
    }
    Ok(flow.usage)
}

impl<'a> Flow<'_, 'a> {
    fn read(&mut self, statement: &Statement<'a>) -> Result<()> {
        let (assignment, targets) = (statement.assignment(), statement.targets());
        let mut assigned = None;
        for at in 0..statement.items.len() {
            let Some((name, &value)) =
                statement.word(at).and_then(|name| self.values.get_key_value(name))
            else {
                continue;
            };
            let is_literal = *name == MATRIX;
            let is_target = statement.has_mark(at + 1, "=")
                || (Some(at) < assignment
                    && statement.has_mark(at + 1, ",]")
                    && !statement.is_prose
                    && targets.contains(name)
                    && !is_argument(statement, at));
            if is_target && !is_literal {
                continue;
            }
            if statement.items.len() > LONGEST_STATEMENT || statement.word(0) == Some("del") {
                return Err(computed(statement.spelling(0..statement.items.len()))
                    .on(statement.items[at].line));
            }
            let place = Place { statement, span: at..at + 1, value, is_literal };
            let Some(value) = self.follow_outward(place)? else { continue };
            if assignment.is_some_and(|assignment| assignment < at) && !targets.is_empty() {
                self.assign(&targets, value)?;
                // One derived operand makes the whole derived.
                assigned = Some(match assigned {
                    Some(earlier @ Value::Derived(_)) => earlier,
                    _ => value,
                });
            } else {
                self.leave_unassigned(statement, at, value)?;
            }
        }
        if assigned.is_none() {
            self.fields.define(statement);
        }
        if matches!(statement.word(0), Some("def" | "function")) {
            self.function = statement.word(1);
        }
        for &target in &targets {
            match assigned {
                Some(value) => self.bind(target, value),
                None if statement.is_prose => {}
                None if self.usage.names.first() == Some(&target) => {
                    let whole = statement.spelling(0..statement.items.len());
                    return Err(computed(whole).on(statement.items[0].line));
                }
                None => _ = self.values.remove(target),
            }
        }
        Ok(())
    }

    fn is_named_generator(&self) -> bool {
        self.usage.names.first().is_some_and(|name| role_of_name(name) == Some(Role::Generator))
    }

    fn bind(&mut self, name: &'a str, value: Value<'a>) {
        if matches!(value, Value::Matrix) && !self.usage.names.contains(&name) {
            self.usage.names.push(name);
        }
        self.values.insert(name, value);
    }

    /// Something derived may be given a name, but not one that makes it the code meant.
    fn assign(&mut self, targets: &[&'a str], value: Value<'a>) -> Result<()> {
        let Value::Derived(derived) = value else { return Ok(()) };
        let own = self.usage.names.first().copied();
        let own_role = own.and_then(role_of_name).or(self.given.role);
        // `word = message * G` only encodes.
        let is_word =
            |name: &&str| name.starts_with(char::is_lowercase) && role_of_name(name).is_none();
        if self.is_named_generator()
            && is_listed(derived.cause, "* @ dot matmul")
            && targets.iter().all(is_word)
        {
            return Ok(());
        }
        for &target in targets {
            let role = role_of_name(target);
            let is_other_matrix = role.is_some() && own_role.is_some() && role != own_role;
            let is_refused = match derived.change {
                _ if Some(target) == own => true,
                Change::Dual if is_other_matrix => return Ok(()),
                Change::Dual => role.is_some() && self.given.role.is_some(),
                Change::Description => return Ok(()),
                Change::Operator | Change::UnknownCall => {
                    (role.is_some() && !is_other_matrix) || matches!(target, "C" | "code" | "Code")
                }
            };
            if is_refused {
                return Err(derived.refusal());
            }
        }
        self.doubt(derived)
    }

    /// A value that reaches the top of a statement which assigns nothing.
    fn leave_unassigned(
        &mut self,
        statement: &Statement<'a>,
        at: usize,
        value: Value<'a>,
    ) -> Result<()> {
        match value {
            // The call may change its argument.
            Value::Derived(derived)
                if derived.change == Change::UnknownCall && !statement.is_prose =>
            {
                return Err(derived.refusal());
            }
            Value::Derived(derived) if derived.change == Change::Dual => {
                return self.doubt(derived);
            }
            Value::Derived(_) => return Ok(()),
            Value::Matrix | Value::Code => {}
        }
        match at.checked_sub(1).and_then(|before| statement.word(before)) {
            // What a function returns is followed from its calls.
            _ if statement.word(0) == Some("return") => {
                if let Some(function) = self.function {
                    self.bind(function, value);
                }
            }
            // A loop's variable is a part of the matrix.
            Some("in") if statement.word(0) == Some("for") => {
                self.values.extend(statement.word(1).map(|name| (name, value)));
            }
            _ => self.values.extend(LAST_RESULT.map(|name| (name, value))),
        }
        Ok(())
    }

    /// A statement that may or may not make another code the one meant. A given role settles that.
    fn doubt(&mut self, derived: Derived) -> Result<()> {
        let (cause, line) = (quote(derived.cause), derived.line);
        if self.given.role.is_some() {
            let warning =
                format!("{cause} on line {line} was not run; the matrix is read as it is written");
            self.usage.warning.get_or_insert(Message::new(warning));
            return Ok(());
        }
        let (generator, checks) = (setting("generator"), setting("parity_check"));
        Err(ReadError::at(
            line,
            format!(
                "the matrix is part of an expression with {cause}, and code is not run; print the \
                 finished matrix, or say what the written one is with {generator} or {checks}"
            ),
        ))
    }

    /// The value that reaches the top of the statement, unless a call consumes it.
    fn follow_outward(&mut self, mut place: Place<'_, 'a>) -> Result<Option<Value<'a>>> {
        let is_consumed = loop {
            if !self.follow_suffixes(&mut place)? {
                break true;
            }
            self.follow_prefixes(&mut place)?;
            // Magma's `#C` only counts.
            if place.statement.before(place.span.start) == Some(Token::Mark(b'#')) {
                break true;
            }
            check_neighbours(&mut place)?;
            let Some(open) = place.statement.items[place.span.start].parent else { break false };
            if !self.follow_brackets(&mut place, open)? {
                break true;
            }
        };
        if place.is_literal {
            match place.value {
                Value::Derived(derived) if derived.change != Change::Dual => {
                    return Err(derived.refusal());
                }
                _ if self.transposes > 1 => return Err(computed("transpose").on(place.line())),
                _ if self.transposes == 1 => require_transpose(self.given.is_transposed)
                    .map_err(|error| error.on(place.line()))?,
                _ => {}
            }
        }
        Ok((!is_consumed).then_some(place.value))
    }

    /// Methods, indices, `'`, `% 2` and `* Z(2)`. It says whether the value is still there.
    fn follow_suffixes(&mut self, place: &mut Place<'_, 'a>) -> Result<bool> {
        let statement = place.statement;
        loop {
            let at = place.span.end;
            if statement.has_mark(at, ".")
                && statement.is_glued(at + 1)
                && statement.word(at + 1).is_some()
            {
                let has_arguments = statement.has_mark(at + 2, "(");
                place.span.end = if has_arguments { statement.past_group(at + 2) } else { at + 2 };
                if statement.has_mark(place.span.end, "=")
                    && statement.items[at].parent.is_none()
                    && !statement.is_prose
                {
                    return Err(computed(statement.spelling(place.span.clone())).on(place.line()));
                }
                if !self.apply(place, at + 1, [at + 2..place.span.end, 0..0])? {
                    return Ok(false);
                }
            } else if statement.has_mark(at, "'~")
                || (statement.has_mark(at, ".") && statement.has_mark(at + 1, "'"))
            {
                place.span.end += 1 + usize::from(statement.has_mark(at, "."));
                self.transpose(place, at..place.span.end);
            } else if statement.has_mark(at, "([{")
                && (statement.is_glued(at) || !statement.is_prose)
            {
                place.span.end = statement.past_group(at);
                if place.span.end > at + 2 {
                    place.change(Change::Operator, place.span.clone());
                }
            } else if let Some(end) = self.fields.read_suffix(statement, at) {
                place.span.end = end;
            } else {
                return Ok(true);
            }
        }
    }

    /// An owner as in `self.G`, Magma's `M !`, GAP's `Z(2) *`, and Julia's type as in `Bool[`.
    fn follow_prefixes(&mut self, place: &mut Place<'_, 'a>) -> Result<()> {
        let (statement, at) = (place.statement, place.span.start);
        place.span.start = callee_start(statement, at);
        let is_coerced = at > 1 && statement.has_mark(at - 1, "!");
        let is_typed = statement.word(at) == Some(MATRIX)
            && statement.is_glued(at)
            && matches!(statement.before(at), Some(Token::Word(_) | Token::Mark(b')')));
        if is_coerced || is_typed {
            let end = at - usize::from(is_coerced);
            if let Some(name) = callee(statement, end) {
                place.span.start = callee_start(statement, name);
                if is_coerced {
                    self.refuse_flat(place)?;
                    self.fields.read_argument(statement, name..end);
                } else {
                    self.apply(place, name, [name..end, 0..0])?;
                }
            }
        } else if at > 1 && statement.has_mark(at - 1, "*") {
            place.span.start = self.fields.read_prefix(statement, at - 1).unwrap_or(at);
        }
        Ok(())
    }

    /// Steps out of the brackets that open at a token. It says whether the value is still there.
    fn follow_brackets(&mut self, place: &mut Place<'_, 'a>, open: usize) -> Result<bool> {
        let (statement, inner) = (place.statement, place.span.clone());
        let end = statement.past_group(open);
        place.span = open..end;
        // The key of a JSON object, or the keyword of an argument, names the value.
        if let (Some(key), Value::Matrix) = (inner.start.checked_sub(2), place.value)
            && statement.has_mark(key + 1, ":=")
            && let Token::Quoted(name) | Token::Word(name) = statement.items[key].token
        {
            self.usage.names.push(name);
            if statement.has_mark(open, "{") {
                return Ok(true);
            }
        }
        if statement.has_mark(open, "[{") {
            if inner.start != open + 1 || inner.end + 1 != end {
                place.change(Change::Operator, open..end);
            }
            return Ok(true);
        }
        let Some(name) =
            callee(statement, open).filter(|_| statement.is_glued(open) || !statement.is_prose)
        else {
            return Ok(true);
        };
        place.span.start = callee_start(statement, name);
        // Magma's `sub<V | G, v>` spans more than the matrix.
        if statement.has_mark(open, "<")
            && (inner.end + 1 != end || !statement.has_mark(inner.start - 1, "|"))
        {
            place.change(Change::Operator, name..end);
        }
        self.apply(place, name, [name + 1..inner.start, inner.end..end])
    }

    fn transpose(&mut self, place: &mut Place<'_, 'a>, cause: Range<usize>) {
        if place.is_literal && matches!(place.value, Value::Matrix) {
            self.transposes += 1;
        } else {
            place.change(Change::Operator, place.span.start.min(cause.start)..cause.end);
        }
    }

    fn refuse_flat(&self, place: &Place) -> Result<()> {
        if !self.given.is_flat || !matches!(place.value, Value::Matrix) {
            return Ok(());
        }
        let advice = "write Matrix(F, rows, columns, [...]) with numbers";
        Err(ReadError::at(
            place.line(),
            format!("the size of this flat list cannot be read; {advice}"),
        ))
    }

    /// Passes the value through the call named at a token, whose other `arguments` lie before and
    /// after it. It says whether the value is still there.
    fn apply(
        &mut self,
        place: &mut Place<'_, 'a>,
        at: usize,
        arguments: [Range<usize>; 2],
    ) -> Result<bool> {
        let statement = place.statement;
        let name = statement.word(at).unwrap_or("");
        let effect = if self.fields.is_defined(name) { Effect::Keeps } else { effect(name) };
        // Such a function may take checks instead, unless the matrix is called G.
        let weighs = effect == Effect::Unknown && self.is_named_generator() && is_report(name);
        let effect = if weighs { Effect::Weighs } else { effect };
        if matches!(
            (effect, place.value),
            (Effect::Weighs, Value::Matrix) | (Effect::Reduces, Value::Derived(_))
        ) || name == "gfrank"
        {
            self.fields.read_hint(statement, arguments[1].clone());
        }
        match (effect, place.value) {
            (Effect::Measures, _) => return Ok(false),
            (Effect::Shows | Effect::Weighs, Value::Derived(derived)) => {
                match derived.change {
                    Change::Dual => self.doubt(derived)?,
                    Change::Description if effect == Effect::Weighs => self.doubt(derived)?,
                    _ if effect == Effect::Weighs => return Err(derived.refusal()),
                    Change::UnknownCall => self.doubt(derived)?,
                    Change::Operator | Change::Description => {}
                }
                return Ok(false);
            }
            (Effect::Shows | Effect::Weighs, _) => {
                // MATLAB's `gfweight(H, 'par')`.
                if arguments[1].clone().any(|at| statement.token(at) == Some(Token::Quoted("par")))
                {
                    self.usage.roles.push(Role::ParityCheck);
                }
                return Ok(false);
            }
            (Effect::Generates | Effect::Checks, Value::Derived(derived)) => match derived.change {
                Change::Dual | Change::Description => self.doubt(derived)?,
                Change::Operator | Change::UnknownCall => return Err(derived.refusal()),
            },
            (Effect::Generates | Effect::Checks, Value::Matrix) => {
                // CodingTheory.jl's `LinearCode(H, true)`.
                let is_checks = effect == Effect::Checks
                    || arguments[1].clone().any(|at| statement.word(at) == Some("true"));
                self.usage.roles.push(if is_checks { Role::ParityCheck } else { Role::Generator });
                self.fields.read_arguments(statement, &arguments);
                place.value = Value::Code;
            }
            (Effect::Keeps, Value::Matrix) => {
                if self.fields.read_call(statement, at, &arguments) {
                    self.refuse_flat(place)?;
                }
            }
            (Effect::Keeps | Effect::Generates | Effect::Checks, _) => {}
            (Effect::Reduces, Value::Matrix)
                if self.fields.read_remainder(statement, &arguments) => {}
            (Effect::Reduces | Effect::Multiplies, _) => place.change(Change::Operator, at..at + 1),
            (Effect::Transposes, _) => self.transpose(place, at..at + 1),
            (Effect::Dualises, _) => place.change(Change::Dual, at..at + 1),
            (Effect::Describes, _) => place.change(Change::Description, at..at + 1),
            // Such as `parity_check_to_generator_matrix`.
            (Effect::Unknown, Value::Matrix) if role_of_name(name) == Some(Role::ParityCheck) => {
                place.change(Change::Dual, at..at + 1);
            }
            (Effect::Unknown, _) => place.change(Change::UnknownCall, at..at + 1),
        }
        Ok(true)
    }
}
