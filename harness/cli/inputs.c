#include "harness/cli/inputs.h"

void inputs_list(Strings *inputs, const Arguments *arguments, const RunList *runs) {
    strings_add_all(inputs, arguments_list(arguments, "plugin"));
    for (size_t i = 0; i < runs->requests.count; i++) {
        const RunRequest *request = runs->requests.items[i];
        if (scene_path(request->scene)) strings_add_new(inputs, scene_path(request->scene));
        for (size_t mesh = 0; mesh < request->setup.input_count; mesh++)
            strings_add_new(inputs, request->setup.inputs[mesh].path);
    }
}

ppn_status inputs_spare(Output *output, const Arguments *arguments, const RunList *runs,
                        Names others, ppn_error *error) {
    SCOPED(strings_free) Strings inputs = {0};
    strings_add_all(&inputs, others);
    inputs_list(&inputs, arguments, runs);
    return output_spare(output, strings_view(&inputs), error);
}
