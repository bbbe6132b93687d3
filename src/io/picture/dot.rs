//! A picture for Graphviz to lay out. Vertices go by number, so that a name is only ever a label.

use std::io::{self, Write};

use super::scene::{GREY, Scene, colour};

pub fn write(out: &mut impl Write, scene: &Scene<'_>) -> io::Result<()> {
    let (kind, link) = if scene.named.graph().is_directed() { ("digraph", "->") } else { ("graph", "--") };
    writeln!(out, "{kind} packing {{\n  layout=sfdp; overlap=scale; outputorder=edgesfirst;")?;
    writeln!(
        out,
        "  node [style=filled, fillcolor=white, color=\"{GREY}\", fontname=\"sans-serif\", height=0.3, width=0.3, margin=0.02];"
    )?;
    writeln!(out, "  edge [color=\"{GREY}\"];")?;
    let style = |colour: String| format!("color=\"{colour}\", penwidth=3");
    for (vertex, cycle) in scene.vertex_cycles.iter().enumerate() {
        // Graphviz expands backslash escapes and entities in labels.
        let label = scene.name(vertex).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let shape = match (scene.is_source(vertex), scene.is_shared(vertex)) {
            (true, true) => ", shape=box, peripheries=2",
            (true, false) => ", peripheries=2",
            (false, true) => ", shape=box",
            (false, false) => "",
        };
        match cycle {
            Some(_) => writeln!(out, "  {vertex} [label=\"{label}\"{shape}, {}];", style(scene.vertex_colour(vertex))),
            None => writeln!(out, "  {vertex} [label=\"{label}\"{shape}];"),
        }?;
    }
    for ([u, v], cycle) in scene.edges() {
        match cycle {
            Some(own) if scene.is_chain(own) => {
                writeln!(out, "  {u} {link} {v} [{}, style=dashed];", style(colour(cycle)))
            }
            Some(_) => writeln!(out, "  {u} {link} {v} [{}];", style(colour(cycle))),
            None => writeln!(out, "  {u} {link} {v};"),
        }?;
    }
    writeln!(out, "}}")
}
