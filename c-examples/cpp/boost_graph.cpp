// Packs cycles in a Boost.Graph graph, and returns them in that graph's own edge descriptors, which
// tell parallel edges apart.

#include <cyclepack.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <boost/range/iterator_range.hpp>
#include <iostream>
#include <string>
#include <vector>

// Takes any undirected graph with a vertex index.
template <class Graph> auto pack_cycles(const Graph &graph) {
    static_assert(boost::is_undirected_graph<Graph>::value, "cyclepack packs undirected cycles");
    using Edge = typename boost::graph_traits<Graph>::edge_descriptor;

    const auto index = get(boost::vertex_index, graph);
    cyclepack::Graph copy(num_vertices(graph));
    std::vector<Edge> edge_with_id;
    for (const Edge edge : boost::make_iterator_range(edges(graph))) {
        copy.add_edge(index[source(edge, graph)], index[target(edge, graph)]);
        edge_with_id.push_back(edge);
    }

    std::vector<std::vector<Edge>> cycles;
    for (const cyclepack::Cycle cycle : cyclepack::solve(copy).cycles()) {
        cycles.emplace_back();
        for (uint32_t id : cycle.edges) cycles.back().push_back(edge_with_id[id]);
    }
    return cycles;
}

struct Bridge {
    std::string name;
};

int main() {
    enum { island, north, south, east, land_count };
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Bridge> town(land_count);
    add_edge(island, north, {"Shopkeepers'"}, town);
    add_edge(island, north, {"Blacksmith's"}, town);
    add_edge(island, south, {"Green"}, town);
    add_edge(island, south, {"Offal"}, town);
    add_edge(island, east, {"Honey"}, town);
    add_edge(north, east, {"Wooden"}, town);
    add_edge(south, east, {"High"}, town);
    add_edge(south, east, {"Ferry"}, town);

    const auto cycles = pack_cycles(town);
    std::cout << cycles.size() << " round trips that never meet\n";
    for (const auto &cycle : cycles) {
        for (const auto &edge : cycle) std::cout << ' ' << town[edge].name;
        std::cout << '\n';
    }
}
