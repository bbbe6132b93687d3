// cyclepack for C++17: owners for the handles of cyclepack.h, cycles as ranges, lambdas as stages,
// and exceptions in place of statuses.
//
// cyclepack.h is the manual. Each member here is the C function of the same name, and get() gives
// the handle. An exception that leaves a stage or a progress
// callback, on any thread, ends the solve and is thrown again by Solver::solve.
//
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef CYCLEPACK_HPP
#define CYCLEPACK_HPP

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <mutex>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "cyclepack.h"

// In C++ an enumerator has the type of its enum, so a lambda could not return CP_STOPPED on one path
// and a cp_verdict on another. From here on the verdicts are cp_verdict, as they are in C.
inline constexpr cp_verdict cp_verdict_done = CP_DONE, cp_verdict_declined = CP_DECLINED,
                            cp_verdict_stopped = CP_STOPPED, cp_verdict_failed = CP_FAILED;
#define CP_DONE cp_verdict_done
#define CP_DECLINED cp_verdict_declined
#define CP_STOPPED cp_verdict_stopped
#define CP_FAILED cp_verdict_failed

namespace cyclepack {

/// A call that failed. what() names the cause.
class Error : public std::runtime_error {
  public:
    Error(cp_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    cp_status status() const noexcept { return status_; }

  private:
    cp_status status_;
};

/// Throws Error unless `status`, fresh from a C function, is CP_OK.
inline void check(cp_status status) {
    if (status != CP_OK) throw Error(status, cp_last_error());
}

namespace detail {

template <auto Free> struct Deleter {
    template <class Handle> void operator()(Handle *handle) const noexcept { Free(handle); }
};

template <class Handle, auto Free> using Owner = std::unique_ptr<Handle, Deleter<Free>>;

/// What a C function stores in its last argument.
template <class Value, class Function, class... Arguments> Value output(Function function, Arguments... arguments) {
    Value value{};
    check(function(arguments..., &value));
    return value;
}

/// Copies of the `count` structs that `at` gives for `handle`.
template <class Copy, class Handle, class Item>
std::vector<Copy> all(const Handle *handle, std::uint32_t count, const Item *(*at)(const Handle *, std::uint32_t)) {
    std::vector<Copy> items;
    for (std::uint32_t index = 0; index < count; index++) items.emplace_back(*at(handle, index));
    return items;
}

template <class Function, class... Arguments> std::string text(Function function, Arguments... arguments) {
    return Owner<char, cp_text_free>(output<char *>(function, arguments...)).get();
}

inline const char *or_null(const std::string &text) noexcept { return text.empty() ? nullptr : text.c_str(); }

inline std::vector<const char *> pointers(const std::vector<std::string> &texts) {
    std::vector<const char *> all;
    for (const std::string &text : texts) all.push_back(text.c_str());
    return all;
}

template <class Pointer> Pointer present(Pointer pointer, cp_status otherwise) {
    if (!pointer) check(otherwise);
    return pointer;
}

/// A plain cast would turn 2^32 into vertex 0.
template <class Integer> std::uint32_t vertex(Integer value) {
    static_assert(std::is_integral_v<Integer>, "a vertex is an integer");
    if (static_cast<std::uintmax_t>(value) > UINT32_MAX)
        throw Error(CP_ERROR_INVALID_ARGUMENT, "vertex " + std::to_string(value) + " is out of range");
    return static_cast<std::uint32_t>(value);
}

/// A range of cycles, each a range of vertices, as the arrays that C takes.
struct Flat {
    template <class Packing> explicit Flat(const Packing &cycles) {
        for (const auto &cycle : cycles) {
            const std::size_t before = vertices.size();
            for (const auto &member : cycle) vertices.push_back(vertex(member));
            lengths.push_back(static_cast<std::uint32_t>(vertices.size() - before));
        }
    }
    std::uint32_t count() const noexcept { return static_cast<std::uint32_t>(lengths.size()); }
    std::vector<std::uint32_t> lengths, vertices;
};

/// Carries the first exception of a solve past the C frames, which it must not unwind.
class Courier {
  public:
    template <class Code, class Body> Code run(Code on_exception, Body body) noexcept {
        try {
            return body();
        } catch (...) {
            std::lock_guard<std::mutex> lock(mutex_);
            if (!exception_) exception_ = std::current_exception();
            return on_exception;
        }
    }

    void deliver() {
        std::lock_guard<std::mutex> lock(mutex_);
        if (exception_) std::rethrow_exception(std::exchange(exception_, nullptr));
    }

  private:
    std::mutex mutex_;
    std::exception_ptr exception_;
};

} // namespace detail

/// A view of vertices or edge ids that belong to a Result or a Task.
class Ids {
  public:
    Ids(const std::uint32_t *data, std::size_t size) noexcept : data_(data), size_(size) {}
    const std::uint32_t *begin() const noexcept { return data_; }
    const std::uint32_t *end() const noexcept { return data_ + size_; }
    const std::uint32_t *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    std::uint32_t operator[](std::size_t index) const noexcept { return data_[index]; }

  private:
    const std::uint32_t *data_;
    std::size_t size_;
};

/// A copy of a cp_findings. The function that returns it says which members it fills.
struct Findings {
    std::vector<std::vector<std::uint32_t>> cycles;
    std::optional<std::vector<std::uint32_t>> feedback_set;
    std::optional<std::uint32_t> upper_bound;
    std::int64_t value_bound = CP_ABSENT;

    static Findings of(const cp_findings &found) {
        Findings copy;
        const std::uint32_t *next = found.cycle_vertices;
        for (const std::uint32_t length : Ids(found.cycle_lengths, found.cycle_count)) {
            copy.cycles.emplace_back(next, next + length);
            next += length;
        }
        if (found.feedback_set) copy.feedback_set.emplace(found.feedback_set, found.feedback_set + found.feedback_set_size);
        if (found.upper_bound != CP_ABSENT) copy.upper_bound = found.upper_bound;
        copy.value_bound = found.value_bound;
        return copy;
    }

