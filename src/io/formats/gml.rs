//! GML: pairs of a key and a value, where a value may be a list of more pairs in brackets.

use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::draft::{Declared, Draft, LabelRank, Sign, Values, Way};
use crate::io::text::bytes::{Bytes, check_depth};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, excerpt};
use crate::runtime::List;

/// The pairs before `graph`, such as `Creator`, that detection looks past.
const MOST_OPENING_PAIRS: usize = 16;

struct Parser<'l, 'a> {
    bytes: Bytes<'l, 'a>,
    key: List<u8>,
    value: List<u8>,
    /// Whether the last record is drawn with an arrowhead at its source and at its target, if it says.
    heads: Option<[bool; 2]>,
    weights: Values,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pair {
    /// A key with a number or a string.
    Plain,
    /// A key, and the bracket that opens its list.
    List,
    Close,
    End,
}

impl<'l, 'a> Parser<'l, 'a> {
    fn new(lines: &'l mut Lines<'a>) -> Self {
        Self { bytes: Bytes::new(lines), key: List::new(), value: List::new(), heads: None, weights: Values::default() }
    }

    fn skip_comments(&mut self) -> Result<(), Flaw> {
        self.bytes.skip_blanks()?;
        while self.bytes.next_is(b'#')? {
            self.bytes.skip_line()?;
            self.bytes.skip_blanks()?;
        }
        Ok(())
    }

    fn next(&mut self) -> Result<Pair, Flaw> {
        let in_word = |byte: u8| !byte.is_ascii_whitespace() && !matches!(byte, b'[' | b']' | b'"');
        self.skip_comments()?;
        if self.bytes.next_is(b']')? {
            return Ok(Pair::Close);
        }
        self.key.clear();
        self.bytes.take_while(&mut self.key, in_word)?;
        match (self.key.first(), self.bytes.peek()?) {
            (None, None) => return Ok(Pair::End),
            (Some(&first), _) if first.is_ascii_alphabetic() || first == b'_' || !first.is_ascii() => {}
            (Some(_), _) => return Err(format!("expected a key, found {}", excerpt(&self.key)).into()),
            (None, Some(byte)) => return Err(format!("expected a key, found '{}'", char::from(byte)).into()),
        }
        self.skip_comments()?;
        self.value.clear();
        if self.bytes.next_is(b'[')? {
            return Ok(Pair::List);
        } else if self.bytes.next_is(b'"')? {
            self.bytes.take_while(&mut self.value, |byte| byte != b'"')?;
            self.bytes.next()?.ok_or_else(|| Flaw::truncated("a string"))?;
        } else {
            self.bytes.take_while(&mut self.value, in_word)?;
            if self.value.is_empty() {
                return Err(format!("the key {} has no value; the file may be truncated", excerpt(&self.key)).into());
            }
            // An integer is a number and no text, so `+1` and `01` are `1`.
            if let [b'+' | b'0' | b'-', _, ..] = self.value[..]
                && let Some(number) = str::from_utf8(&self.value).ok().and_then(|text| text.parse::<i64>().ok())
            {
                self.value = itoa::Buffer::new().format(number).as_bytes().into();
            }
        }
        Ok(Pair::Plain)
    }

    /// The next pair of an open list, or `None` at its end.
    fn next_within(&mut self) -> Result<Option<Pair>, Flaw> {
        match self.next()? {
            Pair::End => Err(Flaw::truncated("a list")),
            pair => Ok((pair != Pair::Close).then_some(pair)),
        }
    }

    /// Passes over a list that has just opened within `depth` others.
    fn skip_list(&mut self, depth: usize) -> Result<(), Flaw> {
        let mut open = 1;
        while open > 0 {
            match self.next_within()? {
                Some(Pair::List) => open = check_depth(depth + open).map(|()| open + 1)?,
                Some(_) if depth + open == 3 => self.note_heads(),
                Some(_) => {}
                None => open -= 1,
            }
        }
        Ok(())
    }

    /// Looks at a pair within an edge's `graphics`, as yEd, Graphlet and Cytoscape write them.
    fn note_heads(&mut self) {
        let (is_set, [source, target]) =
            (!matches!(&self.value[..], b"none" | b"NONE" | b"0"), self.heads.unwrap_or_default());
        self.heads = match (&self.key[..], &self.value[..]) {
            (b"sourceArrow" | b"source_arrow", _) => Some([is_set, target]),
            (b"targetArrow" | b"target_arrow", _) => Some([source, is_set]),
            (b"arrow", end) => Some([matches!(end, b"first" | b"both"), matches!(end, b"last" | b"both")]),
            _ => self.heads,
        };
    }

    /// Reads a node or an edge, and says which of `keys` it has. Their values go to `values`, and the others to
    /// the `row` of weights.
    fn record<const N: usize>(
        &mut self,
        keys: [&[u8]; N],
        values: &mut [List<u8>],
        row: Option<u32>,
    ) -> Result<[bool; N], Flaw> {
        let mut found = [false; N];
        self.heads = None;
        while let Some(pair) = self.next_within()? {
            if pair == Pair::List {
                if &self.key[..] == b"graph" {
                    return Err(Flaw::several_graphs());
                }
                self.skip_list(2)?;
            } else if let Some(index) = keys.iter().position(|&key| key == &self.key[..]) {
                if std::mem::replace(&mut found[index], true) && matches!(keys[index], b"id" | b"source" | b"target") {
                    return Err(format!("the key {} stands twice in one list", excerpt(keys[index])).into());
                }
                unescape(&self.value, &mut values[index]);
            } else {
                self.note_heads();
                row.inspect(|&row| self.weights.set(row, &self.key, &self.value));
            }
        }
        Ok(found)
    }

