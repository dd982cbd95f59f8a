/* program.h: what the readers of programs share. Private to the elaborator. */
#ifndef ELAB_READ_PROGRAM_H
#define ELAB_READ_PROGRAM_H

#include "elab/read/preterm.h"

/* A call of a library constant, inside a program. */
#define FORM(inference, name, span, ...) CALL_KNOWN(inference, name, NULL, span, __VA_ARGS__)

/* ---- program.c ---- */

PreTerm *program_atom(Inference *inference, KnownName name, Span span);

/* `Named "x"` or `EVar "x"`. */
PreTerm *program_with_name(Inference *inference, KnownName form, const char *name, Span span);
PreTerm *program_unit(Inference *inference, Span span);
PreTerm *program_binary(Inference *inference, KnownName operation, PreTerm *left, PreTerm *right, Span span);

PreTerm *read_expression(Inference *inference, const Node *node);
PreTerm **read_expressions(Inference *inference, size_t count, const Node *const *nodes);

/* `()` for no item, and the item itself for one. */
PreTerm *read_program_tuple(Inference *inference, size_t count, const Node *const *items, Span span);

/* ---- program_data.c ---- */

/* NULL unless `node` is a constructor, alone or with arguments. */
PreTerm *read_construction(Inference *inference, const Node *node);

/* A LIST, or a BINARY `::`. */
PreTerm *read_program_list(Inference *inference, const Node *node);
PreTerm *read_program_match(Inference *inference, const Node *node);

#endif
