/* layout.h: text in nested groups, broken into lines at a width. Time is linear in the text. */
#ifndef ELAB_PRINT_LAYOUT_H
#define ELAB_PRINT_LAYOUT_H

#include "base/text.h"

typedef struct LayoutItem LayoutItem;

/* Start one with `{.arena = arena}`. */
typedef struct Layout {
  Arena *arena;
  LayoutItem *items;
  size_t count, capacity;
} Layout;

/* `text` is borrowed, and has no line break. */
void layout_text(Layout *layout, const char *text);

/* A group goes on one line if it fits, along with what follows it up to the next break. */
void layout_open(Layout *layout);
void layout_close(Layout *layout);

/* A space, or if the group does not fit, a new line that is `indent` right of where the group starts. */
void layout_break(Layout *layout, unsigned indent);

/* The same, but a new line only if the text up to the group's next break would not fit. */
void layout_fill(Layout *layout, unsigned indent);

/* Every group must be closed. No group is indented past half of `width`, however deep it is. */
const char *layout_render(Layout *layout, size_t width);

#endif