    /// Reads the list of the graph, and says whether that calls itself simple.
    fn graph(&mut self, graph: &mut Declared) -> Result<bool, Flaw> {
        let (mut values, mut is_simple) = (<[List<u8>; 4]>::default(), false);
        while let Some(pair) = self.next_within()? {
            let is_set = !matches!(&self.value[..], b"0" | b"false" | b"False");
            match (pair, &self.key[..]) {
                (Pair::Plain, b"directed") => {
                    graph.is_directed = is_set;
                    // Gephi writes 2 for a graph that has both arcs and edges.
                    graph.links.evidence.state(Way::flagged(&self.value));
                }
                (Pair::Plain, b"multigraph") => is_simple = !is_set,
                (Pair::List, b"node") => {
                    let [true, has_label, has_name] = self.record([b"id", b"label", b"name"], &mut values, None)?
                    else {
                        return Err("a node has no id".into());
                    };
                    let vertex = graph.declare(&values[0])?;
                    graph.label(vertex, LabelRank::First, if has_label { &values[1] } else { &[] });
                    graph.label(vertex, LabelRank::Second, if has_name { &values[2] } else { &[] });
                }
                (Pair::List, b"edge") => {
                    let row = if self.weights.is_wanted() { self.weights.begin(self.bytes.line()) } else { None };
                    let [true, true, has_flag, has_type] =
                        self.record([b"source", b"target", b"directed", b"type"], &mut values, row)?
                    else {
                        return Err("an edge needs a source and a target".into());
                    };
                    graph.add_edge([&values[0], &values[1]], Way::Unsaid)?;
                    match (has_flag, self.heads) {
                        (true, _) => graph.links.show(Way::flagged(&values[2]), Sign::Flags),
                        _ if has_type && Way::called(&values[3]) != Way::Unsaid => {
                            graph.links.show(Way::called(&values[3]), Sign::Flags)
                        }
                        (false, heads) => graph.links.show(heads.map_or(Way::Unsaid, Way::between), Sign::Arrowheads),
                    }
                }
                (Pair::List, key) if key.eq_ignore_ascii_case(b"node") || key.eq_ignore_ascii_case(b"edge") => {
                    return Err(format!("the key {} must be in lower case", excerpt(key)).into());
                }
                (Pair::List, b"hyperedge") => return Err(Flaw::hypergraph()),
                (Pair::List, _) => self.skip_list(1)?,
                _ => {}
            }
        }
        Ok(is_simple)
    }

    fn file(&mut self, graph: &mut Declared) -> Result<bool, Flaw> {
        let mut is_simple = None;
        loop {
            match (self.next()?, &self.key[..]) {
                (Pair::List, b"graph") if is_simple.is_some() => return Err(Flaw::several_graphs()),
                (Pair::List, b"graph") => is_simple = Some(self.graph(graph)?),
                (Pair::List, b"node" | b"edge") => return Err("a node or an edge stands outside the graph".into()),
                (Pair::List, _) => self.skip_list(0)?,
                (Pair::Plain, _) => {}
                (Pair::Close, _) => return Err("this ] closes no list".into()),
                (Pair::End, _) => return is_simple.ok_or_else(|| "there is no \"graph [\"".into()),
            }
        }
    }
}

/// Sets `plain` to `text` with entities such as `&#233;` and `&amp;` undone. Any other `&` stays.
fn unescape(mut text: &[u8], plain: &mut List<u8>) {
    plain.clear();
    while let Some(start) = memchr::memchr(b'&', text) {
        plain.extend_from_slice(&text[..start]);
        text = &text[start..];
        let length = text.iter().take(12).position(|&byte| byte == b';').map_or(1, |end| end + 1);
        let meant = str::from_utf8(&text[..length]).ok().and_then(|entity| quick_xml::escape::unescape(entity).ok());
        plain.extend_from_slice(meant.as_deref().unwrap_or("&").as_bytes());
        text = &text[if meant.is_some() { length } else { 1 }..];
    }
    plain.extend_from_slice(text);
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let (mut parser, mut graph) = (Parser { weights: Values::new(options), ..Parser::new(lines) }, Declared::default());
    let is_simple = parser.file(&mut graph).map_err(|flaw| parser.bytes.error(flaw))?;
    Ok(Draft { is_simple, values: parser.weights, ..graph.into_draft(lines)? })
}

/// Whether the text comes to `graph [` within a few pairs.
pub(crate) fn is_marked(lines: &mut Lines<'_>) -> Result<bool> {
    let mut parser = Parser::new(lines);
    for _ in 0..MOST_OPENING_PAIRS {
        match parser.next() {
            Ok(Pair::Plain) => {}
            Ok(pair) => return Ok(pair == Pair::List && &parser.key[..] == b"graph"),
            Err(Flaw::Whole(error)) => return Err(error),
            Err(_) => break,
        }
    }
    Ok(false)
}
