/* division_comment.h: `n // 2` is `n` and a comment, which someone used to Python reads as a division. */
#ifndef SYNTAX_DIVISION_COMMENT_H
#define SYNTAX_DIVISION_COMMENT_H

#include "syntax/token.h"

/* These look at the text of a declaration as far as its `proof`. Neither allocates, but to report. */
bool has_division_comment(Slice text);
void warn_of_division_comments(Slice text, Diagnostics *diagnostics);

#endif
