// cyclepack from Node with no wrapper: each declaration below is a line of cyclepack.h.
//
//     npm install && node solve.js GRAPH [path/to/libcyclepack.so.1]

import koffi from 'koffi';

const [path, library = 'libcyclepack.so.1'] = process.argv.slice(2);
if (path === undefined) {
  console.error('usage: node solve.js GRAPH [LIBRARY]');
  process.exit(2);
}

const cyclepack = koffi.load(library);
for (const name of ['cp_graph', 'cp_reader', 'cp_solver', 'cp_result']) koffi.opaque(name);
for (const name of ['cp_status', 'cp_outcome']) koffi.alias(name, 'int32_t');

const cp = Object.fromEntries(
  [
    'const char *cp_last_error(void)',
    'const char *cp_outcome_name(cp_outcome outcome)',
    'cp_status cp_graph_read(const char *path, const cp_reader *reader, _Out_ cp_graph **graph)',
    'const char *cp_graph_vertex_name(const cp_graph *graph, uint32_t vertex)',
    'void cp_graph_free(cp_graph *graph)',
    'cp_solver *cp_solver_new(void)',
    'cp_status cp_solver_set_time_limit(cp_solver *solver, double seconds)',
    'cp_status cp_solver_free(cp_solver *solver)',
    'cp_status cp_solve(const cp_graph *graph, cp_solver *solver, _Out_ cp_result **result)',
    'cp_outcome cp_result_outcome(const cp_result *result)',
    'uint32_t cp_result_count(const cp_result *result)',
    'uint32_t cp_result_upper_bound(const cp_result *result)',
    'uint32_t cp_result_cycle_length(const cp_result *result, uint32_t index)',
    'const uint32_t *cp_result_cycle_vertices(const cp_result *result, uint32_t index)',
    'void cp_result_free(cp_result *result)',
  ].map((declaration) => [declaration.match(/cp_(\w+)\(/)[1], cyclepack.func(declaration)]),
);

function check(status) {
  if (status !== 0) throw new Error(cp.last_error());
}

// koffi writes an output argument into an array of one element.
const graph = [null];
const result = [null];
const solver = cp.solver_new();
try {
  check(cp.solver_set_time_limit(solver, 60));
  check(cp.graph_read(path, null, graph));
  check(cp.solve(graph[0], solver, result));

  const cycles = Array.from({ length: cp.result_count(result[0]) }, (_, index) => {
    const length = cp.result_cycle_length(result[0], index);
    const vertices = koffi.decode(cp.result_cycle_vertices(result[0], index), 'uint32_t', length);
    return Array.from(vertices, (vertex) => cp.graph_vertex_name(graph[0], vertex));
  });
  const outcome = cp.outcome_name(cp.result_outcome(result[0]));
  console.log(JSON.stringify({ count: cycles.length, upper_bound: cp.result_upper_bound(result[0]), outcome, cycles }));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  cp.result_free(result[0]);
  cp.graph_free(graph[0]);
  cp.solver_free(solver);
}
