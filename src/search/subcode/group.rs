//! Random subgroups of a code's symmetries, and the classes of columns that they make.

use core::ops::Range;

use mindist_kernels::Kernels;

use super::classes::{Classes, OUTSIDE};
use crate::code::orbits::Orbits;
use crate::code::symmetry::{Generators, divisors, gcd};
use crate::code::twist::TwistedShift;
use crate::random::{DefaultRng, below};

/// The draws after which a family gives up on this job.
const CYCLIC_DRAWS: usize = 8;
const SUBGROUP_DRAWS: usize = 10;
/// The most listed generators in one random product.
const FACTORS: usize = 6;

/// The known symmetries. A search need not be sure of them: a subcode is a subcode regardless.
#[derive(Clone, Debug, Default)]
pub(crate) struct Group<'a> {
    /// Found on the dense matrix.
    pub shifts: Generators,
    pub twisted: Option<TwistedShift>,
    /// Permutations of the Tanner graph, end to end.
    pub listed: &'a [u32],
}

/// The columns of the cycle of a permutation, from `start` on.
fn cycle(images: &[u32], start: usize) -> impl Iterator<Item = usize> + Clone {
    core::iter::successors(Some(start), move |&at| {
        Some(images[at] as usize).filter(|&next| next != start)
    })
}

/// The order of a permutation, or `u32::MAX` if it is no less. `seen` is scratch.
fn order_of(images: &[u32], seen: &mut [u32]) -> u32 {
    seen.fill(0);
    let mut order = 1u32;
    for start in 0..images.len() {
        if seen[start] == 0 {
            let length = cycle(images, start).map(|column| seen[column] = 1).count() as u32;
            order = (order / gcd(order, length)).saturating_mul(length);
        }
    }
    order
}

/// Writes a power of a permutation.
fn raise(images: &[u32], exponent: u32, power: &mut [u32]) {
    power.fill(OUTSIDE);
    for start in 0..images.len() {
        if power[start] == OUTSIDE {
            let steps = exponent as usize % cycle(images, start).count();
            let mut ahead = cycle(images, start).nth(steps).unwrap_or(start) as u32;
            for column in cycle(images, start) {
                power[column] = ahead;
                ahead = images[ahead as usize];
            }
        }
    }
}

