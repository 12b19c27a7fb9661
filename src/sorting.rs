//! One compiled sort for every list that is sorted by a number.

/// A stable sort. It sorts the numbers and then moves the items, so all callers share one copy of
/// the algorithm. Every other call of `sort_by_key` adds a third of a second to the build.
pub(crate) fn sort_by_number<T>(items: &mut [T], number: impl FnMut(&T) -> u64) {
    items.sort_by_cached_key(number);
}

/// A number that orders by `first`, and then by `second`.
pub(crate) fn pair(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}
