//! Small graphs for tests, written as text: `01` is an edge, `01x2` a double edge, `00` a loop.

use crate::testing::Sample;

pub(crate) fn parse(text: &str) -> Sample {
    let mut edges = Vec::new();
    for word in text.split_whitespace() {
        let (ends, copies) = word.split_once('x').unwrap_or((word, "1"));
        let [u, v] = [0, 1].map(|index| u32::from(ends.as_bytes()[index] - b'0'));
        edges.extend(std::iter::repeat_n((u, v), copies.parse().unwrap()));
    }
    Sample { n: edges.iter().map(|&(u, v)| u.max(v) + 1).max().unwrap_or(0), edges }
}
