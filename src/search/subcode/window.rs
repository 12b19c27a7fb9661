//! Windows: a few of the columns of a sparse code, small enough for the dense methods.

use super::classes::{Classes, OUTSIDE};
use crate::code::sparse::tanner::Tanner;

/// Peeling stops after this many sweeps. What is left to peel then only costs elimination.
const SWEEPS: usize = 6;

/// Lists the columns nearest to `centre` in the graph, until `list` is full, and counts them.
/// `marks` has an entry for each column and `seen` one for each check.
pub(crate) fn neighbourhood(
    graph: &Tanner,
    centre: usize,
    list: &mut [u32],
    marks: &mut [u32],
    seen: &mut [u32],
) -> usize {
    let (listed, seen) = (empty_set(marks), empty_set(seen));
    list[0] = centre as u32;
    insert(listed, centre as u32);
    let (mut next, mut length) = (0, 1);
    while next < length {
        for &check in graph.columns.support(list[next] as usize) {
            if !insert(seen, check) {
                continue;
            }
            for &column in graph.rows.support(check as usize) {
                if length == list.len() {
                    return length;
                }
                if insert(listed, column) {
                    list[length] = column;
                    length += 1;
                }
            }
        }
        next += 1;
    }
    length
}

/// A bit for each of as many members as `room` has entries.
fn empty_set(room: &mut [u32]) -> &mut [u32] {
    let words = room.len().div_ceil(32);
    room[..words].fill(0);
    &mut room[..words]
}

/// Whether the member is new.
fn insert(set: &mut [u32], member: u32) -> bool {
    let (word, bit) = (&mut set[member as usize / 32], 1 << (member % 32));
    let is_new = *word & bit == 0;
    *word |= bit;
    is_new
}

/// Makes the listed columns the classes, in order, less those that no word in the window can use.
///
/// Such a column is alone in one of its checks. Dropping it may leave others alone, and a window
/// that is nearly a tree goes altogether. `counts` has an entry for each check.
pub(crate) fn open(graph: &Tanner, list: &mut [u32], counts: &mut [u32], classes: &mut Classes) {
    counts.fill(0);
    for &column in &*list {
        graph
            .columns
            .support(column as usize)
            .iter()
            .for_each(|&check| counts[check as usize] += 1);
    }
    for _ in 0..SWEEPS {
        let mut is_stable = true;
        // The far end of a neighbourhood comes last in the list, and goes first.
        for column in list.iter_mut().rev().filter(|column| **column != OUTSIDE) {
            let checks = graph.columns.support(*column as usize);
            if checks.iter().any(|&check| counts[check as usize] == 1) {
                checks.iter().for_each(|&check| counts[check as usize] -= 1);
                (*column, is_stable) = (OUTSIDE, false);
            }
        }
        if is_stable {
            break;
        }
    }
    classes.restrict_to(list.iter().copied().filter(|&column| column != OUTSIDE));
}