    /// Copies findings from the C API, and frees them.
    static Findings adopt(cp_findings *found) { return of(*detail::Owner<cp_findings, cp_findings_free>(found)); }
};

/// An exact number: `units` times ten to the power of minus `decimals`.
struct Decimal {
    std::int64_t units;
    std::uint32_t decimals;
};

/// A copy of a cp_weights.
struct Weights {
    explicit Weights(const cp_weights &column)
        : name(column.name), units(column.units, column.units + column.count), decimals(column.decimals), rounded(column.rounded) {}
    std::string name;
    std::vector<std::int64_t> units;
    std::uint32_t decimals;
    bool rounded;
};

/// A multigraph, undirected unless it comes from directed(). A call that throws leaves it as it was.
class Graph {
  public:
    using Edge = std::pair<std::uint32_t, std::uint32_t>;

    explicit Graph(std::size_t vertex_count = 0) {
        handle_.reset(detail::present(cp_graph_new(0), CP_ERROR_OUT_OF_MEMORY));
        begin_with(vertex_count);
    }

    template <class Edges = std::initializer_list<Edge>>
    Graph(std::size_t vertex_count, const Edges &edges) : Graph(vertex_count) {
        add_edges(edges);
    }

    /// A graph whose edges are arcs from their first end to their second.
    template <class Edges = std::initializer_list<Edge>> static Graph directed(std::size_t vertex_count = 0, const Edges &arcs = {}) {
        Graph graph = adopt(detail::present(cp_graph_new_directed(0), CP_ERROR_OUT_OF_MEMORY));
        graph.begin_with(vertex_count);
        graph.add_edges(arcs);
        return graph;
    }

    /// Takes over a handle from the C API.
    static Graph adopt(cp_graph *handle) noexcept { return Graph(Handle(handle)); }

    /// Reads a file of one graph. A Reader has options, and reads files of many.
    static Graph read(const std::string &path, const cp_reader *reader = nullptr) {
        return adopt(detail::output<cp_graph *>(cp_graph_read, path.c_str(), reader));
    }
    static Graph read_memory(std::string_view bytes, const cp_reader *reader = nullptr) {
        return adopt(detail::output<cp_graph *>(cp_graph_read_memory, bytes.data(), bytes.size(), reader));
    }

    /// Returns the first of the new vertices.
    std::uint32_t add_vertices(std::uint32_t count) {
        check(cp_add_vertices(get(), count));
        return vertex_count() - count;
    }

    /// Returns the id of the new edge.
    template <class U, class V> std::uint32_t add_edge(U u, V v) {
        check(cp_add_edge(get(), detail::vertex(u), detail::vertex(v)));
        return edge_count() - 1;
    }

    /// Adds a range of pairs, tuples, arrays or structs of two integers.
    template <class Edges = std::initializer_list<Edge>> void add_edges(const Edges &edges) {
        std::vector<std::uint32_t> ends;
        for (const auto &[u, v] : edges) {
            ends.push_back(detail::vertex(u));
            ends.push_back(detail::vertex(v));
        }
        check(cp_add_edges(get(), ends.data(), ends.size() / 2));
    }

    template <class V> void set_shared(V vertex, bool shared = true) { check(cp_graph_set_shared(get(), detail::vertex(vertex), shared)); }
    bool is_shared(std::uint32_t vertex) const noexcept { return cp_graph_is_shared(get(), vertex); }
    bool is_directed() const noexcept { return cp_graph_is_directed(get()); }

    /// One for each edge.
    void set_weights(const std::string &name, const std::vector<std::int64_t> &units, std::uint32_t decimals = 0) {
        check(cp_graph_set_weights(get(), name.c_str(), units.data(), units.size(), decimals));
    }
    void set_float_weights(const std::string &name, const std::vector<double> &values) {
        check(cp_graph_set_float_weights(get(), name.c_str(), values.data(), values.size()));
    }
    std::vector<Weights> weights() const { return detail::all<Weights>(get(), cp_graph_weights_count(get()), cp_graph_weights); }

    template <class V> void set_source(V vertex, bool source = true) { check(cp_graph_set_source(get(), detail::vertex(vertex), source)); }
    bool is_source(std::uint32_t vertex) const noexcept { return cp_graph_is_source(get(), vertex); }
    void set_objectives(const std::string &objectives) { check(cp_graph_set_objectives(get(), objectives.c_str())); }
    std::string objectives() const { return detail::present(cp_graph_objectives(get()), CP_ERROR_OUT_OF_MEMORY); }
    bool is_kidney_pool() const noexcept { return cp_graph_is_kidney_pool(get()); }
    bool is_dummy(std::uint32_t vertex) const noexcept { return cp_graph_is_dummy(get(), vertex); }

    std::uint32_t vertex_count() const noexcept { return cp_graph_vertex_count(get()); }
    std::uint32_t edge_count() const noexcept { return cp_graph_edge_count(get()); }

    Edge edge(std::uint32_t id) const {
        if (id >= edge_count()) throw Error(CP_ERROR_INVALID_ARGUMENT, "there is no edge " + std::to_string(id));
        const std::uint32_t *ends = cp_graph_edges(get()) + std::size_t{2} * id;
        return {ends[0], ends[1]};
    }

    std::string vertex_name(std::uint32_t vertex) const {
        const cp_status otherwise = vertex < vertex_count() ? CP_ERROR_OUT_OF_MEMORY : CP_ERROR_INVALID_ARGUMENT;
        return detail::present(cp_graph_vertex_name(get(), vertex), otherwise);
    }

    std::uint32_t find_vertex(const std::string &name) const {
        return detail::output<std::uint32_t>(cp_graph_find_vertex, get(), name.c_str());
    }

    std::string format() const { return detail::present(cp_graph_format(get()), CP_ERROR_OUT_OF_MEMORY); }

    /// All notices as one line.
    std::string notice() const { return detail::present(cp_graph_notice(get()), CP_ERROR_OUT_OF_MEMORY); }

