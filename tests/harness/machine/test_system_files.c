// The CPU's name and the CPU quota, from files as other machines have them.
#include <math.h>

#include "harness/io/file.h"
#include "harness/machine/cgroup.h"
#include "harness/machine/cpuinfo.h"
#include "scenes/support/text.h"
#include "tests/common/unit.h"

static Path root;

static int make_root(void **state) {
    (void)state;
    root = (Path){"/tmp/ppn-test-XXXXXX"};
    return mkdtemp(root.text) == NULL;
}

static int remove_root(void **state) {
    (void)state;
    return path_remove(root.text, NULL) != PPN_OK;
}

static Path put(const char *name, const char *text) {
    Path path, folder;
    path = path_of("%s/%s", root.text, name);
    folder = path;
    folder.text[path_file_name(path.text) - path.text] = '\0';
    assert_int_equal(folder_create(folder.text, NULL), PPN_OK);
    assert_int_equal(file_write(path.text, text, strlen(text), NULL), PPN_OK);
    return path;
}

static void assert_named(const char *cpuinfo, const char *expected) {
    const Path path = put("cpuinfo", cpuinfo);
    const Text name = cpuinfo_name(path.text, "arch");
    assert_string_equal(name.text, expected);
}

#define ARM_CORE(part)                                                                             \
    "processor\t: 0\nBogoMIPS\t: 243.75\nFeatures\t: fp asimd\nCPU implementer\t: 0x41\n"          \
    "CPU architecture: 8\nCPU variant\t: 0x3\nCPU part\t: " part "\nCPU revision\t: 1\n\n"

static void processors_of_different_designs_have_different_names(void **state) {
    (void)state;
    assert_named("processor\t: 0\ncpu family\t: 25\nmodel\t\t: 1\nmodel name\t: AMD EPYC \n"
                 "cpu MHz\t\t: 2445.4\n",
                 "AMD EPYC (family 25 model 1)");
    assert_named(ARM_CORE("0xd0c") ARM_CORE("0xd0c"), "arch (implementer 0x41 part 0xd0c)");
    assert_named(ARM_CORE("0xd05") ARM_CORE("0xd0b") ARM_CORE("0xd05"),
                 "arch (implementer 0x41 part 0xd05+0xd0b)");
    assert_named("processor\t: 0\ncpu\t\t: POWER9\n\nmodel\t\t: 8335-GTH\n", "POWER9");
    assert_named("", "arch");
}

static void assert_quota(double cores) {
    const double found = cgroup_cpu_quota(root.text);
    if (found != cores) fail_msg("the quota is %g, not %g", found, cores);
}

static void version_2_takes_the_least_quota_above(void **state) {
    (void)state;
    assert_quota(INFINITY);
    put("proc/self/mountinfo", "25 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                               "35 25 0:30 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw\n");
    put("proc/self/cgroup", "0::/jobs/job:7/task\n");
    put("sys/fs/cgroup/jobs/job:7/task/cpu.max", "max 100000\n");
    put("sys/fs/cgroup/jobs/other/cpu.max", "100000 100000\n");
    assert_quota(INFINITY);
    put("sys/fs/cgroup/jobs/job:7/cpu.max", "400000 100000\n");
    assert_quota(4);
    put("sys/fs/cgroup/jobs/cpu.max", "125000 50000\n");
    assert_quota(2.5);

    put("proc/self/cgroup", "0::/\n"); // a container with a namespace of its own
    put("sys/fs/cgroup/cpu.max", "300000 100000\n");
    assert_quota(3);
}

static void version_1_is_found_wherever_it_is_mounted(void **state) {
    (void)state;
    put("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/a1\n3:cpuacct:/other\n0::/\n");
    put("proc/self/mountinfo", "36 27 0:32 / /groups/cpuset rw - cgroup cgroup rw,cpuset\n"
                               "37 27 0:33 / /groups/both rw - cgroup cgroup rw,cpuacct,cpu\n");
    put("groups/both/cpu.cfs_quota_us", "-1\n");
    put("groups/both/cpu.cfs_period_us", "100000\n");
    assert_quota(INFINITY);
    put("groups/both/docker/a1/cpu.cfs_quota_us", "300000\n");
    put("groups/both/docker/a1/cpu.cfs_period_us", "100000\n");
    assert_quota(3);

    // A container sees only its own group, under the name that the host gives it.
    put("proc/self/mountinfo", "37 27 0:33 /docker/a1 /groups/both ro - cgroup cgroup rw,cpu\n");
    put("groups/both/cpu.cfs_quota_us", "500000\n");
    assert_quota(5);
    put("proc/self/cgroup", "4:cpu:/docker/a12\n");
    assert_quota(INFINITY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(processors_of_different_designs_have_different_names,
                                        make_root, remove_root),
        cmocka_unit_test_setup_teardown(version_2_takes_the_least_quota_above, make_root,
                                        remove_root),
        cmocka_unit_test_setup_teardown(version_1_is_found_wherever_it_is_mounted, make_root,
                                        remove_root),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
