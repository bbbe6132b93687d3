//! What reading decided on the user's behalf, and the words that say so.

/// What became of directions, where that is worth a word. Each is a bit of [`Remarks::directions`].
#[derive(Clone, Copy)]
pub(crate) enum Directions {
    Followed = 1,
    Ignored = 2,
    Imposed = 4,
    Doubled = 8,
    Completed = 16,
}

const DIRECTIONS: [(Directions, &str); 5] = [
    (Directions::Followed, "the file declares a directed graph, and was read as one (--undirected changes that)"),
    (Directions::Ignored, "the file declares arcs, and the directions were ignored"),
    (
        Directions::Imposed,
        "the file declares undirected edges, and each was read as an arc from its first end to its second",
    ),
    (Directions::Doubled, "the file is symmetric, so each edge was read as two opposite arcs"),
    (Directions::Completed, "the file also has undirected edges, and each was read as two opposite arcs"),
];

/// The decisions about one graph, or about all graphs of a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks {
    pub(crate) kept_repeats: u64,
    pub(crate) merged_repeats: u64,
    pub(crate) kept_loops: u64,
    pub(crate) dropped_loops: u64,
    /// Whether repeats were merged because each edge stands in both directions.
    pub(crate) mirrored: bool,
    /// Whether they would have been, but for one edge.
    pub(crate) nearly_mirrored: bool,
    /// Whether some repeats are in the opposite direction, in a file that leaves open whether they are arcs.
    pub(crate) may_be_arcs: bool,
    pub(crate) directions: u8,
    /// Anything else, each in a few words. Formats of many graphs have none.
    pub(crate) others: Vec<String>,
}

impl Remarks {
    pub(crate) fn add(&mut self, other: &Self) {
        self.kept_repeats += other.kept_repeats;
        self.merged_repeats += other.merged_repeats;
        self.kept_loops += other.kept_loops;
        self.dropped_loops += other.dropped_loops;
        self.mirrored |= other.mirrored;
        self.nearly_mirrored |= other.nearly_mirrored;
        self.may_be_arcs |= other.may_be_arcs;
        self.directions |= other.directions;
        self.others.extend_from_slice(&other.others);
    }

    pub(crate) fn notice(&self) -> Option<String> {
        Some(self.notices()).filter(|notices| !notices.is_empty()).map(|notices| notices.join("; "))
    }

    pub(crate) fn notices(&self) -> Vec<String> {
        let merged = if self.mirrored { "merged, as each edge is listed in both directions" } else { "merged" };
        let kept = match self.nearly_mirrored {
            true => "kept as parallel, as one line, perhaps of headings that --header would skip, lacks its reverse",
            false => "kept as parallel",
        };
        let counts = [
            (self.kept_repeats, "repeated edge", kept, "--repeats merge"),
            (self.merged_repeats, "repeated edge", merged, "--repeats keep"),
            (self.kept_loops, "loop", "kept", "--loops drop"),
            (self.dropped_loops, "loop", "dropped", "--loops keep"),
        ];
        let word = |(count, what, fate, flag)| {
            let is_open = self.may_be_arcs && what != "loop";
            let doubt = if is_open { ", but opposite ones may be arcs (--directed reads them so)" } else { "" };
            format!("{count} {what}{} {fate} ({flag} changes that){doubt}", if count == 1 { "" } else { "s" })
        };
        let directions =
            DIRECTIONS.iter().filter(|&&(bit, _)| self.directions & bit as u8 != 0).map(|&(_, text)| text.into());
        counts
            .into_iter()
            .filter(|part| part.0 > 0)
            .map(word)
            .chain(self.others.iter().cloned())
            .chain(directions)
            .collect()
    }
}
