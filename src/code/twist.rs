//! Constacyclic and quasi-twisted shifts, detected on a code's matrix.

use mindist_kernels::Arena;

use super::Code;
use super::symmetry::{MAX_TEST_WORK, Probe, divisors};

/// A shift of the columns, read as an array `[..][cycle][stride]`, along the middle index. The
/// entries that come round from the end are multiplied by `twist`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TwistedShift {
    pub cycle: u32,
    pub stride: u32,
    pub twist: u16,
}

impl TwistedShift {
    /// The middle index of a column.
    pub fn phase(self, column: u32) -> u32 {
        column / self.stride % self.cycle
    }
}

/// The longest shift with a twist other than one under which a random codeword passes a sample of
/// the checks. That is enough for a search.
pub(crate) fn detect(code: &Code, arena: &mut Arena) -> Option<TwistedShift> {
    if code.field().order() == 2 {
        return None;
    }
    let (n, probe) = (code.length() as u32, Probe::new(code, &mut arena.scope()));
    let cycles = divisors(n).rev().filter(|&cycle| cycle > 1);
    let layouts = cycles.flat_map(|cycle| divisors(n / cycle).map(move |stride| (cycle, stride)));
    layouts.take(MAX_TEST_WORK / (code.size().dimension + 1)).find_map(|(cycle, stride)| {
        let twist = twist_of(code, &probe, TwistedShift { cycle, stride, twist: 1 })?;
        (twist > 1).then_some(TwistedShift { cycle, stride, twist })
    })
}

/// The twist with which the shifted word passes the checks. Each check is linear in it.
fn twist_of(code: &Code, probe: &Probe, shift: TwistedShift) -> Option<u16> {
    let tables = code.kernels.tables();
    let back = |column: u32| probe.word[(column - shift.stride) as usize];
    let round = |column: u32| probe.word[(column + (shift.cycle - 1) * shift.stride) as usize];
    let moved = |column| if shift.phase(column) == 0 { 0 } else { back(column) };
    let wrapped = |column| if shift.phase(column) == 0 { round(column) } else { 0 };
    let mut twist = None;
    for slot in probe.sampled_checks() {
        let (constant, slope) = (probe.syndrome(slot, &moved), probe.syndrome(slot, &wrapped));
        if slope != 0 && twist.is_none() {
            twist = Some(tables.mul(tables.neg(constant), tables.inv(slope)));
        }
        if tables.add(constant, tables.mul(twist.unwrap_or(0), slope)) != 0 {
            return None;
        }
    }
    twist
}
