//! DOT, the language of Graphviz. An edge statement is a chain of operands, each a list of nodes or
//! a subgraph, and joins every node of one operand to every node of the next. Ports are ignored.

mod style;
mod tokens;

use std::ops::Range;

use self::style::{Style, Styled};
use self::tokens::Token::{self, Mark};
use self::tokens::Tokens;
use crate::error::Result;
use crate::graph::Vertex;
use crate::io::ReadOptions;
use crate::io::draft::{Declared, Draft, LabelRank, Sign, Values, Way};
use crate::io::named::names::NameList;
use crate::io::named::texts::Texts;
use crate::io::text::bytes::{Bytes, check_depth};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::Lines;
use crate::runtime::{List, Table, Ticker};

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
    /// What `edge [...]` has set.
    style: Style,
}

/// The attributes of one statement that matter.
#[derive(Default)]
struct Attributes {
    /// `name` and `label`.
    labels: [List<u8>; 2],
    key: Option<u32>,
    style: Style,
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
    /// What `edge [...]` has set in those bodies.
    defaults: List<Style>,
    unnamed_subgraphs: usize,
    /// That of each edge.
    styles: List<Styled>,
    values: Values,
    /// Two edges with the same ends and the same `key` are one.
    keys: NameList,
    keyed: Table<([Vertex; 2], u32), usize>,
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

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let watch = lines.watch.clone();
    let mut parser = Parser {
        tokens: Tokens::new(Bytes::new(lines)),
        graph: Declared::informal(false),
        mentions: List::new(),
        held: Texts::default(),
        mention_count: 0,
        subgraphs: NameList::default(),
        bodies: List::new(),
        defaults: List::new(),
        unnamed_subgraphs: 0,
        styles: List::new(),
        values: Values::new(options),
        keys: NameList::default(),
        keyed: Table::new(),
        id: List::new(),
        ticker: watch.budget().ticker(),
    };
    let is_simple = parser.file().map_err(|flaw| parser.tokens.bytes.error(flaw))?;
    let graph = std::mem::take(&mut parser.graph);
    let (values, rows) =
        (std::mem::take(&mut parser.values), parser.styles.iter().filter_map(|style| style.all.row).collect());
    drop(parser);
    Ok(Draft { is_simple, values, rows, ..graph.into_draft(lines)? })
}

