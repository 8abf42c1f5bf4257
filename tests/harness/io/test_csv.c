#include "harness/io/numeral.h"
#include "harness/io/table.h"
#include "solvers/base/random.h"
#include "tests/common/unit.h"

static char *written(const Table *table) {
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    assert_non_null(stream);
    table_write_stream(stream, table, true);
    fclose(stream);
    return text;
}

static ppn_status parse(Table *table, const char *text, ppn_error *error) {
    return table_parse(table, "t.csv", text, strlen(text), error);
}

static void text_stays_text_and_numbers_stay_numbers(void **state) {
    (void)state;
    Table table = {0};
    table_add_row(&table);
    table_set_text(&table, "formula", "=1+1");
    table_set_text(&table, "spec", "ppn:alpha=0.9,beta=inf");
    table_set_text(&table, "quote", "a \"b\"\nc");
    table_set_number(&table, "negative", -0.1);
    table_set_number(&table, "unknown", NAN);
    table_set_text(&table, "sum", "-1+cmd");
    char *text = written(&table);
    assert_string_equal(text,
                        "formula,spec,quote,negative,unknown,sum\n"
                        "'=1+1,\"ppn:alpha=0.9,beta=inf\",\"a \"\"b\"\"\nc\",-0.1,,'-1+cmd\n");
    free(text);
    table_free(&table);
}

static void any_text_survives_a_round_trip(void **state) {
    (void)state;
    static const char alphabet[] = "a1 ,;\"'\n\t=+-@|.";
    uint64_t random = 1;
    for (int trial = 0; trial < 2000; trial++) {
        Table table = {0}, back;
        table_add_row(&table);
        table_set_text(&table, "id", "x");
        for (int column = 0; column < 2; column++) {
            char cell[6] = {0};
            for (uint64_t i = 0, length = random_next(&random) % sizeof cell; i < length; i++)
                cell[i] = alphabet[random_next(&random) % (sizeof alphabet - 1)];
            table_set_text(&table, column ? "last" : "middle", cell);
        }
        char *text = written(&table);
        assert_int_equal(parse(&back, text, NULL), PPN_OK);
        assert_int_equal(back.rows.count, 1);
        for (size_t i = 0; i < 3; i++)
            assert_string_equal(table_cell(&back, 0, i), table_cell(&table, 0, i));
        free(text);
        table_free(&table);
        table_free(&back);
    }
}

static void reads_what_spreadsheets_save(void **state) {
    (void)state;
    static const char *const forms[] = {"name,value\n\"a,b\",1.5\n",
                                        "\xEF\xBB\xBFname,value\r\n\"a,b\",1.5",
                                        "name;value\na,b;1.5\n",
                                        "sep=;\nname;value\na,b;1.5\n",
                                        "name\tvalue\na,b\t1.5\n",
                                        "\n NAME , Value ,,\n,,,\n \"a,b\" , 15E-1 ,,\n\n",
                                        "\"value\",\"name\"\r\"1.5\",\"a,b\"\r"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        Table table;
        assert_int_equal(parse(&table, forms[i], NULL), PPN_OK);
        assert_int_equal(table.rows.count, 1);
        assert_string_equal(table_text(&table, 0, "name"), "a,b");
        assert_true(table_number(&table, 0, "value") == 1.5);
        table_free(&table);
    }
}

static void refuses_damaged_tables_by_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "t.csv: the table is empty"},
        {"a,b\n1,2\n3", "t.csv:3: this row has 1 cells"},
        {"a,b\n\"x\ny\",2\n1,2,3\n", "t.csv:4: this row has 3 cells"},
        {"a,b\n1,\"2\n", "t.csv:2: a quote is never closed"},
        {"a,b\n\"1\"x,2\n", "t.csv:2: text follows a closing quote"},
        {"a,A\n", "t.csv:1: the column 'A' is given twice"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Table table;
        ppn_error error;
        assert_int_equal(parse(&table, cases[i][0], &error), PPN_INVALID);
        assert_contains(error.message, cases[i][1]);
    }
}

static void a_decimal_comma_is_no_number(void **state) {
    (void)state;
    Table table;
    ppn_error error;
    double value;
    assert_int_equal(parse(&table, "a;b\n0,49;1\n", NULL), PPN_OK);
    assert_true(isnan(table_number(&table, 0, "a")));
    assert_int_equal(table_require_number(&value, &table, 0, "a", RANGE_FINITE, &error),
                     PPN_INVALID);
    assert_contains(error.message, "t.csv:2: a must be a number with a decimal point");
    table_free(&table);
}

static void a_numeral_is_read_as_the_rest_of_its_file_shows(void **state) {
    (void)state;
    static const struct {
        const char *text, *others[2];
        bool whole;
        double value;
    } cases[] = {
        {"0,490", {"", ""}, false, 0.49},      {"-2,5E-05", {"", ""}, false, -2.5e-5},
        {"1.234,5", {"", ""}, false, 1234.5},  {"1\u00a0234\u00a0567", {"", ""}, false, 1234567},
        {"1.700", {"", ""}, false, 1.7},       {"1.700", {"0,5", ""}, false, 1700},
        {"1,700", {"0.5", ""}, false, 1700},   {"1,700", {"0,5", ""}, false, 1.7},
        {"1,700", {"2,500", ""}, false, NAN},  {"1.700", {"0,5", "0.5"}, false, NAN},
        {"1.700", {"0,5", "0.5"}, true, 1700}, {"1.000", {"0,5", "0.5"}, true, NAN},
        {"1,2,3", {"", ""}, false, NAN},       {"1 2", {"", ""}, false, NAN}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        DecimalMarks marks = {0};
        for (size_t k = 0; k < 2; k++) decimal_marks_note(&marks, cases[i].others[k]);
        double value;
        const bool read = numeral_read(&value, cases[i].text, marks, cases[i].whole);
        assert_true(isnan(cases[i].value) ? !read : read && value == cases[i].value);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_stays_text_and_numbers_stay_numbers),
        cmocka_unit_test(any_text_survives_a_round_trip),
        cmocka_unit_test(reads_what_spreadsheets_save),
        cmocka_unit_test(refuses_damaged_tables_by_line),
        cmocka_unit_test(a_decimal_comma_is_no_number),
        cmocka_unit_test(a_numeral_is_read_as_the_rest_of_its_file_shows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
