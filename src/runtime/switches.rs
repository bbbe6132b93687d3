//! The one table of what tests and benchmarks can set: a switch for each method and rule, and the few numbers that
//! are worth an experiment. None of them can make an answer wrong, and none is part of the stable API.

use crate::error::{Error, Result};

macro_rules! switches {
    ($($switch:ident $name:literal $default:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Switch { $($switch),* }

        /// Each with its name and its default.
        const TABLE: &[(Switch, &str, u32)] = &[$((Switch::$switch, $name, $default)),*];
    };
}

const ON: u32 = 1;

switches! {
    // The ways to an answer before any reduction.
    Tiny "tiny" ON,
    FirstPacking "first-packing" ON,

    // The rules of `reduce/schedule.rs`.
    LoneVertices "lone-vertices" ON,
    StrongComponents "strong-components" ON,
    BesidePairs "beside-pairs" ON,
    LongCycles "long-cycles" ON,
    JunctionTrees "junction-trees" ON,
    Blocks "blocks" ON,
    TwinPassages "twin-passages" ON,
    Forks "forks" ON,
    Bypassed "bypassed" ON,
    Leaves "leaves" ON,
    Fans "fans" ON,
    Twins "twins" ON,
    Forced "forced" ON,
    Dominated "dominated" ON,
    Contraction "contraction" ON,
    Bridges "bridges" ON,
    SingleBridges "single-bridges" ON,
    CutVertices "cut-vertices" ON,
    Separators "separators" ON,

    // The rules of `reduce/idle_links.rs`.
    Unreached "unreached" ON,
    Unlisted "unlisted" ON,

    // The methods of `search/methods/mod.rs`.
    Flow "flow" ON,
    Matching "matching" ON,
    Rebuilding "rebuilding" ON,
    Bitset "bitset" ON,
    Annealing "annealing" ON,
    Triangles "triangles" ON,
    Climbing "climbing" ON,
    Pockets "pockets" ON,
    Simplex "simplex" ON,
    FirstOrder "first-order" ON,
    Rounding "rounding" ON,
    Enumeration "enumeration" ON,
    Cuts "cuts" ON,
    Branching "branching" ON,
    Treewidth "treewidth" ON,
    Sweeping "sweeping" ON,
    Cataloging "cataloging" ON,
    Swaps "swaps" ON,
    Overlaps "overlaps" ON,

    // Parts of methods.
    Clusters "clusters" ON,
    Elimination "elimination" ON,
    Parity "parity" ON,
    Pressure "pressure" ON,
    Symmetry "symmetry" ON,
    TreeCuts "tree-cuts" ON,
    TreeListing "tree-listing" ON,

    // Whether the search keeps the reason for each bound, and holds back a bound that has none. A certificate sets it.
    Reasons "reasons" 0,
    // Once such a bound has settled a part, the search for reasons gets at least so many million more units of work.
    ReasonsPatience "reasons-patience" 6000,

    // The work of a turn at most, about ten seconds.
    LongestTurn "longest-turn" u32::MAX,
    // The work before a search tree first starts over, in solves of the first LP. Most small trees end sooner.
    RestartNodes "restart-nodes" 100,
    // Pivots of Clp between two pauses at least, since each pause costs a factorization.
    ClpPivots "clp-pivots" 100,
    // Work that a pass of first-order pricing under cuts always gets.
    PricingPatience "pricing-patience" 20_000_000,
    // Swaps between two updates of the temperature, which cost about as much as ten.
    SwapBatch "swap-batch" 1024,
    // Costs that one move of `overlaps` reads at most, which takes about as long as updating them.
    ScannedCosts "scanned-costs" 1 << 16,
    // Vertices up to which the search for a tree decomposition has a matrix of bits, of half a megabyte.
    MatrixVertices "matrix-vertices" 1 << 11,
    // Records that the tables of a tree decomposition, or a sweep, may leave behind before any are collected.
    SpareTraces "spare-traces" 1 << 16,
}

impl Switch {
    pub(crate) const fn name(self) -> &'static str {
        TABLE[self as usize].1
    }
}

/// A value for each switch. 0 is off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Switches([u32; TABLE.len()]);

impl Switches {
    pub(crate) const DEFAULT: Self = {
        let (mut values, mut index) = ([0; TABLE.len()], 0);
        while index < TABLE.len() {
            values[index] = TABLE[index].2;
            index += 1;
        }
        Self(values)
    };

    pub(crate) const fn with(mut self, switch: Switch, value: u32) -> Self {
        self.0[switch as usize] = value;
        self
    }

    pub(crate) fn set(&mut self, name: &str, value: u32) -> Result<()> {
        let Some(&(switch, ..)) = TABLE.iter().find(|row| row.1 == name) else {
            let known: Vec<_> = TABLE.iter().map(|row| row.1).collect();
            return Err(Error::InvalidArgument(format!("there is no switch {name:?}; there are {}", known.join(", "))));
        };
        *self = self.clone().with(switch, value);
        Ok(())
    }

    #[inline]
    pub(crate) fn is_on(&self, switch: Switch) -> bool {
        self.0[switch as usize] != 0
    }

    /// The value of a number, which counts as 1 at least.
    #[inline]
    pub(crate) fn number(&self, switch: Switch) -> usize {
        self.0[switch as usize].max(1) as usize
    }
}
