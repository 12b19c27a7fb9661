//! AVX2: 256-bit vectors.

use core::arch::asm;
use core::arch::x86_64::*;

use super::{Isa, Shuffles};
use crate::matrix::{Line, TILE};

type V = __m256i;

x86_token!(Avx2: "avx2", "popcnt", "bmi1", "bmi2");

impl Isa for Avx2 {
    type Vector = V;
    type Mask = V;
    type Table = V;

    const NAME: &'static str = "avx2";
    const LANES: usize = 4;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.enable(work)
    }

    #[inline(always)]
    fn shuffles(self) -> Option<Self> {
        Some(self)
    }

    memory_access!();

    intrinsics! {
        fn pin(a: V) -> V { pinned(a) }
        fn splat(word: u64) -> V { _mm256_set1_epi64x(word as i64) }
        fn splat_byte(byte: u8) -> V { _mm256_set1_epi8(byte as i8) }
        fn xor(a: V, b: V) -> V { _mm256_xor_si256(a, b) }
        fn and(a: V, b: V) -> V { _mm256_and_si256(a, b) }
        fn or(a: V, b: V) -> V { _mm256_or_si256(a, b) }
        fn add(a: V, b: V) -> V { _mm256_add_epi64(a, b) }
        fn shift_left(a: V, bits: u32) -> V { _mm256_sll_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shift_right(a: V, bits: u32) -> V { _mm256_srl_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn popcount(a: V) -> V {
            _mm256_sad_epu8(Avx2(()).byte_popcounts(a), _mm256_setzero_si256())
        }
        fn min_small(a: V, b: V) -> V { _mm256_min_epi16(a, b) }
        fn at_most(a: V, b: V) -> u32 {
            _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(a, b))) as u32 ^ 0b1111
        }
        fn having(a: V, bit: V) -> V { _mm256_cmpeq_epi64(_mm256_and_si256(a, bit), bit) }
        fn mask_bits(mask: V) -> u32 { _mm256_movemask_pd(_mm256_castsi256_pd(mask)) as u32 }
        fn xor_where(mask: V, a: V, b: V) -> V { _mm256_xor_si256(a, _mm256_and_si256(mask, b)) }
        fn reduce_bytes(a: V, b: V) -> V { _mm256_min_epu8(a, _mm256_sub_epi8(a, b)) }
        fn differing_bytes(a: V, b: V) -> u64 {
            u64::from(!_mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)) as u32)
        }
        fn table(bytes: [u64; 2]) -> V {
            _mm256_broadcastsi128_si256(_mm_set_epi64x(bytes[1] as i64, bytes[0] as i64))
        }
        fn xor_tables(a: V, b: V) -> V { _mm256_xor_si256(a, b) }
        fn lookup(table: V, indices: V) -> V { _mm256_shuffle_epi8(table, indices) }
    }

    #[inline(always)]
    fn xor_transposed(self, lines: &mut [Line], rows: &[Line; TILE]) {
        for (from, lines) in (0..).step_by(4).zip(lines.chunks_mut(4)) {
            for (at, [a, b, c, d]) in (0..).step_by(4).zip(rows.as_chunks().0) {
                let square = [
                    self.load(a, from),
                    self.load(b, from),
                    self.load(c, from),
                    self.load(d, from),
                ];
                for (line, column) in lines.iter_mut().zip(self.transpose_words(square)) {
                    let sum = self.xor(self.load(line, at), column);
                    self.store(line, at, sum);
                }
            }
        }
    }
}

#[inline]
#[target_feature(enable = "avx")]
fn pinned(mut a: V) -> V {
    // SAFETY: the assembly is only a comment.
    unsafe { asm!("/* {} */", inout(ymm_reg) a, options(nomem, nostack, preserves_flags)) };
    a
}

impl Shuffles for Avx2 {
    intrinsics! {
        fn shuffle_bytes(table: V, indices: V) -> V { _mm256_shuffle_epi8(table, indices) }
        fn equal_bytes(a: V, b: V) -> V { _mm256_cmpeq_epi8(a, b) }
        fn byte_signs(a: V) -> u32 { _mm256_movemask_epi8(a) as u32 }
        fn transpose_words(rows: [V; 4]) -> [V; 4] {
            let [a, b, c, d] = rows;
            let (even, even_later) = (_mm256_unpacklo_epi64(a, b), _mm256_unpacklo_epi64(c, d));
            let (odd, odd_later) = (_mm256_unpackhi_epi64(a, b), _mm256_unpackhi_epi64(c, d));
            [
                _mm256_permute2x128_si256::<0x20>(even, even_later),
                _mm256_permute2x128_si256::<0x20>(odd, odd_later),
                _mm256_permute2x128_si256::<0x31>(even, even_later),
                _mm256_permute2x128_si256::<0x31>(odd, odd_later),
            ]
        }
    }
}
