//! The one rule for direction. Every reader hands it what its file says, and decides nothing itself.
//!
//! A file *declares* directions in the syntax that its format has for them, and those are followed. It may also *show*
//! some in other ways: in a comment, a column, or arrowheads. Those are followed only on request, and otherwise get a notice.

use crate::graph::{EdgeId, Vertex};
use crate::io::Direction;
use crate::io::named::notice::Directions;
use crate::io::text::lines::SAMPLE_BYTES;
use crate::runtime::List;

/// How an edge may be passed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Way {
    #[default]
    Unsaid,
    Undirected,
    Arc,
    /// An arc from its second end to its first.
    Back,
    /// Two opposite arcs among arcs, and one edge among edges.
    Both,
}

impl Way {
    pub(crate) fn of(is_arc: bool) -> Self {
        Self::between([false, is_arc])
    }

    /// That of a line that has an arrowhead at its first end or not, and likewise at its second.
    pub(crate) fn between(heads: [bool; 2]) -> Self {
        match heads {
            [false, false] => Self::Undirected,
            [false, true] => Self::Arc,
            [true, false] => Self::Back,
            [true, true] => Self::Both,
        }
    }

    /// What Gephi's words for the type of an edge mean.
    pub(crate) fn called(word: &[u8]) -> Self {
        let words = [(&b"directed"[..], Self::Arc), (b"undirected", Self::Undirected), (b"mutual", Self::Both)];
        words.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(word)).map_or(Self::Unsaid, |(_, way)| way)
    }

    /// What the value of an attribute called `directed` means.
    pub(crate) fn flagged(value: &[u8]) -> Self {
        let is_any = |words: &[&[u8]]| words.iter().any(|word| word.eq_ignore_ascii_case(value));
        if is_any(&[b"true", b"1", b"1.0", b"yes"]) {
            Self::Arc
        } else if is_any(&[b"false", b"0", b"0.0", b"no"]) {
            Self::Undirected
        } else {
            Self::called(value)
        }
    }

    /// What a comment or a title such as "Directed graph", "DiGraph", "undirected" or "directed: true" says.
    pub(crate) fn in_prose(text: &[u8]) -> Self {
        let text = text[..text.len().min(SAMPLE_BYTES)].to_ascii_lowercase();
        let words: Vec<_> = text.split(|byte| !byte.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let is_telling = |&word: &&[u8]| matches!(word, b"directed" | b"undirected" | b"digraph" | b"multidigraph");
        let Some(at) = words.iter().position(is_telling) else { return Self::Unsaid };
        let is_denied = at > 0 && matches!(words[at - 1], b"not" | b"non" | b"un");
        let is_directed = words[at] != b"undirected";
        match words.get(at + 1) {
            // "Directed by" names a person.
            Some(&b"by") if words[at].ends_with(b"directed") => Self::Unsaid,
            Some(value) if Self::flagged(value) == Self::Undirected && is_directed && words.len() == at + 2 => {
                Self::Undirected
            }
            _ => Self::of(is_directed != is_denied),
        }
    }

    /// Itself if it has an arrowhead. For signs that are too weak to say that there is none.
    pub(crate) fn if_headed(self) -> Self {
        if self.has_head() { self } else { Self::Unsaid }
    }

    pub(crate) fn or(self, other: Self) -> Self {
        if self == Self::Unsaid { other } else { self }
    }

    pub(crate) fn is_one_way(self) -> bool {
        matches!(self, Self::Arc | Self::Back)
    }

    pub(crate) fn has_head(self) -> bool {
        self.is_one_way() || self == Self::Both
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Ways {
    pub(crate) declared: Way,
    pub(crate) shown: Way,
}

/// What shows directions.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Sign {
    #[default]
    Flags,
    /// Unlike the others, these are no statement, so they contradict nothing.
    Arrowheads,
    Comment,
    Title,
    Header,
    Column,
    Relationships,
    ArcLines,
    Relations,
    GraphFormat,
    GeneralMatrix,
    AsymmetricMatrix,
    PajekMatrix,
}

impl Sign {
    fn words(self) -> &'static str {
        match self {
            Self::Flags => "the file marks the graph or its edges as directed",
            Self::Arrowheads => "the edges are drawn with arrowheads",
            Self::Comment => "a comment says that the graph is directed",
            Self::Title => "the title says that the graph is directed",
            Self::Header => "the \"p\" line says that the graph is directed",
            Self::Column => "a column gives the edges directions",
            Self::Relationships => "Neo4j's relationships are arcs",
            Self::ArcLines => "the \"a\" lines are arcs",
            Self::Relations => "the relations are arrows",
            Self::GraphFormat => "JSON Graph Format is directed unless it says otherwise",
            Self::GeneralMatrix => "the entries of a \"general\" matrix have a direction",
            Self::AsymmetricMatrix => "the matrix is not symmetric",
            Self::PajekMatrix => "Pajek takes the entries of a matrix for arcs, even if it is symmetric",
        }
    }
}

