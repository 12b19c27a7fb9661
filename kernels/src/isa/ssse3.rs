//! SSSE3: 128-bit vectors.

use core::arch::x86_64::*;

use super::Isa;

type V = __m128i;

x86_token!(Ssse3: "ssse3");

impl Isa for Ssse3 {
    type Vector = V;
    type Mask = V;
    type Table = V;

    const NAME: &'static str = "ssse3";
    const LANES: usize = 2;
    const BIT_STRIP: usize = 4;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.enable(work)
    }

    memory_access!();

    intrinsics! {
        fn splat(word: u64) -> V { _mm_set1_epi64x(word as i64) }
        fn xor(a: V, b: V) -> V { _mm_xor_si128(a, b) }
        fn and(a: V, b: V) -> V { _mm_and_si128(a, b) }
        fn or(a: V, b: V) -> V { _mm_or_si128(a, b) }
        fn add(a: V, b: V) -> V { _mm_add_epi64(a, b) }
        fn shift_left(a: V, bits: u32) -> V { _mm_sll_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shift_right(a: V, bits: u32) -> V { _mm_srl_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn popcount(a: V) -> V { _mm_sad_epu8(Ssse3(()).byte_popcounts(a), _mm_setzero_si128()) }
        fn min_small(a: V, b: V) -> V { _mm_min_epi16(a, b) }
        fn at_most(a: V, b: V) -> u32 {
            let above = _mm_slli_epi64::<32>(_mm_cmpgt_epi32(a, b));
            _mm_movemask_pd(_mm_castsi128_pd(above)) as u32 ^ 0b11
        }
        fn having(a: V, bit: V) -> V {
            // Without a 64-bit comparison, both halves must match.
            let halves = _mm_cmpeq_epi32(_mm_and_si128(a, bit), bit);
            _mm_and_si128(halves, _mm_shuffle_epi32::<0b10_11_00_01>(halves))
        }
        fn mask_bits(mask: V) -> u32 { _mm_movemask_pd(_mm_castsi128_pd(mask)) as u32 }
        fn xor_where(mask: V, a: V, b: V) -> V { _mm_xor_si128(a, _mm_and_si128(mask, b)) }
        fn reduce_bytes(a: V, b: V) -> V { _mm_min_epu8(a, _mm_sub_epi8(a, b)) }
        fn differing_bytes(a: V, b: V) -> u64 {
            u64::from(!_mm_movemask_epi8(_mm_cmpeq_epi8(a, b)) as u16)
        }
        fn table(bytes: [u64; 2]) -> V { _mm_set_epi64x(bytes[1] as i64, bytes[0] as i64) }
        fn xor_tables(a: V, b: V) -> V { _mm_xor_si128(a, b) }
        fn lookup(table: V, indices: V) -> V { _mm_shuffle_epi8(table, indices) }
    }
}
