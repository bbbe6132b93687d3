//! Lifts the weights of each component of a kernel to a certificate for the input.

use crate::cycles::weights::Dual;
use crate::graph::{Reduced, Vertex};
use crate::runtime::List;
use crate::search::Portfolio;
use crate::stage::Split;
use crate::verify::Certificate;

/// The first part holds the vertices that count for a whole cycle each: those of the cycles that
/// the reductions took, feedback sets, and components that have no weights. Every other cycle lies
/// over one component, so each of those is a part, and is rounded down by itself.
pub(super) fn certificate(
    split: &Split<'_, impl Reduced>,
    taken: &[Vertex],
    portfolio: &Portfolio,
    element: &dyn Fn(Vertex) -> u32,
) -> Certificate {
    let (mut certificate, kernel) = (Certificate::default(), &split.kernel);
    let is_whole = |dual: &Dual| dual.denominator == 1 && dual.cuts.is_empty();
    let duals: List<_> = (0..split.parts.len()).map(|index| portfolio.proof(index)).collect();
    let mut whole: List<_> = taken.iter().map(|&v| (element(v), 1)).collect();
    let mut bound = kernel.taken();
    for (part, dual) in split.parts.iter().zip(&duals) {
        let origins = part.vertices.iter().map(|&v| element(kernel.origin(v)));
        bound += dual.as_deref().map_or(part.vertices.len() as u32, Dual::bound);
        match dual {
            None => whole.extend(origins.map(|v| (v, 1))),
            Some(dual) if is_whole(dual) => {
                whole.extend(origins.zip(dual.weights.iter().copied()).filter(|&(_, y)| y > 0))
            }
            Some(_) => {}
        }
    }
    if !whole.is_empty() {
        certificate.begin_part(1);
        whole.iter().for_each(|&(v, weight)| certificate.add_weight(v, weight));
    }
    for (part, dual) in split.parts.iter().zip(&duals) {
        let Some(dual) = dual.as_ref().filter(|dual| !is_whole(dual)) else { continue };
        let origin = |v: u32| element(kernel.origin(part.vertices[v as usize]));
        certificate.begin_part(dual.denominator);
        for (v, &weight) in (0..).zip(&dual.weights).filter(|&(_, &weight)| weight > 0) {
            certificate.add_weight(origin(v), weight);
        }
        for (cut, weight) in &dual.cuts {
            certificate.add_set(cut.divisor.into(), *weight, cut.members.iter().map(|&v| origin(v)));
        }
    }
    certificate.claiming(bound)
}
