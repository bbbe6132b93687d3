//! Makes the certificate of a solve.

use crate::graph::Graph;
use crate::verify::Certificate;

/// The certificate for when there is no time or memory for a better one: an end of every edge.
pub(super) fn cover(graph: &Graph) -> Certificate {
    let (mut certificate, mut count) = (Certificate::default(), 0);
    let mut chosen = list![0u64; graph.vertex_count().div_ceil(64) as usize];
    certificate.begin_part(1);
    for &[u, v] in graph.edges() {
        if [u, v].iter().all(|&end| chosen[end as usize / 64] >> (end % 64) & 1 == 0) {
            chosen[v as usize / 64] |= 1 << (v % 64);
            certificate.add_weight(v, 1);
            count += 1;
        }
    }
    certificate.claiming(count)
}
