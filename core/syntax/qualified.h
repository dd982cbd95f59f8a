/* qualified.h: names such as `M.x`. A dot also ends binders, as in `exists M.P`, so only the aliases of a
 * file's imports can tell the two apart. The lexer knows none; a later pass makes one token of such a name.
 */
#ifndef SYNTAX_QUALIFIED_H
#define SYNTAX_QUALIFIED_H

#include "syntax/token.h"

/* The aliases that `import … as` has declared above a text. NULL, or a zeroed one, has none. */
typedef struct Aliases {
  bool (*has)(struct Aliases *aliases, Slice name);
} Aliases;

/* Whether the three are a name, a dot and a name, with nothing between them. */
bool tokens_look_qualified(Token alias, Token dot, Token member);

/* Makes one TOKEN_NAME of each such three from `first` on, where the name before the dot is an alias and not
 * a variable that `forall` or `exists` is binding. */
void join_qualified_names(Slice text, Aliases *aliases, Tokens *tokens, size_t first);

static inline bool name_is_qualified(const char *name) {
  return strchr(name, '.') != NULL;
}

/* `x`, of `M.x` and of `x`. */
static inline const char *name_unqualified(const char *name) {
  return name_is_qualified(name) ? strchr(name, '.') + 1 : name;
}

/* The error where one is bound or declared. */
#define QUALIFIED_NEW_NAME "expected a new name, found the qualified name `%s`"

#endif
