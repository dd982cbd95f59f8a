/* markdown.h: writing text so that a Markdown viewer shows it and does not act on it. */
#ifndef PROTOCOL_MARKDOWN_H
#define PROTOCOL_MARKDOWN_H

#include "base/text.h"

/* Prose. Only `code between backticks` is left as markup, because what it holds is inert. */
void markdown_append_text(TextBuilder *builder, const char *text);

/* A fenced block that nothing in the code can close. */
void markdown_append_code(TextBuilder *builder, const char *language, const char *code);

#endif
