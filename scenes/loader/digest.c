// What a scene file says, apart from how it is written.
#include "scenes/loader/scene_file.h"

// Leaves out the value under the key `prose`, if that is not NULL.
static void add_node(Hasher *hasher, const Node *node, const char *prose) {
    static const char *const kinds[] = {[NODE_SCALAR] = "=", [NODE_LIST] = "[", [NODE_MAP] = "{"};
    hasher_add_text(hasher, kinds[node->kind]);
    hasher_add_text(hasher, node->text);
    for (size_t i = 0; i < node->count; i++) {
        const Node *item = &node->items[i];
        if (prose && names_equal(item->key, prose)) continue;
        hasher_add_text(hasher, ",");
        if (node->kind == NODE_MAP) hasher_add_text(hasher, item->key);
        add_node(hasher, item, NULL);
    }
    hasher_add_text(hasher, ".");
}

Digest scene_digest(const Scene *scene) {
    const Node *root = document_root(scene->document);
    Hasher hasher = hasher_start();
    for (size_t i = 0; i < root->count; i++) {
        const Node *section = &root->items[i];
        if (names_equal(section->key, "description")) continue;
        hasher_add_text(&hasher, section->key);
        if (!names_equal(section->key, "parameters")) {
            add_node(&hasher, section, NULL);
            continue;
        }
        for (size_t j = 0; j < section->count; j++) {
            hasher_add_text(&hasher, section->items[j].key);
            add_node(&hasher, &section->items[j], "about");
        }
        hasher_add_text(&hasher, ".");
    }
    return hasher_finish(&hasher);
}
