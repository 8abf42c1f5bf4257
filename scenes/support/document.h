// A YAML file as a tree that remembers where each part stood.
#ifndef PPN_SUPPORT_DOCUMENT_H
#define PPN_SUPPORT_DOCUMENT_H

#include "scenes/support/expression.h"
#include "scenes/support/names.h"
#include "scenes/support/number.h"

enum {
    DOCUMENT_MAX_BYTES = 4 << 20,
    DOCUMENT_MAX_DEPTH = 32,
    DOCUMENT_MAX_NODES = 1000000, // with every alias expanded
};

typedef enum NodeKind { NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node {
    NodeKind kind;
    const char *path; // of the file
    int32_t line;     // from 1
    const char *key;  // its key in a map; for an item of a list, the list's key; else ""
    const char *text; // a scalar's; else ""
    bool quoted;
    size_t count;             // of a list's items or a map's values
    const struct Node *items; // in the order of the file
} Node;

typedef struct Document Document;

// Refuses bad syntax, a key given twice (in any case), and files past the limits above. Aliases
// and `<<` merges are resolved. `path` is what messages call the text.
ppn_status document_parse(Document **document, const char *path, const char *text, size_t size,
                          ppn_error *error);

void document_free(Document *document);

const Node *document_root(const Document *document);
const char *document_text(const Document *document); // as UTF-8 with LF

// Like FAIL with PPN_INVALID, after "PATH:LINE: ". The arguments may include `error->message`.
#define NODE_FAIL(error, node, ...)                                                                \
    FAIL((error), PPN_INVALID, "%s:%d: %s", (node)->path, (node)->line, text_of(__VA_ARGS__).text)
// Passes a status on, and puts the node's place before the message of a PPN_INVALID.
ppn_status node_locate(ppn_status status, const Node *node, ppn_error *error);

// The value under a key, in any case; NULL if there is none or `map` is NULL or no map.
const Node *node_find(const Node *map, const char *key);
ppn_status node_require(const Node **value, const Node *map, const char *key, ppn_error *error);

// The functions below accept a NULL node and leave their output as it is, so that
// `node_number(&young, node_find(map, "young"), ...)` reads an optional key over its default.
ppn_status node_expect(const Node *node, NodeKind kind, ppn_error *error);
// Refuses {poisson: 0,49}, which YAML takes for the value 0 and a key 49.
ppn_status node_check_commas(const Node *map, ppn_error *error);
// Expects a map with none but these keys, and no such comma.
ppn_status node_check_keys(const Node *map, Names keys, ppn_error *error);
ppn_status node_text(const char **text, const Node *node, ppn_error *error);
ppn_status node_bool(bool *value, const Node *node, ppn_error *error);
ppn_status node_choice(size_t *index, const Node *node, Names choices, ppn_error *error);
// Numbers may be expressions over `scope`.
ppn_status node_number(double *value, const Node *node, NumberRange range, const Scope *scope,
                       ppn_error *error);
ppn_status node_int(int32_t *value, const Node *node, int32_t min, int32_t max, const Scope *scope,
                    ppn_error *error);
// A list of exactly `count` numbers.
ppn_status node_expect_numbers(const Node *node, size_t count, ppn_error *error);
ppn_status node_numbers(double *values, size_t count, const Node *node, NumberRange range,
                        const Scope *scope, ppn_error *error);

// Expects a map, and refuses it if its `format_version` is newer. Without that key it is version 1.
ppn_status node_check_version(const Node *root, int32_t newest, ppn_error *error);

#endif
