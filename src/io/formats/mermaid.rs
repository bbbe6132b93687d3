//! Mermaid's flowcharts. A statement is a chain of groups of nodes, as in `a[Start] --> b & c -- text --> d`, and joins
//! every node of one group to every node of the next. Subgraphs and styles say nothing about edges.

use crate::error::Result;
use crate::graph::Vertex;
use crate::io::draft::{Declared, Draft, LabelRank, Way};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, MAX_LINE_BYTES, excerpt, fields, trim};
use crate::runtime::{List, Ticker};

/// The first words of statements that have no node in them.
const KEYWORDS: [&[u8]; 10] = [
    b"subgraph",
    b"end",
    b"direction",
    b"classDef",
    b"class",
    b"style",
    b"linkStyle",
    b"click",
    b"accTitle",
    b"accDescr",
];

/// Recognizes the lines that have no statements: comments, directives, front matter, and the fences of Markdown.
#[derive(Default)]
struct Asides {
    is_front_matter: bool,
    /// Those of a directive that are open.
    braces: usize,
}

impl Asides {
    fn include(&mut self, text: &[u8]) -> bool {
        self.is_front_matter ^= text == b"---";
        let is_directive = self.braces > 0 || text.starts_with(b"%%{");
        let count = |brace: u8| text.iter().filter(|&&byte| is_directive && byte == brace).count();
        self.braces = if text.ends_with(b"}%%") { 0 } else { (self.braces + count(b'{')).saturating_sub(count(b'}')) };
        let is_fence = [b"```", b":::", b"~~~"]
            .iter()
            .filter_map(|fence| text.strip_prefix(*fence))
            .any(|rest| rest.is_empty() || rest.trim_ascii_start() == b"mermaid" || rest == b"{mermaid}");
        self.is_front_matter || is_directive || is_fence || matches!(text, [] | b"---" | [b'%', b'%', ..])
    }
}

/// Moves the next line that has statements into `text`, together with those over which a quote or a brace goes on. Returns
/// its number.
fn next_line(lines: &mut Lines<'_>, text: &mut List<u8>) -> Result<Option<u64>> {
    let (mut first, mut is_quoted, mut braces, mut asides) = (None, false, 0i64, Asides::default());
    text.clear();
    while let Some(line) = lines.next()? {
        if first.is_none() && (asides.include(line.text) || line.text.starts_with(b"```")) {
            continue;
        }
        for &byte in line.text {
            is_quoted ^= byte == b'"';
            braces += if is_quoted { 0 } else { i64::from(byte == b'{') - i64::from(byte == b'}') };
        }
        text.extend(first.map(|_| b' '));
        text.extend_from_slice(line.text);
        first.get_or_insert(line.number);
        if !is_quoted && braces <= 0 || text.len() > MAX_LINE_BYTES {
            return Ok(first);
        }
    }
    first.map_or(Ok(None), |number| Err(Flaw::truncated("a quote or a brace that opens here").at(&lines.at(number))))
}

/// What follows the words that open a flowchart, if `text` starts with them.
fn after_header(text: &[u8]) -> Option<&[u8]> {
    let (header, rest) = text.split_at(memchr::memchr(b';', text).unwrap_or(text.len()));
    let words: Vec<_> = fields(header).take_while(|word| !word.starts_with(b"%%")).take(3).collect();
    let (&keyword, words) =
        words.split_first().filter(|(word, _)| matches!(**word, b"flowchart" | b"flowchart-elk" | b"graph"))?;
    let is_named = |word: &[u8]| [b"TD", b"TB", b"BT", b"LR", b"RL"].iter().any(|own| word.eq_ignore_ascii_case(*own));
    match *words {
        [] | [b">" | b"<" | b"^"] => Some(rest),
        [b"v"] if keyword == b"flowchart" => Some(rest),
        [direction] => is_named(direction).then_some(rest),
        // The first statement may follow on the same line.
        [direction, ..] if is_named(direction) => {
            Some(&text.trim_ascii_start()[keyword.len()..].trim_ascii_start()[2..])
        }
        _ => None,
    }
}

