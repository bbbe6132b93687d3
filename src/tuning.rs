//! Every tuned number of the solver, with its unit and the reason for its size.
//!
//! None of them can change an answer, only how soon it comes. *Work* is counted in units of about
//! one edge visited, a few nanoseconds each; an *element* is a vertex or an edge of the graph; and
//! a *weight* is measured in cycles, so that a good cycle weighs 1. The small factors that convert a
//! step of an algorithm into work stay beside that step.

/// How work is shared among methods; see `search::account`.
pub(crate) mod shares {
    /// Shares, on the scale of the [floors](super::floors), that are divided by merit. A method that
    /// alone is very promising gets about three quarters of the work.
    pub(crate) const POOL: f64 = 14.0;
    /// A sum of merits at which half of the pool is given out. A method that expects to close the
    /// gap by the time the work has doubled, and has no rival, gets more than half of all work.
    pub(crate) const KNEE: f64 = 1.5;
    /// Work, about a tenth of a second, that is added to the work so far when a forecast is judged.
    /// At the start, whatever promises to end within it is worth a try.
    pub(crate) const HORIZON: f64 = 3e7;
    /// Merits. Early gains come easily and say little, so they must not outbid a forecast of the end.
    pub(crate) const MOST_MEASURED_MERIT: f64 = 4.0;
    pub(crate) const MOST_EXPECTED_MERIT: f64 = 1000.0;
    /// The merit below which a job that need not settle the question gives up on a method.
    pub(crate) const HOPELESS_MERIT: f64 = 2e-4;
    /// The factor by which a turn counts for less after each later one. Gains come in single cycles
    /// and far apart, so the memory reaches back about half of a method's work.
    pub(crate) const MEMORY: f64 = 0.85;
    /// Work, and work for each element, in the shortest turn. Resuming may cost a pass over the graph.
    pub(crate) const LEAST_TURN: u64 = 30_000;
    pub(crate) const TURN_PER_ELEMENT: u64 = 20;
    /// A turn is this part of the method's work so far, so that no method is ever far ahead.
    pub(crate) const TURNS_PER_DOUBLING: u64 = 8;
    /// Work that a random search is taken to have had at its start. Its first gains are measured, and
    /// most graphs are settled by the LP before luck is needed.
    pub(crate) const FIRST_LUCK: f64 = 3e7;
    /// Work for each vertex after which it has most likely found what it can.
    pub(crate) const SATURATION: f64 = 1e5;
    /// Work in vain, for each vertex, with each of which a floor is divided by one more, and the most.
    pub(crate) const FLOOR_FADING: f64 = 1e5;
    pub(crate) const MOST_FADING: f64 = 10.0;
    /// Work that choosing and booking a turn cost.
    pub(crate) const TURN_OVERHEAD: u64 = 300;
    /// Work that is done on one thread before others are started, which costs about a tenth of it.
    pub(crate) const SOLO_WORK: u64 = 200_000;
    /// Work for each element, and the most, that a graph gets before the next one is begun. Most
    /// small graphs are settled by then, and give their memory back.
    pub(crate) const HEAD_START_PER_ELEMENT: u64 = 100_000;
    pub(crate) const MOST_HEAD_START: u64 = 30_000_000;
    /// Once the methods that could end the search have run out of memory, the others go on until
    /// the work is this many times what it was at the last gain.
    pub(crate) const STARVED_PATIENCE: u64 = 2;
}

/// The share that each method keeps when it gains nothing and expects nothing. It is large for
/// those that succeed without warning.
pub(crate) mod floors {
    /// The last cycle of most optima comes by luck, and mostly from annealing.
    pub(crate) const ANNEALING: f64 = 1.5;
    pub(crate) const SWAPS: f64 = 0.2;
    pub(crate) const OVERLAPS: f64 = 0.1;
    /// It gains nothing itself, but those two wait for it.
    pub(crate) const CATALOGING: f64 = 0.2;
    /// The size of a search tree is hard to foresee. The bitset search is cheap for its chances.
    pub(crate) const BITSET: f64 = 0.7;
    pub(crate) const BRANCHING: f64 = 0.1;
    pub(crate) const ENUMERATION: f64 = 0.05;
    /// Each rounding, dive and round of cuts is a new draw, and roundings get better as they slow.
    pub(crate) const ROUNDING: f64 = 0.3;
    pub(crate) const DIVING: f64 = 0.05;
    pub(crate) const CUTS: f64 = 0.03;
    /// These show at once whether they suit the graph.
    pub(crate) const CHAINS: f64 = 0.05;
    pub(crate) const POCKETS: f64 = 0.05;
    pub(crate) const NEIGHBORHOODS: f64 = 0.1;
    /// These foresee their work fairly well.
    pub(crate) const FIRST_ORDER: f64 = 0.1;
    pub(crate) const SIMPLEX: f64 = 0.03;
    pub(crate) const TREEWIDTH: f64 = 0.03;
}

/// What the jobs that do not settle the question may take.
pub(crate) mod jobs {
    /// Work for each element: a greedy packing and a short annealing, which settle most easy graphs.
    pub(crate) const HEURISTIC_WORK_PER_ELEMENT: u64 = 70;
    /// Work, and work for each element, for the LP before a stage of the caller's goes on: a
    /// fraction of a second, or a few rounds of the first-order method.
    pub(crate) const BOUND_WORK: u64 = 1 << 26;
    pub(crate) const BOUND_WORK_PER_ELEMENT: u64 = 200;
    /// The part of the time limit that a certificate may take. The search needs the rest.
    pub(crate) const CERTIFICATE_TIME_SHARE: f64 = 0.5;
}

/// The order and the shortcuts of the `auto` strategy.
pub(crate) mod auto {
    /// Edges from which each stage takes a noticeable time.
    pub(crate) const LARGE: usize = 100_000;
    /// Edges from which the linear stages repay starting threads.
    pub(crate) const WORTH_THREADS: usize = 2_000;
    /// Cycles. For a larger k, fewer hubs than k seldom meet every cycle.
    pub(crate) const MOST_HUBS: u32 = 64;
    /// Work, about what setting up the pipeline costs, for the search of a graph of up to 64 vertices.
    pub(crate) const TINY_WORK: u64 = 20_000;
    /// Edges. Reading more of them, parallel as they are, is not over at once.
    pub(crate) const TINY_EDGES: u32 = 1 << 16;
    /// The speed of lifting and checking a large packing, for which the search ends early, and
    /// what a vertex counts for in it.
    pub(crate) const FINISHING_EDGES_PER_MILLISECOND: u64 = 125_000;
    pub(crate) const FINISHING_EDGES_PER_VERTEX: u64 = 10;
    /// The search ends early by at most one part in so many of the time limit.
    pub(crate) const MOST_RESERVE_DIVISOR: u32 = 8;
}

