/*
 * cyclepack: packs disjoint cycles in multigraphs, undirected or directed.
 *
 * Build a cp_graph, call cp_solve, and read the cp_result: a checked packing and a proved upper
 * bound, which meet when the packing is optimal. A loop is a cycle of length 1, and two parallel
 * edges, or two opposite arcs, are a cycle of length 2.
 *
 * These conventions hold for every function:
 *
 * Errors.   A call that can fail returns a cp_status, and cp_last_error() then names the cause.
 *           Unless it says otherwise, a failed call changes nothing, its output arguments included.
 *           A function that returns a value instead gives 0 or NULL for a bad argument, and also
 *           sets cp_last_error().
 * Pointers. NULL is refused unless it is given a meaning, or stands for an array of length 0.
 *           Freeing NULL does nothing. No pointer argument is kept after the call, except the
 *           user data of a callback. A const pointer that is returned belongs to the library.
 * Text.     Strings end with a NUL and are UTF-8, except paths outside Windows, which are any bytes.
 * Threads.  Handles are independent of each other and tied to no thread. Many threads may read
 *           one at once. A call that would change a graph or a solver that is in use, from another
 *           thread or from a callback, is refused with CP_ERROR_BUSY.
 * Callbacks must return: no longjmp, and no C++ exception, may leave one.
 * Growth.   Later versions only add functions, enum values, and fields at the end of a struct that
 *           starts with its size. Nothing here is ever removed or changed.
 * The host. The library never prints, installs a signal handler, reads the environment or recurses
 *           as deep as its input, and no thread of its own outlives a call. If memory runs out for
 *           anything that grows with the input, the call fails or ends early. The library aborts
 *           only if the system refuses it a small block of fixed size.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

#ifndef CYCLEPACK_H
#define CYCLEPACK_H

/* Generated from src/ffi by cbindgen: edit that, not this file. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** The version of this header. */
#define CP_VERSION_MAJOR 1
#define CP_VERSION_MINOR 1
#define CP_VERSION_PATCH 0

/** The revision of the interface that this header describes. It goes up when something is added. */
#define CP_ABI_VERSION 3

/** Stands for "none" in place of a number: no target, cap or bound, or an option left at its default. */
#define CP_ABSENT UINT32_MAX

/** Whether a call worked. What a solve found is its cp_outcome: reaching a limit is no error. */
typedef int32_t cp_status;
enum {
    /** The call worked. */
    CP_OK = 0,
    /** An argument is NULL, out of range or names nothing. */
    CP_ERROR_INVALID_ARGUMENT = 1,
    /** The input is past a size limit. */
    CP_ERROR_TOO_LARGE = 2,
    /** The system refused an allocation. */
    CP_ERROR_OUT_OF_MEMORY = 3,
    /** A file could not be opened, read or written. */
    CP_ERROR_IO = 4,
    /** A file is malformed or ambiguous; the message gives the file and the line. */
    CP_ERROR_PARSE = 5,
    /** A packing or a certificate does not hold for the graph. */
    CP_ERROR_VERIFICATION = 6,
    /** A registered stage failed, or reported something that did not pass its checks. */
    CP_ERROR_STAGE = 7,
    /** A plugin could not be loaded. */
    CP_ERROR_PLUGIN = 8,
    /** A call that has no partial answer to give was stopped, or reached a limit on time or work. */
    CP_ERROR_INTERRUPTED = 9,
    /** The handle is in use by a call that has not ended. */
    CP_ERROR_BUSY = 10,
    /** A fault in cyclepack itself, caught before it became a wrong answer. */
    CP_ERROR_INTERNAL = 11,
};

/** What a solve found. The packing and the bound hold whatever the outcome. */
typedef int32_t cp_outcome;
enum {
    /** There is no result: the argument was NULL. */
    CP_OUTCOME_NONE = 0,
    /**
     * With no target (see cp_solver_set_target): the number of cycles, or the value in each objective,
     * equals its bound.
     */
    CP_OUTCOME_OPTIMAL = 1,
    /** With a target: the result has exactly that many cycles. */
    CP_OUTCOME_FOUND = 2,
    /** With a target or a cutoff: the bound proves that no packing reaches it. */
    CP_OUTCOME_IMPOSSIBLE = 3,
    /** Time ran out first. */
    CP_OUTCOME_TIME_LIMIT = 4,
    /**
     * Memory ran out first: the solver's limit, or the system's. The fpt and treewidth strategies also
     * end so if a part of the graph is too large for their exact stage; see cp_result_reason.
     */
    CP_OUTCOME_MEMORY_LIMIT = 5,
    /** The caller stopped the solve first. */
    CP_OUTCOME_STOPPED = 6,
    /**
     * There is no best packing: shared vertices alone make a cycle or chain that adds to the count or
     * value, and a packing can repeat it any number of times. The result has it once, and its upper
     * bound is CP_ABSENT.
     */
    CP_OUTCOME_UNBOUNDED = 7,
    /** The work limit was reached first, or the quick strategy ended without a proof. */
    CP_OUTCOME_WORK_LIMIT = 8,
    /** The count or value is as close to the bound as cp_solver_set_gap asks. */
    CP_OUTCOME_GAP_LIMIT = 9,
};

/**
 * A stage is a step of a solve that a callback can replace. Each kind below says what the stage must
 * report before it returns CP_DONE.
 */
typedef int32_t cp_stage_kind;
enum {
    /**
     * A feedback vertex set: vertices that meet every cycle. If the task has a target, that many
     * disjoint cycles will do instead.
     */
    CP_STAGE_FVS = 1,
    /** One cycle, or none in a forest. If it is not a shortest one, the solve is slower but still right. */
    CP_STAGE_SHORT_CYCLE = 2,
    /** One or more disjoint cycles. */
    CP_STAGE_HEURISTIC = 3,
    /** An upper bound. */
    CP_STAGE_BOUND = 4,
    /**
     * Disjoint cycles, a bound or both. Together with what was known before, they must settle the
     * task: the count meets the bound or reaches the target, or the bound is below the target. To
     * claim that its cycles are the most possible, the stage must report that bound too.
     */
    CP_STAGE_EXACT = 5,
    /**
     * Values for the cycles or chains in cp_task.batch. A score stage is called for every kind of
     * problem, whatever its flags, and may not return CP_DECLINED. The solver must have a length cap.
     */
    CP_STAGE_SCORE = 6,
};

/** What two cycles of a packing may not share. */
typedef int32_t cp_disjoint;
enum {
    /** Cycles share no vertex, except those marked by cp_graph_set_shared. */
    CP_DISJOINT_VERTICES = 0,
    /** Cycles share no edge. They may meet at any vertex, though no cycle passes one twice. */
    CP_DISJOINT_EDGES = 1,
};

/** How a stage ended. No verdict has the value 0, so a callback that returns 0 by accident is an error. */
typedef int32_t cp_verdict;
enum {
    /** The stage reported all that its cp_stage_kind asks for. */
    CP_DONE = 1,
    /** Its report is thrown away, and the strategy's built-in stage runs instead. */
    CP_DECLINED = 2,
    /**
     * It reported a partial result, or none. If the solve is not ending, the built-in stage goes
     * on from there.
     */
    CP_STOPPED = 3,
    /** The solve fails with CP_ERROR_STAGE, and the message given to `fail`. */
    CP_FAILED = 4,
};

/** The overall algorithm. It decides which stages are called, and on which graphs. */
typedef int32_t cp_strategy;
enum {
    /**
     * Shrinks the graph by reduction rules, finds a packing and a bound for each component that is
     * left, and searches until they meet. The fastest in practice.
     */
    CP_STRATEGY_AUTO = 0,
    /**
     * The algorithm of Lokshtanov, Mouawad, Saurabh and Zehavi: deterministic, in polynomial space,
     * and in time linear in the graph for a fixed number of cycles k.
     */
    CP_STRATEGY_FPT = 1,
    /** The Erdos-Posa theorem, then dynamic programming over a tree decomposition. */
    CP_STRATEGY_TREEWIDTH = 2,
    /**
     * A good packing in next to no time, and a weak bound. It calls no stage but a score stage, and
     * starts no thread. The solver reuses its working memory from one such solve to the next.
     */
    CP_STRATEGY_QUICK = 3,
};

/**
 * The bits of cp_stage.flags. The plain problem asks for the most vertex-disjoint cycles, of any
 * length, in an undirected graph. The flags from CP_STAGE_DIRECTED to CP_STAGE_CHAINS name its
 * variants. A stage is called only if it has the flag of every variant that applies; see
 * cp_task.variants and cp_result_skipped_stage.
 *
 * An fvs stage gets a variant only if it has CP_STAGE_KERNEL and the objective is the number of
 * cycles. A short-cycle stage gets only the plain problem.
 */
typedef int32_t cp_stage_flag;
enum {
    /**
     * Several threads may be in the callback at once. A solver's stages that lack this flag run one at
     * a time.
     */
    CP_STAGE_CONCURRENT = 1,
    /** It handles directed graphs. */
    CP_STAGE_DIRECTED = 2,
    /** It handles a length cap. */
    CP_STAGE_MAX_LENGTH = 4,
    /** It handles shared vertices. */
    CP_STAGE_SHARED = 8,
    /** It handles edge-disjoint cycles. */
    CP_STAGE_EDGE_DISJOINT = 16,
    /** It handles objectives other than the most cycles. The stage must have CP_STAGE_KERNEL too. */
    CP_STAGE_OBJECTIVES = 32,
    /** It handles chains, and the cap on their length. The stage must have CP_STAGE_KERNEL too. */
    CP_STAGE_CHAINS = 64,
    /**
     * It is called for each component of the kernel (the graph that the reduction rules leave) whose
     * variants it handles. Without this flag, a stage gets the whole, unreduced input whenever a
     * variant applies.
     */
    CP_STAGE_KERNEL = 128,
};

