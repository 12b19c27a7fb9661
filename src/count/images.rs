//! A small group of symmetries, listed in full, and what it does to one information set.

use std::collections::BTreeSet;
use std::vec;
use std::vec::Vec;

use crate::code::symmetry::{Symmetry, label_orbits};
use crate::prove::graph::Entry;

/// The most columns in all elements of a group.
const MAX_ENTRIES: usize = 1 << 20;

pub(super) struct Group {
    pub generators: Vec<Symmetry>,
    elements: BTreeSet<Vec<u32>>,
}

/// For each column, whether each element of a group takes it into a set.
pub(super) struct Images {
    order: usize,
    is_inside: Vec<u8>,
}

impl Group {
    /// The group of those symmetries that join orbits, as far as it can be listed.
    pub fn new(symmetries: &[Symmetry], length: usize) -> Self {
        let identity: Vec<u32> = (0..length as u32).collect();
        let mut group = Self { generators: Vec::new(), elements: [identity.clone()].into() };
        let mut roots = identity.clone();
        for &symmetry in symmetries {
            let joins =
                |&column: &u32| roots[symmetry.apply(column) as usize] != roots[column as usize];
            let generators = [&group.generators[..], &[symmetry]].concat();
            if identity.iter().any(joins)
                && let Some(elements) = closure(&generators, identity.clone())
            {
                label_orbits(&generators, &mut roots);
                group = Self { generators, elements };
            }
        }
        group
    }

    pub fn images(&self, length: usize, is_in_set: impl Fn(u32) -> bool) -> Images {
        let images =
            (0..length).flat_map(|column| self.elements.iter().map(move |one| one[column]));
        let is_inside = images.map(|image| is_in_set(image).into()).collect();
        Images { order: self.elements.len(), is_inside }
    }
}

fn closure(generators: &[Symmetry], identity: Vec<u32>) -> Option<BTreeSet<Vec<u32>>> {
    let most = MAX_ENTRIES / identity.len();
    let (mut elements, mut fresh) = (BTreeSet::from([identity.clone()]), vec![identity]);
    while let Some(element) = fresh.pop() {
        for generator in generators {
            let product: Vec<u32> = element.iter().map(|&column| generator.apply(column)).collect();
            if elements.insert(product.clone()) {
                fresh.push(product);
            }
        }
        if elements.len() > most {
            return None;
        }
    }
    Some(elements)
}

impl Images {
    pub fn order(&self) -> usize {
        self.order
    }

    /// The number of elements that give a word this weight on the set, unless one gives it less.
    pub fn ties(&self, word: &[Entry], level: usize) -> Option<u32> {
        let mut weights = vec![0u32; self.order];
        for &(column, _) in word {
            let flags = &self.is_inside[column as usize * self.order..];
            weights.iter_mut().zip(flags).for_each(|(weight, &flag)| *weight += u32::from(flag));
        }
        let ties = weights.iter().filter(|&&weight| weight as usize == level).count();
        weights.iter().all(|&weight| weight as usize >= level).then_some(ties as u32)
    }
}
