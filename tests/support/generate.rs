//! Seeded random graphs, and families whose maximum is known.

use fastrand::Rng;

use super::Sample;

/// `count` multigraphs of up to `most` vertices, from forests to dense, some simple and some with
/// loops and parallel edges.
pub fn multigraphs(seed: u64, count: usize, most: u32) -> impl Iterator<Item = Sample> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |_| {
        let n = rng.u32(1..=most).max(rng.u32(1..=most));
        let density = rng.u32(2..=4);
        let (loops, repeats) = (rng.u32(..4) == 0, rng.bool());
        let mut edges = Vec::new();
        for _ in 0..rng.u32(n / 2..=density * n) {
            let (u, v) = (rng.u32(..n), rng.u32(..n));
            let repeated = edges.contains(&(u, v)) || edges.contains(&(v, u));
            if (loops || u != v) && (repeats || !repeated) {
                edges.push((u, v));
            }
        }
        Sample { n, edges }
    })
}

/// A random multigraph in which every vertex has the given degree; `n * degree` is even.
pub fn regular(rng: &mut Rng, n: u32, degree: u32) -> Sample {
    let mut ends: Vec<u32> = (0..n * degree).map(|end| end / degree).collect();
    rng.shuffle(&mut ends);
    Sample { n, edges: ends.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect() }
}

/// The simple graph with the edges that `adjacent` picks.
pub fn simple(n: u32, mut adjacent: impl FnMut(u32, u32) -> bool) -> Sample {
    Sample { n, edges: (0..n).flat_map(|v| (0..v).map(move |u| (u, v))).filter(|&(u, v)| adjacent(u, v)).collect() }
}

pub fn complete(n: u32) -> Sample {
    simple(n, |_, _| true)
}

pub fn complete_bipartite(a: u32, b: u32) -> Sample {
    Sample { n: a + b, edges: (0..a).flat_map(|u| (a..a + b).map(move |v| (u, v))).collect() }
}

pub fn path(n: u32) -> Sample {
    Sample { n, edges: (1..n).map(|v| (v - 1, v)).collect() }
}

pub fn cycle(n: u32) -> Sample {
    Sample { n, edges: (0..n).map(|v| (v, (v + 1) % n)).collect() }
}

/// A cycle of `rim` vertices, each joined to all of `hubs` more.
pub fn wheel(rim: u32, hubs: u32) -> Sample {
    Sample { n: rim + hubs, edges: [cycle(rim).edges, complete_bipartite(rim, hubs).edges].concat() }
}

/// The generalized Petersen graph; `petersen(5, 2)` is the Petersen graph.
pub fn petersen(n: u32, step: u32) -> Sample {
    let edges = (0..n).flat_map(|v| [(v, (v + 1) % n), (v, n + v), (n + v, n + (v + step) % n)]);
    Sample { n: 2 * n, edges: edges.collect() }
}

pub fn grid(rows: u32, columns: u32) -> Sample {
    let n = rows * columns;
    let across = (0..n).filter(|v| v % columns > 0).map(|v| (v - 1, v));
    Sample { n, edges: across.chain((columns..n).map(|v| (v - columns, v))).collect() }
}

/// Blocks whose LP is fractional, loosely joined, so that the fractions add up to a gap.
pub fn blocks(rng: &mut Rng, count: u32) -> Sample {
    let mut sample = Sample { n: 0, edges: Vec::new() };
    for _ in 0..count {
        let block = match rng.u32(..5) {
            0 => complete(4),
            1 => complete_bipartite(3, 3),
            2 => Sample { n: 3, edges: complete(3).edges.repeat(2) },
            _ => complete(5),
        };
        sample.edges.extend(block.edges.iter().map(|&(u, v)| (u + sample.n, v + sample.n)));
        sample.n += block.n;
    }
    let links: Vec<_> =
        (0..rng.u32(count - 1..=2 * count)).map(|_| (rng.u32(..sample.n), rng.u32(..sample.n))).collect();
    sample.edges.extend(links);
    sample
}