/** What a progress callback returns. Any value but CP_PROGRESS_CONTINUE stops the solve. */
typedef int32_t cp_reply;
enum {
    /** End the solve with CP_OUTCOME_STOPPED. */
    CP_PROGRESS_STOP = 0,
    /** Go on. */
    CP_PROGRESS_CONTINUE = 1,
};

/**
 * A proof of an upper bound for one graph and one problem. It is only a claim until
 * cp_verify_certificate or cp_solver_check_certificate has accepted it. It never changes. Free it with
 * cp_certificate_free.
 */
typedef struct cp_certificate cp_certificate;

/**
 * One solve, divided into pieces: smaller problems that any solver may work on, anywhere and in any
 * order. The division solves nothing itself. It combines the answers that you report, in about linear
 * time for each call, and the solve is finished once no piece is open (cp_piece.is_open). One thread
 * at a time may use it. It outlives its graph and solver; free it with cp_division_free.
 */
typedef struct cp_division cp_division;

/**
 * A multigraph of up to 10^9 vertices and 10^9 edges. Free it with cp_graph_free.
 * Many threads may solve one graph at once, each with its own solver.
 */
typedef struct cp_graph cp_graph;

/**
 * Options for reading graph files, and the place reached in a file of many graphs. The format,
 * compression and encoding are detected from the content, so most files need no reader. A changed
 * option applies from the next file on. Free it with cp_reader_free.
 */
typedef struct cp_reader cp_reader;

/**
 * A problem shrunk by all reduction rules: the kernel, which is the graph that they leave, and what is
 * needed to turn its packings into those of the input. The input's maximum number of cycles is
 * cp_reduction_taken plus the kernel's. Under other objectives, input and kernel have the same best
 * values. It never changes, and outlives its input. Free it with cp_reduction_free.
 */
typedef struct cp_reduction cp_reduction;

/**
 * A packing that was checked against the graph, an upper bound, and statistics. It never changes,
 * and outlives its graph and solver. Free it with cp_result_free; every pointer read from it is
 * valid until then.
 */
typedef struct cp_result cp_result;

/**
 * Options, stages and a progress callback, for any number of solves, one at a time. Free it with
 * cp_solver_free. While it solves, only cp_solver_stop and cp_solver_set_cancelled may be called
 * on it; the rest give CP_ERROR_BUSY.
 */
typedef struct cp_solver cp_solver;

/** A column of weights. The weight of edge e is `units[e]` times ten to the power of minus `decimals`. */
typedef struct cp_weights {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** The digits after the point. */
    uint32_t decimals;
    /** The name that an objective calls it by. */
    const char *name;
    /** A whole number for each edge. */
    const int64_t *units;
    /** The length of `units`: the number of edges that the graph had when the column was set. */
    uint32_t count;
    /** Whether the weights had too many digits and were rounded; see cp_graph_set_float_weights. */
    bool rounded;
    /** Zeros. They fill the struct, so that any later field changes its size. */
    uint8_t reserved[3];
} cp_weights;

/** The state of a running solve. */
typedef struct cp_progress {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** The size of the best packing so far. */
    uint32_t count;
    /** The best bound so far. */
    uint32_t upper_bound;
    /** The time since the solve began. */
    double seconds;
    /** The objective that is being worked on, counted from 0. The earlier ones have met their bounds. */
    uint32_t objective;
    /**
     * The digits after the point. This field and the next five mean the same as in cp_objective, for
     * that objective and the best packing so far.
     */
    uint32_t decimals;
    /** The exact value, in units. */
    int64_t value_units;
    /** The exact bound in units, or 0 if `has_bound` is false. */
    int64_t bound_units;
    /** The double nearest to the value. */
    double value;
    /** The double nearest to the bound, or NaN if `has_bound` is false. */
    double bound;
    /** Whether there is a bound yet. */
    bool has_bound;
    /** Zeros. They fill the struct, so that any later field changes its size. */
    uint8_t reserved[7];
} cp_progress;

/** Is called with a solve's progress. `progress` is valid until the callback returns. */
typedef cp_reply (*cp_progress_callback)(const struct cp_progress *progress, void *data);

/**
 * The value of a packing in one objective, and the bound on it. Both are on the scale of the weights
 * and keep their sign: a minimised cost of 22 is 22, not -22.
 */
typedef struct cp_objective {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** The digits after the point in `value_units` and `bound_units`: with 2, 250 units are 2.5. */
    uint32_t decimals;
    /** "cycles", "edges" or the name of a column of weights, without a minus. */
    const char *name;
    /** The exact value of the packing, as a whole number of units. */
    int64_t value_units;
    /**
     * The exact bound, in units: no packing that is best in the earlier objectives does better. 0 if
     * `has_bound` is false.
     */
    int64_t bound_units;
    /** The double nearest to the value. */
    double value;
    /** The double nearest to the bound. NaN if `has_bound` is false. */
    double bound;
    /**
     * Whether there is a bound. It can be missing only in a graph with shared vertices, or if a limit
     * came before a score stage had scored every cycle and chain.
     */
    bool has_bound;
    /** Whether less is better, so that the bound is a lower one. */
    bool minimized;
    /** Whether its weights were rounded. */
    bool rounded;
    /** Whether a score stage gave the value, which then need not be a sum over the edges. */
    bool scored;
    /** Zeros. They fill the struct, so that any later field changes its size. */
    uint8_t reserved[4];
} cp_objective;

/** The work of one stage in one solve. */
typedef struct cp_stage_statistics {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** The kind of the stage. */
    cp_stage_kind kind;
    /** Its name. */
    const char *name;
    /** How often it was called, declined calls included. */
    uint64_t calls;
    /** The time in those calls, summed over threads. */
    double seconds;
} cp_stage_statistics;

/** The work of one method of the built-in search in one solve, over all components and threads. */
typedef struct cp_method_statistics {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** Its name, such as "annealing". Later versions may have other methods. */
    const char *name;
    /** How many turns it had. The methods of the search take turns at running. */
    uint64_t turns;
    /** Its units of work. A unit is about one edge visited, and takes a few nanoseconds. */
    uint64_t work;
    /** The time in its turns. */
    double seconds;
    /** By how much it raised the count or, under other objectives, the value in units. */
    uint64_t cycles_gained;
    /** By how much it lowered the bound on that count or value. */
    uint64_t bound_lowered;
} cp_method_statistics;

/** A statistic that the strategy keeps under a name, such as "guesses". Later versions may add names. */
typedef struct cp_counter {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** What is counted. */
    const char *name;
    /** How many. */
    uint64_t value;
} cp_counter;

/** A chosen stage that was not called, because it does not handle the problem. */
typedef struct cp_skipped_stage {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** Its kind. */
    cp_stage_kind kind;
    /** Its name. */
    const char *name;
    /** A sentence for the user that says that it was skipped, and why. */
    const char *notice;
} cp_skipped_stage;

/**
 * A solution of the cycle LP, the linear relaxation of the problem: a fractional packing, and dual
 * prices that bound every such packing. A fractional packing gives each cycle or chain an amount from
 * 0 to 1, so that the amounts through each vertex (under CP_DISJOINT_EDGES, each edge) add up to at
 * most 1. The optimum of the LP lies between `value` and `bound`.
 */
typedef struct cp_fractional {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** The number of cycles and chains that have an amount. A chain begins at its source. */
    uint32_t cycle_count;
    /** What the fractional packing is worth in the first objective, on the scale of cp_objective.value. */
    double value;
    /**
     * No fractional packing does better. It is infinite if a limit came before a score stage had
     * scored every cycle and chain.
     */
    double bound;
    /** The number of vertices of each cycle or chain. */
    const uint32_t *cycle_lengths;
    /** The vertices of each cycle or chain in order, one cycle or chain after the other. */
    const uint32_t *cycle_vertices;
    /** The number of ids that each cycle or chain has in `cycle_edges`; all 0 if that is NULL. */
    const uint32_t *edge_counts;
    /**
     * The edge ids of each cycle or chain in order, under CP_DISJOINT_EDGES or with a score stage.
     * Otherwise NULL, and each uses the best of any parallel edges.
     */
    const uint32_t *cycle_edges;
    /** The amount of each cycle or chain. */
    const double *amounts;
    /**
     * A price for each vertex, or under CP_DISJOINT_EDGES for each edge. The prices on a cycle or
     * chain add up to at least its value, and all prices add up to `bound`. If the objective is
     * minimised, read minus the value and minus `bound` there.
     */
    const double *prices;
    /** The number of prices. It is 0 if a limit came before any were found. */
    uint32_t price_count;
    /**
     * Whether `value` and `bound` agree, to about six digits. Otherwise a limit came first, or a
     * component of the graph was too large for the LP to be solved exactly.
     */
    bool is_solved;
    /** Zeros. They fill the struct, so that any later field changes its size. */
    uint8_t reserved[3];
} cp_fractional;