/// The effort of the reduction rules.
pub(crate) mod reduction {
    /// A round earns another if it removes one edge in this many, which keeps the total linear.
    pub(crate) const WORTHWHILE_SHARE: usize = 16;
    /// With a solver at hand, any gain earns another round until this much work has gone into rounds.
    pub(crate) const SPARE_WORK: u64 = 100_000;
    /// The search for sides gives up on a large graph after this much work, and this much more for each
    /// edge that it has removed.
    pub(crate) const SIDE_WORK: u64 = 200_000;
    pub(crate) const SIDE_WORK_PER_EDGE: u64 = 500;
    /// From this many edges on, the local rules first try one vertex in `SAMPLE_STRIDE`, and leave the
    /// rest alone if they would remove less than one edge in `NEGLIGIBLE_SHARE`.
    pub(crate) const SAMPLED_FROM: usize = 200_000;
    pub(crate) const SAMPLE_STRIDE: usize = 31;
    pub(crate) const NEGLIGIBLE_SHARE: usize = 1_000;
    /// A search is dropped when its undecided border outgrows the seed's degree by this much. Such a
    /// border seldom closes again, and trying costs the cube of its size.
    pub(crate) const BORDER_GROWTH: usize = 4;
    /// Work for one packing of a side: enough for nearly all of up to 32 vertices.
    pub(crate) const SOLVER_WORK: u64 = 20_000;
    /// Vertices of highest degree that the rule on leaves tries as hubs. With more, leaves are rarely alike.
    pub(crate) const MOST_HUBS: usize = 16;
    /// A degree. Edges between two neighbours of higher degree are not looked for, which only hides reductions.
    pub(crate) const MOST_READ: usize = 64;
}

/// The effort of the rules for networks that are not plain.
pub(crate) mod network {
    /// Work until which any change earns another round. After that, [a share](super::reduction::WORTHWHILE_SHARE) must go.
    pub(crate) const SPARE_WORK: u64 = 3_000_000;
    /// Work, and work for each element, on the links that lie on no cycle within the cap. It is enough for a
    /// cap of 4 on most graphs.
    pub(crate) const LEAST_SHORT_WORK: u64 = 1_000_000;
    pub(crate) const SHORT_WORK_PER_ELEMENT: u64 = 200;
}

pub(crate) mod counting {
    /// Work for each pair of vertices, and in all, for measuring the shortest cycle through each
    /// vertex. A small graph may be a cage, for which that bound is as good as the LP's.
    pub(crate) const GIRTH_WORK_PER_PAIR: usize = 16;
    pub(crate) const MOST_GIRTH_WORK: usize = 1 << 17;
    /// Work for each link where there are junctions. Without the searches next to nothing is known there.
    pub(crate) const JUNCTION_PASSES: usize = 500;
}

/// The `quick` strategy, tuned as the bound of a search for feedback vertex sets.
pub(crate) mod quick {
    use std::time::Duration;

    /// Under a time limit below this, `auto` begins with a quick packing.
    pub(crate) const SHORT_LIMIT: Duration = Duration::from_millis(500);
    /// Work that no limit cuts short, for each step of a quick packing: about a millisecond.
    pub(crate) const GRACE: u64 = 1 << 18;
    /// The share of a time limit that `auto` gives to those steps.
    pub(crate) const OPENING_SHARE: f64 = 0.25;
    /// A solver keeps the working space of a graph with up to so many vertices and edges, and always has the time to
    /// see whether it is unbounded.
    pub(crate) const SMALL: u64 = 1 << 16;
    /// Cheap cycles are sought for this much work, or less if only the target counts, and that much for each end of an edge.
    pub(crate) const CARE: u64 = 1 << 22;
    pub(crate) const CARE_FOR_TARGET: u64 = 1 << 16;
    pub(crate) const CAREFUL_PASSES: u64 = 32;
    /// That is at most this much. Any cycles are then sought for as long again, and that much for each end.
    pub(crate) const GREEDY_WORK: u64 = 1 << 26;
    pub(crate) const GREEDY_PASSES: u64 = 8;
    /// Higher degrees count as equal.
    pub(crate) const DEGREE_CLASSES: usize = 24;
    /// The limit on the cost of a cycle rises by one up to this, and then doubles.
    pub(crate) const FINE_LIMITS: u32 = 6;
    /// Swaps end after this much work without a gain, and that much in all, for each end of an edge.
    pub(crate) const PATIENCE: f64 = 32.0;
    pub(crate) const MOST_PASSES: u64 = 160;
    /// On any graph they end after this much, about a second.
    pub(crate) const MOST_SWAP_WORK: u64 = 1 << 25;
    /// When it opens `auto`, a graph counts as having a number of ends between these.
    pub(crate) const OPENING_SIZES: (u64, u64) = (2000, 16_000);
    /// A gain is likely if the free nodes would make so many average cycles for each that is missing.
    pub(crate) const AMPLE_ROOM: f64 = 4.0;
    /// One swap in so many begins at any node, free or not.
    pub(crate) const ANY_ROOT_ODDS: u32 = 8;
    /// The longest random walk from there to the cycle that is lifted.
    pub(crate) const MOST_HOPS: usize = 4;
}

