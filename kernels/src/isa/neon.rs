//! NEON on little-endian AArch64: 128-bit vectors.

use core::arch::aarch64::*;

use super::Isa;

type V = uint64x2_t;

/// This file is compiled only for targets that guarantee NEON, so there is nothing to detect.
#[derive(Clone, Copy)]
pub(crate) struct Neon;

impl Isa for Neon {
    type Vector = V;
    type Mask = V;
    type Table = uint8x16_t;

    const NAME: &'static str = "neon";
    const LANES: usize = 2;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    memory_access!();

    intrinsics! {
        fn splat(word: u64) -> V { vdupq_n_u64(word) }
        fn xor(a: V, b: V) -> V { veorq_u64(a, b) }
        fn and(a: V, b: V) -> V { vandq_u64(a, b) }
        fn or(a: V, b: V) -> V { vorrq_u64(a, b) }
        fn add(a: V, b: V) -> V { vaddq_u64(a, b) }
        fn shift_left(a: V, bits: u32) -> V { vshlq_u64(a, vdupq_n_s64(i64::from(bits))) }
        fn shift_right(a: V, bits: u32) -> V { vshlq_u64(a, vdupq_n_s64(-i64::from(bits))) }
        fn popcount(a: V) -> V {
            vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(vcntq_u8(vreinterpretq_u8_u64(a)))))
        }
        fn min_small(a: V, b: V) -> V {
            vreinterpretq_u64_u32(vminq_u32(vreinterpretq_u32_u64(a), vreinterpretq_u32_u64(b)))
        }
        fn at_most(a: V, b: V) -> u32 { Neon.mask_bits(vcleq_u64(a, b)) }
        fn having(a: V, bit: V) -> V { vtstq_u64(a, bit) }
        fn mask_bits(mask: V) -> u32 {
            (vgetq_lane_u64::<0>(mask) & 1 | vgetq_lane_u64::<1>(mask) & 2) as u32
        }
        fn xor_where(mask: V, a: V, b: V) -> V { veorq_u64(a, vandq_u64(mask, b)) }
        fn reduce_bytes(a: V, b: V) -> V {
            let (a, b) = (vreinterpretq_u8_u64(a), vreinterpretq_u8_u64(b));
            vreinterpretq_u64_u8(vminq_u8(a, vsubq_u8(a, b)))
        }
        fn differing_bytes(a: V, b: V) -> u64 {
            let equal = vceqq_u8(vreinterpretq_u8_u64(a), vreinterpretq_u8_u64(b));
            let flags = vbicq_u8(vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)), equal);
            u64::from(vaddv_u8(vget_low_u8(flags))) | u64::from(vaddv_u8(vget_high_u8(flags))) << 8
        }
        fn table(bytes: [u64; 2]) -> uint8x16_t {
            vcombine_u8(vcreate_u8(bytes[0]), vcreate_u8(bytes[1]))
        }
        fn xor_tables(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { veorq_u8(a, b) }
        fn lookup(table: uint8x16_t, indices: V) -> V {
            vreinterpretq_u64_u8(vqtbl1q_u8(table, vreinterpretq_u8_u64(indices)))
        }
    }
}
