//! A picture for Graphviz to lay out. Vertices go by number, so that a name is only ever a label.

use std::io::{self, Write};

use super::scene::{GREY, Scene, colour};

pub fn write(out: &mut impl Write, scene: &Scene<'_>) -> io::Result<()> {
    writeln!(out, "graph packing {{\n  layout=sfdp; overlap=scale; outputorder=edgesfirst;")?;
    writeln!(
        out,
        "  node [style=filled, fillcolor=white, color=\"{GREY}\", fontname=\"sans-serif\", height=0.3, width=0.3, margin=0.02];"
    )?;
    writeln!(out, "  edge [color=\"{GREY}\"];")?;
    let style = |cycle: Option<u32>| cycle.map(|_| format!("color=\"{}\", penwidth=3", colour(cycle)));
    for (vertex, &cycle) in scene.vertex_cycles.iter().enumerate() {
        // Graphviz expands backslash escapes and entities in labels.
        let label = scene.name(vertex).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        match style(cycle) {
            Some(style) => writeln!(out, "  {vertex} [label=\"{label}\", {style}];"),
            None => writeln!(out, "  {vertex} [label=\"{label}\"];"),
        }?;
    }
    for ([u, v], cycle) in scene.edges() {
        match style(cycle) {
            Some(style) => writeln!(out, "  {u} -- {v} [{style}];"),
            None => writeln!(out, "  {u} -- {v};"),
        }?;
    }
    writeln!(out, "}}")
}
