//! Lists with arrows between the names, such as `a -> b`, `b <- a`, `a -> b -> c` or `a -knows-> b`.

mod margins;
mod steps;

pub(crate) use steps::way;

use self::margins::{Ending, split_last, without_bullet, without_prefix};
use self::steps::{Step, first_step, has_any, open_places, trim};
use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::draft::{Draft, Evidence, Intake, NamedEdges, Values, Way, Ways};
use crate::io::named::names::{NameList, Names};
use crate::io::text::lines::{Line, Lines, Sample, excerpt, fields};
use crate::io::text::numbers::is_numeric;
use crate::io::text::{attributes, edge_lines};

/// The arrows that are looked for among the names of other formats.
const COMMON: [&str; 8] = ["->", "<-", "<->", "-->", "<--", "=>", "→", "←"];

fn is_comment(text: &[u8]) -> bool {
    edge_lines::is_comment(text) || text.starts_with(b"//")
}

fn rows(sample: &Sample) -> impl Iterator<Item = &[u8]> + Clone {
    sample.iter().map(|line| trim(line)).filter(|row| !is_comment(row)).map(without_bullet)
}

/// Whether the lines are such a list. If it `may_be_mixed`, one arrow in second place is enough, and the reader refuses the rest.
pub(crate) fn is_marked(sample: &Sample, may_be_mixed: bool) -> bool {
    fn step(row: &[u8]) -> Option<Step<'_>> {
        first_step(row).filter(|step| !step.name.is_empty() && !step.rest.is_empty() && !has_any(step.name, b",;|\t"))
    }
    let is_word = |text: &[u8]| !has_any(text, b" \t,;|");
    // An edge list may have names such as `p->next`.
    let is_clear =
        |row| step(row).is_some_and(|own| own.is_spaced || !has_any(row, b" \t") || first_step(own.rest).is_none());
    let is_second = |row| step(row).is_some_and(|own| own.is_spaced && own.way.has_head() && is_word(own.name));
    rows(sample).any(is_clear) && rows(sample).all(|row| is_clear(row) || is_word(row))
        || may_be_mixed && rows(sample).any(is_second) && rows(sample).all(|row| is_clear(row) || !has_any(row, b",;|"))
}

/// Refuses a graph in another format that has an arrow for a vertex.
pub(crate) fn check_names(draft: &Draft, lines: &Lines<'_>) -> Result<()> {
    let Names::Listed(names) = &draft.names else { return Ok(()) };
    COMMON.iter().find(|arrow| names.find(arrow.as_bytes()).is_some()).map_or(Ok(()), |arrow| {
        Err(lines.fault(format_args!(
            "some lines have arrows, and {arrow} would be a vertex; write all edges in one way, or give --format edgelist \
             if it is a name"
        )))
    })
}

#[derive(Default)]
struct ArrowList {
    edges: Intake,
    evidence: Evidence,
    values: Values,
    /// The margins that each line has.
    has_prefixes: bool,
    ending: Option<Ending>,
    /// The last names of lines that have no quotes, and a blank or an ending.
    loose_ends: NameList,
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let sample = lines.sample()?;
    let steps = || rows(&sample).filter_map(first_step);
    let mut list = ArrowList {
        values: Values::new(options),
        has_prefixes: steps().all(|step| without_prefix(step.name).is_some()),
        ending: Ending::ALL.into_iter().find(|ending| steps().all(|step| ending.ends(&step))),
        ..ArrowList::default()
    };
    let doubts = steps().next().map(|step| list.notices(&step)).unwrap_or_default();
    let watch = lines.watch.clone();
    let mut ticker = watch.budget().ticker();
    while let Some(line) = lines.next()? {
        let (mut start, text) = (0, if is_comment(line.text) { &[] } else { without_bullet(line.text) });
        for end in open_places(text).filter(|&at| text[at] == b';').chain([text.len()]) {
            ticker.tick(end - start)?;
            list.add_chain(&line, trim(&text[start..end]))?;
            start = end + 1;
        }
    }
    let ArrowList { edges, mut evidence, values, loose_ends, .. } = list;
    let edges = edges.finish();
    if let Some(name) = first_doubtful(&loose_ends, &edges) {
        return Err(lines.fault(format_args!(
            "{} may be one name, or a name and more; give each arc a line, or put the name in quotes",
            excerpt(name)
        )));
    }
    evidence.whole.declared = Way::of(evidence.each.iter().any(|ways| ways.declared.has_head()));
    Ok(Draft { evidence, values, doubts, ..edges.into_draft() })
}

impl ArrowList {
    /// Those about the margins, with the `first` step as an example.
    fn notices(&self, first: &Step<'_>) -> Vec<String> {
        let (start, end) = (excerpt(first.name), excerpt(split_last(first.rest).0));
        let prefix = format!(
            "each line begins with a number or a label, as in {start}, which was ignored (quotes keep it in the name)"
        );
        let number = format!(
            "each line ends in a number, as in {end}, which was taken for a weight and no vertex (quotes keep it in the name)"
        );
        let has_numbers = self.ending == Some(Ending::Number) && !self.values.is_wanted();
        [self.has_prefixes.then_some(prefix), has_numbers.then_some(number)].into_iter().flatten().collect()
    }