    /// What reading the file assumed or ignored. Show them to the user.
    std::vector<std::string> notices() const {
        std::vector<std::string> all;
        for (std::uint32_t index = 0; index < cp_graph_notice_count(get()); index++)
            all.emplace_back(detail::present(cp_graph_notice_at(get(), index), CP_ERROR_OUT_OF_MEMORY));
        return all;
    }

    /// The table that the graph was read from, under Reader::set_keep_cells.
    std::uint32_t column_count() const noexcept { return cp_graph_column_count(get()); }
    std::uint32_t end_column(std::uint32_t end) const noexcept { return cp_graph_end_column(get(), end); }
    std::uint32_t direction_column() const noexcept { return cp_graph_direction_column(get()); }
    const std::uint32_t *rows() const noexcept { return cp_graph_rows(get()); }
    std::string heading(std::uint32_t column) const { return detail::present(cp_graph_heading(get(), column), CP_ERROR_INVALID_ARGUMENT); }
    std::string cell(std::uint32_t edge, std::uint32_t column) const {
        return detail::present(cp_graph_cell(get(), edge, column), CP_ERROR_INVALID_ARGUMENT);
    }

    cp_graph *get() noexcept { return handle_.get(); }
    const cp_graph *get() const noexcept { return handle_.get(); }

  private:
    using Handle = detail::Owner<cp_graph, cp_graph_free>;
    explicit Graph(Handle handle) noexcept : handle_(std::move(handle)) {}
    void begin_with(std::size_t vertex_count) {
        if (vertex_count > UINT32_MAX) throw Error(CP_ERROR_TOO_LARGE, "a graph has at most 10^9 vertices");
        add_vertices(static_cast<std::uint32_t>(vertex_count));
    }
    Handle handle_;
};

/// Options for reading, and the place reached in a file of many graphs. An empty string, like
/// std::nullopt, leaves an option to the file.
class Reader {
  public:
    Reader &set_format(const std::string &format) { return set(cp_reader_set_format(get(), detail::or_null(format))); }
    Reader &set_repeats(const std::string &rule) { return set(cp_reader_set_repeats(get(), detail::or_null(rule))); }
    Reader &set_loops(const std::string &rule) { return set(cp_reader_set_loops(get(), detail::or_null(rule))); }
    Reader &set_encoding(const std::string &label) { return set(cp_reader_set_encoding(get(), detail::or_null(label))); }
    Reader &set_columns(const std::string &first, const std::string &second) {
        return set(cp_reader_set_columns(get(), detail::or_null(first), detail::or_null(second)));
    }
    Reader &set_header(std::optional<bool> header) { return set(cp_reader_set_header(get(), header ? *header : CP_ABSENT)); }
    Reader &set_sheet(const std::string &sheet) { return set(cp_reader_set_sheet(get(), detail::or_null(sheet))); }
    Reader &set_keep_cells(bool keep = true) { return set(cp_reader_set_keep_cells(get(), keep)); }
    Reader &set_directed(std::optional<bool> directed) { return set(cp_reader_set_directed(get(), directed ? *directed : CP_ABSENT)); }
    Reader &set_weights(const std::vector<std::string> &names) {
        return set(cp_reader_set_weights(get(), detail::pointers(names).data(), names.size()));
    }
    Reader &set_sources(const std::vector<std::string> &names) {
        return set(cp_reader_set_sources(get(), detail::pointers(names).data(), names.size()));
    }
    Reader &set_time_limit(double seconds) { return set(cp_reader_set_time_limit(get(), seconds)); }
    Reader &set_time_limit(std::chrono::duration<double> limit) { return set_time_limit(limit.count()); }
    void set_cancelled(bool cancelled) noexcept { cp_reader_set_cancelled(get(), cancelled); }

    Graph read(const std::string &path) const { return Graph::read(path, get()); }
    Graph read_memory(std::string_view bytes) const { return Graph::read_memory(bytes, get()); }

    Reader &open(const std::string &path) { return set(cp_reader_open(get(), path.c_str())); }
    Reader &open_memory(std::string_view bytes) { return set(cp_reader_open_memory(get(), bytes.data(), bytes.size())); }
    std::optional<Graph> next() {
        cp_graph *handle = detail::output<cp_graph *>(cp_reader_next, get());
        return handle ? std::make_optional(Graph::adopt(handle)) : std::nullopt;
    }

    cp_reader *get() noexcept { return handle_.get(); }
    const cp_reader *get() const noexcept { return handle_.get(); }

  private:
    Reader &set(cp_status status) { return check(status), *this; }
    detail::Owner<cp_reader, cp_reader_free> handle_{detail::present(cp_reader_new(), CP_ERROR_OUT_OF_MEMORY)};
};

class Solver;

/// A proof of an upper bound for one graph, once verify() or Solver::check_certificate() has accepted it.
class Certificate {
  public:
    /// Takes over a handle from the C API.
    static Certificate adopt(cp_certificate *handle) noexcept { return Certificate(Handle(handle)); }

    static Certificate read(const std::string &path, const Graph &graph) {
        return adopt(detail::output<cp_certificate *>(cp_certificate_read, path.c_str(), graph.get()));
    }
    static Certificate read_memory(std::string_view bytes, const Graph &graph) {
        return adopt(detail::output<cp_certificate *>(cp_certificate_read_memory, bytes.data(), bytes.size(), graph.get()));
    }

    /// Returns the bound that it proves, or throws.
    std::uint32_t verify(const Graph &graph) const {
        return detail::output<std::uint32_t>(cp_verify_certificate, graph.get(), get());
    }
    /// The same under the length cap and the cp_disjoint of `solver`.
    inline std::uint32_t verify(const Graph &graph, const Solver &solver) const;

    /// What it claims for the first objectives, or for the number of cycles.
    std::vector<Decimal> bounds() const {
        std::vector<Decimal> all(cp_certificate_bound_count(get()));
        for (std::uint32_t i = 0; i < all.size(); i++) check(cp_certificate_bound(get(), i, &all[i].units, &all[i].decimals));
        return all;
    }