/// The lines in which detection looks for the header, below any comments and front matter.
const OPENING_LINES: usize = 64;

pub(crate) fn is_marked(lines: &mut Lines<'_>) -> Result<bool> {
    let mut asides = Asides::default();
    for _ in 0..OPENING_LINES {
        let Some(line) = lines.next()? else { break };
        if !asides.include(line.text) {
            return Ok(after_header(line.text).is_some());
        }
    }
    Ok(false)
}

pub(crate) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let (mut text, watch, mut has_header) = (List::new(), lines.watch.clone(), false);
    let graph = Declared::informal(true);
    let mut chart = Chart { graph, mentions: 0, has_invisible: false, ticker: watch.budget().ticker() };
    while let Some(number) = next_line(lines, &mut text)? {
        let ending = match (after_header(&text), std::mem::replace(&mut has_header, true)) {
            (Some(rest), false) => chart.statements(rest),
            (None, true) => chart.statements(&text),
            (Some(_), true) => Err(Flaw::several_graphs()),
            (None, false) => Err(format!("expected \"flowchart\" or \"graph\", found {}", excerpt(&text)).into()),
        };
        ending.map_err(|flaw| flaw.at(&lines.at(number)))?;
    }
    chart.graph.doubts.extend(chart.has_invisible.then(|| "invisible links, ~~~, were left out".into()));
    chart.graph.into_draft(lines)
}

struct Chart<'t> {
    graph: Declared,
    mentions: usize,
    has_invisible: bool,
    ticker: Ticker<'t>,
}

impl Chart<'_> {
    fn statements(&mut self, text: &[u8]) -> Result<(), Flaw> {
        let mut cursor = Cursor(text);
        while !cursor.is_at_end() {
            let word = &cursor.0[..cursor.id_length()];
            if KEYWORDS.contains(&word) {
                cursor.0 = &cursor.0[unquoted(cursor.0, |rest| rest[0] == b';').unwrap_or(cursor.0.len())..];
            } else if !cursor.accept(b";") {
                self.chain(&mut cursor)?;
            }
        }
        Ok(())
    }

    fn chain(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Flaw> {
        let mut tails = self.group(cursor)?;
        while !cursor.is_at_end() && !cursor.accept(b";") {
            let (way, heads) = (cursor.link()?, self.group(cursor)?);
            self.has_invisible |= way == Way::Unsaid;
            self.graph.check_product(tails.len() * heads.len(), self.mentions)?;
            for &tail in tails.iter().filter(|_| way != Way::Unsaid) {
                self.ticker.tick(heads.len())?;
                heads.iter().try_for_each(|&head| self.graph.join([tail, head], way))?;
            }
            tails = heads;
        }
        Ok(())
    }

    fn group(&mut self, cursor: &mut Cursor<'_>) -> Result<List<Vertex>, Flaw> {
        let mut nodes = List::new();
        while nodes.is_empty() || cursor.accept(b"&") {
            let id = cursor.id().ok_or_else(|| cursor.unexpected("a node"))?;
            let (vertex, label) = (self.graph.mention(id)?, cursor.shape()?);
            self.graph.label(vertex, LabelRank::First, label);
            if cursor.accept(b":::") {
                cursor.id();
            }
            nodes.push(vertex);
            self.mentions += 1;
        }
        Ok(nodes)
    }
}

/// The first place outside of quotes at which `is_wanted` holds for the rest of `text`.
fn unquoted(text: &[u8], mut is_wanted: impl FnMut(&[u8]) -> bool) -> Option<usize> {
    let mut is_quoted = false;
    (0..text.len()).find(|&at| {
        is_quoted ^= text[at] == b'"';
        !is_quoted && is_wanted(&text[at..])
    })
}

