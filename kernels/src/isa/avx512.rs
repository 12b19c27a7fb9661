//! AVX-512 with GFNI and VPOPCNTDQ: 512-bit vectors.

use core::arch::x86_64::*;

use super::Isa;
use super::avx2::Avx2;
use crate::matrix::Line;

type V = __m512i;

x86_token!(
    Avx512: "avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512vbmi", "avx512vpopcntdq", "gfni",
    "avx2", "popcnt", "bmi1", "bmi2"
);

impl Isa for Avx512 {
    type Vector = V;
    type Mask = __mmask8;
    type Table = V;

    const NAME: &'static str = "avx512";
    const LANES: usize = 8;
    const AFFINE: bool = true;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.enable(work)
    }

    #[inline(always)]
    fn shuffles(self) -> Option<Avx2> {
        Some(self.avx2())
    }

    memory_access!();

    intrinsics! {
        fn splat(word: u64) -> V { _mm512_set1_epi64(word as i64) }
        fn xor(a: V, b: V) -> V { _mm512_xor_si512(a, b) }
        fn and(a: V, b: V) -> V { _mm512_and_si512(a, b) }
        fn or(a: V, b: V) -> V { _mm512_or_si512(a, b) }
        fn add(a: V, b: V) -> V { _mm512_add_epi64(a, b) }
        fn shift_left(a: V, bits: u32) -> V { _mm512_sll_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shift_right(a: V, bits: u32) -> V { _mm512_srl_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn popcount(a: V) -> V { _mm512_popcnt_epi64(a) }
        fn min_small(a: V, b: V) -> V { _mm512_min_epu32(a, b) }
        fn at_most(a: V, b: V) -> u32 { u32::from(_mm512_cmple_epu64_mask(a, b)) }
        fn having(a: V, bit: V) -> __mmask8 {
            // After a plain test the compiler inverts the mask, and splits every masked XOR in two.
            _mm512_cmpeq_epi64_mask(_mm512_and_si512(a, bit), bit)
        }
        fn xor_where(mask: __mmask8, a: V, b: V) -> V { _mm512_mask_xor_epi64(a, mask, a, b) }
        fn splat_lane(line: &Line, lane: usize) -> V {
            // A line that was just stored reaches a whole load sooner than a load of one word.
            _mm512_permutexvar_epi64(_mm512_set1_epi64(lane as i64), Avx512(()).load(line, 0))
        }
        fn reduce_bytes(a: V, b: V) -> V { _mm512_min_epu8(a, _mm512_sub_epi8(a, b)) }
        fn differing_bytes(a: V, b: V) -> u64 { _mm512_cmpneq_epi8_mask(a, b) }
        fn table(bytes: [u64; 2]) -> V {
            _mm512_broadcast_i32x4(_mm_set_epi64x(bytes[1] as i64, bytes[0] as i64))
        }
        fn xor_tables(a: V, b: V) -> V { _mm512_xor_si512(a, b) }
        fn lookup(table: V, indices: V) -> V { _mm512_shuffle_epi8(table, indices) }
        fn affine(matrices: V, bytes: V) -> V {
            _mm512_gf2p8affine_epi64_epi8::<0>(bytes, matrices)
        }
        fn permute_bytes(order: &Line, bytes: V) -> V {
            _mm512_permutexvar_epi8(Avx512(()).load(order, 0), bytes)
        }
    }

    #[inline(always)]
    fn mask_bits(self, mask: __mmask8) -> u32 {
        u32::from(mask)
    }
}

impl Avx512 {
    /// This token's list of features includes all of [`Avx2`]'s.
    pub(crate) fn avx2(self) -> Avx2 {
        Avx2(())
    }
}