/**
 * The options to solve a kernel, or a piece of a cp_division, under. Pass them to
 * cp_solver_set_max_length, cp_solver_set_max_chain and cp_solver_set_disjoint. It is plain data, and
 * will get no further fields.
 */
typedef struct cp_constraints {
    /** The most vertices on a cycle, or CP_ABSENT. */
    uint32_t max_length;
    /** The most edges on a chain: 10^9 for no cap, or CP_ABSENT for the same cap as `max_length`. */
    uint32_t max_chain;
    /** What two cycles may not share. */
    cp_disjoint disjoint;
} cp_constraints;

/**
 * Disjoint cycles, a feedback vertex set and a bound, as plain arrays. The function that gives
 * the struct says which of them it fills.
 */
typedef struct cp_findings {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** The number of cycles. Any chains count as cycles here; each begins at its source. */
    uint32_t cycle_count;
    /** The number of vertices of each cycle. */
    const uint32_t *cycle_lengths;
    /** The vertices of all cycles in order, one cycle after the other. */
    const uint32_t *cycle_vertices;
    /** Vertices that meet every cycle, or NULL if no such set is given. */
    const uint32_t *feedback_set;
    /** The number of those vertices. */
    uint32_t feedback_set_size;
    /** No packing has more cycles than this; CP_ABSENT if nothing is claimed. */
    uint32_t upper_bound;
    /**
     * From cp_task.known, the best bound in the sense of cp_task.value_bound. From any other function,
     * a copy of `upper_bound`.
     */
    int64_t value_bound;
} cp_findings;

/** What is known of one piece of a division, and what is asked of it. */
typedef struct cp_piece {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** Whether solving it could still change the answer. A piece that is closed stays so. */
    bool is_open;
    /**
     * Whether cp_division_split has split it. It may still be solved as a whole: either its own answer
     * or those of its new pieces will close it, whichever come first.
     */
    bool is_split;
    /** The target to solve it with, or CP_ABSENT for the maximum. Later reports can change it. */
    uint32_t target;
    /** The size of its best packing so far. */
    uint32_t count;
    /** The best bound so far on `count`. CP_ABSENT under objectives other than the most cycles. */
    uint32_t upper_bound;
    /** The piece that it was split from, or CP_ABSENT. */
    uint32_t parent;
    /** The number of vertices of its graph. */
    uint32_t vertex_count;
    /** The number of edges of its graph. */
    uint32_t edge_count;
    /**
     * Its expected part, from 0 to 1, of the work on the first piece that it descends from. That is 1
     * for a piece with no parent.
     */
    double share;
    /** The constraints to solve its graph under. They may differ from those of the input. */
    struct cp_constraints constraints;
    /**
     * Whether it has an edge that can serve as a cp_fork. Where undirected cycles are counted, neither
     * end of that edge may be shared.
     */
    bool can_split;
    /** Whether `cutoff` is set. That happens only under objectives other than the most cycles. */
    bool has_cutoff;
    /** The cutoff to solve it with; see cp_solver_set_cutoff. Later reports can change it. */
    int64_t cutoff;
    /**
     * The value of its best packing so far in its graph's first objective, as in
     * cp_objective.value_units.
     */
    int64_t value;
    /** The best bound so far on `value`. */
    int64_t bound;
} cp_piece;

/**
 * An edge to branch on. It splits a graph into two cases: the packings without the edge, and those
 * that use it. Whichever edge is chosen, the better of the two cases gives the best packing of the
 * graph. It is plain data that may be sent to another machine, and will get no further fields.
 */
typedef struct cp_fork {
    /** The two ends of the edge, an arc's tail first. */
    uint32_t edge[2];
    /** The part of the work, from 0 to 1, that the case without the edge is expected to take. */
    double share;
} cp_fork;

/**
 * Cycles or chains of the input that all have one length, for a score stage to give values to. In an
 * undirected graph each cycle comes once, not once each way round.
 */
typedef struct cp_batch {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** The number of cycles or chains. */
    uint32_t count;
    /** The number of vertices on each. */
    uint32_t length;
    /** The number of edges on each: `length` for cycles, and one fewer for chains. */
    uint32_t edge_count;
    /** The vertices in order, `length` for each. A chain begins at its source. */
    const uint32_t *vertices;
    /** The id of the edge from each vertex to the next, `edge_count` for each. */
    const uint32_t *edges;
    /**
     * The stage sets `values[i * objective_count + j]` to the value of cycle or chain i in objective
     * j, as a whole number of units (see cp_objective.decimals). A cost stays positive, unlike in
     * cp_task.edge_values. At first the values are the sums over the edges, or 0 if the stage has
     * objectives of its own.
     */
    int64_t *values;
    /**
     * One for each cycle or chain, true at first. The stage sets it to false to keep that one out of
     * every packing.
     */
    bool *allowed;
    /** The number of objectives. */
    uint32_t objective_count;
    /** Whether they are chains. */
    bool is_chain;
    /** Zeros. They fill the struct, so that any later field changes its size. */
    uint8_t reserved[3];
} cp_batch;

/**
 * One call of a stage: a graph, what is known of it, and functions to answer with. It is all that a
 * stage needs, so a plugin links to nothing. Pass the task to each of its functions, from any thread.
 * The task and its const arrays are read-only, and valid until the callback returns.
 *
 * For the plain problem (see cp_stage_flag), and for a stage with CP_STAGE_KERNEL, the graph has
 * vertex numbers of its own. Under the auto strategy it is a component of the kernel; under fpt and
 * treewidth it comes from the input by deletions and contractions, if any. For any other stage, and
 * always for a score stage, it is the input.
 *
 * Reported cycles and feedback sets are checked when the callback returns. A wrong one fails the
 * solve, and so does any failed call of a report function.
 */
typedef struct cp_task {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** The stage that is being called. */
    cp_stage_kind kind;
    /** For the library's own use. */
    const void *internal;
    /** The vertices are 0 to vertex_count - 1. */
    uint32_t vertex_count;
    /** The number of edges; a loop counts once and a double edge twice. */
    uint32_t edge_count;
    /** The neighbours of v are `neighbors[offsets[v]]` up to, not including, `neighbors[offsets[v + 1]]`. */
    const uint32_t *offsets;
    /**
     * The lists of neighbours, each sorted. A double edge is listed twice at both ends, and a loop
     * twice at its vertex, so the length of a list is the degree. No vertex is in one list more than
     * twice.
     */
    const uint32_t *neighbors;
    /** The number of cycles that would be enough, or CP_ABSENT when the maximum is wanted. */
    uint32_t target;
    /** The size of the best packing known when the call began. */
    uint32_t lower_bound;
    /** The best bound known when the call began. */
    uint32_t upper_bound;
    /** The number of vertices in `feedback_set`. */
    uint32_t feedback_set_size;
    /**
     * Vertices that meet every cycle, in each stage that comes after CP_STAGE_FVS. There are none in
     * that stage itself, in a forest, under CP_STAGE_OBJECTIVES, or when the graph is the whole input
     * of a variant.
     */
    const uint32_t *feedback_set;
    /** The seed for any random choices. */
    uint64_t seed;
    /**
     * Reports a cycle by its vertices in order: one vertex is a loop, and two are a double edge.
     * The cycles of one call are one packing, so they must be disjoint.
     */
    cp_status (*report_cycle)(const struct cp_task *task,
                              const uint32_t *vertices,
                              uint32_t length);
    /** Reports a vertex of the feedback set. */
    cp_status (*report_vertex)(const struct cp_task *task, uint32_t vertex);
    /**
     * Claims that no packing has more than `bound` cycles; the lowest claim stands. It is refused if a
     * known packing contradicts it, and otherwise trusted: see cp_result_trusted_stage.
     */
    cp_status (*report_bound)(const struct cp_task *task, uint32_t bound);
    /** Whether to return now, with CP_STOPPED. Ask at least every few milliseconds. */
    bool (*should_stop)(const struct cp_task *task);
    /** Copies `message` as the cause of a failure, and returns CP_FAILED for the callback to return. */
    cp_verdict (*fail)(const struct cp_task *task, const char *message);
    /**
     * Runs the strategy's built-in stage on this task, and returns its verdict. The packing and bound
     * that it finds are kept, and `known` shows them. A feedback set or short cycle that it finds
     * becomes the callback's answer, unless the callback reports one of its own.
     */
    cp_verdict (*run_builtin)(const struct cp_task *task);
    /**
     * The best packing, bound and feedback set known now, leaving out what this callback has reported.
     * After run_builtin in an fvs or short-cycle stage, it has the feedback set or the cycle that was
     * found. Valid until the next call of this function. NULL if memory ran out.
     */
    const struct cp_findings *(*known)(const struct cp_task *task);
    /**
     * 0 for the plain problem, or else the sum of the cp_stage_flag values of the variants that apply
     * to this graph. Unless it is 0, read the graph from `input_edges` and the fields after it, since
     * `neighbors` shows no directions and no third parallel edge.
     *
     * Except for a score stage, the stage has all of these flags. If it lacks CP_STAGE_KERNEL, it is
     * called just once for a variant, on the whole input, and may not report a feedback set.
     */
    uint64_t variants;
    /**
     * The length cap, or CP_ABSENT. It limits the sum of `lengths` over a cycle's edges, or if that is
     * NULL, the number of its vertices.
     */
    uint32_t max_length;
    /** The number of edges in `input_edges`. */
    uint32_t input_edge_count;
    /**
     * The ends of all edges of the task's graph: those of edge e are at 2e and 2e + 1. NULL only if
     * `variants` is 0 and the stage neither has CP_STAGE_KERNEL nor is a score stage.
     */
    const uint32_t *input_edges;
    /** With CP_STAGE_SHARED in `variants`, whether each vertex is shared; otherwise NULL. */
    const bool *shared;
    /**
     * The length of each of the `input_edges`, since an edge of the kernel may stand for a path. NULL
     * unless the stage has CP_STAGE_KERNEL and there is a length cap.
     */
    const uint32_t *lengths;
    /**
     * With CP_STAGE_CHAINS in `variants`, whether each vertex is a source; otherwise NULL. To report a
     * chain, pass its vertices to report_cycle, source first.
     */
    const bool *sources;
    /** The most edges on a chain, or CP_ABSENT. */
    uint32_t max_chain;
    /**
     * With CP_STAGE_OBJECTIVES in `variants`, the number of objectives; otherwise 0. The task is to
     * maximise the last one. The known packing is already optimal in the earlier ones, and a packing
     * that is worse in any of those is ignored.
     */
    uint32_t objective_count;
    /**
     * What edge e earns in objective i is at `i * input_edge_count + e`. More is better, so a cost is
     * negative.
     */
    const int64_t *edge_values;
    /**
     * For each objective, what a cycle earns beside its edges: 1 if the objective maximises the number
     * of cycles, -1 if it minimises that, and otherwise 0.
     */
    const int64_t *cycle_values;
    /**
     * The value in the last objective of the best packing known when the call began, or its size if
     * `objective_count` is 0. Otherwise use this and `value_bound` in place of `lower_bound` and
     * `upper_bound`, which are then 0 and CP_ABSENT.
     */
    int64_t value;
    /** The best bound on `value` known when the call began. */
    int64_t value_bound;
    /**
     * As report_bound, for a bound on `value`. Unless `objective_count` is 0, a stage may report a
     * bound only through this function.
     */
    cp_status (*report_value_bound)(const struct cp_task *task, int64_t bound);
    /** For a score stage, the cycles or chains to score; otherwise NULL. */
    const struct cp_batch *batch;
} cp_task;

