//! Every algorithm, compiled for one instruction set.

use crate::bits::Bits;
use crate::field::{Encoding, ODD_FIELDS, WIDE_FIELDS};
use crate::isa::Isa;
use crate::isa::portable::Portable;
use crate::lanes::Lanes;
use crate::lanes::arithmetic::{General, Narrow, Prime, Square, Wide};
use crate::operations::RowOperations;

/// The row operations of every encoding on one instruction set.
pub(crate) struct Suite<I> {
    bits: Bits<I>,
    narrow: Lanes<I, Narrow>,
    wide: Lanes<I, Wide>,
    small_prime: Lanes<I, Prime<true>>,
    prime: Lanes<I, Prime<false>>,
    square: Lanes<I, Square>,
}

impl<I: Isa> Suite<I> {
    pub const fn new(isa: I) -> Self {
        Self {
            bits: Bits(isa),
            narrow: Lanes(isa, Narrow),
            wide: Lanes(isa, Wide),
            small_prime: Lanes(isa, Prime),
            prime: Lanes(isa, Prime),
            square: Lanes(isa, Square),
        }
    }

    pub fn isa(&self) -> I {
        self.bits.0
    }

    pub fn name(&self) -> &'static str {
        I::NAME
    }

    pub fn has_affine(&self) -> bool {
        I::AFFINE
    }

    pub fn operations(&'static self, encoding: Encoding) -> &'static dyn RowOperations {
        // The guards keep the encodings that were not asked for out of the binary.
        match encoding {
            Encoding::Binary => &self.bits,
            Encoding::Wide if WIDE_FIELDS => &self.wide,
            Encoding::SmallPrime if ODD_FIELDS => &self.small_prime,
            Encoding::Prime if ODD_FIELDS => &self.prime,
            Encoding::Square if ODD_FIELDS => &self.square,
            Encoding::General if ODD_FIELDS => &Lanes(Portable, General),
            _ => &self.narrow,
        }
    }
}
