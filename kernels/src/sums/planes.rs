//! Binary sketches turned on their side, so that one bit of a vector stands for one sum.
//!
//! A *plane* holds one bit of each of [`PLANE_SLOTS`] sums. Five columns make a *chunk*. Once the
//! distances from every sum to each of a chunk's 32 values are tabled as planes, a probe fetches
//! its own with a load, and adds them up with full adders.

use crate::isa::Isa;
use crate::unrolled;

/// The words of a plane. Slot s is bit s / 4 of word s % 4.
pub(super) const PLANE_WORDS: usize = 4;
/// The sums that are compared with a probe at once.
pub const PLANE_SLOTS: usize = 64 * PLANE_WORDS;
/// The columns of a chunk. With more, the tables would leave the first-level cache.
pub const CHUNK_BITS: usize = 5;
pub(super) const CHUNK_VALUES: usize = 1 << CHUNK_BITS;

pub(super) type Plane = [u64; PLANE_WORDS];

/// Evaluates `$body` with `$isa` bound to primitives whose vectors are no longer than a plane.
///
/// To save build time, AVX-512 shares the copy of AVX2, and SSSE3 the portable one.
macro_rules! with_planes {
    ($backend:expr, |$isa:ident| $body:expr) => {
        match $backend.0 {
            #[cfg(neon_simd)]
            crate::backend::Detected::Neon(suite) => {
                let $isa = suite.isa();
                $body
            }
            _ => 'done: {
                #[cfg(x86_simd)]
                if let Some($isa) = $backend.avx2() {
                    break 'done $isa.run(
                        #[inline(always)]
                        || $body,
                    );
                }
                let $isa = crate::isa::portable::Portable;
                break 'done $body;
            }
        }
    };
}
pub(super) use with_planes;

/// The first word of each vector of a plane.
#[inline(always)]
pub(super) fn parts<I: Isa>() -> impl Iterator<Item = usize> {
    const { assert!(I::LANES <= PLANE_WORDS) };
    (0..PLANE_WORDS / I::LANES).map(|part| part * I::LANES)
}

/// The slots from `filled` on.
#[inline]
pub(super) fn vacant(filled: usize) -> Plane {
    core::array::from_fn(|word| {
        u64::MAX.unbounded_shl(filled.saturating_sub(word).div_ceil(PLANE_WORDS) as u32)
    })
}

/// Turns one word of every slot, in order, into the planes of its lowest `bits` bits.
#[inline(always)]
pub(super) fn transpose<I: Isa>(isa: I, square: &mut [Plane; 64], bits: usize) {
    for at in parts::<I>() {
        for first in 0..8 {
            transpose_eight::<I, 8>(isa, square, first, at);
        }
        for byte in 0..bits.div_ceil(8).min(8) {
            transpose_eight::<I, 1>(isa, square, 8 * byte, at);
        }
    }
}

/// Transposes squares of 8 x 8 cells of `STEP` bits, in eight rows that are `STEP` apart.
#[inline(always)]
fn transpose_eight<I: Isa, const STEP: usize>(
    isa: I,
    square: &mut [Plane; 64],
    first: usize,
    at: usize,
) {
    let mut rows = [isa.splat(0); 8];
    for (index, row) in rows.iter_mut().enumerate() {
        *row = isa.load(&square[first + index * STEP], at);
    }
    isa.transpose_cells::<STEP>(&mut rows);
    for (index, &row) in rows.iter().enumerate() {
        isa.store(&mut square[first + index * STEP], at, row);
    }
}

/// Adds two bits to `sum` in every slot, and returns the carry.
#[inline(always)]
pub(super) fn add_two<I: Isa>(
    isa: I,
    sum: &mut I::Vector,
    a: I::Vector,
    b: I::Vector,
) -> I::Vector {
    let odd = isa.xor(a, b);
    let carry = isa.pin(isa.or(isa.and(a, b), isa.and(odd, *sum)));
    *sum = isa.pin(isa.xor(*sum, odd));
    carry
}

/// The same for one bit.
#[inline(always)]
pub(super) fn add_one<I: Isa>(isa: I, sum: &mut I::Vector, a: I::Vector) -> I::Vector {
    let carry = isa.and(*sum, a);
    *sum = isa.xor(*sum, a);
    carry
}

/// The greatest limit that the counters in planes can hold.
pub const MAX_PLANE_LIMIT: u32 = 31;

/// The digits, lowest first, of a counter that overflows once more than `limit` is added to it.
#[inline(always)]
pub(super) fn counter<I: Isa>(isa: I, limit: u32) -> [I::Vector; 5] {
    let mut digits = [isa.splat(0); 5];
    for (place, digit) in digits.iter_mut().enumerate() {
        *digit = isa.splat(u64::from((MAX_PLANE_LIMIT - limit) >> place & 1).wrapping_neg());
    }
    digits
}

/// Visits the lower half of a chunk's values, each with the three binary digits of its distance
/// from every slot. The distance of a value's complement is what that leaves of five.
#[inline(always)]
pub(super) fn each_distance<I: Isa>(
    isa: I,
    chunk: &[Plane; CHUNK_BITS],
    at: usize,
    mut visit: impl FnMut(usize, [I::Vector; 3]),
) {
    // For each column, the slots that differ from a zero there, and from a one.
    let mut differing = [[isa.splat(0); 2]; CHUNK_BITS];
    for (differing, plane) in differing.iter_mut().zip(chunk) {
        *differing = [isa.load(plane, at), isa.xor(isa.load(plane, at), isa.splat(u64::MAX))];
    }
    // Two columns give distances of 0 to 2, as an odd bit and a carry.
    let mut high = [[isa.splat(0); 2]; 2];
    for (high, mut odd) in high.iter_mut().zip(differing[3]) {
        let carry = add_one(isa, &mut odd, differing[4][0]);
        *high = [odd, carry];
    }
    for (third, &bits) in differing[2].iter().enumerate() {
        for low in 0..4 {
            let mut ones = differing[0][low % 2];
            let early = add_one(isa, &mut ones, differing[1][low / 2]);
            let twos = isa.or(early, add_one(isa, &mut ones, bits));
            for (fourth, &[odd, carry]) in high.iter().enumerate() {
                let (mut ones, mut twos) = (ones, twos);
                let carry = isa.or(add_one(isa, &mut ones, odd), carry);
                let fours = add_one(isa, &mut twos, carry);
                visit(low + 4 * third + 8 * fourth, [ones, twos, fours]);
            }
        }
    }
}

/// Adds the first `count` bits, at most six, to a digit. Puts the carries in their place, and counts
/// those.
#[inline(always)]
pub(super) fn add_all<I: Isa>(
    isa: I,
    digit: &mut I::Vector,
    bits: &mut [I::Vector],
    count: usize,
) -> usize {
    assert!(count <= 6);
    unrolled!([0, 1, 2], |pair| {
        if pair < count / 2 {
            bits[pair] = add_two(isa, digit, bits[2 * pair], bits[2 * pair + 1]);
        }
    });
    if count % 2 == 1 {
        bits[count / 2] = add_one(isa, digit, bits[count - 1]);
    }
    count.div_ceil(2)
}

/// The slots where any of some bits is set.
#[inline(always)]
pub(super) fn any<I: Isa>(isa: I, bits: &[I::Vector]) -> I::Vector {
    let mut any = isa.splat(0);
    for &bit in bits {
        any = isa.or(any, bit);
    }
    any
}