/// All that a file says about directions.
#[derive(Default)]
pub(crate) struct Evidence {
    /// Of the graph as a whole, and so of each edge that says nothing itself.
    pub(crate) whole: Ways,
    /// Of the first edges, or of all.
    pub(crate) each: List<Ways>,
    pub(crate) sign: Sign,
    /// Whether each edge stands for both directions, so that the order of its ends means nothing.
    pub(crate) is_symmetric: bool,
    /// Whether the file says two things of the graph as a whole.
    pub(crate) is_contradicted: bool,
}

/// What becomes of the directions.
pub(super) struct Ruling {
    pub(super) is_directed: bool,
    pub(super) declared: Option<Direction>,
    /// The edges that get an opposite arc beside them.
    pub(super) doubled: List<EdgeId>,
    pub(super) remark: Option<Directions>,
    pub(super) notices: Vec<String>,
}

impl Evidence {
    pub(crate) fn declaring(declared: Way) -> Self {
        Self { whole: Ways { declared, shown: Way::Unsaid }, ..Self::default() }
    }

    pub(crate) fn showing(shown: Way, sign: Sign) -> Self {
        Self { whole: Ways { declared: Way::Unsaid, shown }, sign, ..Self::default() }
    }

    pub(crate) fn symmetric() -> Self {
        Self { is_symmetric: true, ..Self::default() }
    }

    /// Notes what the file says of the whole graph.
    pub(crate) fn state(&mut self, way: Way) {
        self.is_contradicted |= way.or(self.whole.shown) != self.whole.shown.or(way);
        self.whole.shown = way.or(self.whole.shown);
    }

    /// Notes what `sign` shows of the edge with this index.
    pub(crate) fn show(&mut self, index: usize, shown: Way, sign: Sign) {
        if shown != Way::Unsaid {
            self.each.resize(self.each.len().max(index + 1), Ways::default());
            (self.each[index].shown, self.sign) = (shown, sign);
        }
    }

    /// Those of an edge, with what is unsaid filled in. An arc that is drawn with no arrowhead stays one.
    fn ways(&self, index: usize) -> Ways {
        let own = self.each.get(index).copied().unwrap_or_default();
        let declared = own.declared.or(self.whole.declared);
        let shown = if self.is_headless(own) { declared } else { own.shown.or(own.declared) };
        Ways { declared, shown: shown.or(self.whole.shown).or(declared) }
    }

    fn is_headless(&self, own: Ways) -> bool {
        self.sign == Sign::Arrowheads && own.shown == Way::Undirected && own.declared.or(self.whole.declared).has_head()
    }