    void write(const Graph &graph, const std::string &path) const { check(cp_certificate_write(get(), graph.get(), path.c_str())); }
    std::string text(const Graph &graph) const { return detail::text(cp_certificate_text, get(), graph.get()); }

    const cp_certificate *get() const noexcept { return handle_.get(); }

  private:
    using Handle = detail::Owner<cp_certificate, cp_certificate_free>;
    explicit Certificate(Handle handle) noexcept : handle_(std::move(handle)) {}
    Handle handle_;
};

/// One cycle, valid as long as its Result. edges[i] joins vertices[i] to the next vertex.
struct Cycle {
    Ids vertices, edges;
    /// As a range, it is its vertices.
    const std::uint32_t *begin() const noexcept { return vertices.begin(); }
    const std::uint32_t *end() const noexcept { return vertices.end(); }
};

/// One chain, valid as long as its Result. edges[i] leads from vertices[i] to the next vertex, so there is one fewer.
using Chain = Cycle;

/// The cycles of a Result, which this range keeps alive.
class Cycles {
  public:
    class iterator {
      public:
        using iterator_category = std::input_iterator_tag;
        using iterator_concept = std::forward_iterator_tag;
        using value_type = Cycle;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = Cycle;

        iterator() = default;
        Cycle operator*() const noexcept {
            const std::size_t length = cp_result_cycle_length(result_, index_);
            return {{cp_result_cycle_vertices(result_, index_), length}, {cp_result_cycle_edges(result_, index_), length}};
        }
        iterator &operator++() noexcept { return ++index_, *this; }
        iterator operator++(int) noexcept { return {result_, index_++}; }
        bool operator==(const iterator &other) const noexcept { return index_ == other.index_; }
        bool operator!=(const iterator &other) const noexcept { return index_ != other.index_; }

      private:
        friend class Cycles;
        iterator(const cp_result *result, std::uint32_t index) noexcept : result_(result), index_(index) {}
        const cp_result *result_ = nullptr;
        std::uint32_t index_ = 0;
    };

    iterator begin() const noexcept { return {result_.get(), 0}; }
    iterator end() const noexcept { return {result_.get(), cp_result_count(result_.get())}; }
    std::size_t size() const noexcept { return cp_result_count(result_.get()); }
    bool empty() const noexcept { return size() == 0; }

    Cycle operator[](std::size_t index) const {
        if (index >= size())
            throw Error(CP_ERROR_INVALID_ARGUMENT, "there is no cycle " + std::to_string(index) + ": indices start at 0");
        return *iterator(result_.get(), static_cast<std::uint32_t>(index));
    }

  private:
    friend class Result;
    explicit Cycles(std::shared_ptr<const cp_result> result) noexcept : result_(std::move(result)) {}
    std::shared_ptr<const cp_result> result_;
};

/// A struct of the C API with a name of its own, so that it can outlive the handle that it came from.
template <class Fields> struct Named : Fields {
    explicit Named(const Fields &fields) : Fields(fields), name(fields.name) { Fields::name = nullptr; }
    std::string name;
};

using Objective = Named<cp_objective>;
using StageStatistics = Named<cp_stage_statistics>;
using MethodStatistics = Named<cp_method_statistics>;
using Counter = Named<cp_counter>;

struct StageInfo : Named<cp_stage_info> {
    explicit StageInfo(const cp_stage_info &fields) : Named(fields), description(fields.description) {
        cp_stage_info::description = nullptr;
    }
    std::string description;
};

struct SkippedStage : Named<cp_skipped_stage> {
    explicit SkippedStage(const cp_skipped_stage &fields) : Named(fields), notice(fields.notice) { cp_skipped_stage::notice = nullptr; }
    std::string notice;
};

/// A copy of a cp_fractional.
struct Fractional {
    explicit Fractional(const cp_fractional &own)
        : value(own.value), bound(own.bound), is_solved(own.is_solved), amounts(own.amounts, own.amounts + own.cycle_count),
          prices(own.prices, own.prices + own.price_count) {
        const std::uint32_t *next = own.cycle_vertices, *edge = own.cycle_edges;
        for (std::uint32_t index = 0; index < own.cycle_count; index++) {
            cycles.emplace_back(next, next + own.cycle_lengths[index]);
            next += own.cycle_lengths[index];
            if (edge) edges.emplace_back(edge, edge + own.edge_counts[index]);
            if (edge) edge += own.edge_counts[index];
        }
    }

    double value, bound;
    bool is_solved;
    std::vector<std::vector<std::uint32_t>> cycles, edges;
    std::vector<double> amounts, prices;
};

/// A checked packing and a proved bound. It never changes, and copies share it.
class Result {
  public:
    /// Takes over a handle from the C API.
    static Result adopt(cp_result *handle) { return Result({handle, detail::Deleter<cp_result_free>()}); }

    cp_outcome outcome() const noexcept { return cp_result_outcome(get()); }
    /// Empty unless a part of the graph was too large for a stage.
    std::string reason() const {
        const char *text = cp_result_reason(get());
        return text ? text : "";
    }
    std::uint32_t count() const noexcept { return cp_result_count(get()); }
    std::uint32_t upper_bound() const noexcept { return cp_result_upper_bound(get()); }
    double seconds() const noexcept { return cp_result_seconds(get()); }
    std::uint64_t work() const noexcept { return cp_result_work(get()); }
    Cycles cycles() const noexcept { return Cycles(handle_); }

    /// They point into this result, so a temporary one has none to give.
    std::vector<Chain> chains() const && = delete;
    std::vector<Chain> chains() const & {
        std::vector<Chain> all;
        for (std::uint32_t index = 0; index < cp_result_chain_count(get()); index++) {
            const std::size_t count = cp_result_chain_vertex_count(get(), index);
            all.push_back({{cp_result_chain_vertices(get(), index), count}, {cp_result_chain_edges(get(), index), count - 1}});
        }
        return all;
    }