/** The body of a stage. It reads `task`, reports through it, and returns a verdict. */
typedef cp_verdict (*cp_stage_callback)(const struct cp_task *task, void *data);

/** Frees the user data of a stage. It must not use the solver. */
typedef void (*cp_destructor)(void *data);

/**
 * A stage to register. Start from zeros, as a designated initializer does. The fields after
 * `run` are optional, and `size` may leave them out.
 */
typedef struct cp_stage {
    /** sizeof(cp_stage). */
    uint32_t size;
    /** The kind of stage: the step that it replaces. */
    cp_stage_kind kind;
    /** A name that no other stage of that kind has. It is copied. */
    const char *name;
    /** The callback. */
    cp_stage_callback run;
    /** Passed to `run` and `destroy`. */
    void *data;
    /** Runs exactly once: when the solver is freed, or at once if the registration fails. */
    cp_destructor destroy;
    /** A sum of cp_stage_flag values. */
    uint64_t flags;
} cp_stage;

/** A stage that a solver knows. */
typedef struct cp_stage_info {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** Its kind. */
    cp_stage_kind kind;
    /** Its name. */
    const char *name;
    /** What a built-in stage does; "" for a registered one. */
    const char *description;
    /** Whether it is part of cyclepack. */
    bool builtin;
    /** Whether it is the stage in use for its kind: the caller's choice, or else the strategy's. */
    bool selected;
    /** Zeros. */
    uint8_t reserved[6];
    /**
     * For a score stage with objectives of its own, those, as cp_solver_register_score takes them;
     * otherwise "".
     */
    const char *objectives;
    /** For each of those objectives, the number of digits after the point in its values. */
    const uint32_t *decimals;
} cp_stage_info;

/** The functions that a plugin may call while it is being loaded. Valid until its `init` returns. */
typedef struct cp_host {
    /** The size of this struct in the running library. */
    uint32_t size;
    /** The CP_ABI_VERSION of the running library. */
    uint32_t abi_version;
    /** For the library's own use. */
    const void *internal;
    /** As cp_solver_register_stage, on the solver that loads the plugin. */
    cp_status (*register_stage)(const struct cp_host *host, const struct cp_stage *stage);
    /** Copies `message` as the cause of a failure, and returns CP_ERROR_PLUGIN for `init` to return. */
    cp_status (*fail)(const struct cp_host *host, const char *message);
    /**
     * As cp_solver_register_score, on the solver that loads the plugin. Present if `abi_version` is 3
     * or more.
     */
    cp_status (*register_score)(const struct cp_host *host,
                                const struct cp_stage *stage,
                                const char *objectives,
                                const uint32_t *decimals);
} cp_host;

/** How a plugin describes itself. */
typedef struct cp_plugin {
    /** sizeof(cp_plugin). */
    uint32_t size;
    /** CP_ABI_VERSION. A library with a lower one refuses the plugin, and does not call `init`. */
    uint32_t abi_version;
    /**
     * Registers one or more stages and returns CP_OK. It runs once for each load, so state belongs
     * in the stages' user data. `args` is never NULL, and is valid until it returns.
     */
    cp_status (*init)(const struct cp_host *host, const char *args);
} cp_plugin;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/** The version of the library that is running, such as "1.2.3". */
const char *cp_version(void);

/**
 * The CP_ABI_VERSION of the library that is running. It serves every program and plugin that was
 * built with that number or a lower one.
 */
uint32_t cp_abi_version(void);

/**
 * A sentence that names the cause of the last failure on the calling thread, or "" if there was
 * none. A call that succeeds leaves it alone. Valid until the next failure on this thread.
 */
const char *cp_last_error(void);

/** The name of an outcome as the command prints it, such as "optimal" or "time_limit". */
const char *cp_outcome_name(cp_outcome outcome);

/** The name of a strategy: "auto", "fpt", "treewidth" or "quick". */
const char *cp_strategy_name(cp_strategy strategy);

/** The name of a kind of stage: "fvs", "short-cycle", "heuristic", "bound", "exact" or "score". */
const char *cp_stage_kind_name(cp_stage_kind kind);

/** A graph with the vertices 0 to vertex_count - 1 and no edges, or NULL on failure. */
cp_graph *cp_graph_new(uint32_t vertex_count);

/**
 * As cp_graph_new, but each edge is an arc from its first end to its second, and cycles follow the
 * arcs. Two opposite arcs are a cycle of length 2, and two parallel ones are not.
 */
cp_graph *cp_graph_new_directed(uint32_t vertex_count);

/**
 * A copy of a graph, or NULL on failure. It has the directions, shared vertices, sources, weights and
 * objectives, but not the vertex names or the table cells (cp_graph_cell) that were read from a file.
 */
cp_graph *cp_graph_copy(const cp_graph *graph);

/**
 * Frees a graph; its results stay valid. A graph that is being solved is not freed, and
 * cp_last_error() says so.
 */
void cp_graph_free(cp_graph *graph);

/**
 * Adds `count` vertices, numbered on from the last. Fails for a graph that was read from a file, since
 * its vertices have names.
 */
cp_status cp_add_vertices(cp_graph *graph,
                          uint32_t count);

/** Adds an edge; ids count up from 0. u == v makes a loop, and a repeated pair a parallel edge. */
cp_status cp_add_edge(cp_graph *graph, uint32_t u, uint32_t v);

/** Adds all of `edge_count` edges, or none. `ends` holds two vertices for each edge. */
cp_status cp_add_edges(cp_graph *graph, const uint32_t *ends, size_t edge_count);

/**
 * Makes `vertex` shared, so that any number of cycles may pass it, or not, which is the default. Any
 * number of cycles may also use an edge between two shared vertices.
 */
cp_status cp_graph_set_shared(cp_graph *graph,
                              uint32_t vertex,
                              bool shared);

/** Whether `vertex` is shared. */
bool cp_graph_is_shared(const cp_graph *graph, uint32_t vertex);

/** Whether its edges are arcs. */
bool cp_graph_is_directed(const cp_graph *graph);

/** The number of vertices. */
uint32_t cp_graph_vertex_count(const cp_graph *graph);

/** The number of edges, loops and parallel edges included. */
uint32_t cp_graph_edge_count(const cp_graph *graph);

/**
 * The ends of all edges: those of edge e are at 2e and 2e + 1. Valid until the graph is changed
 * or freed.
 */
const uint32_t *cp_graph_edges(const cp_graph *graph);

/**
 * Adds a column of exact weights, one for each edge, or replaces the column called `name`. `count`
 * must be the number of edges; after adding more edges, set the column again. `decimals` is the number
 * of digits after the point: 250 in `units` with 2 `decimals` is 2.5. Fails with CP_ERROR_TOO_LARGE if
 * the absolute values of the units add up to 2^59 or more.
 */
cp_status cp_graph_set_weights(cp_graph *graph,
                               const char *name,
                               const int64_t *units,
                               size_t count,
                               uint32_t decimals);

/**
 * As cp_graph_set_weights, for finite doubles. Each counts as the shortest decimal that stands for it,
 * so 0.1 is exactly a tenth. The whole column is rounded if a value that is no whole number has 15
 * digits or more, or if the exact units would not fit. The largest weight then keeps nine digits, or
 * all before its point if those are more, and the others keep as many decimal places as it does.
 * cp_weights.rounded and cp_objective.rounded say whether that happened.
 */
