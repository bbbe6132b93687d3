//! The SVG picture: grey edges at the back, then the cycles, any arrows, the vertices and their names. A shared
//! vertex is a square, a source has a ring, and a chain is dashed.

use std::collections::HashMap;
use std::f64::consts::TAU;
use std::io::{self, Write};

use super::geometry::{Frame, Point};
use super::layout;
use super::scene::{DARK, GREY, Scene, colour};

/// Sizes in pixels.
const RADIUS: f64 = 6.0;
const FONT_SIZE: f64 = 13.0;
const LOOP_SIZE: f64 = 42.0;
const ARROW_SIZE: f64 = 7.5;

/// A longer name is cut short; its tooltip has all of it.
const LABEL_LETTERS: usize = 24;

pub fn write(out: &mut impl Write, scene: &Scene<'_>) -> io::Result<()> {
    let names: Vec<_> = (0..scene.vertex_cycles.len()).map(|vertex| scene.name(vertex)).collect();
    let labels: Vec<_> = names.iter().map(|name| shortened(name)).collect();
    let mean_width = labels.iter().map(|label| width(label)).sum::<f64>() / labels.len().max(1) as f64;
    let unit = 46.0 + 0.6 * mean_width;
    let points: Vec<_> = layout::positions(scene).into_iter().map(|point| point * unit).collect();
    let curves = curves(scene, &points);
    let places = place_labels(&labels, &points, &curves);

    let corners = places.iter().flat_map(|place| [place.low, place.high]);
    let bends = curves.iter().flat_map(Curve::outline);
    let frame = Frame::around(points.iter().copied().chain(corners).chain(bends)).padded(20.0);
    let (Point(left, top), Point(wide, high)) = (frame.low, frame.size());
    let size = format!("width=\"{wide:.1}\" height=\"{high:.1}\"");
    writeln!(out, "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"{} {}\">", frame.low, frame.size())?;
    let ([count, chains], plural) =
        ([scene.packing.len(), scene.packing.chains().len()], |n| if n == 1 { "" } else { "s" });
    let chains = if chains == 0 { String::new() } else { format!(" and {chains} chain{}", plural(chains)) };
    writeln!(out, "<title>{count} disjoint cycle{}{chains}</title>", plural(count))?;
    writeln!(out, "<rect x=\"{left:.1}\" y=\"{top:.1}\" {size} fill=\"#fff\"/>")?;
    write_edges(out, scene, &points, &curves)?;

    if scene.named.graph().is_directed() {
        write_arrows(out, scene, &curves)?;
    }
    writeln!(out, "<g stroke=\"#fff\" stroke-width=\"1.5\">")?;
    for (vertex, (Point(x, y), name)) in points.iter().zip(&names).enumerate() {
        let radius = if scene.vertex_cycles[vertex].is_some() { RADIUS } else { RADIUS - 1.5 };
        let rest = format!("fill=\"{}\"><title>{}</title>", scene.vertex_colour(vertex), escaped(name));
        if scene.is_source(vertex) {
            let ring = format!("r=\"{}\" fill=\"#fff\" stroke=\"{}\"", radius + 3.5, scene.vertex_colour(vertex));
            writeln!(out, "<circle class=\"source\" cx=\"{x:.1}\" cy=\"{y:.1}\" {ring}/>")?;
        }
        if scene.is_shared(vertex) {
            let (x, y, side) = (x - radius - 1.0, y - radius - 1.0, 2.0 * radius + 2.0);
            writeln!(out, "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{side}\" height=\"{side}\" {rest}</rect>")?;
        } else {
            writeln!(out, "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" {rest}</circle>")?;
        }
    }
    writeln!(
        out,
        "</g>\n<g font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" stroke=\"#fff\" stroke-width=\"3\" stroke-linejoin=\"round\" paint-order=\"stroke\">"
    )?;
    for ((place, &cycle), label) in places.iter().zip(&scene.vertex_cycles).zip(&labels) {
        let (x, y) = (f64::midpoint(place.low.0, place.high.0), place.high.1 - 0.15 * FONT_SIZE);
        let fill = if cycle.is_some() { DARK } else { "#737a84" };
        writeln!(out, "<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"{fill}\">{}</text>", escaped(label))?;
    }
    writeln!(out, "</g>\n</svg>")
}

fn write_edges(out: &mut impl Write, scene: &Scene<'_>, points: &[Point], curves: &[Curve]) -> io::Result<()> {
    // The more grey edges there are, the fainter each must be.
    let opacity = (3.0 * points.len() as f64 / curves.len().max(1) as f64).clamp(0.25, 1.0);
    writeln!(out, "<g fill=\"none\" stroke=\"{GREY}\" stroke-width=\"1.3\" stroke-opacity=\"{opacity:.2}\">")?;
    for curve in curves.iter().filter(|curve| curve.cycle.is_none()) {
        writeln!(out, "<path d=\"M{}{}\"/>", curve.ends[0], curve.towards(1))?;
    }
    writeln!(out, "</g>\n<g stroke-width=\"3.5\" stroke-linejoin=\"round\" fill-opacity=\"0.13\">")?;
    let mut steps = scene.steps.iter().map(|&edge| &curves[edge as usize]);
    for (index, route) in (0..).zip(scene.packing.routes()) {
        let (colour, start) = (colour(Some(index)), points[route.vertices[0] as usize]);
        if route.is_chain {
            write!(
                out,
                "<path class=\"chain\" fill=\"none\" stroke=\"{colour}\" stroke-dasharray=\"7 4\" d=\"M{start}"
            )?;
        } else {
            write!(out, "<path fill=\"{colour}\" stroke=\"{colour}\" d=\"M{start}")?;
        }
        for ((from, _), curve) in route.steps().zip(&mut steps) {
            write!(out, "{}", curve.towards(usize::from(curve.vertices[0] == from as usize)))?;
        }
        writeln!(out, "{}\"/>", if route.is_chain { "" } else { "Z" })?;
    }
    writeln!(out, "</g>")
}

/// An arrowhead in the middle of each arc, where no vertex hides it.
fn write_arrows(out: &mut impl Write, scene: &Scene<'_>, curves: &[Curve]) -> io::Result<()> {
    writeln!(out, "<g class=\"arrows\">")?;
    for (([tail, _], cycle), curve) in scene.edges().zip(curves) {
        let ([start, end], [first, second]) = (curve.ends, curve.handles.unwrap_or(curve.ends));
        let (middle, along) = ((start + end + (first + second) * 3.0) * 0.125, end + second - first - start);
        let size = if cycle.is_some() { ARROW_SIZE } else { 0.6 * ARROW_SIZE };
        let along = along * (if curve.vertices[0] == tail { size } else { -size } / along.length());
        let (tip, base, aside) = (middle + along, middle - along, along.turned() * 0.8);
        writeln!(out, "<path fill=\"{}\" d=\"M{tip}L{}L{}Z\"/>", colour(cycle), base + aside, base - aside)?;
    }
    writeln!(out, "</g>")
}

/// An edge as it is drawn: straight, unless it is a loop or has parallels.
struct Curve {
    vertices: [usize; 2],
    ends: [Point; 2],
    handles: Option<[Point; 2]>,
    cycle: Option<u32>,
}

impl Curve {
    /// The part of a path that leads to the end with this index.
    fn towards(&self, end: usize) -> String {
        match self.handles {
            None => format!("L{}", self.ends[end]),
            Some(handles) => format!("C{} {} {}", handles[1 - end], handles[end], self.ends[end]),
        }
    }

    /// Four points that the curve stays close to.
    fn outline(&self) -> [Point; 4] {
        let near =
            |end: usize| self.handles.map_or(self.ends[end], |handles| handles[end] * 0.75 + self.ends[end] * 0.25);
        [self.ends[0], near(0), near(1), self.ends[1]]
    }
}

fn curves(scene: &Scene<'_>, points: &[Point]) -> Vec<Curve> {
    let sorted = |[u, v]: [usize; 2]| [u.min(v), u.max(v)];
    let mut bundles: HashMap<_, (f64, f64)> = HashMap::new();
    scene.edges().for_each(|(ends, _)| bundles.entry(sorted(ends)).or_default().1 += 1.0);
    let curve = |(ends, cycle)| {
        let vertices = sorted(ends);
        let (ends @ [start, end], (drawn, all)) =
            (vertices.map(|vertex| points[vertex]), bundles.entry(vertices).or_default());
        let handles = if vertices[0] == vertices[1] {
            let (angle, size) = (widest_gap(scene, points, vertices[0]), LOOP_SIZE * (1.0 + *drawn / *all));
            Some([-0.7, 0.7].map(|turn| start + Point::at_angle(angle + turn) * size))
        } else {
            let (along, spacing) = (end - start, (70.0 / *all).min(26.0));
            let aside = along.turned() * (spacing * (*drawn - (*all - 1.0) / 2.0) / along.length());
            (*all > 1.0).then_some([start + along * 0.25 + aside, end - along * 0.25 + aside])
        };
        *drawn += 1.0;
        Curve { vertices, ends, handles, cycle }
    };
    scene.edges().map(curve).collect()
}

/// The direction from `vertex` that is furthest from its edges.
fn widest_gap(scene: &Scene<'_>, points: &[Point], vertex: usize) -> f64 {
    let others = scene.edges().filter(|([u, v], _)| (*u == vertex) != (*v == vertex)).map(|([u, v], _)| u + v - vertex);
    let mut angles: Vec<_> = others.map(|other| points[other] - points[vertex]).map(|Point(x, y)| y.atan2(x)).collect();
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    let widest = angles.windows(2).max_by(|one, other| (one[1] - one[0]).total_cmp(&(other[1] - other[0])));
    widest.map_or(-TAU / 4.0, |gap| gap[0].midpoint(gap[1]))
}

/// For each vertex in turn, the place around it where its label covers the least.
fn place_labels(labels: &[String], points: &[Point], curves: &[Curve]) -> Vec<Frame> {
    const DIRECTIONS: u32 = 16;
    let mut places: Vec<Frame> = Vec::new();
    for (label, &point) in labels.iter().zip(points) {
        let half = Point(width(label) / 2.0, FONT_SIZE / 2.0);
        let candidates = (0..DIRECTIONS).map(|step| {
            let direction = Point::at_angle(TAU * (f64::from(step) / f64::from(DIRECTIONS) - 0.25));
            let reach = |part: f64| (1.6 * part).clamp(-1.0, 1.0);
            let centre =
                point + direction * (RADIUS + 3.0) + Point(reach(direction.0) * half.0, reach(direction.1) * half.1);
            Frame { low: centre - half, high: centre + half }
        });
        let cost = |place: &Frame| {
            let near = place.padded(3.0);
            let covers = |curve: &&Curve| curve.outline().windows(2).any(|part| near.is_crossed_by([part[0], part[1]]));
            let edges: usize =
                curves.iter().filter(covers).map(|curve| if curve.cycle.is_some() { 4 } else { 1 }).sum();
            let vertices =
                points.iter().filter(|&&other| place.overlaps(Frame::around([other]).padded(RADIUS))).count();
            edges + 12 * (vertices + places.iter().filter(|other| other.overlaps(near)).count())
        };
        places.extend(candidates.min_by_key(cost));
    }
    places
}

fn shortened(name: &str) -> String {
    match name.chars().nth(LABEL_LETTERS) {
        Some(_) => name.chars().take(LABEL_LETTERS - 1).chain(['…']).collect(),
        None => name.into(),
    }
}

/// A guess at the width of `label`, since the font is the viewer's.
fn width(label: &str) -> f64 {
    FONT_SIZE * label.chars().map(|letter| if letter >= '\u{2e80}' { 1.0 } else { 0.57 }).sum::<f64>()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
