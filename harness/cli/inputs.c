#include "harness/cli/inputs.h"

static ppn_status add_once(Strings *inputs, const char *path, ppn_error *error) {
    return !path || strings_find(inputs, path) >= 0 ? PPN_OK
                                                    : strings_add(inputs, error, "%s", path);
}

ppn_status inputs_list(Strings *inputs, const Arguments *arguments, const RunList *runs,
                       ppn_error *error) {
    TRY(strings_add_all(inputs, arguments_list(arguments, "plugin"), error));
    for (size_t i = 0; i < runs->requests.count; i++) {
        const RunRequest *request = runs->requests.items[i];
        TRY(add_once(inputs, scene_path(request->scene), error));
        for (size_t mesh = 0; mesh < request->setup.input_count; mesh++)
            TRY(add_once(inputs, request->setup.inputs[mesh].path, error));
    }
    return PPN_OK;
}

ppn_status inputs_spare(Output *output, const Arguments *arguments, const RunList *runs,
                        Names others, ppn_error *error) {
    SCOPED(strings_free) Strings inputs = {0};
    TRY(strings_add_all(&inputs, others, error));
    TRY(inputs_list(&inputs, arguments, runs, error));
    return output_spare(output, strings_view(&inputs), error);
}
