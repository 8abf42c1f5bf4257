// Builds the tree from libyaml's events, so that every limit applies before the memory is spent.
#include "scenes/support/document.h"

#include <string.h>
#include <yaml.h>

#include "scenes/support/arena.h"
#include "scenes/support/text.h"
#include "solvers/base/array.h"
#include "solvers/base/error.h"

enum { MAX_ANCHORS = 1000, BYTES_PER_NODE = 64 };

struct Document {
    Arena arena;
    Bytes text;
    bool lossy; // some bytes could not be decoded
    Node root;
};

typedef struct Anchor {
    const char *name;
    Node node;
    size_t weight; // in nodes
    int height;
} Anchor;

typedef ARRAY(Node) Nodes;

typedef struct Parser {
    Document *document;
    const char *path;
    yaml_parser_t yaml;
    yaml_event_t event;
    Nodes open_items; // of every list and map that is being read
    ARRAY(Anchor) anchors;
    size_t weight; // nodes so far, with aliases expanded and long texts counted as several
    int deepest;
    ppn_error *error;
} Parser;

// For the causes that cannot be seen in an editor.
static const char *syntax_hint(const Parser *parser) {
    const yaml_char_t *stopped_at = parser->yaml.buffer.pointer;
    if (stopped_at && *stopped_at == '\t') return " (indent with spaces, not tabs)";
    if (strstr(parser->document->text.data, "\xc2\xa0"))
        return " (the file has no-break spaces, which YAML does not take for spaces)";
    return "";
}

static ppn_status next_event(Parser *parser) {
    yaml_event_delete(&parser->event);
    if (yaml_parser_parse(&parser->yaml, &parser->event)) return PPN_OK;
    const yaml_parser_t *yaml = &parser->yaml;
    if (yaml->error == YAML_MEMORY_ERROR || !yaml->problem) return PPN_OUT_OF_MEMORY;
    const size_t line = yaml->error == YAML_READER_ERROR
                            ? text_line_at(parser->document->text.data, yaml->problem_offset)
                            : yaml->problem_mark.line + 1;
    Text context = {""};
    if (yaml->context)
        context = text_of(" %s from line %zu", yaml->context, yaml->context_mark.line + 1);
    return FAIL(parser->error, PPN_INVALID, "%s:%zu: bad YAML: %s%s%s", parser->path, line,
                yaml->problem, context.text, syntax_hint(parser));
}

static ppn_status account(Parser *parser, const Node *node, size_t weight, int depth) {
    parser->weight += weight;
    if (depth > parser->deepest) parser->deepest = depth;
    if (depth > DOCUMENT_MAX_DEPTH)
        return NODE_FAIL(parser->error, node, "nested deeper than the limit of %d levels",
                         DOCUMENT_MAX_DEPTH);
    if (parser->weight > DOCUMENT_MAX_NODES)
        return NODE_FAIL(parser->error, node,
                         "with its aliases expanded, the file passes the limit of %d values",
                         DOCUMENT_MAX_NODES);
    return PPN_OK;
}

static ppn_status read_alias(Node *node, Parser *parser, int depth) {
    const char *name = (const char *)parser->event.data.alias.anchor;
    for (size_t i = parser->anchors.count; i-- > 0;) {
        const Anchor *anchor = &parser->anchors.items[i];
        if (strcmp(anchor->name, name) != 0) continue;
        TRY(account(parser, node, anchor->weight, depth + anchor->height));
        const Node place = *node;
        *node = anchor->node;
        node->key = place.key;
        node->line = place.line;
        return PPN_OK;
    }
    return NODE_FAIL(parser->error, node, "the alias *%s names no anchor that ends before it",
                     name);
}

static ppn_status read_scalar(Node *node, Parser *parser, int depth) {
    const char *text = (const char *)parser->event.data.scalar.value;
    const size_t length = parser->event.data.scalar.length;
    if (strlen(text) != length) return NODE_FAIL(parser->error, node, "a text holds a NUL");
    if (parser->document->lossy && strstr(text, TEXT_REPLACEMENT))
        return text_refuse(node->path, (size_t)node->line, parser->error);
    TRY(account(parser, node, 1 + length / BYTES_PER_NODE, depth));
    node->quoted = parser->event.data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
    node->text = arena_text(&parser->document->arena, text);
    return node->text ? PPN_OK : PPN_OUT_OF_MEMORY;
}