/// The greedy packings, and the greedy feedback set.
pub(crate) mod greedy {
    /// A target is sought before reducing if it is at most one cycle for so many vertices, and for
    /// so many passes over the edges. More would cost what reducing does.
    pub(crate) const FEW_CYCLES: usize = 16;
    pub(crate) const FIRST_CYCLES_PASSES: u64 = 2;
    /// Work for each element on a packing that is only there in case a limit comes.
    pub(crate) const FALLBACK_PASSES: u64 = 256;
    /// On a large graph that would delay the solve, so there it is this much for each element, and a
    /// tenth of a second more.
    pub(crate) const LARGE_FALLBACK_PASSES: u64 = 4;
    pub(crate) const LARGE_FALLBACK_WORK: u64 = 20_000_000;
    /// In a network that is not plain it is this much, and that much for each element.
    pub(crate) const LEAST_FALLBACK_WORK: u64 = 1_000_000;
    /// Work times √n, and the least work, in searches that find nothing, after which the weight
    /// limit rises. By then even an expander would have given a cycle to a search without limit.
    pub(crate) const PATIENCE: u64 = 16;
    pub(crate) const LEAST_PATIENCE: u64 = 1 << 15;
    /// The weight limit rises by one part in so many: after such waste, after a round, and after a
    /// round that leaves less than one vertex in `FEW_ROOTS`, whose cycles are long.
    pub(crate) const WASTE_GROWTH: u32 = 8;
    pub(crate) const ROUND_GROWTH: u32 = 3;
    pub(crate) const LATE_GROWTH: u32 = 1;
    pub(crate) const FEW_ROOTS: usize = 16;
    /// Edges. A longer list is not scanned again for a double edge, or hubs would take quadratic time.
    pub(crate) const SHORT_LIST: usize = 16;
}

pub(crate) mod annealing {
    /// It expects to gain within so many times its work so far.
    pub(crate) const WORK_PER_GAIN: f64 = 10.0;
    /// Threads. More annealings on one graph gain little, and each costs memory.
    pub(crate) const MOST_COPIES: usize = 4;
    /// Temperatures, in cycles: at the end of an epoch, where a loss is all but never accepted; at
    /// the start of the first; and the highest, at which the packing melts.
    pub(crate) const COLD: f32 = 0.03;
    pub(crate) const FIRST_PEAK: f32 = 0.06;
    pub(crate) const HOT: f32 = 1.0;
    /// Factors for the peak: after an epoch that recovered and gained, one that only recovered, and
    /// one that did neither. They hold it where about one epoch in three recovers.
    pub(crate) const WARMING: f32 = 1.1;
    pub(crate) const IDLE_WARMING: f32 = 1.3;
    pub(crate) const COOLING: f32 = 0.9;
    /// Epochs without a gain after which the search is taken to be trapped, and starts over.
    pub(crate) const PATIENCE: u32 = 100;
    /// Work in the shortest epoch, which lets every vertex move a few times.
    pub(crate) const EPOCH_PER_VERTEX: u64 = 200;
    pub(crate) const EPOCH_PER_EDGE: u64 = 4;
    /// An epoch is this part of the work so far, since slower cooling does better.
    pub(crate) const EPOCHS_PER_DOUBLING: u64 = 16;
    /// Moves between two updates of the temperature, which cost about as much as a move.
    pub(crate) const BATCH: usize = 16;
    /// Work for each vertex between two posts, each of which copies the packing.
    pub(crate) const POST_INTERVAL: u64 = 100;
    /// Without an LP, a vertex weighs its degree to this power, since it could serve many cycles.
    pub(crate) const DEGREE_EXPONENT: f32 = 0.3;
    /// The weight that every vertex has on top of the LP's, or searches would wander.
    pub(crate) const LEAST_WEIGHT: f32 = 1.0 / 128.0;
    /// The first round of a fill takes only the best cycles: up to so many typical vertices, or up
    /// to this weight under the LP, noise included.
    pub(crate) const FIRST_FILL_LENGTH: u32 = 3;
    pub(crate) const FIRST_FILL_WEIGHT: f32 = 4.0 / 3.0;
    /// What a weight of 1 costs, in cycles. Below 1, so that a cycle more nearly always wins.
    pub(crate) const WEIGHT_SHARE: f32 = 0.6;
    /// The weight, noise included, from which a cycle takes the room of two and is not sought.
    pub(crate) const HEAVIEST_CYCLE: f32 = 2.25;
    /// Edges after which the search for one cycle gives up, so that a hub cannot stall a move.
    pub(crate) const SEARCH_EFFORT: usize = 1 << 15;
    /// One start in so many is any vertex, so that regions with no free vertex change too.
    pub(crate) const RANDOM_START_ODDS: u32 = 64;
    /// The weight from which a free vertex always starts a move. Lighter ones are seldom needed.
    pub(crate) const SURE_START_WEIGHT: f32 = 0.25;
    /// Steps of the walk for each cycle to be lifted. Cycles farther apart do not interact.
    pub(crate) const HOPS_PER_CYCLE: usize = 6;
    /// One move in so many puts untouched cycles back, which is cheap but lets nothing else shift.
    pub(crate) const PUT_BACK_ODDS: u32 = 3;
}

