/* Reading graphs, their vertex names, and writing what was found in them. */
#include "support.h"

#include <math.h>

static const char *file_with(const char *text) {
    FILE *file = fopen(in_folder("input.txt"), "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return in_folder("input.txt");
}

static const char *text_of(const char *path) {
    static char text[4096];
    FILE *file = fopen(path, "r");
    CHECK(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

static cp_graph *parsed(const char *text, const cp_reader *reader) {
    cp_graph *graph = NULL;
    OK(cp_graph_read_memory(text, strlen(text), reader, &graph));
    return graph;
}

static uint32_t edges_in(const char *text, const cp_reader *reader) {
    cp_graph *graph = parsed(text, reader);
    uint32_t edges = cp_graph_edge_count(graph);
    cp_graph_free(graph);
    return edges;
}

static void vertices_keep_their_names(void) {
    cp_graph *graph = NULL;
    uint32_t vertex = 9;
    OK(cp_graph_read(file_with("Köln Bonn\nBonn Trier\nTrier Köln\n"), NULL, &graph));
    EQUAL(cp_graph_format(graph), "edgelist");
    EQUAL(cp_graph_notice(graph), "");
    const char *first = cp_graph_vertex_name(graph, 0);
    OK(cp_add_edge(graph, 0, 1));
    EQUAL(first, "Köln");
    CHECK(!cp_graph_vertex_name(graph, 3) && strstr(cp_last_error(), "vertex 3 is out of range"));
    OK(cp_graph_find_vertex(graph, "Trier", &vertex));
    INVALID(cp_graph_find_vertex(graph, "Ulm", &vertex), "no vertex named \"Ulm\"");
    CHECK(vertex == 2);
    INVALID(cp_add_vertices(graph, 1), "read from a file");
    FAILS(cp_verify_packing(graph, 1, (uint32_t[]){2}, (uint32_t[]){1, 2}), CP_ERROR_VERIFICATION, "Trier");
    cp_graph_free(graph);
}

static void a_bad_file_is_named_with_its_line(void) {
    cp_graph *graph = NULL;
    FAILS(cp_graph_read(in_folder("missing.gr"), NULL, &graph), CP_ERROR_IO, "missing.gr");
    FAILS(cp_graph_read(file_with("p tw 3 2\n1 2\n2 4\n"), NULL, &graph), CP_ERROR_PARSE, "input.txt");
    CHECK(strstr(cp_last_error(), "line 3") || strstr(cp_last_error(), ":3:"));
    FAILS(cp_graph_read(file_with("p tw 3 2\n1 2\n"), NULL, &graph), CP_ERROR_PARSE, "input.txt");
    INVALID(cp_graph_read(NULL, NULL, &graph), "path is NULL");
    INVALID(cp_graph_read(file_with("a b\n"), NULL, NULL), "graph is NULL");
    INVALID(cp_graph_read_memory(NULL, 1, NULL, &graph), "bytes is NULL");
    CHECK(!graph && !cp_graph_format(NULL) && !cp_graph_notice(NULL) && !cp_graph_vertex_name(NULL, 0));
}

static void each_option_takes_effect(void) {
    cp_reader *reader = cp_reader_new();
    const char *multigraph = "a b\na b\nc c\n";
    OK(cp_reader_set_repeats(reader, "keep"));
    OK(cp_reader_set_loops(reader, "keep"));
    CHECK(edges_in(multigraph, reader) == 3);
    OK(cp_reader_set_repeats(reader, "merge"));
    INVALID(cp_reader_set_repeats(reader, "drop"), "keep or merge");
    CHECK(edges_in(multigraph, reader) == 2);
    OK(cp_reader_set_loops(reader, "drop"));
    cp_graph *graph = parsed(multigraph, reader);
    CHECK(cp_graph_edge_count(graph) == 1 && strstr(cp_graph_notice(graph), "loop"));
    CHECK(cp_graph_notice_count(graph) > 0 && strstr(cp_graph_notice(graph), cp_graph_notice_at(graph, 0)));
    CHECK(!cp_graph_notice_at(graph, cp_graph_notice_count(graph)) && !cp_graph_notice_count(NULL));
    cp_graph_free(graph);

    INVALID(cp_reader_set_format(reader, "xml"), "no format \"xml\"");
    INVALID(cp_reader_set_encoding(reader, "runes"), "runes");
    INVALID(cp_reader_set_columns(reader, "1", NULL), "second is NULL");
    INVALID(cp_reader_set_header(reader, 2), "0, 1 or CP_ABSENT");
    INVALID(cp_reader_set_time_limit(reader, NAN), "NaN");
    INVALID(cp_reader_set_loops(NULL, NULL), "reader is NULL");
    OK(cp_reader_set_format(reader, "csv"));
    OK(cp_reader_set_encoding(reader, "windows-1251"));
    OK(cp_reader_set_columns(reader, "3", "2"));
    for (uint32_t header = 0; header < 2; header++) {
        OK(cp_reader_set_header(reader, header));
        graph = parsed("7,x,y\n8,a,\xff\n", reader);
        CHECK(cp_graph_edge_count(graph) == 2 - header);
        EQUAL(cp_graph_vertex_name(graph, cp_graph_edges(graph)[2 - 2 * header]), "я");
        cp_graph_free(graph);
    }
    OK(cp_reader_free(reader));
}

static void reading_can_be_interrupted(void) {
    cp_reader *reader = cp_reader_new();
    cp_graph *graph = NULL;
    cp_reader_set_cancelled(reader, true);
    FAILS(cp_graph_read(file_with("a b\n"), reader, &graph), CP_ERROR_INTERRUPTED, "interrupted");
    cp_reader_set_cancelled(reader, false);
    CHECK(edges_in("a b\n", reader) == 1);
    OK(cp_reader_set_time_limit(reader, 0));
    FAILS(cp_graph_read(file_with("a b\n"), reader, &graph), CP_ERROR_INTERRUPTED, "interrupted");
    cp_reader_free(reader);
}

static void a_file_may_hold_many_graphs(void) {
    const char *triangle_and_k4 = "Bw\nC~\n";
    cp_reader *reader = cp_reader_new();
    cp_graph *graph = NULL;
    INVALID(cp_reader_next(reader, &graph), "no open file");
    FAILS(cp_graph_read(file_with(triangle_and_k4), reader, &graph), CP_ERROR_PARSE, "several graphs");
    for (int in_memory = 0; in_memory < 2; in_memory++) {
        char *copy = strdup(triangle_and_k4);
        OK(in_memory ? cp_reader_open_memory(reader, copy, strlen(copy)) : cp_reader_open(reader, file_with(copy)));
        free(copy);
        FAILS(cp_reader_open(reader, in_folder("missing.g6")), CP_ERROR_IO, "missing.g6");
        for (uint32_t edges = 3; edges <= 6; edges += 3) {
            OK(cp_reader_next(reader, &graph));
            CHECK(cp_graph_edge_count(graph) == edges);
            cp_graph_free(graph);
        }
        OK(cp_reader_next(reader, &graph));
        CHECK(!graph);
    }
    cp_reader_free(reader);
}

static void a_proof_survives_a_file(void) {
    cp_graph *graph = parsed("a b\nb c\nc a\nc d\nd e\n", NULL);
    cp_solver *solver = cp_solver_new();
    cp_certificate *certificate = NULL, *copies[2];
    cp_result *result = solved(graph, solver);
    INVALID(cp_result_certificate(result, &certificate), "cp_solver_set_certify");
    OK(cp_result_write(result, graph, in_folder("packing.txt")));
    const char *packing_text = text_of(in_folder("packing.txt"));
    CHECK(strlen(packing_text) == strlen("1\na b c\n") && strspn(packing_text, "1abc \n") == strlen(packing_text));
    cp_result_free(result);

    OK(cp_solver_set_certify(solver, true));
    result = solved(graph, solver);
    OK(cp_result_certificate(result, &certificate));
    cp_result_free(result);
    char *text = NULL;
    OK(cp_certificate_text(certificate, graph, &text));
    OK(cp_certificate_write(certificate, graph, in_folder("proof.txt")));
    EQUAL(text, text_of(in_folder("proof.txt")));
    FAILS(cp_certificate_write(certificate, graph, in_folder("nowhere/proof.txt")), CP_ERROR_IO, "nowhere");
    FAILS(cp_certificate_read_memory(text, strlen(text) - 4, graph, copies), CP_ERROR_PARSE, "<memory>");
    OK(cp_certificate_read_memory(text, strlen(text), graph, &copies[0]));
    OK(cp_certificate_read(in_folder("proof.txt"), graph, &copies[1]));
    uint32_t bound = 0;
    for (int i = 0; i < 2; i++) {
        OK(cp_verify_certificate(graph, copies[i], &bound));
        CHECK(bound == 1);
        cp_certificate_free(copies[i]);
    }
    OK(cp_add_edge(graph, 3, 4));
    FAILS(cp_verify_certificate(graph, certificate, &bound), CP_ERROR_VERIFICATION, "cycle");
    INVALID(cp_verify_certificate(graph, NULL, &bound), "certificate is NULL");
    cp_text_free(text);
    cp_text_free(NULL);
    cp_certificate_free(certificate);
    cp_solver_free(solver);
    cp_graph_free(graph);
}

static void a_table_keeps_its_cells_on_request(void) {
    const char *text = "who,from,to,Type\nAda,a,b,Directed\nBen,c,a,Directed\n=Cy,b,a,Directed\n";
    cp_reader *reader = cp_reader_new();
    OK(cp_reader_set_directed(reader, 1));
    cp_graph *bare = parsed(text, reader);
    CHECK(cp_graph_column_count(bare) == 0 && !cp_graph_rows(bare) && !cp_graph_cell(bare, 0, 0));
    OK(cp_reader_set_keep_cells(reader, true));
    cp_graph *graph = parsed(text, reader);
    CHECK(cp_graph_column_count(graph) == 4 && cp_graph_end_column(graph, 1) == 2);
    CHECK(cp_graph_direction_column(graph) == 3 && cp_graph_rows(graph)[2] == 2);
    EQUAL(cp_graph_heading(graph, 0), "who");
    EQUAL(cp_graph_cell(graph, 2, 0), "=Cy");
    CHECK(!cp_graph_cell(graph, 3, 0) && !cp_graph_heading(graph, 4));

    cp_result *result = NULL;
    char *table = NULL, *picture = NULL;
    OK(cp_solve(graph, NULL, &result));
    OK(cp_result_csv(result, graph, &table));
    EQUAL(table, "kind,number,from,to,edge,who,Type\ncycle,1,a,b,0,Ada,Directed\ncycle,1,b,a,2,'=Cy,Directed\n");
    OK(cp_result_write_csv(result, graph, in_folder("table.csv")));
    EQUAL(text_of(in_folder("table.csv")), table);
    OK(cp_packing_svg(graph, NULL, 1, (uint32_t[]){2}, (uint32_t[]){0, 1}, &picture));
    CHECK(strstr(picture, "<svg") && strstr(picture, ">c</text>"));
    FAILS(cp_packing_svg(graph, NULL, 1, (uint32_t[]){2}, (uint32_t[]){0, 2}, &picture), CP_ERROR_VERIFICATION, "cycle 1");

    OK(cp_reader_set_sheet(reader, "Moves"));
    FAILS(cp_graph_read_memory(text, strlen(text), reader, &bare), CP_ERROR_PARSE, "has no sheets");
    cp_text_free(picture);
    cp_text_free(table);
    cp_result_free(result);
    cp_graph_free(graph);
    cp_graph_free(bare);
    cp_reader_free(reader);
}

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    vertices_keep_their_names();
    a_bad_file_is_named_with_its_line();
    a_proof_survives_a_file();
    reading_can_be_interrupted();
    each_option_takes_effect();
    a_file_may_hold_many_graphs();
    a_table_keeps_its_cells_on_request();
}