cp_status cp_graph_set_float_weights(cp_graph *graph,
                                     const char *name,
                                     const double *values,
                                     size_t count);

/** The number of columns of weights that were set or read. */
uint32_t cp_graph_weights_count(const cp_graph *graph);

/** One of those columns. Valid until the graph is changed or freed. */
const cp_weights *cp_graph_weights(const cp_graph *graph, uint32_t index);

/**
 * Makes `vertex` a source, at which a chain may begin, or not, which is the default. A chain is a path
 * from a source, and must be disjoint from the other chains and cycles of a packing. No edge into a
 * source is used, so a source lies on no cycle.
 */
cp_status cp_graph_set_source(cp_graph *graph,
                              uint32_t vertex,
                              bool source);

/** Whether a chain may begin at `vertex`. */
bool cp_graph_is_source(const cp_graph *graph, uint32_t vertex);

/**
 * Sets the graph's own objectives, written as for cp_solver_set_objectives. They apply if the solver
 * has none. Reading a kidney pool or a want list (the file of a barter trade) sets them. NULL or ""
 * removes them.
 */
cp_status cp_graph_set_objectives(cp_graph *graph,
                                  const char *objectives);

/** The graph's own objectives, or "". Valid until the graph is changed or freed. */
const char *cp_graph_objectives(const cp_graph *graph);

/**
 * Whether the graph was read from the file of a kidney exchange. Such a graph should nearly always be
 * solved with a length cap; see cp_solver_set_max_length.
 */
bool cp_graph_is_kidney_pool(const cp_graph *graph);

/**
 * Whether `vertex` is a dummy in a want list: not a real item, but a placeholder through which a user
 * asks for at most one of several items.
 */
bool cp_graph_is_dummy(const cp_graph *graph,
                       uint32_t vertex);

/**
 * A solver that seeks the maximum with the auto strategy, on one thread, with seed 0 and no
 * limits, or NULL on failure.
 */
cp_solver *cp_solver_new(void);

/**
 * Frees a solver and runs the destructors of its stages; its results stay valid.
 * Fails only with CP_ERROR_BUSY, and then frees nothing.
 */
cp_status cp_solver_free(cp_solver *solver);

/**
 * Sets the target: asks for `k` cycles, or proof that there are fewer. CP_ABSENT, the default, asks
 * for the maximum.
 */
cp_status cp_solver_set_target(cp_solver *solver, uint32_t k);

/**
 * Sets the length cap: only cycles of at most `length` vertices count, shared vertices included.
 * `length` is at least 1, or CP_ABSENT, the default, for no cap.
 */
cp_status cp_solver_set_max_length(cp_solver *solver, uint32_t length);

/**
 * Allows only chains of at most `length` edges. 0 allows none, and any number from 10^9 on is no cap.
 * CP_ABSENT, the default, takes the cap of cp_solver_set_max_length.
 */
cp_status cp_solver_set_max_chain(cp_solver *solver,
                                  uint32_t length);

/**
 * Says what to maximise, as a list with commas such as "edges,-cost". A later objective only breaks
 * ties in the earlier ones. Each is "cycles", "edges" (the number used) or the name of a column of
 * weights, which are summed over the edges used. "weight" is the column of that name, or else the
 * graph's only one. A minus before a name minimises it. With NULL or "", the default, the graph's own
 * objectives apply, or else "cycles".
 */
cp_status cp_solver_set_objectives(cp_solver *solver,
                                   const char *objectives);

/**
 * Seeks only packings whose first objective is at least as good as `*cutoff`, in the units of
 * cp_objective.value_units. Once it is proved that there is none, a solve ends with
 * CP_OUTCOME_IMPOSSIBLE. NULL, the default, removes the cutoff. A solve that only counts cycles
 * refuses a cutoff: set a target instead.
 */
cp_status cp_solver_set_cutoff(cp_solver *solver, const int64_t *cutoff);

/** Chooses what two cycles may not share; CP_DISJOINT_VERTICES by default. */
cp_status cp_solver_set_disjoint(cp_solver *solver, cp_disjoint disjoint);

/** Chooses the strategy. */
cp_status cp_solver_set_strategy(cp_solver *solver, cp_strategy strategy);

/**
 * Limits the wall-clock time of each solve. INFINITY, the default, is no limit, and 0 leaves only
 * what the quick strategy finds in a few milliseconds. A negative number and NaN are refused.
 */
cp_status cp_solver_set_time_limit(cp_solver *solver, double seconds);

/**
 * Limits the working memory of each solve. The graph does not count, nor does a result that is
 * no larger than the graph. UINT64_MAX, the default, is no limit.
 */
cp_status cp_solver_set_memory_limit(cp_solver *solver, uint64_t bytes);

/**
 * Limits the work of each solve; UINT64_MAX, the default, is no limit. A unit is about one edge
 * visited, and takes a few nanoseconds. On one thread, the same graph, seed and limit give the same
 * answer on every run and machine with this build, and a higher limit never gives a worse one. A
 * first, greedy packing is made whatever the limit.
 */
cp_status cp_solver_set_work_limit(cp_solver *solver, uint64_t units);

/**
 * Ends each solve once the count or value is within the fraction `gap` of its bound, such as 0.05 for
 * 5%. `gap` is from 0, the default, to 1.
 */
cp_status cp_solver_set_gap(cp_solver *solver,
                            double gap);

/**
 * Sets the start: a packing that each solve begins from, in the arrays that cp_verify_packing takes.
 * They are copied. No result is then worse than the start, unless a target asks for fewer cycles. A
 * `cycle_count` of 0 removes the start. A solve fails with CP_ERROR_VERIFICATION if the start is no
 * packing of its graph.
 */
cp_status cp_solver_set_start(cp_solver *solver,
                              uint32_t cycle_count,
                              const uint32_t *cycle_lengths,
                              const uint32_t *cycle_vertices);

/**
 * If true, a solve does not fail on a bad start (see cp_solver_set_start). It leaves out each cycle or
 * chain that the graph does not have, that is too long, or that meets an earlier one. False by
 * default.
 */
cp_status cp_solver_set_drop_broken(cp_solver *solver,
                                    bool drop_broken);

/** Seeds random choices. On one thread, with no limit reached, a seed fixes the result. */
cp_status cp_solver_set_seed(cp_solver *solver, uint64_t seed);

/** Sets the most threads that a solve uses, the caller's among them. 0 means one for each core. */
cp_status cp_solver_set_threads(cp_solver *solver, uint32_t threads);

/**
 * Sets the constant c > 0 of the Erdos-Posa theorem: a graph has k disjoint cycles, or a feedback
 * vertex set of at most c k log k vertices. It is 1597 by default. It can change which cycles are
 * found and how soon, but cannot make an answer wrong.
 */
cp_status cp_solver_set_erdos_posa_constant(cp_solver *solver, double c);

/**
 * Sets the length g up to which the fpt strategy counts a cycle as short. CP_ABSENT, the default,
 * takes the function of k from the paper that fpt follows. No g makes an answer wrong, but a low one
 * can leave a part of the graph that is too large for the exact stage, so that the solve ends without
 * a proof.
 */
cp_status cp_solver_set_girth_threshold(cp_solver *solver,
                                        uint32_t g);

/**
 * Calls `callback` with `data` when the packing or the bound improves, at most about 50 times a
 * second after the first few, and with the final state. Any thread of the solve may call it, one
 * at a time. A NULL callback removes it.
 */
cp_status cp_solver_set_progress(cp_solver *solver,
                                 cp_progress_callback callback,
                                 void *data);

/**
 * Ends the running solve with CP_OUTCOME_STOPPED. If none is running, or `solver` is NULL, it does
 * nothing, and the next solve is not affected. One atomic store: safe on any thread and in a signal
 * handler.
 */
void cp_solver_stop(cp_solver *solver);

/**
 * While `cancelled` is true, the running solve and every later one end as if stopped. Use it where the
 * request may come just before the solve begins, which cp_solver_stop would miss. Like that function,
 * it is one atomic store and ignores NULL. A solve that has seen the flag stays stopped, even if the
 * flag is set back to false at once.
 */
void cp_solver_set_cancelled(cp_solver *solver,
                             bool cancelled);

/**
 * Packs disjoint cycles in `graph`, and stores a new result in `*result`. A NULL solver
 * means the defaults of cp_solver_new.
 *
 * A limit or a stop is no error: the result then holds the best packing and bound so far. Fails
 * with CP_ERROR_STAGE if a registered stage does, and with CP_ERROR_OUT_OF_MEMORY if there is no
 * memory even for the result. The solver can be used again in any case.
 */
cp_status cp_solve(const cp_graph *graph,
                   cp_solver *solver,
                   cp_result **result);

/** Frees a result. */
void cp_result_free(cp_result *result);

/** Whether the question was answered, or what ended the solve. */
cp_outcome cp_result_outcome(const cp_result *result);

/**
 * A sentence that says what was too large, if that kept the solve from a proved answer; otherwise
 * NULL. That is either a part of the graph that a stage cannot handle, or the packing itself: when
 * many cycles pass one long path of shared vertices, listing them may exceed the time or memory limit.
 */
const char *cp_result_reason(const cp_result *result);