/// The catalog of light cycles, and the two searches on it.
pub(crate) mod catalog {
    /// Cycles for each vertex that are enough, and the most, which leaves room for a large class of
    /// equal weight. Heavier cycles are seldom used, and slow the moves.
    pub(crate) const CYCLES_PER_VERTEX: usize = 12;
    pub(crate) const MOST_CYCLES_PER_VERTEX: usize = 150;
    /// The vertices of all cycles, if they are as long as those of the packing. Indexing more would
    /// hold up a stop.
    pub(crate) const MOST_ENTRIES: usize = 3_000_000;
    /// What listed cycles may weigh above 1: at first, and at most. It grows by a part of itself, and
    /// by no more than a step that about doubles the list.
    pub(crate) const FIRST_EXCESS: f64 = 0.05;
    pub(crate) const MOST_EXCESS: f64 = 0.95;
    pub(crate) const EXCESS_GROWTH: f64 = 0.7;
    pub(crate) const MOST_EXCESS_STEP: f64 = 0.12;
    /// The weight that every vertex has on top of the LP's, or long cycles would fill the list.
    pub(crate) const LEAST_WEIGHT: f64 = 1.0 / 128.0;
    /// The catalog is made again when the bound has fallen by this part of the gap, and these cycles.
    pub(crate) const STALE_SHARE: f64 = 0.2;
    pub(crate) const LEAST_FALL: f64 = 0.5;
    /// Work for each vertex in the shortest walk. Later ones are this part of the work so far.
    pub(crate) const WALK_PER_VERTEX: u64 = 3000;
    pub(crate) const WALKS_PER_DOUBLING: u64 = 3;
    /// Each search expects to gain within so many times its work so far. Overlaps are worked away
    /// soon or never.
    pub(crate) const SWAPS_WORK_PER_GAIN: f64 = 4.0;
    pub(crate) const OVERLAPS_WORK_PER_GAIN: f64 = 30.0;
    /// The temperature at which the first walk of swaps begins, in cycles, and the range for later ones.
    /// Random graphs do best just below 0.06, where packings melt, and meshes near 0.03.
    pub(crate) const FIRST_TEMPERATURE: f32 = 0.05;
    pub(crate) const TEMPERATURE_RANGE: (f32, f32) = (0.025, 0.07);
    /// Factors for it after a walk that came back to its first count and kept this part of its first
    /// cycles, and after any other.
    pub(crate) const FROZEN_SHARE: f64 = 0.5;
    pub(crate) const WARMER: f32 = 1.08;
    pub(crate) const COLDER: f32 = 0.92;
    /// The part of its first temperature at which a walk ends. Each draws one.
    pub(crate) const COOLINGS: [f32; 2] = [0.85, 0.6];
    /// Moves between two updates of the temperature. Tests pause more often.
    pub(crate) const SWAP_BATCH: usize = if cfg!(test) { 16 } else { 1024 };
    /// The penalty of a vertex, in weights: this, and a share of its own weight. It rises by a step
    /// for each move that leaves the vertex crowded. The search is not sensitive to these.
    pub(crate) const LEAST_PENALTY: f32 = 0.3;
    pub(crate) const PENALTY_SHARE: f32 = 0.5;
    pub(crate) const PENALTY_STEP: f32 = 0.03;
    /// After so many moves, this part of each rise is left.
    pub(crate) const FADING_PERIOD: u64 = 300;
    pub(crate) const FADING: f32 = 0.95;
    /// The random weight that breaks ties.
    pub(crate) const COST_NOISE: f32 = 1e-3;
    /// Costs that one move reads at most, which takes about as long as updating them.
    pub(crate) const MOST_SCANNED: usize = if cfg!(test) { 20 } else { 1 << 16 };
}

pub(crate) mod chains {
    /// The work of a pass for each element, and the part of the gap that the first is expected to
    /// close. After f passes in vain, the next is expected to close 1/(f + 1)² of that.
    pub(crate) const PASS_WORK_PER_ELEMENT: u64 = 6;
    pub(crate) const EXPECTED_GAIN: f64 = 0.003;
    /// Neighbours from other trees among which a triangle is sought. The work is its square.
    pub(crate) const MOST_CORNERS: usize = 24;
}

pub(crate) mod pockets {
    /// Vertices in a pocket at most. A free vertex that reaches more seldom stays free.
    pub(crate) const LARGEST: usize = 20;
    /// Vertices in and next to a pocket, and light cycles among them, beyond which it is left alone.
    pub(crate) const MOST_NEARBY: usize = 64;
    pub(crate) const MOST_CYCLES: usize = 300;
    /// Rounds of pricing. Each drops the pockets that have failed, and the last mends what is left.
    pub(crate) const PASSES: u32 = 3;
    /// The part of n / 3 that the count must reach. Below it, the LP's weights are far from 1/3.
    pub(crate) const LEAST_COVER: f64 = 0.9;
    /// The part of the gap that it expects to close, and its work: this, which leaves small graphs to
    /// the simplex method, and so much for each element.
    pub(crate) const EXPECTED_GAIN: f64 = 0.3;
    pub(crate) const LEAST_WORK: u64 = 30_000_000;
    pub(crate) const WORK_PER_ELEMENT: u64 = 10;
}

pub(crate) mod neighborhoods {
    /// Vertices in the first ball, which is solved in milliseconds, and the fewest and most in any.
    pub(crate) const FIRST_SIZE: f64 = 150.0;
    pub(crate) const SIZES: (f64, f64) = (40.0, 2000.0);
    /// Work for each vertex after which a ball is given up: its LP and a few dives.
    pub(crate) const PATIENCE: u64 = 20_000;
    /// Factors for the size: after a ball too light to try, one that was refuted, and one that was
    /// given up. They hold it where about one in five is given up.
    pub(crate) const GROWTH_IF_LIGHT: f64 = 1.01;
    pub(crate) const GROWTH_IF_REFUTED: f64 = 1.05;
    pub(crate) const SHRINKAGE: f64 = 0.8;
    /// The chance of any vertex to be a centre, so that one turns up even if none is free.
    pub(crate) const LEAST_CHANCE: f64 = 1e-3;
}

pub(crate) mod first_order {
    /// Work, and work for each element, that it expects to need at least. The first part leaves
    /// small graphs to the simplex method.
    pub(crate) const LEAST_WORK: u64 = 30_000_000;
    pub(crate) const LEAST_WORK_PER_ELEMENT: u64 = 300;
    /// Parts of the bound. As a fractional packing comes within each, it is handed on: early, to
    /// help at all, and then twice more as it sharpens.
    pub(crate) const ESTIMATE_GAPS: [f64; 3] = [0.1, 0.02, 0.003];
    /// Parts of the bound within which it has converged: as a rule, and if a little more would take
    /// a cycle off the bound.
    pub(crate) const TOLERANCE: f64 = 2e-4;
    pub(crate) const FINE_TOLERANCE: f64 = 2e-6;
    /// It has stalled when this many rounds, and as many as came before, have not lowered the
    /// bound by this part.
    pub(crate) const STALL_ROUNDS: u32 = 30;
    pub(crate) const NOTICEABLE_GAIN: f64 = 5e-5;
    /// The weight up to which a cycle without value stays in the pool, since it may soon be needed.
    pub(crate) const KEEP_WEIGHT: f32 = 1.1;
    /// The weight that a cycle must lack to join the pool. Less is rounding.
    pub(crate) const LEAST_LACK: f32 = 1.0 / 65_536.0;
    /// While the bound is far off, pricing takes no weight to be below this part of the way from the
    /// fractional packing to the bound, spread over all vertices. Wide regions of weight 0 would
    /// make every search cover the graph, and its cycles long and useless.
    pub(crate) const FLOOR_SHARE: f64 = 0.5;
    /// The weight of each vertex when there is no packing to go by: that of a lattice of squares.
    pub(crate) const FIRST_WEIGHT: f32 = 0.25;
    /// A factor on each step. Going past the best value speeds up coordinate descent.
    pub(crate) const OVER_RELAXATION: f32 = 1.3;
    /// The part of the way that the anchors move. The whole way makes them swing.
    pub(crate) const ANCHOR_STEP: f32 = 0.9;
    /// Moves of the anchors in a round at least, so that new cycles get a value before pricing.
    pub(crate) const LEAST_STEPS: u64 = 2;
    /// Moves of the anchors after new cuts, which have no weight yet.
    pub(crate) const STEPS_AFTER_CUTS: u64 = 8;
    /// A factor on the stiffness in each of so many first rounds, which steadies the weights.
    pub(crate) const SOFTENING: f32 = 0.98;
    pub(crate) const SOFTENING_ROUNDS: u32 = 64;
    /// Classes of weight by which roots are ordered. Few keep neighbours together in the cache.
    pub(crate) const CLASSES: usize = 8;
}