    /// Copies of the cycles and then the chains, as Solver::set_start and verify_packing take them.
    std::vector<std::vector<std::uint32_t>> packing() const {
        std::vector<std::vector<std::uint32_t>> all;
        for (const Cycle cycle : cycles()) all.emplace_back(cycle.begin(), cycle.end());
        for (const Chain &chain : chains()) all.emplace_back(chain.begin(), chain.end());
        return all;
    }

    std::vector<Objective> objectives() const {
        return detail::all<Objective>(get(), cp_result_objective_count(get()), cp_result_objective);
    }

    std::optional<Fractional> fractional() const {
        const cp_fractional *own = cp_result_fractional(get());
        return own ? std::make_optional<Fractional>(*own) : std::nullopt;
    }
    bool has_certificate() const noexcept { return cp_result_has_certificate(get()); }
    Certificate certificate() const { return Certificate::adopt(detail::output<cp_certificate *>(cp_result_certificate, get())); }
    void write(const Graph &graph, const std::string &path) const { check(cp_result_write(get(), graph.get(), path.c_str())); }
    void write_csv(const Graph &graph, const std::string &path) const { check(cp_result_write_csv(get(), graph.get(), path.c_str())); }
    std::string csv(const Graph &graph) const { return detail::text(cp_result_csv, get(), graph.get()); }

    std::vector<StageStatistics> stages() const {
        return detail::all<StageStatistics>(get(), cp_result_stage_count(get()), cp_result_stage);
    }
    std::vector<MethodStatistics> methods() const {
        return detail::all<MethodStatistics>(get(), cp_result_method_count(get()), cp_result_method);
    }
    std::vector<Counter> counters() const { return detail::all<Counter>(get(), cp_result_counter_count(get()), cp_result_counter); }

    std::vector<std::string> trusted_stages() const {
        std::vector<std::string> names;
        for (std::uint32_t index = 0; index < cp_result_trusted_stage_count(get()); index++)
            names.emplace_back(cp_result_trusted_stage(get(), index));
        return names;
    }

    std::vector<SkippedStage> skipped_stages() const {
        return detail::all<SkippedStage>(get(), cp_result_skipped_stage_count(get()), cp_result_skipped_stage);
    }

    const cp_result *get() const noexcept { return handle_.get(); }

  private:
    explicit Result(std::shared_ptr<const cp_result> handle) noexcept : handle_(std::move(handle)) {}
    std::shared_ptr<const cp_result> handle_;
};

/// The cycles or chains that a score stage is to value, valid until the stage returns. No index is checked.
class Batch {
  public:
    explicit Batch(const cp_batch *batch) noexcept : batch_(batch) {}

    std::size_t size() const noexcept { return batch_ ? batch_->count : 0; }
    bool is_chain() const noexcept { return batch_->is_chain; }
    std::size_t objective_count() const noexcept { return batch_->objective_count; }
    Ids vertices(std::size_t index) const noexcept { return {batch_->vertices + index * batch_->length, batch_->length}; }
    Ids edges(std::size_t index) const noexcept { return {batch_->edges + index * batch_->edge_count, batch_->edge_count}; }
    std::int64_t &value(std::size_t index, std::size_t objective = 0) const noexcept {
        return batch_->values[index * objective_count() + objective];
    }
    void forbid(std::size_t index) const noexcept { batch_->allowed[index] = false; }

  private:
    const cp_batch *batch_;
};

/// One call of a stage, valid until the stage returns.
class Task {
  public:
    explicit Task(const cp_task *task) noexcept : task_(task) {}

    cp_stage_kind kind() const noexcept { return task_->kind; }
    std::uint32_t vertex_count() const noexcept { return task_->vertex_count; }
    std::uint32_t edge_count() const noexcept { return task_->edge_count; }
    std::uint32_t lower_bound() const noexcept { return task_->lower_bound; }
    std::uint32_t upper_bound() const noexcept { return task_->upper_bound; }
    std::uint64_t seed() const noexcept { return task_->seed; }
    Ids feedback_set() const noexcept { return {task_->feedback_set, task_->feedback_set_size}; }

    std::optional<std::uint32_t> target() const noexcept {
        return task_->target == CP_ABSENT ? std::nullopt : std::make_optional(task_->target);
    }

    std::uint64_t variants() const noexcept { return task_->variants; }
    std::optional<std::uint32_t> max_length() const noexcept {
        return task_->max_length == CP_ABSENT ? std::nullopt : std::make_optional(task_->max_length);
    }
    /// Two ends for each edge; see cp_task.input_edges.
    Ids input_edges() const noexcept { return {task_->input_edges, std::size_t{2} * task_->input_edge_count}; }
    bool is_shared(std::uint32_t vertex) const noexcept { return task_->shared && vertex < vertex_count() && task_->shared[vertex]; }

    bool is_source(std::uint32_t vertex) const noexcept { return task_->sources && vertex < vertex_count() && task_->sources[vertex]; }
    Ids lengths() const noexcept { return {task_->lengths, task_->lengths ? task_->input_edge_count : 0}; }
    std::optional<std::uint32_t> max_chain() const noexcept {
        return task_->max_chain == CP_ABSENT ? std::nullopt : std::make_optional(task_->max_chain);
    }
    std::uint32_t objective_count() const noexcept { return task_->objective_count; }
    /// These two do not check their arguments.
    std::int64_t edge_value(std::size_t objective, std::uint32_t edge) const noexcept {
        return task_->edge_values[objective * task_->input_edge_count + edge];
    }
    std::int64_t cycle_value(std::size_t objective) const noexcept { return task_->cycle_values[objective]; }
    std::int64_t value() const noexcept { return task_->value; }
    std::int64_t value_bound() const noexcept { return task_->value_bound; }
    /// Empty unless this is a score stage.
    Batch batch() const noexcept { return Batch(task_->batch); }
    Ids neighbors(std::uint32_t vertex) const {
        if (vertex >= vertex_count())
            throw Error(CP_ERROR_INVALID_ARGUMENT, "the task has no vertex " + std::to_string(vertex));
        return {task_->neighbors + task_->offsets[vertex], task_->offsets[vertex + 1] - task_->offsets[vertex]};
    }