/** The number of cycles. They are numbered from 0. */
uint32_t cp_result_count(const cp_result *result);

/**
 * No packing has more cycles than this. CP_ABSENT if there is no bound, which can happen only in a
 * graph with shared vertices, or if a limit or a stop cut a score stage short. The bound may rely on a
 * registered stage; see cp_result_trusted_stage_count. Under objectives other than the most cycles it
 * is weak, and cp_result_objective has their bounds.
 */
uint32_t cp_result_upper_bound(const cp_result *result);

/** The number of vertices of a cycle, which is also its number of edges. */
uint32_t cp_result_cycle_length(const cp_result *result, uint32_t index);

/** The vertices of a cycle, in order. */
const uint32_t *cp_result_cycle_vertices(const cp_result *result, uint32_t index);

/** The edge ids of a cycle: edge i joins vertex i to the next, and the last one closes the cycle. */
const uint32_t *cp_result_cycle_edges(const cp_result *result, uint32_t index);

/** The number of chains. They are numbered from 0. */
uint32_t cp_result_chain_count(const cp_result *result);

/** The number of vertices of a chain, its source included. It has one edge fewer. */
uint32_t cp_result_chain_vertex_count(const cp_result *result, uint32_t index);

/** The vertices of a chain, from its source on. */
const uint32_t *cp_result_chain_vertices(const cp_result *result, uint32_t index);

/** The edge ids of a chain: edge i leads from vertex i to the next. */
const uint32_t *cp_result_chain_edges(const cp_result *result, uint32_t index);

/** The number of objectives. If none was set, there is one: "cycles". */
uint32_t cp_result_objective_count(const cp_result *result);

/**
 * The value and the bound in one objective; index 0 is the most important. If the outcome is
 * CP_OUTCOME_OPTIMAL, each objective's value equals its bound.
 */
const cp_objective *cp_result_objective(const cp_result *result, uint32_t index);

/** The wall-clock time of the solve. */
double cp_result_seconds(const cp_result *result);

/**
 * The work of the solve, in the units of cp_solver_set_work_limit. The work of registered stages is
 * not counted, and the result of a cp_division has 0.
 */
uint64_t cp_result_work(const cp_result *result);

/** The number of stages that ran. */
uint32_t cp_result_stage_count(const cp_result *result);

/** The calls and the time of a stage that ran. */
const cp_stage_statistics *cp_result_stage(const cp_result *result, uint32_t index);

/** The number of methods of the built-in search that ran. */
uint32_t cp_result_method_count(const cp_result *result);

/** The work and the gains of one of those methods. */
const cp_method_statistics *cp_result_method(const cp_result *result, uint32_t index);

/** The number of counters that the solve kept. */
uint32_t cp_result_counter_count(const cp_result *result);

/** One of those counters. */
const cp_counter *cp_result_counter(const cp_result *result, uint32_t index);

/**
 * The number of registered stages whose bounds, which cannot be checked, the upper bound relies on. If
 * it is 0, cyclepack proved the bound by itself.
 */
uint32_t cp_result_trusted_stage_count(const cp_result *result);

/** The name of one of those stages. */
const char *cp_result_trusted_stage(const cp_result *result, uint32_t index);

/** The number of chosen stages that were not called, because they do not handle the problem. */
uint32_t cp_result_skipped_stage_count(const cp_result *result);

/** One of those stages. */
const cp_skipped_stage *cp_result_skipped_stage(const cp_result *result,
                                                uint32_t index);

/**
 * Asks for a solution of the cycle LP (see cp_fractional) with each result; false by default. The LP
 * has none of the cutting planes that the search adds. It takes up to half of the time limit, or four
 * fifths under the quick strategy. Choose that strategy if you want only the LP.
 */
cp_status cp_solver_set_fractional(cp_solver *solver,
                                   bool fractional);

/**
 * The solution of the cycle LP. NULL if cp_solver_set_fractional did not ask for it, or if shared
 * vertices leave the problem without a bound.
 */
const cp_fractional *cp_result_fractional(const cp_result *result);

/**
 * Reads a file that holds exactly one graph, and stores a new graph in `*graph`. A NULL reader
 * means the defaults. Edge ids follow the order of the file.
 */
cp_status cp_graph_read(const char *path,
                        const cp_reader *reader,
                        cp_graph **graph);

/** As cp_graph_read, for the `size` bytes of such a file. */
cp_status cp_graph_read_memory(const void *bytes,
                               size_t size,
                               const cp_reader *reader,
                               cp_graph **graph);

/**
 * The name that the file gave a vertex, or for a graph from cp_graph_new its number. Valid until
 * the graph gains vertices or is freed. The first call takes time and memory for all names.
 */
const char *cp_graph_vertex_name(const cp_graph *graph, uint32_t vertex);

/** Stores the vertex called `name` in `*vertex`, or fails with CP_ERROR_INVALID_ARGUMENT. */
cp_status cp_graph_find_vertex(const cp_graph *graph,
                               const char *name,
                               uint32_t *vertex);

/**
 * The name of the format that the graph was read from, or "" if it was not read. Valid until the
 * graph is freed.
 */
const char *cp_graph_format(const cp_graph *graph);

/**
 * The number of notices about the file that the graph was read from. Show them to the user: each
 * says what reading assumed or ignored, or what became of repeated edges and loops.
 */
uint32_t cp_graph_notice_count(const cp_graph *graph);

/** One of those notices. Valid until the graph is freed. */
const char *cp_graph_notice_at(const cp_graph *graph, uint32_t index);

/** All of those notices as one line, or "". Valid until the graph is freed. */
const char *cp_graph_notice(const cp_graph *graph);

/** A reader that detects everything and has no time limit, or NULL on failure. */
cp_reader *cp_reader_new(void);

/**
 * Frees a reader and closes its file; its graphs stay valid. Fails only with CP_ERROR_BUSY, and
 * then frees nothing.
 */
cp_status cp_reader_free(cp_reader *reader);

/**
 * Fixes the format: "edgelist", "csv", "tsv", "gr", "dimacs", "metis", "mtx", "graph6", "sparse6",
 * "graphml", "gexf", "gml", "dot", "pajek", "sif", "json", "adjlist", "matrix", "dfvs", "digraph6",
 * "arrows", "mermaid", "xlsx", "wmd", "kep" or "wants". NULL detects it.
 */
cp_status cp_reader_set_format(cp_reader *reader, const char *format);

/**
 * Says what becomes of an edge that is listed more than once: "keep" makes parallel edges, and "merge"
 * a single one. NULL takes the format's default.
 */
cp_status cp_reader_set_repeats(cp_reader *reader,
                                const char *repeats);

/** Says what becomes of loops: "keep" or "drop". NULL takes the format's default. */
cp_status cp_reader_set_loops(cp_reader *reader, const char *loops);

/** Fixes the encoding by its WHATWG label, such as "latin1" or "shift_jis". NULL detects it. */
cp_status cp_reader_set_encoding(cp_reader *reader, const char *encoding);

/**
 * Says which two columns of a table hold the ends of the edges, each by its heading or by its position
 * from "1". If both are NULL, the columns are detected.
 */
cp_status cp_reader_set_columns(cp_reader *reader,
                                const char *first,
                                const char *second);

/** Says whether a table starts with a row of headings: 1 or 0. CP_ABSENT detects it. */
cp_status cp_reader_set_header(cp_reader *reader, uint32_t header);

/**
 * Says which sheet of a workbook has the graph, by its name or by its position from "1". NULL detects
 * it.
 */
cp_status cp_reader_set_sheet(cp_reader *reader,
                              const char *sheet);

/**
 * Keeps all cells of a table of edges, for cp_graph_cell and cp_result_write_csv; false by default. That
 * takes more time and memory.
 */
cp_status cp_reader_set_keep_cells(cp_reader *reader,
                                   bool keep);

/**
 * A `directed` of 1 reads each edge as an arc, and 0 ignores any directions. With CP_ABSENT, the
 * default, a graph is directed only if its file declares that, and a file with both arcs and
 * undirected edges is refused.
 */
cp_status cp_reader_set_directed(cp_reader *reader, uint32_t directed);

/**
 * Reads the columns with these `count` names as weights. The graph has each under the name given here,
 * even if the file spells it otherwise. "weight" is the column of that name, or else the file's only
 * column of numbers. A file that lacks one of the columns is refused. The weights of a kidney pool or
 * a want list are read without this call.
 */
cp_status cp_reader_set_weights(cp_reader *reader,
                                const char *const *names,
                                size_t count);

/**
 * Makes the vertices with these `count` names sources of chains. Reading fails if a name is not in the
 * graph.
 */
cp_status cp_reader_set_sources(cp_reader *reader,
                                const char *const *names,
                                size_t count);

/**
 * Makes reading fail with CP_ERROR_INTERRUPTED once this long has passed since the file was
 * opened. INFINITY, the default, is no limit.
 */
cp_status cp_reader_set_time_limit(cp_reader *reader, double seconds);

/**
 * While `cancelled` is true, reading fails with CP_ERROR_INTERRUPTED. One atomic store: safe
 * during a read, on any thread and in a signal handler. It ignores NULL.
 */
void cp_reader_set_cancelled(cp_reader *reader, bool cancelled);

/** Opens a file of any number of graphs for cp_reader_next, and closes the reader's previous file. */
cp_status cp_reader_open(cp_reader *reader, const char *path);