pub(crate) mod clusters {
    /// The part of the bound that the fractional packing must come within before cuts are sought,
    /// and the rounds between two searches. Before that, violations are mostly overloads.
    pub(crate) const CUTTING_GAP: f64 = 0.02;
    pub(crate) const PERIOD: u32 = 8;
    /// Later, the rounds between two searches are this part of all so far, as new cuts get rare.
    pub(crate) const PERIODS_PER_DOUBLING: u32 = 4;
    /// Vertices in a cluster at most, and the divisors tried on it: the lengths of short cycles.
    pub(crate) const LARGEST: u32 = 128;
    pub(crate) const DIVISORS: std::ops::RangeInclusive<u32> = 2..=4;
    /// Cycles. A cluster that is violated by less is mostly so by chance.
    pub(crate) const LEAST_VIOLATION: f64 = 0.1;
    /// Steps of similarity between 0 and 1. Edges within one step join their ends at once.
    pub(crate) const SIMILARITY_LEVELS: usize = 64;
    /// Neighbours by which the similarity of an edge's ends is estimated, which keeps it linear.
    pub(crate) const SIMILARITY_SAMPLE: usize = 16;
}

pub(crate) mod growth {
    /// Vertices in a set at most. Larger ones are left to the clusters, which cost less.
    pub(crate) const LARGEST: usize = 16;
    /// Divisors from 2 to this are tried: the lengths of short cycles.
    pub(crate) const MOST_DIVISOR: u32 = 4;
    /// Cycles. Weaker cuts are many, and do not lower the LP.
    pub(crate) const LEAST_VIOLATION: f32 = 0.1;
    /// The factor by which a larger set must be more violated to be preferred, as it slows pricing.
    pub(crate) const LARGER_MARGIN: f32 = 1.2;
    /// The value below which a cycle is ignored. The first-order method has many such.
    pub(crate) const LEAST_VALUE: f32 = 1e-3;
}

pub(crate) mod rounding {
    /// The part of the way from the count to the fractional packing that it expects to go, and the
    /// factor by which each rounding in vain lowers that.
    pub(crate) const EXPECTED_GAIN: f64 = 0.3;
    pub(crate) const DOUBT: f64 = 0.6;
    /// Steps of the first rounding, the factor for each later one, and the most.
    pub(crate) const FIRST_STEPS: f64 = 30.0;
    pub(crate) const STEP_GROWTH: f64 = 1.6;
    pub(crate) const MOST_STEPS: f64 = 1000.0;
    /// The reward grows from hardly felt to decisive, in cycles for a value of 1.
    pub(crate) const FIRST_REWARD: f32 = 0.2;
    pub(crate) const LAST_REWARD: f32 = 1.5;
    /// The stiffness, in weights of a typical vertex. It keeps the loads near 1 against the reward.
    pub(crate) const STIFFNESS: f32 = 3.3;
    /// The part by which that is lowered at most, at random, once roundings fail. Soft ones are worse
    /// on average, but more often best on small graphs.
    pub(crate) const STIFFNESS_SPREAD: f32 = 0.6;
    /// Pricing waits for one in so many of the steps, in which the weights settle.
    pub(crate) const SETTLING_DIVISOR: u32 = 8;
    /// The part of the average weight that pricing takes every vertex to have at least.
    pub(crate) const FLOOR_SHARE: f32 = 0.2;
    /// The weight up to which a cycle without value stays in the pool. Weights swing widely here.
    pub(crate) const KEEP_WEIGHT: f32 = 2.0;
    /// The work of annealing from the rounded packing, as a part of that of the rounding.
    pub(crate) const POLISH: f64 = 0.3;
    /// Values from which cycles are taken, in turn. It sorts them well enough in linear time.
    pub(crate) const THRESHOLDS: [f32; 6] = [0.9, 0.7, 0.5, 0.35, 0.2, 0.05];
}

/// The two engines of the simplex method.
pub(crate) mod lp {
    /// Rows up to which an LP begins on the dense inverse, and the most for which it ever has one, 32 MB.
    pub(crate) const SMALL_ROWS: usize = 500;
    pub(crate) const MOST_DENSE_ROWS: usize = 2000;
    /// Pivots of Clp between two pauses at least, since each costs a factorization. Tests pause at once.
    pub(crate) const LEAST_PIVOTS: usize = if cfg!(test) { 1 } else { 100 };
    /// Pivots that are applied to the inverse at once. Each one that waits slows the next.
    pub(crate) const MOST_WAITING: usize = 16;
    /// Multiplications in vector lanes that make a unit of work.
    pub(crate) const PRODUCTS_PER_WORK: usize = 40;
    /// By how much a value or a price may be on the wrong side in an optimum, and by how much a step
    /// may put one there for the sake of a larger pivot.
    pub(crate) const TOLERANCE: f64 = 1e-7;
    pub(crate) const SLIP: f64 = 1e-9;
    /// A smaller entry is taken for a rounding error, and never for a pivot.
    pub(crate) const LEAST_PIVOT: f64 = 1e-6;
    /// By about how much the first phase moves the zeros. Later ones move them less.
    pub(crate) const PERTURBATION: f64 = 5e-7;
    /// The error, for each row, at which the inverse is built anew, and the pivots between two looks at it.
    pub(crate) const MOST_ERROR: f64 = 1e-8;
    pub(crate) const PIVOTS_PER_CHECK: usize = 1000;
    /// Phases, and pivots for each row and column, after which a solve is left to Clp. Most take two
    /// phases, and fewer pivots than there are rows.
    pub(crate) const MOST_PHASES: u32 = 20;
    pub(crate) const MOST_PIVOTS_PER_VARIABLE: usize = 30;
}