static int compare_keys(const void *a, const void *b) {
    const Node *first = *(const Node *const *)a, *second = *(const Node *const *)b;
    const int order = strcasecmp(first->key, second->key);
    return order ? order : (first > second) - (first < second);
}

// The first `own_count` values are the map's own, and may not share a key. The rest were merged
// in; each that an earlier value hides loses its key.
static ppn_status hide_repeats(Node *values, size_t count, size_t own_count, ppn_error *error) {
    SCOPED(pointer_free) Node **sorted = scoped_zeros(count, sizeof(Node *));
    if (!sorted) return PPN_OUT_OF_MEMORY;
    for (size_t i = 0; i < count; i++) sorted[i] = &values[i];
    qsort(sorted, count, sizeof(Node *), compare_keys);
    for (size_t i = 1, first = 0; i < count; i++) {
        if (!names_equal(sorted[i]->key, sorted[first]->key))
            first = i;
        else if (sorted[i] >= values + own_count)
            sorted[i]->key = NULL;
        else
            return NODE_FAIL(error, sorted[i], "the key '%s' is given twice, first on line %d",
                             sorted[i]->key, sorted[first]->line);
    }
    return PPN_OK;
}

static ppn_status append_merged(Parser *parser, Node merge) {
    const bool several = merge.kind == NODE_LIST;
    for (size_t i = 0; i < (several ? merge.count : 1); i++) {
        const Node *source = several ? &merge.items[i] : &merge;
        TRY(node_expect(source, NODE_MAP, parser->error));
        for (size_t j = 0; j < source->count; j++)
            TRY(ARRAY_PUSH(&parser->open_items, source->items[j]));
    }
    return PPN_OK;
}

static ppn_status settle_keys(Parser *parser, size_t start) {
    Nodes *open = &parser->open_items;
    const size_t own_end = open->count;
    for (size_t i = start; i < own_end; i++)
        if (strcmp(open->items[i].key, "<<") == 0) TRY(append_merged(parser, open->items[i]));
    TRY(hide_repeats(open->items + start, open->count - start, own_end - start, parser->error));
    size_t end = start;
    for (size_t i = start; i < open->count; i++)
        if (open->items[i].key && strcmp(open->items[i].key, "<<") != 0)
            open->items[end++] = open->items[i];
    open->count = end;
    return PPN_OK;
}

static ppn_status read_node(Node *node, Parser *parser, const char *key, int depth);

static ppn_status read_pair(Node *value, Parser *parser, int depth) {
    Node key;
    TRY(read_node(&key, parser, "", depth));
    if (key.kind != NODE_SCALAR) return NODE_FAIL(parser->error, &key, "a key must be plain text");
    TRY(next_event(parser));
    TRY(read_node(value, parser, key.text, depth));
    value->line = key.line;
    return PPN_OK;
}

static ppn_status read_collection(Node *node, Parser *parser, int depth) {
    const bool is_map = parser->event.type == YAML_MAPPING_START_EVENT;
    const yaml_event_type_t last = is_map ? YAML_MAPPING_END_EVENT : YAML_SEQUENCE_END_EVENT;
    const size_t start = parser->open_items.count;
    node->kind = is_map ? NODE_MAP : NODE_LIST;
    TRY(account(parser, node, 1, depth + 1));
    TRY(next_event(parser));
    while (parser->event.type != last) {
        Node item;
        TRY(is_map ? read_pair(&item, parser, depth + 1)
                   : read_node(&item, parser, node->key, depth + 1));
        TRY(ARRAY_PUSH(&parser->open_items, item));
        TRY(next_event(parser));
    }
    if (parser->open_items.count == start) return PPN_OK;
    if (is_map) TRY(settle_keys(parser, start));
    node->count = parser->open_items.count - start;
    node->items = arena_copy(&parser->document->arena, parser->open_items.items + start,
                             node->count, sizeof(Node));
    parser->open_items.count = start;
    return node->items ? PPN_OK : PPN_OUT_OF_MEMORY;
}

