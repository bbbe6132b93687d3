// The C++ layer in one screen: a graph, a lambda as the heuristic stage, and cycles as a range.

#include <cyclepack.hpp>

#include <algorithm>
#include <iostream>
#include <vector>

// Packs triangles greedily, and leaves a graph that has none to the built-in heuristic.
static bool pack_triangles(const cyclepack::Task &task) {
    std::vector<bool> used(task.vertex_count());
    bool found = false;
    for (uint32_t u = 0; u < task.vertex_count() && !task.should_stop(); u++) {
        const cyclepack::Ids around = task.neighbors(u);
        for (uint32_t v : around)
            for (uint32_t w : task.neighbors(v))
                if (u < v && v < w && !used[u] && !used[v] && !used[w] &&
                    std::binary_search(around.begin(), around.end(), w)) {
                    task.report_cycle({u, v, w});
                    used[u] = used[v] = used[w] = found = true;
                }
    }
    return found;
}

int main() try {
    // Sixty vertices on a ring, each joined to the next two.
    cyclepack::Graph graph(60);
    for (int v = 0; v < 60; v++) {
        graph.add_edge(v, (v + 1) % 60);
        graph.add_edge(v, (v + 2) % 60);
    }

    int calls = 0;
    cyclepack::Solver solver;
    solver.set_time_limit(std::chrono::seconds(60));
    solver.register_stage(CP_STAGE_HEURISTIC, "triangles", [&](const cyclepack::Task &task) {
        calls++;
        return pack_triangles(task) ? CP_DONE : CP_DECLINED;
    });

    const cyclepack::Result result = solver.solve(graph);
    std::cout << result.count() << " cycles: " << cp_outcome_name(result.outcome()) << '\n';
    for (const cyclepack::Cycle cycle : result.cycles()) {
        for (uint32_t vertex : cycle.vertices) std::cout << ' ' << vertex;
        std::cout << '\n';
    }
    std::cout << "calls of the stage: " << calls << '\n';
} catch (const cyclepack::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
