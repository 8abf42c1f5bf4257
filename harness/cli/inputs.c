#include "harness/cli/inputs.h"

static void add_once(Strings *inputs, const char *path) {
    if (path && strings_find(inputs, path) < 0) strings_add(inputs, "%s", path);
}

void inputs_list(Strings *inputs, const Arguments *arguments, const RunList *runs) {
    strings_add_all(inputs, arguments_list(arguments, "plugin"));
    for (size_t i = 0; i < runs->requests.count; i++) {
        const RunRequest *request = runs->requests.items[i];
        add_once(inputs, scene_path(request->scene));
        for (size_t mesh = 0; mesh < request->setup.input_count; mesh++)
            add_once(inputs, request->setup.inputs[mesh].path);
    }
}

ppn_status inputs_spare(Output *output, const Arguments *arguments, const RunList *runs,
                        Names others, ppn_error *error) {
    SCOPED(strings_free) Strings inputs = {0};
    strings_add_all(&inputs, others);
    inputs_list(&inputs, arguments, runs);
    return output_spare(output, strings_view(&inputs), error);
}
