//! Pictures.

use std::collections::HashSet;

use crate::{Folder, TWO_TRIANGLES};

/// The values of `attribute` in the elements that begin with `start`.
fn values<'a>(svg: &'a str, start: &str, attribute: &str) -> Vec<&'a str> {
    let value = |line: &'a str| line.split_once(&format!(" {attribute}=\""))?.1.split('"').next();
    svg.lines().filter(|line| line.starts_with(start)).filter_map(value).collect()
}

#[test]
fn each_cycle_has_its_own_colour_and_each_vertex_its_own_place() {
    let triangle = |at: u32| format!("a{at} b{at}\nb{at} c{at}\nc{at} a{at}\na{at} hub\n");
    let graph = (0..14).map(triangle).collect::<String>() + "x x\nx x\ny z\ny z\ny z\n";
    let svg = Folder::with(&[("g", &graph)]).run("draw g -o -").ok();
    assert_eq!(values(&svg, "<path fill", "stroke").into_iter().collect::<HashSet<_>>().len(), 16);
    assert_eq!(values(&svg, "<path d", "d").len(), 14 + 2);
    let [xs, ys] =
        ["cx", "cy"].map(|axis| values(&svg, "<circle", axis).into_iter().map(|value| value.parse::<f64>().unwrap()));
    let points: Vec<_> = xs.zip(ys).collect();
    assert_eq!(points.len(), 14 * 3 + 4);
    for (index, one) in points.iter().enumerate() {
        assert!(points[..index].iter().all(|other| (one.0 - other.0).hypot(one.1 - other.1) > 12.0));
    }
}

#[test]
fn a_given_solution_is_checked_and_drawn() {
    let folder = Folder::with(&[("g", TWO_TRIANGLES), ("one", "1\na b c\n"), ("bad", "1\na b d\n"), ("empty", "")]);
    folder.run("draw g one -o p.svg").ok();
    assert_eq!(values(&folder.read("p.svg"), "<path fill", "stroke").len(), 1);
    folder.run("draw g bad -o p.svg").fails(1, "needs an edge");
    folder.run("draw g -o p.png").fails(2, ".svg or .dot");
    assert!(folder.run("draw empty -o -").ok().contains("width=\"40.0\""));
}

#[test]
fn names_stay_text() {
    let folder = Folder::with(&[("g", "from,to\n<script>&amp;,\"\"\"]; \\N\"\nbell\x07,x\n")]);
    let svg = folder.run("draw g -o -").ok();
    assert!(svg.contains(">&lt;script&gt;&amp;amp;</text>") && svg.contains(">bell\\u{7}</text>"));
    folder.run("draw g -o p.dot").ok();
    let dot = folder.read("p.dot");
    assert!(dot.contains(r#"label="<script>&amp;amp;""#) && dot.contains(r#"label="\"]; \\N""#), "{dot}");
}

#[test]
fn a_large_graph_is_left_to_graphviz() {
    let ring = (0..700).fold(String::new(), |text, at| text + &format!("v{at} v{}\n", (at + 1) % 700));
    let folder = Folder::with(&[("g", &ring)]);
    folder.run("draw g -o p.svg").fails(1, "-o FILE.dot");
    folder.run("draw g -o p.dot").ok();
    assert_eq!(
        folder.read("p.dot").lines().filter(|line| line.contains(" -- ") && line.contains("color")).count(),
        700
    );
}