impl Group<'_> {
    pub fn is_trivial(&self) -> bool {
        self.shifts.is_empty() && self.listed.is_empty()
    }

    /// Writes the least column of each column's orbit under the whole group.
    pub fn label_orbits(&self, labels: &mut [u32]) {
        let listed = self.listed.chunks_exact(labels.len().max(1));
        let mut orbits = Orbits::new(labels);
        for shift in &self.shifts {
            orbits.join_cycles(|column| shift.apply(column));
        }
        for images in listed {
            orbits.join_cycles(|column| images[column as usize]);
        }
        orbits.finish();
    }

    /// Writes a random product of powers of the generators. `power` is scratch.
    fn random_element(&self, rng: &mut DefaultRng, images: &mut [u32], power: &mut [u32]) {
        (0..).zip(&mut *images).for_each(|(column, image)| *image = column);
        for shift in &self.shifts {
            // Leaving generators out reaches the small subgroups that a random product misses.
            if below(rng, 4) != 0 {
                let power = shift.power(below(rng, shift.order() as usize) as u32);
                images.iter_mut().for_each(|image| *image = power.apply(*image));
            }
        }
        let (n, count) = (images.len(), self.listed.len() / images.len());
        if count > 0 {
            for _ in 0..=below(rng, FACTORS.min(2 * count)) {
                raise(
                    &self.listed[below(rng, count) * n..][..n],
                    below(rng, 1 << 30) as u32,
                    power,
                );
                images.iter_mut().for_each(|image| *image = power[*image as usize]);
            }
        }
    }

    /// The orbits of a random symmetry of this order, or no classes if none turns up.
    pub fn draw_cyclic(
        &self,
        order: u32,
        rng: &mut DefaultRng,
        classes: &mut Classes,
        images: &mut [u32],
    ) {
        for _ in 0..CYCLIC_DRAWS {
            self.random_element(rng, images, classes.labels);
            let period = order_of(images, classes.labels);
            if !period.is_multiple_of(order) {
                continue;
            }
            // The power of that order splits a cycle of length c into gcd(c, period / order) cycles.
            classes.clear();
            for start in 0..images.len() {
                if classes.labels[start] == OUTSIDE {
                    let parts = gcd(cycle(images, start).count() as u32, period / order);
                    for (place, column) in (0..).zip(cycle(images, start)) {
                        classes.labels[column] = classes.count as u32 + place % parts;
                    }
                    classes.count += parts as usize;
                }
            }
            return;
        }
        classes.clear();
    }

    /// The orbits of a random subgroup whose largest orbit has a size in this range, or no classes
    /// if none turns up. Returns the elements drawn.
    ///
    /// Elements of small order join the subgroup one by one, unless they make it too large.
    pub fn draw_subgroup(
        &self,
        sizes: Range<u32>,
        rng: &mut DefaultRng,
        classes: &mut Classes,
        [images, power, kept]: [&mut [u32]; 3],
    ) -> usize {
        classes.clear();
        Orbits::new(kept).finish();
        for draws in 1..=SUBGROUP_DRAWS {
            self.random_element(rng, images, power);
            let period = order_of(images, power);
            let orders = || divisors(period).filter(|order| (2..sizes.end).contains(order));
            let Some(order) = orders().nth(below(rng, orders().count())) else { continue };
            raise(images, period / order, power);
            let labels = &mut *images;
            labels.copy_from_slice(kept);
            let mut orbits = Orbits::resume(labels);
            orbits.join_cycles(|column| power[column as usize]);
            orbits.finish();
            let largest = largest_orbit(labels, power);
            if largest < sizes.start {
                kept.copy_from_slice(labels);
            } else if largest < sizes.end {
                for (column, &least) in labels.iter().enumerate() {
                    if least as usize == column {
                        classes.begin_class(column);
                    }
                    classes.labels[column] = classes.labels[least as usize];
                }
                return draws;
            }
        }
        SUBGROUP_DRAWS
    }

    /// The words that the power of this order of the twisted shift multiplies by a constant.
    pub fn draw_twisted(
        &self,
        order: u32,
        kernels: &Kernels,
        rng: &mut DefaultRng,
        classes: &mut Classes,
    ) {
        classes.clear();
        let (Some(shift), field) = (self.twisted, kernels.field()) else { return };
        // Such a word grows by a constant ratio from one repeat to the next, and past the end it
        // must come round as the twist prescribes.
        let ratios = || {
            let elements = (1..field.order()).map(|element| element as u16);
            elements.filter(|&ratio| field.mul(field.pow(ratio, order), shift.twist) == 1)
        };
        let Some(ratio) = ratios().nth(below(rng, ratios().count())) else { return };
        let period = shift.cycle / order;
        for column in 0..classes.labels.len() {
            if shift.phase(column as u32) < period {
                classes.begin_class(column);
                classes.scales[column] = 1;
            } else {
                let earlier = column - (period * shift.stride) as usize;
                classes.labels[column] = classes.labels[earlier];
                classes.scales[column] = kernels.tables().mul(classes.scales[earlier], ratio);
            }
        }
        classes.is_scaled = true;
    }
}

/// The size of the largest orbit, given the least column of each column's. `sizes` is scratch.
pub(crate) fn largest_orbit(labels: &[u32], sizes: &mut [u32]) -> u32 {
    sizes.fill(0);
    labels.iter().for_each(|&least| sizes[least as usize] += 1);
    sizes.iter().copied().max().unwrap_or(0)
}
