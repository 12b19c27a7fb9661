//! From C's pointers to references, with every check that can be made.
//!
//! Each unsafe function here states the parts of the crate's contract that it needs.

use core::ffi::c_void;
use core::slice;

use crate::status::*;

/// The alignment of every buffer, for use in declarations. An array of `uint64_t` has it.
pub const MINDIST_ALIGNMENT: usize = 8;

/// The alignment of every buffer.
#[unsafe(no_mangle)]
pub extern "C" fn mindist_alignment() -> usize {
    MINDIST_ALIGNMENT
}

/// A range of addresses.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
    start: usize,
    end: usize,
}

impl Span {
    /// The memory of `count` values, if the pointer could point to them.
    pub fn of<T>(pointer: *const T, count: usize) -> Result<Self> {
        require(!pointer.is_null(), MINDIST_NULL_POINTER)?;
        require(pointer.is_aligned(), MINDIST_MISALIGNED)?;
        let bytes = count.checked_mul(size_of::<T>()).filter(|&bytes| bytes <= isize::MAX as usize);
        let end = bytes
            .and_then(|bytes| pointer.addr().checked_add(bytes))
            .ok_or(Failure(MINDIST_TOO_LARGE))?;
        Ok(Self { start: pointer.addr(), end })
    }

    pub fn avoid(self, others: &[Span]) -> Result<Self> {
        let is_apart =
            others.iter().all(|other| self.end <= other.start || other.end <= self.start);
        require(is_apart, MINDIST_OVERLAP).map(|()| self)
    }
}

/// The start of a handle's buffer.
#[repr(C)]
pub(crate) struct Header {
    tag: u32,
    /// The handle's own buffer, then those that it borrows from.
    pub spans: [Span; 4],
}

/// A type that C holds by pointer.
///
/// # Safety
/// It must be `repr(C)` and start with a [`Header`].
pub(crate) unsafe trait Handle: Sized {
    const TAG: u32;
}

/// The bytes of a buffer for a `T` and so many more words.
pub(crate) fn bytes_for<T>(words: usize) -> Result<usize> {
    let bytes = words.checked_add(words_of::<T>()).and_then(|words| words.checked_mul(8));
    bytes.filter(|&bytes| bytes <= isize::MAX as usize).ok_or(Failure(MINDIST_TOO_LARGE))
}

pub(crate) const fn words_of<T>() -> usize {
    assert!(align_of::<T>() <= MINDIST_ALIGNMENT);
    size_of::<T>().div_ceil(8)
}

pub(crate) fn array_words(values: &[u32]) -> usize {
    values.len().div_ceil(2)
}

/// # Safety
/// *Handles*, and *Buffers* for as long as `'a`.
pub(crate) unsafe fn handle<'a, T: Handle>(pointer: *const T) -> Result<&'a T> {
    Span::of(pointer, 1)?;
    // SAFETY: by *Handles* it points to some handle, and every handle starts with its tag.
    require(unsafe { pointer.cast::<u32>().read() } == T::TAG, MINDIST_BAD_HANDLE)?;
    // SAFETY: only `T`'s own `_init` function writes that tag, along with a whole `T`, and by
    // *Buffers* nothing has overwritten it.
    let (handle, header) = unsafe { (&*pointer, &*pointer.cast::<Header>()) };
    // A handle holds pointers into its own buffer, so a copy of that buffer is no handle.
    require(header.spans[0].start == pointer.addr(), MINDIST_BAD_HANDLE).map(|()| handle)
}

/// Lets `body` change a handle. Its tag is cleared meanwhile, so a panic leaves the handle invalid
/// rather than half changed.
///
/// # Safety
/// *Handles*, *Buffers* and *Threads*, and no other handle borrows this one.
pub(crate) unsafe fn change<T: Handle>(
    pointer: *mut T,
    body: impl FnOnce(&mut T) -> Result,
) -> Result {
    // SAFETY: the caller vouches for *Handles* and *Buffers*.
    unsafe { handle(pointer) }?;
    let tag = pointer.cast::<u32>();
    // SAFETY: it is a `T`, which starts with its tag, and by *Threads* no other call is using it.
    // The reference that `body` gets ends before the tag is written again.
    unsafe {
        tag.write(0);
        let result = body(&mut *pointer);
        tag.write(T::TAG);
        result
    }
}

/// An array from C, clear of the memory that the call may change.
///
/// # Safety
/// *Pointers*: unless it is null, `count` values can be read there.
pub(crate) unsafe fn input<'a, T>(
    pointer: *const T,
    count: usize,
    busy: &[Span],
) -> Result<&'a [T]> {
    Span::of(pointer, count)?.avoid(busy)?;
    // SAFETY: it is aligned and not null, and by *Pointers* it holds `count` values.
    Ok(unsafe { slice::from_raw_parts(pointer, count) })
}

