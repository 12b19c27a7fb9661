//! Finds most of the light sums of four binary rows, by letting chunks of columns vote.
//!
//! A chunk votes against a pair of sums if they differ in most of its columns. That is one plane
//! for five columns, and tells about as much as the distance on three and a half of them.

use super::planes::{
    CHUNK_BITS, CHUNK_VALUES, MAX_PLANE_LIMIT, PLANE_SLOTS, PLANE_WORDS, Plane, add_all, add_two,
    any, counter, each_distance, parts, transpose, vacant, with_planes,
};
use crate::arena::{Arena, bytes_of};
use crate::backend::Backend;
use crate::isa::Isa;
use crate::matrix::{Line, TILE};
use crate::unrolled;

/// The leading words of a row that vote. Three and five did as well for their cost.
const VOTING_WORDS: usize = 4;
/// The chunks of a word. Its top four bits have no vote.
const WORD_CHUNKS: usize = 64 / CHUNK_BITS;
/// The words of the planes for every value of a chunk.
const CHUNK_WORDS: usize = CHUNK_VALUES * PLANE_WORDS;
/// With the spare words, no byte of a ballot can lead out of bounds.
const TABLE_WORDS: usize = (Votes::CHUNKS + 2) * CHUNK_WORDS;
/// The probes whose votes are counted before any is followed up.
const BATCH: usize = 32;

/// Two rows, which stand for their sum.
pub type RowPair = [u16; 2];

/// Receives a stored pair, a probing pair and the weight of their sum, and returns the limit for
/// the rest of the poll.
pub type OnLight<'a> = dyn FnMut(RowPair, RowPair, u32) -> u32 + 'a;

/// A request for the light sums of a stored and a probing pair of rows.
#[derive(Clone, Copy, Debug)]
pub struct Poll<'a> {
    /// At most [`PLANE_SLOTS`] pairs.
    pub stored: &'a [RowPair],
    /// Any number of pairs.
    pub probing: &'a [RowPair],
    /// A sum is weighed if at most so many chunks vote against it, up to [`MAX_PLANE_LIMIT`].
    pub threshold: u32,
    /// The greatest weight wanted.
    pub limit: u32,
}

/// Packed rows, and room for the votes on a planeful of their sums.
#[derive(Debug)]
pub struct Votes<'a> {
    backend: Backend,
    /// The rows, in `pieces` pieces each.
    rows: &'a mut [[u64; PLANE_WORDS]],
    pieces: usize,
    /// A byte for each chunk of each row: the word at which the plane for its value starts. The
    /// ballot of a sum is the XOR of its rows'.
    ballots: &'a mut [Line],
    /// For each chunk and value, the slots that it votes against.
    against: &'a mut [u64; TABLE_WORDS],
}

impl<'a> Votes<'a> {
    /// The chunks that vote.
    pub const CHUNKS: usize = VOTING_WORDS * WORD_CHUNKS;
    /// The leading columns that hold them. A row has at least so many.
    pub const COLUMNS: usize = VOTING_WORDS * 64;

    /// The arena words that it takes.
    pub const fn words(rows: usize, columns: usize) -> usize {
        let packed = rows.saturating_mul(columns.div_ceil(64 * PLANE_WORDS) * PLANE_WORDS);
        Arena::sum(&[Arena::words::<u64>(packed), rows.saturating_mul(TILE), TABLE_WORDS])
    }

    /// Lays it over the arena. A second call with the same size and memory finds the same rows.
    pub fn over(backend: Backend, rows: usize, columns: usize, arena: &mut Arena<'a>) -> Self {
        assert!(columns >= Self::COLUMNS);
        let pieces = columns.div_ceil(64 * PLANE_WORDS);
        Self {
            backend,
            rows: arena.take(rows * pieces * PLANE_WORDS).as_chunks_mut().0,
            pieces,
            ballots: arena.take(rows * TILE).as_chunks_mut().0,
            against: &mut arena.take(TABLE_WORDS).as_chunks_mut().0[0],
        }
    }

