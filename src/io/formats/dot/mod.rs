//! DOT, the language of Graphviz. An edge statement is a chain of operands, each a list of nodes or
//! a subgraph, and joins every node of one operand to every node of the next. Ports are ignored.

mod tokens;

use std::ops::Range;

use self::tokens::Token::{self, Mark};
use self::tokens::Tokens;
use crate::error::Result;
use crate::graph::Vertex;
use crate::io::draft::{Declared, Draft, LabelRank, Way};
use crate::io::named::names::NameList;
use crate::io::named::texts::Texts;
use crate::io::text::bytes::{Bytes, check_depth};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::Lines;
use crate::runtime::{List, Table, Ticker};

/// The edges that subgraphs as operands may stand for, beyond 1000 for each node that the file
/// mentions. A short file could otherwise ask for all memory.
const SPARE_EDGES: usize = 1 << 24;

/// An operand: where its nodes are in [`Parser::mentions`], or the subgraph with this name.
enum Operand {
    Nodes(Range<usize>),
    Subgraph(Range<usize>),
    Named(usize),
}

/// Where a statement stands.
#[derive(Clone, Copy)]
struct Scope {
    /// The pairs of braces around it, less one.
    depth: usize,
    /// Even for a subgraph with a name, and odd for one without and for the graph itself.
    id: usize,
    /// That of an edge without `dir`.
    arrows: Arrows,
}

/// The value of `dir`: whether an edge has an arrow at its first end, and at its second.
type Arrows = [bool; 2];

/// The edge between these ends as it is drawn.
fn drawn<T>([tail, head]: [T; 2], arrows: Arrows) -> ([T; 2], Way) {
    match arrows {
        [true, true] => ([tail, head], Way::Both),
        [true, false] => ([head, tail], Way::Arc),
        [false, is_arc] => ([tail, head], Way::of(is_arc)),
    }
}

/// The attributes of one statement that matter.
#[derive(Default)]
struct Attributes {
    /// `name` and `label`.
    labels: [List<u8>; 2],
    key: Option<u32>,
    arrows: Option<Arrows>,
}

struct Parser<'l, 'a, 't> {
    tokens: Tokens<'l, 'a>,
    graph: Declared,
    /// The nodes of the present statement, and of all subgraphs so far, as often as they stand there.
    mentions: List<Vertex>,
    /// The names that come next in `mentions`. Those of a plain chain of edges never get there.
    held: Texts,
    mention_count: usize,
    /// The names of subgraphs, each after the scope that it is in, and the bodies of each. One that
    /// is named again in the same scope goes on.
    subgraphs: NameList,
    bodies: List<List<Range<usize>>>,
    unnamed_subgraphs: usize,
    /// Two edges with the same ends and the same `key` are one.
    keys: NameList,
    keyed: Table<([Vertex; 2], u32), ()>,
    id: List<u8>,
    ticker: Ticker<'t>,
}

/// Reads up to the opening brace, and says whether the graph is strict and whether it is directed.
fn header(tokens: &mut Tokens<'_, '_>) -> Result<(bool, bool), Flaw> {
    tokens.advance()?;
    let (is_strict, is_directed) = (tokens.accept(Token::Strict)?, tokens.accept(Token::Digraph)?);
    if !is_directed {
        tokens.expect(Token::Graph, "graph or digraph")?;
    }
    tokens.accept(Token::Id)?;
    if tokens.token == Mark(b'{') { Ok((is_strict, is_directed)) } else { Err(tokens.unexpected("{")) }
}

/// Whether the text opens a graph. An edge list may start with `graph theory {}`.
pub(crate) fn is_marked(lines: &mut Lines<'_>) -> Result<bool> {
    let tokens = &mut Tokens::new(Bytes::new(lines));
    let is_dot = header(tokens).and_then(|_| {
        let is_empty = tokens.bytes.next_is(b'}')?;
        tokens.bytes.skip_blanks()?;
        Ok(if is_empty { tokens.bytes.peek()?.is_none() } else { tokens.bytes.peek()? != Some(b'\'') })
    });
    match is_dot {
        Err(Flaw::Whole(error)) => Err(error),
        ending => Ok(ending.unwrap_or(false)),
    }
}

pub(crate) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let watch = lines.watch.clone();
    let mut parser = Parser {
        tokens: Tokens::new(Bytes::new(lines)),
        graph: Declared::default(),
        mentions: List::new(),
        held: Texts::default(),
        mention_count: 0,
        subgraphs: NameList::default(),
        bodies: List::new(),
        unnamed_subgraphs: 0,
        keys: NameList::default(),
        keyed: Table::new(),
        id: List::new(),
        ticker: watch.budget().ticker(),
    };
    let is_simple = parser.file().map_err(|flaw| parser.tokens.bytes.error(flaw))?;
    let graph = std::mem::take(&mut parser.graph);
    drop(parser);
    Ok(Draft { is_simple, ..graph.into_draft(lines)? })
}

