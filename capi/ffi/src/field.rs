//! Finite fields.

use core::ffi::c_void;

use mindist::{Error, Field};

use crate::memory::{Buffer, Handle, Header, Output, bytes_for, handle, handle_output};
use crate::status::*;

/// A finite field. An element is an integer whose base-p digits are a polynomial's coefficients.
#[repr(C)]
pub struct mindist_field {
    pub(crate) header: Header,
    pub(crate) field: Field,
}

// SAFETY: it is `repr(C)` and starts with its header.
unsafe impl Handle for mindist_field {
    const TAG: u32 = u32::from_be_bytes(*b"MDfi");
}

/// The bytes that a field needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_field_size(bytes: *mut usize) -> mindist_status {
    // SAFETY: *Pointers*: `bytes` has room for one value.
    status(|| unsafe { Output::new(bytes, &[]) }?.write(bytes_for::<mindist_field>(0)?))
}

/// Makes GF(`order`). A `modulus` of 0 means Conway's; x^3+x+1 over GF(2) is 11.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_field_init(
    buffer: *mut c_void,
    bytes: usize,
    order: u32,
    modulus: u32,
    field: *mut *mut mindist_field,
) -> mindist_status {
    status(|| {
        // SAFETY: *Pointers*: `field` has room for one handle.
        let output = unsafe { handle_output(field, buffer, bytes, &[]) }?;
        let field =
            if modulus == 0 { Field::new(order) } else { Field::with_modulus(order, modulus) }
                .map_err(Error::from)?;
        // SAFETY: *Pointers*: `buffer` has `bytes` bytes. *Buffers*: they stay ours afterwards.
        let mut buffer = unsafe {
            Buffer::lend(buffer, bytes, bytes_for::<mindist_field>(0)?, Default::default())
        }?;
        let header = buffer.header::<mindist_field>();
        output.write(buffer.reserve().write(mindist_field { header, field }))
    })
}

/// The field's modulus, or 0 for a prime field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_field_modulus(
    field: *const mindist_field,
    modulus: *mut u32,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `field`.
        let field = unsafe { handle(field) }?;
        // SAFETY: *Pointers*: `modulus` has room for one value.
        unsafe { Output::new(modulus, &field.header.spans) }?
            .write(field.field.modulus().unwrap_or(0))
    })
}

/// # Safety
/// *Handles* and *Buffers* for `field`, and *Pointers* for `result`.
unsafe fn arithmetic(
    field: *const mindist_field,
    operands: [u16; 2],
    result: *mut u16,
    operation: fn(Field, u16, u16) -> Option<u16>,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `field`.
        let mindist_field { header, field } = unsafe { handle(field) }?;
        // SAFETY: *Pointers*: `result` has room for one value.
        let output = unsafe { Output::new(result, &header.spans) }?;
        require(
            operands.iter().all(|&operand| u32::from(operand) < field.order()),
            MINDIST_BAD_ELEMENT,
        )?;
        output
            .write(operation(*field, operands[0], operands[1]).ok_or(Failure(MINDIST_BAD_ELEMENT))?)
    })
}

/// `a + b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_field_add(
    field: *const mindist_field,
    a: u16,
    b: u16,
    sum: *mut u16,
) -> mindist_status {
    // SAFETY: *Handles* and *Buffers* for `field`, and *Pointers* for `sum`.
    unsafe { arithmetic(field, [a, b], sum, |field, a, b| Some(field.add(a, b))) }
}

/// `a - b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_field_sub(
    field: *const mindist_field,
    a: u16,
    b: u16,
    difference: *mut u16,
) -> mindist_status {
    // SAFETY: *Handles* and *Buffers* for `field`, and *Pointers* for `difference`.
    unsafe { arithmetic(field, [a, b], difference, |field, a, b| Some(field.sub(a, b))) }
}

/// `a * b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_field_mul(
    field: *const mindist_field,
    a: u16,
    b: u16,
    product: *mut u16,
) -> mindist_status {
    // SAFETY: *Handles* and *Buffers* for `field`, and *Pointers* for `product`.
    unsafe { arithmetic(field, [a, b], product, |field, a, b| Some(field.mul(a, b))) }
}

/// `a / b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_field_div(
    field: *const mindist_field,
    a: u16,
    b: u16,
    quotient: *mut u16,
) -> mindist_status {
    // SAFETY: *Handles* and *Buffers* for `field`, and *Pointers* for `quotient`.
    unsafe { arithmetic(field, [a, b], quotient, |field, a, b| Some(field.mul(a, field.inv(b)?))) }
}
