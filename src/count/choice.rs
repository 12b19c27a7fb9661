//! Chooses the way of counting.

use std::boxed::Box;
use std::vec::Vec;

use mindist_kernels::Arena;

use super::census::{Census, Request};
use super::clusters::Growth;
use super::enumerator::{Counts, of_separable, reach};
use super::halves::Halves;
use super::levels::Enumeration;
use super::span::Span;
use crate::code::Code;
use crate::code::forms::Forms;
use crate::prove::cluster::grower::Grower;
use crate::prove::cluster::prepared::Clusters;
use crate::prove::cluster::stages::ClusterStages;
use crate::prove::graph::Graph;
use crate::prove::state::{NOMINAL_TABLES, ProofState};
use crate::prove::weights::Weights;
use crate::schedule::work;

/// The whole enumerator is found, though it was not asked for, if that takes no more work than this.
const SMALL: f64 = 0.05 * work::SECOND as f64;

pub(crate) type AnyCensus<'a> = Box<dyn Census<'a> + 'a>;

/// A census, or `None` if it does not fit this memory, and the work by which it is compared.
type Candidate<'a> = (f64, Option<AnyCensus<'a>>);

fn work<'a>(census: &impl Census<'a>) -> f64 {
    census.pieces().iter().map(|piece| piece.work).sum()
}

fn candidate<'a>(census: impl Census<'a> + 'a) -> Candidate<'a> {
    (work(&census), Some(Box::new(census)))
}

/// The counts, and the weight up to which they go, if the proven distance alone decides them.
pub(crate) fn by_formula(code: Forms, request: &Request) -> Option<(Counts, u32)> {
    let size = code.size();
    let is_separable =
        code.dimension() == size.dimension && request.distance as usize == size.redundancy() + 1;
    let reach = reach(size, request.top).filter(|_| is_separable && request.listed == 0)?;
    Some((of_separable(size, reach), reach))
}

/// The census with the least predicted work, if there is any.
pub(crate) fn choose<'a>(
    code: Forms<'a>,
    request: Request,
    arena: Arena<'a>,
) -> Option<AnyCensus<'a>> {
    let span =
        code.dense().filter(|_| request.listed == 0).and_then(|code| Span::new(code, &request));
    let candidates = match span.map(candidate) {
        Some((work, span)) if work <= SMALL => return span,
        span => span.into_iter().chain(light_candidates(code, request, arena)),
    };
    candidates.min_by(|a, b| a.0.total_cmp(&b.0))?.1
}

/// Every way that meets only the light words.
pub(super) fn light_candidates<'a>(
    code: Forms<'a>,
    request: Request,
    mut arena: Arena<'a>,
) -> Vec<Candidate<'a>> {
    let words = ProofState::words(code.size());
    let dense = code.dense().filter(|_| words <= arena.capacity());
    let mut all =
        dense.map_or(Vec::new(), |code| dense_candidates(code, request, arena.split(words)));
    let growth = code.sparse().and_then(|code| Growth::new(Graph::of_sparse(code), request, arena));
    all.extend(growth.map(candidate));
    all
}

fn dense_candidates<'a>(
    code: &'a Code<'a>,
    request: Request,
    mut arena: Arena<'a>,
) -> Vec<Candidate<'a>> {
    // Shards must all make the same choice, however much memory each has.
    let is_whole = request.shard.is_whole();
    let nominal = if is_whole { request } else { Request { tables: NOMINAL_TABLES, ..request } };
    let weights = Weights::of(code, &mut arena);
    let mut all = Vec::new();
    if let Some(halves) = Halves::new(code, nominal, weights, &mut arena) {
        let own = Halves::new(code, request, weights, &mut arena);
        all.push((work(&halves), own.and_then(|own| candidate(own).1)));
    }
    for levels in Enumeration::all(code, nominal, weights, &mut arena) {
        let work = work(&levels);
        let own = if is_whole { Some(levels) } else { levels.with_tables(request.tables) };
        all.push((work, own.and_then(|own| candidate(own).1)));
    }
    all
}

/// The arena words with which every way can be tried at its full strength.
pub(crate) fn useful_words(code: Forms) -> usize {
    let graph = code.sparse().map(Graph::of_sparse);
    let sparse = graph.and_then(|graph| {
        let trees = ClusterStages::words(&graph) + Grower::words(&graph);
        Some(Clusters::useful_words(&graph)? + trees)
    });
    Arena::sum(&[
        code.dense().map_or(0, |code| ProofState::words(code.size())),
        sparse.unwrap_or(0),
    ])
}
