//! Gives back the words that a stage on stairs leaves out.

use std::vec::Vec;

use mindist_kernels::Kernels;

use crate::prove::enumerate::sets::Sets;
use crate::prove::enumerate::stage::LevelStage;
use crate::prove::graph::Entry;

/// The rotations of a word that a stage on stairs has met, distinct up to scalars. There are none
/// unless it is the least of those that the stage meets.
pub(super) fn stands_for(
    word: &[Entry],
    kernels: &Kernels,
    sets: &Sets,
    stage: &LevelStage,
) -> Vec<Vec<Entry>> {
    let (rotation, stairs) =
        sets.rotation_of(stage.set).zip(stage.stairs).expect("stairs come from a rotation");
    let is_met = |word: &[Entry]| {
        let inside = word.iter().filter(|&&(at, _)| sets.groups[at as usize] >> stage.set & 1 == 1);
        let mut slices: Vec<u32> = inside.map(|&(at, _)| rotation.slices[at as usize]).collect();
        slices.sort_unstable();
        slices.iter().enumerate().all(|(place, &slice)| slice <= stairs.last_slice(place))
    };
    let first = normal_form(word.iter().copied(), kernels);
    let rotated = |word: &Vec<Entry>| {
        let image = word.iter().map(|&(column, value)| (rotation.symmetry.apply(column), value));
        Some(normal_form(image, kernels)).filter(|image| *image != first)
    };
    let mut orbit = Vec::new();
    for image in core::iter::successors(Some(first.clone()), rotated) {
        if image < first && is_met(&image) {
            return Vec::new();
        }
        orbit.push(image);
    }
    orbit
}

/// A word by rising column, scaled to begin with a one.
fn normal_form(word: impl Iterator<Item = Entry>, kernels: &Kernels) -> Vec<Entry> {
    let (mut word, tables): (Vec<Entry>, _) = (word.collect(), kernels.tables());
    word.sort_unstable();
    let scale = tables.inv(word[0].1);
    word.iter_mut().for_each(|(_, value)| *value = tables.mul(*value, scale));
    word
}
