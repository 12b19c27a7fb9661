//! `target - c * x` on one vector of elements, for each encoding.

use crate::isa::Isa;
use crate::isa::portable::Portable;
use crate::matrix::{decode, encode};
use crate::operations::Context;

/// A vector's low and high planes. Encodings with one plane ignore the second.
pub(crate) type Planes<I> = [<I as Isa>::Vector; 2];

/// The arithmetic of one encoding. The layouts of the tables are drawn in [`super::factors`].
pub(crate) trait Arithmetic<I: Isa>: Sync + 'static {
    const PLANES: usize = 1;
    /// The scalar c, ready for use.
    type Factor: Copy;

    /// The element that has this stored form.
    #[inline(always)]
    fn element(_: &Context, stored: usize) -> u16 {
        stored as u16
    }

    /// The stored form of an element.
    #[inline(always)]
    fn stored(_: &Context, element: u16) -> usize {
        element.into()
    }

    fn factor(isa: I, on: &Context, stored: usize) -> Self::Factor;
    fn subtract(
        isa: I,
        on: &Context,
        target: Planes<I>,
        c: Self::Factor,
        x: Planes<I>,
    ) -> Planes<I>;
}

pub(crate) struct Narrow;
pub(crate) struct Wide;
/// `SMALL` says that a sum of two elements fits a nibble.
pub(crate) struct Prime<const SMALL: bool>;
pub(crate) struct Square;
pub(crate) struct General;

#[inline(always)]
fn nibble_tables<I: Isa>(isa: I, on: &Context, stored: usize) -> [I::Table; 2] {
    let [a, b, c, d] = on.factors.as_chunks().0[stored];
    [isa.table([a, b]), isa.table([c, d])]
}

/// The images of the low and the high nibbles.
#[inline(always)]
fn look_up<I: Isa>(isa: I, tables: [I::Table; 2], x: I::Vector) -> [I::Vector; 2] {
    let [low, high] = isa.nibbles(x);
    [isa.lookup(tables[0], low), isa.lookup(tables[1], high)]
}

/// A linear map on bytes, in whichever form the instruction set applies.
#[derive(Clone, Copy)]
pub(crate) enum ByteMap<I: Isa> {
    Affine(I::Vector),
    Lookup([I::Table; 2]),
}

impl<I: Isa> ByteMap<I> {
    #[inline(always)]
    fn load(isa: I, on: &Context, index: usize) -> Self {
        match I::AFFINE {
            true => Self::Affine(isa.splat(on.factors[index])),
            false => Self::Lookup(nibble_tables(isa, on, index)),
        }
    }

    #[inline(always)]
    fn load_sum(isa: I, on: &Context, first: usize, second: usize) -> Self {
        if I::AFFINE {
            return Self::Affine(
                isa.xor(isa.splat(on.factors[first]), isa.splat(on.factors[second])),
            );
        }
        let (a, b) = (nibble_tables(isa, on, first), nibble_tables(isa, on, second));
        Self::Lookup([isa.xor_tables(a[0], b[0]), isa.xor_tables(a[1], b[1])])
    }

    /// `target` plus the image of `x`.
    #[inline(always)]
    fn add(self, isa: I, target: I::Vector, x: I::Vector) -> I::Vector {
        match self {
            Self::Affine(matrix) => isa.xor(target, isa.affine(matrix, x)),
            Self::Lookup(tables) => {
                let [low, high] = look_up(isa, tables, x);
                isa.xor(target, isa.xor(low, high))
            }
        }
    }
}

impl<I: Isa> Arithmetic<I> for Narrow {
    type Factor = ByteMap<I>;

    #[inline(always)]
    fn factor(isa: I, on: &Context, stored: usize) -> ByteMap<I> {
        ByteMap::load(isa, on, stored)
    }

    #[inline(always)]
    fn subtract(isa: I, _: &Context, target: Planes<I>, c: ByteMap<I>, x: Planes<I>) -> Planes<I> {
        [c.add(isa, target[0], x[0]); 2]
    }
}