/** As cp_reader_open, for the `size` bytes of such a file. They are copied. */
cp_status cp_reader_open_memory(cp_reader *reader, const void *bytes, size_t size);

/**
 * Stores the next graph of the open file in `*graph`, or NULL if there is none. Once a graph has
 * failed to be read, the file gives no more.
 */
cp_status cp_reader_next(cp_reader *reader, cp_graph **graph);

/**
 * The number of columns of the table that the graph was read from. It is 0 unless the file is a table
 * of edges and was read with cp_reader_set_keep_cells. Columns count from 0.
 */
uint32_t cp_graph_column_count(const cp_graph *graph);

/**
 * The column of the table that holds one end of each edge, or CP_ABSENT if there is none. `end` is 0
 * for the first end and 1 for the second.
 */
uint32_t cp_graph_end_column(const cp_graph *graph,
                             uint32_t end);

/** The column that gives each edge a direction, as Gephi's "Type" does, or CP_ABSENT. */
uint32_t cp_graph_direction_column(const cp_graph *graph);

/**
 * For each edge, the row of the table that it was read from. Only rows that list an edge are counted,
 * from 0. NULL if no cells were kept. Valid until the graph is freed.
 */
const uint32_t *cp_graph_rows(const cp_graph *graph);

/** The heading of a column, or "" if it has none. Valid until the graph is freed. */
const char *cp_graph_heading(const cp_graph *graph, uint32_t column);

/**
 * The text in `column` of the row that `edge` was read from. Valid until the graph is freed. The first
 * call takes time and memory for all cells of that column.
 */
const char *cp_graph_cell(const cp_graph *graph,
                          uint32_t edge,
                          uint32_t column);

/**
 * Writes the packing to a file, whole or not at all, as the command's --csv does: a row for each edge
 * used. If `graph` was read with cp_reader_set_keep_cells, the edge's other cells in the input follow.
 */
cp_status cp_result_write_csv(const cp_result *result,
                              const cp_graph *graph,
                              const char *path);

/** Stores what cp_result_write_csv would write in a new string `*text`. Free it with cp_text_free. */
cp_status cp_result_csv(const cp_result *result,
                        const cp_graph *graph,
                        char **text);

/**
 * Checks in linear time that these are cycles of `graph` that meet only at shared vertices, or fails
 * with CP_ERROR_VERIFICATION and names the first faulty one, counting from 1. `cycle_lengths` holds
 * the number of vertices of each cycle, and `cycle_vertices` the vertices in order, one cycle after
 * the other. A cp_result needs no check.
 *
 * Chains go in the same arrays, anywhere among the cycles, with their numbers of vertices as lengths:
 * whatever begins at a source is a chain. Error messages number cycles and chains separately.
 */
cp_status cp_verify_packing(const cp_graph *graph,
                            uint32_t cycle_count,
                            const uint32_t *cycle_lengths,
                            const uint32_t *cycle_vertices);

/**
 * As cp_verify_packing, under the caps on cycles and chains and the cp_disjoint of `solver`, which may
 * be NULL.
 */
cp_status cp_verify_packing_under(const cp_graph *graph,
                                  const cp_solver *solver,
                                  uint32_t cycle_count,
                                  const uint32_t *cycle_lengths,
                                  const uint32_t *cycle_vertices);

/**
 * Checks a packing as cp_verify_packing_under does, and adds up its value in one objective.
 * `objective` is an index from 0 into the objectives of `solver`, or if it has none, of `graph`. The
 * value is `*units` times ten to the power of minus `*decimals`.
 *
 * `edges` holds the id of each edge used, in the order of `cycle_vertices`, and is checked too. A
 * chain has one edge fewer than it has vertices. If `edges` is NULL, the best of any parallel edges
 * are used.
 */
cp_status cp_packing_value(const cp_graph *graph,
                           const cp_solver *solver,
                           uint32_t cycle_count,
                           const uint32_t *cycle_lengths,
                           const uint32_t *cycle_vertices,
                           const uint32_t *edges,
                           uint32_t objective,
                           int64_t *units,
                           uint32_t *decimals);

/**
 * Writes the packing to a file, whole or not at all, as the command prints it and as `cyclepack
 * verify` reads it: the count, then one cycle a line in the vertex names of `graph`, and then any
 * chains and values.
 */
cp_status cp_result_write(const cp_result *result,
                          const cp_graph *graph,
                          const char *path);

/**
 * As cp_result_write, for a packing that is not in a cp_result. It is passed and checked as in
 * cp_verify_packing.
 */
cp_status cp_packing_write(const cp_graph *graph,
                           uint32_t cycle_count,
                           const uint32_t *cycle_lengths,
                           const uint32_t *cycle_vertices,
                           const char *path);

/**
 * As cp_packing_write, but checks the packing as cp_verify_packing_under does, and writes the values
 * that cp_packing_value gives for `solver`.
 */
cp_status cp_packing_write_under(const cp_graph *graph,
                                 const cp_solver *solver,
                                 uint32_t cycle_count,
                                 const uint32_t *cycle_lengths,
                                 const uint32_t *cycle_vertices,
                                 const char *path);

/**
 * Draws a graph of up to 600 vertices and 6000 edges, with each of these cycles and chains in its own
 * colour, and stores the SVG in a new string `*text`. Free it with cp_text_free. The packing is passed
 * and checked as in cp_verify_packing_under.
 */
cp_status cp_packing_svg(const cp_graph *graph,
                         const cp_solver *solver,
                         uint32_t cycle_count,
                         const uint32_t *cycle_lengths,
                         const uint32_t *cycle_vertices,
                         char **text);

/**
 * Asks for a certificate with each result; false by default. The search then records the proof of its
 * bound, and may take longer. Under a strategy other than auto, or with stages that you chose, making
 * the certificate takes up to half of the time limit.
 */
cp_status cp_solver_set_certify(cp_solver *solver,
                                bool certify);

/** Whether the result has a certificate; false for NULL. */
bool cp_result_has_certificate(const cp_result *result);

/**
 * Stores a new copy of the result's certificate in `*certificate`. Fails if none was asked for, if
 * there is no bound, or if a solve with objectives ended before its search began. A certificate never
 * relies on a registered stage. Its bound is weaker than the result's if the search found no proof of
 * that one which a certificate can state.
 */
cp_status cp_result_certificate(const cp_result *result,
                                cp_certificate **certificate);

/** Frees a certificate. */
void cp_certificate_free(cp_certificate *certificate);

/**
 * Checks a certificate in exact arithmetic, with none of the solver's search code, and stores the
 * bound that it proves for `graph` in `*upper_bound`. Fails with CP_ERROR_VERIFICATION if it does not
 * hold; the message names the fault, such as a cycle that the proof does not cover.
 */
cp_status cp_verify_certificate(const cp_graph *graph,
                                const cp_certificate *certificate,
                                uint32_t *upper_bound);

/**
 * As cp_verify_certificate, under the length cap and the cp_disjoint of `solver`, which may be NULL.
 * Both functions check only a bound on the number of cycles, heed no limit or stop, and refuse a
 * certificate that was made for any other problem.
 */
cp_status cp_verify_certificate_under(const cp_graph *graph,
                                      const cp_solver *solver,
                                      const cp_certificate *certificate,
                                      uint32_t *upper_bound);

/**
 * Checks a certificate as cp_verify_certificate_under does, but for any objectives: those of `solver`,
 * which may be NULL, or else those of `graph`. If it holds, so do the bounds that cp_certificate_bound
 * gives. Fails with CP_ERROR_INTERRUPTED at the solver's limit on time or work, or at cp_solver_stop
 * or cp_solver_set_cancelled. So use this one for an untrusted file, whose check could take
 * exponential time.
 */
cp_status cp_solver_check_certificate(cp_solver *solver,
                                      const cp_graph *graph,
                                      const cp_certificate *certificate);

/** The number of objectives, from the first on, for which a certificate claims a bound; 0 for NULL. */
uint32_t cp_certificate_bound_count(const cp_certificate *certificate);

/**
 * Stores the bound that a certificate claims in one objective, counted from 0. If no objective was
 * set, number 0 is the number of cycles. The bound is `*units` times ten to the power of minus
 * `*decimals`. That of a later objective holds only among the packings that reach the earlier bounds.
 */
cp_status cp_certificate_bound(const cp_certificate *certificate,
                               uint32_t objective,
                               int64_t *units,
                               uint32_t *decimals);

/** Writes a certificate to a file, whole or not at all, in the vertex names of `graph`. */
cp_status cp_certificate_write(const cp_certificate *certificate,
                               const cp_graph *graph,
                               const char *path);

/** Stores what cp_certificate_write would write in a new string `*text`. Free it with cp_text_free. */
cp_status cp_certificate_text(const cp_certificate *certificate,
                              const cp_graph *graph,
                              char **text);

/** Frees a string that a function stored in an output argument. */
void cp_text_free(char *text);

/**
 * Reads a certificate file that calls the vertices by their names in `graph`, and stores a new
 * certificate in `*certificate`.
 */
cp_status cp_certificate_read(const char *path,
                              const cp_graph *graph,
                              cp_certificate **certificate);

/** As cp_certificate_read, for the `size` bytes of such a file. */
cp_status cp_certificate_read_memory(const void *bytes,
                                     size_t size,
                                     const cp_graph *graph,
                                     cp_certificate **certificate);