impl Parser<'_, '_, '_> {
    /// Says whether the graph is strict.
    fn file(&mut self) -> Result<bool, Flaw> {
        let is_strict;
        (is_strict, self.graph.is_directed) = header(&mut self.tokens)?;
        self.graph.is_informal = true;
        self.body(Scope { depth: 0, id: 1, arrows: [false, self.graph.is_directed] })?;
        self.tokens.accept(Mark(b';'))?;
        match self.tokens.token {
            Token::End => Ok(is_strict),
            Token::Strict | Token::Graph | Token::Digraph => Err(Flaw::several_graphs()),
            _ => Err(self.tokens.unexpected("nothing after the graph")),
        }
    }

    /// Reads statements between braces.
    fn body(&mut self, mut scope: Scope) -> Result<(), Flaw> {
        check_depth(scope.depth)?;
        self.tokens.expect(Mark(b'{'), "{")?;
        let mut chain = List::new();
        while !self.tokens.accept(Mark(b'}'))? {
            let (known, bodies) = (self.mentions.len(), self.subgraphs.len());
            if let kind @ (Token::Graph | Token::Node | Token::Edge) = self.tokens.token {
                self.tokens.advance()?;
                if self.tokens.token != Mark(b'[') {
                    return Err(self.tokens.unexpected("[, since graph, node and edge as names need quotes"));
                }
                scope.arrows = self.attributes()?.arrows.filter(|_| kind == Token::Edge).unwrap_or(scope.arrows);
            } else if !self.tokens.accept(Mark(b';'))? {
                chain.clear();
                self.statement(&mut chain, scope)?;
                if scope.depth == 0
                    && bodies == self.subgraphs.len()
                    && chain.iter().all(|operand| matches!(operand, Operand::Nodes(_)))
                {
                    self.mentions.truncate(known);
                }
            }
        }
        Ok(())
    }

    fn statement(&mut self, chain: &mut List<Operand>, scope: Scope) -> Result<(), Flaw> {
        let link = Token::Link { is_arc: self.graph.is_directed };
        while chain.is_empty() || self.tokens.accept(link)? {
            let Some(operand) = self.operand(scope, chain.is_empty())? else { return Ok(()) };
            chain.push(operand);
        }
        if let Token::Link { is_arc } = self.tokens.token {
            return Err(if is_arc {
                "a graph has -- between its nodes, not ->"
            } else {
                "a digraph has -> between its nodes, not --"
            }
            .into());
        }
        let attributes = self.attributes()?;
        let arrows = attributes.arrows.unwrap_or(scope.arrows);
        let is_one_node = |operand: &Operand| matches!(operand, Operand::Nodes(span) if span.len() == 1);
        if scope.depth == 0 && attributes.key.is_none() && chain.len() > 1 && chain.iter().all(is_one_node) {
            for head in 1..chain.len() {
                let (ends, way) = drawn([self.held.get(head - 1), self.held.get(head)], arrows);
                self.graph.add_edge(ends, way)?;
            }
            self.held.clear();
            return Ok(());
        }
        self.mention_held()?;
        if let [Operand::Nodes(nodes)] = &chain[..] {
            for &vertex in &self.mentions[nodes.clone()] {
                self.graph.label(vertex, LabelRank::First, &attributes.labels[0]);
                self.graph.label(vertex, LabelRank::Second, &attributes.labels[1]);
            }
        }
        chain.windows(2).try_for_each(|pair| self.join(&pair[0], &pair[1], attributes.key, arrows))
    }

    fn mention_held(&mut self) -> Result<(), Flaw> {
        for name in self.held.iter() {
            self.mentions.push(self.graph.mention(name)?);
        }
        self.held.clear();
        Ok(())
    }

    /// `None` if the statement, of which this `is_first`, turns out to set an attribute of the graph.
    fn operand(&mut self, scope: Scope, is_first: bool) -> Result<Option<Operand>, Flaw> {
        let (start, depth) = (self.mentions.len() + self.held.len(), scope.depth + 1);
        if matches!(self.tokens.token, Token::Subgraph | Mark(b'{')) {
            self.mention_held()?;
        }
        if self.tokens.accept(Token::Subgraph)? && self.tokens.token == Token::Id {
            self.id.clear();
            self.id.extend_from_slice(&scope.id.to_le_bytes());
            self.id.extend_from_slice(&self.tokens.text);
            let name = self.subgraphs.intern(&self.id) as usize;
            self.bodies.resize(self.subgraphs.len(), List::new());
            self.tokens.advance()?;
            self.body(Scope { depth, id: 2 * name, ..scope })?;
            self.bodies[name].push(start..self.mentions.len());
            return Ok(Some(Operand::Named(name)));
        } else if self.tokens.token == Mark(b'{') {
            self.unnamed_subgraphs += 1;
            self.body(Scope { depth, id: 2 * self.unnamed_subgraphs + 1, ..scope })?;
            return Ok(Some(Operand::Subgraph(start..self.mentions.len())));
        }
        loop {
            self.id.clone_from(&self.tokens.text);
            self.tokens.expect(Token::Id, "the name of a node")?;
            if is_first && self.held.is_empty() && self.tokens.accept(Mark(b'='))? {
                return self.tokens.expect(Token::Id, "a value").map(|()| None);
            }
            self.held.push(&self.id);
            self.mention_count += 1;
            while self.tokens.accept(Mark(b':'))? {
                self.tokens.expect(Token::Id, "a port")?;
            }
            if !self.tokens.accept(Mark(b','))? {
                return Ok(Some(Operand::Nodes(start..self.mentions.len() + self.held.len())));
            }
        }
    }

    fn attributes(&mut self) -> Result<Attributes, Flaw> {
        let mut found = Attributes::default();
        while self.tokens.accept(Mark(b'['))? {
            while !self.tokens.accept(Mark(b']'))? {
                self.id.clone_from(&self.tokens.text);
                self.tokens.expect(Token::Id, "the name of an attribute")?;
                if self.tokens.accept(Mark(b'='))? {
                    match &self.id[..] {
                        b"name" => found.labels[0].clone_from(&self.tokens.text),
                        b"label" => found.labels[1].clone_from(&self.tokens.text),
                        b"key" => found.key = Some(self.keys.intern(&self.tokens.text)),
                        b"dir" => {
                            found.arrows = match &self.tokens.text[..] {
                                b"forward" => Some([false, true]),
                                b"back" => Some([true, false]),
                                b"both" => Some([true, true]),
                                b"none" => Some([false, false]),
                                _ => None,
                            };
                        }
                        _ => {}
                    }
                    self.tokens.expect(Token::Id, "a value")?;
                }
                _ = self.tokens.accept(Mark(b','))? || self.tokens.accept(Mark(b';'))?;
            }
        }
        Ok(found)
    }

    /// The nodes of an operand. A subgraph has each of its own once.
    fn nodes(&mut self, operand: &Operand) -> Result<List<Vertex>, Flaw> {
        let mut nodes: List<Vertex> = match operand {
            Operand::Nodes(span) => return Ok(self.mentions[span.clone()].into()),
            Operand::Subgraph(span) => self.mentions[span.clone()].into(),
            Operand::Named(name) => {
                self.bodies[*name].iter().flat_map(|span| &self.mentions[span.clone()]).copied().collect()
            }
        };
        self.ticker.tick(8 * nodes.len() + self.bodies.len().min(1 << 14))?;
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    fn join(&mut self, from: &Operand, to: &Operand, key: Option<u32>, arrows: Arrows) -> Result<(), Flaw> {
        if let (Operand::Nodes(from), Operand::Nodes(to)) = (from, to)
            && let (&[tail], &[head]) = (&self.mentions[from.clone()], &self.mentions[to.clone()])
        {
            return self.add_edge([tail, head], key, arrows);
        }
        let (tails, heads) = (self.nodes(from)?, self.nodes(to)?);
        if self.graph.links.edges.len() + tails.len() * heads.len() > SPARE_EDGES + 1000 * self.mention_count {
            return Err(Flaw::TooLarge(format!(
                "subgraphs as ends stand for more than the limit of {SPARE_EDGES} edges"
            )));
        }
        for &tail in &tails {
            self.ticker.tick(heads.len())?;
            heads.iter().try_for_each(|&head| self.add_edge([tail, head], key, arrows))?;
        }
        Ok(())
    }

    fn add_edge(&mut self, [tail, head]: [Vertex; 2], key: Option<u32>, arrows: Arrows) -> Result<(), Flaw> {
        let ends = if self.graph.is_directed { [tail, head] } else { [tail.min(head), tail.max(head)] };
        if key.is_some_and(|key| self.keyed.insert((ends, key), ()).is_some()) {
            return Ok(());
        }
        let (ends, way) = drawn([tail, head], arrows);
        self.graph.join(ends, way)
    }
}
