// cyclepack for C++17: owners for the handles of cyclepack.h, cycles as ranges, lambdas as stages,
// and exceptions in place of statuses.
//
// cyclepack.h is the manual. Each member here is the C function of the same name, and get() gives
// the handle for the functions that have no member. An exception that leaves a stage or a progress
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
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "cyclepack.h"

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

/// An undirected multigraph. A call that throws leaves it as it was.
class Graph {
  public:
    using Edge = std::pair<std::uint32_t, std::uint32_t>;

    explicit Graph(std::size_t vertex_count = 0) {
        if (vertex_count > UINT32_MAX) throw Error(CP_ERROR_TOO_LARGE, "a graph has at most 10^9 vertices");
        handle_.reset(detail::present(cp_graph_new(0), CP_ERROR_OUT_OF_MEMORY));
        add_vertices(static_cast<std::uint32_t>(vertex_count));
    }

    template <class Edges = std::initializer_list<Edge>>
    Graph(std::size_t vertex_count, const Edges &edges) : Graph(vertex_count) {
        add_edges(edges);
    }

    /// Takes over a handle from the C API.
    static Graph adopt(cp_graph *handle) noexcept { return Graph(Handle(handle)); }

    /// Reads a file of one graph. A cp_reader can hold options.
    static Graph read(const std::string &path, const cp_reader *reader = nullptr) {
        cp_graph *handle = nullptr;
        check(cp_graph_read(path.c_str(), reader, &handle));
        return adopt(handle);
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

    /// What reading the file assumed or ignored. Show them to the user.
    std::vector<std::string> notices() const {
        std::vector<std::string> all;
        for (std::uint32_t index = 0; index < cp_graph_notice_count(get()); index++)
            all.emplace_back(detail::present(cp_graph_notice_at(get(), index), CP_ERROR_OUT_OF_MEMORY));
        return all;
    }

    cp_graph *get() noexcept { return handle_.get(); }
    const cp_graph *get() const noexcept { return handle_.get(); }

  private:
    using Handle = std::unique_ptr<cp_graph, detail::Deleter<cp_graph_free>>;
    explicit Graph(Handle handle) noexcept : handle_(std::move(handle)) {}
    Handle handle_;
};

/// One cycle, valid as long as its Result. edges[i] joins vertices[i] to the next vertex.
struct Cycle {
    Ids vertices, edges;
};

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
        if (index >= size()) throw Error(CP_ERROR_INVALID_ARGUMENT, "there is no cycle " + std::to_string(index));
        return *iterator(result_.get(), static_cast<std::uint32_t>(index));
    }

  private:
    friend class Result;
    explicit Cycles(std::shared_ptr<const cp_result> result) noexcept : result_(std::move(result)) {}
    std::shared_ptr<const cp_result> result_;
};

/// A checked packing and a proved bound. It never changes, and copies share it.
class Result {
  public:
    /// Takes over a handle from the C API.
    static Result adopt(cp_result *handle) { return Result({handle, detail::Deleter<cp_result_free>()}); }

    cp_outcome outcome() const noexcept { return cp_result_outcome(get()); }
    std::uint32_t count() const noexcept { return cp_result_count(get()); }
    std::uint32_t upper_bound() const noexcept { return cp_result_upper_bound(get()); }
    double seconds() const noexcept { return cp_result_seconds(get()); }
    Cycles cycles() const noexcept { return Cycles(handle_); }
    const cp_result *get() const noexcept { return handle_.get(); }

  private:
    explicit Result(std::shared_ptr<const cp_result> handle) noexcept : handle_(std::move(handle)) {}
    std::shared_ptr<const cp_result> handle_;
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

    bool should_stop() const noexcept { return task_->should_stop(task_); }
    cp_verdict run_builtin() const noexcept { return task_->run_builtin(task_); }
    const cp_task *get() const noexcept { return task_; }

  private:
    const cp_task *task_;
};

/// Options and stages for any number of solves, one at a time.
class Solver {
  public:
    Solver() : state_(std::make_unique<State>()) {}

    Solver &set_target(std::optional<std::uint32_t> k) { return set(cp_solver_set_target(get(), k.value_or(CP_ABSENT))); }
    Solver &set_strategy(cp_strategy strategy) { return set(cp_solver_set_strategy(get(), strategy)); }
    Solver &set_time_limit(double seconds) { return set(cp_solver_set_time_limit(get(), seconds)); }
    Solver &set_time_limit(std::chrono::duration<double> limit) { return set_time_limit(limit.count()); }
    Solver &set_memory_limit(std::uint64_t bytes) { return set(cp_solver_set_memory_limit(get(), bytes)); }
    Solver &set_seed(std::uint64_t seed) { return set(cp_solver_set_seed(get(), seed)); }
    Solver &set_threads(std::uint32_t threads) { return set(cp_solver_set_threads(get(), threads)); }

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

    /// `body` takes a const Task & and returns a cp_verdict. It lives as long as the solver.
    template <class Body>
    Solver &register_stage(cp_stage_kind kind, const std::string &name, Body body, std::uint64_t flags = 0) {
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
        stage.run = [](const cp_task *task, void *data) noexcept {
            Bound &bound = *static_cast<Bound *>(data);
            return bound.courier.template run<cp_verdict>(CP_FAILED, [&] { return bound.body(Task(task)); });
        };
        stage.destroy = [](void *data) noexcept { delete static_cast<Bound *>(data); };
        stage.data = new Bound{std::move(body), state().courier};
        return set(cp_solver_register_stage(get(), &stage));
    }

    /// An empty name leaves the choice to the strategy.
    Solver &select_stage(cp_stage_kind kind, const std::string &name) {
        return set(cp_solver_select_stage(get(), kind, name.empty() ? nullptr : name.c_str()));
    }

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
        std::unique_ptr<cp_result, detail::Deleter<cp_result_free>> owner(handle);
        // When the solver is busy, any exception belongs to the solve that is running.
        if (status != CP_ERROR_BUSY) state_->courier.deliver();
        check(status);
        return Result::adopt(owner.release());
    }

    /// Throws if the solver was moved from, since to cp_solve a null solver means the defaults.
    cp_solver *get() { return state().handle.get(); }

  private:
    /// On the heap, so that callbacks find it after a move. The handle is freed first.
    struct State {
        detail::Courier courier;
        std::function<bool(const cp_progress &)> progress;
        std::unique_ptr<cp_solver, detail::Deleter<cp_solver_free>> handle{
            detail::present(cp_solver_new(), CP_ERROR_OUT_OF_MEMORY)};
    };

    State &state() {
        if (!state_) throw Error(CP_ERROR_INVALID_ARGUMENT, "the solver was moved from");
        return *state_;
    }

    Solver &set(cp_status status) { return check(status), *this; }

    std::unique_ptr<State> state_;
};

/// The maximum packing, with the default options.
inline Result solve(const Graph &graph) {
    cp_result *handle = nullptr;
    check(cp_solve(graph.get(), nullptr, &handle));
    return Result::adopt(handle);
}

} // namespace cyclepack

#endif // CYCLEPACK_HPP