    /// Sets a row from its words.
    pub fn set_row(&mut self, row: usize, words: &mut dyn Iterator<Item = u64>) {
        let packed = self.rows[row * self.pieces..][..self.pieces].as_flattened_mut();
        packed.fill_with(|| words.next().unwrap_or(0));
        let mut ballot = [0; 8 * TILE];
        for (bytes, word) in ballot.chunks_mut(WORD_CHUNKS).zip(&packed[..VOTING_WORDS]) {
            for (chunk, byte) in bytes.iter_mut().enumerate() {
                *byte =
                    ((word >> (chunk * CHUNK_BITS)) as usize % CHUNK_VALUES * PLANE_WORDS) as u8;
            }
        }
        for (word, &bytes) in self.ballots[row].iter_mut().zip(ballot.as_chunks().0) {
            *word = u64::from_ne_bytes(bytes);
        }
    }

    /// The words of a row, and perhaps some zeros.
    #[inline]
    pub fn row(&self, row: usize) -> &[u64] {
        self.rows[row * self.pieces..][..self.pieces].as_flattened()
    }

    /// Reports every sum that passes the vote and the limit, in the same order on every back end.
    /// Returns how many passed the vote.
    pub fn poll(&mut self, poll: Poll, on_light: &mut OnLight) -> u64 {
        assert!(poll.stored.len() <= PLANE_SLOTS && poll.threshold <= MAX_PLANE_LIMIT);
        with_planes!(self.backend, |isa| self.fill(isa, poll.stored));
        with_planes!(self.backend, |isa| self.search(isa, poll, on_light))
    }

    #[inline(always)]
    fn fill<I: Isa>(&mut self, isa: I, stored: &[RowPair]) {
        let mut squares = [[[0; PLANE_WORDS]; 64]; VOTING_WORDS];
        for (slot, pair) in (0..PLANE_SLOTS).zip(stored) {
            let [a, b] = pair.map(|row| &self.rows[usize::from(row) * self.pieces]);
            for (word, square) in squares.iter_mut().enumerate() {
                square.as_flattened_mut()[slot] = a[word] ^ b[word];
            }
        }
        let planes: &mut [Plane] = self.against.as_chunks_mut().0;
        let chunks = planes.as_chunks_mut::<CHUNK_VALUES>().0;
        for (square, chunks) in squares.iter_mut().zip(chunks.chunks_mut(WORD_CHUNKS)) {
            transpose(isa, square, 64);
            for (values, chunk) in chunks.iter_mut().zip(square.as_chunks().0) {
                for at in parts::<I>() {
                    each_distance(
                        isa,
                        chunk,
                        at,
                        #[inline(always)]
                        |value, [ones, twos, fours]| {
                            let against = isa.or(isa.and(ones, twos), fours);
                            isa.store(&mut values[value], at, against);
                            let others = isa.xor(against, isa.splat(u64::MAX));
                            isa.store(&mut values[CHUNK_VALUES - 1 - value], at, others);
                        },
                    );
                }
            }
        }
    }