impl Parser<'_, '_, '_> {
    /// Says whether the graph is strict.
    fn file(&mut self) -> Result<bool, Flaw> {
        let is_strict;
        (is_strict, self.graph.is_directed) = header(&mut self.tokens)?;
        self.body(Scope { depth: 0, id: 1, style: Style::default() })?;
        self.settle_styles(is_strict)?;
        self.tokens.accept(Mark(b';'))?;
        match self.tokens.token {
            Token::End => Ok(is_strict),
            Token::Strict | Token::Graph | Token::Digraph => Err(Flaw::several_graphs()),
            _ => Err(self.tokens.unexpected("nothing after the graph")),
        }
    }

    fn settle_styles(&mut self, is_strict: bool) -> Result<(), Flaw> {
        self.graph.settle();
        let Declared { links, is_directed, .. } = &mut self.graph;
        if is_strict {
            style::restate(&mut links.edges, &mut self.styles, *is_directed, &mut self.values, &mut self.ticker)?;
        }
        links.evidence.each = self.styles.iter().map(|style| style.all.ways(*is_directed)).collect();
        links.evidence.sign = Sign::Arrowheads;
        Ok(())
    }

    /// Reads statements between braces, and returns what `edge [...]` sets among them.
    fn body(&mut self, mut scope: Scope) -> Result<Style, Flaw> {
        check_depth(scope.depth)?;
        self.tokens.expect(Mark(b'{'), "{")?;
        let (mut chain, mut defaults) = (List::new(), Style::default());
        while !self.tokens.accept(Mark(b'}'))? {
            let (known, bodies) = (self.mentions.len(), self.subgraphs.len());
            if let kind @ (Token::Graph | Token::Node | Token::Edge) = self.tokens.token {
                self.tokens.advance()?;
                if self.tokens.token != Mark(b'[') {
                    return Err(self.tokens.unexpected("[, since graph, node and edge as names need quotes"));
                }
                let row = if kind == Token::Edge { self.values.begin(self.tokens.bytes.line()) } else { None };
                let style = self.attributes(row)?.style;
                if kind == Token::Edge {
                    (defaults, scope.style) =
                        (style.over(defaults, &mut self.values), style.over(scope.style, &mut self.values));
                }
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
        Ok(defaults)
    }

    fn statement(&mut self, chain: &mut List<Operand>, scope: Scope) -> Result<(), Flaw> {
        let link = Token::Link { is_arc: self.graph.is_directed };
        let line = if self.values.is_wanted() { self.tokens.bytes.line() } else { 0 };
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
        let row = if chain.len() > 1 { self.values.begin(line) } else { None };
        let attributes = self.attributes(row)?;
        let style = Styled { all: attributes.style.over(scope.style, &mut self.values), own: attributes.style };
        let is_one_node = |operand: &Operand| matches!(operand, Operand::Nodes(span) if span.len() == 1);
        if scope.depth == 0 && attributes.key.is_none() && chain.len() > 1 && chain.iter().all(is_one_node) {
            for head in 1..chain.len() {
                self.graph.add_edge([self.held.get(head - 1), self.held.get(head)], Way::Unsaid)?;
                self.styles.push(style);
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
        chain.windows(2).try_for_each(|pair| self.join(&pair[0], &pair[1], attributes.key, style))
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
            self.defaults.resize(self.subgraphs.len(), Style::default());
            let earlier = self.defaults[name];
            let style = earlier.over(scope.style, &mut self.values);
            self.defaults[name] = self.body(Scope { depth, id: 2 * name, style })?.over(earlier, &mut self.values);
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

    /// What may be weights goes into `row`.
    fn attributes(&mut self, row: Option<u32>) -> Result<Attributes, Flaw> {
        let mut found = Attributes::default();
        found.style.row = row;
        while self.tokens.accept(Mark(b'['))? {
            while !self.tokens.accept(Mark(b']'))? {
                self.id.clone_from(&self.tokens.text);
                self.tokens.expect(Token::Id, "the name of an attribute")?;
                if self.tokens.accept(Mark(b'='))? {
                    row.inspect(|&row| self.values.set(row, &self.id, &self.tokens.text));
                    match &self.id[..] {
                        b"name" => found.labels[0].clone_from(&self.tokens.text),
                        b"label" => found.labels[1].clone_from(&self.tokens.text),
                        b"key" => found.key = Some(self.keys.intern(&self.tokens.text)),
                        other => found.style.set(other, &self.tokens.text),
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

    fn join(&mut self, from: &Operand, to: &Operand, key: Option<u32>, style: Styled) -> Result<(), Flaw> {
        if let (Operand::Nodes(from), Operand::Nodes(to)) = (from, to)
            && let (&[tail], &[head]) = (&self.mentions[from.clone()], &self.mentions[to.clone()])
        {
            return self.add_edge([tail, head], key, style);
        }
        let (tails, heads) = (self.nodes(from)?, self.nodes(to)?);
        self.graph.check_product(tails.len() * heads.len(), self.mention_count)?;
        for &tail in &tails {
            self.ticker.tick(heads.len())?;
            heads.iter().try_for_each(|&head| self.add_edge([tail, head], key, style))?;
        }
        Ok(())
    }

    fn add_edge(&mut self, ends: [Vertex; 2], key: Option<u32>, style: Styled) -> Result<(), Flaw> {
        let (identity, next) = (style::identity(ends, self.graph.is_directed), self.styles.len());
        let index = key.map_or(next, |key| *self.keyed.entry((identity, key)).or_insert(next));
        if let Some(known) = self.styles.get_mut(index) {
            known.all = style.own.over(known.all, &mut self.values);
            return Ok(());
        }
        self.styles.push(style);
        self.graph.join(ends, Way::Unsaid)
    }
}