/**
 * Reduces `graph` in close to linear time, with no length cap and for the graph's own objectives, and
 * stores a new reduction in `*reduction`. Fails if the problem is unbounded, as described at
 * CP_OUTCOME_UNBOUNDED.
 */
cp_status cp_reduce(const cp_graph *graph,
                    cp_reduction **reduction);

/**
 * As cp_reduce, with the caps, the cp_disjoint, the objectives and the limits of `solver`, which may
 * be NULL. Fails with CP_ERROR_INTERRUPTED at a stop or a limit on time or work.
 */
cp_status cp_reduce_under(const cp_graph *graph,
                          cp_solver *solver,
                          cp_reduction **reduction);

/**
 * Frees a reduction and its kernel. Fails only with CP_ERROR_BUSY, while the kernel is being
 * solved, and then frees nothing.
 */
cp_status cp_reduction_free(cp_reduction *reduction);

/**
 * The kernel, with vertices and edges numbered anew, and with its own directions, shared vertices,
 * sources, weights and objectives. For the plain problem (see cp_stage_flag) it has no loop, no three
 * parallel edges and no vertex of degree below 3. Later versions may leave a smaller kernel.
 */
const cp_graph *cp_reduction_kernel(const cp_reduction *reduction);

/**
 * The constraints to solve the kernel under. Its length cap may differ from the input's. Counting
 * edge-disjoint cycles becomes counting vertex-disjoint ones, in a kernel with shared vertices.
 */
const cp_constraints *cp_reduction_constraints(const cp_reduction *reduction);

/**
 * The number of cycles that the reduction rules have packed themselves, and so are not in the kernel.
 * It is 0 under objectives other than the most cycles.
 */
uint32_t cp_reduction_taken(const cp_reduction *reduction);

/**
 * Turns any packing of the kernel, in the arrays that cp_verify_packing takes, into a packing of the
 * input with cp_reduction_taken more cycles. Stores that in a new `*findings`; free them with
 * cp_findings_free. Under objectives other than the most cycles, it leaves out cycles and chains that
 * gain nothing. Fails with CP_ERROR_VERIFICATION if the arrays are no packing of the kernel.
 */
cp_status cp_reduction_lift(const cp_reduction *reduction,
                            uint32_t cycle_count,
                            const uint32_t *cycle_lengths,
                            const uint32_t *cycle_vertices,
                            cp_findings **findings);

/**
 * Reduces `graph`, and stores a new division in `*division` whose pieces are the components that are
 * left. It takes the caps, the cp_disjoint, the objectives and the target from `solver`, which may be
 * NULL. The solver's limits do not apply.
 */
cp_status cp_divide(const cp_graph *graph,
                    cp_solver *solver,
                    cp_division **division);

/**
 * As cp_divide, under the limits of `solver`. Fails with CP_ERROR_INTERRUPTED at a stop or a limit on
 * time or work.
 */
cp_status cp_divide_limited(const cp_graph *graph,
                            cp_solver *solver,
                            cp_division **division);

/** Frees a division. */
void cp_division_free(cp_division *division);

/** The number of pieces so far, closed ones included. They are numbered from 0, and splitting adds more. */
uint32_t cp_division_piece_count(const cp_division *division);

/** A piece as it stands now. The pointer is valid until this is called again for the division. */
const cp_piece *cp_division_piece(cp_division *division, uint32_t index);

/**
 * Stores a new copy of the graph of a piece in `*graph`, with its own directions, shared vertices,
 * sources, weights and objectives. It is connected. Where only cycles count, it has no loop. Free it
 * with cp_graph_free.
 */
cp_status cp_division_graph(const cp_division *division,
                            uint32_t index,
                            cp_graph **graph);

/**
 * Records a packing of a piece's graph, in the arrays that cp_verify_packing takes, and an upper bound
 * for that graph or CP_ABSENT. A report need not be optimal, and may come late or twice.
 *
 * Fails with CP_ERROR_VERIFICATION if the cycles are no packing, or if the bound is below a known
 * packing; nothing changes then. Otherwise the bound is believed. If the packing exceeds a bound that
 * was reported earlier, that bound was wrong: this call fails with CP_ERROR_VERIFICATION, and so does
 * every later cp_division_result.
 */
cp_status cp_division_report(cp_division *division,
                             uint32_t index,
                             uint32_t cycle_count,
                             const uint32_t *cycle_lengths,
                             const uint32_t *cycle_vertices,
                             uint32_t upper_bound);

/**
 * As cp_division_report, for objectives other than the most cycles, under which that function ignores
 * its bound. `bounds` holds cp_objective.bound_units for the piece's first `bound_count` objectives.
 */
cp_status cp_division_report_values(cp_division *division,
                                    uint32_t index,
                                    uint32_t cycle_count,
                                    const uint32_t *cycle_lengths,
                                    const uint32_t *cycle_vertices,
                                    const int64_t *bounds,
                                    uint32_t bound_count);

/**
 * Chooses an edge for cp_division_split, and stores it in `*fork`. It seeks one whose two cases are
 * both much easier than `graph`, which must be the graph of a piece that can be split. That takes
 * about as long as solving the cycle LP (see cp_fractional). It uses the caps, cp_disjoint,
 * objectives, target or cutoff, seed and limits of `solver`, which may be NULL. At a limit it does not
 * fail, but may give a poor edge.
 */
cp_status cp_choose_fork(const cp_graph *graph,
                         cp_solver *solver,
                         cp_fork *fork);

/**
 * Splits a piece on an edge of its graph. Both cases are reduced, and the components that are left, if
 * any, become new pieces. Fails if the piece has been split before, or if the edge cannot serve as a
 * fork; see cp_piece.can_split.
 */
cp_status cp_division_split(cp_division *division,
                            uint32_t index,
                            const cp_fork *fork);

/** The size of the best packing of the input so far. */
uint32_t cp_division_count(const cp_division *division);

/**
 * The best bound for the input so far. It relies on the bounds that were reported. Under objectives
 * other than the most cycles it is CP_ABSENT; read their bounds from cp_division_result.
 */
uint32_t cp_division_upper_bound(const cp_division *division);

/**
 * Stores the best packing of the input and its bound in a new `*result`. Until the solve is finished,
 * the outcome is CP_OUTCOME_STOPPED. Fails with CP_ERROR_VERIFICATION if a reported bound has turned
 * out to be wrong.
 */
cp_status cp_division_result(const cp_division *division,
                             cp_result **result);

/**
 * Applies the Erdos-Posa theorem, in time linear in the graph for fixed `k`. Stores in a new
 * `*findings` either exactly k disjoint cycles, or a feedback vertex set of at most 1597 k log2(k)
 * vertices, whose size is then the upper bound. Free the findings with cp_findings_free. Fails for a
 * graph with directions, shared vertices, sources or other objectives than the most cycles.
 */
cp_status cp_erdos_posa(const cp_graph *graph,
                        uint32_t k,
                        cp_findings **findings);

/**
 * Stores a cycle with the fewest edges, or no cycle if the graph has none, in a new `*findings`; free
 * them with cp_findings_free. The cycle follows any directions, and passes no source. For n vertices,
 * m edges and a feedback vertex set F, it takes time O(|F| (n + m)). Pass F as `feedback_set`, or NULL
 * to have one found. A set that misses a cycle is refused.
 */
cp_status cp_shortest_cycle(const cp_graph *graph,
                            const uint32_t *feedback_set,
                            uint32_t feedback_set_size,
                            cp_findings **findings);

/** Frees findings that a function stored in an output argument. */
void cp_findings_free(cp_findings *findings);

/**
 * Adds a stage and selects it, in place of the built-in one under every strategy that calls it. The
 * solver owns stage->data from then on, even if the call fails; see cp_stage.destroy.
 */
cp_status cp_solver_register_stage(cp_solver *solver, const cp_stage *stage);

/**
 * As cp_solver_register_stage, for a score stage that defines objectives of its own. `objectives` is
 * written as for cp_solver_set_objectives, but with any names. `decimals` holds, for each objective,
 * the number of digits after the point in its values; NULL means 0 for all. Both are copied.
 */
cp_status cp_solver_register_score(cp_solver *solver,
                                   const cp_stage *stage,
                                   const char *objectives,
                                   const uint32_t *decimals);

/** Selects the built-in or registered stage called `name`. NULL leaves the choice to the strategy. */
cp_status cp_solver_select_stage(cp_solver *solver, cp_stage_kind kind, const char *name);

/** The number of built-in and registered stages. */
uint32_t cp_solver_stage_count(const cp_solver *solver);

/** One of those stages, in order of kind. Valid until the solver is changed or freed. */
const cp_stage_info *cp_solver_stage(const cp_solver *solver, uint32_t index);

/**
 * Loads the shared object at `path`, passes it `args` (NULL means ""), and registers and selects
 * all of its stages, or none. No library path is searched. The object stays loaded until the
 * process ends, since it may have left threads behind. So update it with mv or a linker, and
 * not with cp, which writes into the loaded code. It runs in this process: load only what you trust.
 */
cp_status cp_solver_load_plugin(cp_solver *solver,
                                const char *path,
                                const char *args);

/**
 * The one function that a plugin defines and exports; the library has none. It returns a
 * pointer to a static cp_plugin.
 */
#ifdef _WIN32
__declspec(dllexport)
#endif
extern const cp_plugin *cp_plugin_entry(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* CYCLEPACK_H */