impl<I: Isa> Arithmetic<I> for Wide {
    const PLANES: usize = 2;
    type Factor = [ByteMap<I>; 4];

    #[inline(always)]
    fn factor(isa: I, on: &Context, stored: usize) -> Self::Factor {
        let (low, high) = (stored % 256 * 4, (256 + stored / 256) * 4);
        [
            ByteMap::load_sum(isa, on, low, high),
            ByteMap::load_sum(isa, on, low + 1, high + 1),
            ByteMap::load_sum(isa, on, low + 2, high + 2),
            ByteMap::load_sum(isa, on, low + 3, high + 3),
        ]
    }

    #[inline(always)]
    fn subtract(
        isa: I,
        _: &Context,
        target: Planes<I>,
        c: Self::Factor,
        x: Planes<I>,
    ) -> Planes<I> {
        [
            c[1].add(isa, c[0].add(isa, target[0], x[0]), x[1]),
            c[3].add(isa, c[2].add(isa, target[1], x[0]), x[1]),
        ]
    }
}

impl<I: Isa, const SMALL: bool> Arithmetic<I> for Prime<SMALL> {
    type Factor = [I::Table; 2];

    #[inline(always)]
    fn factor(isa: I, on: &Context, stored: usize) -> Self::Factor {
        nibble_tables(isa, on, stored)
    }

    #[inline(always)]
    fn subtract(
        isa: I,
        on: &Context,
        target: Planes<I>,
        c: Self::Factor,
        x: Planes<I>,
    ) -> Planes<I> {
        let p = on.field().characteristic() as u8;
        // Bytes stay below 256, so adding whole lanes carries nothing between them.
        if SMALL {
            return [isa.lookup(c[1], isa.add(target[0], isa.lookup(c[0], x[0]))); 2];
        }
        let ([low, high], modulus) = (look_up(isa, c, x[0]), isa.splat_byte(p));
        let product = isa.reduce_bytes(isa.add(low, high), modulus);
        [isa.reduce_bytes(isa.add(target[0], product), modulus); 2]
    }
}

impl<I: Isa> Arithmetic<I> for Square {
    type Factor = [I::Table; 2];

    #[inline(always)]
    fn element(on: &Context, stored: usize) -> u16 {
        decode(on.field(), stored as u16)
    }

    #[inline(always)]
    fn stored(on: &Context, element: u16) -> usize {
        encode(on.field(), element).into()
    }

    #[inline(always)]
    fn factor(isa: I, on: &Context, stored: usize) -> Self::Factor {
        nibble_tables(isa, on, stored)
    }

    #[inline(always)]
    fn subtract(
        isa: I,
        on: &Context,
        target: Planes<I>,
        c: Self::Factor,
        x: Planes<I>,
    ) -> Planes<I> {
        let p = on.field().characteristic() as u8;
        let mut sum = target[0];
        for term in look_up(isa, c, x[0]) {
            // The low digit is below 16, so it cannot sway the reduction of the high one.
            sum = isa.reduce_bytes(isa.add(sum, term), isa.splat_byte(16 * p));
            let low = isa.and(sum, isa.splat_byte(15));
            sum = isa.or(isa.xor(sum, low), isa.reduce_bytes(low, isa.splat_byte(p)));
        }
        [sum; 2]
    }
}

impl Arithmetic<Portable> for General {
    const PLANES: usize = 2;
    type Factor = u16;

    #[inline(always)]
    fn factor(_: Portable, on: &Context, stored: usize) -> u16 {
        on.tables.neg(stored as u16)
    }

    fn subtract(_: Portable, on: &Context, target: [u64; 2], c: u16, x: [u64; 2]) -> [u64; 2] {
        let mut sum = [0; 2];
        for shift in (0..64).step_by(8) {
            let element =
                |planes: [u64; 2]| u16::from_le_bytes(planes.map(|plane| (plane >> shift) as u8));
            let value = on.tables.add(element(target), on.tables.mul(c, element(x)));
            for (plane, byte) in sum.iter_mut().zip(value.to_le_bytes()) {
                *plane |= u64::from(byte) << shift;
            }
        }
        sum
    }
}