    // A report that fails ends the solve by itself, so none of these has a status to return, and a
    // plugin that uses this class still links to nothing.
    template <class Vertices = std::initializer_list<std::uint32_t>> void report_cycle(const Vertices &vertices) const {
        std::vector<std::uint32_t> cycle;
        for (const auto &vertex : vertices) cycle.push_back(detail::vertex(vertex));
        task_->report_cycle(task_, cycle.data(), static_cast<std::uint32_t>(cycle.size()));
    }
    void report_vertex(std::uint32_t vertex) const noexcept { task_->report_vertex(task_, vertex); }
    void report_bound(std::uint32_t bound) const noexcept { task_->report_bound(task_, bound); }

    void report_value_bound(std::int64_t bound) const noexcept { task_->report_value_bound(task_, bound); }
    bool should_stop() const noexcept { return task_->should_stop(task_); }
    cp_verdict run_builtin() const noexcept { return task_->run_builtin(task_); }
    cp_verdict fail(const std::string &message) const noexcept { return task_->fail(task_, message.c_str()); }

    Findings known() const {
        const cp_findings *found = task_->known(task_);
        if (!found) throw std::bad_alloc();
        return Findings::of(*found);
    }

    const cp_task *get() const noexcept { return task_; }

  private:
    const cp_task *task_;
};

/// Options and stages for any number of solves, one at a time.
class Solver {
  public:
    Solver() : state_(std::make_unique<State>()) {}

    Solver &set_target(std::optional<std::uint32_t> k) { return set(cp_solver_set_target(get(), k.value_or(CP_ABSENT))); }
    Solver &set_max_length(std::optional<std::uint32_t> length) {
        return set(cp_solver_set_max_length(get(), length.value_or(CP_ABSENT)));
    }
    Solver &set_max_chain(std::optional<std::uint32_t> length) { return set(cp_solver_set_max_chain(get(), length.value_or(CP_ABSENT))); }
    /// Such as "edges,-cost". An empty string leaves them to the graph.
    Solver &set_objectives(const std::string &objectives) { return set(cp_solver_set_objectives(get(), objectives.c_str())); }
    Solver &set_disjoint(cp_disjoint disjoint) { return set(cp_solver_set_disjoint(get(), disjoint)); }
    Solver &set_constraints(const cp_constraints &own) { return set_max_length(own.max_length).set_max_chain(own.max_chain).set_disjoint(own.disjoint); }
    Solver &set_cutoff(std::optional<std::int64_t> units) { return set(cp_solver_set_cutoff(get(), units ? &*units : nullptr)); }
    /// Asks what a piece of a Division needs: its constraints, its target or cutoff, and the objectives of its graph.
    Solver &set_piece(const cp_piece &piece) {
        set_constraints(piece.constraints).set_target(piece.target).set_objectives("");
        return set_cutoff(piece.has_cutoff ? std::make_optional(piece.cutoff) : std::nullopt);
    }
    Solver &set_fractional(bool fractional) { return set(cp_solver_set_fractional(get(), fractional)); }
    Solver &set_strategy(cp_strategy strategy) { return set(cp_solver_set_strategy(get(), strategy)); }
    Solver &set_time_limit(double seconds) { return set(cp_solver_set_time_limit(get(), seconds)); }
    Solver &set_time_limit(std::chrono::duration<double> limit) { return set_time_limit(limit.count()); }
    Solver &set_memory_limit(std::uint64_t bytes) { return set(cp_solver_set_memory_limit(get(), bytes)); }
    Solver &set_work_limit(std::uint64_t units) { return set(cp_solver_set_work_limit(get(), units)); }
    Solver &set_gap(double gap) { return set(cp_solver_set_gap(get(), gap)); }
    /// `cycles` is a range of ranges of vertices, such as Result::cycles() or packing(). An empty one removes the start.
    template <class Packing = std::vector<std::vector<std::uint32_t>>> Solver &set_start(const Packing &cycles) {
        const detail::Flat flat(cycles);
        return set(cp_solver_set_start(get(), flat.count(), flat.lengths.data(), flat.vertices.data()));
    }
    Solver &set_drop_broken(bool drop_broken) { return set(cp_solver_set_drop_broken(get(), drop_broken)); }
    Solver &set_seed(std::uint64_t seed) { return set(cp_solver_set_seed(get(), seed)); }
    Solver &set_threads(std::uint32_t threads) { return set(cp_solver_set_threads(get(), threads)); }
    Solver &set_certify(bool certify) { return set(cp_solver_set_certify(get(), certify)); }
    Solver &set_erdos_posa_constant(double c) { return set(cp_solver_set_erdos_posa_constant(get(), c)); }
    Solver &set_girth_threshold(std::optional<std::uint32_t> g) {
        return set(cp_solver_set_girth_threshold(get(), g.value_or(CP_ABSENT)));
    }

    /// The callback returns whether to go on. An empty one removes it.
    Solver &set_progress(std::function<bool(const cp_progress &)> callback) {
        const cp_progress_callback relay = [](const cp_progress *progress, void *data) noexcept {
            State &state = *static_cast<State *>(data);
            return state.courier.run<cp_reply>(CP_PROGRESS_STOP, [&] { return state.progress(*progress) ? CP_PROGRESS_CONTINUE : CP_PROGRESS_STOP; });
        };
        check(cp_solver_set_progress(get(), callback ? relay : nullptr, state_.get()));
        state_->progress.swap(callback);
        return *this;
    }

