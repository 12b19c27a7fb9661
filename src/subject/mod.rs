//! What the user wants the distance of. Each kind is one [`Reduction`], in a file of its own.

mod css;
mod describe;
mod files;
mod linear;
pub(crate) mod reduction;
pub(crate) mod verify;

use std::boxed::Box;
use std::vec;
use std::vec::Vec;

use crate::message::Message;
use crate::{AnyMatrix, Role};
use css::Css;
use describe::{checks_text, matrix_text};
use linear::Linear;
use reduction::Reduction;

/// A code of any kind, ready for [`Settings::run`](crate::Settings::run).
#[derive(Debug)]
pub struct Subject {
    pub(crate) reduction: Box<dyn Reduction>,
    account: Vec<Message>,
}

impl Subject {
    /// The linear code that a matrix generates or checks.
    pub fn linear(matrix: AnyMatrix, role: Role) -> Self {
        let account = vec![Message::new(matrix_text(&matrix, role))];
        Self { reduction: Box::new(Linear { matrix, role }), account }
    }

    /// The CSS code with these checks. A run finds out whether they commute.
    pub fn css(hx: AnyMatrix, hz: AnyMatrix) -> Result<Self, Message> {
        let account = vec![Message::new(checks_text(&hx, &hz))];
        Ok(Self { reduction: Box::new(Css::new(hx, hz, ["Hx", "Hz"])?), account })
    }

    /// The matrix of a linear code, and its role.
    pub fn matrix(&self) -> Option<(&AnyMatrix, Role)> {
        self.reduction.matrix()
    }

    /// What was read and what was assumed, a line each.
    pub fn account(&self) -> &[Message] {
        &self.account
    }
}
