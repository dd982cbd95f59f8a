#include "elab/print/layout.h"

typedef enum ItemKind { ITEM_TEXT, ITEM_OPEN, ITEM_CLOSE, ITEM_BREAK, ITEM_FILL } ItemKind;

struct LayoutItem {
  ItemKind kind;
  unsigned indent;
  const char *text;
  size_t width; /* Its own, on one line. */
  size_t room;  /* What a group or a fill needs to stay on the line. */
};

typedef struct Group {
  size_t indent;
  bool is_broken;
} Group;

static void add(Layout *layout, LayoutItem item) {
  VECTOR_PUSH(layout->arena, layout, item);
}

void layout_text(Layout *layout, const char *text) {
  size_t width = 0;
  for (const char *byte = text; *byte; byte++) width += (*byte & 0xC0) != 0x80;
  add(layout, (LayoutItem){.kind = ITEM_TEXT, .text = text, .width = width});
}

void layout_open(Layout *layout) {
  add(layout, (LayoutItem){.kind = ITEM_OPEN});
}

void layout_close(Layout *layout) {
  add(layout, (LayoutItem){.kind = ITEM_CLOSE});
}

void layout_break(Layout *layout, unsigned indent) {
  add(layout, (LayoutItem){.kind = ITEM_BREAK, .indent = indent, .width = 1});
}

void layout_fill(Layout *layout, unsigned indent) {
  add(layout, (LayoutItem){.kind = ITEM_FILL, .indent = indent, .width = 1});
}

/* Goes from right to left, and counts positions from the end. */
static void measure(Layout *layout) {
  size_t *next_break = ARENA_ARRAY(layout->arena, size_t, layout->count + 1); /* One for each open group. */
  size_t depth = 0;
  size_t position = 0;
  for (size_t i = layout->count; i-- > 0;) {
    LayoutItem *item = &layout->items[i];
    position += item->width;
    if (item->kind == ITEM_CLOSE) {
      depth++;
      next_break[depth] = next_break[depth - 1];
    } else if (item->kind == ITEM_OPEN) {
      item->room = position - next_break[--depth];
    } else if (item->kind != ITEM_TEXT) {
      item->room = position - next_break[depth];
      next_break[depth] = position;
    }
  }
}

static size_t smaller(size_t left, size_t right) {
  return left < right ? left : right;
}

static void start_line(TextBuilder *text, size_t indent) {
  text_append(text, "\n");
  for (size_t i = 0; i < indent; i++) text_append(text, " ");
}

const char *layout_render(Layout *layout, size_t width) {
  measure(layout);
  TextBuilder text = {.arena = layout->arena};
  Group *group = ARENA_ARRAY(layout->arena, Group, layout->count + 1);
  size_t column = 0;
  for (size_t i = 0; i < layout->count; i++) {
    const LayoutItem *item = &layout->items[i];
    bool overflows = column + item->room > width;
    if (item->kind == ITEM_OPEN) {
      *++group = (Group){smaller(column, width / 2), overflows};
    } else if (item->kind == ITEM_CLOSE) {
      group--;
    } else if (group->is_broken && (item->kind == ITEM_BREAK || (item->kind == ITEM_FILL && overflows))) {
      column = group->indent + item->indent;
      start_line(&text, column);
    } else {
      text_append(&text, item->kind == ITEM_TEXT ? item->text : " ");
      column += item->width;
    }
  }
  return text_built(&text);
}
