// The sample, the order of the replays and the intervals, on made-up runs.
#include "harness/paired/extrapolate.h"
#include "harness/paired/sample.h"
#include "harness/run/record.h"
#include "solvers/base/random.h"
#include "tests/common/unit.h"

enum { STEPS = 150, SIZE = 15 };

static double uniform(uint64_t *random) {
    return (random_signed(random) + 1) / 2;
}

// An easy half, a hard half with a long tail, and one step that outweighs them all.
static void make_run(double *costs, double factor, uint64_t *random) {
    for (int i = 0; i < STEPS; i++)
        costs[i] = round(i < STEPS / 2 ? 1 + 2 * uniform(random)
                                       : factor * (12 - 8 * log(1 - uniform(random))));
    costs[100] = round(150000 * factor);
}

static double sum_of(const double *values) {
    double sum = 0;
    for (int i = 0; i < STEPS; i++) sum += values[i];
    return sum;
}

// Step 4 is easy, but has all of the projections.
static void draw(Sample *sample, const double *solves, double projections, size_t size,
                 double start) {
    StepCost costs[STEPS];
    for (int i = 0; i < STEPS; i++) costs[i] = (StepCost){solves[i], i == 3 ? projections : 0};
    sample_draw(sample, costs, STEPS, size, start);
}

static void every_step_counts_once_on_average(void **unused) {
    (void)unused;
    enum { STARTS = 4000 };
    uint64_t random = 1;
    double costs[STEPS];
    make_run(costs, 1, &random);
    Sample sample = {0};
    for (size_t size = SIZE; size <= STEPS; size += 45) {
        double counted[STEPS] = {0}, drawn[STEPS] = {0};
        for (int start = 0; start < STARTS; start++) {
            draw(&sample, costs, 50, size, (double)start / STARTS);
            assert_int_equal(sample.count, size);
            for (size_t i = 0; i < size; i++) {
                assert_true(sample.items[i].step > (i ? sample.items[i - 1].step : 0));
                counted[sample.items[i].step - 1] += sample.items[i].weight / STARTS;
                drawn[sample.items[i].step - 1]++;
            }
        }
        for (int i = 0; i < STEPS; i++) assert_true(fabs(counted[i] - 1) < 0.01);
        assert_int_equal(drawn[3], STARTS);
        assert_int_equal(drawn[100], STARTS);
        assert_true(size == STEPS || drawn[STEPS - 1] > 1.5 * drawn[0] ||
                    drawn[STEPS - 1] == STARTS);
    }
    free(sample.items);
    assert_int_equal(sample_size(150, 0.1), 15);
    assert_int_equal(sample_size(10, 0.1), 3);
    assert_int_equal(sample_size(1, 0.1), 1);
}

static void each_solver_has_the_same_mean_place(void **unused) {
    (void)unused;
    for (size_t solvers = 1; solvers <= 61; solvers += 3)
        for (size_t rounds = 2; rounds <= 16; rounds += 2) {
            size_t places[61] = {0}, replays[61] = {0};
            for (size_t round = 0; round < rounds; round++)
                for (size_t place = 0; place < solvers; place++) {
                    const size_t solver = replay_order(place, round, solvers, rounds);
                    assert_int_equal(replays[solver]++, round);
                    places[solver] += place;
                }
            for (size_t i = 0; i < solvers; i++)
                assert_int_equal(2 * places[i], rounds * (solvers - 1));
        }
}

static void students_t_is_that_of_the_tables(void **unused) {
    (void)unused;
    const double known[][2] = {{1, 12.706}, {2, 4.303}, {5, 2.571}, {14, 2.145}, {1000, 1.962}};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        assert_true(fabs(student_t((size_t)known[i][0], CONFIDENCE) - known[i][1]) < 1e-3);
}

static void tabulate(Table *table, const double *costs, const Sample *sample) {
    for (size_t i = 0; i < (sample ? sample->count : STEPS); i++) {
        table_add_row(table);
        table_set_number(table, "cost", costs[sample ? (size_t)sample->items[i].step - 1 : i]);
        if (sample) table_set_number(table, WEIGHT_COLUMN, sample->items[i].weight);
    }
}

// The rival's whole run is another draw than its replay, as in a chaotic scene.
static void intervals_cover_whole_runs_and_still_decide(void **unused) {
    (void)unused;
    enum { TRIALS = 200 };
    uint64_t random = 2;
    int covered = 0, decided = 0, totals_covered = 0;
    Sample sample = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        double path[STEPS], replayed[STEPS], whole[STEPS];
        double *const runs[] = {path, replayed, whole};
        for (int i = 0; i < 3; i++) {
            make_run(runs[i], i ? 1.8 : 1, &random);
            runs[i][100] = runs[i][99];
        }
        draw(&sample, path, 0, SIZE, uniform(&random));
        Table tables[3] = {0};
        tabulate(&tables[0], replayed, &sample);
        tabulate(&tables[1], path, &sample);
        tabulate(&tables[2], path, NULL);
        Estimate ratio, total;
        ratio = extrapolate(&tables[0], &tables[1], &tables[2], "cost");
        total = extrapolate(&tables[0], NULL, &tables[2], "cost");
        const double truth = sum_of(whole) / sum_of(path);
        covered += ratio.low <= truth && truth <= ratio.high;
        decided += ratio.low > 1;
        totals_covered += total.low <= sum_of(whole) && sum_of(whole) <= total.high;
        for (int i = 0; i < 3; i++) table_free(&tables[i]);
    }
    free(sample.items);
    assert_in_range(covered, 0.9 * TRIALS, TRIALS - 1);
    assert_in_range(totals_covered, 0.9 * TRIALS, TRIALS);
    assert_in_range(decided, 0.9 * TRIALS, TRIALS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_step_counts_once_on_average),
        cmocka_unit_test(each_solver_has_the_same_mean_place),
        cmocka_unit_test(students_t_is_that_of_the_tables),
        cmocka_unit_test(intervals_cover_whole_runs_and_still_decide),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