    fn add_chain(&mut self, line: &Line<'_>, text: &[u8]) -> Result<()> {
        if is_comment(text) {
            return Ok(());
        }
        let Some(mut step) = first_step(text) else {
            if has_any(text, b" \t") {
                let cause = format!("there is no arrow in {}, as on other lines", excerpt(text));
                return Err(line.fault(format_args!("{cause}; a lone name with blanks needs quotes, and a title a #")));
            }
            return self.edges.add_star(line, name(line, text)?, std::iter::empty());
        };
        match without_prefix(step.name) {
            Some(bare) if self.has_prefixes => step.name = bare,
            Some(_) => return Err(several(line, step.name)),
            // Cypher has a keyword there.
            None if step.label.starts_with(b":") && matches!(step.name, [first, .., b')'] if *first != b'(') => {
                return Err(several(line, step.name));
            }
            None => {}
        }
        loop {
            // An arrow within a label is no step, and a name with one dash is no chain.
            let is_dashed = |next: &Step<'_>| {
                let has_one_dash = next.label.is_empty() && !text.windows(2).any(|pair| pair == b"--");
                next.way == Way::Undirected && step.way != Way::Undirected && has_one_dash
            };
            let next = first_step(step.rest).filter(|next| split_last(next.name).0 == next.name && !is_dashed(next));
            let (head, extras) = next.as_ref().map_or_else(|| self.last(step.rest), |next| (next.name, [&[]; 2]));
            self.edges.add(line, [name(line, step.name)?, name(line, head)?])?;
            self.evidence.each.push(Ways { declared: step.way, shown: Way::Unsaid });
            if let Some(row) = self.values.begin(line.number) {
                [step.label].into_iter().chain(extras).for_each(|extra| self.weigh(row, extra));
            }
            match next {
                Some(next) => step = next,
                None => return Ok(()),
            }
        }
    }

    /// The last name, its number, and what is marked off after those.
    fn last<'t>(&mut self, text: &'t [u8]) -> (&'t [u8], [&'t [u8]; 2]) {
        let (last, after) = split_last(text);
        let (last, number) = self.ending.and_then(|ending| ending.split(last)).unwrap_or((last, &[]));
        if has_any(last, b" :") || last.ends_with(b".") {
            self.loose_ends.intern(last);
        }
        (last, [number, after])
    }

    /// Takes what may be weights from a label, a number or attributes.
    fn weigh(&mut self, row: u32, extra: &[u8]) {
        let is_comment = |&at: &usize| matches!(extra[at..], [b'#', ..] | [b'/', b'/', ..]);
        let extra = &extra[..open_places(extra).find(is_comment).unwrap_or(extra.len())];
        let extra = trim(extra.strip_prefix(b":").unwrap_or(extra));
        let mut pairs = attributes::pairs(&extra[memchr::memchr(b'{', extra).unwrap_or(0)..]).peekable();
        if pairs.peek().is_some() {
            return pairs.for_each(|(key, value)| self.values.set(row, key, value));
        }
        match if let [b'[', inner @ .., b']'] = extra { inner } else { extra } {
            [] | b"{}" => {}
            bare => self.values.set(row, if is_numeric(bare) { b"weight" } else { b"label" }, bare),
        }
    }
}

/// The name that `text` stands for.
fn name<'t>(line: &Line<'_>, text: &'t [u8]) -> Result<&'t [u8]> {
    match text {
        [] | b"\"\"" => Err(line.fault("an arrow needs a name on each side")),
        [b'"', inner @ .., b'"'] if !inner.contains(&b'"') => Ok(inner),
        [b'"' | b'{' | b'[', ..] | [.., b'"'] => Err(several(line, text)),
        _ if has_any(text, b",|\t") => Err(several(line, text)),
        // A node of Cypher, which may have a label and properties. A tuple is a name as it is.
        [b'(', inner @ .., b')'] if !has_any(inner, b",)") => {
            let variable = inner.split(|byte| b":{".contains(byte)).next().map(trim);
            variable
                .filter(|name| !name.is_empty())
                .ok_or_else(|| line.fault(format_args!("the node {} has no name", excerpt(text))))
        }
        _ => Ok(text),
    }
}

fn several(line: &Line<'_>, text: &[u8]) -> crate::Error {
    line.fault(format_args!("{} is not one name; give each arc a line, or put the whole name in quotes", excerpt(text)))
}

/// One of the `loose_ends` that stands before no arrow, while its first word, or all but its ending, is a vertex.
fn first_doubtful<'n>(loose_ends: &'n NameList, edges: &NamedEdges) -> Option<&'n [u8]> {
    let mut is_first = list![false; edges.names.len()];
    edges.edges.iter().for_each(|&[first, _]| is_first[first as usize] = true);
    loose_ends.iter().find(|&name| {
        let stems = Ending::ALL.into_iter().filter_map(|ending| Some(ending.split(name)?.0));
        edges.names.find(name).is_some_and(|vertex| !is_first[vertex as usize])
            && fields(name).take(1).chain(stems).any(|stem| stem != name && edges.has_vertex(stem))
    })
}