    /// `body` takes a const Task & and returns a cp_verdict. It lives as long as the solver. A score
    /// stage may have `objectives` of its own, such as "pairs,-cost", and the `decimals` of each.
    template <class Body>
    Solver &register_stage(cp_stage_kind kind, const std::string &name, Body body, std::uint64_t flags = 0,
                           const std::string &objectives = "", std::vector<std::uint32_t> decimals = {}) {
        using Returned = std::invoke_result_t<Body &, const Task &>;
        static_assert(std::is_convertible_v<Returned, cp_verdict> && !std::is_same_v<Returned, bool>,
                      "a stage returns CP_DONE, CP_DECLINED or CP_STOPPED");
        struct Bound {
            Body body;
            detail::Courier &courier;
        };
        cp_stage stage{};
        stage.size = sizeof stage;
        stage.kind = kind;
        stage.name = name.c_str();
        stage.flags = flags;
        // There are no more objectives than characters.
        decimals.resize(objectives.size());
        stage.run = [](const cp_task *task, void *data) noexcept {
            Bound &bound = *static_cast<Bound *>(data);
            return bound.courier.template run<cp_verdict>(CP_FAILED, [&] { return bound.body(Task(task)); });
        };
        stage.destroy = [](void *data) noexcept { delete static_cast<Bound *>(data); };
        stage.data = new Bound{std::move(body), state().courier};
        return set(objectives.empty() ? cp_solver_register_stage(get(), &stage)
                                      : cp_solver_register_score(get(), &stage, objectives.c_str(), decimals.data()));
    }

    /// An empty name leaves the choice to the strategy.
    Solver &select_stage(cp_stage_kind kind, const std::string &name) {
        return set(cp_solver_select_stage(get(), kind, detail::or_null(name)));
    }

    std::vector<StageInfo> stages() { return detail::all<StageInfo>(get(), cp_solver_stage_count(get()), cp_solver_stage); }

    Solver &load_plugin(const std::string &path, const std::string &args = "") {
        return set(cp_solver_load_plugin(get(), path.c_str(), args.c_str()));
    }

    void stop() noexcept { cp_solver_stop(state_ ? state_->handle.get() : nullptr); }
    void set_cancelled(bool cancelled) noexcept {
        cp_solver_set_cancelled(state_ ? state_->handle.get() : nullptr, cancelled);
    }

    Result solve(const Graph &graph) {
        cp_result *handle = nullptr;
        const cp_status status = cp_solve(graph.get(), get(), &handle);
        detail::Owner<cp_result, cp_result_free> owner(handle);
        // When the solver is busy, any exception belongs to the solve that is running.
        if (status != CP_ERROR_BUSY) state_->courier.deliver();
        check(status);
        return Result::adopt(owner.release());
    }

    /// Returns the bounds that `certificate` proves for this solver's problem, or throws. This solver's limits apply.
    std::vector<Decimal> check_certificate(const Graph &graph, const Certificate &certificate) {
        check(cp_solver_check_certificate(get(), graph.get(), certificate.get()));
        return certificate.bounds();
    }

    /// Throws if the solver was moved from, since to cp_solve a null solver means the defaults.
    cp_solver *get() { return state().handle.get(); }
    const cp_solver *get() const { return state().handle.get(); }

  private:
    /// On the heap, so that callbacks find it after a move. The handle is freed first.
    struct State {
        detail::Courier courier;
        std::function<bool(const cp_progress &)> progress;
        detail::Owner<cp_solver, cp_solver_free> handle{
            detail::present(cp_solver_new(), CP_ERROR_OUT_OF_MEMORY)};
    };

    State &state() const {
        if (!state_) throw Error(CP_ERROR_INVALID_ARGUMENT, "the solver was moved from");
        return *state_;
    }

    Solver &set(cp_status status) { return check(status), *this; }

    std::unique_ptr<State> state_;
};

inline std::uint32_t Certificate::verify(const Graph &graph, const Solver &solver) const {
    return detail::output<std::uint32_t>(cp_verify_certificate_under, graph.get(), solver.get(), get());
}

/// The maximum packing, with the default options.
inline Result solve(const Graph &graph) { return Result::adopt(detail::output<cp_result *>(cp_solve, graph.get(), nullptr)); }

/// Throws unless `cycles`, a range of ranges of vertices, are disjoint cycles of `graph`. One that begins at a
/// source is a chain.
template <class Packing = std::vector<std::vector<std::uint32_t>>>
void verify_packing(const Graph &graph, const Packing &cycles) {
    const detail::Flat flat(cycles);
    check(cp_verify_packing(graph.get(), flat.count(), flat.lengths.data(), flat.vertices.data()));
}

/// Checks `cycles` as verify_packing does, and writes them as Result::write does.
template <class Packing = std::vector<std::vector<std::uint32_t>>>
void write_packing(const Graph &graph, const Packing &cycles, const std::string &path) {
    const detail::Flat flat(cycles);
    check(cp_packing_write(graph.get(), flat.count(), flat.lengths.data(), flat.vertices.data(), path.c_str()));
}

/// The same two under the length cap and the cp_disjoint of `solver`.
template <class Packing = std::vector<std::vector<std::uint32_t>>>
void verify_packing(const Graph &graph, const Solver &solver, const Packing &cycles) {
    const detail::Flat flat(cycles);
    check(cp_verify_packing_under(graph.get(), solver.get(), flat.count(), flat.lengths.data(), flat.vertices.data()));
}
template <class Packing = std::vector<std::vector<std::uint32_t>>>
void write_packing(const Graph &graph, const Solver &solver, const Packing &cycles, const std::string &path) {
    const detail::Flat flat(cycles);
    check(cp_packing_write_under(graph.get(), solver.get(), flat.count(), flat.lengths.data(), flat.vertices.data(), path.c_str()));
}

/// The value of `cycles` in one objective, with the best of any parallel edges. They are checked as verify_packing does.
template <class Packing = std::vector<std::vector<std::uint32_t>>>
Decimal packing_value(const Graph &graph, const Solver &solver, const Packing &cycles, std::uint32_t objective = 0) {
    const detail::Flat flat(cycles);
    Decimal value{};
    check(cp_packing_value(graph.get(), solver.get(), flat.count(), flat.lengths.data(), flat.vertices.data(), nullptr, objective,
                           &value.units, &value.decimals));
    return value;
}

/// A picture of `cycles`, which are checked as verify_packing does.
template <class Packing = std::vector<std::vector<std::uint32_t>>>
std::string svg(const Graph &graph, const Solver &solver, const Packing &cycles) {
    const detail::Flat flat(cycles);
    return detail::text(cp_packing_svg, graph.get(), solver.get(), flat.count(), flat.lengths.data(), flat.vertices.data());
}

/// A graph shrunk by all reduction rules, with the way back.
class Reduction {
  public:
    explicit Reduction(const Graph &graph) : handle_(detail::output<cp_reduction *>(cp_reduce, graph.get())) {}
    /// For the problem of `solver`, and under its limits.
    Reduction(const Graph &graph, Solver &solver) : handle_(detail::output<cp_reduction *>(cp_reduce_under, graph.get(), solver.get())) {}