pub(crate) mod simplex {
    use std::ops::Range;

    /// Pivots that column generation is expected to take for each vertex that the packing uses.
    pub(crate) const PIVOTS_PER_VERTEX: u64 = 10;
    /// Work for each vertex that a pivot is expected to take, before one has been measured.
    pub(crate) const FIRST_PIVOT_WORK: u64 = 5;
    /// The factor by which it overstates its work. That lets the first-order method get ahead, whose
    /// columns and weights then save most of the pivots.
    pub(crate) const RESTRAINT: f64 = 5.0;
    /// That factor once a fractional packing is within a cycle and this part of the bound.
    pub(crate) const LATE_RESTRAINT: f64 = 1.5;
    pub(crate) const NEARLY_SOLVED: f64 = 0.001;
    /// The first turn counts as n² divided by this: nothing at a thousand vertices, and minutes at
    /// a hundred thousand, where Clp would hold up a stop.
    pub(crate) const SETUP_DIVISOR: u64 = 8;
    /// The part of the bound that a fractional packing must come within before the weights guide
    /// the heuristics. Earlier weights mislead them.
    pub(crate) const GUIDING_GAP: f64 = 0.1;
    /// The part of the LP's excess over the goal, and the cycles, by which the bound may stay above
    /// the LP. The last columns cost the most and change nothing.
    pub(crate) const CLOSE_ENOUGH: f64 = 0.1;
    pub(crate) const TOLERANCE: f64 = 1e-3;
    /// Parts of the way from the LP's duals to the centre at which pricing looks, until it finds
    /// cycles. The last is exact.
    pub(crate) const PULLS: [f64; 4] = [0.35, 0.1, 0.003, 0.0];
    /// The first columns are the cycles of fewer vertices than this, which grows by this part for
    /// as long as there are none.
    pub(crate) const FIRST_LENGTH: f64 = 3.5;
    pub(crate) const LENGTH_GROWTH: f64 = 0.3;
    /// A random factor on the degrees that order the roots, so that each round finds other cycles.
    pub(crate) const ORDER_NOISE: Range<u32> = 300..1000;
    /// A column is idle if it weighs more than this, and may go after so many idle solves, once
    /// there are as many such columns as vertices and at least so many. Clp pays for each column.
    pub(crate) const IDLE_WEIGHT: f64 = 1.08;
    pub(crate) const COLUMN_AGE: u8 = 3;
    pub(crate) const LEAST_IDLE_COLUMNS: usize = 200;
}

pub(crate) mod cuts {
    /// The divisors of the eliminations in a round: at first, since odd sets close most graphs, and
    /// once they have stalled.
    pub(crate) const FIRST_DIVISORS: &[u32] = &[2; 4];
    pub(crate) const DIVISORS: &[u32] = &[2, 2, 2, 2, 3, 3, 5];
    /// Vertices in a cut at first, and how often stalls may double that. Large sets slow pricing.
    pub(crate) const LARGEST_SET: usize = 15;
    pub(crate) const MOST_EFFORT: u32 = 3;
    /// Stalls in a row after which a certificate is left as it is: some at the highest effort.
    pub(crate) const MOST_STALLS: u32 = 8;
    /// Stalls after which sets are grown too. Sooner, those cuts get in the way of elimination.
    pub(crate) const GROWTH_EFFORT: u32 = 3;
    /// A round stalls if the LP falls by less than this part of its excess over the goal, which
    /// counts as within this range of cycles.
    pub(crate) const STALL_GAIN: f64 = 0.03;
    pub(crate) const GAP_RANGE: (f64, f64) = (0.2, 1.0);
    /// Cycles that the first round is expected to gain. Round r is expected to gain at least 1/r² of
    /// that, since a degenerate LP can stand still for some rounds and then fall.
    pub(crate) const FIRST_GAIN: f64 = 1.0;
    /// Rounds for which the first pace is expected to last.
    pub(crate) const FIRST_ROUNDS: f64 = 10.0;
    /// A round is overdue when it has had this many times the work of the last.
    pub(crate) const OVERDUE: f64 = 4.0;
    /// Rounds that it expects to need at least, for each stall in a row.
    pub(crate) const ROUNDS_PER_STALL: f64 = 6.0;
    /// Cycles by which the cuts of the first-order method must lower the LP to be taken over. Large
    /// sets get in the way of elimination.
    pub(crate) const LEAST_IMPORT_GAIN: f64 = 1.0;
    /// Cuts in a round at most: these, and so many for each fractional column. More overlap.
    pub(crate) const LEAST_CUTS: usize = 10;
    pub(crate) const ROUND_SHARE: f64 = 0.5;
    /// Cuts of one round that may hold the same vertex, since labels in pricing multiply there.
    pub(crate) const CUTS_AT_A_VERTEX: u8 = 4;
    /// The highest degree of a vertex whose neighbours are tried as a cut. Few cycles go around a larger star.
    pub(crate) const MOST_RAYS: usize = 8;
    /// Cycles. A weaker cut is not worth a row.
    pub(crate) const LEAST_VIOLATION: f64 = 0.02;
    /// Rounds that a cut may stay slack. It often binds again within the first two.
    pub(crate) const CUT_AGE: u8 = 3;
    /// The unused part of a vertex, for each step of the divisor, beyond which it spoils any cut.
    pub(crate) const MOST_SLACK: f64 = 0.4;
    /// What a whole unused vertex counts for, in entries, when the pivot of an elimination is chosen.
    pub(crate) const SLACK_COST: f64 = 400.0;
    /// A weight added to each price, so that free vertices are chosen at random too.
    pub(crate) const LEAST_PRICE: f64 = 0.01;
}

