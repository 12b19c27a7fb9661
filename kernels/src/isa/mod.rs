//! Vector primitives, one file per instruction set.
//!
//! A value of an [`Isa`] type is handed out only after the CPU was checked, so holding one proves that
//! its instructions exist, and the algorithms above it are safe code.

/// Defines trait methods whose bodies call intrinsics, and nothing else unsafe.
#[allow(unused_macros)]
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` proves that the CPU has these instructions, which touch no memory.
            unsafe { $body }
        }
    )*};
}

/// Defines `Isa::load` and `Isa::store` for a vector type made of plain bits.
#[allow(unused_macros)]
macro_rules! memory_access {
    () => {
        #[inline(always)]
        fn load(self, words: &[u64], at: usize) -> Self::Vector {
            const { assert!(size_of::<Self::Vector>() == Self::LANES * size_of::<u64>()) };
            let source = &words[at..][..Self::LANES];
            // SAFETY: `source` is as long as a vector, and every bit pattern is a valid vector.
            unsafe { source.as_ptr().cast::<Self::Vector>().read_unaligned() }
        }

        #[inline(always)]
        fn store(self, words: &mut [u64], at: usize, value: Self::Vector) {
            const { assert!(size_of::<Self::Vector>() == Self::LANES * size_of::<u64>()) };
            let target = &mut words[at..][..Self::LANES];
            // SAFETY: `target` is as long as a vector, and every bit pattern is a valid word.
            unsafe { target.as_mut_ptr().cast::<Self::Vector>().write_unaligned(value) }
        }
    };
}

/// Defines an x86 token type, its CPU check and `enable`, from one list of features.
#[allow(unused_macros)]
macro_rules! x86_token {
    ($name:ident: $($feature:tt),*) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name(pub(super) ());

        impl $name {
            /// Whether this CPU has every feature of the list.
            pub(crate) fn is_available() -> bool {
                cpufeatures::new!(cpu, $($feature),*);
                cpu::get()
            }

            /// # Safety
            /// The token may be used only once `is_available` has returned true.
            pub(crate) const unsafe fn unchecked() -> Self {
                Self(())
            }

            #[inline(always)]
            fn enable<R>(self, work: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])*
                fn enabled<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                // SAFETY: `self` is in use, so `is_available` found every one of these features.
                unsafe { enabled(work) }
            }
        }
    };
}

#[cfg(x86_simd)]
pub(crate) mod avx2;
#[cfg(x86_simd)]
pub(crate) mod avx512;
#[cfg(feature = "model")]
pub(crate) mod model;
#[cfg(neon_simd)]
pub(crate) mod neon;
pub(crate) mod portable;
#[cfg(x86_simd)]
pub(crate) mod ssse3;

use crate::matrix::{Line, TILE};

/// One instruction set. A vector is `LANES` words, or eight times as many bytes.
pub(crate) trait Isa: Copy + Sync + 'static {
    type Vector: Copy;
    /// A choice of lanes.
    type Mask: Copy;
    /// Sixteen bytes, ready for [`Isa::lookup`].
    type Table: Copy;

    const NAME: &'static str;
    const LANES: usize;
    /// Vectors in a line.
    const PARTS: usize = TILE / Self::LANES;
    /// The most blocks of a binary pivot row that are held in registers, up to 8. Each length has a
    /// loop of its own, so a lower value saves code and build time.
    const BIT_STRIP: usize = if crate::ON_HOST { 8 } else { 2 };
    /// The same for the vectors of a row over any other field, up to 4.
    const BYTE_STRIP: usize = if crate::ON_HOST { 4 } else { 1 };
    /// Whether [`Isa::affine`] and [`Isa::permute_bytes`] exist. A vector is then a whole line.
    const AFFINE: bool = false;

    /// Runs `work` compiled for this instruction set. It and all it calls must be inlined.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    fn load(self, words: &[u64], at: usize) -> Self::Vector;
    fn store(self, words: &mut [u64], at: usize, value: Self::Vector);
    fn splat(self, word: u64) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Lane by lane, wrapping.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each lane shifted by fewer than 64 bits.
    fn shift_left(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn shift_right(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// The set bits of each lane.
    fn popcount(self, a: Self::Vector) -> Self::Vector;
    /// The lesser of each pair of lanes, all below 2^15.
    fn min_small(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// A bit for each lane where `a <= b`, all below 2^31.
    fn at_most(self, a: Self::Vector, b: Self::Vector) -> u32;
    /// The lanes that contain the single bit in each lane of `bit`.
    fn having(self, a: Self::Vector, bit: Self::Vector) -> Self::Mask;
    fn mask_bits(self, mask: Self::Mask) -> u32;
    /// `a ^ b` in the chosen lanes and `a` in the others.
    fn xor_where(self, mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Subtracts `b` from each byte of `a` that is at least `b`, where `a < 2b` and `b <= 128`.
    fn reduce_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// A bit for each byte that differs.
    fn differing_bytes(self, a: Self::Vector, b: Self::Vector) -> u64;
    fn table(self, bytes: [u64; 2]) -> Self::Table;
    fn xor_tables(self, a: Self::Table, b: Self::Table) -> Self::Table;
    /// The table's entry for each byte, all below 16.
    fn lookup(self, table: Self::Table, indices: Self::Vector) -> Self::Vector;

    /// An instruction set that this one includes and that has [`Shuffles`], if there is one.
    #[cfg(x86_simd)]
    #[inline(always)]
    fn shuffles(self) -> Option<avx2::Avx2> {
        None
    }

    /// Multiplies each byte by the 8 x 8 bit matrix in its lane, as GFNI defines it.
    fn affine(self, _matrices: Self::Vector, _bytes: Self::Vector) -> Self::Vector {
        unreachable!()
    }

    /// Byte i of the result is the byte of `bytes` that byte i of `order` names.
    fn permute_bytes(self, _order: &Line, _bytes: Self::Vector) -> Self::Vector {
        unreachable!()
    }

    /// Adds word j of `rows[i]` to word i of `lines[j]`, for at most eight lines.
    #[inline(always)]
    fn xor_transposed(self, lines: &mut [Line], rows: &[Line; TILE]) {
        for (index, line) in lines.iter_mut().enumerate() {
            for (word, row) in line.iter_mut().zip(rows) {
                *word ^= row[index % TILE];
            }
        }
    }

    /// Transposes every square of 8 x 8 cells, each of `BITS` bits, that eight vectors make.
    #[inline(always)]
    fn transpose_cells<const BITS: usize>(self, rows: &mut [Self::Vector; 8]) {
        for stage in 0..3 {
            let (half, shift) = (1 << stage, (BITS as u32) << stage);
            let low = self.splat(u64::MAX / ((1 << shift) + 1));
            for pair in 0..4 {
                let upper = pair + pair / half * half;
                let (a, b) = (rows[upper], rows[upper + half]);
                let moved = self.and(self.xor(self.shift_right(a, shift), b), low);
                rows[upper] = self.xor(a, self.shift_left(moved, shift));
                rows[upper + half] = self.xor(b, moved);
            }
        }
    }

    /// Returns `a`, which the compiler must then have worked out by this point. Left to itself, it
    /// reorders a long run of logic until the values no longer fit the registers.
    #[inline(always)]
    fn pin(self, a: Self::Vector) -> Self::Vector {
        a
    }

    /// One word of a line, in every lane.
    #[inline(always)]
    fn splat_lane(self, line: &Line, lane: usize) -> Self::Vector {
        self.splat(line[lane % TILE])
    }

    #[inline(always)]
    fn splat_byte(self, byte: u8) -> Self::Vector {
        self.splat(u64::from_ne_bytes([byte; 8]))
    }

    /// The low and the high nibble of each byte.
    #[inline(always)]
    fn nibbles(self, a: Self::Vector) -> [Self::Vector; 2] {
        let low = self.splat_byte(15);
        [self.and(a, low), self.and(self.shift_right(a, 4), low)]
    }

    /// The set bits of each byte, for instruction sets that count by lookup.
    #[cfg(x86_simd)]
    #[inline(always)]
    fn byte_popcounts(self, a: Self::Vector) -> Self::Vector {
        let counts = self.table([0x0302_0201_0201_0100, 0x0403_0302_0302_0201]);
        let [low, high] = self.nibbles(a);
        self.add(self.lookup(counts, low), self.lookup(counts, high))
    }
}

/// Further primitives, of an instruction set with four lanes.
#[cfg(x86_simd)]
pub(crate) trait Shuffles: Isa {
    /// [`Isa::lookup`] in a vector that repeats its first 16 bytes. An index of 255 gives zero.
    fn shuffle_bytes(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// All ones in each byte that is equal.
    fn equal_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The top bit of each byte.
    fn byte_signs(self, a: Self::Vector) -> u32;
    /// Trades lane j of vector i for lane i of vector j.
    fn transpose_words(self, rows: [Self::Vector; 4]) -> [Self::Vector; 4];
}
