// cyclepack from Java through JNA, with no wrapper: each method of the interface is a line of cyclepack.h.
//
//     java -cp jna.jar -Djna.library.path=FOLDER_OF_THE_LIBRARY Solve.java GRAPH

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.Map;
import java.util.StringJoiner;

public class Solve {
    public interface Cyclepack extends Library {
        String cp_last_error();
        String cp_outcome_name(int outcome);
        int cp_graph_read(String path, Pointer reader, PointerByReference graph);
        String cp_graph_notice(Pointer graph);
        String cp_graph_vertex_name(Pointer graph, int vertex);
        void cp_graph_free(Pointer graph);
        Pointer cp_solver_new();
        int cp_solver_set_time_limit(Pointer solver, double seconds);
        int cp_solver_free(Pointer solver);
        int cp_solve(Pointer graph, Pointer solver, PointerByReference result);
        int cp_result_outcome(Pointer result);
        int cp_result_count(Pointer result);
        int cp_result_upper_bound(Pointer result);
        int cp_result_cycle_length(Pointer result, int index);
        Pointer cp_result_cycle_vertices(Pointer result, int index);
        void cp_result_free(Pointer result);
    }

    // JNA adds the prefix and the extension that the system gives a library.
    static final Cyclepack CP = Native.load("cyclepack", Cyclepack.class, Map.of(Library.OPTION_STRING_ENCODING, "UTF-8"));

    static void check(int status) {
        if (status != 0) throw new IllegalStateException(CP.cp_last_error());
    }

    static void print(Pointer graph, Pointer result) {
        int count = CP.cp_result_count(result);
        String bound = Integer.toUnsignedString(CP.cp_result_upper_bound(result));
        System.out.println(count + " cycles, at most " + bound + ": " + CP.cp_outcome_name(CP.cp_result_outcome(result)));
        for (int cycle = 0; cycle < count; cycle++) {
            int[] vertices = CP.cp_result_cycle_vertices(result, cycle).getIntArray(0, CP.cp_result_cycle_length(result, cycle));
            StringJoiner names = new StringJoiner(" - ", "  ", "");
            for (int vertex : vertices) names.add(CP.cp_graph_vertex_name(graph, vertex));
            System.out.println(names);
        }
    }

    static void solve(String path) {
        PointerByReference graph = new PointerByReference(), result = new PointerByReference();
        Pointer solver = CP.cp_solver_new();
        try {
            check(CP.cp_solver_set_time_limit(solver, 60));
            check(CP.cp_graph_read(path, null, graph));
            String notice = CP.cp_graph_notice(graph.getValue());
            if (!notice.isEmpty()) System.err.println(notice);
            check(CP.cp_solve(graph.getValue(), solver, result));
            print(graph.getValue(), result.getValue());
        } finally {
            CP.cp_result_free(result.getValue());
            CP.cp_graph_free(graph.getValue());
            CP.cp_solver_free(solver);
        }
    }

    public static void main(String[] arguments) {
        if (arguments.length != 1) {
            System.err.println("usage: Solve GRAPH");
            System.exit(2);
        }
        try {
            solve(arguments[0]);
        } catch (IllegalStateException failure) {
            System.err.println(failure.getMessage());
            System.exit(1);
        }
    }
}