pub(crate) mod diving {
    /// Dives that are expected before one gains a cycle.
    pub(crate) const DIVES_PER_GAIN: f64 = 8.0;
    /// Fractional columns for which a dive is expected to cost the work of one more LP.
    pub(crate) const COLUMNS_PER_LP: f64 = 200.0;
    /// The factor by which the work expected for a gain rises with each dive that gains nothing, and
    /// with each cycle by which the best dive has stayed below the count.
    pub(crate) const FAILURE_GROWTH: f64 = 2.0;
    /// Work for which a dive takes back steps: this, and that of the LP or this part of all dives
    /// so far. So dives get more careful as time goes on.
    pub(crate) const LEAST_PATIENCE: u64 = 500_000;
    pub(crate) const PATIENCE_DIVISOR: u64 = 2;
    /// Rounds of pricing after a careful step. The dive needs good columns, not a proof.
    pub(crate) const PRICING_ROUNDS: u32 = 4;
    /// A step fixes one in so many of the fractional columns: while the goal is in reach, once it
    /// is not, and once work runs short.
    pub(crate) const CAREFUL: usize = 16;
    pub(crate) const HOPELESS: usize = 12;
    pub(crate) const HASTY: usize = 6;
    /// Halvings of the step after one was taken back, so that the culprit is soon alone.
    pub(crate) const CAUTION_STEP: u32 = 3;
    /// Single columns that may be ruled out. After that an earlier step is to blame.
    pub(crate) const RETRIES: u32 = 8;
    /// The most that is added at random to a column's value, so that dives differ, and the sum
    /// below which a column is too doubtful to be fixed along with others.
    pub(crate) const NOISE: f64 = 0.15;
    pub(crate) const LEAST_SCORE: f64 = 0.55;
}

pub(crate) mod enumeration {
    /// Cycles in the list at most, about 50 MB. A longer one is never searched to its end.
    pub(crate) const MOST_LISTED: usize = 400_000;
    /// The work expected before a listing has begun, in solves of the first LP.
    pub(crate) const FIRST_RATIO: f64 = 4.0;
    /// The work expected after a listing that is under way, as a multiple of its work so far.
    pub(crate) const LISTING_RATIO: f64 = 30.0;
    /// However little of the search seems done, it may end within this many times its work so far:
    /// without automorphisms, and with them, since they cut the upper levels to a few branches each.
    pub(crate) const LUCK: f64 = 1000.0;
    pub(crate) const SYMMETRIC_LUCK: f64 = 3.0;
    /// Work, a few seconds, with each of which that factor grows by its first value.
    pub(crate) const LUCK_FADING: f64 = 1e9;
    /// A new list is made when cuts have shrunk the gap by this factor and these cycles, unless the
    /// search expects to end within so many times its work.
    pub(crate) const NEW_LIST_GAP: f64 = 0.5;
    pub(crate) const LEAST_GAP_CHANGE: f64 = 0.01;
    pub(crate) const NEAR_RATIO: f64 = 100.0;
    /// Work for each element that a level costs before it looks for automorphisms, which takes
    /// about as much, and the work that it may always spend on them.
    pub(crate) const SYMMETRY_PATIENCE: u64 = 400;
    pub(crate) const LEAST_SYMMETRY_WORK: u64 = 1 << 20;
    /// Vertices to fix before all differ. A graph that needs more has many interchangeable parts,
    /// and too many generators to be worth using.
    pub(crate) const MOST_CHOICES: usize = 24;
}

pub(crate) mod branching {
    /// The work expected of a tree at least, in solves of the first LP.
    pub(crate) const LEAST_NODES: f64 = 30.0;
    /// The work left, as a multiple of the work so far, is this factor times this power of the odds
    /// against a leaf being done. Later parts of a tree cost less, since it begins with the larger sides.
    pub(crate) const LATER_COST: f64 = 0.6;
    pub(crate) const LATER_EXPONENT: f64 = 0.7;
    /// However little of the tree seems done, it may end within this many times its work so far.
    pub(crate) const LUCK: f64 = 10.0;
    /// A tree starts over if less than this part of it seems done once it has had this many times the
    /// work of the trees before it, and at least so many solves of the first LP. Tests start over sooner.
    pub(crate) const RESTART_PROGRESS: f64 = 0.02;
    pub(crate) const RESTART_GROWTH: f64 = 1.0;
    pub(crate) const RESTART_NODES: f64 = if cfg!(test) { 1.0 } else { 100.0 };
    /// Rounds of cuts before an edge is chosen for a caller, whose LP has none yet.
    pub(crate) const FORK_CUT_ROUNDS: u32 = 2;
    /// Threads on one tree. It seldom has more nodes open.
    pub(crate) const MOST_COPIES: usize = 64;
    /// A node gets more cuts while a round closes this part of its gap, and these cycles.
    pub(crate) const CUT_GAIN: f64 = 0.15;
    pub(crate) const LEAST_CUT_GAIN: f64 = 1e-3;
    /// Cycles that a node may list, and its work on listing them as a multiple of that on its LP.
    /// Beyond that, pricing on the graph is cheaper.
    pub(crate) const MOST_LISTED: usize = 300_000;
    pub(crate) const LISTING_WORK: u64 = 20;
    /// Work that a listing always gets, since the root's LP comes almost free.
    pub(crate) const LEAST_LISTING_WORK: u64 = 60_000_000;
    /// The gap, in cycles, below which the cycles of a node are listed at first. It is set to a multiple of a
    /// node's gap after a success and after a failure, and creeps up with each node not tried.
    pub(crate) const FIRST_LISTABLE_GAP: f64 = 1.0;
    pub(crate) const GAP_GROWTH: f64 = 1.5;
    pub(crate) const GAP_SHRINKAGE: f64 = 0.7;
    pub(crate) const GAP_CREEP: f64 = 1.03;
}

pub(crate) mod listed {
    pub(crate) use super::branching::LEAST_CUT_GAIN;

    /// A node gets cuts if a round is expected to gain this many cycles, about what two levels of branching
    /// do. Each level since the last round is taken to add what that gained, and this much more.
    pub(crate) const CUT_HOPE: f64 = 0.2;
    pub(crate) const LEAST_CUT_HOPE: f64 = 0.01;
    /// It gets more while a round closes this part of its gap.
    pub(crate) const CUT_GAIN: f64 = 0.4;
    /// Columns that one round of pricing adds at most: these, and one for so many vertices.
    pub(crate) const LEAST_NEW_COLUMNS: usize = 20;
    pub(crate) const NEW_COLUMNS_DIVISOR: usize = 2;
}

