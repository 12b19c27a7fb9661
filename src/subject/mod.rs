//! What the user wants the distance of. Each kind is one [`Reduction`], in a file of its own.

mod additive;
mod algebra;
mod circuit;
mod collection;
mod css;
mod describe;
mod files;
mod linear;
mod observed;
pub(crate) mod reduction;
mod simplex;
mod stabilizer;
pub(crate) mod verify;

use std::boxed::Box;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::vec::Vec;
use std::{format, vec};

use crate::io::ErrorModel;
use crate::message::Message;
use crate::{AnyMatrix, Field, Role};
use additive::Additive;
use circuit::Circuit;
pub use collection::Collection;
use css::Css;
use describe::{checks_text, matrix_text, model_text, paulis_text};
use linear::Linear;
use observed::Observed;
use reduction::{Reduction, explain};
use stabilizer::Stabilizer;

/// A code of any kind, ready for [`Settings::run`](crate::Settings::run).
#[derive(Debug)]
pub struct Subject {
    pub(crate) reduction: Box<dyn Reduction>,
    account: Vec<Message>,
    warnings: Vec<Message>,
    /// The microseconds that the reduction took, until a run has counted them against its time.
    setup: AtomicU64,
}

impl Subject {
    fn new(reduction: impl Reduction + 'static, account: Vec<Message>) -> Self {
        Self { reduction: Box::new(reduction), account, warnings: Vec::new(), setup: 0.into() }
    }

    fn reduced_since(self, start: Instant) -> Self {
        Self { setup: (start.elapsed().as_micros() as u64).into(), ..self }
    }

    /// The time that the reduction took, or zero for any run after the first.
    pub(crate) fn take_setup_time(&self) -> Duration {
        Duration::from_micros(self.setup.swap(0, Ordering::Relaxed))
    }

    /// The linear code that a matrix generates or checks.
    pub fn linear(matrix: AnyMatrix, role: Role) -> Self {
        let account = vec![Message::new(matrix_text(&matrix, role))];
        Self::new(Linear { matrix, role }, account)
    }

    /// The CSS code with these checks. A run finds out whether they commute.
    pub fn css(hx: AnyMatrix, hz: AnyMatrix) -> Result<Self, Message> {
        let account = vec![Message::new(checks_text(&hx, &hz))];
        Ok(Self::new(Css::new(hx, hz, ["Hx", "Hz"])?, account))
    }

    /// The matrix of a linear code, and its role.
    pub fn matrix(&self) -> Option<(&AnyMatrix, Role)> {
        self.reduction.matrix()
    }

    /// The stabilizer code whose generators are the rows [X | Z], which must commute.
    ///
    /// Over GF(q), the group is their span over GF(q). If k is 0, the distance is its least weight.
    pub fn stabilizer(generators: AnyMatrix) -> Result<Self, Message> {
        Self::of_paulis(generators, false)
    }

    /// The subsystem code whose gauge group the rows [X | Z] generate, with its dressed distance.
    pub fn subsystem(generators: AnyMatrix) -> Result<Self, Message> {
        Self::of_paulis(generators, true)
    }

    fn of_paulis(generators: AnyMatrix, is_gauge: bool) -> Result<Self, Message> {
        let mut account = vec![Message::new(paulis_text(&generators, is_gauge))];
        let start = Instant::now();
        let code = Stabilizer::new(generators, is_gauge)?;
        account.extend(code.account().iter().map(Message::in_brackets));
        Ok(Self::new(code, account).reduced_since(start))
    }

    /// The additive code that the rows span over the prime field.
    pub fn additive(generators: AnyMatrix) -> Result<Self, Message> {
        let matrix = matrix_text(&generators, Role::Generator);
        let account = vec![Message::new(format!("{matrix}, spanned over its prime field"))];
        Ok(Self::new(Additive::new(generators)?, account))
    }

    /// The kernel of `checks`, of which only the words that fail a row of `observables` count.
    ///
    /// Over GF(2) that is a circuit: the checks are its detectors, and the columns its faults.
    pub fn observed(checks: AnyMatrix, observables: AnyMatrix) -> Result<Self, Message> {
        let code = Observed::new(checks, observables)?;
        if code.field() == Field::GF2 {
            return Self::of_model(ErrorModel::of_matrices(&code.checks, &code.observables));
        }
        let account = vec![Message::new(matrix_text(&code.checks, Role::ParityCheck))];
        Ok(Self::new(code, account))
    }

    fn of_model(model: ErrorModel) -> Result<Self, Message> {
        let mut account = vec![Message::new(model_text(&model))];
        let start = Instant::now();
        let circuit = Circuit::new(model).map_err(explain)?;
        account.extend(circuit.account.iter().map(Message::in_brackets));
        Ok(Self::new(circuit, account).reduced_since(start))
    }

    /// What was read and what was assumed, a line each.
    pub fn account(&self) -> &[Message] {
        &self.account
    }

    /// What the user should see even if the account is not shown, such as that nothing gave the role
    /// of a matrix.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }
}