static const char *anchor_name(const yaml_event_t *event) {
    switch (event->type) {
    case YAML_SCALAR_EVENT: return (const char *)event->data.scalar.anchor;
    case YAML_MAPPING_START_EVENT: return (const char *)event->data.mapping_start.anchor;
    default: return (const char *)event->data.sequence_start.anchor;
    }
}

// Reads the node that the current event starts, inside `depth` lists and maps.
static ppn_status read_node(Node *node, Parser *parser, const char *key, int depth) {
    const int32_t line = (int32_t)parser->event.start_mark.line + 1;
    *node = (Node){.path = parser->path, .line = line, .key = key, .text = ""};
    if (parser->event.type == YAML_ALIAS_EVENT) return read_alias(node, parser, depth);

    const char *name = anchor_name(&parser->event);
    if (name && !(name = arena_text(&parser->document->arena, name))) return PPN_OUT_OF_MEMORY;
    const size_t weight_before = parser->weight;
    const int deepest_before = parser->deepest;
    parser->deepest = depth;
    TRY(parser->event.type == YAML_SCALAR_EVENT ? read_scalar(node, parser, depth)
                                                : read_collection(node, parser, depth));
    const Anchor anchor = {name, *node, parser->weight - weight_before, parser->deepest - depth};
    if (deepest_before > parser->deepest) parser->deepest = deepest_before;
    if (!name) return PPN_OK;
    if (parser->anchors.count == MAX_ANCHORS)
        return NODE_FAIL(parser->error, node, "more than the limit of %d anchors", MAX_ANCHORS);
    return ARRAY_PUSH(&parser->anchors, anchor);
}

static ppn_status read_stream(Parser *parser) {
    TRY(next_event(parser)); // the stream starts
    TRY(next_event(parser));
    if (parser->event.type == YAML_STREAM_END_EVENT)
        return FAIL(parser->error, PPN_INVALID, "%s:1: the file is empty", parser->path);
    TRY(next_event(parser));
    TRY(read_node(&parser->document->root, parser, "", 0));
    // A closing "---" starts a second document, which does no harm while it is empty.
    const yaml_event_t *event = &parser->event;
    while (event->type != YAML_STREAM_END_EVENT) {
        TRY(next_event(parser));
        if (event->type == YAML_MAPPING_START_EVENT || event->type == YAML_SEQUENCE_START_EVENT ||
            (event->type == YAML_SCALAR_EVENT && event->data.scalar.length > 0))
            return FAIL(parser->error, PPN_INVALID, "%s:%zu: a file holds one YAML document only",
                        parser->path, event->start_mark.line + 1);
    }
    return PPN_OK;
}

static ppn_status parse(Document *document, const char *path, const char *text, size_t size,
                        ppn_error *error) {
    if (size > DOCUMENT_MAX_BYTES)
        return FAIL(error, PPN_INVALID, "%s: the file is larger than the limit of %d MiB", path,
                    DOCUMENT_MAX_BYTES >> 20);
    TRY(bytes_copy(&document->text, text, size, error));
    TRY(text_decode_lossy(&document->text, &document->lossy, path, error));
    Parser parser = {
        .document = document, .path = arena_text(&document->arena, path), .error = error};
    if (!parser.path || !yaml_parser_initialize(&parser.yaml)) return PPN_OUT_OF_MEMORY;
    yaml_parser_set_input_string(&parser.yaml, (const unsigned char *)document->text.data,
                                 document->text.size);
    const ppn_status status = read_stream(&parser);
    yaml_event_delete(&parser.event);
    yaml_parser_delete(&parser.yaml);
    free(parser.open_items.items);
    free(parser.anchors.items);
    return status;
}

ppn_status document_parse(Document **document, const char *path, const char *text, size_t size,
                          ppn_error *error) {
    *document = calloc(1, sizeof **document);
    const ppn_status status =
        *document ? parse(*document, path, text, size, error) : PPN_OUT_OF_MEMORY;
    if (status != PPN_OK) {
        document_free(*document);
        *document = NULL;
    }
    return explain_memory(status, path, error);
}

void document_free(Document *document) {
    if (!document) return;
    arena_free(&document->arena);
    free(document->text.data);
    free(document);
}

const Node *document_root(const Document *document) {
    return &document->root;
}

const char *document_text(const Document *document) {
    return document->text.data;
}