/// The choice of two vertices to branch on.
pub(crate) mod pairs {
    /// A weight added to each vertex, so that the values count for more than the weights do.
    pub(crate) const LEAST_WEIGHT: f64 = 0.2;
    /// The part by which a pair's rank is raised at most, at random, so that restarts differ.
    pub(crate) const NOISE: f64 = 0.1;
    /// Pairs in a row that may be worse than the best, for each cycle of the gap up to 1, since a
    /// wider gap has a larger subtree to save. So many times as many are tried at most.
    pub(crate) const LOOKAHEAD_PER_CYCLE: f64 = 30.0;
    pub(crate) const PROBES_PER_LOOKAHEAD: usize = 3;
    /// Pivots in one trial. The first few show most of the difference between pairs.
    pub(crate) const PROBE_PIVOTS: usize = 20;
    /// Cycles. A smaller fall of the LP counts as this much, so that the other side still decides.
    pub(crate) const LEAST_FALL: f64 = 1e-4;
    /// Cycles by which a trial must end below the goal for its side to count as closed.
    pub(crate) const CLOSING_MARGIN: f64 = 1e-3;
    /// The most of a subtree that one side is expected to have.
    pub(crate) const MOST_PART: f64 = 0.95;
}

pub(crate) mod treewidth {
    /// Vertices in a feedback set up to which the tables are sure to come quickly.
    pub(crate) const QUICK_FEEDBACK_SET: usize = 7;
    /// Work for each element that it expects before it has a decomposition. Most graphs have no
    /// narrow one, so this is many times what the search for one costs.
    pub(crate) const ORDERING_WORK_PER_ELEMENT: f64 = 1e5;
    /// The factor by which each further vertex in a bag is expected to raise its work. Dominance
    /// keeps lattices near it; other graphs soon show that they cost more.
    pub(crate) const BAG_GROWTH: f64 = 2.0;
    /// The work for each unit of that growth, until a table has shown it: about 4 on lattices, and
    /// 100 on random graphs.
    pub(crate) const FIRST_FACTOR: f64 = 10.0;
    /// Bags over which the work for their size is averaged.
    pub(crate) const RECENT_BAGS: f64 = 8.0;
    /// Orderings tried at most, and at most if none fits. Later ones seldom save a vertex.
    pub(crate) const ATTEMPTS: usize = 48;
    pub(crate) const ATTEMPTS_IN_VAIN: usize = 2;
    /// One random ordering in so many is a sweep, which wins on strips and loses elsewhere.
    pub(crate) const SWEEP_PERIOD: usize = 4;
    /// The search for an ordering ends when the tables promise to cost less than this many times
    /// its work, since a better one could save no more.
    pub(crate) const TABLE_COST_PER_WORK: f64 = 2.0;
    /// Pairings and states in one table, about a gigabyte. Larger ones would take days to join.
    pub(crate) const MAX_MATCHINGS: usize = 1 << 22;
    pub(crate) const MAX_CANDIDATES: usize = 1 << 25;
    /// Bytes that it may hold on to among other methods. Tables that need more take minutes.
    pub(crate) const MOST_HELD: usize = 256 << 20;
}

pub(crate) mod bitset {
    /// The work expected on a graph of no vertices, and the vertices that double it: a tenth of a
    /// millisecond at 30, and tens of milliseconds at 64.
    pub(crate) const LEAST_WORK: f64 = 100.0;
    pub(crate) const DOUBLING_VERTICES: f64 = 4.0;
    /// A search that has outlasted that expects this many times its work so far.
    pub(crate) const OVERRUN: f64 = 4.0;
    /// Vertices. In smaller states, branching is cheaper than splitting and the stronger bounds.
    pub(crate) const THOROUGH_FROM: u32 = 12;
    /// Failures before the table is made, so that a short search allocates nothing; its slots for
    /// each failure, so that few are evicted; and the most slots, 16 MB.
    pub(crate) const FIRST_FAILURES: usize = 64;
    pub(crate) const SLOTS_PER_FAILURE: usize = 16;
    pub(crate) const MOST_SLOTS: usize = 1 << 20;
}

/// The shortcuts and the guessing of the `fpt` strategy.
pub(crate) mod fpt {
    /// Vertices in a feedback set from which the bare steps cannot be expected to end, so that even
    /// they begin with a greedy packing.
    pub(crate) const OUT_OF_REACH: usize = 256;
    /// Vertices up to which counting over all subsets is as quick as setting up the guessing.
    pub(crate) const DIRECT_VERTICES: usize = 12;
    /// Work for each element, and the most, on a packing before any guessing. Most components are
    /// settled by then, and the others get more later.
    pub(crate) const FIRST_IMPROVING_PASSES: u64 = 500;
    pub(crate) const MOST_FIRST_IMPROVING_WORK: u64 = 2_000_000;
    /// Work of the guessing between two turns at the packing, and the work of such a turn. Which of
    /// the two will close the gap is not known, and a unit of guessing takes less time.
    pub(crate) const GUESSING_TURN: u64 = 400_000;
    pub(crate) const IMPROVING_TURN: u64 = 100_000;
    /// Work that the guessing gets on one of several components, and the factor for each further
    /// try. It starts afresh each time, so a third of the work is repeated.
    pub(crate) const FIRST_ALLOWANCE: u64 = 2_000_000;
    pub(crate) const ALLOWANCE_GROWTH: u64 = 4;
    /// A component with up to this many vertices for each in S goes into S whole.
    pub(crate) const WHOLE_RATIO: usize = 2;
    /// With more vertices than this for each in S, counting by girth is too weak to be worth finding.
    pub(crate) const COUNTING_RATIO: usize = 16;
    /// Work up to which the first instance is spared the bounds, and vertices up to which it is
    /// solved whatever its bound. That gives the exact stage its turn at little cost.
    pub(crate) const FIRST_INSTANCE_WORK: u64 = 1 << 16;
    pub(crate) const FIRST_INSTANCE_VERTICES: usize = 16;
    /// Vertices in S from which threads share the guesses. With fewer they are left to the exact stage.
    pub(crate) const THREADED_FROM: u32 = 10;
    /// Shares of the guesses for each thread, since their sizes differ widely.
    pub(crate) const SHARES_PER_THREAD: usize = 8;
    /// Guesses are dealt out to threads at the depth where there could be this many.
    pub(crate) const DEALING_BREADTH: u32 = 1 << 16;
}