/// A struct from C that starts with its own size, which must be this release's.
///
/// # Safety
/// *Pointers*: unless it is null, it starts with a `u32`, and holds that many bytes.
pub(crate) unsafe fn sized<T: Copy>(pointer: *const T) -> Result<T> {
    // SAFETY: *Pointers*: every version of the struct starts with its size, and only that is read.
    let size = unsafe { input(pointer.cast::<u32>(), 1, &[]) }?[0];
    require(size as usize == size_of::<T>(), MINDIST_BAD_OPTION)?;
    // SAFETY: *Pointers*: it holds as many bytes as its size says, which is that of a `T`.
    Ok(unsafe { input(pointer, 1, &[]) }?[0])
}

/// Room for results, clear of the memory that the call uses. Nothing is touched until it is written.
pub(crate) struct Output<T> {
    pointer: *mut T,
    count: usize,
}

impl<T: Copy> Output<T> {
    /// # Safety
    /// *Pointers*: unless it is null, `count` values can be written there.
    pub unsafe fn array(pointer: *mut T, count: usize, busy: &[Span]) -> Result<Self> {
        Span::of(pointer, count)?.avoid(busy).map(|_| Self { pointer, count })
    }

    /// # Safety
    /// *Pointers*: unless it is null, one value can be written there.
    pub unsafe fn new(pointer: *mut T, busy: &[Span]) -> Result<Self> {
        // SAFETY: the caller vouches for room for one value.
        unsafe { Self::array(pointer, 1, busy) }
    }

    pub fn span(&self) -> Span {
        Span::of(self.pointer, self.count).unwrap_or_default()
    }

    pub fn write(self, value: T) -> Result {
        self.write_all([value])
    }

    pub fn write_all(self, values: impl IntoIterator<Item = T>) -> Result {
        for (index, value) in (0..self.count).zip(values) {
            // SAFETY: the constructor's caller vouched for `count` writable values.
            unsafe { self.pointer.add(index).write(value) };
        }
        Ok(())
    }

    /// The memory as a slice. C may have left it uninitialised, so it is filled first.
    pub fn filled<'a>(self, value: T) -> &'a mut [T] {
        let Self { pointer, count } = self;
        let _ = self.write_all(core::iter::repeat(value));
        // SAFETY: the values were just written, and overlap nothing else that the call uses.
        unsafe { slice::from_raw_parts_mut(pointer, count) }
    }
}

/// A buffer that C lent, handed out from the front.
pub(crate) struct Buffer {
    free: &'static mut [u64],
    pub spans: [Span; 4],
}

impl Buffer {
    /// Takes over a buffer of at least `needed` bytes that is clear of the memory it will borrow.
    ///
    /// # Safety
    /// *Pointers* for `bytes` bytes, and *Buffers* for as long as anything taken from it is used.
    pub unsafe fn lend(
        pointer: *mut c_void,
        bytes: usize,
        needed: usize,
        borrowed: [Span; 3],
    ) -> Result<Self> {
        require(pointer.addr().is_multiple_of(MINDIST_ALIGNMENT), MINDIST_MISALIGNED)?;
        // SAFETY: by *Pointers* it has `bytes` bytes, and so this many whole words.
        let words = unsafe { Output::array(pointer.cast::<u64>(), bytes / 8, &borrowed) }?;
        require(bytes >= needed, MINDIST_SHORT_BUFFER)?;
        let spans = [words.span(), borrowed[0], borrowed[1], borrowed[2]];
        Ok(Self { free: words.filled(0), spans })
    }

    pub fn header<T: Handle>(&self) -> Header {
        Header { tag: T::TAG, spans: self.spans }
    }

    /// The size that was checked in [`Buffer::lend`] covers everything that is taken.
    pub fn take(&mut self, words: usize) -> &'static mut [u64] {
        let (taken, free) = core::mem::take(&mut self.free).split_at_mut(words);
        self.free = free;
        taken
    }

    pub fn rest(&mut self) -> &'static mut [u64] {
        core::mem::take(&mut self.free)
    }

    /// A copy of an array, which takes [`array_words`].
    pub fn copy(&mut self, values: &[u32]) -> &'static [u32] {
        let words = self.take(array_words(values));
        // SAFETY: the words are exclusively ours and initialised, and hold this many halves.
        let copy = unsafe { slice::from_raw_parts_mut(words.as_mut_ptr().cast(), values.len()) };
        copy.copy_from_slice(values);
        copy
    }

    /// Room for a value that is made later, from the memory after it.
    pub fn reserve<T>(&mut self) -> &'static mut core::mem::MaybeUninit<T> {
        let words = self.take(const { words_of::<T>() });
        // SAFETY: the words are exclusively ours, and large and aligned enough for a `T`.
        unsafe { &mut *words.as_mut_ptr().cast() }
    }
}

/// Where an `_init` function puts its handle: anywhere but in the memory that the handle uses.
///
/// # Safety
/// *Pointers*: unless `pointer` is null, one handle can be written there.
pub(crate) unsafe fn handle_output<T>(
    pointer: *mut *mut T,
    buffer: *mut c_void,
    bytes: usize,
    borrowed: &[Span],
) -> Result<Output<*mut T>> {
    let own = Span::of(buffer.cast::<u8>(), bytes)?;
    // SAFETY: the caller vouches for room for one handle.
    let output = unsafe { Output::new(pointer, borrowed) }?;
    output.span().avoid(&[own]).map(|_| output)
}