    /// Decides whether the graph is directed, unless the caller has `chosen`, and turns the `edges` that lead backwards.
    /// Fails with the cause.
    pub(super) fn rule(&self, chosen: Option<bool>, edges: &mut [[Vertex; 2]]) -> Result<Ruling, &'static str> {
        // The edges that say nothing themselves are all alike, so one stands for them.
        let all = || (0..edges.len().min(self.each.len() + 1)).map(|index| self.ways(index));
        let declared = direction(all().map(|ways| ways.declared), self.whole.declared);
        let shown = direction(all().map(|ways| ways.shown), self.whole.shown.or(self.whole.declared));
        let is_directed = chosen.unwrap_or(declared == Some(Direction::Directed));
        let mut notices = Vec::new();
        if chosen.is_none() {
            self.check(declared, shown)?;
            notices.extend(self.ignored(is_directed, all()));
        }
        if is_directed && self.each.iter().any(|&own| self.is_headless(own)) {
            notices.push(
                "arcs that are drawn with no arrowhead were still read as arcs (--undirected changes that)".into(),
            );
        }
        let followed = if chosen == Some(true) { shown } else { declared };
        let way = |index| if chosen == Some(true) { self.ways(index).shown } else { self.ways(index).declared };
        let own = edges.iter_mut().take(self.each.len()).enumerate();
        own.filter(|&(index, _)| way(index) == Way::Back).for_each(|(_, ends)| ends.reverse());
        let is_mixed = followed == Some(Direction::Mixed);
        let is_double =
            |&index: &usize| self.is_symmetric || way(index) == Way::Both || way(index) == Way::Undirected && is_mixed;
        let doubled = (0..if is_directed { edges.len() } else { 0 }).filter(is_double).map(|index| index as EdgeId);
        let remark = match (is_directed, followed) {
            (true, _) if chosen.is_none() => Some(Directions::Followed),
            (true, _) if self.is_symmetric => Some(Directions::Doubled),
            (true, Some(Direction::Mixed)) => Some(Directions::Completed),
            (true, _) if (0..edges.len()).any(|index| way(index) == Way::Undirected) => Some(Directions::Imposed),
            (false, Some(Direction::Directed | Direction::Mixed)) => Some(Directions::Ignored),
            _ => None,
        };
        Ok(Ruling { is_directed, declared, doubled: doubled.collect(), remark, notices })
    }

    fn check(&self, declared: Option<Direction>, shown: Option<Direction>) -> Result<(), &'static str> {
        let is_statement = self.sign != Sign::Arrowheads;
        let disagrees = |own: &Ways| match self.whole.shown {
            Way::Arc => own.shown == Way::Undirected,
            Way::Undirected => own.shown.is_one_way(),
            _ => false,
        };
        if declared == Some(Direction::Mixed) || is_statement && shown == Some(Direction::Mixed) {
            Err(
                "the file has both arcs and undirected edges; give --undirected to ignore all directions, or --directed \
                 to read each undirected edge as two opposite arcs",
            )
        } else if self.is_contradicted || is_statement && self.each.iter().any(disagrees) {
            Err(
                "the file contradicts itself: it says in one place that the graph is directed, and in another that it is \
                 not; give --directed or --undirected",
            )
        } else {
            Ok(())
        }
    }

    /// The notice about what the default reading passes over.
    fn ignored(&self, is_directed: bool, mut all: impl Iterator<Item = Ways> + Clone) -> Option<String> {
        if is_directed {
            let signs = if self.sign == Sign::Arrowheads { "arrowheads" } else { "marks" };
            return all.any(|ways| ways.shown != ways.declared).then(|| {
                format!("some {signs} differ from the directions that the file declares, and were ignored (--directed follows them)")
            });
        }
        let sign = if all.clone().any(|ways| ways.shown.has_head() && ways.shown != ways.declared) {
            self.sign.words()
        } else if all.any(|ways| ways.declared == Way::Both) {
            "the file has edges that lead both ways, as two opposite arcs do"
        } else if self.whole.declared == Way::Arc {
            "the file calls the graph directed, and each of its edges undirected"
        } else {
            return None;
        };
        Some(format!("{sign}, but it was read as undirected (--directed changes that)"))
    }
}

/// That of a graph whose edges have these `ways`. `whole` decides if none of them does.
fn direction(mut ways: impl Iterator<Item = Way> + Clone, whole: Way) -> Option<Direction> {
    match (ways.clone().any(Way::is_one_way), ways.any(|way| way == Way::Undirected), whole) {
        (true, true, _) => Some(Direction::Mixed),
        (true, false, _) | (false, false, Way::Arc) => Some(Direction::Directed),
        (false, false, Way::Unsaid) => None,
        _ => Some(Direction::Undirected),
    }
}
