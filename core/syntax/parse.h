/* parse.h: from the text of one declaration (see outline.h) to its tree.
 * Errors have the code "syntax-error" or "limit"; warnings about likely slips have the code "slip". Results
 * live in `arena` and borrow `text`. If the arena has a budget it is spent. Needs a large stack. */
#ifndef SYNTAX_PARSE_H
#define SYNTAX_PARSE_H

#include "syntax/qualified.h"
#include "syntax/tree.h"

/* Never NULL. Reports what parse_header reports, and then the errors from `proof` on. Stray text after a
 * complete declaration is reported, but sets neither has_header_error nor the proof's has_error. */
Declaration *parse_declaration(Arena *arena, Slice text, Aliases *aliases, Diagnostics *diagnostics);

/* The same, but neither reads nor misses a proof. `text` may be cut where the proof starts. */
Declaration *parse_header(Arena *arena, Slice text, Aliases *aliases, Diagnostics *diagnostics);

/* A text that is one program, or one term. NULL exactly when an error was reported. */
const Node *parse_program_text(Arena *arena, Slice text, Aliases *aliases, Diagnostics *diagnostics);
const Node *parse_term_text(Arena *arena, Slice text, Aliases *aliases, Diagnostics *diagnostics);

#endif
