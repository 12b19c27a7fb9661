//! Stepped searches and proofs.

use core::ffi::c_void;

use mindist::GeneticOptions;

use crate::code::mindist_code;
use crate::memory::{
    Buffer, Handle, Header, Output, bytes_for, change, handle, handle_output, input, sized,
};
use crate::methods::{Choice, Method};
use crate::status::*;

/// The paper's genetic algorithm.
pub const MINDIST_METHOD_GA: u32 = 0;
/// The paper's baseline of random permutations.
pub const MINDIST_METHOD_RANDOM: u32 = 1;
/// Whichever search is paying on this code.
pub const MINDIST_METHOD_AUTO: u32 = 2;
/// The guided walk.
pub const MINDIST_METHOD_WALK: u32 = 3;
/// Collision search.
pub const MINDIST_METHOD_COLLISION: u32 = 4;
/// A proof of the distance. It ignores the other options.
pub const MINDIST_METHOD_PROVE: u32 = 5;
/// Beam search on syndromes, for a binary code from `mindist_sparse_code_init`.
pub const MINDIST_METHOD_BEAM: u32 = 6;
/// Information sets from belief propagation, for such a code too.
pub const MINDIST_METHOD_IMPULSE: u32 = 7;

/// The options of a search. Start from `mindist_options_init`. Later releases add fields at the end.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct mindist_options {
    /// The size of this struct as the caller knows it.
    pub size: u32,
    /// One of `MINDIST_METHOD_*`. The default is the genetic algorithm, which every build has.
    pub method: u32,
    /// The seed of every random choice. Default 1.
    pub seed: u64,
    /// Ends after this many information sets. Default: no limit.
    pub evaluations: u64,
    /// The paper's number of generations. Default 1000.
    pub generations: u64,
    /// The crossover probability. Default 0.7.
    pub crossover: f64,
    /// The mutation probability. Default 1.
    pub mutation: f64,
    /// The number of chromosomes. Default 20.
    pub population: u32,
    /// The r of the crossover AX_r, from 2 to 8. Default 2.
    pub parents: u32,
    /// Ends at a word of this weight or less. Default 0.
    pub target: u32,
    /// Must be 0.
    pub reserved: u32,
}

/// The state of a search. Later releases add fields at the end.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct mindist_result {
    /// A proven lower bound, or 0 if there is no word.
    pub lower_bound: u32,
    /// The weight of the lightest word, or 0 if there is none. It is the distance if they are equal.
    pub upper_bound: u32,
    /// The information sets examined.
    pub evaluations: u64,
    /// The evaluation at which the word appeared.
    pub best_evaluation: u64,
    /// The current generation of the paper's methods, from 0.
    pub generation: u64,
    /// The generation in which the word appeared.
    pub best_generation: u64,
    /// An estimate, and no bound, of the chance that a lighter word would have been missed.
    /// It is 1 for methods that make none.
    pub miss_chance_estimate: f64,
}

/// A search or a proof in progress.
#[repr(C)]
pub struct mindist_search {
    header: Header,
    length: usize,
    is_running: bool,
    method: &'static mut dyn Method,
}

// SAFETY: it is `repr(C)` and starts with its header.
unsafe impl Handle for mindist_search {
    const TAG: u32 = u32::from_be_bytes(*b"MDse");
}

/// Sets every option to its default. `size` is `sizeof(mindist_options)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_options_init(
    options: *mut mindist_options,
    size: usize,
) -> mindist_status {
    status(|| {
        // SAFETY: *Pointers*: `options` has `size` bytes. It is written only if that is this struct's.
        let output = unsafe { Output::new(options, &[]) }?;
        require(size == size_of::<mindist_options>(), MINDIST_BAD_OPTION)?;
        output.write(mindist_options {
            size: size as u32,
            method: MINDIST_METHOD_GA,
            seed: 1,
            evaluations: u64::MAX,
            generations: GeneticOptions::GENERATIONS,
            crossover: GeneticOptions::CROSSOVER,
            mutation: GeneticOptions::MUTATION,
            population: GeneticOptions::POPULATION,
            parents: GeneticOptions::PARENTS,
            target: 0,
            reserved: 0,
        })
    })
}

/// # Safety
/// *Pointers*: `options` starts with its own size, and holds that many bytes.
unsafe fn read_options(options: *const mindist_options) -> Result<mindist_options> {
    // SAFETY: the caller vouches for *Pointers*.
    let options = unsafe { sized(options) }?;
    require(options.reserved == 0, MINDIST_BAD_OPTION).map(|()| options)
}

/// The least bytes that a search needs.
///
/// All but the paper's methods put any more into tables, and can be far faster with a few MiB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_search_size(
    code: *const mindist_code,
    options: *const mindist_options,
    bytes: *mut usize,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers* for `code`, and *Pointers* for `options`.
        let (code, options) = unsafe { (handle(code)?, read_options(options)?) };
        // SAFETY: *Pointers*: `bytes` has room for one value.
        let output = unsafe { Output::new(bytes, &code.header.spans) }?;
        output.write(bytes_for::<mindist_search>(
            Choice::new(&options, &code.code)?.words(&code.code),
        )?)
    })
}