    #[inline(always)]
    fn search<I: Isa>(&self, isa: I, mut poll: Poll, on_light: &mut OnLight) -> u64 {
        let (start, vacant) = (counter(isa, poll.threshold), vacant(poll.stored.len()));
        let (mut ballots, mut passed) = ([[0; TILE]; BATCH], [[0; PLANE_WORDS]; BATCH]);
        // The words of `passed` that still have slots to weigh. How many a probe has is random, so
        // they are queued without branches.
        let mut queue = [0u8; BATCH * PLANE_WORDS];
        let mut weighed = 0;
        for batch in poll.probing.chunks(BATCH) {
            for (ballot, pair) in ballots.iter_mut().zip(batch) {
                let [a, b] = pair.map(|row| &self.ballots[usize::from(row)]);
                for at in (0..I::PARTS).map(|part| part * I::LANES) {
                    isa.store(ballot, at, isa.xor(isa.load(a, at), isa.load(b, at)));
                }
            }
            for (ballot, passed) in ballots[..batch.len()].iter().zip(&mut passed) {
                for at in parts::<I>() {
                    let beyond = overflows(isa, self.against, ballot, at, start);
                    let beyond = isa.or(beyond, isa.load(&vacant, at));
                    isa.store(passed, at, isa.xor(beyond, isa.splat(u64::MAX)));
                }
            }
            let (passed, mut length) = (passed.as_flattened_mut(), 0);
            for (place, &bits) in passed[..batch.len() * PLANE_WORDS].iter().enumerate() {
                queue[length % queue.len()] = place as u8;
                length += usize::from(bits != 0);
            }
            while length > 0 {
                weighed += length as u64;
                for index in 0..core::mem::take(&mut length) {
                    let place = usize::from(queue[index % queue.len()]) % passed.len();
                    let bits = &mut passed[place];
                    let slot = bits.trailing_zeros() as usize * PLANE_WORDS + place % PLANE_WORDS;
                    *bits &= *bits - 1;
                    queue[length % queue.len()] = place as u8;
                    length += usize::from(*bits != 0);
                    let (stored, probing) = (poll.stored[slot], batch[place / PLANE_WORDS]);
                    let weight = self.weigh(isa, stored, probing);
                    if weight <= poll.limit {
                        poll.limit = on_light(stored, probing, weight);
                    }
                }
            }
        }
        weighed
    }

    #[inline(always)]
    fn weigh<I: Isa>(&self, isa: I, [a, b]: RowPair, [c, d]: RowPair) -> u32 {
        let row = |row: u16| &self.rows[usize::from(row) * self.pieces..][..self.pieces];
        let (a, b, c, d) = (row(a), row(b), row(c), row(d));
        let mut counts = isa.splat(0);
        for piece in 0..self.pieces {
            for at in parts::<I>() {
                let stored = isa.xor(isa.load(&a[piece], at), isa.load(&b[piece], at));
                let probing = isa.xor(isa.load(&c[piece], at), isa.load(&d[piece], at));
                counts = isa.add(counts, isa.popcount(isa.xor(stored, probing)));
            }
        }
        let mut lanes = [0; PLANE_WORDS];
        isa.store(&mut lanes, 0, counts);
        lanes.iter().sum::<u64>() as u32
    }
}

/// The slots where the votes against a ballot overflow a counter.
#[inline(always)]
fn overflows<I: Isa>(
    isa: I,
    against: &[u64; TABLE_WORDS],
    ballot: &Line,
    at: usize,
    [mut ones, mut twos, mut fours, mut eights, mut sixteens]: [I::Vector; 5],
) -> I::Vector {
    let ballot = bytes_of(ballot);
    let votes = |chunk: usize| &against[chunk * CHUNK_WORDS + usize::from(ballot[chunk])..];
    let mut carries = [isa.splat(0); Votes::CHUNKS / 8];
    unrolled!([0, 1, 2, 3, 4, 5], |eight| {
        let mut to_fours = [isa.splat(0); 2];
        unrolled!([0, 1], |four| {
            let first = 8 * eight + 4 * four;
            let (a, b) = (isa.load(votes(first), at), isa.load(votes(first + 1), at));
            let early = add_two(isa, &mut ones, a, b);
            let (c, d) = (isa.load(votes(first + 2), at), isa.load(votes(first + 3), at));
            let late = add_two(isa, &mut ones, c, d);
            to_fours[four] = add_two(isa, &mut twos, early, late);
        });
        carries[eight] = add_two(isa, &mut fours, to_fours[0], to_fours[1]);
    });
    let count = add_all(isa, &mut eights, &mut carries, Votes::CHUNKS / 8);
    let count = add_all(isa, &mut sixteens, &mut carries, count);
    any(isa, &carries[..count])
}