    /// A copy of what is left.
    Graph kernel() const { return Graph::adopt(detail::present(cp_graph_copy(cp_reduction_kernel(get())), CP_ERROR_OUT_OF_MEMORY)); }
    cp_constraints constraints() const noexcept { return *cp_reduction_constraints(get()); }

    std::uint32_t taken() const noexcept { return cp_reduction_taken(get()); }

    /// Turns cycles of the kernel, given as to verify_packing, into taken() more of the input.
    template <class Packing = std::vector<std::vector<std::uint32_t>>>
    std::vector<std::vector<std::uint32_t>> lift(const Packing &cycles) const {
        const detail::Flat flat(cycles);
        return Findings::adopt(detail::output<cp_findings *>(cp_reduction_lift, get(), flat.count(), flat.lengths.data(),
                                                             flat.vertices.data())).cycles;
    }

    const cp_reduction *get() const noexcept { return handle_.get(); }

  private:
    detail::Owner<cp_reduction, cp_reduction_free> handle_;
};

/// An edge whose two cases are both much easier than `graph`; see cp_choose_fork.
inline cp_fork choose_fork(const Graph &graph, Solver &solver) {
    cp_fork fork{};
    check(cp_choose_fork(graph.get(), solver.get(), &fork));
    return fork;
}

/// The same with the default options.
inline cp_fork choose_fork(const Graph &graph) {
    Solver solver;
    return choose_fork(graph, solver);
}

/// One solve in pieces, which any solver may work on; see cp_division.
class Division {
  public:
    /// Asks for the maximum.
    explicit Division(const Graph &graph) : handle_(detail::output<cp_division *>(cp_divide, graph.get(), nullptr)) {}
    /// Asks for the problem and the target of `solver`.
    Division(const Graph &graph, Solver &solver) : handle_(detail::output<cp_division *>(cp_divide, graph.get(), solver.get())) {}
    /// The same under its limits.
    static Division limited(const Graph &graph, Solver &solver) {
        return Division(Handle(detail::output<cp_division *>(cp_divide_limited, graph.get(), solver.get())));
    }

    std::uint32_t piece_count() const noexcept { return cp_division_piece_count(handle_.get()); }
    std::uint32_t count() const noexcept { return cp_division_count(handle_.get()); }
    std::uint32_t upper_bound() const noexcept { return cp_division_upper_bound(handle_.get()); }

    /// A copy of how a piece stands now.
    cp_piece piece(std::uint32_t index) {
        const cp_piece *own = cp_division_piece(get(), index);
        check(own ? CP_OK : CP_ERROR_INVALID_ARGUMENT);
        return *own;
    }
    Graph graph(std::uint32_t index) const { return Graph::adopt(detail::output<cp_graph *>(cp_division_graph, handle_.get(), index)); }

    /// Takes in cycles of a piece, given as to verify_packing, and a bound for it.
    template <class Packing = std::vector<std::vector<std::uint32_t>>>
    void report(std::uint32_t index, const Packing &cycles, std::uint32_t upper_bound = CP_ABSENT) {
        const detail::Flat flat(cycles);
        check(cp_division_report(get(), index, flat.count(), flat.lengths.data(), flat.vertices.data(), upper_bound));
    }
    /// The same under objectives, with the bound_units of the first ones.
    template <class Packing = std::vector<std::vector<std::uint32_t>>>
    void report_values(std::uint32_t index, const Packing &cycles, const std::vector<std::int64_t> &bounds) {
        const detail::Flat flat(cycles);
        check(cp_division_report_values(get(), index, flat.count(), flat.lengths.data(), flat.vertices.data(), bounds.data(),
                                        static_cast<std::uint32_t>(bounds.size())));
    }
    /// Takes in the packing and the bounds of a solve of a piece.
    void report_result(std::uint32_t index, const Result &result) {
        std::vector<std::int64_t> bounds;
        for (const Objective &objective : result.objectives())
            if (objective.has_bound) bounds.push_back(objective.bound_units);
        report_values(index, result.packing(), bounds);
    }
    void split(std::uint32_t index, const cp_fork &fork) { check(cp_division_split(get(), index, &fork)); }
    Result result() const { return Result::adopt(detail::output<cp_result *>(cp_division_result, handle_.get())); }

    cp_division *get() noexcept { return handle_.get(); }

  private:
    using Handle = detail::Owner<cp_division, cp_division_free>;
    explicit Division(Handle handle) noexcept : handle_(std::move(handle)) {}
    Handle handle_;
};

/// Either k cycles, or a feedback set and its size as the bound.
inline Findings erdos_posa(const Graph &graph, std::uint32_t k) {
    return Findings::adopt(detail::output<cp_findings *>(cp_erdos_posa, graph.get(), k));
}

/// The vertices of a shortest cycle, or none if there is none. With no feedback set given, one is found.
inline std::vector<std::uint32_t> shortest_cycle(const Graph &graph, const std::vector<std::uint32_t> &feedback_set = {}) {
    const std::uint32_t *set = feedback_set.empty() ? nullptr : feedback_set.data();
    Findings found = Findings::adopt(
        detail::output<cp_findings *>(cp_shortest_cycle, graph.get(), set, static_cast<std::uint32_t>(feedback_set.size())));
    return found.cycles.empty() ? std::vector<std::uint32_t>() : std::move(found.cycles[0]);
}

} // namespace cyclepack

#endif // CYCLEPACK_HPP