/// Starts a search. It borrows the code, and copies the options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_search_init(
    buffer: *mut c_void,
    bytes: usize,
    code: *const mindist_code,
    options: *const mindist_options,
    search: *mut *mut mindist_search,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles*, and *Buffers*, by which the code outlives the search. *Pointers*, for
        // `options`.
        let (mindist_code { header, code }, options) =
            unsafe { (handle::<'static>(code)?, read_options(options)?) };
        let (choice, [borrowed @ .., _]) = (Choice::new(&options, code)?, header.spans);
        let needed = bytes_for::<mindist_search>(choice.words(code))?;
        // SAFETY: *Pointers*: `search` has room for one handle, and `buffer` has `bytes` bytes.
        // *Buffers*: they stay ours afterwards.
        let (output, mut buffer) = unsafe {
            (
                handle_output(search, buffer, bytes, &borrowed)?,
                Buffer::lend(buffer, bytes, needed, borrowed)?,
            )
        };
        let (header, place) = (buffer.header::<mindist_search>(), buffer.reserve());
        let method = choice.start(code, &options, &mut buffer)?;
        output.write(place.write(mindist_search {
            header,
            length: code.length(),
            is_running: true,
            method,
        }))
    })
}

/// Does up to `steps` bounded pieces of work, and says whether the search goes on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_search_step(
    search: *mut mindist_search,
    steps: u32,
    running: *mut bool,
) -> mindist_status {
    let body = |search: &mut mindist_search| {
        // SAFETY: *Pointers*: `running` has room for one value.
        let output = unsafe { Output::new(running, &search.header.spans) }?;
        if steps > 0 {
            search.is_running = (0..steps).all(|_| search.method.step());
        }
        output.write(search.is_running)
    };
    // SAFETY: *Handles*, *Buffers* and *Threads*, for `search`. No handle borrows a search.
    status(|| unsafe { change(search, body) })
}

/// The bounds and the counts so far. `size` is `sizeof(mindist_result)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_search_result(
    search: *const mindist_search,
    result: *mut mindist_result,
    size: usize,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `search`.
        let search = unsafe { handle(search) }?;
        require(size == size_of::<mindist_result>(), MINDIST_BAD_OPTION)?;
        let mut state = mindist_result { miss_chance_estimate: 1.0, ..Default::default() };
        search.method.describe(&mut state);
        // SAFETY: *Pointers*: `result` has `size` bytes, which is the size of this struct.
        unsafe { Output::new(result, &search.header.spans) }?.write(state)
    })
}

/// Checks the lightest word against the matrix, and copies it to `count` elements, the length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_search_codeword(
    search: *mut mindist_search,
    word: *mut u16,
    count: usize,
) -> mindist_status {
    let body = |search: &mut mindist_search| {
        require(count == search.length, MINDIST_BAD_SHAPE)?;
        // SAFETY: *Pointers*: `word` has room for `count` values.
        let output = unsafe { Output::array(word, count, &search.header.spans) }?;
        output.write_all(search.method.codeword()?.ok_or(Failure(MINDIST_NO_WORD))?.iter().copied())
    };
    // SAFETY: *Handles*, *Buffers* and *Threads*, for `search`. No handle borrows a search.
    status(|| unsafe { change(search, body) })
}

/// For the paper's methods, the best chromosome: `count` columns, from 0, in their permuted order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_search_permutation(
    search: *const mindist_search,
    columns: *mut u32,
    count: usize,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `search`.
        let search = unsafe { handle(search) }?;
        require(count == search.length, MINDIST_BAD_SHAPE)?;
        // SAFETY: *Pointers*: `columns` has room for `count` values.
        search.method.permutation(unsafe { Output::array(columns, count, &search.header.spans) }?)
    })
}

/// Gives a proof a word of `count` elements from a search, which makes it far quicker.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_search_offer(
    search: *mut mindist_search,
    word: *const u16,
    count: usize,
) -> mindist_status {
    let body = |search: &mut mindist_search| {
        require(count == search.length, MINDIST_BAD_SHAPE)?;
        // SAFETY: *Pointers*: `word` holds `count` values.
        search.method.offer(unsafe { input(word, count, &search.header.spans) }?)
    };
    // SAFETY: *Handles*, *Buffers* and *Threads*, for `search`. No handle borrows a search.
    status(|| unsafe { change(search, body) })
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    struct Buggy;

    impl Method for Buggy {
        fn step(&mut self) -> bool {
            panic!("a bug")
        }

        fn describe(&self, _: &mut mindist_result) {}

        fn codeword(&mut self) -> core::result::Result<Option<&[u16]>, mindist::Error> {
            Ok(None)
        }
    }

    #[test]
    fn a_panic_becomes_a_status_and_ends_the_handle() {
        let mut memory = [0u64; 32];
        let (start, bytes) = (memory.as_mut_ptr().cast(), size_of_val(&memory));
        // SAFETY: `memory` has `bytes` bytes, and is left alone to the end of the test.
        let mut buffer = unsafe { Buffer::lend(start, bytes, 0, Default::default()) }.ok().unwrap();
        let (header, place) = (buffer.header::<mindist_search>(), buffer.reserve());
        let method = buffer.reserve().write(Buggy);
        let search: *mut _ =
            place.write(mindist_search { header, length: 0, is_running: true, method });
        let mut running = false;
        // SAFETY: `search` was made as `mindist_search_init` makes one, and `running` is one value.
        let mut step = |steps| unsafe { mindist_search_step(search, steps, &mut running) };
        assert_eq!(step(0), MINDIST_OK);
        assert_eq!(step(1), MINDIST_INTERNAL_ERROR);
        assert_eq!(step(0), MINDIST_BAD_HANDLE);
    }
}