fn starts_shaft(text: &[u8]) -> bool {
    matches!(text, [b'-', b'-' | b'.' | b'>', ..] | [b'=', b'=', ..] | [b'~', b'~', b'~', ..])
}

/// The rest of a line.
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn is_at_end(&mut self) -> bool {
        self.0 = self.0.trim_ascii_start();
        self.0.is_empty() || self.0.starts_with(b"%%")
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        self.0.split_off(..length).unwrap_or_default()
    }

    fn accept(&mut self, mark: &[u8]) -> bool {
        self.0.trim_ascii_start().strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn unexpected(&self, wanted: &str) -> Flaw {
        format!("expected {wanted} of a Mermaid flowchart, found {}", excerpt(self.0)).into()
    }

    fn id_length(&self) -> usize {
        let is_end = |&at: &usize| b" \t[](){}<>&;|@:\"".contains(&self.0[at]) || starts_shaft(&self.0[at..]);
        (0..self.0.len()).find(is_end).unwrap_or(self.0.len())
    }

    fn id(&mut self) -> Option<&'a [u8]> {
        self.0 = self.0.trim_ascii_start();
        Some(self.take(self.id_length())).filter(|id| !id.is_empty())
    }

    /// Passes over the brackets after an id, and returns the label in them.
    fn shape(&mut self) -> Result<&'a [u8], Flaw> {
        let has_attributes = self.0.starts_with(b"@{");
        let start = self.0[usize::from(has_attributes)..].trim_ascii_start();
        if !matches!(start, [b'[' | b'(' | b'{', ..]) && !self.0.starts_with(b">") {
            return Ok(&[]);
        }
        let mut depth = i64::from(start[0] == b'>');
        let is_closed = |rest: &[u8]| {
            depth += i64::from(b"[({".contains(&rest[0])) - i64::from(b"])}".contains(&rest[0]));
            depth == 0
        };
        let end = unquoted(start, is_closed).ok_or_else(|| self.unexpected("a shape that is closed"))?;
        let mut label = if has_attributes { &[] } else { &start[1..end] };
        while let [b'[' | b'(' | b'{' | b'/' | b'\\' | b'"', inner @ .., b']' | b')' | b'}' | b'/' | b'\\' | b'"'] =
            label
        {
            label = inner;
        }
        self.0 = &start[end + 1..];
        Ok(trim(label))
    }

    /// A line, and whether it ends in a head.
    fn shaft(&mut self) -> (&'a [u8], bool) {
        let shaft = self.take(self.0.iter().take_while(|byte| b"-=.~".contains(byte)).count());
        let has_head = matches!(self.0, [b'>' | b'o' | b'x', ..]);
        self.take(has_head.into());
        (shaft, has_head)
    }

    /// Passes over a link with its id and its text. An invisible one has no way.
    fn link(&mut self) -> Result<Way, Flaw> {
        if self.0.get(self.id_length()) == Some(&b'@') {
            self.take(self.id_length() + 1);
        }
        let has_tail = matches!(self.0, [b'<' | b'o' | b'x', rest @ ..] if starts_shaft(rest));
        self.take(has_tail.into());
        if !starts_shaft(self.0) {
            return Err(self.unexpected("a link"));
        }
        let (shaft, mut has_head) = self.shaft();
        if !has_head && let b"--" | b"==" | b"-." = shaft {
            let closer = [shaft[1], shaft[0]];
            let end = unquoted(self.0, |rest| rest.starts_with(&closer));
            self.take(end.ok_or_else(|| self.unexpected("the end of a link"))?);
            has_head = self.shaft().1;
        }
        if self.accept(b"|") {
            let end = unquoted(self.0, |rest| rest[0] == b'|');
            self.take(1 + end.ok_or_else(|| self.unexpected("the | after the text of a link"))?);
        }
        Ok(if shaft[0] == b'~' { Way::Unsaid } else { Way::between([has_tail, has_head]) })
    }
}
